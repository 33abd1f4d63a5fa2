"""The files of a folder of notices: a page for each subject, and the admin's list of them."""

from __future__ import annotations

import csv
import re
from collections import Counter
from hashlib import sha256
from pathlib import Path
from unicodedata import normalize

from allotment.basics.values import Row
from allotment.explain.accounts import Account, accounts
from allotment.explain.discretion import Discretion
from allotment.report.csv_file import csv_bytes
from allotment.report.destination import Destination
from allotment.report.listings import Listing
from allotment.report.page import render
from allotment.report.run import Run
from allotment.report.views.subjects import Markup

PAGES = "pages"
LIST = "admin-only-do-not-hand-out.csv"
_HEADINGS = ["file", "sha256"]
_PLAIN = re.compile(r"(?!(con|prn|aux|nul|com\d|lpt\d)\Z)[a-z0-9][a-z0-9_-]{0,59}", re.IGNORECASE | re.ASCII)
_IN_TURN = "Places were picked in turn, by the manual method. "
_VERDICTS = {
    "optimal": "The assignment keeps every rule, and it is proven that no other does better by the policy’s goals.",
    "feasible": "The assignment keeps every rule. It is not proven to be the best by the policy’s goals.",
    "valid": "The assignment was checked, and keeps every rule. Whether it is the best was not tested.",
    "broken": "The assignment was checked, and does not keep every rule.",
}
_WITHIN_LIMIT = (
    "The assignment keeps every rule. It revises an earlier one, with a limit on how many may move. "
    "It is proven that no other within that limit does better by the policy’s goals."
)


def _verdict(run: Run) -> str:
    return _WITHIN_LIMIT if run.limits_moves and run.outcome.status == "optimal" else _VERDICTS[run.outcome.status]


class NoticesDestination(Destination):
    noun, manifest = "set of notices", LIST

    @staticmethod
    def recorded_files(folder: Path) -> dict[str, str] | None:
        try:
            with (folder / LIST).open(encoding="utf-8-sig", newline="") as stream:
                headings, *rows = csv.reader(stream)
            return {file: digest for _, file, digest in rows} if headings[1:] == _HEADINGS else None
        except (FileNotFoundError, IsADirectoryError, ValueError, csv.Error):
            return None


def page_paths(subjects: list[Row]) -> dict[Row, str]:
    """A key names its file only if every system takes it as it is. Any other is cut down, and told apart by a hash."""
    times = Counter(subject.key.lower() for subject in subjects)

    def stem(key: str) -> str:
        if _PLAIN.fullmatch(key) and times[key.lower()] == 1:
            return key
        letters = normalize("NFKD", key).encode("ascii", "ignore").decode()
        readable = "-".join(re.findall("[A-Za-z0-9]+", letters))[:40] or "notice"
        return f"{readable}~{sha256(key.encode('utf-8', 'surrogatepass')).hexdigest()[:16]}"

    return {subject: f"{PAGES}/{stem(subject.key)}.html" for subject in subjects}


def notice_files(run: Run, paths: dict[Row, str]) -> dict[str, bytes]:
    """By their paths within the folder."""
    assert run.evaluation is not None
    discretion = Discretion(run.case)
    markup = Markup(run, discretion)
    files = {
        paths[account.subject]: _page(run, account, markup, discretion)
        for account in accounts(run.case, run.evaluation.placements)
    }
    singular = run.policy.assign.subjects.singular
    listing = Listing(singular, [singular, *_HEADINGS], [])
    listing.rows.extend([subject.key, path, sha256(files[path]).hexdigest()] for subject, path in paths.items())
    return files | {LIST: csv_bytes(listing)}


def _page(run: Run, account: Account, markup: Markup, discretion: Discretion) -> bytes:
    assign, reader = run.policy.assign, account.subject
    stopping = (one.rule for miss in account.misses for _, obstacles in miss.stopped for one in obstacles)
    claimed = (claims.rule for miss in account.misses for claims in miss.claims)
    cited = dict.fromkeys((*stopping, *claimed, *(one.rule for one in account.fixed)))
    misses = markup.misses(account)
    if run.policy.ranking:
        heading = "Why not a better choice" if account.held else "Why none of the choices"
    else:
        heading = f"Why not another {assign.targets.singular} that the goals value more" if account.held else "Why not"
    return render(
        "notice.html",
        title=discretion.cleaned(run.title, reader),
        who=run.case.named(reader),
        subject=assign.subjects.singular,
        subjects=assign.subjects.name,
        got=markup.got(account),
        heading=heading if account.misses else "Why",
        misses=misses,
        has_reasons=bool(account.misses),
        purposes=[
            (discretion.cleaned(rule.name, reader), discretion.cleaned(rule.because, reader))
            for rule in cited
            if rule.because and f"“{markup.escaped(discretion.cleaned(rule.name, reader))}”" in misses
        ],
        verdict=(_IN_TURN if run.provenance.turns else "") + _verdict(run),
    )
