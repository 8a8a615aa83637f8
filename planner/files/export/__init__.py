"""Tables and dates out, in files that keep users' text as text."""

from planner.files.export.delimited import csv_bytes

__all__ = ["csv_bytes"]
