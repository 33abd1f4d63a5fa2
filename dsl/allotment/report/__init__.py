"""Findings -> run folder."""
