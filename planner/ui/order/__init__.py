"""The Order and parts page."""
