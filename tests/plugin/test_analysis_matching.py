"""Which element each member of an analysis loads. Expected forces come from statics."""

import csv
import re

import numpy as np
import pytest

import ankkuri

from details import bolted_plate, links_round, sbkl, steel_column, steps
from frames import audit, bases, columns, derived, doubt, inputs, strut, wrench
from helpers import check, command, element
from modeller import Modeller
from saf_writing import Saf

GRID = [(0, 0), (6000, 0), (0, 4000), (13000, 4000)]


def test_a_base_takes_its_column_and_the_brace_in_its_node(tmp_path):
    saf = columns(force=-100)
    strut(saf, "brace", (4, 0, 3), (0, 0, 0), force=50, z=(0, 1, 0))
    (row,) = derived(tmp_path, bases(), saf)["BP0"]
    assert wrench(row) == [40, 0, -70, 0, 0, 0]


def test_a_line_beside_its_column_adds_no_moment_and_a_column_off_its_plate_does(tmp_path):
    assert wrench(derived(tmp_path, bases(), columns((0.15, -0.1)))["BP0"][0]) == [0, 0, -100, 0, 0, 0]
    m = Modeller()
    m.member("IfcFooting", "F", ((-900, -900, -900), (900, 900, 0)))
    bolted_plate(m, "BP", (0, 0, 0), (600, 600))
    steel_column(m, "SC", (80, 0, 25), 3000)
    assert wrench(derived(tmp_path, m, columns())["BP"][0]) == [0, 0, -100, 0, 8, 0]


def test_a_node_at_the_bottom_of_the_pad_gives_the_moment_at_the_plate(tmp_path):
    """A cantilever of 4 m with 10 kN along x at its top, whose plate is 1 m up."""
    saf = Saf()
    saf.combination("CO1", {"G": 1})
    saf.member("M", (0, 0, -1), (0, 0, 3), z=(-1, 0, 0))
    saf.forces("M", "G", [(0, 0, 0, 10, 0, -40, 0), (4, 0, 0, 10, 0, 0, 0)])
    assert wrench(derived(tmp_path, bases(), saf)["BP0"][0]) == [10, 0, 0, 0, 30, 0]


def test_a_column_in_short_pieces_loads_its_base_once(tmp_path):
    saf = Saf()
    saf.combination("CO1", {"G": 1})
    for low, high in ((0, 0.2), (0.2, 3)):
        strut(saf, f"M{low}", (0, 0, low), (0, 0, high), force=-100)
    assert [wrench(row) for row in derived(tmp_path, bases(), saf)["BP0"]] == [[0, 0, -100, 0, 0, 0]]


def test_steel_beams_in_one_node_each_load_their_own_plate(tmp_path):
    m, saf = Modeller(), Saf()
    m.member("IfcColumn", "C", ((-200, -200, 0), (200, 200, 4000)))
    saf.combination("CO1", {"G": 1})
    strut(saf, "C", (0, 0, 0), (0, 0, 3), force=-30)
    for name, (x, y), shear in (("east", (1, 0), 20), ("west", (-1, 0), 7), ("north", (0, 1), 3)):
        sbkl(m, "150x150", (200 * x, 200 * y, 3000 - 60 * y), (-x, -y, 0), (0, 0, 1), f"SBKL 150x150 {name}")
        saf.member(name, (0, 0, 3), (4 * x, 4 * y, 3), z=(0, 0, 1))
        saf.forces(name, "CO1", [(0, 0, 0, shear, 0, 0, 0), (4, 0, 0, -shear, 0, 0, 0)], combined=True)
    rows = derived(tmp_path, m, saf)
    assert [rows[f"SBKL 150x150 {name}"][0]["Fz"] for name in ("east", "west", "north")] == [-20, -7, -3]
    assert rows["C"][0]["N"] == -30


def second_node(saf):
    strut(saf, "brace", (0.15, 0, 0), (4, 0, 3), force=50, z=(0, 1, 0))


def envelopes(saf):
    strut(saf, "brace", (0, 0, 0), (4, 0, 3), force=50, z=(0, 1, 0))
    saf.sheets["StructuralLoadCombination"][1][3] = "Envelope"


def only_the_brace(saf):
    strut(saf, "brace", (0, 0, 0), (4, 0, 3), force=5, z=(0, 1, 0))
    saf.sheets["StructuralCurveMember"][1][1] = f"{saf.node((9, 9, 0))}; {saf.node((9, 9, 3))}"


@pytest.mark.parametrize(
    ("change", "cause"),
    [(second_node, "different nodes"), (envelopes, "do not act together"), (only_the_brace, "no column")],
)
def test_an_ambiguous_base_takes_no_load_and_does_not_pass(tmp_path, change, cause):
    saf = columns()
    assert element(audit(tmp_path, bases(), saf), "BP0").status == "pass"
    change(saf)
    (tmp_path / "more.csv").write_text("element,case,N\nBP0,by hand,-10")
    results = audit(tmp_path, bases(), [saf, tmp_path / "more.csv"])
    assert cause in doubt(results, "BP0")
    assert element(results, "BP0").status == "not_checked"
    assert check(results, "BP0", "base.bearing").case == "by hand"
    assert results.summary.matching["elements ambiguous"] == 1


