"""A spatial index in three dimensions that answers whole arrays of boxes at once.

shapely's STRtree is flat, so in a building it would return every storey.
"""

import numpy as np

from ankkuri.checks.geometry.arrays import Floats, Ints, chunks, in_parallel

_FAN = 8
_BATCH = 8192
_FEW = 64  # rows for which numpy's cost is in its calls, not in their work


class BoxTree:
    def __init__(self, low: Floats, high: Floats) -> None:
        self._order = _median_order(np.hstack([low, high])) if len(low) else np.zeros(0, int)
        # With the upper corner negated, all six comparisons run the same way.
        boxes = np.hstack([low, -high])[self._order]
        self._levels: list[Floats] = []
        while len(boxes):
            nodes = np.vstack([boxes, np.full((-len(boxes) % _FAN, 6), np.inf)]).reshape(-1, _FAN, 6)
            self._levels.insert(0, np.ascontiguousarray(nodes.transpose(2, 0, 1)))
            boxes = nodes.min(axis=1)[: len(nodes) if len(nodes) > 1 else 0]

    def pairs(self, low: Floats, high: Floats) -> tuple[Ints, Ints]:
        """Each box given, in order, and each stored box that it touches."""
        if not self._levels or not len(low):
            return np.zeros(0, int), np.zeros(0, int)
        limits = np.ascontiguousarray(np.hstack([high, -low]).T)
        every = np.arange(len(low))
        if len(low) <= _BATCH:
            return self._descend(limits, every)
        found = in_parallel(lambda part: self._descend(limits, every[part]), chunks(len(low), _BATCH))
        return np.concatenate([query for query, _ in found]), np.concatenate([item for _, item in found])

    def touching(self, low: Floats, high: Floats) -> Ints:
        """The stored boxes that touch one box, in order."""
        return np.sort(self.pairs(low[None], high[None])[1])

    def _descend(self, limits: Floats, query: Ints) -> tuple[Ints, Ints]:
        # A few boxes are tried against every node of a lower level at once.
        first = sum(len(query) * level.shape[1] <= _FEW for level in self._levels[1:])
        row, node = np.divmod(np.arange(len(query) * self._levels[first].shape[1]), self._levels[first].shape[1])
        query = query[row]
        for level in self._levels[first:]:
            if len(query) <= _FEW:
                hit = (level[:, node] <= limits[:, query, None]).all(axis=0)
            else:
                hit = level[0].take(node, axis=0) <= limits[0].take(query)[:, None]
                for side in range(1, 6):
                    hit &= level[side].take(node, axis=0) <= limits[side].take(query)[:, None]
            flat = np.flatnonzero(hit)
            row = flat >> 3
            query, node = query.take(row), node.take(row) * _FAN + (flat & 7)
        return query, self._order[node]


def _median_order(boxes: Floats) -> Ints:
    """An order in which every aligned block of 8, 16, 32 ... boxes is compact."""
    count = len(boxes)
    size = 1 << max(count - 1, 0).bit_length()
    order = np.arange(size)
    padded = np.vstack([boxes, np.full((size - count, 6), np.nan)])  # NaN sorts last
    while size > _FAN:
        blocks = order[: -(-count // size) * size].reshape(-1, size)
        # A block is split where its boxes spread most, which a sample of them shows.
        sample = padded[blocks[:, :: max(size // 32, 2)].T]
        side = (np.fmax.reduce(sample) - np.fmin.reduce(sample)).argmax(axis=1)
        inner = np.argsort(padded.take(6 * blocks + side[:, None]), axis=1, kind="stable")
        blocks[:] = np.take_along_axis(blocks, inner, axis=1)
        size //= 2
    return order[:count]
