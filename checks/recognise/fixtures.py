"""The plate that a group of anchors holds, and the steel on it and under it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ankkuri.checks.geometry.arrays import ROUNDING, Floats
from ankkuri.checks.geometry.likeness import region_without_noise
from ankkuri.checks.geometry.sections import NOTHING, Plane, Region, joined, polygons
from ankkuri.checks.model.building import Element
from ankkuri.checks.recognise.shells import Shell
from ankkuri.checks.recognise.stems import SHALLOWEST_ANCHOR, Stem

# The plate
_THINNEST_PLATE = 2 * ROUNDING  # mm; a vertex nearer to its underside belongs to the underside

# What stands on it
_WIDEST_GAP = 6 * ROUNDING  # mm over the plate
_LEAST_RISE = 4 * ROUNDING  # mm past that gap
_PROFILE_CUT = 2 * ROUNDING  # mm over the plate or its own foot, where the section is taken
_ON_CENTRE = 0.05  # mm
_LEAST_ON_PLATE = 0.5  # of that section
_TALLEST_STIFFENER = 0.8  # of the column's length; a welded column may be modelled plate by plate

# The column's profile
_ROUND_TUBE_FILL = 0.85  # of the rectangle round it; a circle fills 0.79
_SOLID_FILL = 0.9  # of its hull
_I_FILL = 0.95  # of the rectangle round it, which the hull of two equal flanges fills

# Lugs, nuts and washers
_LUG_CUT = 10  # mm under the concrete's surface, where the section is taken
_SEATED = 2 * ROUNDING  # mm between the plate and a nut or a washer that bears on it
_FLATTEST_NUT = 2.9  # width over height; anything flatter is a washer


@dataclass(frozen=True, eq=False)
class Plate:
    """In the fastening's plane. `underside` is its height over the concrete: a gap, or negative if cast in."""

    element: Element
    outline: Region  # without its holes
    underside: float
    thickness: float
    holes: tuple[float, ...] = ()  # the diameter of each anchor's, or 0 where none is modelled

    @property
    def top(self) -> float:
        return self.underside + self.thickness

    @property
    def sides(self) -> tuple[float, float]:
        left, bottom, right, top = self.outline.bounds
        return right - left, top - bottom


@dataclass(frozen=True, eq=False)
class Attached:
    """What stands on a plate. `section` is the column's alone and `footprint` has the stiffeners too."""

    element: Element
    section: Region
    footprint: Region
    length: float
    stiffeners: tuple[Element, ...]

    @cached_property
    def centre(self) -> Floats:
        """Where its forces act. What is only a model's rounding off the plate's centre is on it."""
        centre = shapely.get_coordinates(self.section.centroid)[0]
        return np.where(abs(centre) < _ON_CENTRE, 0.0, centre)

    @cached_property
    def profile(self) -> str:
        shapes = polygons(self.section)
        fill = self.section.convex_hull.area / shapely.oriented_envelope(self.section).area
        if len(shapes) == 1 and shapes[0].interiors:
            return "round hollow" if fill < _ROUND_TUBE_FILL else "rectangular hollow"
        solid = self.section.area > _SOLID_FILL * self.section.convex_hull.area
        centred = self.section.contains(self.section.convex_hull.centroid)
        return "solid" if solid else "I" if centred and fill > _I_FILL else "open"


@dataclass(frozen=True, eq=False)
class Lug:
    element: Element
    section: Region
    depth: float  # below the concrete's surface


@dataclass(frozen=True, slots=True)
class Washer:
    """The least of those on top of a plate."""

    width: float
    thickness: float
    hole: float


@dataclass(frozen=True, eq=False)
class _Standing:
    """One piece of steel on a plate."""

    element: Element
    section: Region
    length: int  # over the plate


