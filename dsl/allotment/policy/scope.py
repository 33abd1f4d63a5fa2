"""What an expression may read at the place where it stands."""

from __future__ import annotations

from dataclasses import dataclass, replace

from allotment.basics.phrases import listed
from allotment.basics.source import Span
from allotment.policy.expressions import PLACEMENT, Aggregate, Current, Expression, Field, Group
from allotment.policy.names import Names


@dataclass(frozen=True)
class Scope:
    """Either one placement is at hand, of which `roles` may be read, or (`among_groups`) the groups and their counts.

    `what` names the place for messages. A `fixed` place is worked out before any data is read. `lets` are the names
    being expanded, to catch one that needs itself, and `use` is where the outermost of them was written.
    """

    what: str
    roles: frozenset[int] = PLACEMENT
    groups: tuple[Group, ...] = ()
    among_groups: bool = False
    in_measure: bool = False
    fixed: bool = False
    lets: tuple[str, ...] = ()
    use: Span | None = None

    def of_placement(self, what: str) -> Scope:
        return replace(self, what=what, roles=PLACEMENT, among_groups=False, use=None)

    def bind(self, value: Expression) -> Expression:
        """Among groups, what a group was made by stands for that group's value."""
        if not self.among_groups or value.counts or not value.reads:
            return value
        meaning = self._unbound(value)
        for group in reversed(self.groups):
            if group.member == meaning:
                return Current(group.member.type.single, value.span, (), group.position)
        return value

    def _unbound(self, value: Expression) -> Expression:
        if isinstance(value, Current):
            return next((group.member for group in self.groups if group.position == value.position), value)
        return replace(value, operands=tuple(map(self._unbound, value.operands)))


def among_groups(what: str, in_measure: bool = False) -> Scope:
    return Scope(what, frozenset(), among_groups=True, in_measure=in_measure)


def confine(names: Names, value: Expression, scope: Scope) -> Expression:
    """Refuses a value that reads more of a placement than there is in this scope."""
    stray = (value.reads & PLACEMENT) - scope.roles
    if not stray:
        return value
    culprit = value
    while culprit.alias is None and not isinstance(culprit, Aggregate):
        inner = next((operand for operand in culprit.operands if operand.reads & stray), None)
        if inner is None or isinstance(culprit, Field) or inner.span == culprit.span:
            break
        culprit = inner
    role = names.roles[min(culprit.reads & stray)].singular
    if scope.among_groups:
        condition = culprit.words if culprit.type.kind == "yes or no" else "…"
        summary = f"total({culprit.words})" if culprit.type.kind == "number" else f"count(placements where {condition})"
        mend = f'Sum it up over the placements, as in  {summary},  or make groups with "for each {role}".'
        names.refuse(culprit.span, f'"{culprit.words}" has no single value here: it differs by {role}.', mend)
    allowed = listed(f"the {table.singular}" for position, table in names.roles.items() if position in scope.roles)
    text = f'"{culprit.words}" depends on the {role}, which {scope.what} cannot.'
    names.refuse(culprit.span, text, f"Use only {allowed + ', ' if allowed else ''}settings and plain values here.")
