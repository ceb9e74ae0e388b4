"""Where bars leave the concrete, and whether they do so on purpose."""

from dataclasses import dataclass
from enum import Enum

import numpy as np

from ankkuri.checks.geometry.arrays import ROUNDING, Bools, Floats, Ints, dot, norm
from ankkuri.checks.geometry.centrelines import Centrelines
from ankkuri.checks.model.building import Bars
from ankkuri.checks.recognise.concrete import Concrete
from ankkuri.checks.recognise.hosting import Hosting

STEEP = 0.5  # the sine of 30°, the least angle at which a starter bar leaves a face
_CLEAR = 50  # mm that it stands out
_CLEAR_DIAMETERS = 2  # if that is more
_SHORTEST_STARTER = 100  # mm out of the concrete
_SHORTEST_STARTER_DIAMETERS = 10  # if that is more
_STRAIGHT = 0.1  # radians (5.7°) that a straight stretch may turn

_RAY_START = 3  # mm before the exit, of the ray that finds its face
_RAY_LENGTH = 8  # mm
_SAGITTA = 0.5  # mm that the chords of a bend may be off it


class Leaving(Enum):
    STARTER = 0
    STUB = 1  # stands clear, but too little to lap or anchor
    BARE = 2  # runs straight across an opening in its own member
    BREAKS_OUT = 3
    WELDED = 4  # ends on a plate in the face


@dataclass(frozen=True, slots=True, eq=False)
class Exit:
    """`sense` is +1 where the bar leaves with rising stations. `normal` is that of the face."""

    bar: int
    station: float
    sense: int
    member: int
    point: Floats
    normal: Floats
    standing: float  # how far the centreline gets from the face
    tip: Floats  # where it is that far
    leaving: Leaving


@dataclass(frozen=True, eq=False)
class _Outside:
    """Stretches from where a bar leaves a body until it ends or comes back into the same body."""

    bar: Ints
    station: Floats  # where it leaves
    sense: Ints
    member: Ints  # that it leaves
    low: Floats
    high: Floats
    returns: Bools
    returns_to_own: Bools  # to the same member


@dataclass(frozen=True, eq=False)
class _Course:
    """How each of those stretches runs."""

    point: Floats
    normal: Floats
    sine: Floats  # of its angle to the face
    standing: Floats
    tip: Floats
    turning: Floats  # radians
    diameter: Floats


def find_exits(bars: Bars, concrete: Concrete, hosting: Hosting) -> list[Exit]:
    if not len(hosting.member):
        return []
    outside = _find_outside(bars.lines, concrete, hosting)
    course = _follow(outside, bars, concrete)
    return [
        Exit(
            bar=int(outside.bar[row]),
            station=outside.station[row],
            sense=int(outside.sense[row]),
            member=int(outside.member[row]),
            point=course.point[row],
            normal=course.normal[row],
            standing=course.standing[row],
            tip=course.tip[row],
            leaving=Leaving(how),
        )
        for row, how in enumerate(_leaving(outside, course).tolist())
    ]


def _leaving(outside: _Outside, course: _Course) -> Ints:
    """The first case that fits."""
    spans_gap, clear = _spans_gap(outside, course), _stands_clear(course)
    cases = [
        (spans_gap & outside.returns_to_own, Leaving.BARE),
        (spans_gap, Leaving.STARTER),
        (clear & _is_stub(outside, course), Leaving.STUB),
        (clear, Leaving.STARTER),
    ]
    return np.select([fits for fits, _ in cases], [how.value for _, how in cases], Leaving.BREAKS_OUT.value)


def _spans_gap(outside: _Outside, course: _Course) -> Bools:
    return outside.returns & (course.turning < _STRAIGHT) & (course.sine >= STEEP)


def _stands_clear(course: _Course) -> Bools:
    least = np.maximum(_CLEAR, _CLEAR_DIAMETERS * course.diameter) - ROUNDING
    return np.asarray((course.sine >= STEEP) & (course.standing >= least))


def _is_stub(outside: _Outside, course: _Course) -> Bools:
    least = np.maximum(_SHORTEST_STARTER_DIAMETERS * course.diameter, _SHORTEST_STARTER) - ROUNDING
    return np.asarray((course.turning < _STRAIGHT) & ~outside.returns & (outside.high - outside.low < least))


def _stays(hosting: Hosting, body: Ints) -> tuple[Ints, Ints]:
    """The first and the last stretch of each stay of a bar in one body."""
    changes = np.flatnonzero(np.r_[True, (hosting.bar[1:] != hosting.bar[:-1]) | (body[1:] != body[:-1]), True])
    firsts, lasts = changes[:-1], changes[1:] - 1
    in_concrete = body[firsts] >= 0
    return firsts[in_concrete], lasts[in_concrete]


def _find_outside(lines: Centrelines, concrete: Concrete, hosting: Hosting) -> _Outside:
    """Each stay in one body has two ends. Those that are not the bar's own ends are exits."""
    body = concrete.body_or_air[hosting.member]
    firsts, lasts = _stays(hosting, body)
    stay, sense = np.tile(np.arange(len(firsts)), 2), np.repeat([-1, 1], len(firsts))
    stretch, station = np.r_[firsts, lasts], np.r_[hosting.low[firsts], hosting.high[lasts]]
    bar, member = hosting.bar[stretch], hosting.member[stretch]
    bar_end = np.where(sense > 0, lines.end[bar], lines.start[bar])
    leaves = abs(bar_end - station) > ROUNDING

    next_stay = np.clip(stay + sense, 0, max(len(firsts) - 1, 0))
    next_stretch = np.where(sense > 0, firsts[next_stay], lasts[next_stay])
    returns = (next_stay != stay) & (hosting.bar[next_stretch] == bar) & (body[next_stretch] == body[stretch])
    back = np.where(sense > 0, hosting.low[next_stretch], hosting.high[next_stretch])
    until = np.where(returns, back, bar_end)
    return _Outside(
        bar=bar[leaves],
        station=station[leaves],
        sense=sense[leaves],
        member=member[leaves],
        low=np.minimum(station, until)[leaves],
        high=np.maximum(station, until)[leaves],
        returns=returns[leaves],
        returns_to_own=(returns & (hosting.member[next_stretch] == member))[leaves],
    )


def _follow(outside: _Outside, bars: Bars, concrete: Concrete) -> _Course:
    point, tangent = bars.lines.locate(outside.station)
    heading = tangent * outside.sense[:, None]
    _, triangle = concrete.reach(point - _RAY_START * heading, heading, limit=_RAY_LENGTH, member=outside.member)
    # Where the ray finds no face, the bar is taken to leave at right angles.
    normal = np.where((triangle >= 0)[:, None], np.vstack([concrete.surface.normal, np.zeros(3)])[triangle], heading)

    of_segment, a, b = bars.lines.segments(outside.low, outside.high, _SAGITTA)
    row, vertices = np.r_[of_segment, of_segment], np.vstack([a, b])
    height = dot(vertices - point[row], normal[row])
    order = np.lexsort((height, row))
    highest = order[np.searchsorted(row[order], np.arange(len(point)), "right") - 1]
    return _Course(
        point=point,
        normal=normal,
        sine=dot(heading, normal),
        standing=height[highest],
        tip=vertices[highest],
        turning=norm(bars.lines.turning(outside.low, outside.high)),
        diameter=bars.diameter[outside.bar],
    )
