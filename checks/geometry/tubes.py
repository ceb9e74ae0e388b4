"""Recovers the centreline and the radius of a bar that comes only as a mesh."""

import numpy as np
import shapely

from ankkuri.checks.geometry.arrays import Floats, Ints, components, dot, groups, norm, unit
from ankkuri.checks.geometry.mesh import Mesh
from ankkuri.checks.geometry.sections import Plane

_ENDS_FOR_RINGS, _ENDS_FOR_MARCHING = 8, 2  # how many of the likeliest ends each method tries
_COPLANAR = 0.9995  # cosine: triangles within 1.8° are one flat face
_QUADRILATERAL = 4  # edges, which the tube's own sides have too
_OUT_OF_ROUND = 0.1  # radii by which the corners of an end may differ in their distance from its centre
_UNEVEN_SIDES = 2  # an end's longest side over its shortest
_HUB = 0.1  # radii from an end's centre, within which a vertex is the hub of a fan
_SMALLEST_RING, _LARGEST_RING = 0.9, 1.5  # radii; a ring in a mitred corner is wider than the bar
_PROBE = 0.3  # radii from an end, at which a cut shows on which side the tube lies
_OWN_WALL = 1.3  # radii from the line ahead, within which a vertex belongs to this leg
_LEAST_AHEAD = 0.05  # radii
_SHORT_OF_VERTEX = 0.01  # mm, so that a cut passes through none
_OWN_CUT = 1.5  # radii, beyond which a cut has met another leg
_MOST_STEPS = 5000
_AREA_MISMATCH = 0.08  # share of the mesh's area


def centreline(mesh: Mesh) -> tuple[Floats, float]:
    """The points along a tube and its radius. Raises ValueError where the mesh is no tube."""
    ends = _ends(mesh)
    for rim in ends[:_ENDS_FOR_RINGS]:
        rings = _rings(mesh, rim)
        if rings is not None:
            return mesh.vertices[rings].mean(axis=1), _radius(mesh.vertices[rim])
    for rim in ends[:_ENDS_FOR_MARCHING]:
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
    flat = abs(dot(normals[one // 3], normals[other // 3])) > _COPLANAR
    facet = components(len(mesh.faces), one[flat] // 3, other[flat] // 3)
    edges = mesh.edges
    inner, shared = np.zeros((2, len(edges)), bool)
    inner[one[flat]] = inner[other[flat]] = shared[one] = shared[other] = True
    rims, free = np.flatnonzero(~inner), edges[~shared]
    loops = [edges[rims[rows]] for rows in groups(facet[rims // 3]).values() if len(rows) > _QUADRILATERAL]
    loops += [free[rows] for rows in groups(components(len(mesh.vertices), *free.T)[free[:, 0]]).values()]
    if not loops:  # a tube of three or four sides
        loops = [edges[rims[rows]] for rows in groups(facet[rims // 3]).values()]
    return sorted((np.unique(loop) for loop in loops if _is_round(mesh, loop)), key=len, reverse=True)


def _is_round(mesh: Mesh, loop: Ints) -> bool:
    """The loop of edges is nearly a regular polygon."""
    corners = mesh.vertices[np.unique(loop)]
    reach = norm(corners - corners.mean(axis=0))
    sides = norm(np.diff(mesh.vertices[loop], axis=1)[:, 0])
    return bool(np.ptp(reach) < _OUT_OF_ROUND * reach.mean() and sides.max() < _UNEVEN_SIDES * sides.min())


def _rings(mesh: Mesh, rim: Ints) -> Ints | None:
    """The vertices ring by ring from one end, where the exporter swept a polygon along the bar."""
    seen = np.zeros(len(mesh.vertices), bool)
    radius = _radius(mesh.vertices[rim])
    seen[norm(mesh.vertices - mesh.vertices[rim].mean(axis=0)) < _HUB * radius] = True
    a, b = np.vstack([mesh.edges, mesh.edges[:, ::-1]]).T
    rings = [rim]
    while True:
        seen[rings[-1]] = True
        ring = np.unique(b[seen[a] & ~seen[b]])
        if len(ring) <= 1:
            return np.array(rings) if len(rings) > 1 and (~seen).sum() <= 1 else None
        if len(ring) != len(rim) or not _SMALLEST_RING < _radius(mesh.vertices[ring]) / radius < _LARGEST_RING:
            return None
        rings.append(ring)


def _march(mesh: Mesh, rim: Floats) -> Floats | None:
    """Follows a freely triangulated tube by cutting it again and again."""
    at, radius = rim.mean(axis=0), _radius(rim)
    heading = np.linalg.svd(rim - at)[2][2]
    if not len(_cut(mesh, at + _PROBE * radius * heading, heading=heading, radius=radius)):
        heading = -heading
    points = [at]
    for _ in range(_MOST_STEPS):
        ahead = (mesh.vertices - at) @ heading
        inline = norm(mesh.vertices - at - ahead[:, None] * heading) < _OWN_WALL * radius
        beyond = ahead[inline & (ahead > _LEAST_AHEAD * radius)]
        if not len(beyond):
            break
        step = max(float(beyond.min()) - _SHORT_OF_VERTEX, radius)
        cut = _cut(mesh, at + step * heading, heading=heading, radius=radius)
        if len(cut) < 3:
            points.append(at + heading * beyond[beyond < step + radius].max())
            break
        plane = Plane.through(at + step * heading, heading)
        at = plane.place(shapely.get_coordinates(shapely.centroid(plane.hull(cut))).reshape(-1, 2).mean(axis=0))
        heading = unit(at - points[-1])
        points.append(at)
    return np.array(points) if _is_whole_tube(mesh, points, radius) else None


def _is_whole_tube(mesh: Mesh, points: list[Floats], radius: float) -> bool:
    """A closed tube along the points has the mesh's area, so no part of the mesh was missed."""
    length = float(norm(np.diff(points, axis=0)).sum())
    return bool(abs(2 * np.pi * radius * (length + radius) / norm(mesh.area_vectors).sum() - 1) < _AREA_MISMATCH)


def _cut(mesh: Mesh, at: Floats, *, heading: Floats, radius: float) -> Floats:
    points = mesh.cut(heading, float(at @ heading))
    return np.asarray(points[norm(points - at) < _OWN_CUT * radius])
