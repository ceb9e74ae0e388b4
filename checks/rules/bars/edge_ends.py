"""An end at the concrete's edge or at an opening: is it free, or should something hold it there?"""

import numpy as np

from ankkuri.checks.geometry.arrays import ROUNDING, cross
from ankkuri.checks.measure.abutments import Side
from ankkuri.checks.measure.courses import Course
from ankkuri.checks.measure.runs import corbel_ahead
from ankkuri.checks.measure.survey import BarSurvey
from ankkuri.checks.recognise.members import Shape
from ankkuri.checks.recognise.structure import Structure
from ankkuri.checks.results import Check
from ankkuri.checks.rules.bars.curtailment import Free, Tip, Undecided, Verdict, fault

_SIN_LEVEL = 0.7
_TIE_DEPTH = 200.0  # mm over a wall's underside, and under it
_BESIDE_OPENING = 75.0  # mm
_WITHIN_MEMBER = 300.0  # mm from its outline; an edge farther in is an opening's


def at_edge(survey: BarSurvey, course: Course) -> Verdict | None:
    """For a bar that runs on to the surface. None where it does not, or a support lies just ahead."""
    structure, (behind, ahead) = survey.structure, course.supports_round(course.reach - ROUNDING)
    if not course.ends_at_edge or ahead or course.junction_ahead or corbel_ahead(course):
        return None
    if not course.spanning and _ties_a_wall_on_columns(structure, course):
        return Undecided("it is the tie of a wall that spans between columns; check the wall as a deep beam")
    if not course.spanning or course.top or (course.on(Side.OVER) and behind is None):
        return Free("at a free edge")
    if _ends_at_opening(structure, course):
        return Free("at an opening")
    if behind is not None and course.is_restrained_by(behind):
        return bare_cantilever(survey, course) or Free("at a cantilever's tip")
    if behind is None and structure.members[course.member].shape != Shape.BEAM:
        on_ground = not structure.supports.get(course.member)
        return Free("at a free edge", "No support is modelled: the member is taken to lie on the ground" * on_ground)
    return Undecided("it is a bottom bar, and no support was found at this end of its member; model the support")


def bare_cantilever(survey: BarSurvey, course: Course) -> Check | None:
    """For a bottom bar: no bar runs along the top at the root, so these may have been put in the wrong face."""
    length = survey.bare_cantilevers.get((course.leg, course.sense))
    if length is None:
        return None
    message = f"It lies at the bottom of a cantilever of {length:.0f} mm, which has no top bar at its root."
    return fault(message, "Add top bars over the support, or move these to the top.", certain=False)


def is_level(structure: Structure, course: Course) -> bool:
    return bool(abs(structure.bars.lines.heading[course.leg, 2]) < _SIN_LEVEL)


def _ties_a_wall_on_columns(structure: Structure, course: Course) -> bool:
    members, wall = structure.members, course.member
    lines = structure.bars.lines
    if members[wall].shape != Shape.WALL or lines.a[course.leg, 2] - members.low[wall, 2] > _TIE_DEPTH:
        return False
    if not is_level(structure, course):
        return False
    below = members.low[wall] - [-ROUNDING, -ROUNDING, _TIE_DEPTH]
    under = members.tree.touching(below, np.r_[members.high[wall, :2] - ROUNDING, below[2] + _TIE_DEPTH / 2])
    return len(under) > 1 and bool((members.shape[under] == Shape.COLUMN).all())


def _ends_at_opening(structure: Structure, course: Course) -> bool:
    (origin, heading), box = course.line(structure.bars.lines), structure.members[course.member].box
    beyond = origin + heading * (course.end + _WITHIN_MEMBER)
    return bool((abs(box.axes @ (beyond - box.centre)) < box.size / 2).all())


def starts_at_opening(tip: Tip) -> bool:
    basis = tip.forces.basis
    return _ends_at_opening(basis.structure, basis.survey.courses[tip.course.leg, -tip.course.sense])


def ends_beside_opening(tip: Tip) -> bool:
    """A wall's or a slab's bar is cut with its neighbours where it would lack cover along an opening's side."""
    members, (origin, heading) = tip.forces.basis.structure.members, tip.line
    member = members[tip.course.member]
    if member.shape not in (Shape.WALL, Shape.SLAB):
        return False
    sideways = _BESIDE_OPENING * cross(member.layering, heading)
    positions = (tip.course.reach - _BESIDE_OPENING, tip.course.reach + 2 * _BESIDE_OPENING)
    probes = np.array([origin + at * heading + side * sideways for side in (-1, 1) for at in positions])
    behind, ahead = np.isin(np.arange(4), members.containing(probes)[0]).reshape(2, 2).T
    return bool((behind & ~ahead).any())
