"""The answer of `why` in plain sentences."""

from __future__ import annotations

from collections.abc import Iterator

from allotment.basics.phrases import counted, listed, quoted
from allotment.data.tables import Placement
from allotment.evaluate.pairs import described
from allotment.explain.fewest_moves import Shift
from allotment.explain.why import Answer
from allotment.formulas.case import Case
from allotment.policy.policy import Rule
from allotment.report.record import Record
from allotment.report.run import Run
from allotment.report.wording import figure

_MOST_NAMED = 20
_MORE_TIME = "Allow more time with --time-limit."


def why_lines(run: Run, answer: Answer, record: Record) -> Iterator[str]:
    case = run.case
    pair = f"{case.named(answer.subject)} in {case.named(answer.target)}"
    match answer.verdict:
        case "placed":
            yield from _placed(run, answer)
        case "ruled out":
            yield from _ruled_out(case, answer, pair)
        case "impossible" if answer.needed:
            yield from _beyond_limit(answer, pair)
        case "impossible":
            yield from _impossible(run, answer, pair)
        case "unknown" if answer.found is None:
            yield f"Unknown. The search ended before it found an assignment with {pair}. There may still be one."
            yield _MORE_TIME
        case _:
            yield from _possible(run, answer, pair)
            yield from _about_earlier(record["near"]) if run.near else ()
            yield from _scores(record)
            yield from _moves(case, answer) if run.evaluation else ()


def _placed(run: Run, answer: Answer) -> Iterator[str]:
    assert answer.found is not None
    own = [one for one in answer.found.placements if one[:2] == (answer.subject, answer.target)]
    yield f"Placed. In this run, {listed(described(run.case, one) for one in own)}."
    if not answer.found.keeps_rules:
        yield "The run's assignment breaks the rules, as its report shows."


def _ruled_out(case: Case, answer: Answer, pair: str) -> Iterator[str]:
    yield f"Ruled out. The rules do not allow {pair}, whatever anyone else gets."
    for rule in answer.rules:
        yield from _rule(rule)
        for bar in (bar for bar in answer.bars if bar.rule is rule):
            slots = listed(case.named(slot) for slot in bar.slots if slot)
            where = "Here" if len(bar.slots) == len(case.slots) else f"In {slots}"
            yield f"    {where}, {bar.facts or 'it bars every placement'}."


def _impossible(run: Run, answer: Answer, pair: str) -> Iterator[str]:
    yield f"Impossible. It is proven that no assignment with {pair} keeps all the rules."
    if run.outcome.status == "impossible" and not (run.near and run.near.needed):
        yield "Nor does any other: the run itself is impossible."
    if not answer.rules:
        yield f"The assign line alone prevents it: {run.policy.assign.span.words}"
        return
    one = len(answer.rules) == 1
    yield f"Given what the assign line asks, {'this rule prevents' if one else 'these rules together prevent'} it:"
    for rule in answer.rules:
        yield from _rule(rule)
    if not answer.minimal:
        yield from ("", f"It was not settled whether {'that rule' if one else 'each of them'} is needed for this.")


def _beyond_limit(answer: Answer, pair: str) -> Iterator[str]:
    assert answer.needed is not None and answer.limit is not None
    within = f"with at most {counted(answer.limit, 'move')} from the earlier assignment, which is this run's limit"
    yield f"Impossible. It is proven that no assignment with {pair} keeps all the rules {within}."
    if answer.needed.moves is None:
        yield f"It was not settled whether more moves would allow it. {_MORE_TIME}"
    else:
        fewest = "and no fewer" if answer.needed.proven else "and perhaps fewer"
        yield f"The rules would allow it with {counted(answer.needed.moves, 'move')}, {fewest}."


def _about_earlier(near: Record) -> Iterator[str]:
    if near["limit"] is not None:
        yield f"Only assignments with at most {counted(near['limit'], 'move')} from the earlier one are compared."
    if near["run_moved"] is not None:
        own = counted(near["run_moved"], "move")
        yield f"This run makes {own} from the earlier assignment, and the one below makes {near['moved']:,}."


def _rule(rule: Rule) -> Iterator[str]:
    yield from ("", f"  {quoted([rule.name])}: {rule.body.words}")
    if rule.because:
        yield f"    Its reason: {rule.because}"


