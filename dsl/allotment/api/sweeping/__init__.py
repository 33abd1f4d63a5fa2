"""`sweep`: a run for each value of some settings."""
