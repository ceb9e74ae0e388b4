"""All that is measured along bars, once, for every rule that needs it."""

from functools import cached_property

import numpy as np

from ankkuri.checks.geometry.arrays import Bools, Ints
from ankkuri.checks.measure.cantilevers import find_bare_cantilevers
from ankkuri.checks.measure.courses import Course, find_courses
from ankkuri.checks.measure.lap_layers import measure_layers
from ankkuri.checks.measure.laps import Laps, find_laps
from ankkuri.checks.measure.legs import find_main_legs, find_tails
from ankkuri.checks.measure.neighbours import Neighbours, find_neighbours
from ankkuri.checks.measure.runs import Run, Where, find_runs
from ankkuri.checks.measure.spacing import Bundles, find_bundles
from ankkuri.checks.measure.surroundings import measure_surroundings
from ankkuri.checks.model.bar_ends import Layer, Surroundings
from ankkuri.checks.recognise.couplers import End
from ankkuri.checks.recognise.exits import Leaving
from ankkuri.checks.recognise.members import Shape
from ankkuri.checks.recognise.structure import Structure
from ankkuri.checks.recognise.supports import Support, rests_on_lines

_SAME_AREA = 0.99
_PAST_SECTION = 50.0  # mm at which a run has surely entered the member that it anchors in
FAR_AHEAD = 3000.0  # mm of room


