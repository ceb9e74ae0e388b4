"""A model repeats its details, so what depends only on a detail's own shape is worked out once."""

from collections.abc import Callable, Hashable
from functools import wraps
from typing import ParamSpec, TypeVar

import numpy as np
import shapely

from ankkuri.checks.geometry.arrays import Floats
from ankkuri.checks.geometry.sections import Region, valid

P = ParamSpec("P")
T = TypeVar("T")

_DECIMALS = 3  # of a mm: coarser than the noise of a placement on the map, and finer than any result
_MOST_KEPT = 512  # answers of one function


def without_noise(points: Floats) -> Floats:
    """Like details then have the very same numbers, wherever they lie."""
    return np.asarray(points.round(_DECIMALS) + 0.0)


def length_without_noise(length: float) -> float:
    return round(float(length), _DECIMALS)


def region_without_noise(region: Region) -> Region:
    return valid(shapely.transform(region, without_noise))


def once_for_like(function: Callable[P, T]) -> Callable[P, T]:
    """For a pure function whose answer nobody changes. Only exactly equal arguments share an answer."""
    known: dict[Hashable, T] = {}

    @wraps(function)
    def answer(*args: P.args, **kwargs: P.kwargs) -> T:
        key = tuple(map(_key, (*args, *kwargs, *kwargs.values())))
        try:
            return known[key]
        except KeyError:
            pass
        if len(known) >= _MOST_KEPT:
            known.clear()
        found = known[key] = function(*args, **kwargs)
        return found

    return answer


def _key(value: object) -> object:
    if isinstance(value, np.ndarray):
        return value.shape, value.dtype, value.tobytes()
    return value.wkb if isinstance(value, shapely.Geometry) else value
