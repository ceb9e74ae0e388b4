"""Extruded rectangles and circles. Most members, plates and bolts are such, and are ten times quicker made here."""

import math
from functools import cache

import numpy as np

from ankkuri.checks.geometry.arrays import Floats, Ints
from ankkuri.checks.geometry.mesh import Mesh
from ankkuri.checks.geometry.polylines import direction
from ankkuri.ifc_io.shapes.placements import IDENTITY, axis_placement, coordinates
from ankkuri.ifc_io.step import Entity

SAGITTA = 0.2  # mm that a facet may stray from its curved face
_RECTANGLE = np.array([[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]])


def sides_of_circle(radius: float) -> int:
    """A multiple of eight, so that corners lie on both axes and both diagonals."""
    return max(8 * math.ceil(math.pi * math.sqrt(min(radius, 1e5) / (2 * SAGITTA)) / 8), 24)


@cache
def _circle(sides: int) -> Floats:
    angles = np.arange(sides) * math.tau / sides
    return np.stack([np.cos(angles), np.sin(angles)], axis=1)


@cache
def _prism_faces(sides: int) -> Ints:
    """Between two convex rings, the lower one first."""
    pairs = [(i, (i + 1) % sides) for i in range(sides)]
    walls = [face for i, j in pairs for face in ((i, j, j + sides), (i, j + sides, i + sides))]
    ends = [face for i, j in pairs[1:-1] for face in ((0, j, i), (sides, i + sides, j + sides))]
    return np.array(walls + ends)


def prism(item: Entity, length_unit: float) -> Mesh | None:
    """In mm. None for any other solid."""
    profile = item.get_argument(0) if item.is_a() == "IfcExtrudedAreaSolid" else None
    if profile is None or profile.is_a() not in ("IfcRectangleProfileDef", "IfcCircleProfileDef"):
        return None
    if profile.is_a() == "IfcCircleProfileDef":
        sizes = [profile.get_argument(3)] * 2
        ring = _circle(sides_of_circle(abs(sizes[0]) * length_unit))
    else:
        sizes, ring = [profile.get_argument(3), profile.get_argument(4)], _RECTANGLE
    sweep = np.multiply(direction(coordinates(item.get_argument(2))), item.get_argument(3))
    if not min(*sizes, item.get_argument(3), abs(sweep[2])) * length_unit > 1e-3:
        raise ValueError("its solid has no size")
    inner, outer = (
        np.array(IDENTITY if place is None else axis_placement(place))
        for place in (profile.get_argument(2), item.get_argument(1))
    )
    foot = ring * sizes @ inner[:2] + inner[3]
    vertices = np.concatenate([foot, foot + sweep] if sweep[2] > 0 else [foot + sweep, foot])
    return Mesh((vertices @ outer[:3] + outer[3]) * length_unit, _prism_faces(len(ring)))
