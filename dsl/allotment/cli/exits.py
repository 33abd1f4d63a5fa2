"""The exit codes. Scripts rely on them."""

KEPT = 0
NOT_KEPT = 1
MISTAKE = 2
NO_ANSWER = 3
FAULT = 70
STOPPED = 130

BY_STATUS = {
    "optimal": KEPT,
    "feasible": KEPT,
    "valid": KEPT,
    "impossible": NOT_KEPT,
    "broken": NOT_KEPT,
    "unknown": NO_ANSWER,
}
