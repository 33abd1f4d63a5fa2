"""The tables of a random policy, their data, and the statements that say what is placed where."""

from math import comb, prod

# How `assign` is worded, and the counts that it may allow.
_QUANTITIES = [
    *[("1", [1])] * 5,
    ("exactly 1", [1]),
    *[("at most 1", [0, 1])] * 4,
    ("2", [2]),
    ("at most 2.5", [0, 1, 2]),
    ("between 1 and 2", [1, 2]),
    ("at least 1", [1, 2, 3, 4]),
    ("at most unlimited", [0, 1, 2, 3, 4]),
    ("at most student.load", [0, 1, 2]),
    ("if student.keen then 2 else 1", [1, 2]),
    ("between student.load - 1 and 1", [0, 1]),
]
_BY_SLOT = [("if cycle is 1 then 1 else 0", [0, 1]), ("between cycle - 1 and 1", [0, 1])] * 2
_TIMES = [
    "student.day", "student.time", "student.day, student.time", "student.skills", "student.spans",
    "student.skills, student.spans", "student.born", "student.time, student.spans",
]  # fmt: skip
_SPANS = ["8.00-10.00", "09:00-11:00", "10.00-12.00", "08:00-12:00", "11.30-13.00"]
_DATES = ["2027-07-19", "2027-07-20", "2027-08-01"]
_NARROW = ["0", "1", "1", "2", "3", "5", "-1", "-2", "0.5", "2.5", "-1.5", "0.1"]
_WIDE = ["0.001", "0.002", "-0.001", "1000000", "999999.999", "-1000000", "1000", "1", "0", "7"]

_STUDENTS = """table students (student) from "students.csv":
  id: text from column 1, key
  grade: number
  load: whole number, default 1
  bonus: number, optional
  keen: yes or no
  kind: one of ["a", "b"]
  team: team, optional
  skills: list of text
  choices: list of labs from columns {choices}
  fixed: lab, optional
  day: text, optional
  time: time span from columns "Start" and "End"
  spans: list of time span
  born: date from column "Date of birth\""""
_LABS = """table labs (lab) from "labs.csv"{encoding}:
  id: text, key
  places: number
  cost: number
  wet: yes or no
  building: text, optional
  needs: list of text
  parts: list of labs
  {supervisor}"""


