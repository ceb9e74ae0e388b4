"""A 280 × 480 beam with 2 Ø16 at d = 442, in C30/37 with f_cd = 17 MPa."""

import pytest
from pytest import approx

from details import links_round, steps
from helpers import check, run
from layouts import beam, bottom_bars, slab
from modeller import Modeller


@pytest.mark.parametrize(("moment", "status"), [(70, "pass"), (80, "fail")])
def test_bending(moment, status):
    # F_s = 174.8 kN, the block is 174 800 / (17 · 280) = 36.7 deep, and M_Rd = F_s (442 − 18.4)
    found = check(run(bottom_bars(beam()), f"element,M\nbeam,{moment}"), "beam", "beam.bending")
    assert (found.status, found.values["M_Rd"]) == (status, approx(74.07, abs=0.03))
    assert found.remedy == ("Add 1 Ø16 to the bottom layer." if status == "fail" else "")


@pytest.mark.parametrize(("shear", "status"), [(200, "pass"), (230, "fail")])
def test_shear(shear, status):
    # 100.5 / 198.4 · 397.8 · 434.8 · 2.5, and 0.528 · 17 · 280 · 397.8 / 2.9
    found = check(run(bottom_bars(beam()), f"element,V\nbeam,{shear}"), "beam", "beam.shear")
    assert (found.status, found.values["V_Rd_s"], found.values["V_Rd_max"]) == (
        status,
        approx(219.1, abs=0.1),
        approx(344.8, abs=0.1),
    )


@pytest.mark.parametrize(("links", "status"), [(320, "pass"), (400, "fail"), (0, "review")])
def test_links_lie_at_most_three_quarters_of_d_apart(links, status):
    assert check(run(bottom_bars(beam(links=links))), "beam", "beam.links").status == status


@pytest.mark.parametrize(("diameter", "status"), [(16, "pass"), (32, "fail")])
def test_a_quarter_of_the_bottom_bars_reach_the_support(diameter, status):
    m = bottom_bars(beam(), diameter=12)
    m.bars("curtailed", [(400, 0, 46), (4600, 0, 46)], diameter, [(0, 105, 0), (0, 175, 0)])
    assert check(run(m), "beam", "beam.support_bars").status == status


def test_a_continuous_beam_is_not_checked_and_says_why():
    m = bottom_bars(beam())
    m.member("IfcColumn", "middle", ((2300, 0, -2000), (2700, 280, 0)), precast=True)
    found = check(run(m, "element,M\nbeam,10"), "beam", "beam.bending")
    assert found.status == "not_checked"
    assert "3 supports" in found.message


@pytest.mark.parametrize(("shear", "status"), [(450, "pass"), (500, "fail")])
def test_pressure_at_a_bearing_that_cannot_spread(shear, status):
    found = check(run(bottom_bars(beam(bearing=100), 70), f"element,V\nbeam,{shear}"), "beam", "member.bearing")
    assert (found.status, found.values["F_Rdu"]) == (status, approx(100 * 280 * 17 / 1e3))


@pytest.mark.parametrize(("ties", "status"), [(True, "pass"), (False, "fail")])
@pytest.mark.parametrize("code", ["ec2-fi", "b4"])
def test_splitting_under_a_point_load_needs_bars_both_ways(ties, status, code):
    m = bottom_bars(beam())
    if ties:
        m.bars("along", [(2000, 0, 0), (3000, 0, 0)], 10, [(0, y, 350) for y in (100, 180)])
        m.bars("across", [(0, 30, 370), (0, 250, 370)], 10, [(x, 0, 0) for x in (2450, 2550)])
    results = run(m, "element,P,at,pad\nbeam,300,2780,100", code=code)
    found = check(results, "beam", "member.splitting")
    assert found.status == status
    assert found.values["F_t"] in (approx(0.25 * 300 * (1 - 100 / 300)), approx(0.25 * 300 * (1 - 100 / 280), abs=0.01))
    assert check(results, "beam", "member.bearing").values["k"] == approx(2.8)


def test_a_point_load_off_the_beam_is_reported_beside_one_that_is_on_it():
    results = run(bottom_bars(beam()), "element,P,at,pad\nbeam,10,2780,100\nbeam,9000,27800,100")
    assert check(results, "beam", "load.unused").status == "not_checked"
    assert "row 3" in results.summary.warnings[0]


def test_tension_in_a_concrete_column_is_not_passed_as_no_pressure():
    m = slab()
    m.member("IfcColumn", "column", ((1300, 1300, 0), (1700, 1700, 3000)))
    assert list(run(m, "element,N\ncolumn,500").summary.rules) == ["load.unused"]
    assert check(run(m, "element,N\ncolumn,-500"), "slab", "member.bearing").values["F_Ed"] == 500


def test_bars_beside_the_spread_of_a_narrow_load_take_none_of_its_splitting():
    m = slab((3000, 3000, 900))
    m.member("IfcColumn", "column", ((1400, 1200, 0), (1600, 1800, 3000)))
    m.bars("across", [(100, 0, -300), (2900, 0, -300)], 32, [(0, y, 0) for y in (1300, 1500, 1700)])
    m.bars("beside", [(0, 100, -350), (0, 2900, -350)], 32, [(x, 0, 0) for x in (900, 2100)])
    assert check(run(m, "element,N\ncolumn,-2500"), "slab", "member.splitting").status == "fail"


@pytest.mark.parametrize(("clear", "status"), [(1500, "not_checked"), (1700, "pass")])
def test_stations_do_not_make_a_deep_beam_slender(clear, status):
    m, low, high = Modeller(), (-700, 0, 0), (clear + 700, 300, 800)
    m.member("IfcBeam", "beam", (low, high), precast=True)
    for x in (-400, clear):
        m.member("IfcColumn", "column", ((x, 0, -2000), (x + 400, 300, 0)), precast=True)
    links_round(m, "links", low, high, 0, steps(-650, clear + 650, 150, 0), cover=22)
    m.bars("bottom", [(-670, 0, 40), (clear + 670, 0, 40)], 16, [(0, y, 0) for y in (45, 150, 255)])
    span = (clear + 400) / 1000  # m, under 100 kN/m
    stations = [span * share / 10 for share in range(11)]
    rows = [f"beam,{500 + 1000 * x:.0f},{50 * x * (span - x):.1f},{100 * (span / 2 - x):.1f}" for x in stations]
    assert check(run(m, "\n".join(["element,at,M,V", *rows])), "beam", "beam.bending").status == status
