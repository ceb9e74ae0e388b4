"""The force in the tie of a pad, a pile cap or a corbel, from the load that stands on it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ankkuri.checks.formulas import ties
from ankkuri.checks.measure.abutments import Abutment, Side
from ankkuri.checks.measure.courses import Course
from ankkuri.checks.measure.runs import Run, Where, stands_on_corbel
from ankkuri.checks.model.loads import Load
from ankkuri.checks.results.sheet import Sheet
from ankkuri.checks.rules.basis import Basis
from ankkuri.checks.rules.outcomes import Answered

_LONGEST_PILE_CAP = 4  # heights between its piles; a longer one is a beam
_CORBEL_LEVER = 0.8  # of d


class Tie(NamedTuple):
    """The force in all the bars at one section, and its working, which ends in F_E."""

    case: str
    force: float
    working: Sheet
    pressure: float = 0.0


def tie_groups(basis: Basis, runs: Sequence[Run]) -> Iterator[tuple[list[Run], list[Tie], Answered]]:
    """The runs that share a section, its ties, and the loads that those answer."""
    lines = basis.structure.bars.lines
    found: dict[object, list[Run]] = {}
    for run in runs if basis.loads else ():
        if run.course and run.course.spanning and (load := _load_on(basis, run, run.course)):
            way = tuple((run.sense * lines.heading[run.course.leg]).round(1) + 0.0)
            found.setdefault((load.element, run.member, run.where, way), []).append(run)
    for group in found.values():
        run = max(group, key=lambda each: each.length)
        assert run.course is not None
        load = _load_on(basis, run, run.course)
        assert load is not None
        depth = float(np.mean([each.course.depth for each in group if each.course]))
        own = basis.structure.members[run.member].element.index
        if run.top:
            rows = [each for each in basis.loads_with(load.element, "V") if each.get("at") is None]
            yield group, [_corbel(basis, run.course, row, depth) for row in rows], Answered((), ())
        else:
            on_footing = [each for each in basis.loads_with(own, "N") if _compression(each)]
            rows = on_footing or [each for each in basis.loads.get(load.element, ()) if _compression(each)]
            tie = _pile_cap if run.where == Where.END_SUPPORT else _pad
            yield (
                group,
                [tie(run, run.course, load, row, depth=depth) for row in rows],
                Answered(on_footing, ("N", "M")),
            )


def _load_on(basis: Basis, run: Run, course: Course) -> Abutment | None:
    """The one column on a pad or a pile cap, or the bearing on a corbel."""
    if course.top:
        outward = _outward(basis, course)
        return next((each for each in outward.on(Side.OVER) if stands_on_corbel(outward, each)), None)
    loads, piles = course.on(Side.OVER), course.on(Side.UNDER)
    if len(loads) != 1:
        return None
    if run.where in (Where.COLUMN, Where.PAD_EDGE):
        return loads[0]
    is_cap = len(piles) == 2 and _middle(piles[1]) - _middle(piles[0]) <= _LONGEST_PILE_CAP * course.height
    between = is_cap and _middle(piles[0]) < _middle(loads[0]) < _middle(piles[1])
    return loads[0] if between and run.where == Where.END_SUPPORT else None


def _outward(basis: Basis, course: Course) -> Course:
    """A corbel's leg, running from its root to its bearing."""
    if any(stands_on_corbel(course, each) for each in course.on(Side.OVER)):
        return course
    return basis.survey.courses[course.leg, -course.sense]


def _middle(abutment: Abutment) -> float:
    return (abutment.low + abutment.high) / 2


def _compression(load: Load) -> float:
    return 0.0 if load.erection else max(-(load.get("N") or load.get("Fz") or 0.0), 0.0)


def _moment(load: Load) -> float:
    return abs(load.get("M") or float(np.hypot(*load.vector("M")[:2])))


def _pad(run: Run, course: Course, column: Abutment, load: Load, *, depth: float) -> Tie:
    sheet = Sheet()
    sheet.assume("The ground pressure is linear under a rigid footing, and all its bottom bars share the force")
    force, length = sheet.put("N_Ed", _compression(load), "kN"), course.end - course.start
    off_centre = force * (_middle(column) - (course.start + course.end) / 2)
    moment = _moment(load) + abs(load.get("V") or float(np.hypot(*load.vector("F")[:2]))) * course.height
    x = sheet.put("x", course.end - run.position, "mm", clause="from the edge")
    # Towards the edge that an off-centre column leaves lightly pressed, the even pressure is the cautious one.
    resultant, from_edge = ties.ground_resultant(force, max(moment + off_centre, 0), length=length, x=x)
    sheet.put("R", resultant, "kN", clause="the ground pressure within x")
    to_load = course.end - column.high + ties.ECCENTRICITY * (column.high - column.low)
    sheet.put("d_eff", depth, "mm")
    z_e, z_i = sheet.put("z_e", to_load - from_edge, "mm"), sheet.put("z_i", 0.9 * depth, "mm", "0.9·d_eff")
    return Tie(load.case, sheet.put("F_E", ties.footing_tie(resultant, z_e, z_i), "kN", "R·z_e/z_i", "(9.13)"), sheet)


def _pile_cap(run: Run, course: Course, column: Abutment, load: Load, *, depth: float) -> Tie:
    sheet, (far, near) = Sheet(), course.on(Side.UNDER)
    sheet.assume("The piles share the column's load by the lever rule, and all bottom bars share the tie")
    force, span = sheet.put("N_Ed", _compression(load), "kN"), _middle(near) - _middle(far)
    reaction = sheet.put("R", (force * (_middle(column) - _middle(far)) + _moment(load)) / span, "kN")
    arm = sheet.put("a", _middle(near) - _middle(column) - (column.high - column.low) / 4, "mm")
    sheet.put("d_eff", depth, "mm")
    z = sheet.put("z", 0.9 * depth, "mm", "0.9·d_eff")
    return Tie(load.case, sheet.put("F_E", ties.strut_tie(reaction, arm, z), "kN", "R·max(a/z, 0.4)", "9.8.1"), sheet)


def _corbel(basis: Basis, course: Course, load: Load, depth: float) -> Tie:
    sheet, outward = Sheet(), _outward(basis, course)
    bearing = next(each for each in outward.on(Side.OVER) if stands_on_corbel(outward, each))
    root = max(each.high for side in outward.sides for each in side if not each.loose and each.high <= bearing.low)
    sheet.assume("The load acts at the middle of the contact on the corbel")
    shear, arm = sheet.put("V_Ed", abs(load.get("V") or 0.0), "kN"), sheet.put("a", _middle(bearing) - root, "mm")
    sheet.put("d_eff", depth, "mm")
    z = sheet.put("z", _CORBEL_LEVER * depth, "mm", f"{_CORBEL_LEVER:g}·d_eff")
    pull = sheet.put("N_Ed", max(load.get("N") or 0.0, 0.0), "kN")
    force = sheet.put("F_E", ties.strut_tie(shear, arm, z) + pull, "kN", "V_Ed·max(a/z, 0.4) + N_Ed", "J.3")
    return Tie(load.case, force, sheet)
