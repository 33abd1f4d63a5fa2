"""Times whole `allot` processes beside models written directly in Pyomo. Exits with 1 if a score or a run is wrong."""

import argparse
import math
import os
import shutil
import tempfile
from pathlib import Path

from benchmarks.cases import CASES, cases_in
from benchmarks.generated import example
from benchmarks.measuring import measure

_MOST_MEGABYTES = 4096
_LINE = "{:<26}{:<10}{:>8}{:>8}{:>7}  {:<33}{:<24}{:<19}{}"
_HEADINGS = ("case", "status", "time s", "CPU s", "MB", "baseline", "ratio", "target", "scores")


def main(words=None):
    parser = argparse.ArgumentParser(prog="make bench", description=__doc__)
    add = parser.add_argument
    add("names", nargs="*", help="rows, such as lab-rotation/plain, or groups, such as scale (default: all)")
    add("--cases", type=Path, metavar="FOLDER", help="further cases: a folder each, with an expected.toml")
    add("--no-baselines", action="store_true", help="time only allot")
    add("--repeat", type=int, default=1, metavar="N", help="keep the median of N runs of each side")
    add("--time-limit", type=int, default=300, metavar="SECONDS", help="for each run of each side")
    options = parser.parse_args(words)
    known = {case.name: case for case in CASES}
    if options.cases:
        further = list(cases_in(options.cases)) or parser.error(f"there are no cases in {options.cases}")
        known |= {case.name: case for case in further if case.name not in known}
    wanted = set() if options.names else set(known)
    for name in options.names:
        matches = [row for row in known if name in (row, row.partition("/")[0])]
        wanted.update(matches or parser.error(f"there is no row {name}. The rows are: {', '.join(known)}"))
    wanted |= {known[name].grown_from for name in wanted}
    return run([case for case in known.values() if case.name in wanted], options)


def run(cases, options):
    _warm_up()
    print(f"{os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}. Each time is of a whole process.")
    print(_LINE.format(*_HEADINGS))
    results, sound = {}, True
    for case in cases:
        ours, theirs, skipped = _both_sides(case, options)
        results[case.name] = ours
        scores = _agreement(case, ours, theirs)
        sound &= scores != "DIFFER" and ours.status in ("ok", "optimal", "feasible", "unknown")
        sound &= theirs is None or theirs.status != "crashed"
        beside = skipped or f"{case.baseline.solver} {theirs.status} {theirs.seconds:.2f} s, {theirs.megabytes:.0f} MB"
        figures = (f"{ours.seconds:.2f}", f"{ours.cpu_seconds:.2f}", f"{ours.megabytes:.0f}")
        judged = _judged(case, ours, theirs, results.get(case.grown_from))
        print(_LINE.format(case.name, ours.status, *figures, beside, *judged, scores), flush=True)
    return 0 if sound else 1


def _warm_up():
    """The first run after an install fills the caches."""
    with tempfile.TemporaryDirectory() as folder:
        example("project-groups", folder)
        measure("allotment", ["solve", "policy.rules", "--out", "run", "--json"], folder)


def _both_sides(case, options):
    """Our run, the baseline's, and why that was left out."""

    def median(module, words):
        runs = sorted((measure(module, words, folder) for _ in range(options.repeat)), key=lambda run: run.seconds)
        return runs[len(runs) // 2]

    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory() as out:
        case.fill(Path(folder))
        words = [*case.words, *(f"--set={setting}" for setting in case.settings), "--json"]
        if case.words[0] == "solve":
            words += ["--out", Path(out, "run"), "--time-limit", options.time_limit]
        ours, baseline = median("allotment", words), case.baseline
        if baseline is None or options.no_baselines:
            return ours, None, "-"
        if baseline.solver == "glpk" and not shutil.which("glpsol"):
            return ours, None, "skipped: no glpsol"
        words = [baseline.family, folder, baseline.solver, options.time_limit, *case.settings]
        return ours, median("benchmarks.baselines", words), ""


def _judged(case, ours, theirs, smaller):
    """The ratio, and the target with whether it is met. Only a proof can meet one."""
    if theirs and theirs.status != "crashed":
        faster, wanted = theirs.seconds / ours.seconds, case.baseline.times_faster
        ratio = f"{'' if theirs.status == 'optimal' else 'over '}{faster:.1f}x as fast"
        target, met = f"{wanted}x", faster >= wanted
    elif smaller:
        slower, larger = ours.seconds / smaller.seconds, ours.megabytes / smaller.megabytes
        ratio = f"{slower:.1f}x time, {larger:.1f}x MB"
        if case.most_growth is None:
            return ratio, "-"
        target = f"{case.most_growth}x, 4 GB"
        met = max(slower, larger) <= case.most_growth and ours.megabytes < _MOST_MEGABYTES
    elif case.seconds:
        ratio, target, met = "-", f"{case.seconds} s", ours.seconds <= case.seconds
    else:
        return "-", "-"
    return ratio, f"{target}: {'met' if met and ours.status in ('ok', 'optimal') else 'MISSED'}"


def _agreement(case, ours, theirs):
    proven = [case.scores] if case.scores else []
    if theirs and theirs.status == "optimal":
        proven.append(theirs.scores)
    if ours.status != "optimal" or not proven:
        return "-"
    return "agree" if all(_same(ours.scores, scores) for scores in proven) else "DIFFER"


def _same(one, other):
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(_same, one, other))
    return math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-5)


if __name__ == "__main__":
    raise SystemExit(main())
