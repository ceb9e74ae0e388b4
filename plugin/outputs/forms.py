"""The two tables that are made from an audit for people to read or fill in."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from ankkuri.checks.results import Check, ElementResult, Results, Status, gravity
from ankkuri.outputs.staging import Staging
from ankkuri.outputs.table_files import Row, add_sheet, csv_bytes, excel_text_bytes, workbook

LOAD_COLUMNS = (
    *(("element", 26), ("name", 30), ("kind", 11), ("storey", 14), ("give", 16), ("case", 8)),
    *(("N [kN]", 9), ("V [kN]", 9), ("M [kNm]", 9), ("T [kNm]", 9), ("sigma_sd [MPa]", 11), ("end", 6), ("stage", 10)),
    ("at [mm]", 9),
)
COMPARISON_COLUMNS = (
    *(("Name", 30), ("GlobalId", 26), ("Rule", 15), ("Diameter [mm]", 10), ("Provided [mm]", 10)),
    *(("EC2 needs [mm]", 10), ("EC2", 12), ("B4 needs [mm]", 10), ("B4", 12), ("B4/EC2", 9)),
)
_BY_STATIONS = "station by station"
_LACKS_LOAD = ("no load", "no moment", "no shear", "sigma_sd", _BY_STATIONS)


def write_table(
    path: Path, name: str, columns: Sequence[tuple[str, float]], rows: Sequence[Row], *, for_excel: bool = False
) -> None:
    """A workbook where the path ends in .xlsx, and text otherwise."""
    with Staging() as staging, staging.file(path) as stream:
        if path.suffix.lower() == ".xlsx":
            with workbook(stream) as book:
                add_sheet(book, name, columns, rows)
        else:
            encode = excel_text_bytes if for_excel else csv_bytes
            stream.write(encode([title for title, _ in columns], rows))


def blank_loads(results: Results) -> list[Row]:
    """A row for each element whose result waits for a load."""
    rows: dict[str, Row] = {}
    for element in results.elements:
        for check in filter(_waits_for_load, element.checks):
            give = {"bar": "sigma_sd", "member": "V, M"}.get(element.kind, "N, V, M, T")
            give = "at, M, V: a row for each station" if _BY_STATIONS in check.message else give
            rows[element.global_id] = _blank(element.global_id, element.name, element.kind, element.storey, give=give)
            if "end support" in check.message and check.member not in rows:
                rows[check.member] = _blank(check.member, f"holds {element.name}", "member", element.storey, give="V")
    return list(rows.values())


def _waits_for_load(check: Check) -> bool:
    return not check.case and check.status != Status.PASS and any(text in check.message.lower() for text in _LACKS_LOAD)


def _blank(*about: str, give: str) -> Row:
    filled = (*about, give, "ULS")
    return (*filled, *[None] * (len(LOAD_COLUMNS) - len(filled)))


def comparison(eurocode: Results, b4: Results) -> Iterator[Row]:
    """The governing end and lap of each bar element, by both codes."""
    for ours, theirs in zip(*((each for each in results.elements if each.kind == "bar") for results in (eurocode, b4))):
        for rule, key in (("bar.anchorage", "lbd"), ("bar.lap", "l0")):
            one, other = _governing(ours, rule), _governing(theirs, rule)
            if one and other:
                first, second = (round(check.values[key]) if key in check.values else None for check in (one, other))
                share = round(second / first, 2) if first and second else None
                provided = one.values.get("provided")
                yield (
                    ours.name,
                    ours.global_id,
                    rule,
                    one.values.get("phi"),
                    provided and round(provided),
                    first,
                    one.status.value,
                    second,
                    other.status.value,
                    share,
                )


def _governing(element: ElementResult, rule: str) -> Check | None:
    return max((check for check in element.checks if check.rule == rule), key=gravity, default=None)
