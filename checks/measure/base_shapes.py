"""The areas and lengths of a base plate and its shear lug."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from ankkuri.checks.geometry.arrays import ROUNDING, Floats, norm, unit
from ankkuri.checks.geometry.likeness import once_for_like
from ankkuri.checks.geometry.sections import Region, areas_only, intervals, plane_axes, rings, turned

_MITRE_LIMIT = 2  # times c that a sharp corner may reach; a square one needs √2
_EVEN_CUTS = 200  # across a region, besides those through its corners
_SAME_DIRECTION = 0.9999  # cosine
_LEAST_FLANGE = 2  # times the width of the steel behind it
_THICKEST_FLANGE = 0.25  # of the section's depth
_WEB_DEPTH = 0.6  # of a lug's greatest depth of steel along the shear


def effective_area(footprint: Region, plate: Region, c: float) -> Region:
    """The section widened by c, with square corners as EN 1993-1-8 figure 6.4 draws them, within the plate."""
    return areas_only(
        shapely.intersection(shapely.buffer(footprint, c, join_style="mitre", mitre_limit=_MITRE_LIMIT), plate)
    )


@dataclass(frozen=True, eq=False)
class Strips:
    """A region cut across one direction. Row i holds what lies beyond `position[i]`, which falls."""

    position: Floats
    area: Floats
    moment: Floats  # first moment about the origin

    @classmethod
    @once_for_like
    def across(cls, region: Region, direction: Floats) -> "Strips":
        edges = [
            np.stack([ring[:-1], ring[1:]], axis=1)
            for ring in rings(shapely.orient_polygons(turned(region, direction)))
        ]
        (x0, y0), (x1, y1) = np.concatenate(edges).transpose(1, 2, 0)
        position = np.unique(np.r_[x0, np.linspace(x0.min(), x0.max(), _EVEN_CUTS)])[::-1]
        middle = ((position[:-1] + position[1:]) / 2)[:, None]
        spans = (np.minimum(x0, x1) < middle) & (middle < np.maximum(x0, x1))
        height = y0 + (middle - x0) * (y1 - y0) / np.where(x1 == x0, 1, x1 - x0)
        strip = (spans * height * np.sign(x0 - x1)).sum(axis=1) * -np.diff(position)
        return cls(position, np.r_[0, np.cumsum(strip)], np.r_[0, np.cumsum(strip * middle[:, 0])])

    @property
    def plastic_modulus(self) -> float:
        half = np.interp(self.area[-1] / 2, self.area, self.moment)
        return float(2 * half - self.moment[-1])


@dataclass(frozen=True, slots=True)
class BoltPlace:
    """One bolt's distances from a line along which the plate may fold, as the T-stub rules name them."""

    m: float  # to the column or a stiffener
    e_x: float  # on to the plate's edge, away from the column
    e: float  # sideways to the plate's edge
    pitch: float  # sideways to the next bolt; infinite for none
    width: float  # of the plate along the column's face, for each bolt that bends it
    outward: tuple[float, float]  # from the line to the bolt


def bolt_places(points: Floats, footprint: Region, plate: Region) -> list[list[BoltPlace]]:
    """For each bolt: from the nearest steel, and from each face of the column that it stands beyond.

    A bolt off a corner is nearest to the flange's tip, yet the plate folds along the whole face.
    """
    feet = shapely.get_coordinates(shapely.shortest_line(footprint, shapely.points(points)))[::2]
    corners = shapely.get_coordinates(footprint)
    faces = [(outward, corners[(corners @ outward).argmax()]) for outward in _faces(footprint)]
    places = []
    for bolt, (point, foot) in enumerate(zip(points, feet)):
        if (m := float(norm(point - foot))) < ROUNDING:  # straight under the steel
            places.append([BoltPlace(m=0, e_x=0, e=np.inf, pitch=np.inf, width=np.inf, outward=(0, 0))])
            continue
        nearest = (point - foot) / m
        own = [_place(points, bolt, plate, foot=foot, outward=nearest, most=1.0)]
        own += [
            _place(points, bolt, plate, foot=corner, outward=outward, most=np.inf)
            for outward, corner in faces
            if (point - corner) @ outward > ROUNDING
        ]
        places.append(own)
    return places


def _faces(footprint: Region) -> list[Floats]:
    """Outward along the plate's axes and, where it is turned on the plate, the section's own."""
    side = unit(np.diff(shapely.get_coordinates(shapely.oriented_envelope(footprint))[:2], axis=0)[0])
    axes = [*np.eye(2), *(plane_axes(side) if abs(side).max() < _SAME_DIRECTION else ())]
    return [sign * axis for axis in axes for sign in (1, -1)]


