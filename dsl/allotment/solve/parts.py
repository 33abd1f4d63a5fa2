"""Splits a program into parts that share no variable, such as the periods of an exam timetable.

The best of each part together are the best of the whole, priority by priority.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from allotment.model.circuit import Values
from allotment.model.linear import Constraint, Terms
from allotment.model.program import Program

INDEPENDENT_PARTS = "independent parts"
# Parts smaller than this are put together, since a solve has a cost of its own.
_SMALLEST_PART = 150


@dataclass(eq=False)
class Part:
    """`objectives` has one entry for each stage. `best` holds the best point so far that keeps every row exactly."""

    variables: list[int] = field(default_factory=list)
    constraints: list[Constraint] = field(default_factory=list)
    objectives: list[Terms] = field(default_factory=list)
    best: Values | None = None


def split(program: Program, apart: bool) -> list[Part]:
    circuit = program.circuit
    helpers = circuit.helpers
    needed = (
        {
            v
            for terms in (*(c.terms for c in program.constraints), *(s.objective.terms for s in program.stages))
            for v in terms
            if v in helpers
        }
        if helpers
        else set()
    )
    links = [list(constraint.terms) for constraint in program.constraints] if apart else []
    for variable in sorted(helpers, reverse=True):
        if variable in needed:
            inputs = [v for part in helpers[variable].gate.inputs for v in part.terms]
            needed.update(v for v in inputs if v in helpers)
            links.append([variable, *inputs])
    variables = [*range(len(circuit.placements)), *sorted(needed)]
    sets = _connected(variables, links) if apart else [variables]
    parts = [Part()]
    for members in sets:
        if len(parts[-1].variables) >= _SMALLEST_PART:
            parts.append(Part())
        parts[-1].variables += members
    if len(parts) == 1:
        parts[0].constraints = list(program.constraints)
        parts[0].objectives = [stage.objective.terms for stage in program.stages]
        return parts
    part_of = {variable: part for part in parts for variable in part.variables}
    for constraint in program.constraints:
        (part_of[next(iter(constraint.terms))] if constraint.terms else parts[0]).constraints.append(constraint)
    for stage in program.stages:
        for part in parts:
            part.objectives.append({})
        for variable, gain in stage.objective.terms.items():
            part_of[variable].objectives[-1][variable] = gain
    return parts


def _connected(variables: list[int], links: list[list[int]]) -> list[list[int]]:
    """Smaller sets are poured into larger ones, so that each variable moves only a few times."""
    set_of: dict[int, list[int]] = {}
    for link in links:
        met = {id(members): members for members in map(set_of.get, link) if members is not None}
        largest = max(met.values(), key=len, default=[])
        joining = [v for v in dict.fromkeys(link) if v not in set_of]
        joining += [v for members in met.values() if members is not largest for v in members]
        largest += joining
        set_of.update(dict.fromkeys(joining, largest))
    found: dict[int, list[int]] = {}
    for variable in variables:
        found.setdefault(set_of[variable][0] if variable in set_of else variable, []).append(variable)
    return list(found.values())
