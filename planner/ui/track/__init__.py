"""The Track page."""
