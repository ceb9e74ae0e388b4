"""The reinforcement round a fastening, in its own plane."""

from dataclasses import dataclass, fields, replace

import numpy as np

from ankkuri.checks.geometry.arrays import Bools, Floats, Ints, norm
from ankkuri.checks.geometry.distance import between_segments


@dataclass(frozen=True, eq=False)
class NearbyBars:
    """A row for each straight leg. Points are u, v and the height over the surface; `a` is the shallower end."""

    reinforced: bool  # the member has modelled bars at all
    bar: Ints
    a: Floats
    b: Floats
    diameter: Floats
    radius: Floats
    fyk: Floats
    before: Floats  # the length of bar beyond `a`, which begins with a bend
    after: Floats
    bend_before: Floats  # the centreline radius of that bend
    bend_after: Floats
    is_link: Bools

    @classmethod
    def none(cls) -> "NearbyBars":
        empty, points = np.zeros(0), np.zeros((0, 3))
        return cls(
            False, np.zeros(0, int), points, points, empty, empty, empty, empty, empty, empty, empty, np.zeros(0, bool)
        )

    @property
    def heading(self) -> Floats:
        return np.asarray((self.b - self.a) / norm(self.b - self.a)[:, None])

    @property
    def area(self) -> Floats:
        return np.asarray(np.pi / 4 * self.diameter**2)

    def moved(self, by: Floats) -> "NearbyBars":
        """As they would lie with the fastening moved."""
        return replace(self, a=self.a - np.r_[by, 0], b=self.b - np.r_[by, 0])

    def with_hairpins(self, places: Floats, diameter: float, top: float, bottom: float) -> "NearbyBars":
        """With legs of B500 added at these places, each going down from a bend."""
        count, bend = len(places), 3 * diameter
        a, b = np.c_[places, np.full(count, -top - bend)], np.c_[places, np.full(count, -bottom)]
        values = (-1, None, None, diameter, diameter / 2, 500, 3 * bend, 0, bend, 0, False)
        added = [np.full(count, value) for value in values]
        added[1:3] = a, b
        return NearbyBars(
            True, *(np.concatenate([getattr(self, each.name), more]) for each, more in zip(fields(self)[1:], added))
        )

    def from_axes(self, points: Floats, depth: float) -> Floats:
        """From each anchor's axis, down to a depth, to each leg's centreline."""
        tops = np.c_[points, np.zeros(len(points))][:, None]
        near, far = between_segments(tops, tops - [0, 0, depth], self.a[None], self.b[None])
        return norm(near - far)

    def layers(self, points: Floats, reach: float, depth: float) -> list[tuple[float, float]]:
        """The least spacing and the largest diameter of each set of parallel bars that lies flat near the anchors."""
        heading = self.heading
        flat = np.flatnonzero(
            (abs(heading[:, 2]) < 0.3) & (self.from_axes(points, depth).min(axis=0, initial=np.inf) < reach)
        )
        flat = flat[-self.a[flat, 2] < depth]
        azimuth = (np.degrees(np.arctan2(heading[flat, 1], heading[flat, 0])) / 10).round().astype(int) % 18
        found = []
        for each in np.unique(azimuth):
            legs = flat[azimuth == each]
            across = np.sort(self.a[legs, :2] @ [-heading[legs[0], 1], heading[legs[0], 0]])
            gaps = np.diff(across)
            gaps = gaps[gaps > 2.5 * self.diameter[legs].max()]  # a lap, or a bar under another, is no closer mesh
            if len(gaps):
                found.append((float(gaps.min()), float(self.diameter[legs].max())))
        return found
