"""The commands as functions that return data and print nothing."""
