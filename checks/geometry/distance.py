"""Nearest points between rows of segments and triangles."""

import numpy as np

from ankkuri.checks.geometry.arrays import Bools, Floats, cross, dot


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
    edges = corners[:, [1, 2, 0]] - corners
    inward = cross(normals[:, None], edges)
    return np.asarray((dot(inward, points[:, None] - corners) >= -1e-4 * np.sqrt(dot(edges, edges))).all(axis=1))


def segments_to_triangles(a: Floats, b: Floats, corners: Floats, normals: Floats) -> tuple[Floats, Floats]:
    """The nearest point on each segment, and on its triangle."""
    height_a, height_b = dot(a - corners[:, 0], normals), dot(b - corners[:, 0], normals)
    through = height_a * height_b < 0
    share = np.where(through, height_a / np.where(through, height_a - height_b, 1), abs(height_b) < abs(height_a))
    near = a + share[:, None] * (b - a)
    foot = near - dot(near - corners[:, 0], normals)[:, None] * normals
    beside = np.flatnonzero(~over_triangles(near, corners, normals))
    if len(beside):
        rims = corners[beside]
        on_segment, on_edge = between_segments(a[beside, None], b[beside, None], rims, rims[:, [1, 2, 0]])
        rows, best = np.arange(len(beside)), dot(on_segment - on_edge, on_segment - on_edge).argmin(axis=1)
        near[beside], foot[beside] = on_segment[rows, best], on_edge[rows, best]
    return near, foot
