"""All the concrete of a model: which members are one body, and which of their faces are real surfaces."""

from concurrent.futures import Executor
from functools import cached_property

import numpy as np

from ankkuri.checks.geometry.arrays import ROUNDING, Bools, Floats, Ints, components
from ankkuri.checks.geometry.mesh import Mesh
from ankkuri.checks.geometry.triangles import Triangles
from ankkuri.checks.recognise.members import Members
from ankkuri.checks.recognise.surface import start_surface


class Concrete:
    """`body` numbers each member's body, and `surface` holds the faces that no member of the same body hides."""

    def __init__(self, members: Members, crossed: tuple[Ints, Ints], pool: Executor | None) -> None:
        """`crossed` holds the pairs of members that a bar runs between."""
        self.members = members
        self.body = _bodies(members, *crossed)
        self.body_or_air = np.append(self.body, -1)  # for members that may be -1, the open air
        self._finish_surface = start_surface(members, self.body, pool)

    @cached_property
    def surface(self) -> Triangles:
        return self._finish_surface()

    def __getstate__(self) -> dict[str, object]:
        """A copy for another process has its surface finished."""
        return {"surface": self.surface} | {name: each for name, each in vars(self).items() if not callable(each)}

    def are_one_body(self, member: Ints | int, other: Ints | int) -> Bools:
        return np.asarray(self.body_or_air[member] == self.body_or_air[other])

    def reach(self, points: Floats, directions: Floats, limit: float, member: Ints) -> tuple[Floats, Ints]:
        """How far each ray runs in its member's body, and the triangle of the surface that it leaves by."""
        return self.surface.exits(points, directions, limit, self.body[member], self.body)

    def near(self, member: int, low: Floats, high: Floats) -> list[Mesh]:
        """The meshes of the members of one body that reach into a box."""
        found = self.members.tree.touching(low, high)
        return [self.members[index].mesh for index in found[self.body[found] == self.body[member]]]


def _bodies(members: Members, a: Ints, b: Ints) -> Ints:
    """One body: cast in place and touching, one cast unit and touching, or tied by a bar with neither precast."""
    elements = [member.element for member in members.members]
    precast = np.array([element.inputs.precast is True for element in elements], bool)
    in_place = np.array([element.inputs.precast is False for element in elements], bool)
    cast_unit = np.array([each.assembly.key if each.assembly and each.assembly.cast_unit else -1 for each in elements])
    one, other = members.tree.pairs(members.low - ROUNDING, members.high + ROUNDING)
    # Boxes that touch are enough: only real contact hides a face.
    together = (in_place[one] & in_place[other]) | ((cast_unit[one] == cast_unit[other]) & (cast_unit[one] >= 0))
    tied = ~precast[a] & ~precast[b]
    return components(len(members), np.r_[one[together], a[tied]], np.r_[other[together], b[tied]])
