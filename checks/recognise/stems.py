"""Steel that enters concrete at right angles: a bolt, a stud, a flat bar or a lug, with its head, hook and nuts."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import shapely

from ankkuri.checks.geometry.arrays import ROUNDING, UP, Floats, Ints, norm
from ankkuri.checks.geometry.likeness import length_without_noise, once_for_like, without_noise
from ankkuri.checks.geometry.mesh import Mesh
from ankkuri.checks.geometry.sections import PLAN, Plane, Region
from ankkuri.checks.model.vocabulary import fitting_named, says_anchor
from ankkuri.checks.recognise.anchor_faces import (
    DEEPEST_RECESS,
    LONGEST_EMBEDDED,
    THICKEST_CAST_IN_PLATE,
    faces_around,
    joints_ahead,
)
from ankkuri.checks.recognise.concrete import Concrete
from ankkuri.checks.recognise.failures import Failures
from ankkuri.checks.recognise.shells import STANDS_PROUD, Shell, Shells

# Which steel is looked at, and how it must lie
SHALLOWEST_ANCHOR = 25  # mm
_DEEPEST_BARE_TOP = 3 * ROUNDING  # mm under the face that a stem with no plate may stop
_WIDEST_STEM = 600  # mm across the way that it enters
_WIDEST_STEM_IN_LENGTHS = 4

# Its shank
_SHANK_CUT = 8  # mm under the face or its own top, where the section is taken
_DEEPER_CUTS = (0.4, 0.7)  # of its depth, where a rod is cut again in case it begins with a sleeve
_THICKEST_ROD = 80  # mm
_SLENDER = 3  # thicknesses: the least length of a rod
_ROUND_FILL = 0.8  # of the circle round it; a hexagon fills 0.83 and a square 0.64
_SOLID_BOX_FILL = 0.75  # a rod fills 0.78 of its box, and a tube less
_HOLLOW_FILL = 0.7  # of the hull of its section

# A rod with no concrete round it
_COS_PLUMB = 0.99  # within 8° of vertical
_SHORTEST_LOOSE_ROD = 150  # mm
_LONGEST_LOOSE_ROD = 3000  # mm

# The steel on its axis
_TOUCHING = 2 * ROUNDING  # mm between the boxes of two pieces
_WIDEST_GAP_ON_AXIS = 3 * ROUNDING  # mm
_OFF_CENTRE = 0.3  # diameters that a nut or a washer may lie off the axis
_WIDEST_WASHER = 4.5  # diameters
_NARROWEST_CAST_IN_PLATE = 3  # diameters
_FOOT_FILL = 0.6  # of the hull of its section, which a plate fills and a column's profile does not
_LEAST_FOOT = 2  # areas of the shank


@dataclass(eq=False)
class Stem:
    """The plane lies in the concrete's surface, with its origin on the stem's axis."""

    shell: Shell
    plane: Plane
    member: int
    shank: Region
    diameter: float
    through: bool
    hollow: bool
    fittings: list[Shell] = field(default_factory=list)  # heads, nuts, washers and lengths of the same rod
    fixtures: list[Shell] = field(default_factory=list)  # the plates that it passes through or is welded to

    def __post_init__(self) -> None:
        circle = math.pi / 4 * self.diameter**2
        self.round = self.shank.area > _ROUND_FILL * circle and self.diameter <= _THICKEST_ROD and not self.hollow
        self._heights: dict[Shell, tuple[float, float]] = {}

    def heights(self, shell: Shell) -> tuple[float, float]:
        if shell not in self._heights:
            low, high = shell.mesh.span(self.plane.normal)
            level = float(self.plane.origin @ self.plane.normal)
            self._heights[shell] = low - level, high - level
        return self._heights[shell]

    def extent(self) -> tuple[float, float]:
        spans = [self.heights(shell) for shell in (self.shell, *self.fittings)]
        return min(low for low, _ in spans), max(high for _, high in spans)


class _Shank(NamedTuple):
    """A stem's section about its own centre, which lies at a height over the face."""

    hull: Region
    diameter: float
    centre: Floats
    cut: float


@dataclass(slots=True)
class _OnAxis:
    """A piece of steel that a stem's axis passes. Heights are over the concrete's surface."""

    underside: float
    top: float
    width: float
    centred: bool
    diameter: float  # of the stem

    @property
    def is_buried(self) -> bool:
        """What is not centred must also lie deeper than a plate in the face could."""
        return self.top < -DEEPEST_RECESS - (0 if self.centred else THICKEST_CAST_IN_PLATE)

    @property
    def is_cast_in_plate(self) -> bool:
        wide = self.width > _NARROWEST_CAST_IN_PLATE * self.diameter
        return self.underside < -ROUNDING and not self.is_buried and wide

    @property
    def is_nut_or_washer(self) -> bool:
        """Or a further length of the rod."""
        return self.centred and self.width <= _WIDEST_WASHER * self.diameter and not self.is_cast_in_plate

    @property
    def may_be_fixture(self) -> bool:
        return self.underside > -THICKEST_CAST_IN_PLATE


