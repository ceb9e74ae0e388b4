"""The cover of every bar, to whichever real surface leaves it the least to spare."""

from collections.abc import Callable
from dataclasses import dataclass, fields

import numpy as np

from ankkuri.checks.geometry.arrays import Bools, Floats, Ints, chunks, dot, least_by, norm, pick, unit
from ankkuri.checks.geometry.distance import rods_to_triangles, segments_to_triangles
from ankkuri.checks.recognise.exits import STEEP, Leaving
from ankkuri.checks.recognise.structure import Structure

# The cover needed by each bar at each triangle of the surface.
Needed = Callable[[Ints, Ints], Floats]
_TIE = 0.02  # mm by which a face must leave less to spare to replace the one found
_LEAST_FIRST_REACH = 50  # mm
_REACH_MARGIN = 5  # mm past the largest cover needed
_REACH_GROWTH = 3  # times, at each search
_FURTHEST = 1e5  # mm
_BATCH = 1000  # bars
_SINGLE_TRIES = 3  # of each bar's likeliest triangle, before all that remain are measured
_BEHIND_FACE = 2  # mm; a part of a bar that lies further outside a triangle's plane is not covered by it
_SAME_FACE = 0.9  # cosine: within 25.8° of the face by which a bar leaves
_PARALLEL_FACE = 0.9999  # cosine: within 0.8° of it
_DEEPEST_JOGGLE = 50  # mm between parallel planes of that face
_NO_LENGTH = 1e-3  # mm


@dataclass(frozen=True, eq=False)
class Covers:
    """A row for each bar. `triangle` is -1 where it has no cover to measure."""

    cover: Floats
    spare: Floats
    triangle: Ints
    on_bar: Floats
    on_surface: Floats
    heading: Floats
    outward: Floats  # from the bar to the surface


@dataclass(frozen=True, eq=False)
class _Exempt:
    """The pieces by which starter bars leave, in order, each with the plane of a face that it may near."""

    piece: Ints
    normal: Floats
    offset: Floats


@dataclass(frozen=True, eq=False)
class _Parts:
    """A row for each part of a piece of bar that lies in concrete, from station `low` at `a` to `high` at `b`."""

    bar: Ints
    piece: Ints
    body: Ints
    low: Floats
    high: Floats
    a: Floats
    b: Floats
    heading_a: Floats
    heading_b: Floats
    bend_radius: Floats
    sweep: Floats  # radians
    box_low: Floats  # round the centreline
    box_high: Floats


@dataclass(frozen=True, eq=False)
class _Candidates:
    """A row for each part and each triangle that may govern its bar."""

    part: Ints
    triangle: Ints
    need: Floats
    least_spare: Floats  # a bound, from the distances to the triangle's plane and box


def measure_cover(structure: Structure, needed: Needed) -> Covers:
    """Searches close by first, and further only for the bars that found nothing."""
    count = len(structure.bars)
    covers = Covers(
        cover=np.full(count, np.nan),
        spare=np.full(count, np.inf),
        triangle=np.full(count, -1),
        on_bar=np.zeros((count, 3)),
        on_surface=np.zeros((count, 3)),
        heading=np.zeros((count, 3)),
        outward=np.zeros((count, 3)),
    )
    waiting = np.flatnonzero(structure.hosting.host >= 0)
    surface = structure.concrete.surface
    if not len(waiting) or not len(surface.solid):
        return covers
    exempt = _exempt(structure)
    every = np.arange(len(surface.solid))
    most = float(needed(np.full(len(every), structure.bars.diameter.argmax()), every).max())
    reach = max(most, _LEAST_FIRST_REACH) + _REACH_MARGIN
    while len(waiting) and reach < _FURTHEST:
        for part in chunks(len(waiting), _BATCH):
            _search(structure, waiting[part], needed=needed, exempt=exempt, reach=reach, covers=covers)
        waiting = waiting[~(covers.cover[waiting] <= reach)]
        reach *= _REACH_GROWTH
    return covers


def _exempt(structure: Structure) -> _Exempt:
    lines = structure.bars.lines
    pieces, normals, offsets = [], [], []
    leaving = [each for each in structure.exits if each.leaving != Leaving.BREAKS_OUT]
    for way, piece in zip(leaving, lines.piece_at(np.array([each.station for each in leaving])).tolist()):
        while lines.first[way.bar] <= piece < lines.first[way.bar + 1]:
            if not lines.bent[piece] and -way.sense * lines.heading[piece] @ way.normal > -STEEP:
                break
            pieces.append(piece)
            normals.append(way.normal)
            offsets.append(way.normal @ way.point)
            piece -= way.sense
    order = np.argsort(pieces)
    return _Exempt(np.array(pieces, int)[order], np.array(normals).reshape(-1, 3)[order], np.array(offsets)[order])


