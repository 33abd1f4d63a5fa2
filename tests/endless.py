"""A policy whose search never ends by itself."""

import random
from pathlib import Path

# Any assignment keeps the rules, but to split four sets of large numbers evenly is beyond proof.
ENDLESS = """\
table students (student) from "many.csv":
  id: text, key
  a: whole number
  b: whole number
  c: whole number
  d: whole number
  side: text

table projects (project) from "halves.csv":
  id: text, key
  side: text

assign each student to 1 project

rule "Own side":
  allow only when student.side = project.side

goal "Even":
  minimize total(abs(total(student.a) - 9999) + abs(total(student.b) - 9999) + abs(total(student.c) - 9999) \
+ abs(total(student.d) - 9999) for each project)
"""


def endless(sides="x"):
    """Each side is a part of its own."""
    draw = random.Random(0).randrange
    # Each column adds up to exactly twice the aim, or an uneven split would do as well.
    cuts = [[0, *sorted(draw(2 * 9999) for _ in range(49)), 2 * 9999] for _ in "abcd"]
    sizes = [",".join(str(cut[n + 1] - cut[n]) for cut in cuts) for n in range(50)]
    rows = [f"{side}{n},{size},{side}\n" for side in sides for n, size in enumerate(sizes)]
    Path("many.csv").write_text("id,a,b,c,d,side\n" + "".join(rows))
    Path("halves.csv").write_text("id,side\n" + "".join(f"{side}{n},{side}\n" for side in sides for n in "AB"))
    Path("policy.rules").write_text(ENDLESS)
