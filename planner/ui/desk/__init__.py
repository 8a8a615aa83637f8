"""The Projects page: all of a buyer's jobs, and what they share."""
