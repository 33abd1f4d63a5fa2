"""`verify`: that a run folder is as it was written, and that what it says is true."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from allotment.api.arguments import PathLike
from allotment.api.baselining import false_turns
from allotment.api.memory import collector_resting
from allotment.api.reopening import examined
from allotment.api.resolving import as_in, options_within, program_of
from allotment.api.run_files import RunFiles, run_files
from allotment.api.solving import search_for_best
from allotment.basics.messages import mistake
from allotment.explain.second_proof import Proof, second_proof, second_proof_near
from allotment.formulas.case import Case
from allotment.report.claims import false_workbook
from allotment.report.folder_files import RESULT
from allotment.report.near_record import near_record
from allotment.report.record import Record, plain
from allotment.report.record_file import is_fingerprint
from allotment.report.run import Run
from allotment.report.run_folder import WORKBOOK
from allotment.solve.crew import Crew
from allotment.solve.outcome import Options, Progress


@dataclass(frozen=True, kw_only=True)
class VerifyResult:
    """`status` is "verified" or "altered", or after `resolve` perhaps "refuted" or "unknown".

    `run_status` is what the run says of itself. `fingerprint` is None when the files do not add up to one.
    """

    status: str
    run_status: str | None
    fingerprint: str | None
    fingerprint_matches: bool | None
    altered: list[str]
    missing: list[str]
    added: list[str]
    disagreements: list[str]
    broken_rules: list[str]
    given: Record | None
    proof: str | None
    resolved_scores: list[Any] | None
    not_proven: list[str]
    near: Record | None = None

    @property
    def ok(self) -> bool:
        """Whether the folder is verified, and holds an assignment that keeps the rules."""
        return self.status == "verified" and self.run_status in ("optimal", "feasible", "valid")

    def record(self) -> Record:
        """What `allot verify --json` prints."""
        return asdict(self)


@collector_resting()
def verify(
    run: PathLike,
    *,
    resolve: bool = False,
    fingerprint: str | None = None,
    time_limit: float = 300,
    progress: Callable[[Progress], None] | None = None,
) -> VerifyResult:
    """Check a run folder against its hashes, and evaluate its assignment again. Nothing outside it is read.

    `resolve` also proves the scores again, within `time_limit`. `fingerprint` is a published one to compare.
    An altered folder is a result. Raises Mistakes for a folder that is not a run.
    """
    options = options_within(time_limit, progress)
    published = None if fingerprint is None else _published(fingerprint)
    found = run_files(Path(run))
    record = found.record
    reopened, disagreements = _examined(found)
    own = record["fingerprint"] if record and not any(found.differences) else None
    matches = None if published is None else published == own
    altered = own is None or matches is False or bool(disagreements)
    proof, scores = _resolved(reopened, options) if resolve and reopened and not altered else (None, None)
    evaluation = reopened.evaluation if reopened else None
    return VerifyResult(
        status="altered" if altered else proof if proof in ("refuted", "unknown") else "verified",
        run_status=record["status"] if record else None,
        fingerprint=own,
        fingerprint_matches=matches,
        **found.differences._asdict(),
        disagreements=disagreements,
        broken_rules=[rule.name for rule in evaluation.rules if not rule.holds] if evaluation else [],
        given=record["given"] if record else None,
        proof=proof,
        resolved_scores=scores,
        not_proven=[] if altered or record is None else _not_proven(record["status"], bool(matches), proof),
        near=_asked(reopened),
    )


def _asked(run: Run | None) -> Record | None:
    """What --near and --moves gave."""
    near = run and near_record(run)
    return {name: near[name] for name in ("file", "limit", "moved")} if near else None


def _published(typed: str) -> str:
    if not is_fingerprint(text := "".join(typed.split()).lower()):
        raise mistake(f'"{typed}" is not a fingerprint.', None, "Give all of its 64 digits and letters.")
    return text


def _examined(found: RunFiles) -> tuple[Run | None, list[str]]:
    if found.record is None:
        return None, [f"{RESULT} {found.damage}, so nothing else can be checked."]
    run, disagreements = examined(found, found.record)
    if run and run.evaluation and found.files.get(WORKBOOK):
        disagreements += false_workbook(run, run.evaluation, found.read(WORKBOOK))
    if run and not disagreements:
        disagreements += false_turns(run)
    return run, disagreements


def _resolved(run: Run, options: Options) -> tuple[Proof, list[Any] | None]:
    if not isinstance(run.basis, Case):
        return "unknown", None
    options = as_in(run, options)
    with Crew() as crew:
        crew.hire(1)
        if (program := program_of(run, options)) is None:
            return "unknown", None
        found, again = search_for_best(program, run.near and replace(run.near, needed=None), options, crew)
    scores = plain(found.evaluation.scores) if found.evaluation else None
    if run.near and again:
        return second_proof_near(run.outcome, run.near, found, again, program.stages), scores
    return second_proof(run.outcome, found, program.stages), scores


def _not_proven(status: str, compared: bool, proof: Proof | None) -> list[str]:
    claim = {"optimal": "no assignment is better", "impossible": "no assignment keeps the rules"}.get(status)
    claim = "its bound is right" if status == "feasible" else claim
    advice = "--resolve tries to prove that again." if proof is None else "The new search did not settle that."
    doubts = [
        (not compared, "That this is the run that was published. Give the published fingerprint to --fingerprint."),
        (claim and proof in (None, "unknown"), f"That {claim}. {advice}"),
        (True, "That the spec and data in inputs/ are the approved and true ones, or who made the run and when."),
        (status in ("optimal", "feasible"), "That ties were broken by a seed that nobody chose for its result."),
        (True, "That the wording of report.html and result.json, and any conflict, is as Allotment wrote it. "
               "Only the fingerprint vouches for those."),
    ]  # fmt: skip
    return [text for applies, text in doubts if applies]
