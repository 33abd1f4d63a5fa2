"""Shares a head count out among the parts of a united target."""

from __future__ import annotations

import math

from allotment.basics.values import Fraction, Row
from allotment.data.tables import Placement
from allotment.formulas.case import Case
from allotment.formulas.splitting import heads_and_sizes


def shared_out(case: Case, placement: Placement) -> list[tuple[Row, int]]:
    """Among the smallest parts, in proportion; the heads left over go to the largest remainders. [] if not split."""
    if (split := heads_and_sizes(case, placement)) is None:
        return []
    heads, sizes = split
    room = sum(sizes.values()) or 1
    exact = {part: Fraction(heads * size, room) for part, size in sizes.items()}
    whole = {part: math.floor(share) for part, share in exact.items()}
    by_remainder = sorted(sizes, key=lambda part: (whole[part] - exact[part], part.key))
    for part in by_remainder[: heads - sum(whole.values())]:
        whole[part] += 1
    return list(whole.items())
