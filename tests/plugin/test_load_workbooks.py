"""Hidden loads and error cells in each kind of workbook, and the blank form's way through Excel."""

import csv
import io
import zipfile
from pathlib import Path

import openpyxl
import pytest

from ankkuri import InputError
from ankkuri.inputs.load_table.reading import read_loads
from ankkuri.outputs.forms import LOAD_COLUMNS, write_table

# Written with xlwt, with the same cells as the workbooks that are built here.
XLS = Path(__file__).parent / "tables"
LOADS = [["element", "N", "V"], ["A", 1, 5], ["B", 2]]


def xlsx(tmp_path, change=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if change:
        change(book)
    book.save(tmp_path / "loads.xlsx")
    return tmp_path / "loads.xlsx"


def hide(book):
    book["Loads"].row_dimensions[3].hidden = book["Loads"].column_dimensions["C"].hidden = True
    book["Old"].sheet_state = book["Scratch"].sheet_state = "hidden"


def ods_row(cells, attributes=""):
    def cell(value):
        if value == "#REF!":
            return '<table:table-cell table:formula="of:=A0" office:value-type="float" office:value="0">' + text(value)
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        return f"<table:table-cell office:value-type={kind}>" + text(value)

    def text(value):
        return f"<text:p>{value}</text:p></table:table-cell>"

    return f"<table:table-row {attributes}>{''.join(map(cell, cells))}</table:table-row>"


def ods(tmp_path, last_row):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    content = (
        f"<office:document-content {spaces}><office:automatic-styles>"
        '<style:style style:name="h" style:family="table"><style:table-properties table:display="false"/></style:style>'
        '</office:automatic-styles><office:body><office:spreadsheet><table:table table:name="Loads">'
        '<table:table-column table:number-columns-repeated="2"/><table:table-column table:visibility="collapse"/>'
        + ods_row(LOADS[0])
        + ods_row(LOADS[1])
        + ods_row(last_row, 'table:visibility="filter"')
        + f'</table:table><table:table table:name="Old" table:style-name="h">{ods_row(["element", "N"])}'
        f'{ods_row(["C", 3])}</table:table><table:table table:name="Scratch">{ods_row(["#REF!"])}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    with zipfile.ZipFile(tmp_path / "loads.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", content)
    return tmp_path / "loads.ods"


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_hidden_loads_are_applied_and_named_and_an_error_elsewhere_stops_nothing(kind, tmp_path):
    path = {
        "xlsx": xlsx(tmp_path, hide, Loads=LOADS, Old=[["element", "N"], ["C", 3]], Scratch=[["#REF!", "=1+1"]]),
        "xls": XLS / "hidden.xls",
        "ods": ods(tmp_path, LOADS[2]),
    }[kind]
    loads, warnings = read_loads(path)
    assert [(load.element, load.get("N")) for load in loads] == [("A", 1000), ("B", 2000), ("C", 3000)]
    assert [each.removeprefix(f"{path}, ") for each in warnings if "hidden" in each.removeprefix(str(path))] == [
        "sheet Loads: loads in hidden rows are applied all the same: row 3",
        "sheet Loads: loads in hidden columns are applied all the same: C",
        "sheet Old: the sheet is hidden, and its loads are applied all the same: row 2",
    ]


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_an_error_among_the_loads_is_refused(kind, tmp_path):
    path = {
        "xlsx": xlsx(tmp_path, Loads=[*LOADS[:2], ["B", 2, "#REF!"]]),
        "xls": XLS / "error.xls",
        "ods": ods(tmp_path, ["B", 2, "#REF!"]),
    }[kind]
    with pytest.raises(InputError, match="sheet Loads: cell C3: its formula has no value"):
        read_loads(path)


def test_an_error_in_place_of_a_sheets_only_load_is_refused(tmp_path):
    with pytest.raises(InputError, match="sheet More: cell B2"):
        read_loads(xlsx(tmp_path, Loads=LOADS, More=[["element", "N"], ["C", "#N/A"]]))


def test_a_hidden_row_with_no_load_is_no_warning(tmp_path):
    def change(book):
        book["Loads"].row_dimensions[4].hidden = True

    assert read_loads(xlsx(tmp_path, change, Loads=[*LOADS, ["C"]]))[1] == []


@pytest.mark.parametrize("sheets", [{"Loads MN": LOADS}, {"Cover": [["All loads in MN"]], "Loads": LOADS}])
def test_units_in_a_sheets_name_or_on_a_cover_sheet_are_refused(sheets, tmp_path):
    with pytest.raises(InputError, match="speaks of MN"):
        read_loads(xlsx(tmp_path, **sheets))


@pytest.mark.parametrize("length", [8, 300, 600, 3000])
def test_a_cut_xls_file_is_refused(length, tmp_path):
    (tmp_path / "cut.xls").write_bytes((XLS / "hidden.xls").read_bytes()[:length])
    with pytest.raises(InputError, match="not a workbook that can be read"):
        read_loads(tmp_path / "cut.xls")


@pytest.mark.parametrize(
    ("separator", "mark", "encoding"),
    [("\t", ",", "utf-16"), ("\t", ".", "utf-16"), (";", ",", "cp1252"), (",", ".", "cp1252"), (";", ",", "utf-8-sig")],
)
def test_the_form_names_its_separator_and_reads_back_as_either_excel_saves_it(separator, mark, encoding, tmp_path):
    path = tmp_path / "loads.csv"
    blank = ("2O2Fr$MN$t4X7Zf8NOew3F", "Pöytä ä", "embed", "1", "N, V, M, T", "ULS", *[None] * 8)
    write_table(path, "Loads", LOAD_COLUMNS, [blank, blank], for_excel=True)
    assert path.read_bytes().startswith(b"sep=,\r\nelement,name,")
    rows = list(csv.reader(path.read_text("cp1252").splitlines()[1:]))
    assert rows[1][1] == "Pöytä ä"
    rows[1][6:8] = f"130{mark}5", "20"
    saved = io.StringIO()
    csv.writer(saved, delimiter=separator).writerows(rows)
    path.write_bytes(saved.getvalue().encode(encoding))
    (load,), warnings = read_loads(path)
    assert (load.element, dict(load.values), warnings) == (blank[0], {"N": 130500, "V": 20000}, [])


def test_a_form_with_names_beyond_the_code_page_is_unicode_text(tmp_path):
    write_table(tmp_path / "loads.csv", "Loads", LOAD_COLUMNS, [("A", "钢筋")], for_excel=True)
    assert (tmp_path / "loads.csv").read_text("utf-16").splitlines()[1] == "A\t钢筋"
