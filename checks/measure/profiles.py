"""The joined concrete round each main leg: how far it goes on, and the faces that the leg runs along."""

from dataclasses import dataclass

import numpy as np

from ankkuri.checks.geometry.arrays import UP, Bools, Floats, Ints, cross, dot, least_by, norm, unit
from ankkuri.checks.recognise.members import Member, Shape
from ankkuri.checks.recognise.structure import Structure

DOWN, UPWARD, LEFT, RIGHT = range(4)  # an upright leg has its member's sides in their place
FARTHEST_FACE = 1500.0  # mm from a leg
_DEEPEST = 6000.0  # mm to the top or the bottom of a deep beam, a pile cap or a raft
LOOK_AHEAD = 12_000.0  # mm past a leg, which takes in the next span
_SAMPLES = np.array([0.0, 0.25, 0.5, 0.75, 1.0])
_INSET = 40.0  # mm from a leg's ends to its outer samples
_SIN_FLAT = 0.7  # a leg within 45° of level is flat
_COS_PARALLEL_FACE = 0.995  # within 6°
_COS_SLOPING_SOFFIT = 0.4  # a corbel's, up to 66° from level
_PLATE = 4  # times its thickness that concrete spreads, in a wall or a slab
_LEAST_SOLID_WALL = 0.5  # of its box
_MID_DEPTH_BAND = 0.05  # of the height; a bar at mid-depth is the only layer of a thin slab, and so a bottom bar


@dataclass(frozen=True, eq=False)
class Profiles:
    """A row for each main leg in concrete. Positions are along the leg from its start; distances are from its axis."""

    leg: Ints
    member: Ints  # at its middle
    start: Floats  # of the concrete on the leg's line
    end: Floats
    ways: Floats  # four unit vectors, by DOWN, UPWARD, LEFT and RIGHT
    nearest: Floats  # face in each of those ways, or infinity
    usual: Floats  # the one that most of the leg runs along
    in_plane: Bools  # for each way, whether a wall or a slab spreads that way
    flat: Bools

    @property
    def spanning(self) -> Bools:
        """It lies in something that bends under gravity, and not in a wall or a column."""
        return np.asarray(self.flat & ~self.in_plane[:, DOWN] & np.isfinite(self.nearest[:, :2]).all(axis=1))

    @property
    def height(self) -> Floats:
        """Where the concrete is thinnest."""
        return np.asarray(self.nearest[:, DOWN] + self.nearest[:, UPWARD])

    @property
    def are_top_bars(self) -> Bools:
        return np.asarray(self.spanning & (self.nearest[:, DOWN] > (0.5 + _MID_DEPTH_BAND) * self.height))


