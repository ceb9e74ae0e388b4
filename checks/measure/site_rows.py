"""Which anchors act together: groups whose break-outs overlap, and the row that stands in front."""

import numpy as np

from ankkuri.checks.geometry.arrays import Floats, Ints, components, groups
from ankkuri.checks.geometry.likeness import once_for_like
from ankkuri.checks.geometry.sections import plane_axes

_IN_ROW, _BEHIND = 10, 30  # degrees of skew up to which an anchor stands beside another, and from which behind it


@once_for_like
def clusters(points: Floats, chosen: Ints, spacing: float) -> list[Ints]:
    """The chosen anchors, parted where their squares of this side do not meet."""
    meet = abs(points[chosen, None] - points[chosen]).max(axis=2) <= spacing
    if meet.all():
        return [chosen]
    return [chosen[rows] for rows in groups(components(len(chosen), *np.nonzero(meet))).values()]


def abreast(ahead: Floats, aside: Floats) -> Floats:
    """1 for what stands beside an anchor and 0 for what stands before or behind it, with no step between."""
    skew = np.degrees(np.arctan2(abs(ahead), abs(aside)))
    return np.asarray(((_BEHIND - skew) / (_BEHIND - _IN_ROW)).clip(0, 1))


@once_for_like
def front_rows(points: Floats, direction: Floats, front: float = np.inf) -> list[tuple[float, Ints]]:
    """The rows that may be the foremost in a direction, the fullest first, with weights that sum to 1.

    A square or slightly skew row is the only one. Anchors past `front` count as level with it.
    """
    x, y = (points @ plane_axes(direction).T).T
    x = np.minimum(x, front)
    weight = abreast((x - x[:, None]).clip(0), y - y[:, None]).min(axis=1).round(6)
    levels = sorted(set(weight[weight > 0].tolist()))
    order = np.argsort(y)
    return [(level - under, order[weight[order] >= level]) for level, under in zip(levels, [0.0, *levels])]
