"""A close camera on a check's mark."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ankkuri.checks.geometry.arrays import UP, Floats, cross, norm, square_to, unit
from ankkuri.checks.geometry.mesh import Mesh
from ankkuri.checks.geometry.sections import Plane
from ankkuri.checks.results import Mark

WIDTH, HEIGHT = 640, 480  # pixels
FIELD_OF_VIEW = 60


@dataclass(frozen=True, eq=False)
class Camera:
    """`axes` are its right, up and forward. `section` passes through the target and faces the camera."""

    position: Floats
    axes: Floats
    radius: float  # of what it frames
    section: Plane


def camera_on(mark: Mark, parts: Sequence[Mesh]) -> Camera:
    """It also frames the parts, which are those of a fastening."""
    path = np.array(mark.path)
    corners = [corner for mesh in parts for corner in (mesh.low, mesh.high)]
    shown = np.array([*mark.path, *mark.apexes, *(point for ring in mark.areas for point in ring), *corners])
    centre = (shown.min(axis=0) + shown.max(axis=0)) / 2
    extent = float(norm(shown - centre).max())
    dimension = float(norm(path[-1] - path[0])) if len(path) == 2 and not mark.areas else 0
    radius = min(max(1.25 * extent, 1.5 * dimension, 170), 1500)
    if extent > 1500:
        centre = path[0]
    normal = np.array(mark.normal, float)
    if norm(normal) < 0.5:
        along = path[-1] - path[0]
        normal = square_to(unit(along)) if norm(along) > 1e-6 else np.array([0.0, -1.0, 0.0])
    if not mark.areas and normal[2] < -0.5:
        normal = -normal
    section = Plane.through(path[0] + (centre - path[0]) - normal * ((centre - path[0]) @ normal), normal)
    tilt = 0.45 if mark.apexes else 0.22
    forward = -unit(
        normal + 0.6 * tilt * section.axes[0] + tilt * section.axes[1] * (1 if abs(normal[2]) < 0.95 else -1)
    )
    right = unit(cross(forward, UP if abs(normal[2]) < 0.95 else section.axes[1]))
    distance = 1.15 * radius / math.tan(math.radians(FIELD_OF_VIEW / 2))
    return Camera(centre - distance * forward, np.array([right, cross(right, forward), forward]), radius, section)
