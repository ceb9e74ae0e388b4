"""The reinforcement round a fastening, in its own plane."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ankkuri.checks.geometry.arrays import Bools, Floats, Ints, norm
from ankkuri.checks.geometry.distance import between_segments
from ankkuri.checks.geometry.likeness import once_for_like

_HAIRPIN_FYK = 500  # MPa
_HAIRPIN_BEND = 3  # diameters: the centreline radius
_HAIRPIN_BEYOND = 3  # bend radii of bar beyond the top of a leg
_LIES_FLAT = 0.3  # sine: within 17.5° of the surface
_DIRECTION_STEP = 10  # degrees to which directions are rounded, to sort bars into parallel sets
_LEAST_SPACING = 2.5  # diameters; a lap, or a bar under another, is no closer mesh


@dataclass(frozen=True, eq=False)
class NearbyBars:
    """A row for each straight leg in the concrete.

    Points are u, v and the height over the surface; `a` is the shallower end.
    """

    reinforced: bool  # the member has modelled bars at all
    bar: Ints
    a: Floats
    b: Floats
    diameter: Floats
    radius: Floats
    fyk: Floats
    ribbed: Bools
    before: Floats  # the length of bar beyond `a`, which begins with a bend
    after: Floats
    bend_before: Floats  # the centreline radius of that bend
    bend_after: Floats
    is_link: Bools

    @classmethod
    def none(cls) -> "NearbyBars":
        empty, points = np.zeros(0), np.zeros((0, 3))
        return cls(
            reinforced=False,
            bar=np.zeros(0, int),
            a=points,
            b=points,
            diameter=empty,
            radius=empty,
            fyk=empty,
            ribbed=np.zeros(0, bool),
            before=empty,
            after=empty,
            bend_before=empty,
            bend_after=empty,
            is_link=np.zeros(0, bool),
        )

    @cached_property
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
        count, bend = len(places), _HAIRPIN_BEND * diameter

        def added(column: Floats, value: float) -> Floats:
            return np.concatenate([column, np.full(count, value)])

        return NearbyBars(
            reinforced=True,
            bar=added(self.bar, -1),
            a=np.concatenate([self.a, np.c_[places, np.full(count, -top - bend)]]),
            b=np.concatenate([self.b, np.c_[places, np.full(count, -bottom)]]),
            diameter=added(self.diameter, diameter),
            radius=added(self.radius, diameter / 2),
            fyk=added(self.fyk, _HAIRPIN_FYK),
            ribbed=added(self.ribbed, True),
            before=added(self.before, _HAIRPIN_BEYOND * bend),
            after=added(self.after, 0),
            bend_before=added(self.bend_before, bend),
            bend_after=added(self.bend_after, 0),
            is_link=added(self.is_link, False),
        )

    def from_axes(self, points: Floats, depth: float) -> Floats:
        """From each anchor's axis, down to a depth, to each leg's centreline."""
        return _from_axes(points, depth, a=self.a, b=self.b)

    def layers(self, points: Floats, reach: float, depth: float) -> list[tuple[float, float]]:
        """The least spacing and the largest diameter of each set of parallel bars that lies flat near the anchors."""
        heading = self.heading
        near = self.from_axes(points, depth).min(axis=0, initial=np.inf) < reach
        flat = np.flatnonzero((abs(heading[:, 2]) < _LIES_FLAT) & near & (-self.a[:, 2] < depth))
        degrees = np.degrees(np.arctan2(heading[flat, 1], heading[flat, 0]))
        azimuth = (degrees / _DIRECTION_STEP).round().astype(int) % (180 // _DIRECTION_STEP)
        found = []
        for each in np.unique(azimuth):
            legs = flat[azimuth == each]
            across = np.sort(self.a[legs, :2] @ [-heading[legs[0], 1], heading[legs[0], 0]])
            gaps = np.diff(across)
            spacings = gaps[gaps > _LEAST_SPACING * self.diameter[legs].max()]
            if len(spacings):
                found.append((float(spacings.min()), float(self.diameter[legs].max())))
        return found


@once_for_like
def _from_axes(points: Floats, depth: float, *, a: Floats, b: Floats) -> Floats:
    tops = np.c_[points, np.zeros(len(points))][:, None]
    near, far = between_segments(tops, tops - [0, 0, depth], a[None], b[None])
    return norm(near - far)
