"""The largest inputs accepted. Anything past one is refused at once, by name."""

MAX_PARTS = 10_000
MAX_QUOTED_DAYS = 1_100
MAX_DEMAND = 5_000_000
MAX_HISTORY_ROWS = 1_000_000
MAX_ORDER_LINES = 50_000
MAX_RECEIPTS = 1_000
MAX_LIVE_JOBS = 100
MAX_STOCK_ROWS = 200_000
MAX_FILE_BYTES = 200 * 2**20
MAX_UNPACKED_BYTES = 2**30

# A lead time may run to twice the longest quote.
MAX_LEAD_DAYS = 2 * MAX_QUOTED_DAYS
