"""A beam's section, bottom bars and links, as modelled."""

from dataclasses import dataclass

import numpy as np

from ankkuri.checks.geometry.arrays import ROUNDING, Floats, dot, least_by, norm, ranges
from ankkuri.checks.geometry.sections import Plane
from ankkuri.checks.recognise.structure import Structure


@dataclass(frozen=True, slots=True)
class Chord:
    """A straight length of bottom bar. Positions are along the beam's axis."""

    bar: int
    start: float
    end: float
    depth: float  # from the top of the beam
    diameter: float
    fyk: float

    @property
    def area(self) -> float:
        return np.pi / 4 * self.diameter**2


@dataclass(frozen=True, slots=True)
class LinkSet:
    """The upright legs at one position."""

    at: float
    area: float
    fyk: float


@dataclass(frozen=True, slots=True)
class Beam:
    """`irregular` says why it is no plain rectangular prism, if it is not."""

    member: int
    width: float
    height: float
    start: float
    end: float
    irregular: str
    chords: tuple[Chord, ...]
    links: tuple[LinkSet, ...]
    plane: Plane  # through the axis, with u along the beam and v upward; u is a position as above

    def point(self, along: float, depth: float) -> tuple[float, float, float]:
        x, y, z = self.plane.place(np.array([along, self.height / 2 - depth])).tolist()
        return x, y, z


def measure_beam(structure: Structure, index: int) -> Beam:
    member, bars = structure.members[index], structure.bars
    lines = bars.lines
    axis, up = member.axis, member.layering
    centre = member.box.centre
    plane = Plane.through(centre - axis * (centre @ axis), np.cross(axis, up), axis)
    start, end = member.mesh.span(axis)
    height = member.height
    width = float(member.box.size.prod()) / (height * (end - start))

    mine = structure.bars_in[index]
    _, piece = ranges(lines.first[mine], np.diff(lines.first)[mine])
    piece = piece[~lines.bent[piece]]
    a, b, bar = plane.local(lines.a[piece]), plane.local(lines.b[piece]), lines.bar[piece]
    middle, is_link = (a + b) / 2, structure.is_link[bar]
    within = (abs(middle[:, 2]) < width / 2) & (abs(middle[:, 1]) < height / 2)
    bottom = within & ~is_link & (abs(lines.heading[piece] @ axis) > 0.995) & (middle[:, 1] < 0)
    chords = tuple(
        Chord(
            each,
            min(first, last),
            max(first, last),
            height / 2 - level,
            float(bars.diameter[each]),
            _fyk(structure, each),
        )
        for each, first, last, level in zip(
            *(column[bottom].tolist() for column in (bar, a[:, 0], b[:, 0], middle[:, 1]))
        )
    )

    upright = within & is_link & (abs(lines.heading[piece] @ up) > 0.98) & (a[:, 1] * b[:, 1] < 0)
    upright &= (lines.size[piece] > 0.35 * height) & (middle[:, 0] > start) & (middle[:, 0] < end)
    # Where a link's two ends overlap on one side, they are one leg.
    legs = np.flatnonzero(upright)
    legs = legs[least_by(bar[legs] * 1000 + (middle[legs, 2] / 30).round().astype(int), middle[legs, 0])]
    return Beam(
        index,
        width,
        height,
        start,
        end,
        _irregular(structure, index),
        chords,
        _link_sets(structure, bar[legs], middle[legs, 0]),
        plane,
    )


def _fyk(structure: Structure, bar: int) -> float:
    return structure.element_of(bar).inputs.bar_steel.fyk


def _link_sets(structure: Structure, bar: Floats, at: Floats) -> tuple[LinkSet, ...]:
    sets: list[list[tuple[float, int]]] = []
    for leg in sorted(zip(at.tolist(), bar.tolist())):
        if sets and leg[0] - sets[-1][0][0] < 30:
            sets[-1].append(leg)
        else:
            sets.append([leg])
    area = structure.bars.area
    return tuple(
        LinkSet(
            sum(x for x, _ in legs) / len(legs), sum(float(area[each]) for _, each in legs), _fyk(structure, legs[0][1])
        )
        for legs in sets
    )


def _irregular(structure: Structure, index: int) -> str:
    member = structure.members[index]
    if member.layering[2] < 0.995:
        return "it slopes"
    # Chamfers take under 2 % of the volume. A hole or a notch may take less, but its faces look along the beam.
    if member.mesh.volume < 0.98 * member.box.size.prod():
        return "its section is not a plain rectangle"
    faces, (start, end) = member.mesh.area_vectors, member.mesh.span(member.axis)
    along = dot(member.mesh.corners.mean(axis=1), member.axis)
    inner = (
        (along > start + 30 * ROUNDING) & (along < end - 30 * ROUNDING) & (abs(faces @ member.axis) > 0.3 * norm(faces))
    )
    section = member.box.size.prod() / (end - start)
    return "it has openings or notches" if abs(faces[inner] @ member.axis).sum() > 0.1 * section else ""
