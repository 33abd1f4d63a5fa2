"""Each limit, at its real size, is refused by name in a process that could not hold what was asked for."""

import subprocess
import sys
from zipfile import ZIP_DEFLATED, ZipFile

import pytest

from allotment.basics import limits
from data.reading import as_xlsx

# The cap on processor time ends a run that sets about the work, however busy the machine is.
CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (300_000_000, 300_000_000))
resource.setrlimit(resource.RLIMIT_CPU, (15, 15))
from allotment.cli.main import main
sys.exit(main(sys.argv[1:]))
"""
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces a cap on memory.")


def lists(people, labs, terms=None):
    text = f"list people (person) = 1 to {people}\nlist labs (lab) = 1 to {labs}\n"
    if terms is None:
        return text + "assign each person to 1 lab\n"
    return text + f"list terms (term) = 1 to {terms}\nassign each person to 1 lab in each term\n"


GOAL = lists(2, 2) + 'goal "G": maximize '
LETS = "let a0 = lab\n" + "".join(f"let a{n + 1} = a{n} + a{n}\n" for n in range(45))
MATCHED = lists(3000, 3000) + 'rule "Own": allow only when person.value is lab.value\n'
PLACEMENTS, PAIRS, GROUPS = "5,000,000 possible placements", "50,000,000 pairs", "5,000,000 groups"
SPECS = {
    "nesting": (GOAL + "(" * 50_000 + "1" + ")" * 50_000, "100 levels"),
    "lets": (GOAL + "total(a45)\n" + LETS, "20,000 parts"),
    "power": (GOAL + "total(lab * 9 ^ 9 ^ 9 ^ 9)", "1,000 digits"),
    "range": (lists(2, "10 ^ 12"), "10,000 numbers"),
    "placements": (lists(5000, 5000), PLACEMENTS),
    "placements left by a rule": (lists(3000, 3000) + 'rule "R": forbid when lab < 5', PLACEMENTS),
    "placements of one subject": (lists(1, 10_000, 10_000), PLACEMENTS),
    "pairs": (lists(10_000, 10_000) + 'rule "R": allow only when person + lab < 3', PAIRS),
    "pairs to rank": (lists(10_000, 10_000) + "rank labs by higher person * lab", PAIRS),
    "pairs in slots": (lists(100, 1000, 1000) + 'rule "R": allow only when person + lab + term < 4', PAIRS),
    "slots": (lists(10_000, 2, 10_000), GROUPS),
    "groups of a rule": (MATCHED + 'rule "R": for each person, lab: count(placements) >= 0', GROUPS),
    "groups of a measure": (MATCHED + 'measure "M": count(placements) for each person, lab', GROUPS),
}


def refusal(*words):
    command = [sys.executable, "-c", CAPPED, *words, "--out", "run"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert done.returncode == 2 and "Traceback" not in done.stderr, done.stderr
    return " ".join((done.stdout + done.stderr).split())


@pytest.mark.parametrize("name", SPECS)
def test_a_spec_that_asks_too_much(name, small):
    spec, said = SPECS[name]
    (small / "policy.rules").write_text(spec + "\n")
    assert said in refusal("solve", "policy.rules")


def test_an_audit_of_too_many_groups(small):
    (small / "policy.rules").write_text(SPECS["groups of a rule"][0])
    (small / "given.csv").write_text("person,lab\n1,1\n")
    assert GROUPS in refusal("audit", "policy.rules", "given.csv")


def long_file(path):
    with path.open("wb") as stream:
        stream.truncate(limits.MOST_FILE_BYTES + 1)


def swelling_workbook(path):
    path.write_bytes(as_xlsx(Projects=[["id", "places"]]))
    with ZipFile(path, "a", ZIP_DEFLATED, compresslevel=1) as book, book.open("xl/more.xml", "w") as member:
        for _ in range(limits.MOST_UNPACKED_BYTES // 1_000_000):
            member.write(b" " * 1_000_000)


def far_cell(row, column):
    return lambda path: path.write_bytes(as_xlsx(Projects=lambda _, sheet: sheet.write(row, column, "x")))


FILES = {
    "size": (long_file, "limit of 50 MB"),
    "unpacked size": (swelling_workbook, "limit of 200 MB"),
    "rows": (lambda path: path.write_text("id,places\n" + "a,1\n" * 3_000_000), "limit of 500,000 rows"),
    "rows of a workbook": (far_cell(1_000_000, 1), "limit of 500,000 rows"),
    "cells": (lambda path: path.write_text("id,places\n" + ("a," * 999 + "a\n") * 11_000), "10,000,000 cells"),
    "cells of a workbook": (far_cell(400_000, 16_000), "10,000,000 cells"),
}


@pytest.mark.parametrize("name", FILES)
def test_a_table_that_is_too_large(name, small):
    write, said = FILES[name]
    write(small / "large")
    assert said in refusal("solve", "policy.rules", "--data", "projects=large")
    (small / "large").unlink()