class BarSurvey:
    def __init__(self, structure: Structure) -> None:
        self.structure = structure

    @cached_property
    def pairs(self) -> Neighbours:
        return find_neighbours(self.structure)

    @cached_property
    def _tails(self) -> Bools:
        return find_tails(self.structure)

    @cached_property
    def main_legs(self) -> Ints:
        """A tail that laps or leaves the concrete carries force, and is a main leg after all."""
        lines, laps, tails = self.structure.bars.lines, self.laps, self._tails.copy()
        tails[self.pairs.leg[laps.pair[laps.in_contact]]] = False
        tails[lines.piece_at(np.array([each.station for each in self.structure.exits]))] = False
        return find_main_legs(self.structure, tails)

    @cached_property
    def courses(self) -> dict[tuple[int, int], Course]:
        """By leg and sense."""
        return find_courses(self.structure, self.main_legs)

    @cached_property
    def last_courses(self) -> dict[End, Course]:
        """For each end, the last main leg on the way to it."""
        found: dict[End, Course] = {}
        for (_, sense), course in self.courses.items():
            if sense > 0 or (course.bar, sense) not in found:
                found[course.bar, sense] = course
        return found

    @cached_property
    def bare_cantilevers(self) -> dict[tuple[int, int], float]:
        """Their lengths, by the leg and the sense of each bottom bar that ends on one."""
        return find_bare_cantilevers(self.structure, self.last_courses.values())

    @cached_property
    def _laps(self) -> tuple[Laps, Bools]:
        return find_laps(self.structure, self.pairs, self._tails)

    @property
    def laps(self) -> Laps:
        return self._laps[0]

    @cached_property
    def bundles(self) -> Bundles:
        return find_bundles(self.structure, self.pairs, self._laps[1])

    @cached_property
    def layers(self) -> list[Layer]:
        """Outside the concrete no layer is known, and all its bars are taken as lapped."""
        inside = self.laps.member >= 0
        in_concrete = Laps(**{name: column[inside] for name, column in vars(self.laps).items()})
        measured = iter(measure_layers(self.structure, in_concrete))
        return [next(measured) if each else Layer(1, ((0, 1),)) for each in inside.tolist()]

    @cached_property
    def around_laps(self) -> list[Surroundings]:
        """A lap outside the concrete gets no help from its cover, and good bond."""
        laps, lines = self.laps, self.structure.bars.lines
        to_end = np.where(laps.sense > 0, lines.end[laps.bar] - laps.station, laps.station - lines.start[laps.bar])
        inside = laps.member >= 0
        columns = (each[inside] for each in (laps.station, laps.sense, to_end, laps.member))
        measured = iter(measure_surroundings(self.structure, self.pairs, self.bundles.apart, *columns))
        bare = Surroundings(cover=0, side_cover=0, clear=0, room_ahead=FAR_AHEAD)
        return [next(measured) if each else bare for each in inside.tolist()]

    @cached_property
    def _every_run(self) -> list[Run]:
        return find_runs(self.structure, self.courses.values())

    @cached_property
    def lapped_whole(self) -> set[End]:
        """Those that a lap takes whole. One with a thinner bar leaves the rest of the force to be anchored."""
        laps, area = self.laps, self.structure.bars.area
        whole = laps.in_contact & (area[laps.partner] > _SAME_AREA * area[laps.bar])
        return set(zip(laps.bar[whole].tolist(), laps.sense[whole].tolist()))

    @cached_property
    def overlapping_at_supports(self) -> set[tuple[int, int]]:
        """The ends, by bar and sense, that pass each other in an inner support: each anchors there by itself."""
        laps = self.laps
        inner = (run for run in self._every_run if run.where == Where.INNER_SUPPORT and not run.loop)
        ends = {
            (run.bar, run.sense) for run in inner if run.length < run.bearing + 1000 * (not run.top) and not run.passed
        }
        return ends & set(zip(laps.bar[laps.in_contact].tolist(), laps.sense[laps.in_contact].tolist()))

    @cached_property
    def runs(self) -> list[Run]:
        """Without the ends that pass their force on by a lap, unless an end support needs them too."""
        lapped = self.lapped_whole - self.overlapping_at_supports
        welded = {each.bar for each in self.structure.exits if each.leaving == Leaving.WELDED}
        return [
            run
            for run in self._every_run
            if (run.loop or (run.where == Where.END_SUPPORT and not run.passed) or (run.bar, run.sense) not in lapped)
            and (run.loop or (run.bar, run.sense) not in self.structure.couplings)
            and (run.support or run.bar not in welded)
        ]

    @cached_property
    def anchoring_members(self) -> list[int]:
        """For each run, the member in which it lies."""
        stations = [run.station + run.sense * min(run.length / 2, _PAST_SECTION) for run in self.runs]
        within = self.structure.hosting.member_at(np.array(stations)).tolist()
        return [member if member >= 0 else run.member for run, member in zip(self.runs, within)]

    @cached_property
    def around_runs(self) -> list[Surroundings]:
        station, length = np.array([(run.station, run.length) for run in self.runs]).reshape(-1, 2).T
        sense, member = np.array([(run.sense, run.member) for run in self.runs], int).reshape(-1, 2).T
        return measure_surroundings(self.structure, self.pairs, self.bundles.apart, station, sense, length, member)

    @cached_property
    def held_by_steel(self) -> set[End]:
        """The ends that are welded on, or in a coupler."""
        welded = {(each.bar, each.sense) for each in self.structure.exits if each.leaving == Leaving.WELDED}
        return welded | set(self.structure.couplings)

    @cached_property
    def standing_out(self) -> set[End]:
        """The ends that lie outside the concrete, on a bar that leaves it on purpose."""
        lines, hosting = self.structure.bars.lines, self.structure.hosting
        leaving = [each for each in self.structure.exits if each.leaving in (Leaving.STARTER, Leaving.STUB)]
        tips = np.array([lines.end[each.bar] - 1e-2 if each.sense > 0 else lines.start[each.bar] for each in leaving])
        return {(each.bar, each.sense) for each, member in zip(leaving, hosting.member_at(tips).tolist()) if member < 0}

    @cached_property
    def slabs_on_lines(self) -> set[int]:
        members = self.structure.members
        slabs = (each for each in self.structure.supports.items() if members.shape[each[0]] == Shape.SLAB)
        return {slab for slab, supports in slabs if rests_on_lines(members, supports)}

    @cached_property
    def runs_at(self) -> dict[Support, list[Run]]:
        found: dict[Support, list[Run]] = {}
        for run in self.runs:
            if run.support:
                found.setdefault(run.support, []).append(run)
        return found

    @cached_property
    def partners(self) -> dict[int, set[int]]:
        """The bars that each bar laps with."""
        return _both_ways(self.laps.bar, self.laps.partner)

    @cached_property
    def doubles(self) -> dict[int, set[int]]:
        """The bars that are drawn in the same place as each bar."""
        bar, doubled = self.structure.bars.lines.bar, self.bundles.doubled
        return _both_ways(bar[self.pairs.leg[doubled]], bar[self.pairs.other[doubled]])


def _both_ways(one: Ints, other: Ints) -> dict[int, set[int]]:
    found: dict[int, set[int]] = {}
    for a, b in zip(np.r_[one, other].tolist(), np.r_[other, one].tolist()):
        found.setdefault(a, set()).add(b)
    return found
