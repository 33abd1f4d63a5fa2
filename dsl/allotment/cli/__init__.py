"""The `allot` command: a thin shell over the public API."""
