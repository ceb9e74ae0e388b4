"""The concrete members, and what tells a beam from a wall, a slab, a column and a footing."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np

from ankkuri.checks.geometry.arrays import Floats, Ints, groups, pick
from ankkuri.checks.geometry.boxes import Box
from ankkuri.checks.geometry.boxtree import BoxTree
from ankkuri.checks.geometry.mesh import Mesh
from ankkuri.checks.geometry.triangles import Triangles
from ankkuri.checks.model.building import Element

_WIDEST_COLUMN = 4  # its longer side in plan over its shorter
_SQUATTEST_COLUMN = 1.2  # height over its longer side
_NARROWEST_SLAB = 4  # width over height
_NARROWEST_NAMED_SLAB = 1  # the same, for an IfcSlab
_LOWEST_WALL = 4  # height over width
_DEEPEST_BEAM = 1500  # mm, for one that is as thin as a wall
_SHORTEST_BEAM = 3  # length over height, and over width
_LEAST_COMPONENT = 0.01  # of an axis; a coordinate that changes less along it is constant


class Shape(IntEnum):
    """Where members overlap, the shared concrete goes to the first of these."""

    FOOTING = 0
    COLUMN = 1
    WALL = 2
    BEAM = 3
    SLAB = 4


@dataclass(frozen=True, eq=False)
class Member:
    element: Element
    mesh: Mesh  # closed, with the openings cut
    box: Box
    shape: Shape

    @cached_property
    def upright(self) -> int:
        """Which axis of the box is nearest to vertical."""
        return int(abs(self.box.axes[:, 2]).argmax())

    @property
    def height(self) -> float:
        return float(self.box.size[self.upright])

    @cached_property
    def axis(self) -> Floats:
        """Along a beam or a column. It points to greater x, or to greater y or z where x is constant."""
        axis: Floats = self.box.axes[self.upright if self.shape == Shape.COLUMN else int(self.upright == 0)]
        return axis if next(part for part in axis if abs(part) > _LEAST_COMPONENT) > 0 else -axis

    @property
    def layering(self) -> Floats:
        """The direction in which its layers of bars lie on each other."""
        axis: Floats = self.box.axes[2 if self.shape == Shape.WALL else self.upright]
        return axis if axis[2] >= 0 else -axis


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
                inside[rows] = np.array(solid.winding_number(pick(points, point[rows]))) != 0
        return point[inside], member[inside]


@dataclass(frozen=True, slots=True)
class _Proportions:
    """`length` and `width` are the longer and the shorter side in plan."""

    ifc_class: str
    length: float
    width: float
    height: float

    @property
    def is_column(self) -> bool:
        compact = self.length <= _WIDEST_COLUMN * self.width
        tall = self.height > _SQUATTEST_COLUMN * self.length
        return compact and (tall or self.ifc_class.startswith(("IfcColumn", "IfcPile")))

    @property
    def is_slab(self) -> bool:
        narrowest = _NARROWEST_NAMED_SLAB if self.ifc_class.startswith("IfcSlab") else _NARROWEST_SLAB
        return self.width >= narrowest * self.height

    @property
    def is_wall(self) -> bool:
        thin = self.height > _LOWEST_WALL * self.width
        too_deep_for_beam = self.height > _DEEPEST_BEAM or self.length < _SHORTEST_BEAM * self.height
        return self.ifc_class.startswith("IfcWall") or (thin and too_deep_for_beam)

    @property
    def is_beam(self) -> bool:
        return self.length >= _SHORTEST_BEAM * max(self.height, self.width)


def shape_of(box: Box, ifc_class: str) -> Shape:
    """Tekla may call anything a beam, so the class decides only what the proportions leave open."""
    if ifc_class == "IfcFooting":
        return Shape.FOOTING
    upright = int(abs(box.axes[:, 2]).argmax())
    length, width = (box.size[axis] for axis in range(3) if axis != upright)
    proportions = _Proportions(ifc_class=ifc_class, length=length, width=width, height=box.size[upright])
    if proportions.is_column:
        return Shape.COLUMN
    if proportions.is_slab:
        return Shape.SLAB
    if proportions.is_wall:
        return Shape.WALL
    return Shape.BEAM if proportions.is_beam else Shape.FOOTING