def test_a_brace_or_a_combination_without_results_keeps_the_base_from_passing(tmp_path):
    saf = columns()
    saf.combination("CO2", {"W": 1.5})
    assert "no results for CO2" in doubt(audit(tmp_path, bases(), saf), "BP0")
    assert not doubt(audit(tmp_path, bases(), saf, '[[loads]]\ncombinations = ["co1"]'), "BP0")
    saf = columns()
    saf.member("brace", (0, 0, 0), (4, 0, 3), z=(0, 1, 0))
    assert "no results for CO1" in doubt(audit(tmp_path, bases(), saf), "BP0")


def test_both_sides_are_counted_and_each_sheet_names_its_source(tmp_path):
    results = audit(tmp_path, bases(*GRID[:3]), columns((0, 0), (6, 0), (30, 0), (40, 0)))
    assert list(results.summary.matching.values()) == [2, 0, 1, 2, 0, 2]
    assert any(each.endswith("M2, M3") for each in results.summary.warnings)
    assert any(each.endswith(": BP2") for each in results.summary.warnings)
    source = check(results, "BP1", "base.bearing").inputs[-1]
    assert (source.value, source.origin) == ("CO1: member M1 at 0.00 m", "saf.xlsx")


@pytest.mark.parametrize("turn", [0, 17, 107])
def test_the_suggested_placement_matches_and_turns_the_forces(tmp_path, turn):
    model = bases(*GRID, turn=turn, offset=(25_496_000, 6_672_000, 12_000))
    saf = columns(*(np.array(GRID) / 1e3))
    strut(saf, "brace", (0, 0, 0), (4, 0, 3), force=50, z=(0, 1, 0))
    warning = next(each for each in audit(tmp_path, model, saf).summary.warnings if "no load is applied" in each)
    assert "offset = [25496000, 6672000, 12000]" in warning
    rows = derived(
        tmp_path, model, saf, "[[loads]]\n" + re.search("offset.*(?= under)", warning)[0].replace(" and ", "\n")
    )
    assert len(rows) == 4
    assert wrench(rows["BP0"][0]) == [40 * np.cos(np.radians(turn)), 40 * np.sin(np.radians(turn)), -70, 0, 0, 0]


def test_an_analysis_that_lies_one_bay_off_is_noticed(tmp_path):
    warnings = audit(tmp_path, bases(*GRID), columns(*(np.array(GRID) / 1e3 + (6, 0)))).summary.warnings
    assert any("misplaced" in each and "[-6000, 0, 0]" in each for each in warnings)


def precast_beam(*others):
    """6 m between the centres of its bearings."""
    m = Modeller()
    for x in (0, 6000):
        m.member("IfcColumn", f"C{x}", ((x - 190, -190, 0), (x + 190, 190, 3000)), precast=True)
    low, high = (-190, -190, 3010), (6190, 190, 3590)
    m.member("IfcBeam", "B", (low, high), "C40/50", precast=True)
    m.bars("bottom", [(-160, 0, 3055), (6160, 0, 3055)], 20, steps(-135, 135, 90, 1))
    links_round(m, "links", low, high, 0, steps(-150, 6150, 150, 0))
    for box in others:
        m.member("IfcBeam", "other", box, precast=True)
    return m


def even_load(*pieces, load=40, y=0, level=3.3, up=1, torsion=0):
    """On 6 m. `up` is -1 for members whose z points down."""
    saf = Saf()
    saf.combination("CO1", {"G": 1})
    for start, end in pieces or [(0, 6)]:
        name, way = f"M{start}", np.sign(end - start)
        saf.member(name, (start, y, level), (end, y, level), z=(0, 0, up))
        rows = [
            (abs(x - start), 0, 0, up * way * load * (3 - x), torsion, up * load * x * (6 - x) / 2, 0)
            for x in np.linspace(start, end, 7)
        ]
        saf.forces(name, "G", rows)
    return saf


@pytest.mark.parametrize("drawn", [{}, {"up": -1, "level": 3.7}])
@pytest.mark.parametrize("pieces", [[(0, 6)], [(6, 0)], [(0, 1.5), (6, 1.5)]])
def test_a_beam_takes_its_diagram_however_it_is_drawn(tmp_path, pieces, drawn):
    rows = derived(tmp_path, precast_beam(), even_load(*pieces, **drawn))["B"]
    at, moment, shear = np.array([[row[name] for name in ("at", "M", "V")] for row in rows if not row["end"]]).T
    x = (at - 190) / 1e3
    assert (x[0], x[-1]) == (0, 6)
    assert (moment, shear) == (pytest.approx(20 * x * (6 - x), abs=0.01), pytest.approx(40 * (3 - x), abs=0.01))
    assert [(row["end"], row["V"]) for row in rows if row["end"]] == [(1, 120), (2, 120)]


