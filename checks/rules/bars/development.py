"""The force that a bar can carry at each station: the lesser of what its two ends develop. EN 1992-1-1 figure 9.2."""

import math
from collections.abc import Collection, Mapping
from functools import cached_property, lru_cache

import numpy as np

from ankkuri.checks.codes.code import Code, OutsideMethodError
from ankkuri.checks.geometry.arrays import Bools, Floats, Ints
from ankkuri.checks.measure.runs import Run, Where
from ankkuri.checks.model.bar_ends import FAR, BarEnd, Surroundings
from ankkuri.checks.recognise.couplers import End
from ankkuri.checks.results.sheet import Sheet
from ankkuri.checks.rules.bars.bar_ends import bar_end
from ankkuri.checks.rules.bars.lengths import Demand, Lap, at_yield, needs
from ankkuri.checks.rules.basis import Basis

_AT_ONCE = 1e-6  # mm


@lru_cache(maxsize=16384)
def _length_for_yield(code: Code, end: BarEnd, lap: Lap | None) -> float:
    demand = at_yield(code, end)
    try:
        return max(needs(code, Demand(demand.stress), lap)(Sheet(), end, demand.stress)[0], _AT_ONCE)
    except OutsideMethodError:
        return math.inf


class Development:
    """Force grows evenly from each tip, over the anchorage or lap length at yield."""

    def __init__(self, basis: Basis, ends: Mapping[Run, BarEnd], spare: Collection[Run]) -> None:
        self._basis, self._ends = basis, ends
        self._runs = {(run.bar, run.sense): run for run in ends if run not in spare and run.where != Where.PAD_EDGE}
        self._known: dict[End, tuple[float, float]] = {}

    @cached_property
    def _laps(self) -> dict[End, int]:
        laps = self._basis.survey.laps
        return {end: row for row, end in enumerate(zip(laps.bar.tolist(), laps.sense.tolist()))}

    def yield_force(self, bar: int) -> float:
        structure = self._basis.structure
        concrete = structure.inputs_of(int(structure.hosting.host[bar]))
        return float(structure.bars.area[bar]) * self._basis.code.bar_yield(structure.element_of(bar).inputs, concrete)

    def of_end(self, bar: int, sense: int) -> tuple[float, float]:
        """The station from which the force grows, and the length over which it reaches yield."""
        if (bar, sense) not in self._known:
            self._known[bar, sense] = self._develop(bar, sense)
        return self._known[bar, sense]

    def _develop(self, bar: int, sense: int) -> tuple[float, float]:
        basis, survey, lines = self._basis, self._basis.survey, self._basis.structure.bars.lines
        tip, run = float(lines.end[bar] if sense > 0 else lines.start[bar]), self._runs.get((bar, sense))
        # At an end support the bottom bars have their own check for the force there.
        if (bar, sense) in survey.held_by_steel or (run and run.where == Where.END_SUPPORT and not run.top):
            return tip, _AT_ONCE
        if (row := self._laps.get((bar, sense))) is not None and (run is None or run.passed):
            laps = survey.laps
            end = bar_end(basis, bar, int(laps.member[row]), survey.around_laps[row], float(laps.provided[row]))
            return tip, _length_for_yield(basis.code, end, Lap(survey.layers[row], round(float(laps.gap[row]), 1)))
        if run is not None:
            return run.station + sense * run.length, _length_for_yield(basis.code, self._ends[run], None)
        course = survey.last_courses.get((bar, sense))
        if course is None:
            return tip, math.inf
        # No credit is taken for cover, links or a hook.
        above, below = (course.above_bottom, course.height - course.above_bottom) if course.spanning else (1000, 0)
        around = Surroundings(
            cover=0,
            side_cover=0,
            clear=round(float(self._least_clear[course.leg]), 1),
            above_bottom=round(above, 1),
            below_top=round(below, 1),
        )
        return tip, _length_for_yield(basis.code, bar_end(basis, bar, course.member, around, 0), None)

    @cached_property
    def _least_clear(self) -> Floats:
        """From each leg to any bar beside it that is neither lapped nor bundled with it."""
        pairs, apart = self._basis.survey.pairs, self._basis.survey.bundles.apart
        clear = np.full(len(self._basis.structure.bars.lines.bar), FAR)
        np.minimum.at(clear, pairs.leg[apart], pairs.clear[apart])
        return clear

    def shares(self, legs: Ints, origin: Floats, heading: Floats, positions: Floats) -> Floats:
        """Of each leg's yield force, at each position along a line."""
        lines = self._basis.structure.bars.lines
        station, present = self._stations(legs, origin, heading, positions)
        ends = np.array([(*self.of_end(bar, -1), *self.of_end(bar, 1)) for bar in lines.bar[legs].tolist()]).reshape(
            -1, 4, 1
        )
        developed = np.minimum((station - ends[:, 0]) / ends[:, 1], (ends[:, 2] - station) / ends[:, 3]).clip(0, 1)
        return self._pairs_as_one(legs, present * developed)

    def passing(self, legs: Ints, origin: Floats, heading: Floats, positions: Floats) -> Floats:
        """As `shares`, if every bar were anchored."""
        return self._pairs_as_one(legs, 1.0 * self._stations(legs, origin, heading, positions)[1])

    def _stations(self, legs: Ints, origin: Floats, heading: Floats, positions: Floats) -> tuple[Floats, Bools]:
        """Of each leg at each position, and whether it is there, round its bends too."""
        lines = self._basis.structure.bars.lines
        along = (positions - ((lines.a[legs] - origin) @ heading)[:, None]) / (lines.heading[legs] @ heading)[:, None]
        bends = lines.bends_beside(legs)
        return lines.station[legs, None] + along, (along >= -bends[:, :1]) & (
            along <= lines.size[legs, None] + bends[:, 1:]
        )

    def _pairs_as_one(self, legs: Ints, shares: Floats) -> Floats:
        """A lapped pair, or a bar that is drawn twice, is no stronger than one bar."""
        survey = self._basis.survey
        row_of = {bar: row for row, bar in enumerate(self._basis.structure.bars.lines.bar[legs].tolist())}
        for bar, row in row_of.items():
            for other in (*survey.partners.get(bar, ()), *survey.doubles.get(bar, ())):
                if other > bar and other in row_of:
                    strength, pair = np.array([self.yield_force(bar), self.yield_force(other)]), [row, row_of[other]]
                    shares[pair] *= np.minimum(strength.max() / np.maximum(strength @ shares[pair], 1e-9), 1)
        return shares

    def forces(self, legs: Ints, origin: Floats, heading: Floats, positions: Floats) -> Floats:
        """The tension that the legs carry together at each position."""
        strength = np.array([self.yield_force(bar) for bar in self._basis.structure.bars.lines.bar[legs].tolist()])
        return np.asarray(strength @ self.shares(legs, origin, heading, positions))
