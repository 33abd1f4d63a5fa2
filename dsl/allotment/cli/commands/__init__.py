"""A file for each command: its arguments, its help, and how its result is shown."""
