"""Wrenches as the rows of a load table, for a fastening, a column, a footing and a beam."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from ankkuri.checks.engine.deriving.dominance import unbeaten_diagrams, unbeaten_either_way
from ankkuri.checks.engine.deriving.solids import Pair
from ankkuri.checks.geometry.arrays import UP, Floats, groups, norm, unit
from ankkuri.checks.model.analysis import about, turned
from ankkuri.checks.model.building import Element
from ankkuri.checks.model.loads import COMPONENTS, Load
from ankkuri.checks.recognise.fastenings import Fastening
from ankkuri.checks.recognise.structure import Structure
from ankkuri.checks.recognise.supports import Support

_JUMP = 0.01  # mm put between two stations at one place
_NOTABLE = 0.05  # of a beam's greatest moment, past which its torsion or sideways moment is named
_LEAST_NOTABLE = 1e6  # Nmm


def _rounded(wrenches: Floats) -> Floats:
    """To 1 N and 1 Nm, so that the noise of a solver is no load."""
    return np.concatenate([wrenches[..., :3].round() + 0.0, wrenches[..., 3:].round(-3) + 0.0], axis=-1)


def _row(element: Element, case: str, place: str, values: Mapping[str, float], *, end: int | None = None) -> Load:
    return Load(
        element.global_id, case, place, values=tuple(values.items()), end=end, target=element.index, derived=True
    )


def on_fastening(
    structure: Structure, fastening: Fastening, cases: Sequence[str], *, wrenches: Floats, place: str
) -> list[Load]:
    """An analysis line stands for the centroid of the attached part, however far from it the line was drawn."""
    if fastening.attached:
        centre = shapely.get_coordinates(fastening.attached.section.centroid)[0].round(1)
        wrenches = about(wrenches, centre @ fastening.plane.axes[:2])
    in_file = _rounded(turned(wrenches, structure.model.frame_of(fastening.element).axes))
    return [
        _row(fastening.element, case, place, dict(zip(COMPONENTS, values)))
        for case, values in zip(cases, in_file.tolist())
    ]


def on_foot(element: Element, cases: Sequence[str], *, wrenches: Floats, place: str) -> list[Load]:
    """What a column puts on what is under it, or a footing takes."""
    wrenches = _rounded(wrenches)
    normal, sizes = wrenches[:, 2], np.c_[norm(wrenches[:, :2]).round(), norm(wrenches[:, 3:5]).round(-3)]
    return [
        _row(element, cases[row], place, {"N": float(normal[row]), **dict(zip("VM", sizes[row].tolist()))})
        for row in np.flatnonzero(unbeaten_either_way(normal, sizes)).tolist()
    ]


@dataclass(frozen=True, eq=False)
class Diagrams:
    """Of a beam, by case and station, with x along its axis and z up. Sagging and tension are positive."""

    positions: Floats
    values: Floats  # N, Vy, Vz, torsion, the sagging moment and the sideways one


def diagrams_of(pairs: Sequence[Pair]) -> Diagrams:
    """Each line serves as far as the next one begins."""
    axis = pairs[0].solid.axis
    up = unit(UP - axis * axis[2])
    to_beam = np.array([axis, np.cross(up, axis), up]).T
    limits = [-np.inf, *((before.high + after.low) / 2 for before, after in pairwise(pairs)), np.inf]
    positions, values = [], []
    for pair, (low, high) in zip(pairs, pairwise(limits)):
        line, slope = pair.line, float(pair.line.direction @ axis)
        at = line.ends[0] @ axis + line.sections * slope
        order = np.argsort(at)
        order = order[(at[order] >= low - pair.solid.depth) & (at[order] <= high + pair.solid.depth)]
        positions.append(at[order].clip(low, high))
        values.append(turned(line.along()[:, order], to_beam) * np.sign(slope) * [1, -1, -1, -1, -1, 1])
    every = np.concatenate(positions).round(2)
    apart = np.arange(len(every)) * _JUMP
    return Diagrams(np.maximum.accumulate(every - apart) + apart, _rounded(np.concatenate(values, axis=1)))


def with_envelopes(diagrams: Diagrams, cases: Sequence[str], envelopes: Sequence[str]) -> tuple[Diagrams, list[str]]:
    """An envelope's rows need not follow each other along a beam, so its bounds stand for them."""
    values, names = [], []
    keys = [envelope or case for case, envelope in zip(cases, envelopes)]
    for rows in groups(np.array([keys.index(key) for key in keys])).values():
        own, envelope = diagrams.values[rows], envelopes[rows[0]]
        largest = np.take_along_axis(own, abs(own).argmax(axis=0)[None], axis=0)[0]
        normal, moment = own[..., 0], own[..., 4]
        bounds = [("most M", normal.max(axis=0), moment.max(axis=0))]
        bounds += [("least M", normal.max(axis=0), moment.min(axis=0))] * bool(envelope)
        hides_compression = bool(envelope and normal.min() < normal.max(axis=0).min(initial=0))
        bounds += [("least N", normal.min(axis=0), moment.max(axis=0))] * hides_compression
        for word, force, bending in bounds:
            values.append(np.c_[force, largest[:, 1:4], bending, largest[:, 5]])
            names.append(f"{envelope}, {word}" if envelope else cases[rows[0]])
    return Diagrams(diagrams.positions, np.array(values)), names


