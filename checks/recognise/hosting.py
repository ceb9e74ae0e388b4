"""Which concrete each stretch of each bar lies in."""

from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np

from ankkuri.checks.geometry.arrays import ROUNDING, Floats, Ints, least_by
from ankkuri.checks.geometry.centrelines import Centrelines
from ankkuri.checks.recognise.concrete import Concrete
from ankkuri.checks.recognise.members import Members

# A bar that runs in a joint, or in the hairline that rounding leaves there, is in both members.
_NUDGE = ROUNDING * np.array([0.61, 0.57, 0.55])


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


def host_bars(lines: Centrelines, members: Members, pool: Executor | None) -> tuple[Concrete, Hosting]:
    cuts = np.sort(np.r_[lines.start, lines.end, _crossings(lines, members)])
    low, high = cuts[:-1], cuts[1:]
    bar = lines.bar_at(low)
    real = (high - low > 1e-3) & ((low + high) / 2 < lines.end[bar])
    bar, low, high = bar[real], low[real], high[real]

    middle = lines.locate((low + high) / 2)[0]
    point, member = members.containing(np.vstack([middle + _NUDGE, middle - _NUDGE]))
    count = max(len(members), 1)
    stretch, member = np.divmod(np.unique(point % max(len(bar), 1) * count + member), count)

    visit, of_visit = np.unique(bar[stretch] * count + member, return_inverse=True)
    visitor, visited = np.divmod(visit, count)
    held = np.bincount(of_visit, (high - low)[stretch], len(visit))
    first, last = np.full(len(visit), np.inf), np.full(len(visit), -np.inf)
    np.minimum.at(first, of_visit, low[stretch])
    np.maximum.at(last, of_visit, high[stretch])
    host = np.full(len(lines), -1)
    best = least_by(visitor, 0.01 * members.shape[visited] - held.round())
    host[visitor[best]] = visited[best]

    # Two members in one stretch, or in two that follow each other, have a bar running across their joint.
    real = (high - low)[stretch] > 2 * ROUNDING
    order = np.flatnonzero(real)
    one, other = order[:-1], order[1:]
    across = (bar[stretch[one]] == bar[stretch[other]]) & (low[stretch[other]] - high[stretch[one]] < 3 * ROUNDING)
    concrete = Concrete(members, (member[one[across]], member[other[across]]), pool)

    apart = concrete.body[member] != concrete.body[host[bar[stretch]]]
    best = least_by(stretch, 10.0 * apart + members.shape[member])
    inside = np.full(len(bar), -1)
    inside[stretch[best]] = member[best]
    new = np.r_[True, (bar[1:] != bar[:-1]) | (inside[1:] != inside[:-1])][: len(bar)]
    ends = np.r_[new[1:], True][: len(bar)]
    return concrete, Hosting(bar[new], low[new], high[ends], inside[new], host, (visitor, visited, first, last))


def _crossings(lines: Centrelines, members: Members) -> Floats:
    """The stations at which bars pass any member's face."""
    near = np.unique(members.faces.tree.pairs(*lines.piece_boxes)[0])
    near = near[lines.size[near] > 0]
    row, low, high = lines.chords(near, lines.station[near], lines.station[near] + lines.size[near])
    chord, _, share = members.faces.crossings(lines.locate(low, near[row])[0], lines.locate(high, near[row])[0])
    return np.asarray(low[chord] + share * (high - low)[chord])
