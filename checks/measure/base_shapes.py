"""The areas and lengths of a base plate and its shear lug."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from ankkuri.checks.geometry.arrays import ROUNDING, Floats, norm, unit
from ankkuri.checks.geometry.sections import Region, areas_only, intervals, rings, turned


def effective_area(footprint: Region, plate: Region, c: float) -> Region:
    """The section widened by c, with square corners as EN 1993-1-8 figure 6.4 draws them, within the plate."""
    return areas_only(shapely.intersection(shapely.buffer(footprint, c, join_style="mitre", mitre_limit=2), plate))


@dataclass(frozen=True, eq=False)
class Strips:
    """A region cut across one direction. Row i holds what lies beyond `position[i]`, which falls."""

    position: Floats
    area: Floats
    moment: Floats  # first moment about the origin

    @classmethod
    def across(cls, region: Region, direction: Floats) -> "Strips":
        edges = [
            np.stack([ring[:-1], ring[1:]], axis=1)
            for ring in rings(shapely.orient_polygons(turned(region, direction)))
        ]
        (x0, y0), (x1, y1) = np.concatenate(edges).transpose(1, 2, 0)
        position = np.unique(np.r_[x0, np.linspace(x0.min(), x0.max(), 200)])[::-1]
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
    """One bolt's distances, as the T-stub rules name them."""

    m: float  # to the column or a stiffener
    e_x: float  # on to the plate's edge, away from the column
    e: float  # sideways to the plate's edge
    pitch: float  # sideways to the next bolt; infinite for none
    width: float  # of the plate along the column's face, for each bolt that bends it


def bolt_places(points: Floats, footprint: Region, plate: Region) -> list[BoltPlace]:
    feet = shapely.get_coordinates(shapely.shortest_line(footprint, shapely.points(points)))[::2]
    away = unit(points - feet)
    places = []
    for point, foot, outward in zip(points, feet, away):
        sideways = np.array([-outward[1], outward[0]])
        ahead = max((high for _, high in intervals(plate, point, outward)), default=0.0)
        beside = min(
            (min(-low, high) for low, high in intervals(plate, point, sideways) if low < 0 < high), default=0.0
        )
        m = float(norm(point - foot))
        # The bolts that lie as far out as this one, or at least half as far, bend the same strip.
        fellows = (points - foot) @ outward > m / 2
        gaps = abs((points[fellows] - point) @ sideways)
        width = sum(high - low for low, high in intervals(plate, foot, sideways)) / max(int(fellows.sum()), 1)
        e_x = min(ahead, plate.exterior.distance(shapely.Point(point)) * np.sqrt(2))
        pitch = float(gaps[gaps > ROUNDING].min(initial=np.inf))
        places.append(BoltPlace(m, e_x, beside, pitch, width))
    return places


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


def lug_face(section: Region, direction: Floats) -> LugFace:
    local = turned(section, direction)
    back, left, front, right = local.bounds
    cuts = np.unique(np.r_[shapely.get_coordinates(local)[:, 1].round(2)])
    strips = []
    for low, high in pairwise(cuts.tolist()):
        chords = intervals(local, np.array([0, (low + high) / 2]), np.array([1.0, 0.0]))
        depth = sum(b - a for a, b in chords)
        strips.append((low, high, depth, chords[-1][1] - chords[-1][0] if chords else 0.0))
    deepest = max(depth for _, _, depth, _ in strips)
    is_web = [depth >= 0.6 * deepest for _, _, depth, _ in strips]
    webs = [strip for strip, web in zip(strips, is_web) if web]
    walls = [strip for strip, web in zip(strips, is_web) if not web]
    fields = tuple(gap for one, other in pairwise(webs) if (gap := other[0] - one[1]) > ROUNDING)
    outstands = tuple(each for each in (webs[0][0] - left, right - webs[-1][1]) if each > ROUNDING)
    wall = max(walls, key=lambda strip: strip[1] - strip[0])[3] if walls else front - back
    modulus = Strips.across(section, direction).plastic_modulus
    web_area = sum((high - low) * depth for low, high, depth, _ in webs)
    return LugFace(
        sum(high - low for low, high, _, _ in webs), web_area, outstands, fields, wall, modulus, front, (left, right)
    )
