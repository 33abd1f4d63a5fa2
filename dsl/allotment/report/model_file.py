"""Writes a model as an .lp or .mps file, with a legend from its names to placements, rules and rows."""

from __future__ import annotations

import csv
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from allotment.basics.messages import Place, mistake
from allotment.data.csv_text import guarded
from allotment.model.linear import Origin
from allotment.model.program import Program

_FORMATS = (".lp", ".mps")


def write_model(program: Program, model: Any, path: Path) -> Path:
    """The names in the file are numbers, since keys may be in any script. Gives the path of the legend."""
    if path.suffix.lower() not in _FORMATS:
        raise mistake(f'A model is written as .lp or .mps, and "{path.name}" is neither.', mend="Try  --to model.lp")
    legend = path.with_name(f"{path.stem}.legend.csv")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as folder:
            drafts = [Path(folder, f"draft{file.suffix.lower()}") for file in (path, legend)]
            names = _write(model, drafts[0])
            with drafts[1].open("w", encoding="utf-8-sig", newline="") as file:
                rows = ([guarded(cell) for cell in row] for row in _legend(program, model, names, path))
                csv.writer(file).writerows([["name", "kind", "rule", "about"], *rows])
            for draft, final in zip(drafts, (path, legend), strict=True):
                draft.replace(final)
    except OSError as error:
        mend = "Close it if it is open, or choose another place."
        raise mistake(f"The model cannot be written: {error.strerror}.", Place(str(path)), mend) from None
    return legend


def _write(model: Any, path: Path) -> dict[int, list[str]]:
    """Gives the names that each variable and row got, by its id."""
    import pyomo.repn.plugins
    from pyomo.core import minimize

    pyomo.repn.plugins.load()
    score = model.score[0]
    written = (score.expr, score.sense)
    labels = {
        id(v): f"{letter}{n}"
        for letter, of in (("x", model.place), ("h", model.helper), ("r", model.row))
        for n, v in enumerate(of.values(), 1)
    }
    options: dict[str, Any] = {
        "labeler": lambda part: labels.get(id(part), "score" if part is score else part.local_name)
    }
    marks = {}
    if path.suffix == ".mps":
        marks["int_marker"] = True
        # Not every solver reads a direction from MPS, and all of them minimize by default.
        score.expr, score.sense = -written[0], minimize
        options["skip_objective_sense"] = True
    try:
        _, symbols_id = model.write(str(path), io_options=options, **marks)
    finally:
        score.expr, score.sense = written
    symbols = model.solutions.symbol_map[symbols_id]
    model.solutions.delete_symbol_map(symbols_id)
    names: dict[int, list[str]] = {}
    for name, part in (*symbols.bySymbol.items(), *symbols.aliases.items()):
        if name != labels.get(id(part)) or part.is_variable_type():
            names.setdefault(id(part), []).append(name)
    return names


def _legend(program: Program, model: Any, names: dict[int, list[str]], path: Path) -> Iterator[list[str]]:
    stage = program.stages[0] if program.stages else None
    score = "nothing: any answer will do" if stage is None else f"the score of priority {stage.priority}"
    score += f", {stage.step}" if stage and stage.step else ""
    yield [
        "score",
        "objective",
        "",
        f"minimize the negative of {score}" if path.suffix.lower() == ".mps" else f"maximize {score}",
    ]
    for variable, placement in zip(model.place.values(), program.circuit.placements, strict=True):
        for name in names.get(id(variable), ()):
            yield [name, "placement", "", program.about(Origin("", tuple(filter(None, placement))))]
    for number, variable in model.helper.items():
        helper = program.circuit.helpers[number]
        for name in names.get(id(variable), ()):
            yield [name, "helper", helper.origin.clause, program.meaning_of(number)]
    for row, constraint in zip(model.row.values(), program.constraints, strict=True):
        for name in names.get(id(row), ()):
            yield [name, "row", constraint.origin.clause, program.about(constraint.origin)]