def plate_in(plane: Plane, shell: Shell, anchors: Floats) -> Plate:
    """Of a bracket, the leg that lies on the concrete."""
    heights = plane.local(shell.mesh.vertices)[:, 2]
    underside = float(heights.min())
    thickness = float(heights[heights > underside + _THINNEST_PLATE].min(initial=heights.max())) - underside
    section = plane.section(shell.mesh, underside + min(thickness / 2, ROUNDING))
    largest = max(polygons(region_without_noise(section)) or [plane.hull(shell.mesh.vertices)], key=shapely.area)
    outline = shapely.Polygon(largest.exterior)
    holes = [shapely.Polygon(ring) for polygon in polygons(section) for ring in polygon.interiors]
    sizes = [
        next((2 * shapely.minimum_bounding_radius(hole) for hole in holes if shapely.contains_xy(hole, *point)), 0.0)
        for point in anchors
    ]
    diameters = tuple(round(float(size), 1) for size in sizes)
    return Plate(element=shell.element, outline=outline, underside=underside, thickness=thickness, holes=diameters)


def attached_to(plane: Plane, plate: Plate, others: Sequence[Shell]) -> Attached | None:
    standing = [piece for shell in others if (piece := _standing_on(plane, plate, shell))]
    if not standing:
        return None
    tallest = max(standing, key=lambda each: (each.length, each.section.area))
    short = [each for each in standing if each.length <= _TALLEST_STIFFENER * tallest.length]
    return Attached(
        element=tallest.element,
        section=joined(each.section for each in standing if each not in short),
        footprint=shapely.intersection(joined(each.section for each in standing), plate.outline),
        length=tallest.length,
        stiffeners=tuple(dict.fromkeys(each.element for each in short if each.element is not tallest.element)),
    )


def _standing_on(plane: Plane, plate: Plate, shell: Shell) -> _Standing | None:
    """None unless it rises from the plate, with most of its section over it."""
    heights = plane.local(shell.mesh.vertices)[:, 2]
    foot, top = heights.min(), heights.max()
    if not plate.underside - ROUNDING < foot < plate.top + _WIDEST_GAP < top - _LEAST_RISE:
        return None
    section = plane.section(shell.mesh, max(foot, plate.top) + _PROFILE_CUT)
    if not shapely.intersection(section, plate.outline).area > _LEAST_ON_PLATE * section.area > 0:
        return None
    return _Standing(shell.element, region_without_noise(section), round(float(top) - plate.top))


def hangs_from(plane: Plane, plate: Plate, shell: Shell) -> bool:
    """It is welded under the plate and goes down past the concrete's surface, as a lug does in its pocket."""
    local = plane.local(shell.mesh.vertices)
    welded = abs(local[:, 2].max() - plate.underside) < _SEATED and local[:, 2].min() < -SHALLOWEST_ANCHOR
    return bool(welded and plate.outline.buffer(ROUNDING).covers(plane.hull(shell.mesh.vertices)))


def lug_of(plane: Plane, shells: Sequence[Shell]) -> Lug | None:
    if not shells:
        return None
    depth = min(-float(plane.local(shell.mesh.vertices)[:, 2].min()) for shell in shells)
    section = joined(plane.section(shell.mesh, -min(depth / 2, _LUG_CUT)) for shell in shells)
    return Lug(shells[0].element, section, depth) if section is not NOTHING else None


def is_levelled(plate: Plate, plane: Plane, bolts: Sequence[Stem]) -> bool:
    """Every bolt has a levelling nut under the plate."""

    def bears_from_below(shell: Shell) -> bool:
        return bool(abs(plane.local(shell.mesh.vertices)[:, 2].max() - plate.underside) < _SEATED)

    return bool(bolts) and all(any(map(bears_from_below, bolt.fittings)) for bolt in bolts)


def least_washer(plate: Plate, plane: Plane, bolts: Sequence[Stem]) -> Washer | None:
    """The thinnest on the plate, if every bolt has one."""
    washers = [washer for bolt in bolts if (washer := _washer_on(plate, plane, bolt))]
    return min(washers, key=lambda each: each.thickness) if washers and len(washers) == len(bolts) else None


def _washer_on(plate: Plate, plane: Plane, bolt: Stem) -> Washer | None:
    for shell in bolt.fittings:
        heights = plane.local(shell.mesh.vertices)[:, 2]
        if abs(heights.min() - plate.top) < _SEATED and shell.mesh.box.size[1] > _FLATTEST_NUT * np.ptp(heights):
            section = plane.section(shell.mesh, float(heights.mean()))
            radii = [shapely.minimum_bounding_radius(ring) for each in polygons(section) for ring in each.interiors]
            return Washer(width=shell.mesh.box.size[1], thickness=np.ptp(heights), hole=2 * max(radii, default=0.0))
    return None
