"""What each beam and slab rests on or is cast into, and what stands on a member."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ankkuri.checks.geometry.arrays import ROUNDING, Floats, Ints, groups, unit
from ankkuri.checks.geometry.sections import Plane, Region, areas_only, joined, polygons, turned
from ankkuri.checks.recognise.concrete import Concrete
from ankkuri.checks.recognise.members import Member, Shape

PLAN = Plane(np.zeros(3), np.eye(3))
_THICKEST_PAD = 50  # mm of bearing pad or mortar, which models leave as a gap
_LEAST_BEARING = 20


@dataclass(frozen=True, eq=False)
class Support:
    """`area` is in plan: the contact of a bearing, or the section of what the member is cast into."""

    member: int
    by: int
    area: Region
    level: float  # of the member's underside
    monolithic: bool
    bearing: bool  # the member lies on top of it
    direct: bool  # it presses on the member from below, unlike a cross beam
    extent: tuple[float, float] = (0.0, 0.0)  # along a beam's axis


def find_supports(
    concrete: Concrete, wanted: Ints, guard: Callable[[int], AbstractContextManager[None]]
) -> dict[int, list[Support]]:
    """For the beams and slabs among the wanted members, each under its guard. A beam's are in order along it."""
    members = concrete.members
    wanted = wanted[members.shape[wanted] >= Shape.BEAM]
    reach = np.array([2 * ROUNDING, 2 * ROUNDING, _THICKEST_PAD + ROUNDING])
    row, other = members.tree.pairs(members.low[wanted] - reach, members.high[wanted] + reach * [1, 1, -1])
    found: dict[int, list[Support]] = {index: [] for index in wanted.tolist()}
    for index, rows in groups(wanted[row]).items():
        with guard(index):
            near = (by for by in sorted(other[rows].tolist()) if by != index)
            supports = [
                each for by in near for each in _cast_into(concrete, index, by) or bearings(concrete, index, by)
            ]
            found[index] = _along_beam(members[index], supports) if members[index].shape == Shape.BEAM else supports
    return found


def _cast_into(concrete: Concrete, index: int, by: int) -> list[Support]:
    member, other = concrete.members[index], concrete.members[by]
    level = member.mesh.low[2] + min(50, member.height / 4)
    parallel = member.shape == other.shape == Shape.BEAM and abs(member.axis @ other.axis) > 0.9
    beside = concrete.body[index] == concrete.body[by] and other.mesh.low[2] < level < other.mesh.high[2]
    if not beside or other.shape == Shape.SLAB or parallel:
        return []
    # Revit cuts a slab out of what it lies in, so the support is as wide as it is just under the member.
    under = member.mesh.low[2] - 2 * ROUNDING
    heights = other.mesh.vertices[:, 2]
    steps = ((heights > under) & (heights < level)).any()
    area = joined(PLAN.section(other.mesh, each) for each in ((level, under) if steps else (level,)))
    if area.is_empty or not shapely.dwithin(area, PLAN.section(member.mesh, level), 2 * ROUNDING):
        return []
    direct = other.shape != Shape.BEAM and other.mesh.low[2] < member.mesh.low[2] - ROUNDING
    return [Support(index, by, area, member.mesh.low[2], monolithic=True, bearing=False, direct=direct)]


def bearings(concrete: Concrete, index: int, by: int) -> list[Support]:
    """Where the underside of one member lies on another."""
    member, other = concrete.members[index], concrete.members[by]
    tops = _levels(other, 1)
    for level in _levels(member, -1):
        under = tops[(tops < level + _THICKEST_PAD) & (tops > level - _THICKEST_PAD - ROUNDING)]
        if len(under):
            top = float(under[abs(under - level).argmin()])
            soffit = shapely.difference(PLAN.section(member.mesh, level + 2), PLAN.section(member.mesh, level - 2))
            contact = areas_only(shapely.intersection(soffit, PLAN.section(other.mesh, top - 2)))
            real = [area for area in polygons(contact) if 4 * area.area / area.length > _LEAST_BEARING]
            if real:
                together = bool(concrete.body[index] == concrete.body[by])
                return [Support(index, by, area, level, together, bearing=True, direct=True) for area in real]
    return []


def _levels(member: Member, facing: int) -> Floats:
    """Of the horizontal faces that look up, or down."""
    level = unit(member.mesh.area_vectors)[:, 2] * facing > 0.9995
    return np.unique(member.mesh.corners[level, :, 2].mean(axis=1).round(2))


def _along_beam(beam: Member, supports: list[Support]) -> list[Support]:
    heading = unit(beam.axis[:2])
    sideways = np.array([-heading[1], heading[0], 0])
    left, right = beam.mesh.span(sideways)
    strip = shapely.box(-1e9, left + ROUNDING, 1e9, right - ROUNDING)
    placed = []
    for support in supports:
        within = shapely.intersection(turned(support.area, heading), strip)
        if within.area > 0:
            start, near, end, far = within.bounds
            # What lies along most of the beam carries it as the ground would, and a beam at its side is carried by it.
            if end - start < 0.6 * beam.box.size[0] and (support.direct or far - near > 0.9 * (right - left)):
                placed.append(replace(support, extent=(start, end)))
    merged: list[Support] = []
    for support in sorted(placed, key=lambda each: each.extent):
        if merged and support.extent[0] < merged[-1].extent[1] + 2 * ROUNDING:
            last = merged.pop()
            extent = (last.extent[0], max(last.extent[1], support.extent[1]))
            support = replace(max(last, support, key=lambda each: (each.direct, each.area.area)), extent=extent)
        merged.append(support)
    return merged
