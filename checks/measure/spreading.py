"""How far a load on part of a face can spread in the concrete, and the bars that cross the spreading force."""

from dataclasses import dataclass

import numpy as np
import shapely

from ankkuri.checks.geometry.arrays import ROUNDING, Floats
from ankkuri.checks.geometry.sections import Plane, Region, intervals
from ankkuri.checks.recognise.structure import Structure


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
    sides = float(np.hypot(*side)), float(np.hypot(*(corners[2] - corners[1])))
    inside = plane.origin - 30 * plane.normal
    depth = float(structure.concrete.reach(inside[None], -plane.normal[None], 5000, np.array([member]))[0][0]) + 30
    reach = 2 * max(sides)
    near = structure.concrete.near(member, plane.origin - reach, plane.origin + reach)
    outline = plane.joint_section(near, -min(30, depth / 2))
    return spread_in(outline, plane, member, loaded.area, sides, depth)


def spread_in(
    outline: Region, plane: Plane, member: int, area: float, sides: tuple[float, float], depth: float
) -> Spread:
    room = []
    for direction, side in zip(np.eye(2), sides):
        around = [min(-low, high) for low, high in intervals(outline, np.zeros(2), direction) if low < 0 < high]
        room.append(max(2 * around[0], side) if around else side)
    # The outline's corners may cut in between the two axes.
    corners = abs(shapely.get_coordinates(outline)) * 2 / sides
    edge = corners.max(axis=1).min(initial=np.inf)
    similar = max(min(room[0] / sides[0], room[1] / sides[1], edge), 1.0)
    if edge < min(room[0] / sides[0], room[1] / sides[1]) or not _holds(outline, room[0], room[1], sides):
        while similar > 1 and not _holds(outline, similar * sides[0], similar * sides[1], sides):
            similar = max(min(similar, 3) - 0.05, 1.0)
        room = [similar * side for side in sides]
    return Spread(plane, member, area, sides, (room[0], room[1]), similar, depth)


def _holds(outline: Region, width: float, length: float, sides: tuple[float, float]) -> bool:
    x, y = min(width, 3 * sides[0]) / 2 - ROUNDING, min(length, 3 * sides[1]) / 2 - ROUNDING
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
    _, leg = structure.legs_near(corners.min(axis=0), corners.max(axis=0))
    a, b = plane.local(lines.a[leg]), plane.local(lines.b[leg])
    crosses = (a[:, axis] * b[:, axis] < 0) & (abs(lines.heading[leg] @ plane.axes[axis]) > 0.7)
    leg, a, b = leg[crosses], a[crosses], b[crosses]
    share: Floats = a[:, axis] / (a - b)[:, axis]
    at = a + share[:, None] * (b - a)
    body = np.r_[structure.concrete.body, -1]
    counts = (abs(at[:, 1 - axis]) <= breadth / 2) & (-at[:, 2] >= depths[0]) & (-at[:, 2] <= depths[1])
    counts &= body[structure.hosting.member_at(lines.station[leg] + share * lines.size[leg])] == body[member]
    slant = abs(lines.heading[leg] @ plane.axes[axis])
    return float(
        sum(
            bars.area[bar] * structure.element_of(bar).inputs.bar_steel.fyk * part
            for bar, part in zip(lines.bar[leg[counts]], slant[counts])
        )
    )
