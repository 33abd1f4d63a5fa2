"""Policy + tables -> the value of an expression for one placement. Counts nothing and groups nothing."""
