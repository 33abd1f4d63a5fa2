"""What lowering a rule and lowering a wish have in common."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from allotment.basics.values import UNLIMITED, Value
from allotment.formulas.formula import NoValue
from allotment.model.linear import Linear, Origin
from allotment.model.program import Program
from allotment.model.symbolic import Symbolic


class Lowering:
    """One sentence on its way into the program. A rule adds constraints, and a wish adds to `misses`.

    `applies` is set once the sentence is found to bear on anything.
    """

    def __init__(self, program: Program, symbolic: Symbolic, name: str, hard: bool, without: frozenset[str]) -> None:
        self.program, self.symbolic, self.name, self.hard, self.without = program, symbolic, name, hard, without
        self.case, self.circuit = program.case, program.circuit
        self.sorter, self.algebra = symbolic.sorter, symbolic.algebra
        self.misses: list[Linear] = []
        self.applies = False

    def about(self, *things: Value) -> None:
        self.circuit.origin = Origin(self.name, things)
        self.applies = True

    @contextmanager
    def noting(self) -> Iterator[None]:
        """Goes on to the next group after a missing value, so that one run finds them all."""
        try:
            yield
        except NoValue as trouble:
            self.case.troubles.note(trouble, self.sorter.needer)

    def no_more_than(self, count: Linear, most: int) -> None:
        """As a wish, missed by the surplus."""
        if self.hard:
            self.program.keep_between(count, -UNLIMITED, most)
        else:
            self.misses.append(self.circuit.largest((0, count - most)))
