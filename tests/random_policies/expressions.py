"""Random expressions. `known` is the set of names that have a value where the expression stands."""

_SIGNS = ["<", "<=", "<=", ">", ">=", ">=", "is", "is not", "=", "≤", "≥"]


class Expressions:
    def __init__(self, world):
        self.world, self.dice = world, world.dice
        self.placement = frozenset({"student", "lab", *(["cycle"] if world.reads_slot else [])})

    def constant(self):
        return self.dice.one("0", "1", "1", "2", "2", "3", "1.5", "50%", "limit", lambda: f"({self.world.number()})")

    def factor(self):
        return self.dice.one("2", "3", "0.5", "-1", "-2", "limit", self.constant)

    def _filled(self, value):
        """In a risky world, sometimes as it is."""
        return value if self.world.risky and self.dice.chance(0.4) else f"({value} otherwise {self.constant()})"

    def _may_be_empty(self, known):
        world, pair = self.world, {"student", "lab"} <= known
        return [
            *(["student.bonus", "team.seniority"] if "student" in known else []),
            *(["supervisor.quota"] if "lab" in known and not world.shared_labs else []),
            *(["interest", "offer.price"] if pair else []),
            *(["rank"] * 3 if pair and world.ranks else []),
        ]

    def column(self, known):
        dice, gaps = self.dice, self._may_be_empty(known)
        student, lab = "student" in known, "lab" in known
        return dice.one(
            self.constant,
            student and (lambda: dice.one("student.grade", "student.load", "size(student.spans)")),
            lab and (lambda: dice.one("lab.cost", "lab.cost", "min(lab.places, 4)", "size(labs)")),
            lab and self.world.risky and dice.chance(0.3) and "lab.places",
            student and lab and "merit",
            *[gaps and (lambda: self._filled(dice.choice(gaps)))] * 2,
            *(name for name in ("cycle", "rank", "student.load", "interest") if name in known),
            "supervisor" in known and "supervisor.quota",
            "team" in known and "team.seniority",
            "offer" in known and "offer.price",
        )

    def number(self, known, depth=1):
        """Of the data alone."""
        dice = self.dice
        if depth <= 0 or dice.chance(0.5):
            return self.column(known)
        return dice.one(
            *[lambda: self._combined(lambda: self.number(known, depth - 1), lambda: self.test(known, 0), known)] * 6,
            lambda: f"({self.column(known)} * {self.column(known)})",
            lambda: f"({dice.one('2', '(-1)', '0.5')} ^ {dice.one('2', '-1', 'size(teams)')})",
            self.world.risky and (lambda: f"(1 / {self.column(known)})"),
        )

    def _combined(self, part, test, known):
        dice = self.dice
        return dice.one(
            lambda: f"({part()} + {part()})",
            lambda: f"({part()} - {part()})",
            lambda: f"({part()} {dice.one('*', '×')} {self.factor()})",
            lambda: f"({self.column(known)} * {part()})",
            lambda: f"({part()} / {dice.one('2', '3', '-4', 'limit')})",
            lambda: f"(-{part()})",
            lambda: f"{dice.one('min', 'max')}({part()}, {dice.one(part, self.constant)})",
            lambda: f"{dice.one('min', 'max')}({part()}, {part()}, {dice.one(part, self.constant)})",
            lambda: f"abs({part()} - {dice.one(part, self.constant)})",
            lambda: f"round({part()} / {dice.one('2', '3', '-4')}{dice.maybe(0.3, dice.one(', 1', ', -1', ', 0'))})",
            lambda: f"shape({part()})",
            lambda: f"(if {test()} then {part()} else {dice.one(part, self.constant)})",
            lambda: f"(if {test()} then {self.constant()} else {dice.one(part, self.constant)})",
        )

    def test(self, known, depth=1):
        """A condition on the data alone."""
        dice, world = self.dice, self.world
        if depth > 0 and dice.chance(0.35):
            return self._joined(lambda: self.test(known, depth - 1))
        student, lab, gaps = "student" in known, "lab" in known, self._may_be_empty(known)
        of_student = [
            "student.keen", 'student.kind is "a"', 'student.day is not "Mon"', '"x" is in student.skills',
            'student.born < "2027-07-20"', "student.skills is empty", 'student.day is in days',
            "student.fixed is empty", 'team is "T1"', 'student.skills + ["y"] includes all ["x", "y"]',
        ]  # fmt: skip
        of_lab = ["lab.wet", 'lab.building is "North"', "lab.needs is not empty", "lab.places >= 2", "lab.wet is no"]
        of_pair = [
            "lab is in student.choices", "lab is not in student.choices", "lab is student.fixed",
            "student.skills includes all lab.needs", "student.skills includes any lab.needs",
            "student.load <= lab.places", "offer is not empty", "student.skills is lab.needs",
            "student.keen is lab.wet", "lab.building is in student.choices.building",
            "student.fixed.building is lab.building", "lab.parts includes any student.choices",
        ]  # fmt: skip
        of_rank = ["ranked", "ranked", "rank is 1", "rank <= 2", "rank > 1", "rank < 2", "rank <= unlimited"]
        # Within the groups that a list makes, its name means one member.
        for name in known & {"student.skills", "lab.needs", "lab.parts", "student.choices.building"}:
            of_student, of_lab, of_pair = ([t for t in some if name not in t] for some in (of_student, of_lab, of_pair))
        return dice.one(
            lambda: f"{self.column(known)} {dice.choice(_SIGNS)} {self.column(known)}",
            student and (lambda: dice.choice(of_student)),
            lab and (lambda: dice.choice(of_lab)),
            *[student and lab and (lambda: dice.choice(of_pair))] * 2,
            student and lab and world.ranks and (lambda: dice.choice(of_rank)),
            gaps and (lambda: f"{dice.choice(gaps)} {dice.one('is empty', 'is not empty', 'is 1', 'is not 1')}"),
            *[gaps and world.risky and (lambda: f"{dice.choice(gaps)} {dice.choice(_SIGNS)} {self.constant()}")] * 2,
            "cycle" in known and (lambda: dice.one("cycle is 1", "cycle >= 2")),
            "lab.building" in known and 'lab.building is "North"',
            dice.chance(0.1) and (lambda: dice.one("yes", "no")),
        )

    def _joined(self, part):
        return self.dice.one(
            *[lambda: f"({part()} and {part()})", lambda: f"({part()} or {part()})"] * 2,
            lambda: f"(not {part()})",
            lambda: f"(if {part()} then {part()})",
            lambda: f"(if {part()} then {part()} else {part()})",
            lambda: f"(({part()}) {self.dice.one('is', 'is not')} ({part()}))",
        )

    def group_names(self):
        world = self.world
        return [
            *["lab"] * 8, *["student"] * 3, *["supervisor"] * 2, "team", "lab.building", "student.kind",
            "student.skills", "lab.needs", "student.load", "lab.wet", "student.born", "student.choices.building",
            "offer", "student.fixed", "lab.parts", "interest", "student.time",
            *(["cycle"] * 3 if world.slots else []), *(["rank", "rank", "ranked"] if world.ranks else []),
            *(["1 / student.load"] if world.risky else []),
        ]  # fmt: skip

    def groups(self, known, but=()):
        """The words, and what is known within the groups."""
        dice = self.dice
        names = [name for name in self.group_names() if name not in known and name not in but]
        chosen = list(dict.fromkeys(dice.choice(names) for _ in range(dice.choice([1, 1, 1, 2]))))
        words = ", ".join(dice.maybe(0.2, "open ") + name for name in chosen)
        return words, known | {name for name in chosen if name != "cycle" or self.world.reads_slot}

    def at_a_time(self, share):
        return self.dice.maybe(share, self.world.during and " at a time")

    def picks(self, known, share=0.25):
        """The `where` that picks groups."""
        counts = not self.world.knobs.plain and self.dice.chance(0.3)
        return self.dice.maybe(share, lambda: f" where {self.condition(known, 0) if counts else self.test(known)}")

    def counted(self, share=0.35):
        return self.dice.maybe(share, lambda: f" where {self.test(self.placement)}")

    def for_each(self, known, timed=0.3):
        words, inner = self.groups(known)
        return f"for each {words}{self.at_a_time(timed)}{self.picks(inner)}", inner

    def total(self, summary="total"):
        return f"{summary}({self.number(self.placement)}{self.counted()})"

    def tally(self, known):
        """One count or total of placements."""
        dice = self.dice
        if self.world.knobs.plain:
            return self.total()
        values = ", ".join(dice.sample(sorted(set(self.group_names())), dice.choice([1, 1, 2])))
        return dice.one(
            *[lambda: f"count({dice.one('students', 'labs', 'placements')}{self.counted(0.6 if known else 1)})"] * 3,
            known and "crowd",
            *[self.total] * 3,
            lambda: f"count(different {values}{self.counted()})",
            lambda: self.total("largest"),
            lambda: self.total("smallest"),
        )

    def amount(self, known, depth=2):
        """A number that depends on the assignment."""
        dice = self.dice
        if depth <= 0 or self.world.knobs.plain or dice.chance(0.25):
            return self.tally(known)
        if len(known) < 3 and dice.chance(0.2 if known else 0.45):
            groups, inner = self.for_each(known)
            value = self.amount(inner, depth - 1) if dice.chance(0.85) else self.number(inner)
            return f"{dice.one('total', 'total', 'largest', 'smallest')}({value} {groups})"
        if dice.chance(0.12):
            return self._beyond_numbers(known, depth)
        return self._combined(lambda: self.amount(known, depth - 1), lambda: self.condition(known, depth - 1), known)

    def _beyond_numbers(self, known, depth):
        """Counts beside values that are empty or unlimited."""
        dice, gaps = self.dice, self._may_be_empty(known)
        part, test = self.amount(known, depth - 1), self.condition(known, 0)
        return dice.one(
            f"min({part}, {'lab.places' if 'lab' in known else 'unlimited'})",
            f"min(3, if {test} then unlimited else {part})",
            f"max({part} - {'lab.places' if 'lab' in known else 'unlimited'}, 0)",
            gaps and (lambda: self._filled(f"{part} + {dice.choice(gaps)}")),
            gaps and (lambda: self._filled(f"(if {test} then {dice.choice(gaps)} else {part})")),
        )

    def condition(self, known, depth=2):
        """A condition that depends on the assignment."""
        dice = self.dice
        if depth > 0 and not self.world.knobs.plain and dice.chance(0.35):
            return self._joined(lambda: self.condition(known, depth - 1) if dice.chance(0.8) else self.test(known))
        if depth > 0 and not self.world.knobs.plain and dice.chance(0.04):
            return f'(if {self.condition(known, depth - 1)} then "full" else "free") is "full"'
        sides = [
            self.amount(known, depth - 1),
            dice.one(
                self.constant,
                lambda: self.number(known),
                lambda: self.amount(known, depth - 1),
                "lab" in known and dice.chance(0.4) and "lab.places",
                self.world.risky and (lambda: dice.choice([*self._may_be_empty(known), "unlimited"])),
            ),
        ]
        left, right = sides if dice.chance(0.8) else sides[::-1]
        return f"{left} {dice.choice(_SIGNS)} {right}"
