"""Every bar of a model as arrays of straight and bent pieces."""

from functools import cached_property

import numpy as np

from ankkuri.checks.geometry.arrays import Bools, Floats, Ints, cross, dot, norm, pick, ranges, unit
from ankkuri.checks.geometry.polylines import ARC, CORNER

_SAGITTA = 0.1  # mm that a chord may stray from its bend


class Centrelines:
    """A place on a bar is its station: the distance along all the bars laid end to end, a millimetre apart."""

    def __init__(self, bar: Ints, points: Floats, kind: Floats, count: int) -> None:
        """Each piece has its bar, three points and a kind, as `polylines` makes them. No bar is without pieces."""
        a, between, b = points[:, 0], points[:, 1], points[:, 2]
        before, after = between - a, b - between
        swing = cross(before, after)
        turn = np.arctan2(norm(swing), dot(before, after))
        corner = kind == CORNER
        curved = (kind == ARC) & (turn > 1e-4)
        self.bar = bar
        del after
        self.bent: Bools = curved | corner
        self.normal: Floats = unit(swing) * self.bent[:, None]
        self.angle: Floats = np.where(curved, 2 * turn, turn * corner)
        self.bend_radius: Floats = np.where(curved, norm(b - a) / np.maximum(2 * np.sin(turn), 1e-12), 0.0)
        self.size: Floats = np.where(self.bent, self.bend_radius * self.angle, norm(b - a))
        self.a: Floats = np.where(corner[:, None], between, a)
        self.b: Floats = np.where(corner[:, None], between, b)
        chord = unit(np.where(corner[:, None], before, b - a))
        del before, swing  # a large model's peak in memory is here
        half = np.where(curved, turn, 0.0)[:, None]
        self.heading: Floats = chord * np.cos(half) - cross(self.normal, chord) * np.sin(half)  # at the start
        self.station: Floats = np.cumsum(self.size) - self.size + bar
        self.first: Ints = np.searchsorted(bar, np.arange(count + 1))
        self.length: Floats = np.bincount(bar, self.size, count)
        self.start: Floats = self.station[self.first[:-1]]
        self.end: Floats = self.start + self.length

    def __len__(self) -> int:
        return len(self.length)

    def bar_at(self, station: Floats) -> Ints:
        return np.asarray(np.searchsorted(self.start, station + 0.25, "right") - 1)

    def piece_at(self, station: Floats) -> Ints:
        return np.asarray(np.searchsorted(self.station, station + 1e-5, "right") - 1)

    def pieces_of(self, bar: Ints) -> tuple[Ints, Ints]:
        """The row of each bar, and each of its pieces."""
        return ranges(self.first[bar], self.first[bar + 1] - self.first[bar])

    def locate(self, station: Floats, piece: Ints | None = None) -> tuple[Floats, Floats]:
        """The point and the heading at each station."""
        piece = self.piece_at(station) if piece is None else piece
        along = (station - self.station[piece])[:, None]
        start, heading = pick(self.a, piece), pick(self.heading, piece)
        point = start + along * heading
        rows = np.flatnonzero(self.bend_radius[piece] > 0)
        if len(rows):
            radius, first = self.bend_radius[piece[rows], None], pick(heading, rows)
            inward = self.inward(piece[rows])
            sine, cosine = np.sin(along[rows] / radius), np.cos(along[rows] / radius)
            point[rows] = pick(start, rows) + radius * (sine * first + (1 - cosine) * inward)
            heading[rows] = cosine * first + sine * inward
        return point, heading

    def inward(self, piece: Ints) -> Floats:
        """From the start of each bend towards its centre."""
        return cross(pick(self.normal, piece), pick(self.heading, piece))

    def bends_beside(self, piece: Ints) -> Floats:
        """The radius of the bend before each piece and after it, or 0."""
        return pick(self._bends_beside, piece)

    @cached_property
    def _bends_beside(self) -> Floats:
        radii, of_one_bar = np.zeros((len(self.bar), 2)), self.bar[1:] == self.bar[:-1]
        radii[1:, 0], radii[:-1, 1] = self.bend_radius[:-1] * of_one_bar, self.bend_radius[1:] * of_one_bar
        return radii

    def between(self, low: Floats, high: Floats) -> tuple[Ints, Ints, Floats, Floats]:
        """Cuts stretches of bar at the ends of pieces: each part's stretch, piece and two stations."""
        first, last = self.piece_at(low), self.piece_at(np.maximum(high - 1e-4, low))
        row, piece = ranges(first, last - first + 1)
        start = self.station[piece]
        return row, piece, np.maximum(start, low[row]), np.minimum(start + self.size[piece], high[row])

    def chords(
        self, piece: Ints, low: Floats, high: Floats, sagitta: float | Floats = _SAGITTA
    ) -> tuple[Ints, Floats, Floats]:
        """Cuts parts of pieces into straight chords: each chord's part and two stations."""
        radius = self.bend_radius[piece]
        longest = np.where(radius > 0, np.sqrt(8 * radius * sagitta), np.inf)
        counts = np.clip(np.ceil((high - low) / longest), 1, 256).astype(int)
        row, nth = ranges(np.zeros(len(piece), int), counts)
        step = ((high - low) / counts)[row]
        return row, low[row] + nth * step, low[row] + (nth + 1) * step

    def segments(self, low: Floats, high: Floats, sagitta: float) -> tuple[Ints, Floats, Floats]:
        """Stretches of bar as line segments: each one's stretch and two points."""
        stretch, piece, low, high = self.between(low, high)
        row, low, high = self.chords(piece, low, high, sagitta)
        return stretch[row], self.locate(low, piece[row])[0], self.locate(high, piece[row])[0]

    def piece_boxes(self, piece: Ints) -> tuple[Floats, Floats]:
        a, b, angle = pick(self.a, piece), pick(self.b, piece), self.angle[piece]
        bulge = (self.bend_radius[piece] * (1 - np.cos(angle / 2)) * np.where(angle > np.pi, 2, 1))[:, None]
        return np.minimum(a, b) - bulge, np.maximum(a, b) + bulge

    @cached_property
    def boxes(self) -> tuple[Floats, Floats]:
        if not len(self):
            return np.zeros((0, 3)), np.zeros((0, 3))
        low, high = self.piece_boxes(np.arange(len(self.bar)))
        return np.minimum.reduceat(low, self.first[:-1]), np.maximum.reduceat(high, self.first[:-1])

    @cached_property
    def _turned_before(self) -> Floats:
        return np.asarray(np.vstack([np.zeros(3), np.cumsum(self.normal * self.angle[:, None], axis=0)]))

    def turning(self, low: Floats, high: Floats) -> Floats:
        """The bends from one station to another, added as rotation vectors, so that a crank cancels."""
        return np.asarray(self._turned_before[self.piece_at(high - 1e-4) + 1] - self._turned_before[self.piece_at(low)])
