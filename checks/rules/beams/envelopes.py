"""Along a beam: the moment shifted by a_l, against the steel that is developed there. EN 1992-1-1 9.2.1.3."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from ankkuri.checks.formulas import beams, strength
from ankkuri.checks.geometry.arrays import Floats
from ankkuri.checks.measure.beams import Beam, Chord, measure_beam
from ankkuri.checks.measure.runs import Run, Where
from ankkuri.checks.model.inputs import Inputs
from ankkuri.checks.recognise.members import Shape
from ankkuri.checks.recognise.supports import Support
from ankkuri.checks.results.sheet import Sheet
from ankkuri.checks.rules.bars.development import Development
from ankkuri.checks.rules.bars.lengths import Demand
from ankkuri.checks.rules.basis import Basis
from ankkuri.checks.rules.beams.diagrams import Diagram, from_stations, of_simple_span, what_stations_miss

_STEP = 50.0  # mm between sections
_LONGEST_OVERHANG = 400.0  # mm, or the beam's height, of a simply supported beam
_DEEP_BEAM = 2  # heights between the supports


@dataclass(frozen=True, eq=False)
class Side:
    """The bottom or the top bars of a beam, at each of its sections."""

    chords: Sequence[Chord]
    shares: Floats  # of each chord's yield force
    force: Floats
    depth: Floats
    area: Floats  # of the bars that pass, with a lapped pair as one
    resistance: Floats  # moment


class Envelope:
    """Of one beam. Its sections lie outside the supports that it is cast into."""

    def __init__(self, basis: Basis, development: Development, index: int) -> None:
        structure = basis.structure
        self._code, self._development = basis.code.otherwise or basis.code, development
        self.beam: Beam = measure_beam(structure, index)
        self.supports: Sequence[Support] = structure.supports[index]
        self.inputs: Inputs = structure.inputs_of(index)
        rows = basis.loads.get(structure.members[index].element.index, ())
        self.is_deep = not self.beam.irregular and _is_deep(self.beam, self.supports)
        self.not_simple = _not_simple(self.beam, self.supports)
        self._sides: dict[bool, Side] = {}
        self.diagrams: list[Diagram] = []
        if not (self.beam.irregular or self.is_deep):
            self.diagrams = from_stations(self.beam, rows) + (
                [] if self.not_simple else of_simple_span(self.supports, rows)
            )

    @cached_property
    def positions(self) -> Floats:
        beam, supports = self.beam, self.supports
        tips = [at for chord in (*beam.chords, *beam.top_chords) for at in (chord.start, chord.end)]
        faces = [at for each in supports for at in each.extent]
        middle = [(supports[0].extent[1] + supports[-1].extent[0]) / 2] if supports else []
        every = np.unique(np.r_[np.arange(beam.start, beam.end, _STEP), beam.end, tips, faces, middle].round(3))
        first = supports[0].extent[1] if supports and _is_end(supports[0].extent[0] - beam.start, beam) else beam.start
        last = supports[-1].extent[0] if supports and _is_end(beam.end - supports[-1].extent[1], beam) else beam.end
        every = every[(every >= first - 1e-2) & (every <= last + 1e-2)]
        for low, high in (each.extent for each in supports if each.monolithic):
            every = every[(every <= low + 1e-2) | (every >= high - 1e-2)]
        return np.asarray(every)

    def missed(self, diagram: Diagram) -> str:
        return what_stations_miss(diagram, self.positions, height=self.beam.height) if diagram.given else ""

    @cached_property
    def whole_diagrams(self) -> list[Diagram]:
        """All or none. A case that leaves the moment unknown somewhere may be the one that governs a bar."""
        return self.diagrams if len(self.positions) and not any(map(self.missed, self.diagrams)) else []

    def side(self, top: bool) -> Side:
        if top not in self._sides:
            self._sides[top] = self._side(self.beam.top_chords if top else self.beam.chords)
        return self._sides[top]

    def _side(self, chords: Sequence[Chord]) -> Side:
        legs, plane, positions = np.array([each.leg for each in chords], np.int64), self.beam.plane, self.positions
        shares = self._development.shares(legs, plane.origin, plane.axes[0], positions)
        areas, depths = np.array([each.area for each in chords]), np.array([each.depth for each in chords])
        yields = areas * np.array([each.fyk for each in chords]) / self._code.gamma_s
        force = yields @ shares
        usual = float(depths.mean()) if chords else 0.9 * self.beam.height
        depth = np.where(force > 0, (yields * depths) @ shares / np.maximum(force, 1e-9), usual)
        passing = self._development.passing(legs, plane.origin, plane.axes[0], positions)
        fyd = max((each.fyk for each in chords), default=500) / self._code.gamma_s
        beta = np.minimum(force / (self._block * depth), beams.balanced_depth(self.inputs.concrete.fck, fyd))
        resistance = beta * (1 - beta / 2) * self._block * depth**2
        return Side(chords=chords, shares=shares, force=force, depth=depth, area=areas @ passing, resistance=resistance)

    @cached_property
    def _block(self) -> float:
        """The force in each mm of the stress block's depth."""
        fck, code = self.inputs.concrete.fck, self._code
        return beams.stress_block(fck)[1] * strength.fcd(fck, code.alpha_cc, code.gamma_c) * self.beam.width

    def shift(self, top: bool) -> float:
        return beams.shift(float(self.side(top).depth.mean()), self.inputs.cot_theta if self.beam.links else None)

    def demand(self, diagram: Diagram, top: bool) -> Floats:
        """At each section, the greatest moment that pulls this side within a_l. A tension adds its half."""
        positions, sign, shift = self.positions, -1 if top else 1, self.shift(top)
        inner = diagram.positions[np.isin(diagram.positions, self._outside_supports(diagram.positions))]
        ends = np.clip(positions[:, None] + [-shift, 0, shift], positions[0], positions[-1])
        at_ends = np.where(np.isin(ends, self._outside_supports(ends)), sign * np.interp(ends, *diagram[1:3]), -np.inf)
        among = np.r_[inner, positions]
        moments = sign * np.r_[diagram.moment[np.isin(diagram.positions, inner)], np.interp(positions, *diagram[1:3])]
        within = np.where(abs(positions[:, None] - among) <= shift, moments, -np.inf)
        pull = diagram.tension / 2 * 0.9 * self.side(top).depth
        return np.asarray(np.maximum(np.maximum(within.max(axis=1), at_ends.max(axis=1)) + pull, 0))

    def _outside_supports(self, positions: Floats) -> Floats:
        for low, high in (each.extent for each in self.supports if each.monolithic):
            positions = positions[(positions <= low + 1e-2) | (positions >= high - 1e-2)]
        return positions

    def stresses(self, low: float, high: float, *, top: bool, given_only: bool = False) -> list[Demand]:
        """The greatest in each case, in the bars that pass between two positions."""
        side, positions = self.side(top), self.positions
        rows = np.flatnonzero((positions >= low - _STEP / 2) & (positions <= high + _STEP / 2) & (side.area > 0))
        demands = []
        for diagram in (each for each in self.whole_diagrams if len(rows) and (each.given or not given_only)):
            moment, depth = self.demand(diagram, top)[rows], side.depth[rows]
            z = depth * (1 + np.sqrt(np.maximum(1 - 2 * moment / (self._block * depth**2), 0))) / 2
            worst = int((moment / z / side.area[rows]).argmax())
            sheet = Sheet()
            sheet.put("M_Ed", moment[worst], "kNm", clause="shifted by a_l, 9.2.1.3")
            sheet.put("z", z[worst], "mm")
            sheet.put("A_s", side.area[rows[worst]], "mm²")
            stress = sheet.put(
                "sigma_sd", float(moment[worst] / z[worst] / side.area[rows[worst]]), "MPa", "M_Ed/(z·A_s)"
            )
            if diagram.assumption:
                sheet.assume(diagram.assumption)
            if diagram.doubt:
                sheet.doubt(diagram.doubt)
            demands.append(Demand(stress, diagram.case, derivation=sheet))
        return demands


