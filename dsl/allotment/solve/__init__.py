"""Model -> assignment: priorities, reductions and the bridges to the solvers."""