def measure_profiles(structure: Structure, legs: Ints) -> Profiles:
    lines, concrete = structure.bars.lines, structure.concrete
    leg, low, high = _longest_stays(structure, legs)
    heading, origin = lines.heading[leg], lines.a[leg]
    member = structure.hosting.member_at(lines.station[leg] + (low + high) / 2)
    flat = abs(heading[:, 2]) < _SIN_FLAT
    ways = _ways(structure, heading, member, flat=flat)
    inset = np.minimum(_INSET, (high - low) / 4)
    along = (low + inset)[:, None] + (high - low - 2 * inset)[:, None] * _SAMPLES
    samples = origin[:, None] + along[..., None] * heading[:, None]
    faces = np.stack([_faces(structure, samples, ways[:, way], member=member) for way in range(4)], axis=1)
    shape = np.array([_shape_for_bars(each) for each in structure.members.members])[member]
    heights = np.array([each.height for each in structure.members.members])[member]
    deep = np.flatnonzero(flat & (heights > FARTHEST_FACE) & (shape != Shape.WALL) & (shape != Shape.COLUMN))
    for way in (DOWN, UPWARD) if len(deep) else ():
        faces[deep, way] = _faces(structure, samples[deep], ways[deep, way], member=member[deep], limit=_DEEPEST)
    ordered = np.sort(faces, axis=2)
    found = np.isfinite(faces).sum(axis=2, keepdims=True)
    usual = np.take_along_axis(ordered, np.maximum(found - 1, 0) // 2, axis=2)[..., 0]
    return Profiles(
        leg=leg,
        member=member,
        start=along[:, 0] - concrete.reach(samples[:, 0], -heading, LOOK_AHEAD, member)[0],
        end=along[:, -1] + concrete.reach(samples[:, -1], heading, LOOK_AHEAD, member)[0],
        ways=ways,
        nearest=ordered[..., 0],
        usual=usual,
        in_plane=_in_plane(usual, shape),
        flat=flat,
    )


def _shape_for_bars(member: Member) -> Shape:
    """A frame in one solid has a wall's box, but its bars lie in beams and columns."""
    is_sparse = member.shape == Shape.WALL and member.mesh.volume < _LEAST_SOLID_WALL * member.box.size.prod()
    return Shape.BEAM if is_sparse and not member.element.ifc_class.startswith("IfcWall") else member.shape


def _longest_stays(structure: Structure, legs: Ints) -> tuple[Ints, Floats, Floats]:
    """Each leg that enters concrete, and the longest stretch of it in one body."""
    lines, hosting = structure.bars.lines, structure.hosting
    body = structure.concrete.body_or_air[hosting.member]
    changes = np.r_[True, (hosting.bar[1:] != hosting.bar[:-1]) | (body[1:] != body[:-1]), True]
    firsts, lasts = np.flatnonzero(changes)[:-1], np.flatnonzero(changes)[1:] - 1
    inside = body[firsts] >= 0
    _, piece, low, high = lines.between(hosting.low[firsts[inside]], hosting.high[lasts[inside]])
    rows = np.flatnonzero(np.isin(piece, legs) & (high - low > 2 * structure.bars.diameter[lines.bar[piece]]))
    rows = rows[least_by(piece[rows], (low - high)[rows])]
    return piece[rows], (low - lines.station[piece])[rows], (high - lines.station[piece])[rows]


def _ways(structure: Structure, heading: Floats, member: Ints, *, flat: Bools) -> Floats:
    sides = np.array([each.box.axes[int(each.upright == 0)] for each in structure.members.members]).reshape(-1, 3)
    reference = np.where(flat[:, None], UP, sides[member])
    up = unit(reference - dot(reference, heading)[:, None] * heading)
    up = np.where(norm(up)[:, None] > 0.5, up, unit(cross(heading, UP)))
    left = cross(up, heading)
    return np.stack([-up, up, left, -left], axis=1)


def _faces(structure: Structure, samples: Floats, way: Floats, *, member: Ints, limit: float = FARTHEST_FACE) -> Floats:
    """From each sample to a face that runs along the leg. A sloping soffit counts from its lowest edge."""
    surface, count = structure.concrete.surface, samples.shape[1]
    points, ways = samples.reshape(-1, 3), np.repeat(way, count, axis=0)
    distance, triangle = structure.concrete.reach(points, ways, limit, np.repeat(member, count))
    facing = np.where(triangle >= 0, dot(surface.normal[triangle], ways), 0).reshape(-1, count)
    faces = np.where(facing > _COS_PARALLEL_FACE, distance.reshape(-1, count), np.inf)
    rows = np.flatnonzero((facing > _COS_SLOPING_SOFFIT) & ~np.isfinite(faces).any(axis=1, keepdims=True))
    corners = surface.corners[triangle[rows]]
    faces.flat[rows] = dot(corners - points[rows, None], ways[rows, None]).max(axis=1, initial=0)
    return faces


def _in_plane(usual: Floats, shape: Ints) -> Bools:
    """The concrete is far wider than it is thick. Under a window a wall is not, but it is a wall still."""
    width = np.c_[usual[:, DOWN] + usual[:, UPWARD], usual[:, LEFT] + usual[:, RIGHT]]
    thickness = width[:, ::-1]
    spreads = np.minimum(width, 2 * FARTHEST_FACE) > thickness * np.where(shape == Shape.WALL, 1, _PLATE)[:, None]
    spreads[:, 0] &= shape != Shape.BEAM  # however deep it is
    return np.repeat(spreads, 2, axis=1)
