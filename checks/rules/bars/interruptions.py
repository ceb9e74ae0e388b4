"""Places that a layer of bars should cross, and does not: a support, a junction, a joint between two bars."""

import numpy as np

from ankkuri.checks.geometry.arrays import norm
from ankkuri.checks.measure.abutments import Abutment, Side
from ankkuri.checks.results import Check
from ankkuri.checks.rules.bars.curtailment import Tip, Undecided, fault
from ankkuri.checks.rules.bars.edge_ends import starts_at_opening

_NEAR_SUPPORT = 0.25  # of the span, within which top bars should run on over an inner support
LONGEST_STARTER = 100  # diameters past its joint
_BUTT_GAP = 10  # diameters between two bars in one line


def uncrossed_support(tip: Tip, behind: Abutment | None, ahead: Abutment | None) -> Check | None:
    """A top bar stops before a support that the member is continuous over, and no other crosses its face."""
    course = tip.course
    if ahead is None or tip.mates.area_across(ahead.low, ahead.low):
        return None
    gap = ahead.low - course.reach
    is_cantilever = behind is None and (not ahead.loose or course.is_inner(ahead)) and not starts_at_opening(tip)
    near = behind is not None and gap < _NEAR_SUPPORT * (ahead.low - behind.high)
    if not is_cantilever and not (near and course.is_inner(ahead)):
        return None
    what = "its cantilever's root" if is_cantilever else "an inner support"
    message = f"It stops {gap:.0f} mm short of {what}, and no top bar beside it crosses there."
    return fault(message, "Carry top bars over the support, or lap them with bars that cross it.", certain=False)


def short_of_pad_edge(tip: Tip, *, loaded: bool) -> Check | None:
    """None where the other bars of its layer carry on, and no load says that they are too few."""
    course = tip.course
    first_crack = course.end - course.height / 2
    if not loaded and tip.mates.area_across(first_crack, first_crack):
        return None
    gap = course.end - course.reach
    message = f"It stops {gap:.0f} mm from the footing's edge, and the ground's pressure pulls the layer beyond that."
    return fault(message, "Carry the bar on to the edge, and audit again.", certain=loaded)


def uncrossed_junction(tip: Tip) -> Check | None:
    junction = tip.course.junction_ahead
    if junction is None or tip.mates.area_across(junction.low, junction.low):
        return None
    gap = junction.low - tip.course.reach
    message = f"It stops {gap:.0f} mm short of the concrete that its member is cast to, and no bar crosses there."
    return fault(message, "Add corner bars or starter bars across the joint, lapped with these.", certain=False)


def left_alone(tip: Tip, *, past_joint: float) -> Undecided | None:
    """No bar goes on from a starter. That is no doubt where only the start of a wall or a column is modelled."""
    course = tip.course
    is_main_bar = past_joint > LONGEST_STARTER * tip.forces.basis.structure.bars.diameter[course.bar]
    joins_more = any(each.low > course.reach for each in course.on(Side.BESIDE))
    if (is_main_bar or joins_more) and not tip.mates.area_across(course.reach, course.reach):
        return Undecided("no bar carries on from it in its wall or column; model those that do")
    return None


def butt_joint(tip: Tip) -> Check | None:
    """Another bar goes on from its tip, and nothing in the layer passes between them."""
    course, bars, (origin, heading) = tip.course, tip.forces.basis.structure.bars, tip.line
    diameter = float(bars.diameter[course.bar])
    offset = bars.lines.a[tip.mates.legs] - origin
    in_line = norm(offset - np.outer(offset @ heading, heading)) < 2 * diameter
    follows = (abs(tip.mates.first - course.length) < _BUTT_GAP * diameter) & (tip.mates.last > course.length)
    if not (in_line & follows & (tip.mates.legs != course.leg)).any():
        return None
    message = "It meets the next bar end to end, with no lap, and with no coupler in the model."
    return fault(message, "Lap the two bars, or model their coupler.", certain=False)
