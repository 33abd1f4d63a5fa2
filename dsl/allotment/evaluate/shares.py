"""Shares a head count out among the parts of a united target."""

from __future__ import annotations

import math

from allotment.basics.values import Fraction, Row, Value
from allotment.data.tables import Placement
from allotment.formulas.case import Case, frame_of
from allotment.formulas.formula import NoValue


def shared_out(case: Case, placement: Placement) -> list[tuple[Row, int]]:
    """Among the smallest parts, in proportion; the heads left over go to the largest remainders. [] if not split."""
    unite = case.policy.unite
    if unite is None or unite.heads is None or unite.share is None or not case.parts[placement.target]:
        return []
    parts = [part for part in case.occupies[placement.target] if not case.parts[part]]
    frame = frame_of(placement)
    heads: Value = case.formulas.number(unite.heads)(frame)
    if heads < 0 or heads != int(heads):
        raise NoValue("is not a whole number from 0 up, so it cannot be shared out", unite.heads, frame)
    sizes = []
    for part in parts:
        frame = frame_of(placement._replace(target=part))
        sizes.append(case.formulas.number(unite.share)(frame))
        if sizes[-1] < 0:
            raise NoValue("is negative, so nothing can be shared out by it", unite.share, frame)
    if not any(sizes):
        raise NoValue("is 0 for every part, so nothing can be shared out by it", unite.share, frame)
    exact = [Fraction(heads * size, sum(sizes)) for size in sizes]
    whole = [math.floor(share) for share in exact]
    by_remainder = sorted(range(len(parts)), key=lambda n: (whole[n] - exact[n], parts[n].key))
    for index in by_remainder[: int(heads) - sum(whole)]:
        whole[index] += 1
    return list(zip(parts, whole, strict=True))
