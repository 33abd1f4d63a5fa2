"""The settings as fields and the rules as switches. Neither changes the text."""

from __future__ import annotations

from dataclasses import dataclass

from nicegui import ui

from allotment.api.editing import Outline


@dataclass(frozen=True)
class Trial:
    """A text, and what is to be tried with it."""

    text: str
    settings: dict[str, str]
    without: frozenset[str]

    def within(self, outline: Outline) -> Trial:
        """Without what the text no longer declares."""
        settings = {name: value for name, value in self.settings.items() if name in outline.settings}
        return Trial(self.text, settings, self.without.intersection(outline.clauses))

    @property
    def words(self) -> str:
        tried = [f"{name} = {value}" for name, value in self.settings.items()]
        return "; ".join([*tried, *(f'without "{name}"' for name in sorted(self.without))])


class Trials:
    def __init__(self) -> None:
        self._typed: dict[str, str] = {}
        self._in_force: dict[str, bool] = {}
        self._shown: object = None
        ui.label("Try things here without editing. Saving does not write them into the rule file.").classes("aside")
        self._box = ui.column().classes("w-full gap-1")

    def of(self, text: str) -> Trial:
        settings = {name: value.strip() for name, value in self._typed.items() if value.strip()}
        return Trial(text, settings, frozenset(name for name, is_on in self._in_force.items() if not is_on))

    def show(self, outline: Outline) -> None:
        kinds = {name: kind for name, (kind, _) in outline.clauses.items()}
        if self._shown == (outline.settings, kinds):
            return  # a field that is being typed in must stay
        self._shown = outline.settings, kinds
        self._box.clear()
        with self._box:
            for name, value in outline.settings.items():
                self._field(name, value)
            for name, kind in kinds.items():
                self._switch(name, kind)

    def _field(self, name: str, in_file: str) -> None:
        field = ui.input(name, placeholder=f"{in_file}, as in the rule file", value=self._typed.get(name, ""))
        field.props("outlined dense stack-label").classes("w-96")
        field.on_value_change(lambda change: self._typed.update({name: change.value or ""}))

    def _switch(self, name: str, kind: str) -> None:
        switch = ui.switch(f"{kind.capitalize()}: {name}", value=self._in_force.get(name, True))
        switch.on_value_change(lambda change: self._in_force.update({name: bool(change.value)}))
