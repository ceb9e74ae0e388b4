"""The load table. A load is never dropped or misread in silence."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path

from ankkuri.checks.errors import InputError, suggestion
from ankkuri.checks.inputs import squash
from ankkuri.checks.loads import NUMBER_COLUMNS, TEXT_COLUMNS, TO_INTERNAL, Load, column_named, make_load
from ankkuri.checks.numbers import Mark, decimal_mark, number
from ankkuri.tables.grids import Grid, read_grids

_FOR_THE_READER = ("name", "kind", "storey", "give", "note", "notes", "comment", "comments", "description", "remarks")
# By the column's own unit: the others that it may be given in, in N and mm.
_UNITS = {
    "kN": {"n": 1.0, "kn": 1e3, "mn": 1e6, "kn/m": 1e3},
    "kNm": {"nmm": 1.0, "nm": 1e3, "knmm": 1e3, "kncm": 1e4, "knm": 1e6, "mnm": 1e9},
    "MPa": {"mpa": 1.0, "n/mm2": 1.0, "mn/m2": 1.0, "kpa": 1e-3, "kn/m2": 1e-3, "pa": 1e-6},
    "mm": {"mm": 1.0, "cm": 10.0, "m": 1e3},
}
_HEADING = re.compile(
    r"(.+?)\s*(?:[\[(]\s*(.*?)\s*[\])]|[,/ _]\s*(k?N\S*|MN\S*|[kM]?Pa|[cm]?m))", re.IGNORECASE | re.DOTALL
)


@dataclass
class _Column:
    heading: str
    name: str  # empty for a column that is only for the reader
    factor: float = 1.0
    unit_stated: bool = False


def read_loads(path: Path) -> tuple[list[Load], list[str]]:
    """The loads, and warnings."""
    loads: list[Load] = []
    warnings, any_header = [], False
    for grid in read_grids(path, _is_header):
        start = next((index for index, (_, cells) in enumerate(grid.rows) if _is_header(cells)), None)
        if start is not None:
            any_header = True
            loads += _loads(grid, start)
        elif any(_text(cell) for _, cells in grid.rows for cell in cells):
            warnings.append(f"{grid.place}: not read, since it has no header with a column 'element'")
    if not any_header:
        raise InputError(
            f"{path}: no header row was found; it needs a column 'element' and one for a load, like element,case,N,V"
        )
    return loads, warnings + [f"{path}: the table holds no loads"] * (not loads)


def _text(cell: object) -> str:
    """A whole number is a Tag, which a workbook stores as a float."""
    text = str(int(cell)) if isinstance(cell, float) and cell.is_integer() else "" if cell is None else str(cell)
    return text.strip(" \t\n\u00a0\u200b\ufeff")


def _split(heading: str) -> tuple[str | None, str]:
    """The column and the unit that a heading names."""
    found = None if column_named(heading) else _HEADING.fullmatch(heading)
    return (column_named(found[1]), found[2] or found[3] or "") if found else (column_named(heading), "")


def _is_header(cells: Sequence[object]) -> bool:
    names = [_split(_text(cell))[0] for cell in cells if _text(cell)]
    return "element" in names and len(names) > 1


def _factor(name: str, unit: str) -> float | None:
    plain = re.sub(r"[\s·*^.⋅-]", "", unit.casefold()).replace("²", "2")
    return _UNITS[NUMBER_COLUMNS[name]].get(plain)


def _columns(cells: Sequence[object], place: str) -> list[_Column]:
    columns: list[_Column] = []
    for heading in map(_text, cells):
        name, unit = _split(heading)
        if name is None and heading and squash(heading) not in _FOR_THE_READER:
            raise InputError(
                f"{place}: the column '{heading}' is unknown; "
                f"{suggestion(heading, (*TEXT_COLUMNS, *NUMBER_COLUMNS, 'note'))}"
            )
        if name and any(column.name == name for column in columns):
            raise InputError(f"{place}: the column '{heading}' gives {name} a second time")
        factor = 1.0
        if name in NUMBER_COLUMNS:
            factor = (_factor(name, unit) if unit else TO_INTERNAL[NUMBER_COLUMNS[name]]) or 0.0
            if not factor:
                raise InputError(
                    f"{place}: the column '{heading}' has a unit that does not fit; use {NUMBER_COLUMNS[name]}"
                )
        columns.append(_Column(heading, name or "", factor, bool(unit)))
    return columns


def _decimal_mark(grid: Grid, rows: Sequence[tuple[int, Sequence[object]]], columns: Sequence[_Column]) -> Mark | None:
    cells = (cell for _, row in rows for cell, column in zip(row, columns) if column.name in NUMBER_COLUMNS)
    seen = {decimal_mark(cell) for cell in cells if isinstance(cell, str)} - {None}
    return seen.pop() if len(seen) == 1 else None if seen else grid.mark


def _takes_units(cells: Sequence[object], columns: Sequence[_Column]) -> bool:
    """Takes up a row of units under the header."""
    given = [
        (column, _text(cell).strip("[]()"))
        for cell, column in zip(cells, columns)
        if column.name in NUMBER_COLUMNS and _text(cell)
    ]
    factors = [_factor(column.name, unit) for column, unit in given]
    if (
        not given
        or not all(factors)
        or any(column.unit_stated and column.factor != factor for (column, _), factor in zip(given, factors))
    ):
        return False
    for (column, _), factor in zip(given, factors):
        column.factor = factor or column.factor
    return True


def _loads(grid: Grid, start: int) -> Iterator[Load]:
    columns = _columns(grid.rows[start][1], f"{grid.place}: row {grid.rows[start][0]}")
    rows = [(line, cells) for line, cells in grid.rows[start + 1 :] if any(map(_text, cells))]
    mark = _decimal_mark(grid, rows, columns)
    under_header = True
    for line, cells in rows:
        place = f"{grid.place}: row {line}"
        if _is_header(cells):
            # A header that is only repeated keeps the units that stood under the first.
            headings = zip_longest(map(_text, cells), (column.heading for column in columns), fillvalue="")
            if any(new != old for new, old in headings):
                columns = _columns(cells, place)
            under_header = True
            continue
        is_units, under_header = under_header and _takes_units(cells, columns), False
        if is_units:
            continue
        texts, values = {}, {}
        for index, cell in enumerate(cells):
            column, text = columns[index] if index < len(columns) else _Column("", ""), _text(cell)
            if text and not column.heading:
                raise InputError(
                    f"{place}: '{text}' stands in a column with no heading; a decimal comma needs ; as the separator"
                )
            if column.name in TEXT_COLUMNS:
                texts[column.name] = text
            elif column.name and text not in ("", "-", "\u2013", "\u2014"):
                values[column.name] = _value(cell if isinstance(cell, int | float) else text, column, mark, place)
        if not values:
            if re.search(r"[;\t]|,.*,\s*-?\d", texts.get("element", "")):
                raise InputError(f"{place}: the row does not use the header's separator")
            continue
        if not texts.get("element"):
            raise InputError(f"{place}: the row has a load but no element")
        try:
            yield make_load(texts, values, place)
        except ValueError as error:
            raise InputError(f"{place}: {error}") from None


def _value(cell: object, column: _Column, mark: Mark | None, place: str) -> float:
    factor = column.factor
    if (
        isinstance(cell, str)
        and (found := re.fullmatch(r"(.*\d)\s*([A-Za-z][^\d]*2?)", cell))
        and (own := _factor(column.name, found[2]))
    ):
        cell, factor = found[1], own
    try:
        return number(cell, mark) * factor
    except ValueError as error:
        raise InputError(f"{place}, column '{column.heading}': {error}") from None