def _is_exempt(exempt: _Exempt, piece: Ints, *, normal: Floats, offset: Floats) -> Bools:
    found = np.zeros(len(piece), bool)
    first, last = np.searchsorted(exempt.piece, piece), np.searchsorted(exempt.piece, piece, "right")
    for nth in range(int((last - first).max(initial=0))):
        rows = np.flatnonzero(last - first > nth)
        face = first[rows] + nth
        # A round or a sloping face is many triangles, and a joggled one has several planes.
        facing = dot(normal[rows], exempt.normal[face])
        within_joggle = abs(offset[rows] - exempt.offset[face]) < _DEEPEST_JOGGLE
        found[rows] |= (facing > _SAME_FACE) & ((facing < _PARALLEL_FACE) | within_joggle)
    return found


def _search(
    structure: Structure, wanted: Ints, *, needed: Needed, exempt: _Exempt, reach: float, covers: Covers
) -> None:
    """Fills in the rows of the wanted bars. Each bar's likeliest triangles rule most of the others out."""
    parts = _parts_in_concrete(structure, wanted)
    candidates = _candidates(structure, parts, needed=needed, exempt=exempt, reach=reach)
    bar, least_spare = parts.bar[candidates.part], candidates.least_spare.copy()
    waiting = np.arange(len(bar))
    for attempt in range(_SINGLE_TRIES + 1):
        waiting = waiting[least_spare[waiting] < covers.spare[bar[waiting]] - _TIE]
        tried = waiting[least_by(bar[waiting], least_spare[waiting])] if attempt < _SINGLE_TRIES else waiting
        if not len(tried):
            return
        least_spare[tried] = np.inf
        _keep_least(covers, *_exactly(structure, parts, candidates, tried=tried))


def _parts_in_concrete(structure: Structure, wanted: Ints) -> _Parts:
    hosting, lines = structure.hosting, structure.bars.lines
    first, last = np.searchsorted(hosting.bar, [wanted[0], wanted[-1] + 1])
    stretch = first + np.flatnonzero(np.isin(hosting.bar[first:last], wanted) & (hosting.member[first:last] >= 0))
    rows, pieces, lows, highs = lines.between(hosting.low[stretch], hosting.high[stretch])
    row, piece, low, high = (each[highs - lows > _NO_LENGTH] for each in (rows, pieces, lows, highs))
    (a, heading_a), (b, heading_b) = lines.locate(low, piece), lines.locate(high, piece)
    radius = lines.bend_radius[piece]
    sweep = (high - low) / np.maximum(radius, 1e-9) * (radius > 0)
    bulge = (radius * (1 - np.cos(sweep / 2)) * np.where(sweep > np.pi, 2, 1))[:, None]
    return _Parts(
        bar=lines.bar[piece],
        piece=piece,
        body=structure.concrete.body[hosting.member[stretch[row]]],
        low=low,
        high=high,
        a=a,
        b=b,
        heading_a=heading_a,
        heading_b=heading_b,
        bend_radius=radius,
        sweep=sweep,
        box_low=np.minimum(a, b) - bulge,
        box_high=np.maximum(a, b) + bulge,
    )


def _candidates(structure: Structure, parts: _Parts, *, needed: Needed, exempt: _Exempt, reach: float) -> _Candidates:
    bars, surface = structure.bars, structure.concrete.surface
    margin = reach + bars.radius[parts.bar, None]
    near_part, near_triangle = surface.tree.pairs(parts.box_low - margin, parts.box_high + margin)
    same_body = structure.concrete.body[surface.solid[near_triangle]] == parts.body[near_part]
    near_part, near_triangle = near_part[same_body], near_triangle[same_body]
    normal, offset = pick(surface.normal, near_triangle), surface.offset[near_triangle]
    least_depth, deeper_end = _depths(structure, parts, near_part, normal=normal, offset=offset)
    leaves_by_it = _is_exempt(exempt, parts.piece[near_part], normal=normal, offset=offset)
    covering = (deeper_end > -_BEHIND_FACE) & ~leaves_by_it
    part, triangle = near_part[covering], near_triangle[covering]
    need = needed(parts.bar[part], triangle)
    gaps = np.maximum(
        pick(surface.low, triangle) - pick(parts.box_high, part),
        pick(parts.box_low, part) - pick(surface.high, triangle),
    )
    least_cover = np.maximum(least_depth[covering], norm(gaps.clip(0))) - bars.radius[parts.bar[part]]
    # Of a leg and the bend beside it, the leg is tried first: it is one segment, and the bend many.
    least_spare = least_cover - need + _TIE / 4 * (parts.bend_radius[part] > 0)
    return _Candidates(part=part, triangle=triangle, need=need, least_spare=least_spare)


