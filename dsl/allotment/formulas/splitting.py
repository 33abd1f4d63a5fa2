"""What `splitting` reads for one placement."""

from __future__ import annotations

from allotment.basics.values import Row, Value
from allotment.data.tables import Placement
from allotment.formulas.case import Case, frame_of
from allotment.formulas.formula import NoValue

NEEDER = '"splitting"'


def heads_and_sizes(case: Case, placement: Placement) -> tuple[int, dict[Row, Value]] | None:
    """The head count, and the size of each smallest part. None if the placement is not split."""
    unite = case.policy.unite
    if unite is None or unite.heads is None or unite.share is None or not case.parts[placement.target]:
        return None
    frame = frame_of(placement)
    heads: Value = case.formulas.number(unite.heads)(frame)
    if heads < 0 or heads != int(heads):
        raise NoValue("is not a whole number from 0 up, so it cannot be shared out", unite.heads, frame)
    sizes = {}
    for part in (part for part in case.occupies[placement.target] if not case.parts[part]):
        frame = frame_of(placement._replace(target=part))
        sizes[part] = case.formulas.number(unite.share)(frame)
        if sizes[part] < 0:
            raise NoValue("is negative, so nothing can be shared out by it", unite.share, frame)
    if heads and not any(sizes.values()):
        raise NoValue("is 0 for every part, so nothing can be shared out by it", unite.share, frame)
    return int(heads), sizes
