"""Finds each fastening's site in the model: the concrete's outline, its thickness, neighbours and bars."""

from collections.abc import Sequence

import numpy as np
import shapely

from ankkuri.checks.geometry.arrays import ROUNDING, Floats, Ints
from ankkuri.checks.geometry.boxtree import BoxTree
from ankkuri.checks.geometry.likeness import length_without_noise
from ankkuri.checks.geometry.sections import areas_only, rectangle
from ankkuri.checks.measure.nearby_bars import NearbyBars
from ankkuri.checks.measure.site_in_plane import SIDES, Site
from ankkuri.checks.measure.site_layers import CHAMFER, INSIDE_FACE, cut_layers, merged
from ankkuri.checks.recognise.concrete import Concrete
from ankkuri.checks.recognise.fastenings import Fastening
from ankkuri.checks.recognise.structure import Structure

_DEEPEST = 5000.0  # mm of thickness that is measured
_NEIGHBOUR_REACH = 2.2  # embedments round another fastening's anchor, within which it may take concrete
_SAME_FACE = 0.9  # cosine: within 25.8°
_BESIDE_ANCHOR = 4 * ROUNDING  # mm from its side
_ALONG_ANCHORS = 0.95  # cosine: a leg within 18° of their direction may hang them from the bars below


class Sites:
    """Measures each fastening of a model among the others."""

    def __init__(self, concrete: Concrete, fastenings: Sequence[Fastening]) -> None:
        self._concrete = concrete
        self._anchors = [(each, index) for each in fastenings if each.member >= 0 for index in range(len(each.anchors))]
        anchors = [each.anchors[index] for each, index in self._anchors]
        self._points = np.array([anchor.point for anchor in anchors]).reshape(-1, 3)
        reach = np.array([_NEIGHBOUR_REACH * anchor.embedment for anchor in anchors]).reshape(-1, 1)
        self._tree = BoxTree(self._points - reach, self._points + reach)

    def of(self, fastening: Fastening, points: Floats, depth: float, reach: float) -> Site:
        """For anchors at these points of the fastening's plane, which reach this deep."""
        places = fastening.plane.place(points)
        low, high = places.min(axis=0) - reach, places.max(axis=0) + reach
        sunk = max(-fastening.plate.underside, 0) if fastening.plate else 0
        thickness = self._thickness(fastening, points, min(max(CHAMFER, sunk + INSIDE_FACE), depth / 2))
        near = self._concrete.near(fastening.member, low, high)
        # What is only listed needs no more than the concrete along it.
        layers = cut_layers(
            fastening, near, depth=depth, thickness=thickness if fastening.anchors else min(depth, thickness)
        )
        along = [each.outline for each in layers if each.top < max(depth - INSIDE_FACE, ROUNDING)]
        neighbours = [
            (*fastening.plane.local(other.anchors[index].point)[:2], other.anchors[index].embedment)
            for other, index in self.others(fastening, points, reach)
            if on_same_face(fastening, other, depth)
        ]
        return Site(
            points=points,
            outline=areas_only(shapely.intersection_all(along)),
            thickness=length_without_noise(thickness),
            reach=reach,
            neighbours=np.array(neighbours).reshape(-1, 3),
            layers=merged(layers, rectangle(points.min(axis=0) - reach, points.max(axis=0) + reach)),
        )

    def others(self, fastening: Fastening, points: Floats, reach: float) -> list[tuple[Fastening, int]]:
        """The anchors of other fastenings in the same body, on any face, that reach near these points."""
        places, body = fastening.plane.place(points), self._concrete.body
        found = self._tree.touching(places.min(axis=0) - reach, places.max(axis=0) + reach)
        near = (self._anchors[each] for each in found.tolist())
        return [each for each in near if each[0] is not fastening and body[each[0].member] == body[fastening.member]]

    def _thickness(self, fastening: Fastening, points: Floats, first: float) -> float:
        """By rays from `first` under the surface, beside each anchor in case its hole is modelled."""
        concrete, plane = self._concrete, fastening.plane
        aside = max((anchor.diameter for anchor in fastening.anchors), default=0) / 2 + _BESIDE_ANCHOR
        starts = np.vstack([plane.place(points + aside * side, -first) for side in SIDES[:2]])
        members = np.full(len(starts), fastening.member)
        below = concrete.reach(starts, np.tile(-plane.normal, (len(starts), 1)), _DEEPEST, members)[0]
        thickness = first + float(below.min())
        own = float(plane.origin @ plane.normal) - concrete.members[fastening.member].mesh.span(plane.normal)[0]
        # A ray down a wider duct passes the far face without meeting it.
        if thickness > own + ROUNDING and len(set(concrete.members.containing(starts)[0].tolist())) < len(starts):
            return own
        return thickness


