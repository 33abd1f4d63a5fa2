"""What runs in the solver's own process."""