def _possible(run: Run, answer: Answer, pair: str) -> Iterator[str]:
    status, kept = run.outcome.status, f"The rules can be kept with {pair}"
    match answer.verdict:
        case "costs":
            yield f"Costs. {kept}, but it is proven that every such assignment scores less than this run."
        case "tie":
            yield f"Tie. {kept}, and the best such assignment scores the same as this run."
            if run.near:
                yield "Among equal scores the run takes the fewest moves, and only then does its seed decide."
            elif run.provenance.search:
                yield f"The policy does not choose between the two. The run's seed was {run.provenance.search.seed}."
            if status != "optimal":
                yield "The run is not proven to be the best, so another assignment may beat both."
        case "better" if run.evaluation is None:
            yield f"Better. {kept}, whereas this run has no assignment."
        case "better" if status == "broken":
            yield f"Better. {kept}, whereas this run's assignment breaks them."
        case "better":
            yield f"Better. {kept}, and with a better score: this run is not the best."
        case _:
            yield f"Unknown. {kept}, but the search ended before it settled how well that can score. {_MORE_TIME}"
    if answer.verdict == "better" and status in ("optimal", "impossible"):
        yield f'That contradicts the run, which calls itself {status}. Check it with "allot verify --resolve".'
    if not answer.best and answer.verdict != "tie":
        yield "What follows is the best that was found. It is not proven to be the best."


def _scores(record: Record) -> Iterator[str]:
    if record["changes"]:
        yield from ("", "What would change:")
    elif not record["run_scores"] and record["scores"]:
        yield f"Its scores, by priority: {listed(map(figure, record['scores']), most=20)}."
    for change in record["changes"]:
        before, after, loss = figure(change["from"]), figure(change["to"]), change["loss"]
        verb = "would be missed by" if change["kind"] == "wish" else "would be"
        if isinstance(change["to"], list):
            before, after = f"({before})", f"({after})"
        effect = f", which {'takes' if loss > 0 else 'adds'} {figure(abs(loss))}" if loss else ""
        effect += f" {'from' if loss > 0 else 'to'} the score of priority {change['priority']}" if loss else ""
        yield f'  The {change["kind"]} "{change["name"]}" {verb} {after} instead of {before}{effect}.'


def _moves(case: Case, answer: Answer) -> Iterator[str]:
    subjects = case.policy.assign.subjects
    own = [shift for shift in answer.shifts if shift.subject is answer.subject]
    moved = [shift for shift in answer.shifts if shift.moved and shift.subject is not answer.subject]
    shuffled = [shift for shift in answer.shifts if not shift.moved]
    others = (f"other {subjects.singular}", f"other {subjects.name}")
    yield from ("", "The move itself:", *(_shift(case, shift) for shift in own), "")
    if not moved:
        yield f"No {others[0]} would have to move."
    else:
        proof = "the fewest at that score" if answer.fewest else "which is not proven to be the fewest"
        yield f"{counted(len(moved), *others)} would move, {proof}. This is one way:"
        yield from (_shift(case, shift) for shift in moved)
    if shuffled:
        assert case.policy.assign.slots is not None
        kept = (
            f"would keep the same {case.policy.assign.targets.name} and only change {case.policy.assign.slots.singular}"
        )
        keys = quoted((shift.subject.key for shift in shuffled), most=_MOST_NAMED)
        yield from ("", f"{counted(len(shuffled), *others)} {kept}: {keys}.")
        yield "That number is kept small, but is not proven to be the fewest."


def _shift(case: Case, shift: Shift) -> str:
    """The targets that are left and gained come first, since they are the move."""
    had, has = ({one.target for one in side} for side in (shift.before, shift.after))
    old = listed((_place(case, one) for one in shift.before if one.target not in has), most=_MOST_NAMED)
    new = listed((_place(case, one) for one in shift.after if one.target not in had), most=_MOST_NAMED)
    change = f"from {old} to {new}" if old and new else f"loses {old}" if old else f"gains {new}"
    slots = case.policy.assign.slots
    if slots and (shuffled := {one.target: None for one in shift.before + shift.after if _is_shuffled(shift, one)}):
        change += f"; changes {slots.singular} for {quoted((target.key for target in shuffled), most=_MOST_NAMED)}"
    return f"  {case.named(shift.subject)}: {change}"


def _is_shuffled(shift: Shift, placement: Placement) -> bool:
    slots = [{one.slot for one in side if one.target is placement.target} for side in (shift.before, shift.after)]
    return all(slots) and slots[0] != slots[1]


def _place(case: Case, placement: Placement) -> str:
    rank = case.ranks[placement.subject].get(placement.target)
    choice = "" if case.policy.ranking is None else f" (choice {rank})" if rank else " (unranked)"
    return case.named(placement.target) + choice + (f" in {case.named(placement.slot)}" if placement.slot else "")
