"""Published results for EN 1993-1-8 base plates."""

import numpy as np
import pytest
import shapely
from pytest import approx

from ankkuri.checks.formulas import base_plates, steel_members, strength
from ankkuri.checks.measure.base_shapes import effective_area


def test_compression_matches_walds_jrc_workshop_example():
    section = shapely.union_all(
        [shapely.box(-100, -100, 100, -85), shapely.box(-4.5, -90, 4.5, 90), shapely.box(-100, 85, 100, 100)]
    )
    fjd = base_plates.BETA_J * 2.5 * strength.fcd(12, 1, 1.5)
    c = base_plates.bearing_width(18, 235, fjd, 1)
    area = effective_area(section, shapely.box(-170, -170, 170, 170), c).area
    assert (fjd, c, area, fjd * area / 1e3) == approx((13.3, 43.7, 66722, 887), rel=5e-3)


def test_bearing_width_matches_steel_buildings_in_europe_part_5():
    assert base_plates.bearing_width(45, 255, 20, 1) == approx(93, rel=5e-3)


@pytest.mark.parametrize(
    ("side", "thickness", "fy", "printed"),
    [
        (400, 20, 265, [991, 1110, 1250, 1380, 1490]),
        (400, 40, 265, [1430, 1740, 2090, 2400, 2690]),
        (500, 60, 255, [2220, 2700, 3230, 3710, 4150]),
        (700, 70, 245, [3420, 3750, 4130, 4490, 4830]),
    ],
)
def test_round_hollow_base_matches_sci_p358_table_g33(side, thickness, fy, printed):
    tube = shapely.Point(0, 0).buffer(136.5, 64) - shapely.Point(0, 0).buffer(131.5, 64)
    plate = shapely.box(*np.repeat([-side / 2, side / 2], 2))
    fjd = [0.85 * fck / 1.5 for fck in (16, 20, 25, 30, 35)]
    found = [
        each * effective_area(tube, plate, base_plates.bearing_width(thickness, fy, each, 1)).area / 1e3 for each in fjd
    ]
    assert found == approx(printed, rel=5e-3)


def test_t_stub_matches_sci_p398_example_c1():
    circular, straight = base_plates.yield_lines(30.4, 50, 75, 100, 125)
    moment, bolts = base_plates.plastic_moment(straight, 25, 265, 1), 2 * base_plates.bolt_tension(353, 800, 1.25)
    modes = base_plates.mode_1(moment, 30.4, 38, 9.8875), base_plates.mode_2(moment, 30.4, 38, bolts)
    assert (circular, straight, *modes) == approx((191, 125, 901e3, 377e3), rel=2e-3)


def test_lengths_that_need_no_buckling_check_match_the_thesis_table_6():
    found = [steel_members.stocky_length(strength.stress_area(size), 355) for size in (12, 16, 20, 24, 30, 36)]
    assert found == approx([33.0, 45.0, 56.2, 67.5, 85.1, 102.7], abs=0.06)
