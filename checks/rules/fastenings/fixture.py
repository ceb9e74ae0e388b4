"""The plate that a group of anchors holds, as the conditions of EN 1992-4 6.2 take it."""

from dataclasses import dataclass
from functools import cached_property

from ankkuri.checks.formulas import base_plates, strength
from ankkuri.checks.geometry.arrays import Floats
from ankkuri.checks.geometry.likeness import once_for_like
from ankkuri.checks.geometry.sections import Region
from ankkuri.checks.measure.base_shapes import BoltPlace, bolt_places
from ankkuri.checks.model.inputs import Inputs
from ankkuri.checks.recognise.fixtures import Washer

_FARTHEST_PRYING = 1.25  # times m; table 6.2 of EN 1993-1-8


@dataclass(frozen=True, slots=True)
class Strip:
    """The plate between one anchor and one line along which it may fold. EN 1993-1-8 table 6.6."""

    place: BoltPlace
    m: float
    e_x: float
    n: float
    circular: float
    straight: float

    @classmethod
    def at(cls, place: BoltPlace) -> "Strip":
        m, e_x = max(place.m, 1), max(place.e_x, 1)
        circular, straight = base_plates.yield_lines(m, e_x, place.e, place.pitch, place.width)
        return cls(place=place, m=m, e_x=e_x, n=min(e_x, _FARTHEST_PRYING * m), circular=circular, straight=straight)

    @property
    def length(self) -> float:
        return min(self.circular, self.straight)


@once_for_like
def weakest_strips(points: Floats, footprint: Region, outline: Region) -> list[Strip]:
    """One for each anchor."""
    return [
        min(map(Strip.at, places), key=lambda strip: round(strip.length / strip.m, 6))
        for places in bolt_places(points, footprint, outline)
    ]


@dataclass(frozen=True, eq=False)
class Fixture:
    inputs: Inputs
    outline: Region
    thickness: float
    points: Floats  # of the anchors
    footprint: Region  # of the attached part; None where none is modelled
    bolted: bool
    hole: float  # the largest; 0 where none is modelled
    washer: Washer | None

    @property
    def fy(self) -> float:
        return strength.plate_yield(self.inputs.plate_steel.fyk, self.thickness)

    @cached_property
    def strips(self) -> list[Strip]:
        return [] if self.footprint is None else weakest_strips(self.points, self.footprint, self.outline)
