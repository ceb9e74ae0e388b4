"""A main leg as it runs towards one end of its bar, with all that it passes on the way."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from ankkuri.checks.geometry.arrays import ROUNDING, Floats, Ints
from ankkuri.checks.geometry.centrelines import Centrelines
from ankkuri.checks.geometry.likeness import without_noise
from ankkuri.checks.measure.abutments import (
    Abutment,
    Abutments,
    Side,
    find_abutments,
    merged,
    overlap,
    widths_of_layers,
)
from ankkuri.checks.measure.profiles import DOWN, LEFT, Profiles, measure_profiles
from ankkuri.checks.recognise.members import Shape
from ankkuri.checks.recognise.structure import Structure

_NEAR_EDGE = 150.0  # mm from a bar's tip to the surface: cover, and a mesh's or a bar's tolerance
SHORTEST_CANTILEVER = 2.5  # heights; a shorter overhang does not take the pull off the bottom bars
_WIDEST_SUPPORT = 1500.0  # mm; what is longer is thicker concrete
_NEAR_JUNCTION = 600.0  # mm
_STRIP = 600.0  # mm to each side, within which the bars of a slab or a wall work together


_BySide = tuple[Abutments, ...]  # for each `Side`, in order along the leg


class Course(NamedTuple):
    """Positions run from 0, where the leg begins, to `length`, and the concrete on its line from `start` to `end`."""

    bar: int
    leg: int
    sense: int  # +1 with rising stations
    station: float  # at position 0
    length: float
    bend: float  # the radius of the bend that follows it
    start: float
    end: float
    member: int
    spanning: bool
    top: bool
    height: float
    above_bottom: float
    sides: _BySide
    left: tuple[float, float, float]
    widths: tuple[float, float]  # of its layer, along `left` and against it

    def station_at(self, position: float) -> float:
        return self.station + self.sense * position

    def line(self, lines: Centrelines) -> tuple[Floats, Floats]:
        """The point at position 0, and the heading."""
        return (lines.a if self.sense > 0 else lines.b)[self.leg], self.sense * lines.heading[self.leg]

    def on(self, side: Side) -> Abutments:
        return self.sides[side]

    @property
    def reach(self) -> float:
        """The farthest position of its centreline."""
        return self.length + self.bend

    @property
    def depth(self) -> float:
        """d, from the opposite face."""
        return self.above_bottom if self.top else self.height - self.above_bottom

    @property
    def ends_at_edge(self) -> bool:
        return self.end - self.reach < _NEAR_EDGE

    @property
    def starts_at_edge(self) -> bool:
        return -self.start < _NEAR_EDGE

    def enters(self, abutment: Abutment) -> bool:
        return 0 < abutment.low < self.reach - ROUNDING

    def passes(self, abutment: Abutment) -> bool:
        return self.reach > abutment.high + ROUNDING

    def is_inner(self, support: Abutment) -> bool:
        """Another span or a real cantilever lies beyond it."""
        another = any(each.low > support.high for each in self.on(Side.UNDER))
        return is_local(support) and (another or self.end - support.high > SHORTEST_CANTILEVER * self.height)

    def is_restrained_by(self, support: Abutment) -> bool:
        """It can hold a cantilever: it is cast to it, or the member goes on behind it."""
        return not support.loose or support.low - self.start > self.height

    @property
    def junction_ahead(self) -> Abutment | None:
        ahead = (each for each in self.on(Side.BESIDE) if -ROUNDING <= each.low - self.reach < _NEAR_JUNCTION)
        return next(ahead, None)

    def supports_round(self, position: float) -> tuple[Abutment | None, Abutment | None]:
        """The last that begins before a position, and the first that begins after it."""
        behind = None
        for support in self.on(Side.UNDER):
            if support.low >= position:
                return behind, support
            behind = support
        return behind, None


def is_local(support: Abutment) -> bool:
    return support.high - support.low <= _WIDEST_SUPPORT


def find_courses(structure: Structure, legs: Ints) -> dict[tuple[int, int], Course]:
    """By leg and sense, for the legs that lie in concrete."""
    if not len(legs) or not len(structure.concrete.surface.solid):
        return {}
    lines, profiles = structure.bars.lines, measure_profiles(structure, legs)
    if not len(profiles.leg):
        return {}
    leg = profiles.leg
    columns = (
        *(
            leg,
            lines.bar[leg],
            lines.station[leg],
            *map(without_noise, (lines.size[leg], profiles.start, profiles.end)),
        ),
        *(profiles.member, profiles.spanning, profiles.are_top_bars, profiles.height, profiles.nearest[:, DOWN]),
        *(profiles.ways[:, LEFT], widths_of_layers(structure, profiles, _STRIP), lines.bends_beside(leg)),
    )
    found = {}
    for row, (values, abutments) in enumerate(
        zip(zip(*(each.tolist() for each in columns)), find_abutments(structure, profiles))
    ):
        piece, bar, station, length, start, end, member, spanning, top, height, above, left, widths, bends = values
        cross_beams = tuple(_cross_beams(structure, profiles, row)) if spanning else None
        sides, from_other_end = _met(abutments, cross_beams, start=start, end=end, length=length)
        forward = Course(
            bar=bar,
            leg=piece,
            sense=1,
            station=station,
            length=length,
            bend=bends[1],
            start=start,
            end=end,
            member=member,
            spanning=spanning,
            top=top,
            height=height,
            above_bottom=above,
            sides=sides,
            left=tuple(left),
            widths=tuple(widths),
        )
        found[piece, 1], found[piece, -1] = forward, _reversed(forward, bends[0], from_other_end)
    return found


def _reversed(course: Course, bend: float, sides: _BySide) -> Course:
    length = course.length
    return course._replace(
        sense=-1,
        station=course.station + length,
        bend=bend,
        start=length - course.end,
        end=length - course.start,
        sides=sides,
    )


@lru_cache(maxsize=256)
def _met(
    found: Abutments, cross_beams: Abutments | None, *, start: float, end: float, length: float
) -> tuple[_BySide, _BySide]:
    """From each end of the leg, without those that it lies along. `cross_beams` is None where it does not span."""
    met = tuple(each for each in found if not (each.low < 0 and each.high > length))
    if cross_beams is not None:
        met = _with_indirect_supports([*met, *cross_beams], start, end, length)
    backward = sorted(each._replace(low=length - each.high, high=length - each.low) for each in met)
    return _by_side(met), _by_side(backward)


def _by_side(abutments: Sequence[Abutment]) -> _BySide:
    return tuple(tuple(each for each in abutments if each.side == side) for side in Side)


def _cross_beams(structure: Structure, profiles: Profiles, row: int) -> Iterator[Abutment]:
    """Those of the leg's own beam. A top bar in a flange has no side face to find them by."""
    index = int(profiles.member[row])
    beam, lines, leg = structure.members[index], structure.bars.lines, profiles.leg[row]
    for support in structure.supports.get(index, ()) if beam.shape == Shape.BEAM else ():
        if not support.direct and abs(along := float(lines.heading[leg] @ beam.axis)) > 0.9:
            low, high = sorted((each - float(lines.a[leg] @ beam.axis)) / along for each in support.extent)
            element = structure.members[support.by].element.index
            yield Abutment(Side.BESIDE, low, high, (support.by,), element, loose=False)


def _with_indirect_supports(abutments: list[Abutment], start: float, end: float, length: float) -> Abutments:
    """A beam at the side holds this one up where this one ends in it, or its bar does. Others are only carried."""
    under = [each for each in abutments if each.side == Side.UNDER]

    def holds(beside: Abutment) -> bool:
        ends_in_it = any(beside.low - 2 * ROUNDING < at < beside.high + 2 * ROUNDING for at in (start, end, 0, length))
        return ends_in_it and is_local(beside) and not any(overlap(beside, each) for each in under)

    held = [
        each._replace(side=Side.UNDER, direct=False) for each in abutments if each.side == Side.BESIDE and holds(each)
    ]
    return merged((*held, *(each for each in abutments if each.side != Side.BESIDE)))
