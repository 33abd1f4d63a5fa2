"""Guesses a first spec from the headers and values of some files."""
