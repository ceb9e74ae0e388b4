"""Collects the bars of all files, and places them all at once."""

import math
from collections.abc import Sequence

import numpy as np

from ankkuri.checks.errors import InputError
from ankkuri.checks.geometry.arrays import Floats, Ints, ranges
from ankkuri.checks.geometry.centrelines import Centrelines
from ankkuri.checks.geometry.polylines import CORNER, Piece, refit
from ankkuri.checks.geometry.tubes import centreline
from ankkuri.checks.model import Bars, Frame
from ankkuri.ifc_io.curves import directrix
from ankkuri.ifc_io.limits import MAX_BARS
from ankkuri.ifc_io.meshing import Mesher
from ankkuri.ifc_io.placements import Matrix
from ankkuri.ifc_io.step import Entity

Shape = tuple[int, int, float]  # first piece, number of pieces, drawn radius
FARTHEST = 1e12  # mm; no survey grid is this large


class BarShapes:
    """The shapes of one file, each read once however many bars share it."""

    def __init__(self, pieces: list[Piece], units: dict[str, float], mesher: Mesher) -> None:
        self._pieces, self._units, self._mesher = pieces, units, mesher
        self._shapes: dict[int, list[Shape]] = {}

    def of(self, item: Entity) -> list[Shape]:
        key = item.id()
        if key not in self._shapes:
            self._shapes[key] = [self._keep(*drawn) for drawn in self._read(item)]
        return self._shapes[key]

    def _read(self, item: Entity) -> list[tuple[list[Piece], float]]:
        if item.is_a().startswith("IfcSweptDiskSolid"):
            try:
                return [directrix(item, self._units["LENGTHUNIT"], self._units["PLANEANGLEUNIT"])]
            except NotImplementedError:
                pass  # a spline or an ellipse is followed along its mesh
        mesh = self._mesher.mesh(item)
        tubes = [centreline(shell) for shell in mesh.shells()] if mesh else []
        return [(refit([(x, y, z) for x, y, z in points.tolist()], radius), radius) for points, radius in tubes]

    def _keep(self, pieces: list[Piece], radius: float) -> Shape:
        length = sum([math.dist(piece[:3], piece[6:9]) for piece in pieces if piece[9] != CORNER])
        if not radius <= length < 1e6 or not sum([math.hypot(*piece) for piece in pieces]) / len(pieces) < FARTHEST:
            raise ValueError("it has no length" if length < radius else "its curve is not finite")
        self._pieces += pieces
        return len(self._pieces) - len(pieces), len(pieces), radius


class BarList:
    def __init__(self) -> None:
        self.pieces: list[Piece] = []
        self._rows: list[tuple[float, ...]] = []

    def add(self, owner: int, bars: Sequence[tuple[Shape, Matrix, float]], length_unit: float, place: str) -> None:
        """Each bar has its shape, its place in the world and its nominal size."""
        for (first, count, radius), (x, y, z, origin), size in bars:
            self._rows.append((*x, *y, *z, *origin, length_unit, owner, first, count, radius, size))
        if len(self._rows) > MAX_BARS:
            raise InputError(f"{place}: more than the limit of {MAX_BARS} bars; audit the building in parts")

    def in_world(self) -> tuple[Ints, Floats, Floats, Floats]:
        """For each piece its bar, three points and kind, and for each bar its owner, radius and size."""
        rows = np.array(self._rows, float).reshape(-1, 18)
        pieces = np.array(self.pieces, float).reshape(-1, 10)
        bar, piece = ranges(rows[:, 14].astype(int), rows[:, 15].astype(int))
        axes = rows[:, :9].reshape(-1, 3, 3)
        points = pieces[piece, :9].reshape(-1, 3, 3) @ axes[bar] + (rows[:, 9:12] * rows[:, 12:13])[bar, None]
        return bar, points, pieces[piece, 9], rows[:, [13, 16, 17]]


def in_frame(frame: Frame, bar: Ints, points: Floats, kind: Floats, columns: Floats) -> Bars:
    lines = Centrelines(bar, (points - frame.origin) @ frame.axes.T, kind, len(columns))
    return Bars(lines, columns[:, 0].astype(int), columns[:, 1].copy(), columns[:, 2].copy())
