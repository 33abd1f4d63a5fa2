"""The report of any assignment under any policy can be written, and agrees with the evaluator."""

from collections import Counter

from allotment.policy.policy import Takes
from allotment.report.provenance import Changes, Provenance
from allotment.report.run import Run
from allotment.report.run_folder import write_run
from allotment.report.views.standing import BREACHED, standings
from allotment.solve.outcome import Outcome
from random_policies.checks import how_many, lowered
from random_policies.enumeration import audits
from random_policies.generator import sample


class Kept:
    """A destination that keeps the page in memory."""

    def fill(self, files):
        self.page = files["report.html"].decode()


def test_limits_are_called_broken_exactly_where_the_evaluator_finds_a_breach():
    seen = Counter()
    for seed in range(how_many(40)):
        if (made := lowered(sample(seed))) is None:
            continue
        case, program = made
        for found in audits(case).values():
            outcome = Outcome("valid" if found.keeps_rules else "broken", found)
            kept = Kept()
            write_run(Run(case, outcome, Provenance("audit", [], Changes({}, {}, ()), [], 0), program), kept)
            seen.update(kind for kind in ("chart bars", "chart timetable", "weakest claim") if kind in kept.page)
            for finding in (*found.rules, *found.wishes):
                beyond = any(standing.state in BREACHED for _, standing in standings(finding))
                assert not (beyond and finding.holds), seed
                if finding.loads and isinstance(sentence := finding.clause.sentence, Takes):
                    has_all_loads = not sentence.grouping.at_a_time and finding.missed_by is not None
                    assert beyond or finding.holds or not has_all_loads, seed
                    seen["beyond"] += beyond
    assert len(+seen) == 4
