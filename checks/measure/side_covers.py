"""The concrete beside the straight part of a length of bar that anchors or laps."""

from dataclasses import dataclass

import numpy as np

from ankkuri.checks.geometry.arrays import Floats, Ints, cross, dot, least_by, pick, unit
from ankkuri.checks.measure.stretches import Stretches
from ankkuri.checks.model.bar_ends import FAR
from ankkuri.checks.recognise.structure import Structure

_SAMPLES = (0.05, 0.5, 0.95)  # shares of the straight length at which the cover is taken
_REACH = FAR + 20  # mm from the centreline, which leaves FAR clear of a Ø40 bar
_END_FACE = 0.7  # cosine: a face that looks within 45.6° of the bar's line lies ahead or behind, not beside
_SIDE_FACE = 0.7  # cosine: a face that looks within 45.6° of sideways gives the side cover
_LOWER_FACE_FIRST = 0.01  # mm; breaks a tie for the face that looks further down


@dataclass(frozen=True, eq=False)
class SideCovers:
    """A row for each stretch. Distances are from the centreline."""

    least: Floats
    sideways: Floats  # out of the plane of the bend; for a straight bar, in its own layer
    outward: Floats  # the way to the nearest face; zero where there is none


@dataclass(frozen=True, eq=False)
class _Faces:
    """A row for each sampled point and each triangle that lies square beside it."""

    stretch: Ints
    normal: Floats
    depth: Floats


def measure_side_covers(structure: Structure, stretches: Stretches) -> SideCovers:
    faces, count = _faces_beside(structure, stretches), len(stretches)
    least, sideways, outward = np.full(count, _REACH), np.full(count, _REACH), np.zeros((count, 3))
    nearest = least_by(faces.stretch, faces.depth.round(1) + _LOWER_FACE_FIRST * faces.normal[:, 2])
    least[faces.stretch[nearest]] = np.minimum(faces.depth[nearest], _REACH)
    outward[faces.stretch[nearest]] = faces.normal[nearest]
    is_side = abs(dot(faces.normal, _sideways(structure, stretches)[faces.stretch])) > _SIDE_FACE
    np.minimum.at(sideways, faces.stretch[is_side], faces.depth[is_side])
    return SideCovers(least, sideways, outward)


def _sideways(structure: Structure, stretches: Stretches) -> Floats:
    layering = np.array([each.layering for each in structure.members.members])[stretches.member]
    out_of_bend = structure.bars.lines.normal[stretches.bend]
    return np.where(stretches.bent[:, None], out_of_bend, unit(cross(stretches.heading, layering)))


def _faces_beside(structure: Structure, stretches: Stretches) -> _Faces:
    concrete, heading = structure.concrete, stretches.heading
    surface = concrete.surface
    along = stretches.straight[:, None] * _SAMPLES
    points = (stretches.start[:, None] + along[..., None] * heading[:, None]).reshape(-1, 3)
    margin = np.repeat(_REACH * np.sqrt(np.maximum(1 - heading**2, 0)), len(_SAMPLES), axis=0)
    point, triangle = surface.tree.pairs(points - margin, points + margin)
    stretch, normal = point // len(_SAMPLES), pick(surface.normal, triangle)
    depth = surface.depth(pick(points, point), triangle)
    same_body = concrete.body[surface.solid[triangle]] == concrete.body[stretches.member[stretch]]
    beside = np.flatnonzero(same_body & (depth > 0) & (abs(dot(normal, pick(heading, stretch))) < _END_FACE))
    square = beside[surface.are_over(pick(points, point[beside]), triangle[beside])]
    return _Faces(stretch[square], normal[square], depth[square])
