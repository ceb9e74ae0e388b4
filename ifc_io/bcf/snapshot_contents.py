"""Picks from the scene the little that each snapshot shows, so that any process can draw it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

import numpy as np

from ankkuri.checks.geometry.arrays import Bools, Floats, Ints, dot
from ankkuri.checks.geometry.mesh import Mesh
from ankkuri.checks.model.building import Bars
from ankkuri.checks.results import Mark, Status
from ankkuri.checks.results.scene import Scene
from ankkuri.ifc_io.bcf.camera import Camera


@dataclass(frozen=True, eq=False)
class View:
    camera: Camera
    mark: Mark
    flagged: frozenset[int]  # the elements to colour
    status: Status
    caption: str


class Chords(NamedTuple):
    """The bars in sight, as straight segments."""

    a: Floats
    b: Floats
    radius: Floats
    bent: Bools
    owner: Ints


@dataclass(frozen=True, eq=False)
class Sight:
    view: View
    on_face: bool  # it looks at a face of the concrete, and not into it
    concrete: list[Mesh]
    steel: list[tuple[int, Mesh]]
    chords: Chords
    host: tuple[str, Mesh] | None  # the member that the mark lies in, and its name


def sights(scene: Scene, views: Sequence[View]) -> list[Sight]:
    on_face = [
        bool(view.mark.areas or view.mark.apexes) or not scene.steel.keys().isdisjoint(view.flagged) for view in views
    ]
    windows = Windows([view.camera for view in views], 0.15, np.where(on_face, 0.3, 0.7))
    return [
        Sight(
            view,
            face,
            [mesh for index, mesh in meshes if index in scene.concrete],
            steel=[(index, mesh) for index, mesh in meshes if index in scene.steel],
            chords=chords,
            host=_host(scene, meshes, np.array(view.mark.path[0])),
        )
        for view, face, meshes, chords in zip(
            views, on_face, scene.meshes_near(*windows.boxes), _chords(scene.model.bars, windows)
        )
    ]


def _host(scene: Scene, meshes: Sequence[tuple[int, Mesh]], point: Floats) -> tuple[str, Mesh] | None:
    """Of the members whose boxes hold the point, the smallest: a beam, rather than the slab that it runs into."""
    holding = [
        (index, mesh)
        for index, mesh in meshes
        if index in scene.concrete and (abs(mesh.box.axes @ (point - mesh.box.centre)) < mesh.box.size / 2 + 1).all()
    ]
    if not holding:
        return None
    index, mesh = min(holding, key=lambda each: float(each[1].box.size.prod()))
    return scene.model.elements[index].title, mesh


class Windows:
    """For each camera, a slice of the model round its section. `front` and `behind` are in radii of the camera."""

    def __init__(self, cameras: Sequence[Camera], front: float, behind: float | Floats) -> None:
        self.radius = np.array([camera.radius for camera in cameras])
        self._origin = np.array([camera.section.origin for camera in cameras])
        self._axes = np.array([camera.section.axes for camera in cameras])
        reach = 2 * self.radius
        self.boxes = self._origin - reach[:, None], self._origin + reach[:, None]
        self._limits = np.array([(-reach, reach), (-reach, reach), (-behind * self.radius, front * self.radius)])

    def clipped(self, window: Ints, a: Floats, b: Floats) -> tuple[Ints, Floats, Floats]:
        """The rows of the segments that pass through their windows, and those parts of them."""
        start, step = a - self._origin[window], b - a
        shares = []
        for axis in range(3):
            direction = self._axes[window, axis]
            rate = dot(step, direction)
            shares.append(
                (self._limits[axis][:, window] - dot(start, direction)) / np.where(abs(rate) < 1e-9, 1e-9, rate)
            )
        enter = reduce(np.maximum, (np.minimum(*pair) for pair in shares), np.zeros(1))
        leave = reduce(np.minimum, (np.maximum(*pair) for pair in shares), np.ones(1))
        rows = np.flatnonzero(enter < leave)
        return rows, a[rows] + enter[rows, None] * step[rows], a[rows] + leave[rows, None] * step[rows]


def _chords(bars: Bars, windows: Windows) -> list[Chords]:
    lines = bars.lines
    window, near = bars.tree.pairs(*windows.boxes)
    row, piece = lines.pieces_of(near)
    window = window[row]
    shown = lines.size[piece] * lines.angle[piece] > windows.radius[window]  # it may come near while its ends are far
    shown[windows.clipped(window, lines.a[piece], lines.b[piece])[0]] = True
    window, piece = window[shown], piece[shown]
    start = lines.station[piece]
    row, first, last = lines.chords(piece, start, start + lines.size[piece], windows.radius[window] / 250)
    window, piece = window[row], piece[row]
    rows, a, b = windows.clipped(window, lines.locate(first, piece)[0], lines.locate(last, piece)[0])
    bar = lines.bar[piece[rows]]
    ends = np.searchsorted(window[rows], np.arange(1, len(windows.radius)))
    columns = (a, b, bars.radius[bar], lines.bent[piece[rows]], bars.owner[bar])
    return [Chords(*each) for each in zip(*(np.split(column, ends) for column in columns))]
