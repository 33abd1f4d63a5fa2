"""Holds a spec to a `result` block of the manual.

Every line of the block must be true, and `…` stands for any text. The block may leave out figures and warnings, but it
gives all of the placements or none, and it cannot leave out a mistake or that the rules are impossible.
"""

import re
from collections import defaultdict

import allotment


def hold(spec, stated):
    lines = stated.splitlines()
    essential, placements, figures = _outcome(spec)
    actual = [*essential, *placements, *figures]
    shown = "\n".join(actual)
    for line in lines:
        assert any(_fits(line, real) for real in actual), f"The manual says:\n{line}\nThe run gives:\n{shown}"
    if set(lines) & set(placements):
        essential += placements
    for real in essential:
        assert any(_fits(line, real) for line in lines), f"The manual leaves out:\n{real}"


def _fits(line, real):
    return re.fullmatch(".*".join(map(re.escape, line.split("…"))), real)


def _outcome(spec):
    checked = allotment.check(spec)
    warnings = [f"Warning: {message.text}" for message in checked.warnings]
    if not checked.ok:
        return [f"Mistake: {message.text}" for message in checked.mistakes], [], warnings
    result = allotment.solve(spec, jobs=1)
    if result.status != "optimal":
        return [result.status.capitalize()], [], warnings
    return [], list(_placements(result)), [*_figures(result), *warnings]


def _placements(result):
    slots = result.record()["assign"]["slots"]
    subjects = defaultdict(list)
    for subject, target, slot, _ in result.placements:
        subjects[f"{target}, {slots['singular']} {slot}" if slots else target].append(subject)
    if result.unplaced:
        subjects["Unplaced"] = result.unplaced
    return (f"{place}: {', '.join(keys)}" for place, keys in subjects.items())


def _figures(result):
    yield f"Scores = {', '.join(map(_shown, result.scores))}"
    for wish in result.wishes:
        yield f"{wish['name']} is " + (f"missed by {wish['missed_by']}" if wish["missed_by"] != 0 else "met")
    for found in (*result.goals, *result.measures):
        if "by" in found:
            rows = (f"{', '.join(map(str, row['group']))}: {_shown(row['value'])}" for row in found["value"])
            yield f"{found['name']} = {'; '.join(rows)}"
        else:
            yield f"{found['name']} = {_shown(found['value'])}"


def _shown(value):
    return ("yes" if value else "no") if isinstance(value, bool) else str(value)
