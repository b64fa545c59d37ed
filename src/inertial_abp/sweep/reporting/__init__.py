"""After the tables: the findings, the report's page and the provenance."""
