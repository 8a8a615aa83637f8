"""The widgets and figures of the Supplier history page."""
