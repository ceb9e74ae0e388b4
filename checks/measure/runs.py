"""The lengths of bar that anchor: from a critical section to the bar's end, or to the crown of a loop."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np
import shapely

from ankkuri.checks.geometry.arrays import ROUNDING, norm
from ankkuri.checks.measure.abutments import Abutment, Side, overlap
from ankkuri.checks.measure.courses import Course, is_local
from ankkuri.checks.recognise.exits import Leaving
from ankkuri.checks.recognise.members import Shape
from ankkuri.checks.recognise.structure import Structure
from ankkuri.checks.recognise.supports import Support

_LOOP_TURN = np.radians(150)
_SHORTEST_MEMBER = 100.0  # mm of concrete before a face; less is a ledge that pulls no bar
_SMALLEST_OPENING = 300.0  # mm along the bar; a smaller one cuts no bar
_THINNEST_TIE = 15.0  # mm
_LONGEST_STUB = 300.0  # mm of a wall or a column past a junction, which is still its end
_LONGEST_CORBEL = 2.0  # heights
_LEAST_OUTSTAND = 0.5  # heights; a shorter outstand of a footing does not bend
_PAST_INNER_SUPPORT = 40  # diameters; a bottom bar that goes farther ends in the next span


class Where(StrEnum):
    END_SUPPORT = "the face of the end support"
    INNER_SUPPORT = "the face of the inner support"
    JOINT = "the joint"
    SURFACE = "the concrete's surface"
    STEP = "the re-entrant corner"
    OPENING = "the corner of the opening"
    BEARING = "the inner edge of the bearing"
    COLUMN = "the face of the column"
    PAD_EDGE = "the first crack, h/2 from the footing's edge"
    COUPLER = "the coupler"


@dataclass(frozen=True, slots=True, eq=False)
class Run:
    """`sense` is +1 where it runs with rising stations. `member` is the one whose bar it is."""

    bar: int
    station: float
    sense: int
    where: Where
    member: int
    length: float = 0.0
    loop: bool = False
    support: Support | None = None
    course: Course | None = None
    abutment: Abutment | None = None  # whose face the section is
    passed: bool = False  # it starts at the far face, having crossed the abutment

    @property
    def top(self) -> bool:
        """In the upper half of a beam or a slab."""
        return self.course is not None and self.course.top

    @property
    def bearing(self) -> float:
        """The support's length along the bar."""
        return self.abutment.high - self.abutment.low if self.abutment else 0.0

    @property
    def stops_before_section(self) -> bool:
        """A footing's bar that does not reach the first crack."""
        course = self.course
        return self.where == Where.PAD_EDGE and course is not None and course.end - course.reach > course.height / 2

    @property
    def position(self) -> float:
        """Of the section, on its course."""
        return (self.station - self.course.station) * self.sense if self.course else 0.0


_Section = tuple[Where, Abutment, bool]  # and whether it is the abutment's far face


def find_runs(structure: Structure, courses: Iterable[Course]) -> list[Run]:
    sections: dict[int, list[Run]] = {}
    for section in (*_at_abutments(structure, courses), *_at_surfaces(structure)):
        sections.setdefault(section.bar, []).append(section)
    runs = [
        run for bar in sorted(sections) if not structure.is_link[bar] for run in _runs_from(structure, sections[bar])
    ]
    return _with_supports(structure, [*runs, *_through_couplers(structure, runs), *_at_pad_edges(runs)])


def _runs_from(structure: Structure, sections: list[Run]) -> Iterator[Run]:
    lines = structure.bars.lines
    for sense in (-1, 1):
        ahead = sorted(sections, key=lambda each: (round(sense * each.station), each.where != Where.SURFACE))
        for index, section in enumerate(ahead):
            if section.sense != sense:
                continue
            end = float(lines.end[section.bar] if sense > 0 else lines.start[section.bar])
            later = [each for each in ahead[index + 1 :] if sense * (each.station - section.station) > ROUNDING]
            back = next((each for each in later if each.sense != sense and _mirrors(each, section)), None)
            if back and not any(each.sense == sense and sense * (back.station - each.station) > 0 for each in later):
                low, high = sorted((section.station, back.station))
                if norm(lines.turning(np.array([low]), np.array([high])))[0] > _LOOP_TURN:
                    yield replace(section, length=(high - low) / 2, loop=True)
                    continue
            # It passes through, or a section nearer to the end governs.
            if not any(each.sense == sense or each.where == Where.SURFACE for each in later):
                yield replace(section, length=abs(end - section.station))


