"""The legs that share a layer with another: parallel, near the same face, and in the same beam or strip."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ankkuri.checks.geometry.arrays import ROUNDING, Floats, Ints, cross, dot, pick
from ankkuri.checks.measure.courses import Course
from ankkuri.checks.measure.parallel_legs import ParallelLegs
from ankkuri.checks.measure.profiles import FARTHEST_FACE
from ankkuri.checks.recognise.structure import Structure

_COS_PARALLEL = 0.98  # within 11°, which takes in a cranked bar
_LAYER_DEPTH = 0.35  # of the height, over which the tiers of one layer lie
_WALL_STRIP = 600.0  # mm


class Mates(NamedTuple):
    """A row for each leg in a course's layer. Positions are on that course."""

    legs: Ints
    first: Floats
    last: Floats
    bend: Floats  # the larger radius at its two ends
    area: Floats

    def area_across(self, low: float, high: float) -> float:
        """Of the bars that pass both positions."""
        rows = zip(self.first.tolist(), self.last.tolist(), self.bend.tolist(), self.area.tolist())
        return sum(
            [
                area
                for first, last, bend, area in rows
                if first - bend < low - ROUNDING and last + bend > high + ROUNDING
            ],
            0.0,
        )


def find_mates(structure: Structure, courses: Sequence[Course], main_legs: Ints) -> list[Mates]:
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
    keep = within & same_body & (other != leg[row])
    row, other = np.r_[np.arange(len(leg)), row[keep]], np.r_[leg, other[keep]]
    order = np.argsort(row, kind="stable")
    return _measured(structure, courses, row=row[order], other=other[order])


def _measured(structure: Structure, courses: Sequence[Course], *, row: Ints, other: Ints) -> list[Mates]:
    """`row` numbers the course of each other leg, in order."""
    bars = structure.bars
    lines = bars.lines
    leg, sense = np.array([(each.leg, each.sense) for each in courses]).T
    heading = sense[:, None] * lines.heading[leg]
    origin, way = dot(np.where(sense[:, None] > 0, lines.a[leg], lines.b[leg]), heading)[row], pick(heading, row)
    a, b = (dot(pick(ends, other), way) - origin for ends in (lines.a, lines.b))
    first, last = np.minimum(a, b), np.maximum(a, b)
    bend, area = np.maximum(*lines.bends_beside(other).T), bars.area[lines.bar[other]]
    starts = np.searchsorted(row, np.arange(len(courses) + 1)).tolist()
    return [
        Mates(legs=other[own], first=first[own], last=last[own], bend=bend[own], area=area[own])
        for own in map(slice, starts, starts[1:])
    ]
