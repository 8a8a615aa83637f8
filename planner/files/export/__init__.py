"""Downloads: CSV files, workbooks and calendars. Users' text never runs as a formula."""

from planner.files.export.delimited import csv_bytes
from planner.files.export.form import form_bytes
from planner.files.export.reminders import Reminder, calendar_bytes
from planner.files.export.workbook import workbook_bytes

__all__ = ["Reminder", "calendar_bytes", "csv_bytes", "form_bytes", "workbook_bytes"]
