"""Laps from models. For Ø12 at f_yd with 30 mm of cover, α2 · l_b,rqd = 0.775 · 428.9 = 332.4 mm."""

import pytest
from pytest import approx

from details import steps
from helpers import check, run
from layouts import lapped

LOADED = {"sigma_sd": 434.8}


@pytest.mark.parametrize(
    ("overlap", "inputs", "status"),
    [(500, None, "pass"), (400, None, "review"), (400, LOADED, "fail"), (190, None, "fail")],
)
def test_length(overlap, inputs, status):
    found = check(run(lapped(overlap, inputs=inputs)), "west", "bar.lap")
    assert (found.status, found.values["alpha6"], found.values["l0"]) == (status, 1.5, approx(498.6, abs=0.3))


def test_alpha_6_comes_from_the_share_that_is_lapped():
    m = lapped(500, rows=(500, 1700))
    m.bars("whole", [(40, 0, -204), (3960, 0, -204)], 12, [(0, 1100, 0), (0, 2300, 0)])
    assert check(run(m), "west", "bar.lap").values["alpha6"] == approx(2**0.5, abs=1e-3)


def test_a_gap_is_added_to_the_lap():
    assert check(run(lapped(600, gap=70, inputs=LOADED)), "west", "bar.lap").values["l0"] == approx(498.6 + 70, abs=0.3)


@pytest.mark.parametrize(("rows", "status"), [((500,), "pass"), ((500, 700), "review"), ((500, 540), "fail")])
def test_staggering(rows, status):
    assert check(run(lapped(700, rows=rows, inputs=LOADED)), "west", "bar.lap_stagger").status == status


@pytest.mark.parametrize(("spacing", "status"), [(100, "pass"), (400, "fail")])
def test_a_lap_of_20_mm_bars_needs_transverse_bars_in_its_outer_thirds(spacing, status):
    m = lapped(1100, 20, inputs=LOADED)
    m.bars("across", [(0, 100, -215), (0, 2900, -215)], 10, steps(900, 2100, spacing, 0))
    found = check(run(m), "west", "bar.lap_links")
    assert (found.status, found.values["required"]) == (status, approx(157.1, abs=0.1))


@pytest.mark.parametrize(("stress", "length"), [(300, 2 * 3 * 300 / 3.553), (-300, 3 * (300 - 3 * 17.27) / 3.553)])
def test_b4_lap_in_column_b_and_in_compression(stress, length):
    # K37: f_ctd = 0.2 · 37^(2/3) / 1.5 = 1.480, f_b = 2.4 f_ctd, f_cd = 0.7 · 37 / 1.5
    found = check(run(lapped(550, rows=(500, 600), inputs={"sigma_sd": stress}), code="b4"), "west", "bar.lap")
    assert (found.status, found.values["l0"]) == ("pass", approx(length, rel=1e-3))
