"""The concrete round a group of anchors, in its own plane: edges, thickness, neighbours and cone areas."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np
import shapely

from ankkuri.checks.geometry.arrays import ROUNDING, Floats, dot, norm, unit
from ankkuri.checks.geometry.likeness import once_for_like
from ankkuri.checks.geometry.sections import NOTHING, Region, areas_only, polygons, rings
from ankkuri.checks.measure.site_boundary import Boundary, boundary_of, hole_recession

SIDES = np.array([[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]])

_SIDE_PREFERENCE = (4e-6, 3e-6, 2e-6, 1e-6)  # an edge that lies diagonally goes to the earlier of the SIDES
_SAME_EDGE = 0.966  # cosine: within 15° of the direction to a nearer edge
_NO_EDGE = 1e9  # mm; finite, so that it still has a direction
_SQUARELY_BESIDE = 0.5  # tangent: an edge within 27° of the side is wholly there, and one past 45° not at all


@dataclass(frozen=True, slots=True, eq=False)
class Edge:
    """A stretch of the outline, from the anchor that is nearest to it.

    `distance` is what the formulas take. It exceeds `clear`, which is measured, only at a small hole.
    """

    distance: float
    direction: Floats
    anchor: int
    length: float
    clear: float


class Layer(NamedTuple):
    """The concrete's outline from this depth down to the next layer."""

    top: float
    outline: Region