def _depths(
    structure: Structure, parts: _Parts, part: Ints, *, normal: Floats, offset: Floats
) -> tuple[Floats, Floats]:
    """Under each plane: the least depth of the part's centreline, and the depth of its deeper end."""
    lines = structure.bars.lines
    depth_a, depth_b = offset - dot(pick(parts.a, part), normal), offset - dot(pick(parts.b, part), normal)
    least = np.minimum(depth_a, depth_b)
    arcs = np.flatnonzero(parts.bend_radius[part] > 0)
    arc, towards = part[arcs], pick(normal, arcs)
    nears, leaves = dot(pick(parts.heading_a, arc), towards) > 0, dot(pick(parts.heading_b, arc), towards) < 0
    peaks = arcs[(nears & leaves) | (parts.sweep[arc] > np.pi)]
    piece, towards = parts.piece[part[peaks]], pick(normal, peaks)
    centre = pick(lines.a, piece) + lines.bend_radius[piece, None] * lines.inward(piece)
    in_plane = np.sqrt(np.maximum(1 - dot(pick(lines.normal, piece), towards) ** 2, 0))
    least[peaks] = offset[peaks] - dot(centre, towards) - lines.bend_radius[piece] * in_plane
    return least, np.maximum(depth_a, depth_b)


def _exactly(structure: Structure, parts: _Parts, candidates: _Candidates, *, tried: Ints) -> tuple[Ints, Covers]:
    """The bar and the cover of each chord of the tried candidates."""
    bars, surface = structure.bars, structure.concrete.surface
    lines = bars.lines
    part = candidates.part[tried]
    row, low, high = lines.chords(parts.piece[part], parts.low[part], parts.high[part])
    piece, triangle, need = parts.piece[part[row]], candidates.triangle[tried[row]], candidates.need[tried[row]]
    bar = lines.bar[piece]
    (a, heading_a), (b, heading_b) = lines.locate(low, piece), lines.locate(high, piece)
    corners, normals = pick(surface.corners, triangle), pick(surface.normal, triangle)
    on_axis, foot = segments_to_triangles(a, b, corners, normals)
    outward = np.where(norm(foot - on_axis)[:, None] > 1e-6, unit(foot - on_axis), normals)
    on_bar = on_axis + bars.radius[bar, None] * outward
    # An end is flat, so what lies beyond it is measured from the end face.
    at_start = (low - lines.start[bar] < _NO_LENGTH) & _lies_beyond(a, -heading_a, on_axis=on_axis, foot=foot)
    at_end = (lines.end[bar] - high < _NO_LENGTH) & _lies_beyond(b, heading_b, on_axis=on_axis, foot=foot)
    ends = np.flatnonzero(at_start | at_end)
    tip, behind = on_axis[ends], np.where(at_end[:, None], -heading_b, heading_a)[ends] * (high - low)[ends, None]
    on_bar[ends], foot[ends] = rods_to_triangles(
        tip + behind,
        tip,
        bars.radius[bar[ends]],
        corners=corners[ends],
        normals=normals[ends],
    )
    gap = foot[ends] - on_bar[ends]
    outward[ends] = np.where(norm(gap)[:, None] > 1e-6, unit(gap), outward[ends])
    cover = dot(foot - on_bar, outward)
    return bar, Covers(
        cover=cover,
        spare=cover - need,
        triangle=triangle,
        on_bar=on_bar,
        on_surface=foot,
        heading=np.where(at_end[:, None], heading_b, heading_a),
        outward=outward,
    )


def _lies_beyond(tip: Floats, ahead: Floats, *, on_axis: Floats, foot: Floats) -> Bools:
    """The tip is the chord's nearest point, and the surface's nearest point lies ahead of it."""
    return (dot(foot - tip, ahead) > _NO_LENGTH) & (norm(on_axis - tip) < _NO_LENGTH)


def _keep_least(covers: Covers, bar: Ints, found: Covers) -> None:
    """Each bar takes the row of `found` with the least to spare, if that is less than it has."""
    least = least_by(bar, found.spare.round(2))
    governs = least[found.spare[least] < covers.spare[bar[least]] - _TIE]
    for column in fields(Covers):
        getattr(covers, column.name)[bar[governs]] = getattr(found, column.name)[governs]
