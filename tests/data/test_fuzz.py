"""Whatever a cell or a file holds, the outcome is a value or a message."""

import csv
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from allotment.basics.values import Fraction
from data.reading import as_csv, as_xlsx, mistakes, read, read_column, rows

seeded = settings(derandomize=True, deadline=None, max_examples=120, database=None)
KINDS = ["text", "number", "whole number", "yes or no", "date", "time span", 'one of ["a", "b"]', "lab"]
PIECES = [*"0123456789,.;:-/%' \n\"eEhA#*", "12", "000", "2027", "pm", "Jul", "٣", "²", "\xa0", "−", "unlimited"]
cell_texts = st.lists(st.sampled_from(PIECES), max_size=9).map("".join) | st.text(max_size=6)
SPEC = """table labs (lab) from "labs.csv":
  id: text, key
  seats: number, optional
  parts: list of labs from columns "Part *"
list sites (site) = "A", "B"
grid distance from "labs.csv":
  rows: labs
  columns: sites from columns "To *"
  cells: number, optional
"""
TABLE = [["id", "seats", "Part 1", "Part 2", "To A"], ["A", 2.5, "B", "", 1], ["B", 3, "", "A", 2]]
XLS = (Path(__file__).parent / "workbooks" / "exams.xls").read_bytes()
SAMPLES = [XLS, as_csv(TABLE).encode(), as_csv(TABLE, ";").encode("utf-16"), as_xlsx(Labs=TABLE)]


@seeded
@given(st.sampled_from(KINDS), st.booleans(), st.lists(cell_texts, min_size=1, max_size=12), st.sampled_from(",;\t"))
def test_any_cells(kind, as_list, cells, delimiter):
    values, messages = read_column(f"list of {kind}" if as_list else kind, cells, delimiter)
    assert mistakes(messages) or (len(values) == len(cells) and None not in values)


@seeded
@given(st.sampled_from(SAMPLES), st.lists(st.tuples(st.integers(0, 9999), st.binary(max_size=4)), max_size=4))
def test_any_damage_to_a_file(content, changes):
    for at, new in changes:
        content = content[: at % len(content)] + new + content[at % len(content) + 1 :]
    data, messages = read(SPEC, labs_csv=content)
    assert mistakes(messages) or (all(row.key for row in data.tables["labs"].rows) and "distance" in data.grids)
    assert all(message.place is not None for message in messages)


@seeded
@given(st.lists(st.integers(-(10**9), 10**9), min_size=1, max_size=4), st.integers(0, 4), st.booleans(), st.booleans())
def test_a_number_saved_by_excel_is_read_rightly_or_refused(units, decimals, grouped, continental):
    cells = [f"{unit / 10**decimals:{',' if grouped else ''}.{decimals}f}" for unit in units]
    if continental:
        cells = [cell.translate(str.maketrans(".,", ",.")) for cell in cells]
    values, messages = read_column("number", cells, ";" if continental else ",")
    assert values == [Fraction(unit, 10**decimals) for unit in units] or "in two ways" in messages[0].text


@seeded
@given(st.lists(st.text("ab,;|\t\n\"' ", max_size=6), min_size=1, max_size=5), st.sampled_from(",;\t"), st.booleans())
def test_text_survives_any_delimiter(texts, delimiter, quote_all):
    texts = [f"x{text}{number}" for number, text in enumerate(texts)]
    table = [["id", "note"], *([text, text] for text in texts)]
    content = as_csv(table, delimiter, quoting=csv.QUOTE_ALL if quote_all else csv.QUOTE_MINIMAL)
    data, _ = read('table labs (lab) from "labs.csv":\n  id: text, key\n  note: text\n', labs_csv=content)
    assert rows(data, "labs") == table[1:]
