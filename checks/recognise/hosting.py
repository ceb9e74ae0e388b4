"""Which concrete each stretch of each bar lies in."""

from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np

from ankkuri.checks.geometry.arrays import ROUNDING, Floats, Ints, chunks, distinct, least_by
from ankkuri.checks.geometry.centrelines import Centrelines
from ankkuri.checks.recognise.concrete import Concrete
from ankkuri.checks.recognise.members import Members

# A bar that runs in a joint, or in the hairline that rounding leaves there, is in both members.
_NUDGE = ROUNDING * np.array([0.61, 0.57, 0.55])
_SHORTEST_STAY = 2 * ROUNDING  # mm; a bar that is in a member for less does not tie it to another
_WIDEST_JOINT = 3 * ROUNDING  # mm between two members that a bar ties together
_BATCH = 16_000  # pieces

# Weights that put one preference before another.
_SHAPE_BREAKS_TIES = 0.01  # every Shape together weighs less than 1 mm of bar
_BODY_BEFORE_SHAPE = 10.0  # more than any Shape


@dataclass(frozen=True, eq=False)
class Hosting:
    """Stretches in order of station, each in one member or, at -1, in the open."""

    bar: Ints
    low: Floats
    high: Floats
    member: Ints
    host: Ints  # for each bar, the member that holds most of it, or -1
    # Each bar, each member that it enters, and its first and last station there.
    visits: tuple[Ints, Ints, Floats, Floats]

    def member_at(self, station: Floats) -> Ints:
        return np.asarray(self.member[np.searchsorted(self.low, station + 1e-5, "right") - 1])


@dataclass(frozen=True, eq=False)
class _Stretches:
    """The bars, cut wherever they pass a member's face, in order of station."""

    bar: Ints
    low: Floats
    high: Floats


@dataclass(frozen=True, eq=False)
class _Stays:
    """Each stretch, in order, and each member that it lies in."""

    stretch: Ints
    member: Ints
    bar: Ints
    low: Floats
    high: Floats


def host_bars(lines: Centrelines, members: Members, pool: Executor | None) -> tuple[Concrete, Hosting]:
    stretches = _cut_at_faces(lines, members)
    stays = _find_stays(stretches, lines, members)
    visits, held = _visits(stays, members)
    visitor, visited, _, _ = visits
    host = np.full(len(lines), -1)
    longest = least_by(visitor, _SHAPE_BREAKS_TIES * members.shape[visited] - held.round())
    host[visitor[longest]] = visited[longest]
    concrete = Concrete(members, _tied_members(stays), pool)

    bar, member = stretches.bar, np.full(len(stretches.bar), -1)
    chosen = _preferred_stays(stays, host, concrete)
    member[stays.stretch[chosen]] = stays.member[chosen]
    # Stretches that follow each other in one member are joined.
    starts = np.r_[True, (bar[1:] != bar[:-1]) | (member[1:] != member[:-1])][: len(bar)]
    ends = np.r_[starts[1:], True][: len(bar)]
    low, high = stretches.low[starts], stretches.high[ends]
    return concrete, Hosting(bar=bar[starts], low=low, high=high, member=member[starts], host=host, visits=visits)


def _cut_at_faces(lines: Centrelines, members: Members) -> _Stretches:
    cuts = np.sort(np.r_[lines.start, lines.end, _crossings(lines, members)])
    low, high = cuts[:-1], cuts[1:]
    bar = lines.bar_at(low)
    on_bar = (high - low > 1e-3) & ((low + high) / 2 < lines.end[bar])
    return _Stretches(bar[on_bar], low[on_bar], high[on_bar])


def _find_stays(stretches: _Stretches, lines: Centrelines, members: Members) -> _Stays:
    bar, low, high = stretches.bar, stretches.low, stretches.high
    middle = lines.locate((low + high) / 2)[0]
    point, holder = members.containing(np.vstack([middle + _NUDGE, middle - _NUDGE]))
    count = max(len(members), 1)
    stretch, member = np.divmod(distinct(point % max(len(bar), 1) * count + holder), count)
    return _Stays(stretch=stretch, member=member, bar=bar[stretch], low=low[stretch], high=high[stretch])


def _visits(stays: _Stays, members: Members) -> tuple[tuple[Ints, Ints, Floats, Floats], Floats]:
    """As `Hosting.visits`, and the length of bar that the member holds in each."""
    count = max(len(members), 1)
    visit, of_visit = np.unique(stays.bar * count + stays.member, return_inverse=True)
    bar, member = np.divmod(visit, count)
    first, last = np.full(len(visit), np.inf), np.full(len(visit), -np.inf)
    np.minimum.at(first, of_visit, stays.low)
    np.maximum.at(last, of_visit, stays.high)
    return (bar, member, first, last), np.bincount(of_visit, stays.high - stays.low, len(visit))


def _tied_members(stays: _Stays) -> tuple[Ints, Ints]:
    """Two members in one stretch, or in two that follow each other, have a bar running across their joint."""
    long_enough = np.flatnonzero(stays.high - stays.low > _SHORTEST_STAY)
    one, other = long_enough[:-1], long_enough[1:]
    across = (stays.bar[one] == stays.bar[other]) & (stays.low[other] - stays.high[one] < _WIDEST_JOINT)
    return stays.member[one[across]], stays.member[other[across]]


def _preferred_stays(stays: _Stays, host: Ints, concrete: Concrete) -> Ints:
    """One for each stretch: where members overlap, that in the body of the bar's host, and then the first by Shape."""
    other_body = concrete.body[stays.member] != concrete.body[host[stays.bar]]
    return least_by(stays.stretch, _BODY_BEFORE_SHAPE * other_body + concrete.members.shape[stays.member])


def _crossings(lines: Centrelines, members: Members) -> Floats:
    """The stations at which bars pass any member's face."""
    pieces = np.flatnonzero(lines.size > 0)
    return np.concatenate([_crossings_of(lines, members, pieces[part]) for part in chunks(len(pieces), _BATCH)])


def _crossings_of(lines: Centrelines, members: Members, pieces: Ints) -> Floats:
    near = pieces[distinct(members.faces.tree.pairs(*lines.piece_boxes(pieces))[0])]
    row, low, high = lines.chords(near, lines.station[near], lines.station[near] + lines.size[near])
    chord, _, share = members.faces.crossings(lines.locate(low, near[row])[0], lines.locate(high, near[row])[0])
    return np.asarray(low[chord] + share * (high - low)[chord])
