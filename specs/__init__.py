"""Example policies, a folder each, with their data."""
