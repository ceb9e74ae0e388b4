"""An end within the concrete that lies past no section and laps with nothing: is it free, open, or a fault?"""

import numpy as np

from ankkuri.checks.geometry.arrays import ROUNDING, norm
from ankkuri.checks.measure.abutments import Abutment, Side
from ankkuri.checks.measure.courses import Course
from ankkuri.checks.measure.runs import corbel_ahead
from ankkuri.checks.measure.survey import BarSurvey
from ankkuri.checks.results.sheet import kn
from ankkuri.checks.rules.bars.curtailment import Free, Tip, Undecided, Verdict, fault, in_hogging, in_sagging
from ankkuri.checks.rules.bars.edge_ends import bare_cantilever, ends_beside_opening, is_level, starts_at_opening
from ankkuri.checks.rules.bars.interruptions import butt_joint, uncrossed_junction, uncrossed_support


def within_concrete(tip: Tip) -> Verdict:
    course = tip.course
    if is_distribution(tip.forces.basis.survey, course):
        return butt_joint(tip) or Free("a distribution bar")
    if not course.spanning:
        return _in_wall_or_column(tip)
    behind, ahead = course.supports_round(course.reach - ROUNDING)
    return _top_bar(tip, behind, ahead) if course.top else _bottom_bar(tip, behind, ahead)


def is_distribution(survey: BarSurvey, course: Course) -> bool:
    """Its slab rests on walls or beams, and none of them is on this bar's line. In a flat slab every bar is main."""
    return course.member in survey.slabs_on_lines and not course.on(Side.UNDER) and is_level(survey.structure, course)


def _bottom_bar(tip: Tip, behind: Abutment | None, ahead: Abutment | None) -> Verdict:
    course = tip.course
    if behind and ahead:
        return in_sagging(tip, behind, ahead)
    if behind and course.is_restrained_by(behind):
        return bare_cantilever(tip.forces.basis.survey, course) or Free("on a cantilever's compressed side")
    if ahead and not (course.starts_at_edge and starts_at_opening(tip)) and (not ahead.loose or course.is_inner(ahead)):
        return Free("on a cantilever's compressed side")
    if ahead and not tip.mates.area_across(ahead.low, ahead.low):
        message = (
            f"It stops {ahead.low - course.reach:.0f} mm short of its support, which no bottom bar beside it reaches."
        )
        return fault(message, "Carry it into the support.", certain=False)
    return butt_joint(tip) or _unexplained(tip)


def _top_bar(tip: Tip, behind: Abutment | None, ahead: Abutment | None) -> Verdict:
    course = tip.course
    if (bearing := corbel_ahead(course)) and not tip.mates.area_across(bearing.low, bearing.low):
        message = (
            f"It stops {bearing.low - course.reach:.0f} mm short of the bearing on its corbel, as all its ties do."
        )
        return fault(message, "Carry the tie past the bearing, and end it in a loop or a welded bar.", certain=True)
    if missed := uncrossed_support(tip, behind, ahead):
        return missed
    if behind is None and ahead is None:
        return butt_joint(tip) or _unexplained(tip)
    if behind and not ahead and course.is_restrained_by(behind) and course.passes(behind):
        crossing = tip.mates.area_across(behind.high, behind.high)
        return in_hogging(tip, behind, None) if crossing else _unexplained(tip)
    return Free("a top bar where the member does not hog")


def _in_wall_or_column(tip: Tip) -> Verdict:
    if uncrossed := uncrossed_junction(tip):
        return uncrossed
    if tip.course.junction_ahead and tip.course.ends_at_edge:
        return Free("at a free edge")
    return butt_joint(tip) or _unexplained(tip)


def _unexplained(tip: Tip) -> Verdict:
    basis, course = tip.forces.basis, tip.course
    lines = basis.structure.bars.lines
    if ends_beside_opening(tip):
        return Free("at an opening")
    is_u_bar = norm(lines.turning(lines.start[[course.bar]], lines.end[[course.bar]]))[0] > np.radians(150)
    if is_u_bar and course.starts_at_edge:
        return Free("a U bar that closes a free edge")
    length = tip.forces.development.of_end(course.bar, course.sense)[1]
    if not np.isfinite(length):
        return Undecided("it ends within the concrete, and its bond is outside the code")
    force = tip.forces.development.yield_force(course.bar)
    return Undecided(
        f"it ends past no section, and develops {kn(force)} over {length:.0f} mm; check what pulls it there"
    )
