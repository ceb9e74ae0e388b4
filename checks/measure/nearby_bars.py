"""The reinforcement round a fastening, in its own plane."""

from dataclasses import dataclass, fields, replace

import numpy as np

from ankkuri.checks.geometry.arrays import Bools, Floats, Ints, norm
from ankkuri.checks.geometry.distance import between_segments
from ankkuri.checks.recognise.fastenings import Fastening
from ankkuri.checks.recognise.structure import Structure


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


def bars_round(structure: Structure, fastening: Fastening, points: Floats, reach: float, depth: float) -> NearbyBars:
    if fastening.member not in structure.bars_in:
        return NearbyBars.none()
    bars, plane = structure.bars, fastening.plane
    lines = bars.lines
    corners = np.vstack(
        [plane.place(points + reach * np.array([u, v]), z) for u in (-1, 1) for v in (-1, 1) for z in (0, -depth)]
    )
    leg = np.sort(structure.legs_near(corners.min(axis=0), corners.max(axis=0))[1])
    body = np.r_[structure.concrete.body, -1]
    own = [anchor.element.index for anchor in fastening.anchors]
    same_body = body[structure.hosting.host[lines.bar[leg]]] == body[fastening.member]
    leg = leg[same_body & ~np.isin(bars.owner[lines.bar[leg]], own)]
    bar = lines.bar[leg]
    a, b = plane.local(lines.a[leg]), plane.local(lines.b[leg])
    before = lines.station[leg] - lines.start[bar]
    after = lines.length[bar] - before - lines.size[leg]
    bend_before = lines.bend_radius[leg - 1] * (before > 1e-3)
    bend_after = lines.bend_radius[(leg + 1) % len(lines.bar)] * (after > 1e-3)
    flip = b[:, 2] > a[:, 2]
    a, b = np.where(flip[:, None], b, a), np.where(flip[:, None], a, b)
    ends = [
        np.where(flip, other, one)
        for one, other in ((before, after), (after, before), (bend_before, bend_after), (bend_after, bend_before))
    ]
    fyk = np.array([structure.element_of(each).inputs.bar_steel.fyk for each in bar])
    return NearbyBars(
        True,
        bar,
        a,
        b,
        bars.diameter[bar],
        bars.radius[bar],
        fyk,
        ends[0],
        ends[1],
        ends[2],
        ends[3],
        structure.is_link[bar],
    )
