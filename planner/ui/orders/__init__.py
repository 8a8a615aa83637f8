"""The order book on screen, for the Track page and for the Projects page."""
