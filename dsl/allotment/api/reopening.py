"""A run, rebuilt from its folder alone and evaluated afresh."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path, PureWindowsPath

from allotment.api.altered import Altered
from allotment.api.auditing import placements_in
from allotment.api.loading import Spec, read_spec
from allotment.api.memory import keep
from allotment.api.nearing import near_of
from allotment.api.run_files import RunFiles, has_assignment, run_files
from allotment.basics.messages import Message, Mistakes, Place, has_mistakes, mistake, warning
from allotment.basics.phrases import quoted
from allotment.data.reader import read_data
from allotment.evaluate.evaluator import evaluate
from allotment.explain.near import Near, Needed
from allotment.formulas.case import Case
from allotment.policy.policy import Policy
from allotment.report.claims import false_claims, false_listing
from allotment.report.folder_files import RESULT
from allotment.report.provenance import EARLIER, Changes, Input, Provenance, Search, Turns
from allotment.report.record import Record
from allotment.report.run import Run
from allotment.report.run_folder import ASSIGNMENT
from allotment.solve.outcome import Bound, Outcome


@dataclass(frozen=True)
class Reopened:
    """`record` is result.json. `run` has no program and no conflict, since those would take a search to make again."""

    run: Run
    record: Record


def reopen(folder: Path) -> Reopened:
    """Raises Mistakes for a folder that is not a run, and their kind `Altered` for one that is not as it was written.

    A file that was only added does no harm, since nothing reads it.
    """
    found = run_files(folder)
    altered, missing, _ = found.differences
    if found.record is None:
        reason = f"{RESULT} {found.damage}."
    elif altered or missing:
        reason = f"{quoted(altered)} changed." if altered else f"It lacks {quoted(missing)}."
    else:
        run, disagreements = examined(found, found.record)
        if run is not None and not disagreements:
            return Reopened(run, found.record)
        reason = disagreements[0]
    mend = '"allot verify" lists all that differs. Use the folder as it was written, or make the run again.'
    raise Altered(Message(f'The run "{folder}" was altered: {reason}', None, mend))


def keep_outside(run: Path, out: Path) -> None:
    """Raises Mistakes for a folder that would add files to the run."""
    if Path(os.path.realpath(out)).is_relative_to(os.path.realpath(run)):
        text = f'"{out}" is within the run "{run}", which must stay as it was written.'
        raise mistake(text, None, "Give --out a folder outside it.")


def examined(found: RunFiles, record: Record) -> tuple[Run | None, list[str]]:
    """The run, if it can be rebuilt, and each way in which the folder disagrees with itself."""
    try:
        spec = _spec(found, record)
        run = _rebuilt(found, record, spec)
        return run, [*false_claims(run, record), *_misplaced(spec, run), *_other_assignments(found, run)]
    except Mistakes as mistakes:
        refusals = [message for message in mistakes.messages if message.severity == "mistake"]
        return None, [
            f"The run cannot be worked out again. {f'{one.place}: ' if one.place else ''}{one.text}" for one in refusals
        ]


def _changes(record: Record) -> Changes:
    given = record["given"]
    return Changes(given["set"], given["data"], tuple(given["without"]))


def _spec(found: RunFiles, record: Record) -> Spec:
    """Every table is given its copy, so no path in the spec is ever followed."""
    specs = [file["path"] for file in record["inputs"] if file["role"] == "spec"]
    if len(specs) != 1:
        raise mistake("It must name exactly one spec.", Place(RESULT))
    copies = {name: str(found.path_of(file["path"])) for file in record["inputs"] for name in file["serves"]}
    return read_spec(found.path_of(specs[0]), replace(_changes(record), data=copies))


def _rebuilt(found: RunFiles, record: Record, spec: Spec) -> Run:
    basis = _basis(spec, record)
    evaluation = None
    if isinstance(basis, Case) and has_assignment(record):
        evaluation = evaluate(basis, placements_in(basis, found.read(ASSIGNMENT))[0])
    bound = record["bound"] and Bound(*(record["bound"][name] for name in ("priority", "reached", "bound", "step")))
    outcome = Outcome(record["status"], evaluation, bound, record["reductions"], record["interrupted"])
    return Run(basis, outcome, _provenance(found, record), near=_near(found, record, basis))


def _near(found: RunFiles, record: Record, basis: Case | Policy) -> Near | None:
    files, given = [file["path"] for file in record["inputs"] if file["role"] == EARLIER], record.get("near")
    if not (isinstance(basis, Case) and (files or given)):
        return None
    if len(files) != 1 or not given:
        raise mistake('It must have both "near" and exactly one earlier assignment, or neither.', Place(RESULT))
    near, _ = near_of(basis, found.read(files[0]), given["limit"])
    needed = given["needed"] if record["status"] == "impossible" else None
    return replace(near, needed=needed and Needed(needed["moves"], needed["proven"]))


def _basis(spec: Spec, record: Record) -> Case | Policy:
    if spec.policy is None or has_mistakes(spec.messages):
        raise Mistakes(*spec.messages)
    if lacking := [name for name in _declared_files(spec) if name not in spec.replaced]:
        if record["status"] == "unknown" and not spec.replaced:
            return spec.policy
        raise mistake(f"It names no input for {quoted(lacking)}.", Place(RESULT))
    data, messages = read_data(spec.schema, spec.file.path.parent, spec.replaced)
    if has_mistakes(messages):
        raise Mistakes(*messages)
    case = Case(spec.policy, data)
    keep(case)
    return case


def _declared_files(spec: Spec) -> dict[str, str]:
    return {name: one.file.path for name, one in (spec.schema.tables | spec.schema.grids).items() if one.file}


def _provenance(found: RunFiles, record: Record) -> Provenance:
    search = [record[name] for name in ("solver", "seed", "time_limit", "jobs")]
    return Provenance(
        record["command"],
        [Input(f["path"], f["role"], tuple(f["serves"]), found.read(f["path"]).content) for f in record["inputs"]],
        _changes(record),
        list(map(_warning, record["warnings"])),
        record["seconds"],
        None if None in search else Search(*search),
        datetime.fromisoformat(record["finished"]),
        record["versions"],
        turns=Turns(record["order"], record["seed"]) if "order" in record and record["seed"] is not None else None,
    )


def _warning(record: Record) -> Message:
    place = None if record["file"] is None else Place(**{name: record[name] for name in Place.__slots__})
    return warning(record["message"], place, record["mend"], record["count"])


def _misplaced(spec: Spec, run: Run) -> Iterator[str]:
    """Files keep their names, so a table cannot quietly be read from another than the one that an auditor opens."""
    named = _declared_files(spec)
    for name, path in run.provenance.changes.data.items():
        table = spec.schema.table_named(name)
        named[table.name if table else name] = path
    for file in run.provenance.inputs:
        for name in file.serves:
            wanted = PureWindowsPath(named.get(name, "")).name
            if PureWindowsPath(file.path).name.casefold() != wanted.casefold():
                yield f'{RESULT} says that "{name}" came from {file.path}, but the spec or --data names "{wanted}".'


def _other_assignments(found: RunFiles, run: Run) -> Iterator[str]:
    if (evaluation := run.evaluation) is None:
        return
    yield from false_listing(run, evaluation, found.read(ASSIGNMENT).content)
    audited = [file.path for file in run.provenance.inputs if file.role == "assignment"]
    if run.provenance.command == "audit" and not audited:
        yield f"{RESULT} names no audited file."
    for name in audited:
        if set(placements_in(run.case, found.read(name))[0]) != set(evaluation.placements):
            yield f"{ASSIGNMENT} does not hold the placements of the audited file, {name}."
