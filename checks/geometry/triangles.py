"""An indexed heap of triangles, each belonging to a numbered solid."""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from ankkuri.checks.geometry.arrays import Bools, Floats, Ints, chunks, cross, dot, least_by, norm, pick, unit
from ankkuri.checks.geometry.boxtree import BoxTree
from ankkuri.checks.geometry.distance import inward_from_edges, within_edges

_BATCH = 3072  # segments


class Triangles:
    def __init__(self, solids: Sequence[Floats]) -> None:
        """`solids` holds the corners of each solid's triangles, wound to face outward."""
        corners = np.concatenate([np.zeros((0, 3, 3)), *solids])
        solid = np.repeat(np.arange(len(solids)), [len(each) for each in solids]).astype(int)
        twice_area = cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
        real = norm(twice_area) > 1e-3
        self.corners: Floats = corners[real]
        self.solid: Ints = solid[real]
        self.normal = unit(twice_area[real])
        self.offset = dot(self.normal, self.corners[:, 0])
        self._inward = inward_from_edges(self.corners, self.normal)
        self.low: Floats = reduce(np.minimum, self.corners.swapaxes(0, 1))
        self.high: Floats = reduce(np.maximum, self.corners.swapaxes(0, 1))
        self.tree = BoxTree(self.low, self.high)

    def depth(self, points: Floats, triangle: Ints) -> Floats:
        """How far each point lies behind its triangle's plane."""
        return np.asarray(self.offset[triangle] - dot(points, pick(self.normal, triangle)))

    def are_over(self, points: Floats, triangle: Ints) -> Bools:
        """As `over_triangles`."""
        return within_edges(points, pick(self.corners, triangle), pick(self._inward, triangle))

    def crossings(self, a: Floats, b: Floats) -> tuple[Ints, Ints, Floats]:
        """Each segment, a triangle that it passes through, and the share of its length at which it does."""
        parts = chunks(len(a), _BATCH)
        row, triangle, share = zip(*(self._crossings(a[part], b[part]) for part in parts))
        row = tuple(each + part.start for each, part in zip(row, parts))
        return np.concatenate(row), np.concatenate(triangle), np.concatenate(share)

    def _crossings(self, a: Floats, b: Floats) -> tuple[Ints, Ints, Floats]:
        row, triangle = self.tree.pairs(np.minimum(a, b) - 1e-3, np.maximum(a, b) + 1e-3)
        depth_a, depth_b = self.depth(pick(a, row), triangle), self.depth(pick(b, row), triangle)
        through = ((depth_a > 0) != (depth_b > 0)).nonzero()[0]
        row, triangle = row[through], triangle[through]
        share = depth_a[through] / (depth_a - depth_b)[through]
        at = pick(a, row) + share[:, None] * pick(b - a, row)
        within = self.are_over(at, triangle)
        return row[within], triangle[within], share[within]

    def exits(
        self, points: Floats, directions: Floats, limit: float, key: Ints, key_of_solid: Ints
    ) -> tuple[Floats, Ints]:
        """How far each ray runs before it leaves the solids that have its key, and through which triangle.

        A ray that does not leave within the limit gets the limit and -1.
        """
        row, triangle, share = self.crossings(points, points + limit * directions)
        outward = dot(pick(self.normal, triangle), pick(directions, row)) > 0
        leaves = outward & (key_of_solid[self.solid[triangle]] == key[row])
        row, triangle, share = row[leaves], triangle[leaves], share[leaves]
        first = least_by(row, share)
        distance, through = np.full(len(points), limit), np.full(len(points), -1)
        distance[row[first]], through[row[first]] = limit * share[first], triangle[first]
        return distance, through
