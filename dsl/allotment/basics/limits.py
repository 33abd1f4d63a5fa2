"""How large an input may be. Each limit is far above real use, and keeps a slip from exhausting the machine."""

DEEPEST_NESTING = 100
LARGEST_EXPRESSION = 20_000
LONGEST_RANGE = 10_000
MOST_DIGITS = 1_000
MOST_DIGITS_IN_A_MODEL = 250
MOST_PLACEMENTS = 5_000_000
MOST_PAIRS_TRIED = 50_000_000
MOST_GROUPS = 5_000_000

MOST_FILE_BYTES = 50_000_000
MOST_UNPACKED_BYTES = 200_000_000
MOST_ROWS = 500_000
# Rows times columns, blank cells included: a sheet is held in memory as a full rectangle.
MOST_CELLS = 10_000_000
MOST_DIGITS_IN_A_CELL = 100