def on_beam(
    structure: Structure, member: int, cases: Sequence[str], *, diagrams: Diagrams, place: str
) -> Iterator[Load]:
    beam, positions = structure.members[member], diagrams.positions
    at = (positions - beam.mesh.span(beam.axis)[0]).round(2).tolist()
    normal, shear, moment = (diagrams.values[..., column] for column in (0, 2, 4))
    for row in np.flatnonzero(unbeaten_diagrams(moment, shear, normal)).tolist():
        for station in zip(at, moment[row].tolist(), shear[row].tolist(), normal[row].tolist()):
            yield _row(beam.element, cases[row], place, dict(zip(("at", "M", "V", "N"), station)))
    supports = structure.supports.get(member, [])
    for end, support in zip((1, 2), (supports[0], supports[-1])) if len(supports) > 1 else ():
        if not support.monolithic or not support.direct:  # it bears there, or hangs from a cross beam
            force, pull = _at_support(diagrams, support.extent)
            for row in np.flatnonzero(unbeaten_either_way(force, pull)).tolist():
                values = {"V": float(force[row]), **({"N": float(pull[row])} if pull[row] else {})}
                yield _row(beam.element, cases[row], place, values, end=end)


def _at_support(diagrams: Diagrams, extent: tuple[float, float]) -> tuple[Floats, Floats]:
    """The reaction, which is the whole step in the shear there, and the tension."""
    positions = diagrams.positions
    over = np.r_[extent, positions[(positions > extent[0]) & (positions < extent[1])]]
    normal, shear = (np.array([np.interp(over, positions, row) for row in diagrams.values[..., at]]) for at in (0, 2))
    return (shear.max(axis=1).clip(0) - shear.min(axis=1).clip(None, 0)).round(), normal.max(axis=1).clip(0).round()


def unchecked_in_beam(diagrams: Diagrams, supports: Sequence[Support]) -> str:
    torsion, bending, sideways = abs(diagrams.values[..., 3:]).max(axis=(0, 1))
    notable = [
        f"{name} of {size / 1e6:.1f} kNm"
        for name, size in (("a torsion", torsion), ("a sideways moment", sideways))
        if size > max(_NOTABLE * bending, _LEAST_NOTABLE)
    ]
    notable += ["pressure on an inner bearing"] * any(each.bearing and not each.monolithic for each in supports[1:-1])
    return f"it also has {' and '.join(notable)}, which no rule checks" if notable else ""