def _mirrors(back: Run, section: Run) -> bool:
    """The other leg of a loop enters by a face, as this one does."""
    return back.passed == section.passed and (
        back.course is None or back.course.leg != (section.course and section.course.leg)
    )


def _at_surfaces(structure: Structure) -> Iterator[Run]:
    for way in structure.exits:
        if way.leaving in (Leaving.STARTER, Leaving.STUB):
            yield Run(way.bar, way.station, -way.sense, where=Where.SURFACE, member=way.member)


def _at_abutments(structure: Structure, courses: Iterable[Course]) -> Iterator[Run]:
    for course in courses:
        if not any(course.sides):
            continue
        found = _when_spanning(structure, course) if course.spanning else _at_junctions(course)
        trims = () if structure.members[course.member].shape == Shape.BEAM else _at_openings(structure, course)
        for where, abutment, passed in (*found, *trims):
            station = course.station_at(abutment.high if passed else abutment.low)
            yield Run(
                bar=course.bar,
                station=station,
                sense=course.sense,
                where=where,
                member=course.member,
                course=course,
                abutment=abutment,
                passed=passed,
            )


def _comes_from_a_member(course: Course, abutment: Abutment) -> bool:
    return course.enters(abutment) and abutment.low - course.start > _SHORTEST_MEMBER


def _when_spanning(structure: Structure, course: Course) -> Iterator[_Section]:
    """Only the last support that the leg reaches can anchor its end."""
    support = course.supports_round(course.reach - ROUNDING)[0]
    if support is not None and support.high > 0:
        diameter = float(structure.bars.diameter[course.bar])
        yield from _top_bar_at(course, support) if course.top else _bottom_bar_at(course, support, diameter)
    for load in course.on(Side.OVER):
        if stands_on_corbel(course, load):
            yield from [(Where.BEARING, load, False)] * course.enters(load)
        elif support is None and is_footing(course):
            yield from [(Where.COLUMN, load, True)] * _bends_outstand(course, load)
        if _hangs_from(structure, course, load):
            yield Where.JOINT, load, False


def _bottom_bar_at(course: Course, support: Abutment, diameter: float) -> Iterator[_Section]:
    if not _comes_from_a_member(course, support):
        return
    if course.is_inner(support):
        if course.reach < support.high + _PAST_INNER_SUPPORT * diameter:
            yield Where.INNER_SUPPORT, support, False
    elif is_local(support) or support.members[:1] != (course.member,):
        yield Where.END_SUPPORT, support, False
    else:
        yield Where.STEP, support, False


def _top_bar_at(course: Course, support: Abutment) -> Iterator[_Section]:
    """It is pulled hardest at both faces of a support, so it anchors from the nearer. A free bearing pulls none."""
    inner = course.is_inner(support)
    goes_on = course.passes(support) and (inner or course.end - support.high > course.height)
    if goes_on:
        at_cantilever_tip = course.ends_at_edge and course.supports_round(course.reach)[1] is None
        if course.is_restrained_by(support) and not at_cantilever_tip:
            yield Where.INNER_SUPPORT if _comes_from_a_member(course, support) else Where.END_SUPPORT, support, True
    elif _comes_from_a_member(course, support) and (inner or not support.loose):
        yield Where.INNER_SUPPORT if inner else Where.END_SUPPORT, support, False


def stands_on_corbel(course: Course, load: Abutment) -> bool:
    """A loose bearing on the free end, a short way out from concrete that the top bar is cast into."""
    if not (course.top and load.loose):
        return False
    roots = [
        each for each in (*course.on(Side.UNDER), *course.on(Side.OVER)) if not each.loose and each.high <= load.low
    ]
    is_short = bool(roots) and course.end - max(each.high for each in roots) < _LONGEST_CORBEL * course.height
    return is_short and course.supports_round(load.low)[1] is None


def corbel_ahead(course: Course) -> Abutment | None:
    """The bearing on a corbel that its tie stops short of."""
    ahead = (each for each in course.on(Side.OVER) if each.low >= course.reach - ROUNDING)
    return next((each for each in ahead if stands_on_corbel(course, each)), None)


