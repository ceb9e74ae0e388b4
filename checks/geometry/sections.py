"""Plane sections of solids, as shapely polygons."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any

import manifold3d
import numpy as np
import shapely

from ankkuri.checks.geometry.arrays import ROUNDING, Floats, cross, square_to, unit
from ankkuri.checks.geometry.mesh import Mesh

Region = Any  # a shapely polygon, several, or an empty one
NOTHING: Region = shapely.Polygon()


@dataclass(frozen=True, eq=False)
class Plane:
    """`axes` are the rows u, v and the normal."""

    origin: Floats
    axes: Floats

    @classmethod
    def through(cls, origin: Floats, normal: Floats, along: Floats | None = None) -> "Plane":
        u = square_to(normal) if along is None else unit(along - normal * (along @ normal))
        return cls(origin, np.array([u, cross(normal, u), normal]))

    @property
    def normal(self) -> Floats:
        return np.asarray(self.axes[2])

    @cached_property
    def _matrix(self) -> Floats:
        return np.concatenate([self.axes, -(self.axes @ self.origin)[:, None]], axis=1)

    def local(self, points: Floats) -> Floats:
        """u, v and the height over the plane."""
        return np.asarray((points - self.origin) @ self.axes.T)

    def place(self, points: Floats, height: float = 0.0) -> Floats:
        """From u and v back into the model."""
        return np.asarray(points @ self.axes[:2] + (self.origin + height * self.axes[2] if height else self.origin))

    def section(self, mesh: Mesh, height: float = 0.0) -> Region:
        """The material at a height. An open mesh gives the hull of its cut."""
        if mesh.solid is None:
            return self.hull(mesh.cut(self.normal, float(self.origin @ self.normal) + height))
        rings = mesh.solid.transform(self._matrix).slice(height).to_polygons()
        filled = [valid(shapely.polygons(ring)) for ring in rings if len(ring) > 2]
        return reduce(shapely.symmetric_difference, filled) if filled else NOTHING

    def joint_section(self, meshes: Iterable[Mesh], height: float) -> Region:
        """The outline of solids that were cast together."""
        level = float(self.origin @ self.normal) + height
        spans = ((mesh, mesh.span(self.normal)) for mesh in meshes)
        return joined(self.section(mesh, height) for mesh, (low, high) in spans if low < level < high)

    def hull(self, points: Floats) -> Region:
        if len(points) < 3:
            return NOTHING
        outline = shapely.convex_hull(shapely.linestrings(self.local(points)[:, :2]))
        return outline if outline.area > 0 else NOTHING

    def triangles(self, region: Region) -> Floats:
        """The corners of triangles that fill a region, facing along the normal."""
        filled = [np.zeros((0, 3, 3))]
        for polygon in polygons(region):
            outlines = [ring[:-1] for ring in rings(shapely.orient_polygons(polygon))]
            filled.append(self.place(np.vstack(outlines))[np.array(manifold3d.triangulate(outlines), int)])
        return np.concatenate(filled)


PLAN = Plane(np.zeros(3), np.eye(3))


def valid(polygon: Region) -> Region:
    return polygon if polygon.is_valid else shapely.make_valid(polygon, method="structure", keep_collapsed=False)


def polygons(region: Region) -> list[Region]:
    """Its separate areas, without the lines and points that an intersection leaves."""
    if isinstance(region, shapely.Polygon):
        return [region] if region.area > 1e-6 else []
    return [found for part in getattr(region, "geoms", ()) for found in polygons(part)]


def rings(region: Region) -> list[Floats]:
    """Every outline and hole, closed."""
    return [
        shapely.get_coordinates(ring)
        for polygon in polygons(region)
        for ring in (shapely.get_rings(polygon) if shapely.get_num_interior_rings(polygon) else (polygon,))
    ]


def areas_only(region: Region) -> Region:
    return (
        region if isinstance(region, shapely.Polygon | shapely.MultiPolygon) else shapely.MultiPolygon(polygons(region))
    )


def joined(regions: Iterable[Region]) -> Region:
    """Their union, with the gaps closed that are only a model's rounding."""
    real = [region for region in regions if not region.is_empty]
    if len(real) < 2:
        return real[0] if real else NOTHING
    reach = 0.55 * ROUNDING
    swollen = shapely.union_all(shapely.buffer(real, reach, join_style="mitre"))
    return shapely.buffer(swollen, -reach, join_style="mitre")


def without_slivers(region: Region) -> Region:
    reach = 0.55 * ROUNDING
    return shapely.buffer(shapely.buffer(region, -reach, join_style="mitre"), reach, join_style="mitre")


def rectangle(low: Sequence[float] | Floats, high: Sequence[float] | Floats) -> Region:
    return shapely.box(low[0], low[1], high[0], high[1])


def turned(region: Region, direction: Floats) -> Region:
    """In the frame whose first axis is `direction`."""
    return shapely.transform(region, lambda points: points @ plane_axes(direction).T)


def plane_axes(direction: Floats) -> Floats:
    return np.array([direction, [-direction[1], direction[0]]])


def intervals(region: Region, point: Floats, direction: Floats) -> list[tuple[float, float]]:
    """Where the line through a point lies in the region, as distances from the point, in order."""
    line = shapely.linestrings([point - 1e6 * direction, point + 1e6 * direction])
    found = []
    for part in shapely.get_parts(shapely.intersection(region, line)):
        if part.length > 0:
            along = (shapely.get_coordinates(part) - point) @ direction
            found.append((float(along.min()), float(along.max())))
    return sorted(found)
