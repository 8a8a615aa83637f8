"""Saving and opening jobs: the job file, the database, and their earlier formats."""