class Envelopes:
    """Of the beams that have bars, each measured when it is first asked for."""

    def __init__(self, basis: Basis, development: Development) -> None:
        self._basis, self._development = basis, development
        self._known: dict[int, Envelope] = {}

    def of(self, member: int) -> Envelope:
        if member not in self._known:
            self._known[member] = Envelope(self._basis, self._development, member)
        return self._known[member]

    def loaded(self, member: int) -> Envelope | None:
        """None unless it is a beam whose moments are known."""
        structure = self._basis.structure
        if member < 0 or structure.members[member].shape != Shape.BEAM or member not in structure.bars_in:
            return None
        if not self._basis.loads_with(structure.members[member].element.index, "M"):
            return None
        return envelope if (envelope := self.of(member)).whole_diagrams else None

    def at_section(self, run: Run) -> list[Demand]:
        """From forces that are given along the beam. A bottom bar that is not pulled keeps the rule of 9.2.1.5."""
        at_support = run.where in (Where.END_SUPPORT, Where.INNER_SUPPORT)
        envelope = self.loaded(run.member) if at_support else None
        if envelope is None or not any(each.given for each in envelope.whole_diagrams):
            return []
        at = float(self._basis.structure.bars.lines.locate(np.array([run.station]))[0][0] @ envelope.beam.plane.axes[0])
        demands = envelope.stresses(at, at, top=run.top, given_only=True)
        return [each for each in demands if each.stress > 0 or run.top or run.where == Where.END_SUPPORT]

    def at_lap(self, member: int, leg: int, centre: Floats, *, length: float) -> list[Demand]:
        envelope = self.loaded(member)
        if envelope is None:
            return []
        at = float(centre @ envelope.beam.plane.axes[0])
        sides = [top for top in (False, True) if any(each.leg == leg for each in envelope.side(top).chords)]
        return [each for top in sides for each in envelope.stresses(at - length / 2, at + length / 2, top=top)]


def _is_end(overhang: float, beam: Beam) -> bool:
    return overhang <= max(beam.height, _LONGEST_OVERHANG)


def _is_deep(beam: Beam, supports: Sequence[Support]) -> bool:
    """It carries even its longest span or cantilever as an arch, so its sections do not stay plane."""
    if len(supports) < 2:
        return False
    spans = [after.extent[0] - before.extent[1] for before, after in pairwise(supports)]
    overhang = max(supports[0].extent[0] - beam.start, beam.end - supports[-1].extent[1])
    return max(*spans, 2 * overhang) < _DEEP_BEAM * beam.height


def _not_simple(beam: Beam, supports: Sequence[Support]) -> str:
    if len(supports) != 2:
        return f"{len(supports) or 'no'} {'support was' if len(supports) == 1 else 'supports were'} found under it"
    if not _is_end(max(supports[0].extent[0] - beam.start, beam.end - supports[1].extent[1]), beam):
        return "it has a cantilever"
    return "it is cast into its supports" if any(support.monolithic for support in supports) else ""
