"""What stands on the faces that a leg runs along: supports, columns, joining walls and the ends of openings.

A line is drawn just outside each face. Where that line is in concrete, something abuts the face, however the modeller
split the solids.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ankkuri.checks.geometry.arrays import ROUNDING, Bools, Floats, Ints, distinct, dot, pick
from ankkuri.checks.geometry.boxes import Box
from ankkuri.checks.geometry.boxtree import BoxTree
from ankkuri.checks.geometry.likeness import without_noise
from ankkuri.checks.measure.profiles import DOWN, FARTHEST_FACE, LEFT, RIGHT, UPWARD, Profiles
from ankkuri.checks.recognise.fastenings import Fastening
from ankkuri.checks.recognise.members import Members, Shape
from ankkuri.checks.recognise.structure import Structure

_JUST_OUTSIDE = 5.0  # mm
_PAST_A_PAD = 52.0  # mm; models leave a bearing pad or mortar as a gap
_PAST_GROUT = 150.0  # mm up to a steel base plate
_TRIMMING = 300.0  # mm from an opening's side within which a bar trims it
_SHORTEST = 20.0  # mm of an abutment along the leg
_COLUMN_STRIP = 3  # slab thicknesses to each side of a column, over which it supports the bars
_COS_ALONG = 0.9  # a beam within 26° of the leg


class Side(IntEnum):
    UNDER = 0
    OVER = 1
    BESIDE = 2
    PAST_OPENING = 3  # the wall or the slab itself, where it goes on


class Abutment(NamedTuple):
    """From `low` to `high` along the leg. `members` is empty for a steel base, and `element` takes the loads."""

    side: Side
    low: float
    high: float
    members: tuple[int, ...]
    element: int
    loose: bool  # it only bears, and is not cast together with the leg's concrete
    direct: bool = False  # a support that presses from below, unlike a cross beam


Abutments = tuple[Abutment, ...]


@dataclass(frozen=True, eq=False)
class _Lines:
    row: Ints  # in the profiles
    side: Ints
    offset: Floats  # from the leg's axis
    loose: Bools


def find_abutments(structure: Structure, profiles: Profiles) -> list[Abutments]:
    """For each profile, by side and in order along the leg."""
    members, lines = structure.members, structure.bars.lines
    found: list[list[Abutment]] = [[] for _ in profiles.leg]
    drawn = _lines_outside(structure, profiles)
    origin, heading = lines.a[profiles.leg[drawn.row]] + drawn.offset, lines.heading[profiles.leg[drawn.row]]
    line, low, high, member = _in_members(
        members, origin, heading, start=profiles.start[drawn.row], end=profiles.end[drawn.row]
    )
    row, side, loose = drawn.row[line], drawn.side[line], drawn.loose[line]
    apart = structure.concrete.body[member] != structure.concrete.body[profiles.member[row]]
    alongside = _only_run_alongside(members, member, heading[line], own=profiles.member[row])
    keep = (apart == loose) & (~alongside | (loose & (side == Side.OVER)))
    direct = loose | (members.shape[member] < Shape.BEAM)
    elements = np.array([each.element.index for each in members.members], int)[member]
    sides, columns = list(Side), (row, side, without_noise(low), without_noise(high), member, elements, loose, direct)
    for index, which, first, last, by, element, bears, presses in zip(*(each[keep].tolist() for each in columns)):
        found[index].append(Abutment(sides[which], first, last, (by,), element, loose=bears, direct=presses))
    for index, post, only_if_alone in _posts(structure, profiles):
        if not (only_if_alone and any(overlap(post, each) and each.side == post.side for each in found[index])):
            found[index].append(post)
    return [merged(tuple(each)) for each in found]


def overlap(one: Abutment, other: Abutment) -> bool:
    return one.low < other.high + ROUNDING and other.low < one.high + ROUNDING


@lru_cache(maxsize=256)  # the bars of a layer mostly meet the same ones
def merged(abutments: Abutments) -> Abutments:
    """Those that touch on one side are one, and the longer of them names it."""
    joined: list[Abutment] = []
    for each in sorted(abutments):
        if joined and (last := joined[-1]).side == each.side and each.low < last.high + 2 * ROUNDING:
            main = max(last, each, key=lambda one: (one.direct, one.high - one.low))
            members = main.members + tuple(other for other in last.members + each.members if other not in main.members)
            joined[-1] = main._replace(low=last.low, high=max(last.high, each.high), members=members)
        else:
            joined.append(each)
    return tuple(each for each in joined if each.high - each.low > _SHORTEST)


def _lines_outside(structure: Structure, profiles: Profiles) -> _Lines:
    """Along the usual face and the nearest in each way; for a beam or a pad, along its middle too."""
    spanning, to_middle = profiles.spanning, _to_middle(structure, profiles)
    parts = []
    for way in range(4):
        upright = spanning & (way in (DOWN, UPWARD))
        side = np.where(profiles.in_plane[:, way], Side.PAST_OPENING, np.where(upright, min(way, 1), Side.BESIDE))
        nearest, usual = profiles.nearest[:, way], profiles.usual[:, way]
        farthest = np.where(side == Side.PAST_OPENING, _TRIMMING, np.inf)
        for distance, wanted in ((nearest, nearest < farthest), (usual, (usual > nearest + 1) & (usual < farthest))):
            for gap, loose in ((_JUST_OUTSIDE, False), (_PAST_A_PAD, True)):
                rows = np.flatnonzero(wanted & (upright | (not loose)))
                offset = (distance[rows] + gap)[:, None] * profiles.ways[rows, way]
                middle = upright[rows] & (abs(to_middle[rows]) > ROUNDING)
                shifted = offset[middle] + to_middle[rows[middle], None] * profiles.ways[rows[middle], LEFT]
                both = np.r_[rows, rows[middle]]
                parts.append((both, side[both], np.r_[offset, shifted], np.full(len(both), loose)))
    row, side, offset, loose_lines = (np.concatenate(column) for column in zip(*parts))
    return _Lines(row=row, side=side, offset=offset, loose=loose_lines)


def _half_widths(structure: Structure, profiles: Profiles) -> Floats:
    """From each leg to its concrete's two sides: by the faces, or else by its member's box. Infinite in a slab."""
    boxes = [each.box for each in structure.members.members]
    centre, axes, size = (np.array([box[part] for box in boxes])[profiles.member] for part in range(3))
    left = profiles.ways[:, LEFT]
    to_centre = dot(centre - structure.bars.lines.a[profiles.leg], left)
    half = dot(abs(dot(axes, left[:, None])), size) / 2
    in_slab = structure.members.shape[profiles.member] == Shape.SLAB
    is_pad = in_slab & (2 * half < 8 * profiles.height) & (profiles.height >= 300)
    by_box = np.where((~in_slab | is_pad)[:, None], np.c_[half + to_centre, half - to_centre], np.inf)
    faces = profiles.usual[:, [LEFT, RIGHT]]
    between_faces = np.isfinite(faces).all(axis=1) & ~profiles.in_plane[:, LEFT]
    return np.where(between_faces[:, None], faces, by_box)


def widths_of_layers(structure: Structure, profiles: Profiles, strip: float) -> Floats:
    """To the left and the right, over which bars work together: a whole beam, or a strip of a slab or a wall."""
    halves = _half_widths(structure, profiles)
    return np.where(np.isfinite(halves) & (halves.sum(axis=1, keepdims=True) < 2 * FARTHEST_FACE), halves, strip)


def _to_middle(structure: Structure, profiles: Profiles) -> Floats:
    halves = _half_widths(structure, profiles)
    halves = np.where(np.isfinite(halves), halves, 0)
    return np.asarray((halves[:, 0] - halves[:, 1]) / 2)


def _in_members(
    members: Members, origin: Floats, heading: Floats, *, start: Floats, end: Floats
) -> tuple[Ints, Floats, Floats, Ints]:
    """Each line, a stretch of it, and a member in which that stretch lies. A line that meets no face has none."""
    start, end = start + ROUNDING, end - ROUNDING
    line, _, share = members.faces.crossings(origin + start[:, None] * heading, origin + end[:, None] * heading)
    met = distinct(line)
    cut = np.r_[start[line] + share * (end - start)[line], start[met], end[met]]
    line = np.r_[line, met, met]
    order = np.lexsort((cut, line))
    line, cut = line[order], cut[order]
    rows = np.flatnonzero((line[1:] == line[:-1]) & (np.diff(cut) > ROUNDING))
    line, low, high = line[rows], cut[rows], cut[rows + 1]
    stretch, member = members.containing(pick(origin, line) + ((low + high) / 2)[:, None] * pick(heading, line))
    line, low, high = line[stretch], low[stretch], high[stretch]
    return line, low - ROUNDING * (low == start[line]), high + ROUNDING * (high == end[line]), member


def _only_run_alongside(members: Members, member: Ints, heading: Floats, *, own: Ints) -> Bools:
    """The next beam in line may be deeper or wider, but holds nothing up."""
    axis = np.array([each.axis for each in members.members]).reshape(-1, 3)[member]
    return np.asarray((members.shape[member] == Shape.BEAM) & (member != own) & (abs(dot(axis, heading)) > _COS_ALONG))


def _posts(structure: Structure, profiles: Profiles) -> Iterator[tuple[int, Abutment, bool]]:
    """Columns, piles and steel bases beside a leg's line. In a slab they count only where no beam or wall does."""
    members, lines = structure.members, structure.bars.lines
    posts = [
        (index, each.element.index, each.box)
        for index, each in enumerate(members.members)
        if each.shape == Shape.COLUMN
    ]
    posts += [
        (-1, each.element.index, _footprint(each))
        for each in structure.fastenings
        if each.kind == "base_plate" and each.attached is not None
    ]
    rows = np.flatnonzero(profiles.spanning & (abs(lines.heading[profiles.leg, 2]) < 0.1))
    if not posts or not len(rows):
        return
    by, element = np.array([(member, index) for member, index, _ in posts]).T
    centre, axes, size = (np.array([box[part] for _, _, box in posts]) for part in range(3))
    half = dot(abs(axes).transpose(0, 2, 1), size[:, None]) / 2
    tree = BoxTree(centre - half, centre + half)
    widths = _half_widths(structure, profiles)
    in_slab = ~np.isfinite(widths.sum(axis=1))
    widths = np.where(in_slab[:, None], _COLUMN_STRIP * profiles.height[:, None], widths - ROUNDING)
    for way, side, gap in ((DOWN, Side.UNDER, _PAST_A_PAD), (UPWARD, Side.OVER, _PAST_GROUT)):
        origin = lines.a[profiles.leg[rows]] + (profiles.nearest[rows, way] + gap)[:, None] * profiles.ways[rows, way]
        heading, left = lines.heading[profiles.leg[rows]], profiles.ways[rows, LEFT]
        corners = np.stack(
            [
                origin + along[rows, None] * heading + across[:, None] * left
                for along in (profiles.start, profiles.end)
                for across in (widths[rows, 0], -widths[rows, 1])
            ]
        )
        at, post = tree.pairs(corners.min(axis=0), corners.max(axis=0))
        offset, row = centre[post] - origin[at], rows[at]
        along, reach = dot(offset, heading[at]), dot(abs(dot(axes[post], heading[at, None])), size[post]) / 2
        across, breadth = dot(offset, left[at]), dot(abs(dot(axes[post], left[at, None])), size[post]) / 2
        low, high = np.maximum(along - reach, profiles.start[row]), np.minimum(along + reach, profiles.end[row])
        keep = (across - breadth < widths[row, 0]) & (-across - breadth < widths[row, 1]) & (high - low > _SHORTEST)
        keep &= by[post] != profiles.member[row]
        loose = (by[post] < 0) | (structure.concrete.body[by[post]] != structure.concrete.body[profiles.member[row]])
        columns = (row, without_noise(low), without_noise(high), by[post], element[post], loose, in_slab[row])
        for index, first, last, member, loaded, bears, alone in zip(*(each[keep].tolist() for each in columns)):
            of = (member,) if member >= 0 else ()
            yield index, Abutment(side, first, last, of, loaded, loose=bears, direct=True), alone


def _footprint(base: Fastening) -> Box:
    """Of a steel column, as a post a metre high."""
    assert base.attached is not None
    left, bottom, right, top = base.attached.footprint.bounds
    centre = base.plane.place(np.array([left + right, bottom + top]) / 2, 500)
    return Box(centre, base.plane.axes, np.array([right - left, top - bottom, 1000.0]))
