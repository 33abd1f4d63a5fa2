"""Syntax tree -> checked policy: names, types and one typed node for each sentence."""