def _place(points: Floats, bolt: int, plate: Region, *, foot: Floats, outward: Floats, most: float) -> BoltPlace:
    """The bolts beyond the line share its length by their distances from it, each counting as `most` bolts at most."""
    point, sideways = points[bolt], plane_axes(outward)[1]
    ahead = max((high for _, high in intervals(plate, point, outward)), default=0.0)
    beside = min((min(-low, high) for low, high in intervals(plate, point, sideways) if low < 0 < high), default=0.0)
    beyond = (points - foot) @ outward
    shares = (beyond / beyond[bolt]).clip(0, most)
    fellows = (shares > 0) & (np.arange(len(points)) != bolt)
    return BoltPlace(
        m=float(beyond[bolt]),
        e_x=min(ahead, plate.exterior.distance(shapely.Point(point)) * np.sqrt(2)),
        e=beside,
        pitch=float((norm(points[fellows] - point) / shares[fellows].clip(0, 1)).min(initial=np.inf)),
        width=sum(high - low for low, high in intervals(plate, foot, sideways)) / float(shares.sum()),
        outward=(float(outward[0]), float(outward[1])),
    )


class OuterWall(NamedTuple):
    """The steel of a section that lies furthest in one direction."""

    face: float
    thickness: float
    is_flange: bool  # it is much wider than what lies behind it

    @property
    def middle(self) -> float:
        return self.face - self.thickness / 2


@once_for_like
def outer_wall(footprint: Region, direction: Floats) -> OuterWall:
    strips = Strips.across(footprint, direction)
    steps = -np.diff(strips.position)
    real = np.flatnonzero(steps > ROUNDING / 100)
    widths = np.diff(strips.area)[real] / steps[real]
    narrow = real[_LEAST_FLANGE * widths < np.maximum.accumulate(widths)]
    face = float(strips.position[0])
    if len(narrow) and (flange := face - float(strips.position[narrow[0]])) < _THICKEST_FLANGE * steps.sum():
        return OuterWall(face, flange, is_flange=True)
    return OuterWall(face, 2 * footprint.area / footprint.length, is_flange=False)


@dataclass(frozen=True, slots=True)
class LugFace:
    """A lug as a shear in one direction meets it. Webs run along the shear; the rest bends between and beside them."""

    webs: float  # their summed thickness
    web_area: float
    outstands: tuple[float, ...]
    fields: tuple[float, ...]
    wall: float  # the thickness of what bends
    plastic_modulus: float
    front: float  # the position of the bearing face, along the shear
    sides: tuple[float, float]  # its two ends, across the shear


class _Slice(NamedTuple):
    """Of a lug's section, along the shear, between two of its corners."""

    low: float
    high: float
    depth: float  # of all the steel in it
    front_wall: float  # the thickness of the foremost steel

    @property
    def width(self) -> float:
        return self.high - self.low


def lug_face(section: Region, direction: Floats) -> LugFace:
    local = turned(section, direction)
    back, left, front, right = local.bounds
    slices = _slices(local)
    least_web = _WEB_DEPTH * max(each.depth for each in slices)
    webs = [each for each in slices if each.depth >= least_web]
    walls = [each for each in slices if each.depth < least_web]
    return LugFace(
        webs=sum(web.width for web in webs),
        web_area=sum(web.width * web.depth for web in webs),
        outstands=tuple(each for each in (webs[0].low - left, right - webs[-1].high) if each > ROUNDING),
        fields=tuple(gap for one, other in pairwise(webs) if (gap := other.low - one.high) > ROUNDING),
        wall=max(walls, key=lambda wall: wall.width).front_wall if walls else front - back,
        plastic_modulus=Strips.across(section, direction).plastic_modulus,
        front=front,
        sides=(left, right),
    )


def _slices(section: Region) -> list[_Slice]:
    """For a shear along x."""
    slices = []
    for low, high in pairwise(np.unique(shapely.get_coordinates(section)[:, 1].round(2)).tolist()):
        chords = intervals(section, np.array([0, (low + high) / 2]), np.array([1.0, 0.0]))
        front_wall = chords[-1][1] - chords[-1][0] if chords else 0.0
        slices.append(_Slice(low=low, high=high, depth=sum(b - a for a, b in chords), front_wall=front_wall))
    return slices
