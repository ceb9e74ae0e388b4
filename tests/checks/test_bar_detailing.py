"""Cover, spacing, bends and links, from models. In XC1 and C30/37 the Finnish c_nom is max(Ø, 10) + 10."""

import pytest
from pytest import approx

from details import links_round, steps
from helpers import check, element, run
from layouts import beam, slab
from modeller import Modeller


def with_bar(z, diameter=16, **member):
    m = slab(**member)
    m.bars("bar", [(100, 1000, z), (2900, 1000, z)], diameter)
    return m


@pytest.mark.parametrize(("cover", "status"), [(26, "pass"), (25.2, "pass"), (24, "fail"), (-3, "fail")])
def test_cover_is_allowed_a_millimetre_of_rounding(cover, status):
    found = check(run(with_bar(-cover - 8)), "bar", "bar.cover")
    assert (found.status, found.values["cover"], found.values["required"]) == (status, approx(cover), 26)


@pytest.mark.parametrize(
    ("code", "member", "required"),
    [
        ("ec2-fi", {"exposure": "XC4 + XF1"}, 35),
        ("ec2-fi", {"exposure": "XD1", "inputs": {"service_life": 100}}, 45),
        ("ec2-fi", {"inputs": {"aggregate": 40}}, 31),
        ("ec2-fi", {"precast": True, "inputs": {"deviation": 5}}, 21),
        ("ec2", {"exposure": "XC2"}, 35),
        ("ec2", {"inputs": {"cast_against": "soil"}}, 75),
        ("ec2", {"inputs": {"cast_against": "blinding"}}, 40),
    ],
)
def test_nominal_cover_follows_the_member(code, member, required):
    assert check(run(with_bar(-350, **member), code=code), "bar", "bar.cover").values["required"] == required


def test_an_opening_is_a_surface():
    found = check(run(with_bar(-200, openings=[((1000, 1020, -500), (1500, 1500, 100))])), "bar", "bar.cover")
    assert (found.status, found.values["cover"], found.remedy) == ("fail", 12, "Move the bar 14 mm.")
    assert "opening" in found.message


def test_end_cover_is_measured_from_the_flat_end():
    m = slab()
    m.bars("bar", [(28, 1000, -200), (2900, 1000, -200)], 16)
    assert check(run(m), "bar", "bar.cover").values["cover"] == 28


@pytest.mark.parametrize(("precast", "status"), [(False, "pass"), (True, "fail")])
def test_a_joint_is_a_surface_only_between_precast_members(precast, status):
    m = slab(precast=precast)
    m.member("IfcSlab", "next", ((0, 3000, -400), (3000, 6000, 0)), precast=precast)
    m.bars("bar", [(100, 2985, -200), (2900, 2985, -200)], 16)
    assert check(run(m), "bar", "bar.cover").status == status


def test_a_starter_bar_is_no_cover_fault_but_a_stub_and_a_stray_are_for_review():
    m = slab()
    for name, x, low, high in (("starter", 500, -350, 800), ("stub", 1000, -350, 70), ("stray", 1500, 500, 1500)):
        m.bars(name, [(x, 1000, low), (x, 1000, high)], 12)
    results = run(m)
    assert check(results, "starter", "bar.cover").status == "pass"
    assert check(results, "stub", "bar.host").status == check(results, "stray", "bar.host").status == "review"


@pytest.mark.parametrize(("clear", "status"), [(20, "pass"), (15, "fail")])
def test_clear_spacing(clear, status):
    m = slab()
    m.bars("bars", [(100, 1000, -200), (2900, 1000, -200)], 16, [(0, 0, 0), (0, 16 + clear, 0)])
    m.bars("crossing", [(1000, 100, -184), (1000, 2900, -184)], 16)
    results = run(m)
    found = check(results, "bars", "bar.spacing")
    assert (found.status, found.values["clear"], found.values["required"]) == (status, clear, 20)
    assert element(results, "crossing").status == "pass"


@pytest.mark.parametrize(("diameter", "equivalent", "status"), [(20, 34.6, "pass"), (32, 55.4, "fail")])
def test_a_bundle_of_three_counts_by_its_equivalent_diameter(diameter, equivalent, status):
    m = slab()
    m.bars(
        "bars",
        [(100, 1000, -200), (2900, 1000, -200)],
        diameter,
        [(0, 0, 0), (0, diameter, 0), (0, diameter / 2, 0.866 * diameter)],
    )
    results = run(m)
    assert check(results, "bars", "bar.bundle").status == status
    assert check(results, "bars", "bar.cover").values["required"] == approx(equivalent + 10, abs=0.1)
    assert check(results, "bars", "bar.spacing").status == "pass"


@pytest.mark.parametrize(
    ("code", "mandrel", "status"),
    [
        ("ec2-fi", 180, "pass"),
        ("ec2-fi", 140, "review"),
        ("ec2-fi", 120, "fail"),
        ("ec2", 140, "pass"),
        ("b4", 100, "pass"),
        ("b4", 80, "fail"),
    ],
)
def test_mandrel_of_a_20_mm_hook(code, mandrel, status):
    m = slab()
    m.bars("bar", [(100, 1000, -350), (2900, 1000, -350), (2900, 1000, -50)], 20, mandrel=mandrel)
    found = check(run(m, code=code), "bar", "bar.bend")
    assert (found.status, found.values["mandrel"]) == (status, approx(mandrel, abs=0.1))


@pytest.mark.parametrize(("tail", "status"), [(50, "pass"), (35, "fail")])
def test_a_link_needs_50_mm_past_its_hook(tail, status):
    m = beam(links=0)
    links_round(m, "links", (0, 0, 0), (0, 280, 480), 0, steps(0, 5000, 200, 0), tail=tail)
    found = check(run(m), "links", "link.anchorage")
    assert (found.status, found.values["provided"]) == (status, approx(tail, abs=0.1))


def test_without_concrete_cover_is_not_checked():
    m = Modeller()
    m.bars("bar", [(0, 0, 0), (1000, 0, 0)], 12)
    assert element(run(m), "bar").status == "not_checked"


def test_the_overlapping_hooks_of_column_bars_are_no_lap():
    m = Modeller()
    m.member("IfcColumn", "column", ((0, 0, 0), (220, 220, 3000)))
    m.bars("left", [(40, 50, 40), (40, 50, 2950), (180, 50, 2950)], 10)
    m.bars("right", [(180, 60, 40), (180, 60, 2950), (40, 60, 2950)], 10)
    assert "bar.lap" not in run(m).summary.rules


def test_a_ring_has_its_cover_checked_and_its_ends_left_to_the_engineer():
    m = Modeller()
    m.member("IfcColumn", "column", m.rod((0, 0, 0), (0, 0, 3000), 400))
    circle = m.add(f"IFCCIRCLE({m.axes((0, 0, 500))},166.)")
    m.bars("ring", m.add(f"IFCSWEPTDISKSOLID({circle},4.,$,$,$)"), 8)
    results = run(m)
    assert check(results, "ring", "bar.cover").values["cover"] == approx(30, abs=0.3)
    assert check(results, "ring", "link.anchorage").status == "not_checked"
