"""Why an outcome is what it is, as data: reasons, what a placement would cost, conflicts and repairs."""
