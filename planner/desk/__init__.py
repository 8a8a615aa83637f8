"""The desk: what a buyer's jobs share, and what follows from seeing them together."""
