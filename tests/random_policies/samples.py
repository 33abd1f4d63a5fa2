"""A spec and its data, as text."""

from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from allotment.basics.messages import Mistakes, has_mistakes
from allotment.basics.source import Source
from allotment.data.reader import read_data
from allotment.formulas.case import Case
from allotment.policy.checker import check_policy


class Malformed(Exception):
    """The spec or a file was refused before any value was worked out."""


@dataclass(frozen=True, repr=False)
class Sample:
    declarations: tuple[str, ...]
    clauses: tuple[str, ...]
    files: dict[str, str]

    @property
    def spec(self):
        return "\n".join((*self.declarations, *self.clauses)) + "\n"

    def __repr__(self):
        return "\n".join([self.spec, *(f"--- {name}\n{text}" for name, text in self.files.items())])

    def save(self, folder):
        """Gives the path of the spec."""
        Path(folder).mkdir(parents=True, exist_ok=True)
        for name, text in {"policy.rules": self.spec, **self.files}.items():
            Path(folder, name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return Path(folder, "policy.rules")

    def case(self):
        """Raises Mistakes, as Case does, when the data lacks a value."""
        checked = check_policy(Source("policy.rules", self.spec), {}, ())
        if checked.policy is None or has_mistakes(checked.messages):
            raise Malformed(Mistakes(*checked.messages))
        with TemporaryDirectory() as folder:
            data, messages = read_data(checked.schema, self.save(folder).parent, {})
        if has_mistakes(messages):
            raise Malformed(Mistakes(*messages))
        return Case(checked.policy, data)

    def smallest(self, still_fails):
        """Without the clauses that a failure does not need."""
        for index in range(len(self.clauses)):
            smaller = replace(self, clauses=self.clauses[:index] + self.clauses[index + 1 :])
            if still_fails(smaller):
                return smaller.smallest(still_fails)
        return self
