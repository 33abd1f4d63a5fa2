"""Files -> typed tables, each cell knowing its file, row and column."""
