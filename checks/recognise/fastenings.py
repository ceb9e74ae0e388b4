"""A fastening, as it was recognised, and the plane in which it is measured."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ankkuri.checks.geometry.arrays import ROUNDING, Floats, norm
from ankkuri.checks.geometry.likeness import without_noise
from ankkuri.checks.geometry.sections import Plane, Region
from ankkuri.checks.model.building import Element
from ankkuri.checks.recognise.anchors import Anchor
from ankkuri.checks.recognise.fixtures import Attached, Lug, Plate, Washer
from ankkuri.checks.recognise.shells import Shell

_RECTANGULAR_PLATE_FILL = 0.85  # of the rectangle round it; a circle fills 0.79


@dataclass(frozen=True, eq=False)
class Fastening:
    """`plane` lies in the concrete's surface, under the middle of the plate, along the plate's or the anchors' axes.

    `listed_as` names what it is where it is no group of anchors. `member` is -1 where there is no concrete.
    """

    kind: str
    element: Element
    parts: tuple[Element, ...]
    member: int
    plane: Plane
    shells: tuple[Shell, ...]
    anchors: tuple[Anchor, ...] = ()
    plate: Plate | None = None
    attached: Attached | None = None
    lug: Lug | None = None
    washer: Washer | None = None
    levelled: bool = False
    carries: Element | None = None  # the steel or precast column that may stand for it in a load table
    listed_as: str = ""
    bed: Element | None = None  # the modelled grout under its plate
    pocket: Element | None = None  # and round its lug
    unread: str = ""  # why a socket or a lifter has no anchor
    ties: tuple[Shell, ...] = ()  # a profile's anchors, which are not square to one face

    @cached_property
    def points(self) -> Floats:
        """Of the anchors, in the plane."""
        places = np.array([anchor.point for anchor in self.anchors]).reshape(-1, 3)
        return without_noise(self.plane.local(places)[:, :2])


def elements_of(shells: Sequence[Shell]) -> tuple[Element, ...]:
    return tuple(dict.fromkeys(shell.element for shell in shells))


def aligned_plane(face: Plane, *, plate: Shell | None, points: Floats, host_axes: Floats) -> Plane:
    """Along the sides of a rectangular plate; failing that, along the rows of anchors; failing that, the member."""
    along = host_axes[abs(host_axes @ face.normal).round(3).argmin()]
    centre = face.local(points)[:, :2].mean(axis=0)
    outlines = [shapely.multipoints(face.local(points)[:, :2])] if len(points) > 1 else []
    if plate is not None:
        hull = face.hull(plate.mesh.vertices)
        centre = shapely.get_coordinates(shapely.oriented_envelope(hull).centroid)[0]
        outlines += [hull] if _is_rectangular(hull) else []
    if outlines:
        sides = np.diff(shapely.get_coordinates(shapely.oriented_envelope(outlines[-1])), axis=0)[:2]
        if len(sides) and norm(sides).max() > ROUNDING:
            along = sides[norm(sides).round(1).argmax()] @ face.axes[:2]
    return Plane.through(face.place(centre), face.normal, along)


def _is_rectangular(hull: Region) -> bool:
    return bool(hull.area > _RECTANGULAR_PLATE_FILL * shapely.oriented_envelope(hull).area)
