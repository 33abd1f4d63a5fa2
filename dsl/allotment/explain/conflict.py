"""Why the rules cannot be met, and what would mend that."""

from __future__ import annotations

import time
from dataclasses import dataclass, replace

from allotment.basics.values import Row
from allotment.explain.conflict_rows import causes_of
from allotment.explain.conflict_rules import fewest_rules
from allotment.explain.conflict_words import rows_in, statements
from allotment.explain.repairs import Repair, repairs_for
from allotment.explain.trials import Trials
from allotment.formulas.case import Case
from allotment.policy.policy import Rule
from allotment.solve.crew import Crew
from allotment.solve.outcome import Options, Progress


@dataclass(frozen=True)
class Conflict:
    """With `assign`, these rules cannot all be kept. `minimal`: none can be dropped. `narrowed`: nor can a row."""

    rules: list[Rule]
    minimal: bool
    rows: list[Row]
    narrowed: bool
    statements: list[str]
    repairs: list[Repair]


def conflict_of(case: Case, options: Options, crew: Crew) -> Conflict:
    """Of a policy that is known to be impossible."""
    trials = Trials(case, options, crew)

    def step(doing: str, share: float) -> Trials:
        if options.progress:
            options.progress(Progress(doing))
        now = time.monotonic()
        trials.options = replace(options, deadline=now + share * (options.deadline - now))
        return trials

    rules, minimal = fewest_rules(step("finding the rules that conflict", 0.45))
    causes = causes_of(step("narrowing the conflict", 0.4), rules)
    repairs = repairs_for(step("trying repairs", 1), rules)
    if causes is None:
        return Conflict(rules, minimal, [], False, [], repairs)
    return Conflict(rules, minimal, rows_in(causes.rows), causes.minimal, statements(causes), repairs)
