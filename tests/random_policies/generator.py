"""Small random policies from the whole grammar: `sample(seed, **knobs)`, or for Hypothesis, `samples(**knobs)`."""

from hypothesis import strategies

from random_policies.dice import Dice, Knobs
from random_policies.expressions import Expressions
from random_policies.samples import Sample
from random_policies.world import World

_NOTHING = frozenset()
_PAIR = frozenset({"student", "lab"})
_WAY_OUT = 'count(students where student is "S1" and lab is "L1") >= 1'


def sample(seed, **knobs):
    """The same seed and knobs give the same sample. Knobs lists them."""
    world = World(Dice(seed), Knobs(**knobs))
    return Sample(world.declarations(), _Clauses(world).all(), world.files())


def samples(**knobs):
    return strategies.integers(0, 2**32).map(lambda seed: sample(seed, **knobs))


class _Clauses(Expressions):
    def all(self):
        dice, knobs = self.dice, self.world.knobs
        rules = dice.choice([0, 1, 1, 1, 1, 1, 2]) if knobs.rules is None else knobs.rules
        found = [f'rule "Rule {n + 1}":{self._because()}\n  {self.sentence(hard=True)}' for n in range(rules)]
        if self.world.risky and knobs.rules is None and dice.chance(0.4):
            gap = dice.choice(self._may_be_empty(_PAIR))
            found.append(f'rule "Known":\n  forbid when {gap} is empty and lab is not "{dice.one("L1", "L9")}"')
        profile = dice.choice([1, 2, 3]) if self.world.ranks and dice.chance(0.15) else None
        priorities = [priority for priority in (1, 1, 1, 2, 3) if priority != profile]
        for n in range(dice.choice([0, 1, 1, 2])):
            found.append(f'wish "Wish {n + 1}"{self._emphasis(priorities)}:{self._because()}\n  {self.sentence()}')
        for n in range(dice.choice([0, 1, 1, 1, 1, 1, 2, 2])):
            aim = dice.one("maximize", "minimize", "maximise", "minimise")
            found.append(f'goal "Goal {n + 1}"{self._emphasis(priorities)}:\n  {aim} {self.amount(_NOTHING, 3)}')
        if dice.chance(0.3):
            found.append(f'goal "Interest"{self._emphasis(priorities)}:\n  maximize total(interest otherwise 0)')
        if profile:
            aim = dice.one("maximize top choices", "minimize bottom choices")
            found.append(f'goal "Choices", priority {profile}{dice.maybe(0.1, ", weight 0")}:\n  {aim}')
        if dice.chance(0.2):
            found.append(f'measure "Measure":\n  {self._measure()}')
        return tuple(found)

    def _because(self):
        return self.dice.maybe(0.1, '\n  because "The committee says so."')

    def _emphasis(self, priorities):
        dice, priority = self.dice, self.dice.choice(priorities)
        weights = ["1000000", "0.001", "1000"] if self.world.wide else ["2", "3", "0.5", "limit", "size(labs)", "0"]
        weight = dice.maybe(0.4, f", weight {dice.choice(weights)}")
        return weight + (f", priority {priority}" if priority > 1 or dice.chance(0.2) else "")

    def _measure(self):
        groups, known = self.for_each(_NOTHING) if self.dice.chance(0.5) else ("", _NOTHING)
        value = self.dice.one(
            lambda: self.total("average"),
            lambda: f"{self.tally(known)} / {self.tally(known)}",
            lambda: self.amount(known),
            lambda: self.condition(known),
        )
        return f"{value} {groups}"

    def sentence(self, hard=False):
        """A rule is drawn a little looser than a wish, so that most policies can be kept."""
        dice, world, placement = self.dice, self.world, self.placement
        sets = ["student.team", "student.team", "student.kind", "student.skills", "student.day", "student.fixed"]
        return dice.one(
            lambda: f"allow only when {self.test(placement)}" + dice.maybe(0.7 * hard, ' or lab is "L1"'),
            lambda: f"forbid when {self.test(placement)}" + dice.maybe(0.7 * hard, ' and lab is not "L1"'),
            lambda: f"require when {self._required(hard)}",
            *[lambda: self._takes(hard)] * 4,
            self._twice,
            lambda: f"keep students together by {dice.choice(sets)}",
            lambda: f"keep students apart by {dice.choice(sets)}",
            *[world.ranks and self._no_reverse] * 2,
            *[lambda: self._in_every(hard)] * 2,
            lambda: f"overall: {self.condition(_NOTHING, 3)}" + dice.maybe(0.6 * hard, f" or {_WAY_OUT}"),
        )

    def _required(self, hard):
        narrow = self.dice.one("lab is student.fixed", self.world.ranks and "rank is 1", 'lab is "L1"')
        test = self.test(self.placement)
        return self.dice.one(f"{narrow} and {test}", f"{test} and {narrow}", "lab is student.fixed", not hard and test)

    def _takes(self, hard):
        dice = self.dice
        groups, known = self.groups(_NOTHING)
        in_each = ""
        if dice.chance(0.5 if self.world.slots else 0.1):
            slot = self.world.slots and "cycle" not in groups
            words, inner = ("cycle", known | self.placement - _PAIR) if slot else self.groups(known, ["cycle"])
            in_each, known = f" in each {words}", inner

        def limit(*usual):
            return dice.one(
                *usual,
                lambda: self.number(known),
                "lab" in known and dice.chance(0.2) and not self.world.knobs.plain and self._lifted_limit(known),
                "lab" in known and (not usual[0].startswith("0") or self.world.risky) and "lab.places",
                not self.world.knobs.plain and dice.chance(0.5) and (lambda: self.amount(known, 1)),
            )

        quantity = dice.one(
            *[lambda: f"at most {limit('1', '2', '2')}"] * (4 if hard else 2),
            lambda: f"at least {limit('0.5', '1', '2')}",
            lambda: f"between {limit('0', '1', '2')} and {limit('2', '3')}",
            lambda: dice.maybe(0.5, "exactly ") + limit("0.5", "1", "2", "2"),
        )
        or_none = dice.maybe(0.15 if quantity.startswith("at most") else 0.55, " or none")
        return (
            f"each {groups}{self.picks(known)} {dice.one('takes', 'gets')} {quantity} students{or_none}"
            f"{in_each}{self.at_a_time(0.6)}{self.counted(0.25)}"
        )

    def _lifted_limit(self, known):
        return lambda: f"(if {self.condition(known, 0)} then lab.places else 1)"

    def _twice(self):
        names = sorted(set(self.group_names()))
        first = self.dice.one("student", "student", "team", "student.kind")
        second = self.dice.one("lab", "lab", self.dice.choice([name for name in names if name != first]))
        return f"no {first} gets the same {second} twice"

    def _no_reverse(self):
        dice = self.dice
        claim = dice.one("student.grade", "student.born", "rank", self.number(_PAIR), self.number(_PAIR))
        by = dice.maybe(0.6, f" by {dice.one('higher', 'lower')} {claim}")
        return f"no reverse assignments{by}" + dice.maybe(0.3, f" where {self.test(_PAIR)}")

    def _in_every(self, hard):
        groups, known = self.for_each(_NOTHING, timed=0.5)
        condition = self.condition(known, 2)
        loosened = hard and not self.world.knobs.plain and self.dice.chance(0.4)
        return f"{groups}: " + (f"if crowd >= {self.dice.one('1', '2')} then {condition}" if loosened else condition)
