"""The config: read as people type it, and checked before any job starts. Imports no NumPy."""
