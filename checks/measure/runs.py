"""The lengths of bar that anchor: from a critical section to the bar's end, or to the crown of a loop."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np
import shapely

from ankkuri.checks.geometry.arrays import ROUNDING, UP, Ints, dot, norm, unit
from ankkuri.checks.geometry.sections import Region
from ankkuri.checks.recognise.exits import Leaving
from ankkuri.checks.recognise.members import Member, Shape
from ankkuri.checks.recognise.structure import Structure
from ankkuri.checks.recognise.supports import Support

_WIDEST_SUPPORT = 3000.0


class Where(StrEnum):
    END_SUPPORT = "the face of the end support"
    INNER_SUPPORT = "the face of the inner support"
    JOINT = "the joint"
    SURFACE = "the concrete's surface"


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
    bearing: float = 0.0  # the support's length along the bar
    top: bool = False  # in the upper half of a beam or a slab
    passed: bool = False  # it starts at the far face of an inner support, having crossed it
    doubtful: bool = False  # the section may be no more than where the modeller split a pour


def find_runs(structure: Structure) -> list[Run]:
    sections: dict[int, list[Run]] = {}
    for section in (*_at_supports(structure), *_at_surfaces(structure)):
        sections.setdefault(section.bar, []).append(section)
    for section in _at_joints(structure):
        # A beam's bar leaves a column by a joint too, but it is anchored from the face that it entered by.
        if not any(each.sense == section.sense and each.support for each in sections.get(section.bar, ())):
            sections.setdefault(section.bar, []).append(section)
    return [
        run for bar in sorted(sections) if not structure.is_link[bar] for run in _runs_from(structure, sections[bar])
    ]


def _runs_from(structure: Structure, sections: list[Run]) -> Iterator[Run]:
    lines = structure.bars.lines
    for sense in (-1, 1):
        ahead = sorted(sections, key=lambda each: (round(sense * each.station), each.where != Where.SURFACE))
        for index, section in enumerate(ahead):
            if section.sense != sense:
                continue
            end = float(lines.end[section.bar] if sense > 0 else lines.start[section.bar])
            later = [each for each in ahead[index + 1 :] if sense * (each.station - section.station) > ROUNDING]
            if later and later[0].sense != sense:
                low, high = sorted((section.station, later[0].station))
                if norm(lines.turning(np.array([low]), np.array([high])))[0] > np.radians(150):
                    yield replace(section, length=(high - low) / 2, loop=True)
                    continue
            # It passes through, or a section nearer to the end governs.
            if not any(each.sense == sense or each.where == Where.SURFACE for each in later):
                yield replace(section, length=abs(end - section.station))


def _at_surfaces(structure: Structure) -> Iterator[Run]:
    for way in structure.exits:
        if way.leaving in (Leaving.STARTER, Leaving.STUB):
            yield Run(way.bar, way.station, -way.sense, Where.SURFACE, way.member)


def _at_joints(structure: Structure) -> Iterator[Run]:
    """For each end, the last joint that the bar crosses on its way there. A beam with its slab is one floor."""
    hosting, members = structure.hosting, structure.members
    lines = structure.bars.lines
    one, other = hosting.member[:-1], hosting.member[1:]
    joint = np.flatnonzero((hosting.bar[:-1] == hosting.bar[1:]) & (one >= 0) & (other >= 0))
    one, other, bar, station = one[joint], other[joint], hosting.bar[joint], hosting.high[joint]
    floor = (members.shape[one] >= Shape.BEAM) & (members.shape[other] >= Shape.BEAM)
    upright = abs(lines.locate(station)[1][:, 2]) > 0.7
    keep = (structure.concrete.body[one] == structure.concrete.body[other]) & ~(floor & upright)
    keep &= ~structure.is_link[bar]
    for sense, leaves, enters in ((1, one, other), (-1, other, one)):
        # A beam's bar is not anchored in the beam, coming from the column that it ends in.
        behind = station - lines.start[bar] if sense > 0 else lines.end[bar] - station
        real = keep & (behind > 10 * structure.bars.diameter[bar]) & (upright | (enters != hosting.host[bar]))
        alike = (members.shape[leaves] == members.shape[enters]) | (members.shape[enters] == Shape.SLAB)
        for b, s, member, doubtful in zip(*(each[real].tolist() for each in (bar, station, leaves, alike & ~upright))):
            yield Run(b, s, sense, Where.JOINT, member, doubtful=doubtful)


def _outline(member: Member, support: Support) -> Region:
    """A beam is supported across its whole width, however narrow the column."""
    if member.shape != Shape.BEAM:
        return support.area
    heading = unit(member.axis[:2])
    sideways = np.array([-heading[1], heading[0]])
    (start, end), (left, right) = support.extent, member.mesh.span(np.r_[sideways, 0])
    return shapely.polygons(np.array([(start, left), (end, left), (end, right), (start, right)]) @ [heading, sideways])


def _legs_over(structure: Structure, supports: list[Support]) -> tuple[Ints, Ints]:
    """Each support, and each flat leg of the member's bars that comes near it."""
    lines, members = structure.bars.lines, structure.members
    member = np.array([each.member for each in supports], int)
    bounds = shapely.bounds([_outline(members[each.member], each) for each in supports])
    low, high = np.c_[bounds[:, :2] - 200, members.low[member, 2]], np.c_[bounds[:, 2:] + 200, members.high[member, 2]]
    row, leg = structure.legs_near(low, high)
    axis = np.array([members[each].axis * (members[each].shape == Shape.BEAM) for each in member])[row]
    along = np.where(norm(axis) > 0, abs(dot(lines.heading[leg], axis)) > 0.9, abs(lines.heading[leg, 2]) < 0.35)
    keep = along & ~structure.is_link[lines.bar[leg]]
    return row[keep], leg[keep]


