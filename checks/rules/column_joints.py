"""What the bars through the joint under a column carry of its load, beside the concrete. EN 1992-1-1 6.1."""

import math

from ankkuri.checks.codes.code import OutsideMethodError
from ankkuri.checks.formulas.strength import BAR_MODULUS
from ankkuri.checks.geometry.arrays import ROUNDING
from ankkuri.checks.geometry.sections import PLAN
from ankkuri.checks.measure.through_bars import find_through_bars
from ankkuri.checks.model.bar_ends import BarEnd, Layer, Surroundings
from ankkuri.checks.recognise.members import Shape
from ankkuri.checks.recognise.supports import Support
from ankkuri.checks.results.sheet import Sheet
from ankkuri.checks.rules.basis import Basis

_SQUASH_STRAIN = 0.002  # ε_c2 of table 3.1, the limit in pure compression by 6.1(5)
_UPRIGHT = Surroundings(cover=0, side_cover=0, clear=0, slope=90)  # cover gives nothing in compression
_ALL_LAPPED = Layer(area=1, lapped=((0, 1),))


def carried_by_bars(basis: Basis, foot: Support) -> float:
    """In N, less the concrete that they displace. Dowels pass on no more than either column's own bars take."""
    structure = basis.structure
    if not len(structure.bars):
        return 0.0
    through = find_through_bars(structure, foot.area, foot.level)
    try:
        carried = sum(
            _squash_load(basis, foot, bar) * _developed(basis, foot, bar, reach)
            for bar, reach in zip(through.bar.tolist(), through.shorter.tolist())
        )
        return min(carried, *(_in_column(basis, foot, each) for each in (foot.member, foot.by))) if carried else 0.0
    except OutsideMethodError:
        return 0.0


def _stress(basis: Basis, foot: Support, bar: int) -> float:
    fyd = basis.code.bar_yield(basis.structure.element_of(bar).inputs, basis.structure.inputs_of(foot.by))
    return min(fyd, _SQUASH_STRAIN * BAR_MODULUS)


def _squash_load(basis: Basis, foot: Support, bar: int) -> float:
    fcd = basis.code.bearing_strength(Sheet(), basis.structure.inputs_of(foot.by))
    return float(basis.structure.bars.area[bar]) * (_stress(basis, foot, bar) - fcd)


def _developed(basis: Basis, foot: Support, bar: int, reach: float) -> float:
    """The share of its stress that a bar passes on within its shorter side: as a lap, in the weaker concrete."""
    structure = basis.structure
    concrete = min((structure.inputs_of(each) for each in (foot.member, foot.by)), key=lambda each: each.concrete.fck)
    end = BarEnd(
        diameter=float(structure.bars.diameter[bar]),
        steel=structure.element_of(bar).inputs,
        concrete=concrete,
        around=_UPRIGHT,
        provided=reach,
    )
    code = basis.code.in_force_for("member.bearing")
    needed, least = code.lap_length(Sheet(), end, -_stress(basis, foot, bar), layer=_ALL_LAPPED, gap=0)
    return min(reach / needed, 1.0) if reach >= least - ROUNDING else 0.0


def _in_column(basis: Basis, foot: Support, index: int) -> float:
    """What a column's bars carry at its mid-height; no limit in any other member."""
    member = basis.structure.members[index]
    if member.shape != Shape.COLUMN:
        return math.inf
    level = float(member.box.centre[2])
    bars = find_through_bars(basis.structure, PLAN.section(member.mesh, level), level).bar
    return sum(_squash_load(basis, foot, bar) for bar in bars.tolist())