def on_same_face(fastening: Fastening, other: Fastening, depth: float) -> bool:
    """They face the same way, at levels that are less than an anchor's length apart."""
    plane = fastening.plane
    step = abs(float((other.plane.origin - plane.origin) @ plane.normal))
    return bool(other.plane.normal @ plane.normal > _SAME_FACE and step < max(depth, other.anchors[0].embedment))


def bars_round(structure: Structure, fastening: Fastening, points: Floats, reach: float, depth: float) -> NearbyBars:
    """As far as they lie in the concrete. Legs along the anchors are followed down to the bars that they may lap."""
    if fastening.member not in structure.bars_in:
        return NearbyBars.none()
    bars, plane = structure.bars, fastening.plane
    lines = bars.lines
    leg = _legs_round(structure, fastening, points, reach=reach, depth=depth)
    upright = leg[abs(lines.heading[leg] @ plane.normal) > _ALONG_ANCHORS]
    deepest = -float(plane.local(np.vstack([lines.a[upright], lines.b[upright]]))[:, 2].min(initial=0))
    if deepest > depth:
        below = _legs_round(structure, fastening, points, reach=reach, depth=deepest)
        leg = np.union1d(leg, below[abs(lines.heading[below] @ plane.normal) > _ALONG_ANCHORS])
    enters, leaves = _in_concrete(structure, fastening.member, leg)
    start, end = np.maximum(lines.station[leg], enters), np.minimum(lines.station[leg] + lines.size[leg], leaves)
    leg, start, end, enters, leaves = (each[end - start > ROUNDING] for each in (leg, start, end, enters, leaves))
    bar = lines.bar[leg]
    a, b = (
        plane.local(lines.a[leg] + (station - lines.station[leg])[:, None] * lines.heading[leg])
        for station in (start, end)
    )
    before, after = (np.where(each > 1e-3, each, 0.0) for each in (start - enters, leaves - end))
    bend_before = lines.bend_radius[leg - 1] * (before > 0)
    bend_after = lines.bend_radius[(leg + 1) % len(lines.bar)] * (after > 0)
    rises = b[:, 2] > a[:, 2]
    steels = [structure.element_of(each).inputs.bar_steel for each in bar.tolist()]
    return NearbyBars(
        reinforced=True,
        bar=bar,
        a=np.where(rises[:, None], b, a),
        b=np.where(rises[:, None], a, b),
        diameter=bars.diameter[bar],
        radius=bars.radius[bar],
        fyk=np.array([steel.fyk for steel in steels]),
        ribbed=np.array([steel.ribbed for steel in steels], bool),
        before=np.where(rises, after, before),
        after=np.where(rises, before, after),
        bend_before=np.where(rises, bend_after, bend_before),
        bend_after=np.where(rises, bend_before, bend_after),
        is_link=structure.is_link[bar],
    )


def _in_concrete(structure: Structure, member: int, leg: Ints) -> tuple[Floats, Floats]:
    """The stations between which each leg's bar runs unbroken in the member's body, where the leg has most of it."""
    lines, body, hosting = structure.bars.lines, structure.concrete.body_or_air, structure.hosting
    bars = np.unique(lines.bar[leg])
    spans = zip(np.searchsorted(hosting.bar, bars).tolist(), np.searchsorted(hosting.bar, bars, "right").tolist())
    rows = np.array([row for first, last in spans for row in range(first, last)], int)
    rows = rows[body[hosting.member[rows]] == body[member]]
    if not len(rows):
        return np.zeros(len(leg)), np.zeros(len(leg))
    bar, low, high = hosting.bar[rows], hosting.low[rows], hosting.high[rows]
    broken = (low[1:] > high[:-1] + INSIDE_FACE) | (bar[1:] != bar[:-1])
    enters, leaves = low[np.r_[True, broken]], high[np.r_[broken, True]]
    first = lines.station[leg, None]
    most = (np.minimum(first + lines.size[leg, None], leaves) - np.maximum(first, enters)).argmax(axis=1)
    return enters[most], leaves[most]


def _legs_round(structure: Structure, fastening: Fastening, points: Floats, *, reach: float, depth: float) -> Ints:
    """Without the fastening's own anchors."""
    bars, plane = structure.bars, fastening.plane
    corners = np.vstack(
        [plane.place(points + reach * np.array([u, v]), z) for u in (-1, 1) for v in (-1, 1) for z in (0, -depth)]
    )
    leg = np.sort(structure.legs_near(corners.min(axis=0), corners.max(axis=0))[1])
    is_anchor = np.isin(bars.owner[bars.lines.bar[leg]], [anchor.element.index for anchor in fastening.anchors])
    return np.asarray(leg[~is_anchor])
