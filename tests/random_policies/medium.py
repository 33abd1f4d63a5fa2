"""Policies too large to enumerate, on which a solver has to branch: `medium(seed, **knobs)`."""

from random import Random

from random_policies.samples import Sample

_TABLES = """\
table students (student) from "students.csv":
  id: text, key
  grade: number
  load: number
  day: text
  team: text, optional
  choices: list of labs
table labs (lab) from "labs.csv":
  id: text, key
  places: number
  cost: number
  day: text
grid interest from "interest.csv":
  rows: students
  columns: labs
  cells: number
rank labs by student.choices"""


def medium(seed, shape=None, twins=None):
    """`shape` is "plain" (only places), "mixed", "days" (parts) or "slots". `twins` is "students", "labs" or ""."""
    dice = Random(seed)
    shape = shape or dice.choice(["plain", "mixed", "mixed", "mixed", "days", "slots", "slots"])
    twins = dice.choice(["", "", "students", "labs"]) if twins is None else twins
    return _Medium(dice, shape, twins).sample()


class _Medium:
    def __init__(self, dice, shape, twins):
        self.dice, self.shape, self.twins = dice, shape, twins
        self.students = dice.randint(15, {"slots": 18, "mixed": 30}.get(shape, 60))
        self.labs = 4 if shape == "slots" else 6 if shape == "days" else dice.randint(4, 7)
        self.quantity = self.one(
            "exactly 1", "exactly 1", "at most 1", "at most 1" if shape == "slots" else "at most 2"
        )
        self.each = " in each cycle" * (shape == "slots")

    def one(self, *options):
        return self.dice.choice(options)

    def sample(self):
        declarations = [_TABLES, f"assign each student to {self.quantity} labs{self.each}"]
        declarations += ["list cycles (cycle) = 1 to 2"] * (self.shape == "slots")
        clauses = [f'rule "Rule {n}":\n  {rule}' for n, rule in enumerate(self._rules())]
        for priority in range(1, self.one(1, 1, 2, 2, 3) + 1):
            for n, (kind, weight, body) in enumerate(self._aims(priority)):
                clauses.append(f'{kind} "Aim {priority}.{n}", priority {priority}, weight {weight}:\n  {body}')
        return Sample(tuple(declarations), tuple(clauses), self._files())

    def _files(self):
        dice, alike = self.dice, self.twins == "labs"
        names = [f"L{n}" for n in range(self.labs)]
        share = self.students / self.labs
        low, high, unit = self.one((1, 5, 1), (-9, 9, 1), (0, 99, 1), (-20, 60, 0.25))
        labs, students = [], []
        for n in range(self.labs):
            own = f"{round(share * dice.uniform(0.8, 1.6))},{dice.randint(1, 9)},D{n // 2}"
            labs.append(labs[-1] if alike and n % 2 else own)
        for n in range(self.students):
            gains = [dice.randint(low, high) * unit for _ in names]
            gains = [gains[n - n % 2] for n in range(self.labs)] if alike else gains
            choices = ";".join(dice.sample(names, dice.randint(3, self.labs)))
            team = f"T{dice.randrange(5)}" * (dice.random() < 0.25 and self.twins != "students")
            own = f"{dice.randint(1, 9)},{dice.randint(1, 7)},D{n % 3},{team},{choices}", ",".join(map(str, gains))
            students.append(dice.choice(students[:5]) if self.twins == "students" and n >= 5 else own)
        return {
            "labs.csv": _csv("id,places,cost,day", "L", labs),
            "students.csv": _csv("id,grade,load,day,team,choices", "S", [row for row, _ in students]),
            "interest.csv": _csv(f"id,{','.join(names)}", "S", [row for _, row in students]),
        }

    def _rules(self):
        yield f"each lab takes at most lab.places students{self.each}"
        if self.shape == "days":
            yield "allow only when student.day is lab.day"
        elif self.twins != "labs" and self.dice.random() < 0.4:
            yield "allow only when ranked"
        if self.shape == "slots" and self.dice.random() < 0.8:
            yield "no student gets the same lab twice"
        for _ in range(0 if self.shape == "plain" else self.one(0, 1, 1, 2)):
            yield self._sentence()

    def _sentence(self):
        number = self.dice.randint
        return self.one(
            *[f"each lab takes at least {number(2, 6)} students or none{self.each}"] * 2,
            *[f"for each lab{', cycle' * bool(self.each)}: total(student.load) <= {number(3, 4)} * lab.places"] * 2,
            f"each lab takes at least {number(1, 3)} students",
            "keep students together by student.team",
            "keep students apart by student.team",
            self.one("no reverse assignments", "no reverse assignments by higher student.grade"),
            f"overall: largest(rank otherwise 9) {self.one('<=', 'is not')} {number(2, 5)}",
        )

    def _aims(self, priority):
        dice = self.dice
        if self.twins != "labs" and dice.random() < 0.15:
            return [("goal", 1, self.one("maximize top choices", "minimize bottom choices"))]
        if priority == 1 and dice.random() < 0.2:
            return [
                ("goal", 1, f"minimize largest({self.one('rank otherwise 9', '-interest', 'student.load * lab.cost')})")
            ]
        linear = [
            "maximize total(interest)",
            "maximize total(student.load)",
            "minimize total(lab.cost - student.grade)",
        ]
        linear += ["maximize total(5 - (rank otherwise 9))"] * (self.twins != "labs")
        aims = [("goal", self.one(1, 1, 2, 0.5), dice.choice(linear))]
        if self.shape != "plain" and dice.random() < 0.5:
            groups = "lab, cycle" if self.each else "lab"
            goal = self.one(
                f"minimize count(different {groups})",
                "minimize total(lab.cost for each open lab)",
                f"maximize smallest(count(students) for each open {groups})",
                f"minimize largest(count(students) for each {groups})",
            )
            aims.append(self.one(("goal", self.one(1, 5, 20), goal), ("wish", self.one(1, 3), self._sentence())))
        return aims


def _csv(header, letter, rows):
    return "\n".join([header, *(f"{letter}{n},{row}" for n, row in enumerate(rows))]) + "\n"
