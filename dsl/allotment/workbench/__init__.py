"""The page that `allot edit` serves: a thin shell over the public API."""
