"""The reductions and the interaction of the SBKL manual (Rakennustuoteteollisuus RTT), by its section numbers."""

import math

GOOD_BOND = 1.42  # on tables 8 and 9


def edge_factor(c: float, least: float, critical: float, at_least: float) -> float:
    """4.7: from the tabulated factor at the least distance, rising to 1 at the critical one."""
    return min(at_least + (1 - at_least) * (c - least) / (critical - least), 1.0)


def thickness_factor(h: float, h_min: float) -> float:
    """k_h. 4.5 (2)."""
    return min(math.pow(h / h_min, 2 / 3), 1.0)


def footprint_factor(stud_spacing: float, least: float, actual: float) -> float:
    """4.3 (1), for one side of the attached part."""
    return (stud_spacing - least) / (stud_spacing - actual) if actual < least < stud_spacing else 1.0


def lever_arm(height: float, c1: float) -> float:
    """z in mm. 4.9.2."""
    return 0.85 * min(2 * height, 2 * c1)


def interaction(tension: float, bending: float, shear: float) -> float:
    """The left side of 4.6 (3), from the utilisations; bending and shear are each summed over their directions."""
    return math.pow(tension + 1.8 * bending, 2 / 3) + math.pow(shear, 2 / 3)
