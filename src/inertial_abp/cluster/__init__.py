"""Never wait for a job that has ended, and never submit one that lives a second time."""
