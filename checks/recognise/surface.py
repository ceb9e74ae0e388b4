"""The faces of the concrete that no member of the same body hides.

Faces are cut in their own planes, which forgives the gaps and overlaps that defeat a union of solids.
"""

from collections.abc import Callable, Hashable, Sequence
from concurrent.futures import Executor
from functools import partial
from typing import NamedTuple

import numpy as np
import shapely

from ankkuri.checks.geometry.arrays import ROUNDING, Floats, Ints, chunks, groups
from ankkuri.checks.geometry.mesh import Mesh
from ankkuri.checks.geometry.sections import Plane, without_slivers
from ankkuri.checks.geometry.triangles import Triangles
from ankkuri.checks.parallel import Shared, results_of
from ankkuri.checks.recognise.members import Members

_PROBE = 1.5 * ROUNDING  # mm; a face is hidden where there is concrete this far in front of it
_LEAST_OVERLAP = 0.2  # mm, on every axis, of the box of a probed triangle and that of what may hide it
_LEAST_HIDDEN = 1  # mm²; a face that loses less stays whole
_ALIKE_DECIMALS = 4  # of a mm; a ray slips through no crack so fine
_BATCH = 20  # faces in one job
_Face = tuple[Floats, Floats, list[Mesh]]  # the corners of its triangles, its normal and what may hide it


class _Touched(NamedTuple):
    """The triangles of a plane face, and the members of its body that may hide it."""

    rows: Ints
    others: list[int]


def start_surface(members: Members, body: Ints, pool: Executor | None) -> Callable[[], Triangles]:
    """Gives the function that finishes it."""
    faces = members.faces
    alike = _alike(members, _touched_faces(members, body))
    jobs = [
        (faces.corners[rows], faces.normal[rows[0]], [members[each].mesh for each in others])
        for (rows, others), *_ in alike
    ]
    started = [Shared(partial(_remnants, jobs[part]), pool) for part in chunks(len(jobs), _BATCH)]

    def finish() -> Triangles:
        kept = np.ones(len(faces.solid), bool)
        remnants: list[list[Floats]] = [[] for _ in range(len(members))]
        for like, remnant in zip(alike, results_of(started)):
            if remnant is None:
                continue
            for rows, _ in like:
                shift = faces.corners[rows[0], 0] - faces.corners[like[0].rows[0], 0]
                remnants[faces.solid[rows[0]]].append(remnant + shift)
                kept[rows] = False
        whole, nothing = groups(np.where(kept, faces.solid, -1)), np.zeros(0, int)
        return Triangles(
            [np.concatenate([faces.corners[whole.get(i, nothing)], *each]) for i, each in enumerate(remnants)]
        )

    return finish


def _alike(members: Members, touched: list[_Touched]) -> list[list[_Touched]]:
    """Those that differ only by a shift, with all that touches them. A repeated bay or storey is cut once."""
    numbers: dict[tuple[bytes, bytes], int] = {}
    shape = [
        numbers.setdefault((_figure(mesh.vertices - mesh.low), mesh.faces.tobytes()), len(numbers))
        for mesh in (member.mesh for member in members.members)
    ]
    found: dict[Hashable, list[_Touched]] = {}
    for face in touched:
        points = np.concatenate([members.faces.corners[face.rows].reshape(-1, 3), members.low[face.others]])
        found.setdefault((_figure(points - points[0]), *(shape[each] for each in face.others)), []).append(face)
    return list(found.values())


def _figure(points: Floats) -> bytes:
    return (points.round(_ALIKE_DECIMALS) + 0.0).tobytes()


def _touched_faces(members: Members, body: Ints) -> list[_Touched]:
    faces = members.faces
    ahead = _PROBE * faces.normal
    low, high = faces.low + ahead, faces.high + ahead
    probed, near = members.tree.pairs(low, high)
    own = faces.solid[probed]
    overlap = np.minimum(high[probed] - members.low[near], members.high[near] - low[probed])
    may_hide = (near != own) & (body[near] == body[own]) & (overlap > _LEAST_OVERLAP).all(axis=1)
    triangle, other = probed[may_hide], near[may_hide]

    key = np.c_[faces.solid, faces.normal.round(4) + 0.0, faces.offset.round(1) + 0.0]
    face = np.unique(key, axis=0, return_inverse=True)[1].ravel()
    triangles_of = groups(face)
    return [
        _Touched(triangles_of[index], sorted(set(other[rows].tolist())))
        for index, rows in groups(face[triangle]).items()
    ]


def _remnants(faces: Sequence[_Face]) -> list[Floats | None]:
    return [_remnant(*face) for face in faces]


def _remnant(corners: Floats, normal: Floats, others: list[Mesh]) -> Floats | None:
    """The triangles that are left of a face, or None where it stays whole."""
    plane = Plane.through(corners[0, 0], normal)
    try:
        hidden = plane.joint_section(others, _PROBE)
        if hidden.is_empty:
            return None
        outline = shapely.union_all(shapely.polygons(plane.local(corners)[..., :2]))
        remnant = shapely.difference(outline, hidden)
        return plane.triangles(without_slivers(remnant)) if remnant.area < outline.area - _LEAST_HIDDEN else None
    except (shapely.errors.GEOSException, RuntimeError):
        return None  # the face stays a surface, which is cautious
