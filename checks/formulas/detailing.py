"""Cover, spacing, bends and the ends of links. EN 1992-1-1 4.4.1, 8.2, 8.3 and 8.5."""

LARGEST_BUNDLE = 55.0  # mm, (8.14)


def cover_for_bond(diameter: float, aggregate: float) -> float:
    """c_min,b in mm. Table 4.2; for a bundle, give its equivalent diameter."""
    return diameter + (5 if aggregate > 32 else 0)


def minimum_cover(for_bond: float, for_durability: float) -> float:
    """c_min in mm. (4.2)."""
    return max(for_bond, for_durability, 10)


def clear_spacing(diameter: float, aggregate: float, k1: float, k2: float) -> float:
    """The least clear distance between bars in mm. 8.2(2)."""
    return max(k1 * diameter, aggregate + k2, 20)


def mandrel_against_crushing(force: float, a_b: float, diameter: float, fcd: float) -> float:
    """Ø_m,min in mm. (8.1), where f_cd is that of C55/67 at most."""
    return force * (1 / a_b + 1 / (2 * diameter)) / fcd


def link_tail(diameter: float, *, hook: bool) -> float:
    """The straight end of a link in mm, after a hook of 135° or a bend of 90°. Figure 8.5."""
    return max(5 * diameter, 50) if hook else max(10 * diameter, 70)
