"""Bundles, and the clear distance between parallel bars."""

from dataclasses import dataclass

import numpy as np

from ankkuri.checks.geometry.arrays import ROUNDING, Bools, Floats, Ints, components, groups, norm
from ankkuri.checks.measure.neighbours import Neighbours
from ankkuri.checks.recognise.structure import Structure

_TOUCHING = 2 * ROUNDING


@dataclass(frozen=True, eq=False)
class Bundles:
    """`count` and `diameter` are for each bar; a bar on its own is a bundle of one. The rest are for each pair."""

    count: Ints
    diameter: Floats  # equivalent
    apart: Bools  # the pairs between which concrete must pass
    doubled: Bools  # the pairs that are drawn in one place


def find_bundles(structure: Structure, pairs: Neighbours, is_lap: Bools) -> Bundles:
    bars = structure.bars
    lines = bars.lines
    bar, partner = lines.bar[pairs.leg], lines.bar[pairs.other]
    overlap = pairs.high - pairs.low
    # Bars that only pass each other for a hand's width, such as a hook's tail and a column bar, leave room beside it.
    alongside = overlap >= np.maximum(10 * np.minimum(bars.diameter[bar], bars.diameter[partner]), 150)
    ribs = np.maximum(0.1 * (bars.diameter[bar] + bars.diameter[partner]), _TOUCHING)
    touching = (pairs.clear <= ribs) & ~is_lap
    mostly = overlap > 0.5 * np.minimum(lines.length[bar], lines.length[partner])
    tied = touching & alongside & (mostly | (structure.is_link[bar] & (overlap > 0.5 * lines.size[pairs.leg])))
    doubled = tied & (norm(pairs.offset) < 0.5 * np.minimum(bars.radius[bar], bars.radius[partner]))
    tied &= ~doubled
    bundle = components(len(lines.bar), pairs.leg[tied], pairs.other[tied])
    count, diameter = np.ones(len(bars), int), bars.diameter.copy()
    in_bundle = np.unique(pairs.leg[tied])
    for rows in groups(bundle[in_bundle]).values():
        legs = in_bundle[rows]
        ends = np.sort(np.c_[lines.a[legs] @ lines.heading[legs[0]], lines.b[legs] @ lines.heading[legs[0]]])
        middle = ends.mean(axis=1)[:, None]
        present = (ends[:, 0] < middle) & (middle < ends[:, 1])  # at each leg's middle
        sizes = np.sqrt(present @ bars.diameter[lines.bar[legs]] ** 2)
        np.maximum.at(count, lines.bar[legs], (present * present.sum(axis=1)[:, None]).max(axis=0))
        np.maximum.at(diameter, lines.bar[legs], (present * sizes[:, None]).max(axis=0))
    apart = alongside & ~touching & ~is_lap & (bundle[pairs.leg] != bundle[pairs.other])
    return Bundles(count, diameter, apart, doubled)
