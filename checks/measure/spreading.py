"""How far a load on part of a face can spread in the concrete, and the bars that cross the spreading force."""

from dataclasses import dataclass

import numpy as np
import shapely

from ankkuri.checks.geometry.arrays import ROUNDING, Floats
from ankkuri.checks.geometry.likeness import length_without_noise
from ankkuri.checks.geometry.mesh import HAIR
from ankkuri.checks.geometry.sections import Plane, Region, intervals
from ankkuri.checks.recognise.structure import Structure

_UNDER_FACE = 30  # mm at which the outline is taken and the ray for the depth starts
_DEEPEST = 5000  # mm that the ray goes
_SEARCH = 2  # times the load's longer side, round its centre
_WIDEST_SPREAD = 3  # times a side of the load, past which the outline is not tested
_SHRINK_STEP = 0.05  # times a side of the load
_SAME_RATIO = 1e-4
_ALONG_AXIS = 0.7  # cosine: a leg within 45.6° of the spreading force carries some of it


@dataclass(frozen=True, eq=False)
class Spread:
    """`plane` lies in the face, on the loaded rectangle's centre and along its sides, and looks out of the concrete."""

    plane: Plane
    member: int
    area: float
    sides: tuple[float, float]
    room: tuple[float, float]  # the widest concentric rectangle along each side
    similar: float  # the most that the rectangle can be enlarged, keeping its shape
    depth: float


def measure_spread(structure: Structure, member: int, face: Plane, loaded: Region) -> Spread:
    corners = shapely.get_coordinates(shapely.oriented_envelope(loaded))
    side = corners[1] - corners[0]
    plane = Plane.through(face.place(corners[:4].mean(axis=0)), face.normal, side @ face.axes[:2])
    sides = length_without_noise(np.hypot(*side)), length_without_noise(np.hypot(*(corners[2] - corners[1])))
    inside = plane.origin - _UNDER_FACE * plane.normal
    below = structure.concrete.reach(inside[None], -plane.normal[None], limit=_DEEPEST, member=np.array([member]))[0]
    depth = length_without_noise(below[0] + _UNDER_FACE)
    reach = _SEARCH * max(sides)
    near = structure.concrete.near(member, plane.origin - reach, plane.origin + reach)
    outline = plane.joint_section(near, -min(_UNDER_FACE, depth / 2))
    return spread_in(outline, plane, member, area=loaded.area, sides=sides, depth=depth)


def spread_in(
    outline: Region, plane: Plane, member: int, area: float, sides: tuple[float, float], depth: float
) -> Spread:
    room, similar = _room(outline, sides)
    return Spread(plane=plane, member=member, area=area, sides=sides, room=room, similar=similar, depth=depth)


def _room(outline: Region, sides: tuple[float, float]) -> tuple[tuple[float, float], float]:
    """The widest concentric rectangle, and the most that the load can be enlarged in its own shape."""
    width, length = (_width_along(outline, direction, side) for direction, side in zip(np.eye(2), sides))
    on_axes = min(width / sides[0], length / sides[1])
    # The outline's corners may cut in between the two axes.
    to_corner = (abs(shapely.get_coordinates(outline)) * 2 / sides).max(axis=1).min(initial=np.inf)
    similar = max(min(on_axes, to_corner), 1.0)
    if to_corner >= on_axes - _SAME_RATIO and _holds(outline, (width, length), sides):
        return (width, length), similar
    while similar > 1 and not _holds(outline, (similar * sides[0], similar * sides[1]), sides):
        similar = max(min(similar, _WIDEST_SPREAD) - _SHRINK_STEP, 1.0)
    return (similar * sides[0], similar * sides[1]), similar


def _width_along(outline: Region, direction: Floats, side: float) -> float:
    """Twice the way from the load's centre to the nearer edge, and no less than the load's own side."""
    around = [min(-low, high) for low, high in intervals(outline, np.zeros(2), direction) if low < 0 < high]
    return max(length_without_noise(2 * around[0]), side) if around else side


def _holds(outline: Region, rectangle: tuple[float, float], sides: tuple[float, float]) -> bool:
    x, y = (min(size, _WIDEST_SPREAD * side) / 2 - ROUNDING for size, side in zip(rectangle, sides))
    return bool(outline.covers(shapely.box(-x, -y, x, y)))


def bars_across(
    structure: Structure, member: int, plane: Plane, axis: int, breadth: float, depths: tuple[float, float]
) -> float:
    """The sum of A_s f_yk of the legs that run along one axis of the plane and cross the middle of a load.

    They lie within the breadth, and between two depths under the face.
    """
    bars = structure.bars
    lines = bars.lines
    corners = np.array(
        [
            plane.origin + side * breadth / 2 * plane.axes[1 - axis] - depth * plane.normal
            for side in (-1, 1)
            for depth in depths
        ]
    )
    _, near = structure.legs_near(corners.min(axis=0), corners.max(axis=0))
    starts, ends = plane.local(lines.a[near]), plane.local(lines.b[near])
    crosses = (starts[:, axis] * ends[:, axis] < 0) & (abs(lines.heading[near] @ plane.axes[axis]) > _ALONG_AXIS)
    leg, a, b = near[crosses], starts[crosses], ends[crosses]
    share: Floats = a[:, axis] / (a - b)[:, axis]
    at = a + share[:, None] * (b - a)
    in_zone = (abs(at[:, 1 - axis]) < breadth / 2 - HAIR) & (-at[:, 2] >= depths[0]) & (-at[:, 2] <= depths[1])
    crossed_in = structure.hosting.member_at(lines.station[leg] + share * lines.size[leg])
    counts = in_zone & structure.concrete.are_one_body(crossed_in, member)
    slant = abs(lines.heading[leg] @ plane.axes[axis])
    return float(
        sum(
            bars.area[bar] * structure.element_of(bar).inputs.bar_steel.fyk * part
            for bar, part in zip(lines.bar[leg[counts]], slant[counts])
        )
    )