@dataclass(frozen=True, eq=False)
class Site:
    """`neighbours` holds u, v and the embedment of other fastenings' anchors. Edges beyond `reach` are unknown.

    `outline` holds all the way down the anchors. `layers` is empty where it also holds through the whole thickness.
    """

    points: Floats
    outline: Region
    thickness: float
    reach: float
    neighbours: Floats = field(default_factory=lambda: np.zeros((0, 3)))
    layers: tuple[Layer, ...] = ()

    def moved(self, by: Floats) -> "Site":
        """As it would be with the fastening moved."""

        def shifted(region: Region) -> Region:
            return shapely.transform(region, lambda points: points - by)

        return replace(
            self,
            outline=shifted(self.outline),
            neighbours=self.neighbours - np.r_[by, 0],
            layers=tuple(Layer(top, shifted(outline)) for top, outline in self.layers),
        )

    def outline_between(self, top: float, bottom: float) -> Region:
        """The concrete that is there at every depth from one to the other."""
        bottoms = [*(layer.top for layer in self.layers[1:]), np.inf]
        within = [each.outline for each, end in zip(self.layers, bottoms) if each.top < bottom and end > top]
        return reduce(_common, within[1:], areas_only(within[0])) if within else self.outline

    def below(self, top: float, depth: float) -> "Site":
        """For anchors of this depth, whatever lies above `top` taken as the concrete at that level."""
        if not self.layers:
            return self
        first = sum(layer.top <= top for layer in self.layers) - 1
        layers = (Layer(0.0, self.layers[first].outline), *self.layers[first + 1 :])
        return replace(self, outline=self.outline_between(top, depth), layers=layers if len(layers) > 1 else ())

    @cached_property
    def _prisms(self) -> dict[tuple[float, float], "Site"]:
        return {}

    def prism(self, top: float, bottom: float) -> "Site":
        """What is left with all other concrete cut away, so that a formula for a plain member errs on the safe side."""
        if (top, bottom) not in self._prisms:
            outline = self.outline_between(top, bottom)
            self._prisms[top, bottom] = replace(self, outline=outline, thickness=bottom - top, layers=())
        return self._prisms[top, bottom]

    @cached_property
    def in_concrete(self) -> bool:
        return bool(shapely.contains_xy(self.outline, *self.points.T).all())

    @cached_property
    def _boundary(self) -> Boundary:
        return boundary_of(self.outline)

    @property
    def _segments(self) -> Floats:
        return self._boundary.ends

    @cached_property
    def _to_segments(self) -> Floats:
        """From each anchor to the nearest point of each segment. It is infinite where the segment faces away."""
        a, along = self._segments[:, 0], self._segments[:, 1] - self._segments[:, 0]
        offset = self.points[:, None] - a
        share = (dot(offset, along) / np.maximum(dot(along, along), 1e-12)).clip(0, 1)
        facing = along[:, 0] * offset[..., 1] - along[:, 1] * offset[..., 0] > 0
        return np.where(facing[..., None], share[..., None] * along - offset, _NO_EDGE)

    @cached_property
    def _counted(self) -> Floats:
        """From each anchor to each segment, as the formulas take it."""
        length, boundary = norm(self._to_segments), self._boundary
        for ring in np.unique(boundary.ring[boundary.hole < np.inf]):
            own = boundary.ring == ring
            length[:, own] *= hole_recession(length[:, own].min(axis=1, keepdims=True), boundary.hole[own])
        return length

    @cached_property
    def clearances(self) -> Floats:
        """From each anchor to the nearest edge or hole, as measured."""
        return np.asarray(norm(self._to_segments).min(axis=1, initial=_NO_EDGE))

    @cached_property
    def holes(self) -> list[Region]:
        return [shapely.Polygon(ring) for polygon in polygons(self.outline) for ring in polygon.interiors]

    @cached_property
    def distances(self) -> Floats:
        """For each anchor, to the nearest edge on each of the four `SIDES`; infinite where there is none."""
        length = self._counted
        side = (unit(self._to_segments) @ SIDES.T + _SIDE_PREFERENCE).argmax(axis=2)
        known = np.where(length <= self.reach, length, np.inf)
        return np.stack(
            [np.where(side == each, known, np.inf).min(axis=1, initial=np.inf) for each in range(4)], axis=1
        )

    @property
    def c_min(self) -> float:
        """To the nearest edge, however far."""
        return float(self.clearances.min()) if self.in_concrete else 0.0

    @cached_property
    def edges(self) -> list[Edge]:
        """The nearest first. Of a curved edge, one every 15 degrees."""
        length, run = self._counted, self._boundary.run
        sizes = np.bincount(run, norm(self._segments[:, 1] - self._segments[:, 0]))
        found: list[tuple[int, Edge]] = []
        for segment in np.argsort(length.min(axis=0).round(3), kind="stable"):
            anchor = int(length[:, segment].round(3).argmin())
            if length[anchor, segment] > self.reach:
                break
            offset = self._to_segments[anchor, segment]
            if norm(self.points[anchor] + offset - self.points).min() < norm(offset) - ROUNDING / 100:
                continue  # a corner that another anchor is nearer to, and sees as part of the next segment
            edge = Edge(
                distance=float(length[anchor, segment]),
                direction=unit(offset),
                anchor=anchor,
                length=float(min(sizes[run[segment]], self._boundary.hole[segment])),
                clear=float(norm(offset)),
            )
            alike = [(number, each) for number, each in found if edge.direction @ each.direction >= _SAME_EDGE]
            if not alike or (all(number != run[segment] for number, _ in alike) and self._is_step(edge, alike[0][1])):
                found.append((run[segment], edge))
        return [edge for _, edge in found]

    def _is_step(self, edge: Edge, nearer: Edge) -> bool:
        """It lies the same way as a nearer edge, and is neither the same corner nor hidden behind it."""
        ends = [self.points[each.anchor] + each.clear * each.direction for each in (edge, nearer)]
        free = float(self.run_along(self.points[[edge.anchor]], edge.direction)[0])
        return bool(norm(ends[0] - ends[1]) > ROUNDING and free > edge.clear - ROUNDING)

    @cached_property
    def spacings(self) -> Floats:
        """From each anchor to the nearest other, of this fastening or the next."""
        every = np.vstack([self.points, self.neighbours[:, :2]])
        apart = norm(self.points[:, None] - every) + np.where(np.eye(len(self.points), len(every)), np.inf, 0)
        return np.asarray(apart.min(axis=1))

    @cached_property
    def to_neighbours(self) -> Floats:
        """To the nearest anchor of another fastening on each of the four `SIDES`."""
        offset = (self.neighbours[:, None, :2] - self.points).reshape(-1, 2)
        nearest = np.full(4, np.inf)
        for rows in np.split(np.arange(len(offset)), max(len(self.neighbours), 1)):
            if len(rows):
                closest = offset[rows][norm(offset[rows]).argmin()]
                side = (SIDES @ closest).argmax()
                nearest[side] = min(nearest[side], norm(closest))
        return nearest

    def run_along(self, points: Floats, direction: Floats) -> Floats:
        """How far each point can go in a direction before it leaves the concrete. A small hole recedes."""
        a, along = self._segments[:, 0], self._segments[:, 1] - self._segments[:, 0]
        turn = direction[0] * along[:, 1] - direction[1] * along[:, 0]
        offset = a - points[:, None]
        leaves = turn > 1e-9
        divisor = np.where(leaves, turn, 1.0)
        distance = (offset[..., 0] * along[:, 1] - offset[..., 1] * along[:, 0]) / divisor
        share = (offset[..., 0] * direction[1] - offset[..., 1] * direction[0]) / divisor
        hit = leaves & (distance >= 0) & (share >= -1e-9) & (share <= 1 + 1e-9)
        counted = distance * hole_recession(distance, self._boundary.hole)
        return np.asarray(np.where(hit, counted, np.inf).min(axis=1, initial=np.inf))

    def beside(self, anchor: int, side: Floats) -> float:
        """To the edge at one side of an anchor. One that lies more ahead or behind fades out, with no step."""
        offset = self._to_segments[anchor]
        aside, off = offset @ side, abs(offset @ [-side[1], side[0]])
        weight = ((aside - off) / ((1 - _SQUARELY_BESIDE) * np.maximum(aside, 1e-9))).clip(0, 1)
        nearest = (self._counted[anchor, weight > 0] / weight[weight > 0]).min(initial=np.inf)
        return float(nearest) if nearest < _NO_EDGE else np.inf

    @cached_property
    def _cones(self) -> dict[tuple[tuple[int, ...], float, float], Region]:
        return {}

    def cone(self, anchors: Sequence[int], half: float, per_embedment: float = 1.5) -> Region:
        """The projected area of the anchors' squares. A neighbour's square is `per_embedment` times its embedment."""
        key = (tuple(anchors), half, per_embedment)
        if key not in self._cones:
            points = self.points[list(anchors)]
            area, taken = self._seen_from(points, half), self._taken(points, half, per_embedment)
            self._cones[key] = areas_only(area if taken.is_empty else shapely.difference(area, taken))
        return self._cones[key]

    def _seen_from(self, points: Floats, half: float) -> Region:
        """The concrete in their squares that no edge hides."""
        ends = self._segments - points[:, None, None]
        has_edge = ((ends.min(axis=2) < half) & (ends.max(axis=2) > -half)).all(axis=2).any(axis=1)
        whole = ~has_edge & shapely.contains_xy(self.outline, *points.T)
        clipped = [_seen_in_square(self.outline, point, half) for point in points[has_edge]]
        return (
            shapely.union_all([_squares(points[whole], half), *clipped]) if clipped else _squares(points[whole], half)
        )

    def _taken(self, points: Floats, half: float, per_embedment: float) -> Region:
        """What the neighbours' squares cover on their own side of the midline."""
        reach = per_embedment * self.neighbours[:, 2]
        overlaps = (abs(self.neighbours[:, None, :2] - points).max(axis=2) < half + reach[:, None]).any(axis=1)
        if not overlaps.any():
            return NOTHING
        taken = []
        for centre, size in zip(self.neighbours[overlaps, :2], reach[overlaps]):
            square = shapely.box(*(centre - size), *(centre + size))
            for point in points:
                away = unit(centre - point) if norm(centre - point) > 1e-6 else SIDES[0]
                along, middle = np.array([-away[1], away[0]]), (centre + point) / 2
                far = 4 * (size + half)
                beyond = shapely.polygons(middle + far * np.array([-along, -along + away, along + away, along]))
                square = shapely.intersection(square, beyond)
            taken.append(square)
        return shapely.union_all(taken)


