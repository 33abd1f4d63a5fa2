"""What runs in the solver's own process. It imports nothing heavy, so that it starts at once."""