def find_stems(shells: Shells, concrete: Concrete, failures: Failures) -> tuple[list[Stem], dict[Shell, Plane]]:
    """The stems, and the plates that lie in a face of the concrete, each with that face."""
    embedded = [each for each in shells.all if _is_embedded(each)]
    faces = faces_around(embedded, concrete)
    joints = joints_ahead([each for each in embedded if _is_slender(each)], concrete)
    flush = {shell: plane for shell in embedded if (plane := _flush(shell, faces[shell]))}
    loose = [each for each in shells.all if _may_be_loose_anchor(each, concrete)]
    candidates = sorted(
        (each for each in (*embedded, *loose) if each not in flush), key=lambda each: -round(each.mesh.box.size[0], 1)
    )
    around = shells.around(candidates, _TOUCHING)
    stems, taken = [], set()
    for shell in candidates:
        if shell in taken:
            continue
        with failures.of([shell.element]):
            covered = _under_later_concrete(shell, joints[shell], around, shells) if shell in joints else None
            if covered:
                stems.append(covered)
                taken.update(covered.fittings)
                continue
            for stem in _entries(shell, faces[shell]) if shell in faces else _in_the_open(shell):
                _gather(stem, around, shells)
                if _anchors_something(stem):
                    stems.append(stem)
                    taken.update(stem.fittings)
                    break
    return stems, flush


def _is_embedded(shell: Shell) -> bool:
    """What is named as a socket, a lifter or the like is listed, whatever its shape."""
    return bool(
        shell.host >= 0 and shell.mesh.box.size[0] < LONGEST_EMBEDDED and not fitting_named(shell.element.labels)
    )


def _may_be_loose_anchor(shell: Shell, concrete: Concrete) -> bool:
    """Outside concrete, it must be named as an anchor, unless the model has no concrete at all."""
    return bool(shell.host < 0 and (says_anchor(shell.element.labels) or not len(concrete.members)))


def _anchors_something(stem: Stem) -> bool:
    """It is deep enough, and holds a plate or reaches the face."""
    low, high = stem.extent()
    return bool(low < -SHALLOWEST_ANCHOR and (stem.fixtures or high > -_DEEPEST_BARE_TOP))


def _is_slender(shell: Shell) -> bool:
    length, _, thickness = shell.mesh.box.size
    return bool(length > _SLENDER * thickness and thickness <= _THICKEST_ROD and not shell.is_plate)


def _under_later_concrete(
    shell: Shell, joint: tuple[Plane, float], around: Mapping[Shell, list[Shell]], shells: Shells
) -> Stem | None:
    """A bolt whose plate stands on its own member, and is buried in a floor that was cast round the column."""
    face, over = joint
    for stem in _stem(shell, face, cut=-_SHANK_CUT, member=shell.host, through=False):
        _gather(stem, around, shells)
        plates = [stem.heights(each) for each in stem.fixtures]
        buried = bool(plates) and max(top for _, top in plates) < over - DEEPEST_RECESS
        if stem.round and buried and _anchors_something(stem):
            return stem
    return None


def _flush(shell: Shell, faces: list[Plane | None]) -> Plane | None:
    """The face that one of a plate's two broad sides lies in or over."""
    for face in faces[4:] if shell.is_plate else ():
        if face and face.local(shell.mesh.vertices)[:, 2].max() > -DEEPEST_RECESS:
            return face
    return None


def _entries(shell: Shell, faces: list[Plane | None]) -> list[Stem]:
    """The ways in which it may enter the concrete, the likeliest first."""
    stems = []
    for axis in range(3):
        if _is_too_wide_to_enter(shell, axis):
            continue
        pair = [(face, face.local(shell.mesh.vertices)[:, 2]) for face in faces[2 * axis : 2 * axis + 2] if face]
        through = len(pair) == 2 and all(heights.max() > STANDS_PROUD for _, heights in pair)
        for face, heights in sorted(pair, key=lambda each: -each[1].max()):
            if _begins_at_face(heights):
                top = min(heights.max(), 0)
                cut = top - min(_SHANK_CUT, (top - heights.min()) / 2)
                stems += _stem(shell, face, cut=cut, member=shell.host, through=through)
    return stems


def _is_too_wide_to_enter(shell: Shell, axis: int) -> bool:
    across = shell.mesh.box.size.tolist()
    length = across.pop(axis)
    return bool(max(across) > min(_WIDEST_STEM_IN_LENGTHS * length, _WIDEST_STEM))


def _begins_at_face(heights: Floats) -> bool:
    """It runs inwards from the face, or from the back of a plate that is cast in there."""
    return bool(heights.max() > -THICKEST_CAST_IN_PLATE and heights.min() < 0)


