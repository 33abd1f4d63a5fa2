"""The manual method: subjects pick in turn, with no solver."""
