"""A bar that stops in a span: do the others of its layer carry on what it leaves? EN 1992-1-1 9.2.1.3 and 9.3.1."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ankkuri.checks.formulas import beams, ties
from ankkuri.checks.geometry.arrays import ROUNDING, Floats
from ankkuri.checks.measure.abutments import Abutment
from ankkuri.checks.measure.courses import Course
from ankkuri.checks.measure.layer_mates import Mates
from ankkuri.checks.recognise.members import Shape
from ankkuri.checks.results import Check, Status, gravity
from ankkuri.checks.results.sheet import Sheet, kn, knm, ratio, up_to
from ankkuri.checks.rules.bars.bar_ends import stated_stresses
from ankkuri.checks.rules.bars.forces import Forces

CLAUSE = "EN 1992-1-1 9.2.1.3"
_SECTIONS = 40
_NOTHING = 0.02  # of the most that the layer carries
_SURELY_HOGGING = 0.15  # of the clear span, beside an inner support under an even load
_NO_LOAD = "No load given: the layer is tried at its design yield where it is pulled hardest"


class Undecided(NamedTuple):
    """It fails only at full yield, and nothing shows that the bars are pulled so hard."""

    reason: str


class Free(NamedTuple):
    """It needs no force."""

    reason: str
    assumption: str = ""


Verdict = Free | Undecided | Check


@dataclass(eq=False)
class Tip:
    """The end of a course, among the legs of its layer."""

    forces: Forces
    course: Course
    mates: Mates

    @cached_property
    def line(self) -> tuple[Floats, Floats]:
        return self.course.line(self.forces.basis.structure.bars.lines)

    def carried(self, positions: Floats) -> Floats:
        return self.forces.development.forces(self.mates.legs, *self.line, positions)

    @property
    def growth(self) -> float:
        """The length before the tip over which its own bar has not reached yield."""
        return min(self.forces.development.of_end(self.course.bar, self.course.sense)[1], self.course.length)

    @property
    def shift(self) -> float:
        structure, member = self.forces.basis.structure, self.course.member
        has_links = structure.members[member].shape == Shape.BEAM and structure.is_link[structure.bars_in[member]].any()
        return beams.shift(self.course.depth, structure.inputs_of(member).cot_theta if has_links else None)


@lru_cache(maxsize=1024)
def fault(message: str, remedy: str, *, certain: bool) -> Check:
    """One that the geometry shows, whatever the load."""
    return Sheet("bar.anchorage", clause=CLAUSE).close(Status.FAIL if certain else Status.REVIEW, None, message, remedy)


def in_sagging(tip: Tip, behind: Abutment, ahead: Abutment) -> Check | Undecided:
    """A bottom bar that stops between two supports."""
    course = tip.course
    is_beam = tip.forces.basis.structure.members[course.member].shape == Shape.BEAM or sum(course.widths) < 1000
    diameter = float(tip.forces.basis.structure.bars.diameter[course.bar])
    if not tip.mates.area_across(ahead.low, ahead.low):
        gap = ahead.low - course.reach
        if max(tip.mates.last.tolist()) <= course.reach + ROUNDING or gap < tip.growth:
            message = f"It stops {gap:.0f} mm short of its support, and no bottom bar beside it reaches the support."
            remedy = f"Lengthen the bar by at least {up_to(gap + max(10 * diameter, 100)):.0f} mm, and audit again."
            return fault(message, remedy, certain=is_beam)
    positions = np.unique(np.r_[np.linspace(behind.high, ahead.low, _SECTIONS + 1), tip.mates.first, tip.mates.last])
    positions = positions[(positions >= behind.high) & (positions <= ahead.low)]
    carried = tip.carried(positions)
    at_tip = float(np.interp(course.reach, positions, carried))
    if course.reach < ahead.low - ROUNDING and at_tip <= _NOTHING * carried.max():
        message = "Every bottom bar stops here, with no lap or coupler: the layer carries nothing at this section."
        return fault(message, "Lap the bars, or carry them through.", certain=is_beam)
    if by_moments := _by_moments(tip):
        return by_moments
    first, last = (behind.low + behind.high) / 2, (ahead.low + ahead.high) / 2
    nearer = np.minimum(np.minimum(positions - first, last - positions) + tip.shift, (last - first) / 2)
    shape = 4 * nearer * (last - first - nearer) / (last - first) ** 2
    peak = float(np.interp((first + last) / 2, positions, carried))
    assumption = "The load is taken as even along a simply supported span"
    return _by_shape(tip, positions, carried, pulled=peak * shape, assumption=assumption, surely=False)


def in_hogging(tip: Tip, support: Abutment, ahead: Abutment | None) -> Check | Undecided:
    """A top bar that stops past a support, in the next span or on a cantilever."""
    course = tip.course
    if by_moments := _by_moments(tip):
        return by_moments
    if ahead is None:
        zone, assumption = course.end - support.high, "The cantilever's moment is taken to fall evenly to its tip"
    else:
        has_span_behind = course.supports_round(support.low - ROUNDING)[0] is not None
        cantilever = 0.0 if has_span_behind else support.low - course.start
        zone = ties.hogging_length(ahead.low - support.high, cantilever)
        assumption = f"The moment is taken to change its sign {zone:.0f} mm from the support's face"
    last = min(support.high + zone + tip.shift, ahead.low if ahead else course.end - course.depth)
    positions = np.unique(np.r_[np.linspace(support.high, last, _SECTIONS + 1), min(course.reach, last)])
    carried = tip.carried(positions)
    shape = (1 - (positions - support.high - tip.shift) / zone).clip(0, 1)
    clear = (ahead.low if ahead else np.inf) - support.high
    is_restrained = ahead is None or support.low - course.start > course.height
    in_the_zone = course.reach - support.high < min(_SURELY_HOGGING * clear, zone - course.depth)
    surely = is_restrained and in_the_zone and not tip.mates.area_across(course.reach, course.reach)
    return _by_shape(tip, positions, carried, pulled=carried[0] * shape, assumption=assumption, surely=surely)


def _by_shape(
    tip: Tip, positions: Floats, carried: Floats, *, pulled: Floats, assumption: str, surely: bool
) -> Check | Undecided:
    """`pulled` is the tension with the layer at yield where it is greatest. `surely` holds under any real load."""
    basis, course = tip.forces.basis, tip.course
    fyd = tip.forces.development.yield_force(course.bar) / float(basis.structure.bars.area[course.bar])
    stated = max(stated_stresses(basis, course.bar), key=lambda each: each.stress, default=None)
    demand = pulled * (min(max(stated.stress, 0) / fyd, 1) if stated else 1)
    sheet = Sheet("bar.anchorage", stated.case if stated else "", clause=CLAUSE)
    sheet.assume(assumption)
    # Only from where this bar's force begins to fall.
    rows = np.flatnonzero(positions >= min(course.reach - tip.growth, positions[-1]))
    worst = rows[_most_used(demand[rows], carried[rows])]
    sheet.put("a_l", tip.shift, "mm", clause="9.2.1.3(2)")
    need, has = sheet.put("F_Ed", demand[worst], "kN"), sheet.put("F_Rd", carried[worst], "kN")
    message = f"Where it stops, its layer carries {kn(has)}; {kn(need)} is needed."
    if not stated:
        sheet.assume(_NO_LOAD)
    if need <= has * (1 + 1e-3):
        return sheet.close(Status.PASS, min(ratio(need, has), 1.0), message)
    if not stated and not surely:
        title = basis.structure.members[course.member].element.title
        return Undecided(
            f"its layer carries {kn(has)} there, of {kn(need)} at yield; give sigma_sd, or M along {title}"
        )
    sheet.doubt("the moments along the member are not given")
    return sheet.judge(ratio(need, has), message, _lengthen(tip, positions, demand, carried))


def _by_moments(tip: Tip) -> Check | None:
    """None unless the beam's moments are known."""
    course, (origin, heading) = tip.course, tip.line
    member = int(tip.forces.basis.structure.hosting.member_at(np.array([course.station_at(course.length - 1)]))[0])
    envelope = tip.forces.envelopes.loaded(member)
    if envelope is None or (course.top and not any(each.given for each in envelope.whole_diagrams)):
        return None
    axis, side = envelope.beam.plane.axes[0], envelope.side(course.top)
    positions = (envelope.positions - float(origin @ axis)) / float(heading @ axis)
    ahead = course.supports_round(course.reach - tip.growth)[1]
    farthest = ahead.low if ahead else np.inf
    if course.top and ahead:  # the next support has top bars of its own
        farthest = (course.reach + ahead.low) / 2
    rows = np.flatnonzero((positions >= course.reach - tip.growth) & (positions <= farthest + ROUNDING))
    if not len(rows):
        return None
    checks = []
    for diagram in envelope.whole_diagrams:
        demand, sheet = envelope.demand(diagram, course.top)[rows], Sheet("bar.anchorage", diagram.case, clause=CLAUSE)
        worst = _most_used(demand, side.resistance[rows])
        sheet.rely_on(envelope.inputs, "concrete")
        sheet.put("a_l", envelope.shift(course.top), "mm", clause="9.2.1.3(2)")
        need = sheet.put("M_Ed", demand[worst], "kNm", clause="shifted by a_l")
        sheet.put("F_Rd", side.force[rows[worst]], "kN")
        has = sheet.put("M_Rd", side.resistance[rows[worst]], "kNm")
        if diagram.assumption:
            sheet.assume(diagram.assumption)
        if diagram.doubt:
            sheet.doubt(diagram.doubt)
        remedy = _lengthen(tip, positions[rows], demand, side.resistance[rows])
        message = f"Where it stops, the beam resists {knm(has)}; the shifted moment is {knm(need)}."
        checks.append(sheet.judge(ratio(need, has), message, remedy))
    return max(checks, key=gravity)


def _most_used(demand: Floats, capacity: Floats) -> int:
    """Among the sections that carry nothing, the one with the greatest demand."""
    usage = np.array([ratio(*each) for each in zip(demand.tolist(), capacity.tolist())])
    return int(np.lexsort((demand, usage))[-1])


def _lengthen(tip: Tip, positions: Floats, demand: Floats, capacity: Floats) -> str:
    """So that at each section it has developed the share of its force that the layer lacks there."""
    course, lacking = tip.course, demand > capacity
    share = (demand - capacity) / np.maximum(capacity.max() - capacity, 1.0)
    needed = np.where(positions > course.reach, share.clip(0, 1), 1) * tip.growth + positions
    more = min(needed[lacking].max(initial=course.reach), course.end) - course.reach
    return f"Lengthen the bar by {max(up_to(more, 50), 50):.0f} mm."
