"""Chance, and the knobs that load it."""

from dataclasses import dataclass
from random import Random


@dataclass(frozen=True)
class Knobs:
    """None leaves it to chance.

    `alike_slots`: there are slots, and nothing tells them apart. `twins`: some subjects differ only in their key.
    `wide`: values run from 0.001 to 1,000,000. `risky`: empty values may reach places that need one.
    `plain`: only sentences with plain limits, and goals that are totals. `rules`: how many, beside `assign`.
    `most_assignments` caps those that keep `assign`; `subjects` and `targets` set the sizes; both overrule it.
    """

    slots: bool | None = None
    alike_slots: bool = False
    twins: bool = False
    during: bool | None = None
    unite: bool | None = None
    ranks: bool | None = None
    wide: bool | None = None
    risky: bool | None = None
    plain: bool = False
    rules: int | None = None
    subjects: int | None = None
    targets: int | None = None
    most_assignments: int = 100


class Dice(Random):
    def chance(self, share, knob=None):
        return self.random() < share if knob is None else knob

    def one(self, *options):
        """An option that is false is not on offer. One that can be called is called, once it is chosen."""
        chosen = self.choice([option for option in options if option])
        return chosen() if callable(chosen) else chosen

    def maybe(self, share, option):
        return self.one(option) if option and self.chance(share) else ""

    def some(self, options, most=2):
        return self.sample(options, self.randint(0, min(most, len(options))))
