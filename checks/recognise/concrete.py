"""All the concrete of a model: which members are one body, and which of their faces are real surfaces."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import shapely

from ankkuri.checks.geometry.arrays import ROUNDING, Floats, Ints, components, groups
from ankkuri.checks.geometry.boxtree import BoxTree
from ankkuri.checks.geometry.sections import Plane, Region, joined, without_slivers
from ankkuri.checks.geometry.triangles import Triangles
from ankkuri.checks.recognise.members import Member

_PROBE = 1.5 * ROUNDING  # a face is hidden where there is concrete this far in front of it


class Members:
    """The members, each for itself, indexed."""

    def __init__(self, members: Sequence[Member]) -> None:
        self.members = members
        self.low = np.array([member.mesh.low for member in members]).reshape(-1, 3)
        self.high = np.array([member.mesh.high for member in members]).reshape(-1, 3)
        self.shape: Ints = np.array([member.shape for member in members], int)
        self.tree = BoxTree(self.low, self.high)
        self.faces = Triangles([member.mesh.corners for member in members])

    def __getitem__(self, index: int) -> Member:
        return self.members[index]

    def __len__(self) -> int:
        return len(self.members)

    def containing(self, points: Floats) -> tuple[Ints, Ints]:
        """Each point, in order, and each member that it lies in."""
        point, member = self.tree.pairs(points, points)
        inside = np.zeros(len(point), bool)
        for index, rows in groups(member).items():
            if (solid := self.members[index].mesh.solid) is not None:
                inside[rows] = np.array(solid.winding_number(points[point[rows]])) != 0
        return point[inside], member[inside]


class Concrete:
    """`body` numbers each member's body, and `surface` holds the faces that no member of the same body hides."""

    def __init__(self, members: Members, crossed: tuple[Ints, Ints]) -> None:
        """`crossed` holds the pairs of members that a bar runs between."""
        self.members = members
        self.body = _bodies(members, *crossed)
        self.surface = Triangles(_exposed(members, self.body))

    def reach(self, points: Floats, directions: Floats, limit: float, member: Ints) -> tuple[Floats, Ints]:
        """How far each ray runs in its member's body, and the triangle of the surface that it leaves by."""
        return self.surface.exits(points, directions, limit, self.body[member], self.body)

    def near(self, member: int, low: Floats, high: Floats) -> list[Member]:
        """The members of one body that reach into a box."""
        found = self.members.tree.touching(low, high)
        return [self.members[index] for index in found[self.body[found] == self.body[member]]]


def section(members: Sequence[Member], plane: Plane, height: float) -> Region:
    """The outline of members that were cast together."""
    level = float(plane.origin @ plane.normal) + height
    spans = ((member, member.mesh.span(plane.normal)) for member in members)
    return joined(plane.section(member.mesh, height) for member, (low, high) in spans if low < level < high)


def _bodies(members: Members, a: Ints, b: Ints) -> Ints:
    elements = [member.element for member in members.members]
    precast = np.array([element.inputs.precast is True for element in elements], bool)
    in_place = np.array([element.inputs.precast is False for element in elements], bool)
    cast_unit = np.array([each.assembly.key if each.assembly and each.assembly.cast_unit else -1 for each in elements])
    one, other = members.tree.pairs(members.low - ROUNDING, members.high + ROUNDING)
    # Boxes that touch are enough: only real contact hides a face.
    together = (in_place[one] & in_place[other]) | ((cast_unit[one] == cast_unit[other]) & (cast_unit[one] >= 0))
    tied = ~precast[a] & ~precast[b]
    return components(len(members), np.r_[one[together], a[tied]], np.r_[other[together], b[tied]])


def _exposed(members: Members, body: Ints) -> list[Floats]:
    """Cuts faces in their own planes, which forgives the gaps and overlaps that defeat a union of solids."""
    faces = members.faces
    ahead = _PROBE * faces.normal
    triangle, other = members.tree.pairs(faces.low + ahead, faces.high + ahead)
    own = faces.solid[triangle]
    overlap = np.minimum(faces.high[triangle] + ahead[triangle] - members.low[other], 1e9)
    overlap = np.minimum(overlap, members.high[other] - faces.low[triangle] - ahead[triangle])
    may_hide = (other != own) & (body[other] == body[own]) & (overlap > 0.2).all(axis=1)
    triangle, other = triangle[may_hide], other[may_hide]

    key = np.c_[faces.solid, faces.normal.round(4) + 0.0, faces.offset.round(1) + 0.0]
    face = np.unique(key, axis=0, return_inverse=True)[1].ravel()
    triangles_of = groups(face)
    kept = np.ones(len(face), bool)
    remnants: list[list[Floats]] = [[] for _ in range(len(members))]
    for index, rows in groups(face[triangle]).items():
        whole = triangles_of[index]
        plane = Plane.through(faces.corners[whole[0], 0], faces.normal[whole[0]])
        with suppress(shapely.errors.GEOSException, RuntimeError):  # the face stays a surface, which is cautious
            hidden = section([members[each] for each in np.unique(other[rows])], plane, _PROBE)
            if hidden.is_empty:
                continue
            outline = shapely.union_all(shapely.polygons(plane.local(faces.corners[whole])[..., :2]))
            remnant = shapely.difference(outline, hidden)
            if remnant.area < outline.area - 1:
                remnants[faces.solid[whole[0]]].append(plane.triangles(without_slivers(remnant)))
                kept[whole] = False
    of_member = groups(np.where(kept, faces.solid, -1))
    nothing = np.zeros(0, int)
    return [np.concatenate([faces.corners[of_member.get(i, nothing)], *remnants[i]]) for i in range(len(members))]
