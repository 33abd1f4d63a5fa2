"""Checks a whole spec, before any data is read, and finds every mistake that it can."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TypeVar

from allotment.basics.messages import Message, Place, has_mistakes, warning
from allotment.basics.phrases import did_you_mean, listed, nearest, quoted
from allotment.basics.source import Source
from allotment.policy import clauses, declarations, setup
from allotment.policy.calls import FUNCTIONS
from allotment.policy.expressions import PLACEMENT, SUMMARIES
from allotment.policy.lookups import BUILT_IN
from allotment.policy.names import ANY_NAME, Names, Reported
from allotment.policy.policy import ASSIGN, Clause, Goal, Policy, Weighted
from allotment.policy.schema import Schema
from allotment.policy.scope import Scope
from allotment.policy.typed import Typer
from allotment.syntax.parser import parse_guessing
from allotment.syntax.tree import UNPARSED, Node

T = TypeVar("T")
_CLAUSES = ("rule", "wish", "goal", "measure")
_DECLARATIONS = ("table", "list", "grid", "setting", "let", "curve")
_ROUNDS_OF_GUESSING = 5
_NAMED = re.compile(r"(let|setting) +\w+ *=|(table|list) +\w+ *\(\w+\)|(grid|curve) +\w+ *(from|:)")
_DECLARES = re.compile(r"=|\bfrom\b|->")


@dataclass(frozen=True)
class Checked:
    """`policy` is None after a mistake. `schema` is None only when the tables themselves are at fault."""

    policy: Policy | None
    schema: Schema | None
    messages: list[Message]


def check_policy(source: Source, settings: Mapping[str, str] | None = None, without: Iterable[str] = ()) -> Checked:
    """The parser's guess at a mend is withdrawn, and the next one tried, if its line then fails the check."""
    left_out, refuted = list(without), set[Message]()
    for rounds_left in reversed(range(_ROUNDS_OF_GUESSING)):
        parsed = parse_guessing(source, (lambda guess: guess not in refuted) if rounds_left else lambda guess: False)
        checker = Checker(Names(settings or {}, list(parsed.messages)), parsed.statements)
        policy = checker.policy(source, left_out)
        mistakes = [message for message in checker.names.messages if message.severity == "mistake"]
        told = Counter(message.place.line for message in mistakes if message.place and message not in parsed.sure)
        if not (wrong := [guess for guess in parsed.guesses if guess.place and told[guess.place.line] > 1]):
            break
        refuted.update(wrong)
    return Checked(policy, checker.names.schema if checker.tables_are_sound else None, _in_order(checker.names))


def _in_order(names: Names) -> list[Message]:
    """In the order of the file, with one message for all the uses of an unknown name."""
    told: dict[Message, Message | None] = {message: message for message in names.messages}
    for uses in names.unknown.values():
        first, *later = (uses[start] for start in sorted(uses))
        lines = dict.fromkeys(str(use.place.line) for use in later if use.place)
        if later:
            again = f"It stands again on {'line' if len(lines) == 1 else 'lines'} {listed(lines)}."
            doubt = " Or is the slip where it is declared?" if first.mend and first.mend.endswith("?") else ""
            merged = replace(first, text=f"{first.text} {again}", mend=f"{first.mend}{doubt}", count=len(uses))
            told |= {**dict.fromkeys(later), first: merged}
    return sorted(
        filter(None, told.values()), key=lambda m: (m.place.line or 0, m.place.column or 0) if m.place else (0, 0)
    )