@once_for_like
def _common(one: Region, other: Region) -> Region:
    return areas_only(shapely.intersection(one, other))


@once_for_like
def _squares(points: Floats, half: float) -> Region:
    return shapely.union_all(shapely.box(*(points - half).T, *(points + half).T))


@once_for_like
def _seen_in_square(outline: Region, point: Floats, half: float) -> Region:
    area = areas_only(shapely.intersection(shapely.box(*(point - half), *(point + half)), outline))
    is_convex = area.area > area.convex_hull.area - 1e-3
    return area if is_convex else areas_only(shapely.difference(area, _shadows(area, point, half)))


def _segments_of(region: Region) -> Floats:
    outlines = rings(shapely.orient_polygons(region))
    return np.concatenate([np.zeros((0, 2, 2)), *(np.stack([ring[:-1], ring[1:]], axis=1) for ring in outlines)])


def _shadows(area: Region, point: Floats, half: float) -> Region:
    """Each edge that faces the anchor casts a shadow away from it, out past the anchor's square."""
    ends = _segments_of(area) - point
    facing = ends[ends[:, 0, 0] * ends[:, 1, 1] - ends[:, 0, 1] * ends[:, 1, 0] > 1e-6]
    ways = unit(facing)
    far = 4 * half * np.stack([ways[:, 1], unit(ways.sum(axis=1)), ways[:, 0]], axis=1)
    shadows = shapely.make_valid(shapely.polygons(np.concatenate([facing, far], axis=1) + point))
    return shapely.union_all(shadows, grid_size=1e-6)
