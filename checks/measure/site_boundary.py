"""An outline as segments: which of them make one edge, and which bound a hole."""

from typing import NamedTuple

import numpy as np
import shapely

from ankkuri.checks.geometry.arrays import Floats, Ints, dot, unit
from ankkuri.checks.geometry.likeness import once_for_like
from ankkuri.checks.geometry.sections import Region, rings

_SMOOTH = 0.8  # cosine: a corner that turns less than 37° is a facet of one curved edge


class Boundary(NamedTuple):
    """A row for each segment of an outline, with the concrete on its left."""

    ends: Floats
    ring: Ints
    run: Ints  # the segments between two sharp corners share one
    hole: Floats  # the size of the hole that it bounds; infinite on the outside


def hole_recession(clear: Floats, size: Floats) -> Floats:
    """How many times further off a hole counts as an edge.

    A break-out is three times as wide as it is long, so it cannot come out through a hole that is smaller than its
    own distance. Such a hole recedes by the square of that ratio, which leaves no step between a conduit and a window.
    """
    return np.asarray(np.maximum(clear / size, 1.0) ** 2)


@once_for_like
def boundary_of(region: Region) -> Boundary:
    parts = [Boundary(np.zeros((0, 2, 2)), np.zeros(0, int), np.zeros(0, int), np.zeros(0))]
    count = 0
    for number, ring in enumerate(rings(shapely.orient_polygons(region))):
        a, b = ring[:-1], ring[1:]
        heading = unit(b - a)
        run = np.cumsum(dot(heading, np.roll(heading, 1, axis=0)) < _SMOOTH)
        run[run == run[-1]] = 0  # the ring may begin in the middle of a run
        is_hole = (a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]).sum() < 0
        size = 2 * float(shapely.minimum_bounding_radius(shapely.linestrings(ring))) if is_hole else np.inf
        parts.append(Boundary(np.stack([a, b], axis=1), np.full(len(a), number), count + run, np.full(len(a), size)))
        count += len(a) + 1
    return Boundary(*(np.concatenate(column) for column in zip(*parts)))
