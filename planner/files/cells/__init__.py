"""From a cell's text to its value: numbers, money, lead times and dates."""
