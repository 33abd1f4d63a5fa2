"""Warnings about what is legal and probably unintended. None visits every pair of subject and target."""
