"""Splits a program into parts that share no variable, such as the periods of an exam timetable.

The best of each part together are the best of the whole, priority by priority.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from allotment.basics.values import Row
from allotment.model.circuit import Circuit, Values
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
    rows = [*(c.terms for c in program.constraints), *(stage.objective.terms for stage in program.stages)]
    needed = {variable for terms in rows for variable in terms.keys() & helpers.keys()} if helpers else set()
    links: list[Iterable[int]] = [constraint.terms for constraint in program.constraints]
    for variable in sorted(helpers, reverse=True):
        if variable in needed:
            inputs = [v for part in helpers[variable].gate.inputs for v in part.terms]
            needed.update(helpers.keys() & inputs)
            links.append([variable, *inputs])
    variables = [*range(len(circuit.placements)), *sorted(needed)]
    sets = _connected(circuit, variables, links) if apart else [variables]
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


def _connected(circuit: Circuit, variables: list[int], links: list[Iterable[int]]) -> list[list[int]]:
    """The placements of one subject in one slot stay together, and their first stands for them."""
    first: dict[tuple[Row, Row | None], int] = {}
    node = [first.setdefault((subject, slot), v) for v, (subject, _, slot) in enumerate(circuit.placements)]
    node += circuit.helpers
    leader = {member: member for member in (*first.values(), *circuit.helpers)}

    def top(member: int) -> int:
        while (above := leader[member]) != member:
            leader[member] = leader[above]
            member = above
        return member

    for link in links:
        if len(members := set(map(leader.__getitem__, set(map(node.__getitem__, link))))) > 1:
            tops = set(map(top, members))
            leader.update(dict.fromkeys((*tops, *members), min(tops)))
    tops_of = {member: top(member) for member in leader}
    found: dict[int, list[int]] = {member: [] for member in tops_of.values()}
    for variable in variables:
        found[tops_of[node[variable]]].append(variable)
    return [members for members in found.values() if members]
