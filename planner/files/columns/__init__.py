"""Which column holds what, and the values in it."""
