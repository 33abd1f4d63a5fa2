"""Policy + tables -> Pyomo model, by way of a small core in which each row knows its rule and group."""
