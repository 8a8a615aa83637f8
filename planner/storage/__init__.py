"""Projects at rest: the project file, the database, and their earlier formats."""
