"""Meshes single solids with ifcopenshell, in their own coordinates, so that no offset costs precision."""

import math
from functools import cache

import ifcopenshell.geom
import numpy as np

from ankkuri.checks.geometry.arrays import Floats, Ints
from ankkuri.checks.geometry.mesh import Mesh
from ankkuri.checks.geometry.polylines import direction
from ankkuri.ifc_io.limits import MAX_NESTING
from ankkuri.ifc_io.placements import IDENTITY, axis_placement, coordinates
from ankkuri.ifc_io.step import Entity

# These refer to nothing of their own kind, so they cannot loop, and they hold no curve.
_FACETED = {"IfcFacetedBrep", "IfcTriangulatedFaceSet", "IfcPolygonalFaceSet", "IfcFaceBasedSurfaceModel"}
_FACETED |= {"IfcShellBasedSurfaceModel"}
_LEAVES = {"IfcAxis2Placement2D", "IfcAxis2Placement3D", "IfcDirection", "IfcCartesianPoint", "IfcPolyline", *_FACETED}
_NOT_SOLIDS = ("IfcCurve", "IfcGeometricSet", "IfcPoint", "IfcTextLiteral", "IfcBoundingBox")
_SAGITTA = 0.2  # mm
_RECTANGLE = np.array([[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]])


def _sides(radius: float) -> int:
    return max(8 * math.ceil(math.pi * math.sqrt(min(radius, 1e5) / (2 * _SAGITTA)) / 8), 24)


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


class Mesher:
    """Of one file."""

    def __init__(self, length_unit: float) -> None:
        self._length_unit = length_unit
        self._meshes: dict[int, Mesh | None] = {}
        self._settings: dict[int, object] = {}

    def mesh(self, item: Entity) -> Mesh | None:
        """In mm. None for an item that is no solid, such as an axis line."""
        key = item.id()
        if key not in self._meshes:
            self._meshes[key] = self._prism(item) or (None if any(map(item.is_a, _NOT_SOLIDS)) else self._make(item))
        return self._meshes[key]

    def _prism(self, item: Entity) -> Mesh | None:
        """Most members, plates and bolts are an extruded rectangle or circle, which is ten times quicker made here."""
        profile = item.get_argument(0) if item.is_a() == "IfcExtrudedAreaSolid" else None
        if profile is None or profile.is_a() not in ("IfcRectangleProfileDef", "IfcCircleProfileDef"):
            return None
        if profile.is_a() == "IfcCircleProfileDef":
            sizes = [profile.get_argument(3)] * 2
            ring = _circle(_sides(abs(sizes[0]) * self._length_unit))
        else:
            sizes, ring = [profile.get_argument(3), profile.get_argument(4)], _RECTANGLE
        sweep = np.multiply(direction(coordinates(item.get_argument(2))), item.get_argument(3))
        if not min(*sizes, item.get_argument(3), abs(sweep[2])) * self._length_unit > 1e-3:
            raise ValueError("its solid has no size")
        inner, outer = (
            np.array(IDENTITY if place is None else axis_placement(place))
            for place in (profile.get_argument(2), item.get_argument(1))
        )
        foot = ring * sizes @ inner[:2] + inner[3]
        vertices = np.vstack([foot, foot + sweep] if sweep[2] > 0 else [foot + sweep, foot])
        return Mesh((vertices @ outer[:3] + outer[3]) * self._length_unit, _prism_faces(len(ring)))

    def _make(self, item: Entity) -> Mesh:
        radius = self._largest_radius(item, 0, {})
        # The manifold kernel is ten times quicker, but has one number of sides for all circles and lacks some solids.
        kernels = ("manifold", "opencascade") if radius < math.inf else ("opencascade",)
        best = None
        for kernel in kernels:
            try:
                shape = ifcopenshell.geom.create_shape(self._with_sides(_sides(radius)), item, geometry_library=kernel)
            except RuntimeError:
                continue
            vertices = np.frombuffer(shape.verts_buffer).reshape(-1, 3) * 1000
            faces = np.frombuffer(shape.faces_buffer, np.int32).reshape(-1, 3).astype(int)
            if len(faces) and np.isfinite(vertices).all():
                best = Mesh(vertices, faces)
                best = best if best.solid is not None else best.welded()
                if best.solid is not None:
                    break
        if best is None or not len(best.faces):
            raise ValueError(f"its {item.is_a()} cannot be meshed")
        return best

    def _with_sides(self, sides: int) -> object:
        if sides not in self._settings:
            settings = self._settings[sides] = ifcopenshell.geom.settings()
            settings.set("no-normals", True)
            settings.set("circle-segments", sides)
            settings.set("mesher-linear-deflection", _SAGITTA / 1000)
        return self._settings[sides]

    def _largest_radius(self, entity: Entity, depth: int, seen: dict[int, float]) -> float:
        """Infinite where a curve states none. Also finds the loops on which the mesher would crash."""
        kind = entity.is_a()
        if kind in _LEAVES or not entity.id():
            return math.inf if kind == "IfcArcIndex" else 0.0
        if entity.id() not in seen:
            if depth > 8 * MAX_NESTING:
                raise ValueError("its solids form a loop or nest too deep")
            largest = 0.0
            if kind in ("IfcCircle", "IfcCircleProfileDef", "IfcCircleHollowProfileDef"):
                largest = entity.Radius * self._length_unit
            elif "Ellipse" in kind or "BSpline" in kind or "Advanced" in kind or kind.startswith("IfcSweptDisk"):
                largest = math.inf
            for attribute in entity:
                for child in attribute if isinstance(attribute, tuple) else (attribute,):
                    if hasattr(child, "is_a"):
                        largest = max(largest, self._largest_radius(child, depth + 1, seen))
            seen[entity.id()] = largest
        return seen[entity.id()]