def test_a_beams_sheet_names_the_member_and_section_and_its_bars_are_loaded(tmp_path):
    results = audit(tmp_path, precast_beam(), even_load((0, 1.5), (6, 1.5)))
    bending = check(results, "B", "beam.bending")
    assert (bending.values["M_Ed"], bending.inputs[-1].value) == (180, "CO1: member M6 at 3.00 m")
    assert check(results, "bottom", "bar.anchorage").inputs[-1].origin == "saf.xlsx"
    assert element(results, "B").status == "pass"


def test_an_envelope_loads_a_beam_with_its_bounds(tmp_path):
    saf = even_load()
    rows = [(x, 0, 0, w * (3 - x), 0, w * x * (6 - x) / 2, 0) for x in range(7) for w in ((40, -5), (-5, 40))[x % 2]]
    saf.forces("M0", "CO1", rows, combined=True)
    saf.sheets["StructuralLoadCombination"][1][3] = "Envelope"
    middle = {row["case"]: row["M"] for row in derived(tmp_path, precast_beam(), saf)["B"] if row.get("at") == 3190}
    assert middle == {"CO1, most M": 180, "CO1, least M": -22.5}


def test_an_envelope_does_not_hide_a_beams_compression(tmp_path):
    saf = even_load()
    rows = [(x, n, 0, 10 * (3 - x), 0, 5 * x * (6 - x), 0) for x in range(7) for n in (5, -900)]
    saf.forces("M0", "CO1", rows, combined=True)
    saf.sheets["StructuralLoadCombination"][1][3] = "Envelope"
    forces = {row["N"] for row in derived(tmp_path, precast_beam(), saf)["B"] if "at" in row}
    assert forces == {5, -900}


def test_a_line_loads_the_beam_that_it_lies_in_and_none_if_it_lies_between_two(tmp_path):
    model = precast_beam(((-190, 210, 3010), (6190, 590, 3590)))
    assert list(derived(tmp_path, model, even_load())) == ["B"]
    results = audit(tmp_path, model, even_load(y=0.2))
    assert doubt(results, "B") and doubt(results, "other")
    assert check(results, "B", "beam.bending").case == ""


def test_a_steel_beams_line_does_not_load_the_concrete_under_it(tmp_path):
    model = precast_beam()
    model.element("IfcBeam", "rail", [model.box((0, -50, 3600), (6000, 50, 3800))], "STEEL/S355J2")
    assert derived(tmp_path, model, even_load(level=3.7)) == {}


def test_a_gap_bare_ends_or_a_torsion_keep_a_beam_from_passing(tmp_path):
    assert "no member covers it" in doubt(audit(tmp_path, precast_beam(), even_load((0, 2), (4, 6))), "B")
    assert "no member covers it from 3190" in doubt(audit(tmp_path, precast_beam(), even_load((0, 3))), "B")
    assert "torsion of 30.0 kNm" in doubt(audit(tmp_path, precast_beam(), even_load(torsion=30)), "B")
    saf = even_load()
    del saf.sheets["ResultInternalForce1D"][2:-1]
    assert "no results between its ends" in doubt(audit(tmp_path, precast_beam(), saf), "B")


def test_two_files_with_one_combination_name_stay_two_diagrams(tmp_path):
    results = audit(tmp_path, precast_beam(), [even_load(load=10), even_load((0, 3), (3, 6), load=40)])
    bending = check(results, "B", "beam.bending")
    assert (bending.values["M_Ed"], bending.case) == (180, "CO1 (saf1.xlsx)")


@pytest.mark.parametrize("name", ["loads.csv", "loads.xlsx"])
def test_the_derived_table_gives_the_same_audit(tmp_path, name):
    model, saf = precast_beam(), even_load()
    model.member("IfcFooting", "F", ((8000, -900, -900), (9800, 900, 0)))
    bolted_plate(model, "=BP", (8900, 0, 0))
    steel_column(model, "SC", (8900, 0, 25), 3000)
    strut(saf, "post", (8.9, 0, 0), (8.9, 0, 3), force=20, case="G")
    path, options = inputs(tmp_path, model, saf)
    done = command("loads", path, "--from", options["loads"][0], "--out", tmp_path / name)
    assert "elements matched" in done.stdout, done.stderr
    if name.endswith("csv"):
        *_, last = csv.reader((tmp_path / name).read_text("cp1252").splitlines())
        assert (last[1], last[-1]) == ("'=BP", "saf.xlsx, member post at 0.00 m")
    direct, by_table = (ankkuri.audit(path, loads=each) for each in (options["loads"], tmp_path / name))
    for one, other in zip(direct.elements, by_table.elements, strict=True):
        assert (one.status, one.utilisation) == (other.status, other.utilisation), one.name
