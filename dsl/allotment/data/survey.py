"""What has to be known about a sheet that calamine does not tell.

Calamine gives error cells and formulas without a result as blanks, which would pass for "no limit" or "no choice".
It also sets aside memory for the whole rectangle of a sheet, and ends the process when there is too little.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from allotment.basics.messages import Mistakes, Place, mistake

Position = tuple[int, int]


@dataclass
class Survey:
    """Positions are a row and a column, from 0. `shown` has the cells that look different from what calamine gives."""

    height: int = 0
    width: int = 0
    shown: dict[Position, str] = field(default_factory=dict)
    merged: list[tuple[Position, Position]] = field(default_factory=list)

    def reach(self, row: int, column: int) -> None:
        self.height = max(self.height, row + 1)
        self.width = max(self.width, column + 1)


def locked(file: str) -> Mistakes:
    return mistake("This workbook is locked with a password.", Place(file), "Save a copy without the password.")
