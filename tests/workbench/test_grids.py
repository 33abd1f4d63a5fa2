"""Grids, as the Tables tab is given them."""

from pathlib import Path

from allotment.api.editing import tables_as_read


def grid_of(content, layout="  rows: students\n  columns: projects\n"):
    Path("marks.csv").write_text(content)
    text = Path("policy.rules").read_text(encoding="utf-8")
    grid = f'\ngrid mark from "marks.csv":\n{layout}  cells: whole number, optional\n'
    return tables_as_read(Path("policy.rules"), text + grid)[-1]


def test_a_grid_shows_only_the_columns_that_are_read(small):
    layout = '  rows: students from column "Who"\n  columns: projects from columns "Mark [*]"\n'
    grid = grid_of("When,Who,Mark [A],Mark [B]\nnoon,001,1,\nnoon,002,2,3\n", layout)
    assert (grid.name, grid.columns, grid.faults) == ("mark", ["Who", "Mark [A]", "Mark [B]"], {})
    assert grid.rows == {2: ["001", "1", ""], 3: ["002", "2", "3"]}


def test_faulty_cells_keys_and_headers_of_a_grid_are_marked(small):
    grid = grid_of("id,A,B,Z\n001,x,1,1\nnobody,1,2,1\n002,1,x,1\n002,1,1,1\n")
    marked = {(row, column): grid.rows[row][grid.columns.index(column)] for row, column in grid.faults}
    assert marked == {(1, "Z"): "Z", (2, "A"): "x", (3, "id"): "nobody", (4, "B"): "x", (5, "id"): "002"}