class Checker:
    def __init__(self, names: Names, statements: list[Node]) -> None:
        self.names, self.typer, self.statements = names, Typer(names), statements
        self.tables_are_sound = False

    def policy(self, source: Source, without: list[str]) -> Policy | None:
        names, typer = self.names, self.typer
        self._declare_names()
        self._declare_values()
        self._declare_data()
        title, assigning, ranks, uniting = (self._only(kind) for kind in ("title", "assign", "rank", "unite"))
        if assigning is None and ASSIGN not in names.spoiled:
            mend = "Add a line such as  assign each student to 1 project"
            text = "The spec does not say what is assigned to what."
            if not self.statements:
                text, mend = "The spec is empty.", 'Start from an example: "allot init" lists them.'
            names.note(Message(text, Place(source.name), mend))
        names.roles = self._tried(assigning, lambda node: setup.roles(names, node)) or {}
        names.has_ranks = ranks is not None
        names.has_times = bool(assigning and assigning.find("during"))
        assign = self._tried(assigning if names.roles else None, lambda node: setup.assign(typer, node))
        ranking = self._tried(ranks, lambda node: setup.ranking(typer, node))
        unite = self._tried(uniting, lambda node: setup.unite(typer, node))
        in_force = self._clauses(without)
        self._need_keys()
        self._unused()
        if assign is None or has_mistakes(names.messages):
            return None
        settings = {name: names.settings[name].value for name in names.declared("setting")}
        return Policy(
            source, title[0].text if title else None, settings, names.schema, assign, ranking, unite, in_force
        )

    def _all(self, *kinds: str) -> list[Node]:
        return [statement for statement in self.statements if statement.kind in kinds]

    def _declared(self, *kinds: str) -> list[Node]:
        """Without those that repeat a name."""
        return [node for node in self._all(*kinds) if self.names.statements.get(node[0].text) is node]

    def _only(self, kind: str) -> Node | None:
        found = self._all(kind)
        for again in found[1:]:
            text = f'A spec has one "{kind}" line, and there is one on line {found[0].span.place.line} already.'
            self.names.note(Message(text, again.span.place, "Remove one."))
        return found[0] if found else None

    def _tried(self, statement: Node | None, check: Callable[[Node], T]) -> T | None:
        try:
            return None if statement is None else check(statement)
        except Reported:
            return None

    def _declare_names(self) -> None:
        names = self.names
        for statement in self._all(*_DECLARATIONS):
            for word in filter(None, (statement[0], statement.inside("singular"))):
                name = word.text
                taken = (*SUMMARIES, *FUNCTIONS) if statement.kind == "curve" else BUILT_IN if self._all("rank") else ()
                earlier = statement if name in taken else names.statements.setdefault(name, statement)
                if name in taken or earlier is not statement:
                    by = "the language itself" if name in taken else f"line {earlier.span.place.line}"
                    names.note(Message(f'The name "{name}" is taken by {by}.', word.span.place, "Choose another."))
                    names.spoiled.update(declarations.names_of(statement))
                    break
        for statement in self._all(UNPARSED):
            self._excuse(statement)
        names.spoiled -= {"rank"} if self._all("rank") else set()

    def _excuse(self, statement: Node) -> None:
        """Whatever a statement that does not parse may have declared is not missed elsewhere."""
        names, words = self.names, [word.text for word in statement.parts]
        kind = nearest(words[0], (*_DECLARATIONS, *_CLAUSES, ASSIGN, "rank", "unite", "title"), cutoff=0.75)
        if kind in (ASSIGN, "rank"):
            names.spoiled.add(kind)
        elif kind is None:
            written = statement.span.text.split()
            names.spoiled.update(kind for kind, link in ((ASSIGN, "to"), ("rank", "by")) if link in written)
        if kind is None or kind in _DECLARATIONS:
            names.spoiled.update(word for word in words[kind is not None :] if word not in names.statements)
            if not _NAMED.match(statement.span.text) and (kind or _DECLARES.search(statement.span.text)):
                names.nameless.add(ANY_NAME)

    def _declare_values(self) -> None:
        names = self.names
        for name in names.given:
            if name not in names.declared("setting") and name not in names.spoiled and ANY_NAME not in names.nameless:
                known = names.declared("setting")
                otherwise = f"Its settings are {quoted(known, most=20)}." if known else "It has no settings."
                mend = did_you_mean(name, known, otherwise)
                if name in names.declared("let"):
                    mend = f"It is a let. To be able to replace it, write  setting {name} = …"
                names.note(Message(f'--set names "{name}", which is no setting of this spec.', None, mend))
        for statement in self._declared("setting"):
            self._tried(statement, lambda node: self.typer.setting(node[0].text, (node[0].text,)))
        for statement in self._declared("curve"):
            with names.spoiling(statement[0].text):
                names.curves[statement[0].text] = declarations.curve(self.typer, statement)

    def _declare_data(self) -> None:
        names, before = self.names, len(self.names.messages)
        # Lists first, so that a table that refers to a faulty one knows.
        for statement in sorted(self._declared("table", "list"), key=lambda node: node.kind):
            with names.spoiling(*declarations.names_of(statement)):
                declare = declarations.table if statement.kind == "table" else declarations.value_list
                names.schema.tables[statement[0].text] = declare(self.typer, statement)
        for statement in self._declared("grid"):
            with names.spoiling(statement[0].text):
                names.schema.grids[statement[0].text] = declarations.grid(self.typer, statement)
        at_fault = any("." in name or name in names.declared("table", "list", "grid") for name in names.spoiled)
        self.tables_are_sound = len(names.messages) == before and not at_fault and not names.nameless

    def _need_keys(self) -> None:
        schema = self.names.schema
        needed = {column.type.single.table for table in schema.tables.values() for column in table.columns.values()}
        needed |= {table.name for table in self.names.roles.values()}
        needed |= {name for grid in schema.grids.values() for name in (grid.rows, grid.columns)}
        for table in schema.tables.values():
            faulty = any(name.startswith(f"{table.name}.") for name in self.names.spoiled)
            faulty = faulty or table.name in self.names.nameless
            if table.name in needed and not table.keys and not faulty:
                mend = f'Add ", key" after the column that tells one {table.singular} from another.'
                self.names.note(Message(f'The table "{table.name}" needs a key.', table.span.place, mend))
                self.tables_are_sound = False

    def _clauses(self, without: list[str]) -> tuple[Clause, ...]:
        lines: dict[str, int | None] = {}
        checked = []
        for statement in self._all(*_CLAUSES):
            name, place = statement[0].text, statement[0].span.place
            if name in lines or name == ASSIGN or not name.strip():
                by = f"line {lines[name]}" if name in lines else "the language itself"
                text = f'The name "{name}" is taken by {by}.' if name.strip() else f"This {statement.kind} has no name."
                self.names.note(Message(text, place, "Reports point at each by its name, so give it one of its own."))
            lines.setdefault(name, place.line)
            clause = self._tried(statement, lambda node: clauses.clause(self.typer, node))
            if clause is not None and name not in without:
                checked.append(clause)
        for name in without:
            if name not in lines and not self._all(UNPARSED):
                mend = did_you_mean(name, lines, f"It has {quoted(lines, most=20) or 'none'}.")
                mend = 'Every spec needs its "assign" line, so change it there.' if name == ASSIGN else mend
                self.names.note(Message(f'--without names "{name}", which is no rule of this spec.', None, mend))
        self._keep_profiles_alone([clause for clause in checked if isinstance(clause, Weighted)])
        return tuple(checked)

    def _keep_profiles_alone(self, weighted: list[Weighted]) -> None:
        told = set()
        for goal in weighted:
            others = [other.name for other in weighted if other.priority == goal.priority and other is not goal]
            if isinstance(goal, Goal) and goal.value is None and others and goal.priority not in told:
                told.add(goal.priority)
                text = f'"{goal.body.words}" stands alone at its priority, but shares it with {quoted(others)}.'
                self.names.note(Message(text, goal.body.place, 'Give each its own, as in  goal "…", priority 2:'))

    def _unused(self) -> None:
        names = self.names
        anywhere = Scope("a let", PLACEMENT, among_groups=True, in_measure=True)
        for statement in self._declared("let"):
            if statement[0].text not in names.used:
                self._tried(statement, lambda node: self.typer.part(node[1], replace(anywhere, lets=(node[0].text,))))
        for statement in self._declared("setting", "let", "curve") if not has_mistakes(names.messages) else ():
            if (name := statement[0]).text not in names.used:
                text = f'The {statement.kind} "{name.text}" is never used.'
                names.note(warning(text, name.span.place, "Use it in a rule or goal, or remove it."))
