"""Each reduction says when it applies, makes a smaller or easier problem, and maps the answer back."""
