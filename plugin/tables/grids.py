"""The cells of a CSV file or a workbook, before they mean anything."""

import csv
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ankkuri.checks.errors import InputError
from ankkuri.checks.numbers import Mark
from ankkuri.files import decoded, read_bytes
from ankkuri.ifc_io.limits import MAX_TABLE_BYTES, unpack

_MOST_CELLS = 20_000_000
# A formula that was never calculated, or that gave an error, would read as an empty cell.
_NO_VALUE = re.compile(
    rb'<c r="([A-Z]+\d+)"(?:[^>]*? t="e"|[^>/]*><f(?:[^>]*/>|[^>]*>[^<]*</f>)(?<!t="str")(?:<v\s*/>|<v></v>)?</c>)'
)


@dataclass(frozen=True)
class Grid:
    """`rows` holds each row's number and cells. `mark` is the decimal mark that the file's form suggests."""

    place: str
    rows: Sequence[tuple[int, Sequence[object]]]
    mark: Mark | None


def read_grids(path: Path, is_header: Callable[[Sequence[object]], bool]) -> list[Grid]:
    """One for each sheet. The separator of a text file is the one with which it has a header."""
    content = read_bytes(path)
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return list(_sheets(path, content))
    text = decoded(content, path)
    stated = re.match(r'\s*"?sep=(.)"?[;,\t]*\n', text, re.IGNORECASE)
    if stated:
        text = "\n" * stated[0].count("\n") + text[stated.end() :]
    separators = stated[1] if stated else ";\t,|"
    head = text.split("\n", 200)[:200]
    separator = next(
        (each for line in head for each in separators if is_header([cell.strip('" ') for cell in line.split(each)])),
        None,
    )
    separator = separator or max(separators, key=text.count)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    try:
        rows = [(reader.line_num, row) for row in reader]
    except csv.Error as error:
        raise InputError(f"{path}: row {reader.line_num}: {error}; look for an unmatched quote") from None
    return [Grid(str(path), rows, "." if separator == "," else "," if separator == ";" else None)]


def _sheets(path: Path, content: bytes) -> Iterator[Grid]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if content.startswith(b"PK"):
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                _check_sheets(path, unpack(archive, archive.infolist(), MAX_TABLE_BYTES, str(path)))
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        for name in workbook.sheet_names:
            cells = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
            yield Grid(f"{path}, sheet {name}", list(enumerate(cells, 1)), None)
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, NotImplementedError) as error:
        raise InputError(f"{path}: not a workbook that can be read ({error})") from None


def _check_sheets(path: Path, files: dict[str, bytes]) -> None:
    for name, content in files.items():
        if not name.startswith("xl/worksheets/") or not name.endswith(".xml"):
            continue
        for found in _NO_VALUE.finditer(content):
            if b't="str"' not in found[0]:
                raise InputError(
                    f"{path}: cell {found[1].decode()}: its formula has no value; "
                    "open the workbook, mend it and save it"
                )
        cells = re.findall(rb'<c r="([A-Z]+)(\d+)"[^>/]*>', content)
        width = max(map(_column_number, {letters for letters, _ in cells}), default=0)
        if width * max((int(row) for _, row in cells), default=0) > _MOST_CELLS:
            raise InputError(f"{path}: a sheet spans more than the limit of {_MOST_CELLS} cells")


def _column_number(letters: bytes) -> int:
    return sum(26**power * (letter - 64) for power, letter in enumerate(letters[::-1]))
