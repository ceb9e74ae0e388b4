"""Tells an anchor's kind from its buried end, and measures its head or its hook."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ankkuri.checks.geometry.arrays import ROUNDING, Floats, norm, unit
from ankkuri.checks.geometry.likeness import once_for_like, without_noise
from ankkuri.checks.geometry.sections import Plane, Region
from ankkuri.checks.geometry.tubes import centreline
from ankkuri.checks.recognise.anchors import Anchor, AnchorKind, is_hook
from ankkuri.checks.recognise.stems import SHALLOWEST_ANCHOR, Stem

# In diameters from the axis. The shank's own surface is at 0.5.
_PAST_SHANK = 0.62  # steel further out belongs to a head or a hook
_LEAST_HEAD = 0.56  # a head reaches further than this on every side, and a hook does not
_LARGEST_HEAD = 4  # steel that reaches further is a plate, which other anchors may share
_PAST_NUT = 2  # steel further out belongs to that plate, and not to a nut on it

_COS_ON_AXIS = 0.99
_SLENDER = 3  # lengths over its width, from which a piece on the axis is a length of rod
_SAME_END = 3 * ROUNDING  # mm between the nuts and the plate of one head
_BRIM = 0.85  # of a head's reach; its thickness is measured outside this
_ROUND_WITHIN = 0.2  # mm by which the radii to a round head's corners differ
_FLAT_CUTS = (0.5, 0.7, 0.9)  # of a flat bar's height over its tip, which may be split or bent
_MOST_FLATS = 8  # a head with more sides is a faceted circle


@dataclass(frozen=True, slots=True)
class _Head:
    bearing: float  # the height of its bearing face in the stem's plane
    thickness: float
    area: float  # with the shank


def anchor_of(stem: Stem, face: Plane, fellows: Floats) -> Anchor:
    """Depths are from `face`, which is the fastening's. `fellows` are points on the axes of its other anchors."""
    sunk = float(face.local(stem.plane.origin)[2])
    depth, d = -(stem.extent()[0] + sunk), round(_least_diameter(stem), 1)
    straight = Anchor(
        element=stem.shell.element,
        point=stem.plane.origin - sunk * face.normal,
        kind=AnchorKind.STRAIGHT,
        diameter=d,
        depth=depth,
        embedment=depth,
        bonded=depth,
    )
    if stem.through:
        return replace(straight, kind=AnchorKind.THROUGH)
    if not stem.round:
        return replace(straight, kind=AnchorKind.FLAT, flat_area=_least_area(stem))
    pieces = _widened_end(stem, d)
    if not pieces:
        return straight
    head = _head(d, without_noise(stem.plane.local(fellows)[:, :2]), *pieces)
    if head is None:
        return _bent(replace(straight, hook=_reach(_outline(pieces)) - d / 2), stem, sunk)
    hef = -(head.bearing + sunk)
    return replace(
        straight, kind=AnchorKind.HEADED, embedment=hef, bonded=hef, head_area=head.area, head_thickness=head.thickness
    )


def _least_area(stem: Stem) -> float:
    """Of the steel itself: the hull of an angle or a tube is far more."""
    low, high = stem.heights(stem.shell)
    levels = low + (min(high, 0) - low) * np.array(_FLAT_CUTS)
    return min(float(stem.plane.section(stem.shell.mesh, level).area) for level in levels.tolist())


def _reach(outline: Region) -> float:
    """From the axis, towards the outline's middle."""
    way = unit(shapely.get_coordinates(outline.centroid)[0])
    return float((shapely.get_coordinates(outline) @ way).max())


def _least_diameter(stem: Stem) -> float:
    """A rod may go on thinner below a sleeve."""
    rods = [each.mesh.box for each in stem.fittings if stem.heights(each)[0] < stem.heights(stem.shell)[0]]
    along = (box for box in rods if abs(box.axes[0] @ stem.plane.normal) > _COS_ON_AXIS)
    return min([stem.diameter, *(float(box.size[1]) for box in along if box.size[0] > _SLENDER * box.size[1])])


def _widened_end(stem: Stem, d: float) -> list[Floats]:
    """For each piece of the deepest head or hook, its vertices that stand out from the shank, in the stem's plane.

    A coupler or a sleeve further up is no part of it.
    """
    level = min(stem.extent()[0] / 2, -SHALLOWEST_ANCHOR)
    local = (without_noise(stem.plane.local(shell.mesh.vertices)) for shell in (stem.shell, *stem.fittings))
    wide = (each[(norm(each[:, :2]) > _PAST_SHANK * d) & (each[:, 2] < level)] for each in local)
    end: list[Floats] = []
    for piece in sorted((each for each in wide if len(each) >= 3), key=lambda each: each[:, 2].min()):
        if not end or piece[:, 2].min() <= max(each[:, 2].max() for each in end) + _SAME_END:
            end.append(piece)
    return end


def _outline(pieces: Sequence[Floats]) -> Region:
    return shapely.convex_hull(shapely.linestrings(np.vstack(pieces)[:, :2]))


@once_for_like
def _head(d: float, fellows: Floats, *pieces: Floats) -> _Head | None:
    """None where the pieces of a widened end are a hook."""
    outline = _outline(pieces)
    if not _is_head(outline, d):
        return None
    widest = max(pieces, key=lambda each: (norm(each[:, :2]).max().round(), each[:, 2].max()))
    return _measure_head(widest, outline, d, fellows=fellows)


def _is_head(outline: Region, d: float) -> bool:
    return bool(shapely.contains_xy(outline, 0, 0) and _least_radius(outline) > _LEAST_HEAD * d)


def _least_radius(outline: Region) -> float:
    return float(outline.exterior.distance(shapely.Point(0, 0)))


def _is_round(outline: Region) -> bool:
    sides = len(outline.exterior.coords) - 1
    return bool(np.ptp(norm(shapely.get_coordinates(outline))) < _ROUND_WITHIN and sides > _MOST_FLATS)


def _measure_head(end: Floats, outline: Region, d: float, *, fellows: Floats) -> _Head:
    """`end` is the widest piece: of a nut on an anchor plate, the plate bears. A shared plate is parted halfway."""
    radii, heights = norm(end[:, :2]), end[:, 2]
    reach = radii.max()
    brim = heights[radii > (_BRIM * reach if reach < _LARGEST_HEAD * d else _PAST_NUT * d)]
    if shapely.contains_xy(outline, *fellows.T).any():
        area = math.pi / 4 * min(2 * _least_radius(outline), float(norm(fellows).min())) ** 2
    elif _is_round(outline):
        area = math.pi / 4 * (2 * reach) ** 2
    elif reach > _LARGEST_HEAD * d:
        area = math.pi / 4 * (2 * _least_radius(outline)) ** 2
    else:
        area = outline.area
    return _Head(bearing=heights.max(), thickness=max(np.ptp(brim), ROUNDING), area=area)


def _bent(straight: Anchor, stem: Stem, sunk: float) -> Anchor:
    """Hooked or only cranked, and bonded along its centreline. Where none can be found, its depth is taken."""
    try:
        pieces = np.diff(centreline(stem.shell.mesh)[0], axis=0)
    except ValueError:
        return replace(straight, kind=AnchorKind.HOOKED)
    bonded = max(float(norm(pieces).sum()) - stem.heights(stem.shell)[1] - sunk, straight.depth)
    headings = unit(pieces)
    cranked = abs(headings @ stem.plane.normal).min() < _COS_ON_AXIS and not is_hook(headings, stem.plane.normal)
    return replace(straight, kind=AnchorKind.STRAIGHT if cranked else AnchorKind.HOOKED, bonded=bonded)
