"""Renders the report from its views and templates."""

from __future__ import annotations

from functools import cache
from html import escape
from itertools import chain
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from allotment.basics.phrases import counted
from allotment.report.listings import Cell, Listing
from allotment.report.record import Record, plain
from allotment.report.run import Run
from allotment.report.template_cache import TemplateCache
from allotment.report.views.charts import charts_view
from allotment.report.views.clauses import definitions_of, rule_views, wish_views
from allotment.report.views.mathematics import mathematics_of
from allotment.report.views.origins import origins_view
from allotment.report.views.scores import measure_views, priority_views
from allotment.report.views.subjects import subjects_view
from allotment.report.views.verdict import verdict_view
from allotment.report.wording import figure

_SETTINGS: dict[str, Any] = {"autoescape": True, "trim_blocks": True, "lstrip_blocks": True}


def run_page(run: Run, record: Record, listings: list[Listing]) -> bytes:
    return render(
        "run.html",
        title=run.title,
        verdict=verdict_view(run, record),
        conflict=record["conflict"],
        near=record["near"],
        rules=rule_views(run),
        definitions=definitions_of(run.policy),
        wishes=wish_views(run),
        priorities=priority_views(run),
        charts=charts_view(run),
        mathematics=mathematics_of(run.program),
        assign=run.policy.assign,
        measures=measure_views(run),
        subjects=subjects_view(run),
        listings=listings,
        origins=origins_view(run, record),
    )


def render(template: str, **views: object) -> bytes:
    return _environment().get_template(template).render(views).encode("utf-8", "replace")


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("allotment.report"),
        undefined=StrictUndefined,
        bytecode_cache=TemplateCache(repr(_SETTINGS)),
        **_SETTINGS,
    )
    environment.filters.update(figure=lambda value: figure(plain(value)), counted=counted, table_rows=_table_rows)
    return environment


def _table_rows(rows: list[list[Cell]]) -> str:
    """A template's loop is several times slower, and a large run has half a million cells."""
    markup = {cell: "<td>–" if cell is None else f"<td>{escape(str(cell))}" for cell in set(chain.from_iterable(rows))}
    return "\n".join(["<tr>" + "".join(map(markup.__getitem__, row)) for row in rows])
