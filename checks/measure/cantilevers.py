"""Cantilevers that have bottom bars, and no top bar at their root."""

from collections.abc import Iterable

import numpy as np

from ankkuri.checks.geometry.arrays import ROUNDING, UP, dot, pick
from ankkuri.checks.measure.courses import SHORTEST_CANTILEVER, Course
from ankkuri.checks.recognise.structure import Structure

_PAST_ROOT = 20.0  # mm
_COS_ALONG = 0.7  # a top bar within 45° of the bottom one


def find_bare_cantilevers(structure: Structure, courses: Iterable[Course]) -> dict[tuple[int, int], float]:
    """By leg and sense: the length of the cantilever that a bottom bar runs out on."""
    bottom = (course for course in courses if course.spanning and not course.top)
    rooted = [(course, root) for course in bottom if (root := _root(course)) is not None]
    if not rooted:
        return {}
    lines = structure.bars.lines
    station, height, above_bottom, to_left, to_right = np.array(
        [(each.station_at(at + _PAST_ROOT), each.height, each.above_bottom, *each.widths) for each, at in rooted]
    ).T
    at_root, heading = lines.locate(station, np.array([course.leg for course, _ in rooted]))
    left = np.array([course.left for course, _ in rooted])
    upper_half = np.stack(
        [
            at_root + side[:, None] * left + (share * height - above_bottom)[:, None] * UP
            for side in (to_left, -to_right)
            for share in (0.5, 1.0)
        ]
    )
    row, leg = structure.legs_near(upper_half.min(axis=0), upper_half.max(axis=0))
    held = set(row[abs(dot(pick(lines.heading, leg), pick(heading, row))) > _COS_ALONG].tolist())
    return {(each.leg, each.sense): each.end - at for row, (each, at) in enumerate(rooted) if row not in held}


def _root(course: Course) -> float | None:
    """The far face of the last support that the bar reaches, where a real cantilever lies beyond it."""
    behind, ahead = course.supports_round(course.reach - ROUNDING)
    is_cantilever = behind and not ahead and course.end - behind.high >= SHORTEST_CANTILEVER * course.height
    return behind.high if behind and is_cantilever else None
