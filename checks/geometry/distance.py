"""Nearest points between rows of segments and triangles."""

import numpy as np

from ankkuri.checks.geometry.arrays import Bools, Floats, cross, dot, norm, pick, unit

_ON_EDGE = 1e-4  # mm
_PROBES = np.linspace(-1, 1, 9)
_NARROWING = 0.5 / 4.0 ** np.arange(10)  # down to 0.01 mm on an edge of 20 m


def between_segments(a0: Floats, a1: Floats, b0: Floats, b1: Floats) -> tuple[Floats, Floats]:
    """The nearest point on each a, and on its b."""
    u, v, w = a1 - a0, b1 - b0, a0 - b0
    uu, vv, uv, uw, vw = np.maximum(dot(u, u), 1e-18), np.maximum(dot(v, v), 1e-18), dot(u, v), dot(u, w), dot(v, w)
    skew = uu * vv - uv * uv
    s = np.where(skew > 1e-12 * uu * vv, np.clip((uv * vw - vv * uw) / np.maximum(skew, 1e-300), 0, 1), 0.5)
    t = np.clip((uv * s + vw) / vv, 0, 1)
    s = np.clip((uv * t - uw) / uu, 0, 1)
    return a0 + s[..., None] * u, b0 + t[..., None] * v


def over_triangles(points: Floats, corners: Floats, normals: Floats) -> Bools:
    """Whether each point lies straight over or under its triangle, the edges included."""
    return within_edges(points, corners, inward_from_edges(corners, normals))


def inward_from_edges(corners: Floats, normals: Floats) -> Floats:
    """In each triangle's plane, the unit vector at right angles to each of its edges."""
    return unit(cross(normals[:, None], corners.take([1, 2, 0], axis=1) - corners))


def within_edges(points: Floats, corners: Floats, inward: Floats) -> Bools:
    inside = dot(inward, points[:, None] - corners) >= -_ON_EDGE
    return np.asarray(inside[:, 0] & inside[:, 1] & inside[:, 2])


def segments_to_triangles(a: Floats, b: Floats, corners: Floats, normals: Floats) -> tuple[Floats, Floats]:
    """The nearest point on each segment, and on its triangle."""
    height_a, height_b = dot(a - corners[:, 0], normals), dot(b - corners[:, 0], normals)
    through = height_a * height_b < 0
    share = np.where(through, height_a / np.where(through, height_a - height_b, 1), abs(height_b) < abs(height_a))
    near = a + share[:, None] * (b - a)
    foot = near - dot(near - corners[:, 0], normals)[:, None] * normals
    beside = np.flatnonzero(~over_triangles(near, corners, normals))
    if len(beside):
        rims = pick(corners, beside)
        ends = pick(a, beside)[:, None], pick(b, beside)[:, None]
        on_segment, on_edge = between_segments(*ends, rims, rims.take([1, 2, 0], axis=1))
        rows, best = np.arange(len(beside)), dot(on_segment - on_edge, on_segment - on_edge).argmin(axis=1)
        near[beside], foot[beside] = on_segment[rows, best], on_edge[rows, best]
    return near, foot


def rods_to_triangles(
    a: Floats, b: Floats, radius: Floats, *, corners: Floats, normals: Floats
) -> tuple[Floats, Floats]:
    """The nearest point on each flat-ended rod, and on its triangle, where that lies beyond the end `b`.

    It is the end's rim that is nearest to the triangle's plane, or else one of the triangle's edges is nearest.
    """
    heading = unit(b - a)
    towards = normals * np.where(dot(corners[:, 0] - b, normals) < 0, -1, 1)[:, None]
    sideways = towards - dot(towards, heading)[:, None] * heading
    near = b + radius[:, None] * unit(sideways) * (norm(sideways) > 1e-6)[:, None]
    foot = near + dot(corners[:, 0] - near, normals)[:, None] * normals
    beside = np.flatnonzero(~over_triangles(near, corners, normals))
    if len(beside):
        start, edge = corners[beside], corners[beside][:, [1, 2, 0]] - corners[beside]
        rod = a[beside, None], b[beside, None], radius[beside, None]
        on_edge = start + _nearest_to_rod(start, edge, rod) * edge
        on_rod = _on_rod(on_edge, *rod)
        rows, best = np.arange(len(beside)), norm(on_edge - on_rod).argmin(axis=1)
        near[beside], foot[beside] = on_rod[rows, best], on_edge[rows, best]
    return near, foot


def _nearest_to_rod(start: Floats, edge: Floats, rod: tuple[Floats, Floats, Floats]) -> Floats:
    """The share of each edge's length at which it is. The distance is convex along an edge."""
    a, b, radius = rod
    heading, length = unit(b - a), norm(b - a)
    along, rise = dot(start - a, heading), dot(edge, heading)
    aside, drift = start - a - along[..., None] * heading, edge - rise[..., None] * heading
    # The edge's line passes the rod's axis at the distance `miss`, at the share `passing`.
    pace = np.maximum(dot(drift, drift), 1e-18)
    passing = -dot(aside, drift) / pace
    miss = norm(aside + passing[..., None] * drift)
    share = np.full((1, *along.shape), 0.5)
    for reach in _NARROWING:
        tried = (share + reach * _PROBES[:, None, None]).clip(0, 1)
        at = along + tried * rise
        past_ends = np.maximum(np.maximum(-at, at - length), 0)
        past_side = np.maximum(np.sqrt(miss**2 + pace * (tried - passing) ** 2) - radius, 0)
        share = np.take_along_axis(tried, (past_ends**2 + past_side**2).argmin(axis=0, keepdims=True), axis=0)
    return np.asarray(share[0, ..., None])


def _on_rod(points: Floats, a: Floats, b: Floats, radius: Floats) -> Floats:
    heading = unit(b - a)
    along = dot(points - a, heading)
    sideways = points - a - along[..., None] * heading
    within = np.minimum(radius / np.maximum(norm(sideways), 1e-12), 1)
    return np.asarray(a + along.clip(0, norm(b - a))[..., None] * heading + within[..., None] * sideways)
