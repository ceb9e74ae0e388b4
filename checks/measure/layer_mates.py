"""The legs that share a layer with another: parallel, near the same face, and in the same beam or strip."""

from collections.abc import Sequence

import numpy as np

from ankkuri.checks.geometry.arrays import Ints, cross, dot, groups, pick
from ankkuri.checks.measure.courses import Course
from ankkuri.checks.measure.parallel_legs import ParallelLegs
from ankkuri.checks.measure.profiles import FARTHEST_FACE
from ankkuri.checks.recognise.structure import Structure

_COS_PARALLEL = 0.98  # within 11°, which takes in a cranked bar
_LAYER_DEPTH = 0.35  # of the height, over which the tiers of one layer lie
_WALL_STRIP = 600.0  # mm


def find_mates(structure: Structure, courses: Sequence[Course], main_legs: Ints) -> list[Ints]:
    """For each course, the legs along its whole line, its own among them."""
    if not courses:
        return []
    lines = structure.bars.lines
    leg = np.array([each.leg for each in courses])
    heading, left = lines.heading[leg], np.array([each.left for each in courses])
    up, widths = cross(heading, left), np.array([each.widths for each in courses])
    depth = np.array(
        [_LAYER_DEPTH * each.height if each.spanning else min(each.height, _WALL_STRIP) for each in courses]
    )
    ends = np.array(
        [
            (each.start, each.end) if each.sense > 0 else (each.length - each.end, each.length - each.start)
            for each in courses
        ]
    )
    ends = np.clip(ends, -8 * FARTHEST_FACE, lines.size[leg, None] + 8 * FARTHEST_FACE)
    corners = np.stack(
        [
            lines.a[leg] + ends[:, [end]] * heading + across[:, None] * left + rise * depth[:, None] * up
            for end in (0, 1)
            for across in (widths[:, 0], -widths[:, 1])
            for rise in (-1, 1)
        ]
    )
    row, other = ParallelLegs(structure.bars, main_legs, _COS_PARALLEL).beside(leg, corners.min(0), corners.max(0))
    offset = (pick(lines.a, other) + pick(lines.b, other)) / 2 - pick(lines.a, leg[row])
    across, rise = dot(offset, pick(left, row)), dot(offset, pick(up, row))
    within = (across < widths[row, 0]) & (-across < widths[row, 1]) & (abs(rise) < depth[row])
    member = np.array([each.member for each in courses])
    same_body = structure.concrete.are_one_body(structure.hosting.host[lines.bar[other]], member[row])
    keep = (within & same_body) | (other == leg[row])
    mates, of_row = other[keep], groups(row[keep])
    return [mates[of_row[index]] if index in of_row else leg[index : index + 1] for index in range(len(courses))]