class World:
    def __init__(self, dice, knobs):
        self.dice, self.knobs = dice, knobs
        self.slots = knobs.alike_slots or dice.chance(0.3, knobs.slots)
        self.reads_slot = self.slots and not knobs.alike_slots
        self.during, self.unite = dice.chance(0.35, knobs.during), dice.chance(0.25, knobs.unite)
        self.ranks, self.wide = dice.chance(0.8, knobs.ranks), dice.chance(0.15, knobs.wide)
        self.risky = dice.chance(0.2, knobs.risky)
        self.shared_labs = dice.chance(0.25)
        self.offer_keys = dice.choice(
            [("student", "lab"), ("student", "lab"), ("team", "lab")]
            + ([] if self.shared_labs else [("student", "supervisor")])
        )
        self._draw_sizes()
        self.keys = {
            "student": [f"S{n + 1}" for n in range(self.subjects)],
            "lab": [f"L{n + 1}" for n in range(self.targets)],
            "team": ["T1", "T2"],
            "supervisor": ["V1", "V2"],
        }

    def _draw_sizes(self):
        dice, knobs = self.dice, self.knobs
        for _ in range(5_000):
            self.quantity, counts = dice.choice(_QUANTITIES + (_BY_SLOT if self.reads_slot else []))
            self.subjects = dice.choice([2, 3, 3, 4, 4, 5]) if knobs.subjects is None else knobs.subjects
            self.targets = dice.choice([2, 3, 3, 4]) if knobs.targets is None else knobs.targets
            self.cycles = dice.choice([2, 2, 2, 3]) if self.slots else 1
            each = sum(comb(self.targets, count) for count in counts)
            size = prod([each] * self.subjects * self.cycles)
            if each > 1 and (size <= knobs.most_assignments or None not in (knobs.subjects, knobs.targets)):
                break
        if knobs.subjects is None and not knobs.twins and dice.chance(0.03):
            self.subjects = dice.choice([0, 1])
        if knobs.targets is None and dice.chance(0.03):
            self.targets = dice.choice([0, 1])

    def number(self):
        return self.dice.choice(_WIDE if self.wide else _NARROW)

    def declarations(self):
        dice = self.dice
        supervisor = "supervisors: list of supervisors" if self.shared_labs else "supervisor: supervisor, optional"
        found = [
            dice.maybe(0.2, 'title "A random policy"'),
            _STUDENTS.format(choices=dice.one('"Choice *"', '"Choice 1" to "Choice 3"')),
            _LABS.format(supervisor=supervisor, encoding=dice.maybe(0.1, ' encoding "utf-8"')),
            'table supervisors (supervisor) from "supervisors.csv":\n  id: text, key\n  quota: whole number',
            'table teams (team) from "teams.csv":\n  id: text, key\n  seniority: number',
            'table offers (offer) from "offers.csv":'
            + "".join(f"\n  {key}: {key}, key" for key in self.offer_keys)
            + "\n  price: number",
            'grid interest from "interest.csv":\n  rows: students'
            + dice.maybe(0.5, ' from column "Who"')
            + "\n  columns: labs\n  cells: number, "
            + dice.one("optional", "optional", "default 0"),
            f"setting limit = {dice.one('1', '2', '150%', '3 / 2')}",
            "let merit = student.grade * 2 - lab.cost",
            "let crowd = count(students)",
            'setting days = ["Mon", "Wed"]',
            self._curve(),
            self.slots and f"list cycles (cycle) = {dice.one(f'1 to {self.cycles}', '1, 2, 3'[: 3 * self.cycles - 2])}",
            f"assign each student to {self.quantity} labs"
            + (" in each cycle" if self.slots else "")
            + (f" during {dice.choice(_TIMES)}" if self.during else ""),
            self.ranks and f"rank labs by {self._ranking()}",
            self.unite and "unite labs by lab.parts" + dice.maybe(0.5, self._splitting),
        ]
        return tuple(filter(None, found))

    def _curve(self):
        corners = sorted(self.dice.sample([-2, 0, 0.5, 1, 2, 3, 6], self.dice.randint(2, 4)))
        return "curve shape:" + "".join(f"\n  {x} -> {self.number()}" for x in corners)

    def _splitting(self):
        share = self.dice.one("abs(lab.cost) + 1", self.risky and "lab.places")
        return f", splitting {self.dice.one('7', 'student.load', self.risky and 'student.bonus')} by {share}"

    def _ranking(self):
        by = self.dice.one(
            *["student.choices"] * 6,
            "lower interest",
            "higher interest",
            "lower offer.price",
            "higher merit",
            "[student.fixed] + student.choices",
            self.risky and "lower 1 / interest",
        )
        return by + self.dice.maybe(0.25, lambda: self.dice.one(" where lab.wet", " where (interest otherwise 1) > 0"))

    def files(self):
        dice, keys = self.dice, self.keys
        students = {key: self._student() for key in keys["student"]}
        interest = {key: [dice.maybe(0.75, self.number) for _ in keys["lab"]] for key in students}
        first, second = self.offer_keys
        offers = {key: {other: self.number() for other in keys[second] if dice.chance(0.7)} for key in keys[first]}
        for original, twin in zip(keys["student"], keys["student"][1:], strict=False) if self.knobs.twins else ():
            if original == "S1" or dice.chance(0.5):
                for facts in (students, interest, offers):
                    facts.update({twin: facts[original]} if original in facts else {})
        if not self.knobs.twins and dice.chance(0.15):
            interest.pop("S1", None)
        offered = [[key, *offer] for key, own in offers.items() for offer in own.items()]
        return {
            "students.csv": _csv(
                "id,grade,load,bonus,keen,kind,team,skills,Choice 1,Choice 2,Choice 3,fixed,day,Start,End,spans,"
                "Date of birth",
                ([key, *cells] for key, cells in students.items()),
            ),
            "labs.csv": _csv(
                f"id,places,cost,wet,building,needs,parts,supervisor{'s' * self.shared_labs}",
                map(self._lab, range(self.targets)),
            ),
            "supervisors.csv": _csv("id,quota", ([key, dice.choice("012233")] for key in keys["supervisor"])),
            "teams.csv": _csv("id,seniority", ([key, self.number()] for key in keys["team"])),
            "offers.csv": _csv(f"{first},{second},price", offered if dice.chance(0.95) else []),
            "interest.csv": _csv(",".join(["Who", *keys["lab"]]), ([key, *row] for key, row in interest.items())),
        }

    def _student(self):
        dice, labs = self.dice, self.keys["lab"]
        choices = [*dice.sample(labs, min(len(labs), dice.choice([0, 1, 2, 2, 3, 3]))), "", "", ""][:3]
        return [
            self.number(),
            dice.choice(["", "1", "1", "2", "2", "0"]),
            dice.maybe(0.6, self.number),
            dice.one("yes", "no"),
            dice.one("a", "b"),
            dice.choice(["T1", "T1", "T2", ""]),
            "; ".join(dice.some(["x", "y", "z"], 3)),
            *(dice.sample(choices, 3) if dice.chance(0.2) else choices),
            dice.maybe(0.3, labs and (lambda: dice.choice(labs))),
            dice.choice(["Mon", "Mon", "Mon", "Tue", ""]),
            *dice.choice(_SPANS).split("-"),
            "; ".join(dice.some(_SPANS)),
            dice.choice(_DATES),
        ]

    def _lab(self, index):
        dice, labs, supervisors = self.dice, self.keys["lab"], self.keys["supervisor"]
        return [
            labs[index],
            dice.choice(["0", "1", "1", "2", "2", "2", "3", "1.5", "unlimited"]),
            self.number(),
            dice.one("yes", "yes", "no"),
            dice.choice(["North", "North", "South", ""]),
            "; ".join(dice.some(["x", "y"])),
            "; ".join(dice.some(labs[:index])),
            "; ".join(dice.some(supervisors)) if self.shared_labs else dice.choice([*supervisors * 3, ""]),
        ]


def _csv(header, rows):
    return "".join(f"{line}\n" for line in (header, *map(",".join, rows)))
