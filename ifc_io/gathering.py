"""Gathers what the files hold into one model, in a frame near it."""

import math
from collections import Counter

import numpy as np

from ankkuri.checks.geometry.arrays import Floats, norm
from ankkuri.checks.geometry.mesh import Mesh
from ankkuri.checks.geometry.polylines import LINE
from ankkuri.checks.model import Element, Frame, Model, Part
from ankkuri.ifc_io.bars import BarList, in_frame


class Gathered:
    """What has been read so far, in world coordinates."""

    def __init__(self) -> None:
        self.elements: list[Element] = []
        self.bars = BarList()
        self.parts: list[Part] = []
        self.faults: dict[int, str] = {}
        self.sized_by_drawing: set[int] = set()
        self.left_out: Counter[str] = Counter()
        self.warnings: list[str] = []
        self.source_of: dict[str, int] = {}

    def finish(self, names: tuple[str, ...]) -> Model:
        bar, points, kind, columns = self.bars.in_world()
        meshes = [mesh for part in self.parts for mesh in part.meshes]
        places = np.vstack([points[:, 0], *(mesh.vertices[:1] for mesh in meshes)])
        sides = [np.diff(mesh.vertices[mesh.edges], axis=1)[:, 0] for mesh in meshes[:: len(meshes) // 300 + 1]]
        frame = _frame(places, np.vstack([(points[:, 2] - points[:, 0])[kind == LINE], *sides]))

        def local(meshes: tuple[Mesh, ...]) -> tuple[Mesh, ...]:
            return tuple(Mesh((mesh.vertices - frame.origin) @ frame.axes.T, mesh.faces) for mesh in meshes)

        return Model(
            names,
            frame,
            tuple(self.elements),
            in_frame(frame, bar, points, kind, columns),
            tuple(Part(part.element, local(part.meshes), local(part.voids)) for part in self.parts),
            self.faults,
            frozenset(self.sized_by_drawing),
            self.left_out,
            tuple(self.warnings),
        )


def _frame(places: Floats, sides: Floats) -> Frame:
    origin = np.median(places, axis=0).round(-3) if len(places) else np.zeros(3)
    length = norm(sides[:, :2])
    azimuth = (np.arctan2(sides[:, 1], sides[:, 0]) + 1e-4) % (np.pi / 2) - 1e-4
    turn = 0.0
    if (length > 1).any():
        bins = (azimuth * 1e4 + 1.5).astype(int)
        commonest = bins == np.bincount(bins, np.sqrt(length)).argmax()
        turn = float(azimuth[np.where(commonest, length, -1).argmax()])
        turn = turn - np.pi / 2 * (turn > np.pi / 4)
    cosine, sine = math.cos(turn), math.sin(turn)
    return Frame(origin, np.array([[cosine, sine, 0], [-sine, cosine, 0], [0, 0, 1]]))