def is_footing(course: Course) -> bool:
    """A bottom bar with a load on top and nothing but the ground under it."""
    return course.spanning and not course.top and not course.on(Side.UNDER) and bool(course.on(Side.OVER))


def _bends_outstand(course: Course, load: Abutment) -> bool:
    return load.high > 0 and course.passes(load) and course.end - load.high > _LEAST_OUTSTAND * course.height


def _hangs_from(structure: Structure, course: Course, above: Abutment) -> bool:
    """It ends under an upstand beam, or is a corbel's tie in its column. A wall on a ground slab hangs nothing."""
    if above.loose or not course.enters(above) or course.passes(above):
        return False
    if any(overlap(above, each) for each in course.on(Side.UNDER)):
        return False
    shapes = structure.members.shape
    return bool(shapes[above.members[0]] == Shape.BEAM or (course.top and shapes[course.member] != Shape.SLAB))


def _at_junctions(course: Course) -> Iterator[_Section]:
    """In a column or a wall: the bar ends in a floor, a footing or another wall, or starts from one."""
    reached = [each for each in course.on(Side.BESIDE) if each.low < course.reach - ROUNDING and each.high > 0]
    for junction in reached[-1:]:
        if not course.passes(junction) or course.end - junction.high < _LONGEST_STUB:
            yield from [(Where.JOINT, junction, False)] * _comes_from_a_member(course, junction)
        elif junction.low <= 0 and not course.ends_at_edge:
            yield Where.JOINT, junction, True


def _at_openings(structure: Structure, course: Course) -> Iterator[_Section]:
    """A trimmer is pulled at the opening's far corner. A wall's own thin bars run on to its edge, and are none."""
    if course.ends_at_edge and structure.bars.diameter[course.bar] < _THINNEST_TIE:
        return
    before = course.start
    for beyond in course.on(Side.PAST_OPENING):
        if course.enters(beyond) and beyond.low - max(before, 0) > _SMALLEST_OPENING:
            yield Where.OPENING, beyond, False
        before = beyond.high


def _at_pad_edges(runs: list[Run]) -> Iterator[Run]:
    """EN 1992-1-1 9.8.2.2(5). A bar that stops before that section is tried at its last millimetre."""
    for run in runs:
        if run.where == Where.COLUMN and run.course and not run.loop:
            further = min(run.course.end - run.course.height / 2, run.course.length - ROUNDING) - run.position
            if further > 0:
                yield replace(
                    run, where=Where.PAD_EDGE, station=run.station + run.sense * further, length=run.length - further
                )


def _through_couplers(structure: Structure, runs: list[Run]) -> Iterator[Run]:
    """A coupler in the surface, or past a section, hands all of the force to the bar behind it."""
    lines = structure.bars.lines
    with_runs = {(run.bar, run.sense) for run in runs if not run.loop}
    entering = {(run.bar, run.sense) for run in runs if not run.passed}
    for (bar, sense), coupling in structure.couplings.items():
        member = int(structure.hosting.host[bar])
        pulled = coupling.partner is None or coupling.partner in entering
        if pulled and member >= 0 and (bar, -sense) not in with_runs and not structure.is_link[bar]:
            station = float(lines.end[bar] - 1e-3 if sense > 0 else lines.start[bar])
            yield Run(bar, station, -sense, where=Where.COUPLER, member=member, length=float(lines.length[bar]))


def _with_supports(structure: Structure, runs: list[Run]) -> list[Run]:
    """Gives each run the member on the thin side of its section, and that member's support there."""
    if not runs:
        return []
    lines = structure.bars.lines
    station, thin_side = np.array([(run.station, run.sense * (1 if run.passed else -1)) for run in runs]).T
    bar = np.array([run.bar for run in runs])
    beside = np.clip(station + 3 * ROUNDING * thin_side, lines.start[bar], lines.end[bar] - 1e-3)
    members, points = structure.hosting.member_at(beside).tolist(), lines.locate(beside)[0]
    placed = []
    for run, member, point in zip(runs, members, points):
        if run.abutment is not None and member >= 0:
            under = structure.supports.get(member, ()) if run.abutment.side == Side.UNDER else ()
            supports = [each for each in under if each.by in run.abutment.members]
            if len(supports) > 1:
                supports.sort(key=lambda each: each.area.distance(shapely.Point(point[:2])))
            run = replace(run, member=member, support=supports[0] if supports else None)
        placed.append(run)
    return placed
