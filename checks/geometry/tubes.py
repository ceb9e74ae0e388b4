"""Recovers the centreline and the radius of a bar that comes only as a mesh."""

import numpy as np
import shapely

from ankkuri.checks.geometry.arrays import Floats, Ints, components, dot, groups, norm, unit
from ankkuri.checks.geometry.mesh import Mesh
from ankkuri.checks.geometry.sections import Plane


def centreline(mesh: Mesh) -> tuple[Floats, float]:
    """The points along a tube and its radius. Raises ValueError where the mesh is no tube."""
    ends = _ends(mesh)
    for rim in ends[:8]:
        rings = _rings(mesh, rim)
        if rings is not None:
            return mesh.vertices[rings].mean(axis=1), _radius(mesh.vertices[rim])
    for rim in ends[:2]:
        points = _march(mesh, mesh.vertices[rim])
        if points is not None:
            return points, _radius(mesh.vertices[rim])
    raise ValueError("its mesh is not the shape of a bar")


def _radius(rim: Floats) -> float:
    return float(norm(rim - rim.mean(axis=0)).mean())


def _ends(mesh: Mesh) -> list[Ints]:
    """The vertices of each round flat face or open rim, those with most corners first."""
    one, other = mesh.neighbours()
    normals = unit(mesh.area_vectors)
    flat = abs(dot(normals[one // 3], normals[other // 3])) > 0.9995
    facet = components(len(mesh.faces), one[flat] // 3, other[flat] // 3)
    inner, shared = np.zeros((2, len(mesh.edges)), bool)
    inner[one[flat]] = inner[other[flat]] = shared[one] = shared[other] = True
    rims, free = np.flatnonzero(~inner), mesh.edges[~shared]
    loops = [mesh.edges[rims[rows]] for rows in groups(facet[rims // 3]).values() if len(rows) > 4]
    loops += [free[rows] for rows in groups(components(len(mesh.vertices), *free.T)[free[:, 0]]).values()]
    if not loops:  # a tube of three or four sides
        loops = [mesh.edges[rims[rows]] for rows in groups(facet[rims // 3]).values()]
    found = []
    for loop in loops:
        rim = np.unique(loop)
        reach = norm(mesh.vertices[rim] - mesh.vertices[rim].mean(axis=0))
        sides = norm(np.diff(mesh.vertices[loop], axis=1)[:, 0])
        if np.ptp(reach) < 0.1 * reach.mean() and sides.max() < 2 * sides.min():
            found.append(rim)
    return sorted(found, key=len, reverse=True)


def _rings(mesh: Mesh, rim: Ints) -> Ints | None:
    """The vertices ring by ring from one end, where the exporter swept a polygon along the bar."""
    seen = np.zeros(len(mesh.vertices), bool)
    radius = _radius(mesh.vertices[rim])
    seen[norm(mesh.vertices - mesh.vertices[rim].mean(axis=0)) < 0.1 * radius] = True  # the hub of a fan
    a, b = np.vstack([mesh.edges, mesh.edges[:, ::-1]]).T
    rings = [rim]
    while True:
        seen[rings[-1]] = True
        ring = np.unique(b[seen[a] & ~seen[b]])
        if len(ring) <= 1:
            return np.array(rings) if len(rings) > 1 and (~seen).sum() <= 1 else None
        if len(ring) != len(rim) or not 0.9 < _radius(mesh.vertices[ring]) / radius < 1.5:
            return None
        rings.append(ring)


def _march(mesh: Mesh, rim: Floats) -> Floats | None:
    """Follows a freely triangulated tube by cutting it again and again."""
    at, radius = rim.mean(axis=0), _radius(rim)
    heading = np.linalg.svd(rim - at)[2][2]
    if not len(_cut(mesh, at + 0.3 * radius * heading, heading, radius)):
        heading = -heading
    points = [at]
    for _ in range(5000):
        ahead = (mesh.vertices - at) @ heading
        inline = norm(mesh.vertices - at - ahead[:, None] * heading) < 1.3 * radius
        beyond = ahead[inline & (ahead > 0.05 * radius)]
        if not len(beyond):
            break
        step = max(float(beyond.min()) - 0.01, radius)
        cut = _cut(mesh, at + step * heading, heading, radius)
        if len(cut) < 3:
            points.append(at + heading * beyond[beyond < step + radius].max())
            break
        plane = Plane.through(at + step * heading, heading)
        at = plane.place(shapely.get_coordinates(shapely.centroid(plane.hull(cut))).reshape(-1, 2).mean(axis=0))
        heading = unit(at - points[-1])
        points.append(at)
    length = float(norm(np.diff(points, axis=0)).sum())
    whole = abs(2 * np.pi * radius * (length + radius) / norm(mesh.area_vectors).sum() - 1) < 0.08
    return np.array(points) if whole else None


def _cut(mesh: Mesh, at: Floats, heading: Floats, radius: float) -> Floats:
    points = mesh.cut(heading, float(at @ heading))
    return np.asarray(points[norm(points - at) < 1.5 * radius])
