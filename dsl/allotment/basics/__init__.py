"""What every stage shares: values, places and messages."""