def _at_supports(structure: Structure) -> Iterator[Run]:
    supports = [support for each in structure.supports.values() for support in each]
    if not supports:
        return
    bars, members = structure.bars, structure.members
    lines = bars.lines
    row, leg = _legs_over(structure, supports)
    member = np.array([each.member for each in supports], int)[row]
    visitor, visited, first, last = structure.hosting.visits
    keys, wanted = visitor * len(members) + visited, lines.bar[leg] * len(members) + member
    visit = np.searchsorted(keys, wanted).clip(max=len(keys) - 1)
    # Where a slab overlaps a beam, the beam's top bars lie in the slab without being its bars.
    own = (keys[visit] == wanted) & (members.shape[structure.hosting.host[lines.bar[leg]]] == members.shape[member])
    row, leg, member, visit = row[own], leg[own], member[own], visit[own]

    outlines = np.array([_outline(members[each.member], each) for each in supports])
    beyond = _WIDEST_SUPPORT * lines.heading[leg]
    through = shapely.linestrings(np.stack([lines.a[leg] - beyond, lines.b[leg] + beyond], axis=1)[..., :2])
    crossings, pair = shapely.get_parts(shapely.intersection(through, outlines[row]), return_index=True)
    real = shapely.length(crossings) > ROUNDING
    crossings, pair = crossings[real], pair[real]
    flat = lines.heading[leg[pair], :2]
    ends = [shapely.get_coordinates(shapely.get_point(crossings, nth)) - lines.a[leg[pair], :2] for nth in (0, -1)]
    near, far = np.sort([dot(end, flat) / dot(flat, flat) for end in ends], axis=0)

    for sense, face in ((1, near), (-1, far)):
        piece, bar, index = leg[pair], lines.bar[leg[pair]], member[pair]
        following = (piece + sense).clip(0, len(lines.bar) - 1)
        bend = np.where(lines.bar[following] == bar, lines.bend_radius[following], 0)
        into = face if sense > 0 else lines.size[piece] - face
        station = lines.station[piece] + face
        # The bar must come from the span: from the member itself, just before the face and for some way back.
        entered, left = first[visit[pair]], last[visit[pair]]
        behind, inside = (station - entered, left - station) if sense > 0 else (left - station, station - entered)
        real = (into > 0) & (into < lines.size[piece] + bend - ROUNDING) & (inside > -3 * ROUNDING)
        real = np.flatnonzero(real & (behind > np.maximum(10 * bars.diameter[bar], 200)))
        heading = sense * lines.heading[piece[real]]
        point = lines.a[piece[real]] + face[real, None] * lines.heading[piece[real]]
        bearing, height = (far - near)[real], np.array([members[each].height for each in index[real]])
        overhang = structure.concrete.reach(point - 5 * heading, heading, 2 * _WIDEST_SUPPORT, index[real])[0] - bearing
        inner = overhang > np.maximum(height, 400)
        top = dot(point - (members.low + members.high)[index[real]] / 2, UP) > 0.05 * height
        to_end = lines.end[bar[real]] - station[real] if sense > 0 else station[real] - lines.start[bar[real]]
        # A top bar is pulled hardest at both faces of an inner support, so its end anchors from the nearer.
        passed = inner & top & (to_end > bearing + ROUNDING)
        start = station[real] + sense * passed * bearing
        columns = (bar[real], start, row[pair[real]], inner, top, bearing, passed)
        for b, s, number, is_inner, is_top, length, is_past in zip(*(each.tolist() for each in columns)):
            support = supports[number]
            if is_inner or not is_top or support.monolithic:  # nothing pulls a top bar at a free bearing
                where = Where.INNER_SUPPORT if is_inner else Where.END_SUPPORT
                yield Run(
                    b, s, sense, where, support.member, support=support, bearing=length, top=is_top, passed=is_past
                )
