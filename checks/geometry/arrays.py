"""Array types, and the few operations on rows that numpy lacks."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[Any]
Ints = NDArray[Any]
Bools = NDArray[Any]

ROUNDING = 1.0  # mm that a model may be off
UP = np.array([0.0, 0.0, 1.0])


def dot(a: Floats, b: Floats) -> Floats:
    # vecdot starts quicker, and einsum runs quicker.
    return np.asarray(np.vecdot(a, b) if a.size + b.size < 600 else np.einsum("...i,...i->...", a, b))


def norm(a: Floats) -> Floats:
    return np.asarray(math.hypot(*a.tolist()) if a.ndim == 1 else np.sqrt(dot(a, a)))


def unit(a: Floats) -> Floats:
    """Zero stays zero."""
    if a.ndim == 1:
        return a / (math.hypot(*a.tolist()) or 1.0)
    return np.asarray(a / np.maximum(norm(a), 1e-300)[..., None])


def cross(a: Floats, b: Floats) -> Floats:
    """Several times quicker than numpy's."""
    if a.ndim == b.ndim == 1:
        (ax, ay, az), (bx, by, bz) = a.tolist(), b.tolist()
        return np.array([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx])
    ax, ay, az, bx, by, bz = a[..., 0], a[..., 1], a[..., 2], b[..., 0], b[..., 1], b[..., 2]
    x = ay * bz - az * by
    product = np.empty((*x.shape, 3))
    product[..., 0], product[..., 1], product[..., 2] = x, az * bx - ax * bz, ax * by - ay * bx
    return product


def square_to(direction: Floats) -> Floats:
    """A unit vector at right angles to `direction`: horizontal, or x where the direction is vertical."""
    reference = UP if abs(direction[2]) < 0.95 else np.array([0.0, 1.0, 0.0])
    return unit(cross(reference, direction))


def pick(array: Floats, rows: Ints | Bools) -> Floats:
    """`array[rows]`, which numpy does seven times slower for rows of three."""
    return array.compress(rows, axis=0) if rows.dtype == bool else array.take(rows, axis=0)


def distinct(values: Ints) -> Ints:
    """`np.unique`, in a fifth of the time that its hashing takes."""
    ordered = np.sort(values)
    return pick(ordered, np.concatenate([[True], ordered[1:] != ordered[:-1]])[: len(ordered)])


def ranges(starts: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """All of the ranges end to end, as the number of each one's range and the values."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner] + starts[owner]


def least_by(keys: Ints, values: Floats) -> Ints:
    """For each key, in order, the index of its least value; the first of equals."""
    if not len(keys):
        return np.zeros(0, int)
    group = _numbered(keys)
    least = np.full(group.max() + 1, np.inf)
    np.minimum.at(least, group, values)
    winners = np.flatnonzero(values == least[group])[::-1]
    first = np.zeros(len(least), int)
    first[group[winners]] = winners
    return first


def _numbered(keys: Ints) -> Ints:
    """The rank of each key among the distinct ones. They are most often in order already."""
    if (keys[1:] >= keys[:-1]).all():
        return np.concatenate([[0], (keys[1:] != keys[:-1]).cumsum()])
    return np.unique(keys, return_inverse=True)[1]


def groups(keys: Ints) -> dict[int, Ints]:
    """The indices that have each key."""
    order = np.argsort(keys, kind="stable")
    ordered = keys[order]
    starts = [0, *(np.flatnonzero(ordered[1:] != ordered[:-1]) + 1).tolist()][: len(keys)]
    return {key: order[low:high] for key, low, high in zip(ordered[starts].tolist(), starts, [*starts[1:], None])}


def components(count: int, a: Ints, b: Ints) -> Ints:
    """For each node, the lowest node that the links a-b connect it to."""
    label = np.arange(count)
    while len(a) and (label[a] != label[b]).any():
        low, high = np.minimum(label[a], label[b]), np.maximum(label[a], label[b])
        np.minimum.at(label, high, low)
        while (label[label] != label).any():
            label = label[label]
    return label


def chunks(count: int, size: int) -> list[slice]:
    """At least one slice, so that callers need no case for nothing."""
    return [slice(start, start + size) for start in range(0, max(count, 1), size)]


def points(array: Floats) -> tuple[tuple[float, float, float], ...]:
    """As plain numbers, which is how results hold them."""
    return tuple([(x, y, z) for x, y, z in array.reshape(-1, 3).tolist()])
