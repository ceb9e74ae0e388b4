"""The factors of Hilti's simplified method for HST anchors, which follows ETAG 001 annex C."""

import math

LOAD_FACTOR = 1.4  # design resistance over recommended load


def f_b(cube: float) -> float:
    """For concrete from C20/25; no more is gained above C50/60."""
    return math.sqrt(min(cube, 60) / 25)


def f_2(c: float, critical: float) -> float:
    """For the area lost at an edge, or with a spacing and its critical value, f_3 for a neighbour."""
    return min(0.5 * (1 + c / critical), 1.0)


def f_h_splitting(h: float, hef: float) -> float:
    return min(math.pow(h / (2 * hef), 2 / 3), 1.5)


def f_h(h: float, c: float) -> float:
    return min(math.pow(h / (1.5 * c), 2 / 3), 1.0)


def f_4(c: float, hef: float, spacing: float | None) -> float:
    """For one anchor, or for each of a pair that lies along the edge."""
    return math.pow(c / hef, 1.5) * (1.0 if spacing is None else f_2(spacing, 3 * c))


def f_hef(hef: float, diameter: float) -> float:
    return 0.05 * math.pow(hef / diameter, 1.68)


def f_c(c: float, diameter: float) -> float:
    return math.pow(diameter / c, 0.19)


def least_edge(spacing: float, c_min: float, for_spacing: float, s_min: float, for_edge: float) -> float:
    """The least edge distance at a spacing: c_min from `for_spacing` up, `for_edge` at s_min, straight between."""
    if spacing >= for_spacing or for_edge <= c_min:
        return c_min
    return for_edge if spacing <= s_min else for_edge + (c_min - for_edge) * (spacing - s_min) / (for_spacing - s_min)
