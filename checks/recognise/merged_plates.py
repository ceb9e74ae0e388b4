"""Takes a plate apart from the studs or the column that an exporter has merged it with."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ankkuri.checks.geometry.arrays import ROUNDING, Floats, dot, norm, unit
from ankkuri.checks.geometry.mesh import Mesh

_NARROWEST_PLATE = 45  # mm
_TRIANGLES_OF_BOX = 12
_FULLEST_MERGED = 0.7  # of its box; a fuller solid is taken for one piece
_COS_FLAT = 0.999  # a triangle within 2.6° of a side of the box
_LEAST_FACE = 0.5  # of that side, which each face of the plate covers
_THINNEST_PLATE = 2  # mm
_THICKEST_PLATE = 0.4  # of its width
_SHORTEST_REST = 20  # mm that the studs or the column add to the plate's thickness
_HAIR = 0.1 * ROUNDING  # mm past each face, so that no skin of the plate holds the studs together
_CRUMB = 1  # mm³
_SHORT_OF_PLATE = 5  # mm by which a stud or a column is narrower than the plate is long


def plate_apart(mesh: Mesh) -> list[Mesh]:
    """The plate and the rest, or the mesh alone where it is no such thing."""
    if not _may_be_merged(mesh) or (solid := mesh.solid) is None:
        return [mesh]
    for axis, low, high in _plate_layers(mesh):
        normal = mesh.box.axes[axis]
        above = solid.trim_by_plane(normal, high + _HAIR)
        below = solid.trim_by_plane(-normal, -low + _HAIR)
        rest = [Mesh.of(piece) for half in (above, below) for piece in half.decompose() if piece.volume() > _CRUMB]
        if all(_is_stud_or_column(each, mesh, axis) for each in rest):
            return [Mesh.of(solid.trim_by_plane(normal, low).trim_by_plane(-normal, -high)), *rest]
    return [mesh]


def _may_be_merged(mesh: Mesh) -> bool:
    size = mesh.box.size
    plain = len(mesh.faces) <= _TRIANGLES_OF_BOX
    return not (plain or size[1] < _NARROWEST_PLATE or mesh.volume > _FULLEST_MERGED * size.prod() or _is_profile(mesh))


def _is_profile(mesh: Mesh) -> bool:
    """It has corners only at its two ends, so every part of it runs its whole length."""
    centre, axes, size = mesh.box
    return bool((abs((mesh.vertices - centre) @ axes[0]) > size[0] / 2 - _HAIR).all())


def _plate_layers(mesh: Mesh) -> Iterator[tuple[int, float, float]]:
    """Each axis of its box, with two levels along it between which a plate may lie."""
    size = mesh.box.size
    normals, areas = unit(mesh.area_vectors), norm(mesh.area_vectors)
    for axis in range(3):
        normal, sides = mesh.box.axes[axis], np.delete(size, axis)
        if sides.min() < _NARROWEST_PLATE:
            continue
        facing, levels = normals @ normal, dot(mesh.corners[:, 0], normal).round(1)
        undersides, tops = (
            _broad_levels(levels[flat], areas[flat], _LEAST_FACE * sides.prod())
            for flat in (-facing > _COS_FLAT, facing > _COS_FLAT)
        )
        thickest = min(_THICKEST_PLATE * sides.min(), size[axis] - _SHORTEST_REST)
        yield from (
            (axis, low, high) for low in undersides for high in tops if _THINNEST_PLATE < high - low <= thickest
        )


def _broad_levels(levels: Floats, areas: Floats, least_area: float) -> list[float]:
    area_at: dict[float, float] = defaultdict(float)
    for level, area in zip(levels.tolist(), areas.tolist()):
        area_at[level] += area
    return sorted(level for level, area in area_at.items() if area > least_area)


def _is_stud_or_column(piece: Mesh, whole: Mesh, axis: int) -> bool:
    """The leg of an angle or the web of a beam runs the whole length of the plate, unlike these."""
    width = np.ptp(piece.vertices @ np.delete(whole.box.axes, axis, 0).T, axis=0).max()
    return bool(width < np.delete(whole.box.size, axis).max() - _SHORT_OF_PLATE)
