"""Headed, hooked and ribbed anchors from models. In cracked C30/37 one cone of h_ef = 200 resists 91.92 kN."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from details import bolted_plate, headed, square, steps
from helpers import check, element, run
from layouts import slab
from modeller import Modeller


def plate(x=1500, y=1500, m=None, **options):
    """Four M20 bolts, 200 mm apart."""
    m = m or slab()
    bolted_plate(m, "plate", (x, y, 0), **options)
    return m


def loaded(m, **loads):
    return run(m, f"element,{','.join(loads)}\nplate,{','.join(map(str, loads.values()))}")


def test_with_no_load_resistances_are_given_and_only_the_placement_is_judged():
    results = run(plate())
    cone = check(results, "plate", "fastening.cone")
    assert (cone.status, cone.values["Ac_N"], cone.values["N_Rd"]) == (
        "not_checked",
        800**2,
        approx(91.92 * 64 / 36, rel=1e-3),
    )
    assert check(results, "plate", "fastening.placement").status == "pass"
    assert (element(results, "plate").kind, len(element(results, "plate").parts)) == ("anchor", 5)


def test_an_anchor_without_cover_fails_its_placement():
    assert check(run(plate(130)), "plate", "fastening.placement").status == "fail"


@pytest.mark.parametrize(
    ("rule", "load", "x", "limit"),
    [
        ("steel_tension", "N", 1500, 4 * 245 * 800 / 1.5e3),
        ("pullout", "N", 1500, 4 * 7.5 * 0.7854 * (46**2 - 20**2) * 30 / 1.5e3),
        ("cone", "N", 200, 91.92 * (600 * 800 / 600**2) * 0.8),
        (
            "blowout",
            "N",
            180,
            2 * 8.7 * 80 * (1347.7 * 30) ** 0.5 / 1.5e3 * (520 / 320) * (1.4142 - 0.4142 * 200 / 320),
        ),
        ("steel_shear", "V", 1500, 4 * 0.5 * 245 * 800 / 1.25e3),
        ("pryout", "V", 1500, 2 * 91.92 * 64 / 36),
        ("edge", "V", 200, 1.7 * 20**0.1414 * 200**0.0725 * 30**0.5 * 100**1.5 / 1.5e3 * (500 * 150 / 45000)),
    ],
)
def test_each_way_of_failing_turns_at_its_resistance(rule, load, x, limit):
    under, over = (
        check(loaded(plate(x), **{load: share * limit}), "plate", f"fastening.{rule}") for share in (0.99, 1.01)
    )
    assert (under.status, over.status) == ("pass", "fail")
    assert over.remedy


@pytest.mark.parametrize(("shear", "status"), [(100, "pass"), (220, "fail")])
def test_interaction(shear, status):
    found = check(loaded(plate(3000, 3000, slab((6000, 6000, 400))), N=120, V=shear), "plate", "fastening.interaction")
    n, v = 120 / 163.4, shear / 326.8
    assert (found.status, found.values["concrete"]) == (status, approx(min(n**1.5 + v**1.5, (n + v) / 1.2), rel=1e-3))


def test_shear_in_world_axes_loads_only_the_edge_that_it_points_at():
    m = plate(200, m=slab(m=Modeller(turn=90)))  # the near edge now faces -y
    assert [check(loaded(m, Fy=force), "plate", "fastening.edge").status for force in (-30, 30)] == ["fail", "pass"]


@pytest.mark.parametrize(
    ("inputs", "tension", "status"),
    [
        (None, 20, "not_checked"),
        ({"c_cr_sp": 400, "h_min": 400}, 60, "pass"),
        ({"c_cr_sp": 400, "h_min": 400}, 90, "fail"),
    ],
)
def test_splitting_needs_the_approvals_distances(inputs, tension, status):
    # 91.92 · (700 · 1000 / 800²) · (0.7 + 0.3 · 100 / 400) = 77.9 kN
    assert check(loaded(plate(200, inputs=inputs), N=tension), "plate", "fastening.splitting").status == status


@pytest.mark.parametrize(("tension", "status"), [(220, "pass"), (420, "fail")])
def test_hairpins_take_the_place_of_the_cone(tension, status):
    m = plate(m=slab((3000, 3000, 900)))
    hairpin = [(-60, 0, -850), (-60, 0, -35), (60, 0, -35), (60, 0, -850)]
    m.bars("hairpins", hairpin, 16, [(x, y + 30, 0) for x, y in square((1500, 1500), 200)])
    results = loaded(m, N=tension)
    bars = check(results, "plate", "fastening.reinforcement")
    # Each of 8 legs has 200 − 67/1.5 − 35 = 120.3 mm in the cone: π · 16 · 120.3 · 3.041 / 0.7 = 26.3 kN
    assert (bars.values["n_legs"], bars.values["N_Rd"]) == (8, approx(210.1, abs=0.5))
    assert check(loaded(m, N=tension - 20), "plate", "fastening.cone").status == status


@pytest.mark.parametrize(("shear", "status"), [(60, "pass"), (90, "fail")])
def test_loops_at_an_edge_take_its_place(shear, status):
    m = plate(250)
    loop = [(1200, -45, -35), (30, -45, -35), (30, 45, -35), (1200, 45, -35)]
    m.bars("loops", loop, 16, [(0, y, z) for y in (1400, 1600) for z in (0, -25)])
    assert check(loaded(plate(250), Fx=-shear), "plate", "fastening.edge").status == "fail"
    found = check(loaded(m, Fx=-shear), "plate", "fastening.edge_reinforcement")
    # Four legs reach 82 mm into the break-out and four 70 mm, in poor bond; e_s = 72.5 and z = 255
    held = 4 * (82 + 70) * 3.1416 * 16 * 0.7 * 3.041 / 0.7 / (1 + 72.5 / 255)
    assert (found.status, found.values["V_Rd"]) == (status, approx(held / 1e3, rel=2e-3))


def test_dense_bars_over_a_shallow_anchor_reduce_its_cone():
    m = plate(hef=80)
    m.bars("mesh", [(100, 0, -40), (2900, 0, -40)], 12, steps(1050, 1950, 100, 1))
    assert check(run(m), "plate", "fastening.cone").values["psi_re"] == 0.9


@pytest.mark.parametrize(("force", "status"), [(-4000, "pass"), (-4000.0 * 1.3, "fail")])
def test_pressure_under_the_plate(force, status):
    assert (
        check(loaded(plate(m=slab((3000, 3000, 900))), N=force), "plate", "fastening.bearing").status == status
    )  # 3 · 17 · 300²


def rods(path, steel, m=None):
    m = m or slab((3000, 3000, 1500))
    m.element("IfcPlate", "plate", [m.box((1350, 1350, 0), (1650, 1650, 25))], "S355")
    for x, y in square((1500, 1500), 200):
        m.element("IfcMechanicalFastener", "rod", [m.swept([(x + u, y, z) for u, z in path], 20, 60)], steel)
    return m


@pytest.mark.parametrize(("tension", "status"), [(300, "pass"), (420, "fail")])
def test_a_hooked_smooth_bolt_holds_by_bond_and_is_never_taken_as_headed(tension, status):
    results = loaded(rods([(0, 70), (0, -1000), (120, -1000)], "S235"), N=tension)
    length = 1000 + 120 - 80 + 62.8
    assert check(results, "plate", "fastening.bond").values["N_Rd"] == approx(
        3.1416 * 20 * length * 1.352 / 1e3, rel=0.01
    )
    assert check(results, "plate", "fastening.bond").status == status
    assert check(results, "plate", "fastening.cone").status == "not_checked"


@pytest.mark.parametrize(("tension", "status"), [(200, "pass"), (340, "fail")])
def test_a_long_ribbed_anchor_laps_with_the_bars_beside_it(tension, status):
    m = rods([(0, 70), (0, -700)], "B500B")
    m.bars("main", [(0, 0, -50), (0, 0, -1450)], 20, [(x, y, 0) for x, y in square((1500, 1500), 200, 300)])
    found = check(loaded(m, N=tension), "plate", "fastening.lap")
    assert (found.status, found.values["N_Rd"]) == (status, approx(4 * 3.1416 * 20 * 650 * 3.041 / 1.5e3, rel=1e-3))


def test_a_move_that_is_offered_mends_the_model_and_is_the_least():
    move = int(re.search(r"[Mm]ove it (\d+) mm", check(loaded(plate(200), V=30), "plate", "fastening.edge").remedy)[1])
    assert [check(loaded(plate(200 + by), V=30), "plate", "fastening.edge").status for by in (move, move - 5)] == [
        "pass",
        "fail",
    ]


def test_a_socket_is_listed_with_its_edge_distance():
    m = slab()
    m.element("IfcDiscreteAccessory", "Lifting socket", [m.rod((300, 900, 0), (300, 900, -120), 30)], "S355")
    found = check(run(m), "Lifting socket", "fastening.placement")
    assert (found.status, found.values["c_min"]) == ("not_checked", approx(300))


@pytest.mark.parametrize(("hole", "under", "thickness"), [(30, False, 250), (30, True, 250), (None, True, 2250)])
def test_a_duct_through_the_member_does_not_thicken_it(hole, under, thickness):
    m = Modeller()
    slab((3000, 3000, 250), m, openings=[m.rod((1500, 1500, 10), (1500, 1500, -260), hole)] if hole else [])
    if under:  # a wall under the slab, or the floor of the storey below
        m.member("IfcWall", "under", ((0, 1000, -2250), (3000, 2000, -2000 if hole else -250)))
        m.member("IfcColumn", "column", ((0, 1000, -2250), (400, 1400, 0)))
    assert check(run(stud(m, 1500, 1500)), "stud", "fastening.placement").values["h"] == approx(thickness)


def stud(m, x, y, name="stud"):
    m.element("IfcMechanicalFastener", name, headed(m, (x, y, 50), (0, 0, -1), 250, 20), "8.8")
    return m


def cone_area(m):
    return check(run(m), "stud", "fastening.cone").values["Ac_N"]


def test_concrete_behind_an_opening_does_not_count_and_neighbours_share_at_the_midline():
    slot = ((1600, 500, -500), (1650, 2500, 100))
    assert cone_area(stud(slab(openings=[slot]), 1500, 1500)) == approx(400 * 600, rel=1e-3)
    assert cone_area(stud(stud(slab(), 1500, 1500), 1800, 1500, "next")) == approx(450 * 600)


@settings(max_examples=20)
@given(
    st.floats(0, 360),
    st.tuples(*[st.floats(-3e9, 3e9)] * 2, st.floats(-1e5, 1e5)),
    st.integers(170, 500),
    st.sampled_from(["mm", "m", "inch"]),
)
def test_turning_or_moving_the_model_changes_nothing(turn, offset, x, unit):
    def outcome(m):
        results = loaded(plate(x, 260, slab(m=m, openings=[((700, 100, -500), (900, 500, 100))])), N=40, V=15, M=3)
        return {each.rule: (each.status, each.utilisation or 0) for each in element(results, "plate").checks}

    moved = outcome(Modeller(unit=unit, turn=turn, offset=offset))
    assert moved == {rule: (status, approx(used, abs=2e-3)) for rule, (status, used) in outcome(Modeller()).items()}


@settings(max_examples=40)
@given(st.integers(60, 500), st.integers(40, 350), st.integers(-400, 300), st.integers(10, 500), st.integers(10, 500))
def test_cutting_concrete_away_or_adding_a_neighbour_never_enlarges_a_cone(edge, ahead, aside, width, length):
    def cone(m):
        values = check(run(m), "stud", "fastening.cone").values
        return values["Ac_N"], values["N_Rd"]

    whole = cone(stud(slab(), edge, 400))
    hole = ((edge + ahead, 400 + aside, -500), (edge + ahead + width, 400 + aside + length, 100))
    for changed in (
        stud(slab(openings=[hole]), edge, 400),
        stud(stud(slab(), edge, 400), edge + ahead + 20, 800 + aside, "next"),
    ):
        area, resistance = cone(changed)
        assert area <= whole[0] + 1
        assert resistance <= whole[1] + 0.01


def test_column_shoes_are_listed_and_their_bolts_take_the_columns_load():
    m = slab((3000, 3000, 700))
    m.member("IfcColumn", "column", ((1310, 1310, 50), (1690, 1690, 3000)), precast=True)
    for x, y in square((1500, 1500), 280):
        m.element("IfcMechanicalFastener", "bolt", headed(m, (x, y, 130), (0, 0, -1), 417, 25, 55), "B500B")
        m.element("IfcDiscreteAccessory", "Column shoe", [m.box((x - 50, y - 50, 50), (x + 50, y + 50, 85))], "S355")
    results = run(m, "element,N,V\ncolumn,100,10")
    assert check(results, "bolt", "fastening.pullout").values["F_Ed"] == 25
    assert check(results, "bolt", "fastening.steel_shear").values["alpha_M"] == 2
    assert element(results, "Column shoe").status == "not_checked"
