"""What each part of a report shows, as plain data for the templates."""
