"""How the run was made: what anyone needs in order to repeat it."""

from __future__ import annotations

from dataclasses import dataclass

from allotment.basics.messages import Message
from allotment.basics.phrases import listed
from allotment.basics.values import shown
from allotment.report import wording
from allotment.report.provenance import Input
from allotment.report.record import Record
from allotment.report.run import Run

_SOLVERS = {"glpk": "GLPK", "highs": "HiGHS"}
_TIES = (
    "A lottery, drawn from the seed and the rows' keys, decides the order in which the model meets the rows, and that "
    "order decides between equally good assignments. Neither an early row nor an early name gains by it."
)
_MANUAL = (
    "The manual method, with no solver. Required placements went first, and then each in turn took the best that was "
    "still open. A lottery, drawn from the seed and the rows' keys, broke ties. Every rule was checked at the end."
)
_ROLES = {"spec": "the rules", "earlier": "the assignment to stay near", "assignment": "the audited assignment"}


@dataclass(frozen=True)
class OriginsView:
    """`facts` are each a label and a value. Each input comes with what it was read for."""

    facts: list[tuple[str, str]]
    inputs: list[tuple[Input, str]]
    warnings: list[Message]


def origins_view(run: Run, record: Record) -> OriginsView:
    provenance = run.provenance
    inputs = [(file, _ROLES.get(file.role) or listed(file.serves, most=100)) for file in provenance.inputs]
    return OriginsView([(label, value) for label, value in _facts(run, record) if value], inputs, provenance.warnings)


def _bound(run: Run, record: Record) -> str | None:
    if run.outcome.status == "optimal" and run.policy.priorities:
        within = " within the limit on moves" if run.limits_moves else ""
        return f"Equal to the score, with no gap: no assignment{within} scores more."
    return wording.bound(record)


def _facts(run: Run, record: Record) -> list[tuple[str, str]]:
    provenance, changes = run.provenance, run.provenance.changes
    facts = [
        (f"Setting {name}", shown(value) + (" (set for this run)" if name in changes.settings else ""))
        for name, value in run.policy.settings.items()
    ]
    facts += [
        ("Data replaced", ", ".join(f"{name} from {path}" for name, path in changes.data.items())),
        ("Rules left out", ", ".join(f'"{name}"' for name in changes.without) or "None"),
        ("Warnings", f"{len(provenance.warnings):,}, listed above" if provenance.warnings else "None"),
    ]
    if turns := provenance.turns:
        facts += [("Method", _MANUAL), ("Order", turns.order), ("Seed", str(turns.seed))]
    if search := provenance.search:
        facts += [
            ("Solver", f"{_SOLVERS[search.solver]}, with a time limit of {shown(search.time_limit)} s"),
            ("Seed", str(search.seed)),
            ("Ties", f"The fewest moves from the earlier assignment come first. {_TIES}" if run.near else _TIES),
            ("Bound", _bound(run, record) or ""),
            ("Reductions", ", ".join(run.outcome.reductions)),
        ]
    return [
        *facts,
        (
            "Finished",
            f"{provenance.finished:%Y-%m-%d %H:%M} (UTC{provenance.finished:%z}), after {provenance.seconds:.1f} s",
        ),
        ("Versions", ", ".join(map(" ".join, provenance.versions.items()))),
    ]
