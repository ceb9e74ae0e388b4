"""A spatial index in three dimensions that answers whole arrays of boxes at once.

shapely's STRtree is flat, so in a building it would return every storey.
"""

from functools import reduce

import numpy as np

from ankkuri.checks.geometry.arrays import Floats, Ints, chunks

_FAN = 8  # so that the answers for a node's children are the bytes of one integer
_SIDES = 6
_BATCH = 768  # boxes, whose search stays in the processor's cache
_FEW = 64  # rows for which numpy's cost is in its calls, not in their work


class BoxTree:
    """Boxes are compared in single precision, which loses no pair: rounding keeps the order of numbers.

    It may add a pair whose gap is under a ten-millionth of its distance from the origin.
    """

    def __init__(self, low: Floats, high: Floats) -> None:
        # With the upper corner negated, all six comparisons run the same way.
        boxes = _side_by_side(low, -high)
        self._order = _median_order(boxes) if len(low) else np.zeros(0, int)
        boxes = boxes.take(self._order, axis=0)
        self._levels: list[Floats] = []
        while len(boxes):
            filling = np.full((-len(boxes) % _FAN, _SIDES), np.nan, np.float32)  # which touches nothing
            nodes = np.vstack([boxes, filling]).reshape(-1, _FAN, _SIDES)
            self._levels.insert(0, nodes.transpose(0, 2, 1).reshape(len(nodes), -1))
            boxes = reduce(np.fmin, nodes.transpose(1, 0, 2))[: len(nodes) if len(nodes) > 1 else 0]

    def pairs(self, low: Floats, high: Floats) -> tuple[Ints, Ints]:
        """Each box given, in order, and each stored box that it touches."""
        if not self._levels or not len(low):
            return np.zeros(0, int), np.zeros(0, int)
        if len(low) <= _BATCH:
            return self._descend(low, high)
        batches = chunks(len(low), _BATCH)
        found = [self._descend(low[part], high[part]) for part in batches]
        queries = [query + part.start for (query, _), part in zip(found, batches)]
        return np.concatenate(queries), np.concatenate([item for _, item in found])

    def touching(self, low: Floats, high: Floats) -> Ints:
        """The stored boxes that touch one box, in order."""
        return np.sort(self.pairs(low[None], high[None])[1])

    def _descend(self, low: Floats, high: Floats) -> tuple[Ints, Ints]:
        limits = _side_by_side(high, -low).repeat(_FAN, axis=1)
        # A few boxes are tried against every node of a lower level at once.
        first = sum(len(low) * len(level) <= _FEW for level in self._levels[1:])
        query, node = np.divmod(np.arange(len(low) * len(self._levels[first])), len(self._levels[first]))
        for level in self._levels[first:]:
            sides = (level.take(node, axis=0) <= limits.take(query, axis=0)).view(np.uint64)
            hits = reduce(np.bitwise_and, sides.T).view(bool).nonzero()[0]
            row = hits >> 3
            query, node = query.take(row), node.take(row) * _FAN + (hits & 7)
        return query, self._order.take(node)


def _side_by_side(one: Floats, other: Floats) -> Floats:
    return np.concatenate([one, other], axis=1, dtype=np.float32)


def _median_order(boxes: Floats) -> Ints:
    """An order in which every aligned block of 8, 16, 32 ... boxes is compact."""
    count = len(boxes)
    size = 1 << max(count - 1, 0).bit_length()
    order = np.arange(size)
    padded = np.vstack([boxes, np.full((size - count, _SIDES), np.nan, np.float32)])  # NaN sorts last
    while size > _FAN:
        blocks = order[: -(-count // size) * size].reshape(-1, size)
        # A block is split where its boxes spread most, which a sample of them shows.
        sample = padded[blocks[:, :: max(size // 32, 2)].T]
        side = (np.fmax.reduce(sample) - np.fmin.reduce(sample)).argmax(axis=1)
        inner = np.argsort(padded.take(_SIDES * blocks + side[:, None]), axis=1, kind="stable")
        blocks[:] = np.take_along_axis(blocks, inner, axis=1)
        size //= 2
    return order[:count]
