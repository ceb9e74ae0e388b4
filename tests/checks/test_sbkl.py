"""SBKL plates, against the examples of their manual."""

import pytest
from pytest import approx

from details import sbkl
from helpers import check, element, run
from layouts import slab


def plate(edge=310, thickness=250, size="200x200", name=None, y=1500, width=3000, grade="C25/30", **options):
    m = slab((3000, width, thickness), grade=grade)
    sbkl(
        m,
        size,
        (edge + {"200x200": 60, "150x150": 45, "100x100": 30}[size], y, 0),
        (0, 0, -1),
        (1, 0, 0),
        name or "plate",
        **options or {"inputs": None if name else {"product": f"SBKL {size}"}},
    )
    return m


def resistances(m):
    return check(run(m), "plate", "sbkl.resistance").values


def interaction(m, n, v, moment=0):
    return check(run(m, f"element,N,V,M\nplate,{n},{v},{moment}"), "plate", "sbkl.interaction")


def test_example_1():
    expected = {"k_h": 0.845, "k_V": 0.342, "N_Rd": 67.7, "V_Rd": 42.6, "M_Rd_L": 6.34}
    assert {name: resistances(plate())[name] for name in expected} == approx(expected, rel=2e-3)
    found = [interaction(plate(), *loads) for loads in ((20, 15), (15, 2, 2))]
    assert [(each.status, each.utilisation) for each in found] == [
        ("pass", approx(0.942, abs=1e-3)),
        ("pass", approx(0.984, abs=1e-3)),
    ]


def with_loops(m, tension=0, shear=0, diameter=12, x=170, depth=162, half=60):
    for number in range(tension):
        y, top = (
            1500 + half + (25 + 14 * (number // 2)) if number % 2 else 1500 - half - (25 + 14 * (number // 2)),
            -20 - diameter / 2,
        )
        path = [
            (x - half, y + 700, -depth),
            (x - half, y, -depth),
            (x - half, y, top),
            (x + half, y, top),
            (x + half, y, -depth),
            (x + half, y + 700, -depth),
        ]
        m.bars("tension loop", path, diameter)
    for number in range(shear):
        crown, z = x - half - 8 - diameter / 2, -18 - 13 * number
        m.bars("shear loop", [(1200, 1420, z), (crown, 1420, z), (crown, 1580, z), (1200, 1580, z)], diameter)
    return m


def test_example_2_corrected_does_not_pass():
    # The manual interpolates k_N from the wrong end, omits k_h on N_Rd,max and takes H = 68 in z.
    bare = resistances(plate(110))
    assert (bare["k_N"], bare["N_Rd"], bare["M_Rd_L"], bare["V_Rd"]) == approx((0.649, 43.9, 4.11, 0), rel=2e-3)
    m = with_loops(plate(110), 4, 2, depth=220)
    found = resistances(m)
    assert (found["n_loops_N"], found["n_loops_V"], found["N_Rd"], found["V_Rd"]) == approx(
        (4, 2, 96.6 * 0.845, 47.5), rel=0.03
    )
    cases = [interaction(m, *loads) for loads in ((20, 22), (15, 10, 1), (40, 10))]
    assert [each.utilisation for each in cases] == approx([0.99, 1.08, 0.98], abs=0.015)
    assert [each.status for each in cases] == ["pass", "fail", "pass"]


def test_tension_loops_match_examples_a_and_b():
    assert resistances(with_loops(plate(110, 400), 4, depth=350))["N_Rd_re"] == approx(127.2, abs=0.1)
    small = resistances(with_loops(plate(140, 400, "100x100"), 2, diameter=6, depth=300, half=30))
    assert (small["N_Rd_re"], small["N_Rd"]) == (approx(9.1, abs=0.05), 14.5)  # bars never lower a resistance


def test_shear_loops_match_example_c_with_the_value_of_table_9():
    m = with_loops(plate(125, 240, "150x150"), shear=2, diameter=10, half=45)
    assert resistances(m)["V_Rd_re"] == approx(2 * 1.42 * 13.0, abs=0.05)


def test_a_corner_takes_the_factor_of_two_edges():
    assert resistances(plate(110, 400, y=170))["k_N"] == approx(0.23 + 0.77 * 60 / 193, abs=1e-3)


def test_a_neighbour_counts_as_an_edge_halfway_to_it():
    m = plate(1200, 400)
    sbkl(m, "200x200", (1260, 1920, 0), (0, 0, -1), (1, 0, 0))
    assert resistances(m)["k_N"] == approx(0.49 + 0.51 * 100 / 193, abs=1e-3)


def test_a_small_attached_part_reduces_tension():
    m = plate(1200, 400)
    m.element("IfcMember", "strut", [m.box((1230, 1470, 0), (1290, 1530, 300))], "S355")
    assert resistances(m)["N_Rd"] == approx(80.2 * (120 - 95) / (120 - 60), rel=1e-3)


@pytest.mark.parametrize(
    "name", ["SBKL 200x200", "sbkl200*200", "Kiinnityslevy SBKL-200/200", "SBKL_200X200 P1", "SBKLRr 200 × 200", "SBKL"]
)
def test_it_is_recognised_however_it_is_spelt(name):
    assert check(run(plate(name=name)), name, "sbkl.product").status == "pass"


def test_a_plate_modelled_smaller_than_its_name_is_checked_as_modelled():
    results = run(plate(size="100x100", name="SBKL 300x300"))
    rules = {each.rule: each.status for each in element(results, "SBKL 300x300").checks}
    assert rules["sbkl.product"] == "review"
    assert "fastening.cone" in rules and "sbkl.resistance" not in rules


def test_outside_the_tables_it_says_so_and_does_not_pass():
    assert check(run(plate(40)), "plate", "fastening.placement").status == "fail"
    found = interaction(plate(grade="C20/25"), 1, 1)
    assert found.status == "not_checked"
    assert "C25/30" in found.message


def test_the_next_size_is_offered():
    found = interaction(plate(1200, 400, "150x150"), 45, 20)
    assert found.status == "fail"
    assert found.remedy == "Use SBKL 100x300."  # the least area that holds it
