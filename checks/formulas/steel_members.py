"""Bolts that stand free before grouting, and shear lugs. EN 1993-1-1 6.2 and 6.3.1."""

import math

from ankkuri.checks.formulas.strength import STEEL_MODULUS

SWAY_CLAMPED = 1.2  # buckling length over free length, with both ends held against turning
SWAY_FREE = 2.0
_CRUSHING = 0.0035


def core_diameter(area: float) -> float:
    return math.sqrt(4 * area / math.pi)


def slenderness(buckling_length: float, area: float, fy: float) -> float:
    """λ̄ of a round bar. (6.50)."""
    return buckling_length / (core_diameter(area) / 4) / math.pi * math.sqrt(fy / STEEL_MODULUS)


def stocky_length(area: float, fy: float, factor: float = SWAY_CLAMPED) -> float:
    """The free length in mm up to which λ̄ ≤ 0.2 and buckling needs no check. 6.3.1.2(4)."""
    return 0.2 / slenderness(factor, area, fy)


def buckling_factor(slenderness: float) -> float:
    """χ on curve c, which solid sections take. (6.49)."""
    phi = 0.5 * (1 + 0.49 * (slenderness - 0.2) + slenderness**2)
    return min(1 / (phi + math.sqrt(phi**2 - slenderness**2)), 1.0)


def plastic_shear(area: float, fy: float, gamma_m0: float) -> float:
    """V_pl,Rd in N. (6.18)."""
    return area * fy / (math.sqrt(3) * gamma_m0)


def shear_reduction(shear_share: float) -> float:
    """ρ, by which a shear above half of V_pl,Rd lowers the yield strength. 6.2.8(3)."""
    return (2 * min(shear_share, 1.0) - 1) ** 2 if shear_share > 0.5 else 0.0


def von_mises(along: float, across: float, shear: float) -> float:
    """The equivalent stress in MPa. (6.1)."""
    return math.sqrt(along**2 + across**2 - along * across + 3 * shear**2)


def stiff_outstand(thickness: float, pressure: float) -> float:
    """How far in mm a lug's wall may stand out before its tip lags by the concrete's crushing strain times that."""
    return math.cbrt(8 * STEEL_MODULUS * thickness**3 / 12 * _CRUSHING / pressure)


def stiff_field(thickness: float, pressure: float) -> float:
    """The same for a wall that is clamped between two webs."""
    return math.cbrt(384 * STEEL_MODULUS * thickness**3 / 12 * _CRUSHING / 2 / pressure)
