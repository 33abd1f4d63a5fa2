"""Small cases that are written out by hand, with answers that a test works out from the manual's words."""

import time
from textwrap import dedent

from allotment.data.tables import Placement
from allotment.evaluate.evaluator import evaluate
from allotment.model.lowering import lower
from allotment.solve.outcome import Options
from allotment.solve.solver import solve
from random_policies.checks import check_exact_values, check_written_rows
from random_policies.enumeration import evaluations, valid
from random_policies.samples import Sample


def table(name, columns="", *rows):
    """`table("labs", "places: number", "A,1", "B,2")`. Columns are parted by |, and `id` is the key if none is."""
    declared = [column.strip() for column in columns.split("|") if column]
    declared = declared if ", key" in columns else ["id: text, key", *declared]
    header = ",".join(column.split(":")[0] for column in declared)
    statement = f'table {name} ({name[:-1]}) from "{name}.csv":' + "".join(f"\n  {column}" for column in declared)
    return statement, {f"{name}.csv": "\n".join((header, *rows)) + "\n"}


class Worked:
    """Of statements, and of pairs of a statement and its files. An assignment is written as "a:X b:X b:Y:2"."""

    def __init__(self, *parts):
        pairs = [(dedent(part), {}) if isinstance(part, str) else part for part in parts]
        files = {name: text for _, own in pairs for name, text in own.items()}
        self.sample = Sample(tuple(statement for statement, _ in pairs), (), files)
        self.case = self.sample.case()

    def lowered(self):
        return lower(self.case)

    def judged(self, assignment):
        rows = [
            {row.key: row for row in rows if row} for rows in (self.case.subjects, self.case.targets, self.case.slots)
        ]
        keys = (placement.split(":") for placement in assignment.split())
        return evaluate(self.case, (Placement(*map(dict.__getitem__, rows, own)) for own in keys))

    def proved(self):
        """Every evaluation, once the model is seen to agree with them all."""
        program, found = self.lowered(), evaluations(self.case)
        check_exact_values(program, found)
        check_written_rows(program, found)
        return found

    def allowed(self):
        return {written(assignment) for assignment in valid(self.proved())}

    def score(self, assignment):
        """Of the first priority."""
        self.proved()
        return self.judged(assignment).scores[0]

    def solved(self):
        return solve(self.case, self.lowered(), Options(time.monotonic() + 60))


def written(assignment):
    return " ".join(sorted(":".join(row.key for row in placement if row) for placement in assignment))