def _in_the_open(shell: Shell) -> list[Stem]:
    """An upright rod with no concrete round it, taken as entering a face at its own middle."""
    box = shell.mesh.box
    if abs(box.axes[0, 2]) < _COS_PLUMB or not _SHORTEST_LOOSE_ROD < box.size[0] < _LONGEST_LOOSE_ROD:
        return []
    return [stem for stem in _stem(shell, Plane.through(box.centre, UP), cut=0, member=-1, through=False) if stem.round]


def _stem(shell: Shell, face: Plane, *, cut: float, member: int, through: bool) -> list[Stem]:
    """`cut` is the height over the face at which the shank's section is taken."""
    local = without_noise(face.local(shell.mesh.vertices))
    shank = _shank(local, shell.mesh.faces, cut=length_without_noise(cut), in_concrete=member >= 0)
    if shank is None:
        return []
    fills_box = shell.mesh.volume > _SOLID_BOX_FILL * shell.mesh.box.size.prod()
    hollow = not fills_box and face.section(shell.mesh, shank.cut).area < _HOLLOW_FILL * shank.hull.area
    plane = Plane(face.place(shank.centre), face.axes)
    return [
        Stem(
            shell=shell,
            plane=plane,
            member=member,
            shank=shank.hull,
            diameter=shank.diameter,
            through=through,
            hollow=hollow,
        )
    ]


@once_for_like
def _shank(vertices: Floats, faces: Ints, *, cut: float, in_concrete: bool) -> _Shank | None:
    """Of a mesh in the axes of the face that it enters."""
    mesh = Mesh(vertices, faces)
    hull = PLAN.hull(mesh.cut(UP, cut))
    if hull.is_empty:
        return None
    if in_concrete and (thinner := _below_sleeve(mesh, hull, cut)):
        hull, cut = thinner
    centre = shapely.get_coordinates(hull.centroid)[0]
    hull = shapely.transform(hull, lambda points: points - centre)
    return _Shank(hull=hull, diameter=2 * float(shapely.minimum_bounding_radius(hull)), centre=centre, cut=cut)


def _below_sleeve(mesh: Mesh, hull: Region, cut: float) -> tuple[Region, float] | None:
    """The thinnest section further down that lies within this one, and its height."""
    heights = mesh.vertices[:, 2]
    lowest = float(heights.min())
    if not ((heights < cut) & (heights > _DEEPER_CUTS[-1] * lowest)).any():
        return None
    cuts = [share * lowest for share in _DEEPER_CUTS if share * lowest < cut]
    sections = [(PLAN.hull(mesh.cut(UP, each)), each) for each in cuts]
    within = [each for each in sections if not each[0].is_empty and hull.contains_properly(each[0])]
    return min(within, key=lambda each: each[0].area, default=None)


def _gather(stem: Stem, around: Mapping[Shell, list[Shell]], shells: Shells) -> None:
    """Follows the steel that lies on the stem's axis."""
    waiting, seen = [stem.shell], {stem.shell}
    while waiting:
        last = waiting.pop()
        span = stem.heights(last)
        for shell in around[last] if last in around else shells.around([last], _TOUCHING)[last]:
            if shell in seen or fitting_named(shell.element.labels) or not (piece := _on_axis(stem, shell, span)):
                continue
            seen.add(shell)
            if stem.round and (piece.is_buried or piece.is_nut_or_washer):
                stem.fittings.append(shell)
                waiting += [shell] if piece.centred else []
            elif piece.may_be_fixture and _lies_across(stem, shell, piece.underside):
                stem.fixtures.append(shell)


def _on_axis(stem: Stem, shell: Shell, span: tuple[float, float]) -> _OnAxis | None:
    """None where it lies beside the axis, or clear of the heights that the last piece spans."""
    start, end = span
    local = stem.plane.local(shell.mesh.vertices)
    low, high = local.min(axis=0), local.max(axis=0)
    if low[2] > end + _WIDEST_GAP_ON_AXIS or high[2] < start - _WIDEST_GAP_ON_AXIS or (low[:2] * high[:2] > 0).any():
        return None
    return _OnAxis(
        underside=low[2],
        top=high[2],
        width=(high - low)[:2].max(),
        centred=bool(norm((low + high)[:2] / 2) < _OFF_CENTRE * stem.diameter),
        diameter=stem.diameter,
    )


def _lies_across(stem: Stem, shell: Shell, underside: float) -> bool:
    """A plate or the foot of a bracket does; the column that the bolt stands beside or inside does not."""
    foot = stem.plane.section(shell.mesh, underside + ROUNDING)
    hull = foot.convex_hull
    solid = foot.area > max(_FOOT_FILL * hull.area, _LEAST_FOOT * stem.shank.area)
    return bool(solid and shapely.intersects_xy(hull, 0, 0))
