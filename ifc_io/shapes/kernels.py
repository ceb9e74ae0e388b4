"""Meshes one uncut solid with ifcopenshell: by its manifold kernel where that is proven, otherwise by OpenCASCADE."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path

import ifcopenshell.geom
import numpy as np

from ankkuri.checks.geometry.mending import mended
from ankkuri.checks.geometry.mesh import Mesh
from ankkuri.ifc_io.limits import MAX_NESTING
from ankkuri.ifc_io.shapes.prisms import SAGITTA, sides_of_circle
from ankkuri.ifc_io.step import Entity, empty_log

_FACETED = {
    *("IfcFacetedBrep", "IfcClosedShell", "IfcTriangulatedFaceSet", "IfcPolygonalFaceSet"),
    *("IfcFaceBasedSurfaceModel", "IfcShellBasedSurfaceModel"),
}
# These refer to nothing of their own kind, so they cannot loop, and they hold no curve.
_LEAVES = {"IfcAxis2Placement2D", "IfcAxis2Placement3D", "IfcDirection", "IfcCartesianPoint", "IfcPolyline", *_FACETED}
# The manifold kernel is ten times quicker, but gets some solids wrong in silence: a derived profile, a reversed arc.
# It has only solids made wholly of these, for each of which a seeded test compares it with OpenCASCADE.
_PROVEN = (_LEAVES - {"IfcClosedShell"}) | {
    *("IfcExtrudedAreaSolid", "IfcArbitraryClosedProfileDef", "IfcArbitraryProfileDefWithVoids"),
    *("IfcCompositeProfileDef", "IfcCircleProfileDef", "IfcCircleHollowProfileDef", "IfcRectangleProfileDef"),
    *("IfcRectangleHollowProfileDef", "IfcRoundedRectangleProfileDef"),
    *("IfcIShapeProfileDef", "IfcLShapeProfileDef", "IfcTShapeProfileDef", "IfcUShapeProfileDef"),
    *("IfcIndexedPolyCurve", "IfcCartesianPointList2D", "IfcLineIndex", "IfcCircle"),
}
# It has one number of sides for all the circles of a solid, which the largest of these sets.
_RADII = {"Radius", "RoundingRadius", "OuterFilletRadius", "FilletRadius"}


def kernel_mesh(item: Entity, length_unit: float, scale: float) -> Mesh:
    """In mm, enlarged by `scale`."""
    found: dict[object, Entity] = {}
    _gather(item, 0, found)
    entities = found.values()
    kinds = {each.is_a() for each in entities}
    radii = (getattr(each, name) for each in entities if each.is_a() not in _LEAVES for name in _radii_of(each))
    sides = sides_of_circle(max(filter(None, radii), default=0.0) * length_unit * scale)
    mesh = None
    for kernel in ("manifold", "opencascade") if kinds <= _PROVEN else ("opencascade",):
        with ExitStack() as stack:
            if any(kind.endswith("Tapered") for kind in kinds):
                stack.enter_context(_silenced_output())
            mesh = _by_kernel(item, kernel, sides, scale) or mesh
        if mesh and mesh.solid is not None:
            break
    if mesh is None:
        raise ValueError(f"its {item.is_a()} cannot be meshed")
    return mesh


def _radii_of(entity: Entity) -> set[str]:
    """Asking for an attribute that it lacks would set ifcopenshell searching its derived ones."""
    return _RADII.intersection(entity.get_attribute_names()) if entity.id() else set()


def _gather(entity: Entity, depth: int, seen: dict[object, Entity]) -> None:
    """Itself and all that it refers to. Also finds the faults on which a kernel would crash."""
    if depth > MAX_NESTING:
        raise ValueError("its solids form a loop or nest too deep")
    if entity.is_a() == "IfcTrimmedCurve" and not entity.get_argument(0).is_a("IfcCurve"):
        raise ValueError("it trims something that is no curve")
    key = entity.id() or entity.is_a()
    if key not in seen and entity.id() and entity.is_a() not in _LEAVES:
        for attribute in entity:
            for child in attribute if isinstance(attribute, tuple) else (attribute,):
                if hasattr(child, "is_a"):
                    _gather(child, depth + 1, seen)
    seen[key] = entity


def _by_kernel(item: Entity, kernel: str, sides: int, scale: float) -> Mesh | None:
    """None where it fails, also in part: a kernel logs a face or a hole that it cannot make, and goes on without."""
    empty_log()
    try:
        shape = ifcopenshell.geom.create_shape(_settings(sides, scale), item, geometry_library=kernel)
    except RuntimeError:
        return None
    vertices = np.frombuffer(shape.verts_buffer).reshape(-1, 3) * (1000 * scale)
    faces = np.frombuffer(shape.faces_buffer, np.int32).reshape(-1, 3).astype(int)
    if not len(faces) or not np.isfinite(vertices).all():
        return None
    mesh, faceted = Mesh(vertices, faces), item.is_a() in _FACETED
    if not faceted and "[error]" in ifcopenshell.get_log():  # what is faceted shows a lost face by staying open
        return None
    # A sweep that the manifold kernel leaves open or inside out is its own mistake, which mending would hide.
    mesh = mended(mesh) if faceted or kernel == "opencascade" else mesh if mesh.solid is not None else mesh.welded()
    return mesh if len(mesh.faces) else None


@cache
def _settings(sides: int, scale: float) -> object:
    settings = ifcopenshell.geom.settings()
    settings.set("no-normals", True)
    settings.set("circle-segments", sides)
    settings.set("mesher-linear-deflection", SAGITTA / (1000 * scale))
    return settings


@contextmanager
def _silenced_output() -> Iterator[None]:
    """ifcopenshell 0.9 prints both profiles of a tapered solid, past Python's `sys.stdout`."""
    with ExitStack() as stack:
        with suppress(OSError, AttributeError):  # a program with no console has no output to silence
            sys.stdout.flush()
            saved = os.dup(1)
            stack.callback(os.close, saved)
            stack.callback(os.dup2, saved, 1)
            os.dup2(stack.enter_context(Path(os.devnull).open("wb")).fileno(), 1)
        yield
