"""Fastenings in tension. EN 1992-4:2018 7.2.1. Resistances are characteristic."""

import math

GAMMA_CONCRETE = 1.5  # table 4.1, for an installation factor of 1


def gamma_steel(fyk: float, fuk: float) -> float:
    """γ_Ms in tension. Table 4.1."""
    return max(1.2 * fuk / fyk, 1.4)


def k1(*, cast_in: bool, cracked: bool) -> float:
    return (8.9 if cracked else 12.7) if cast_in else (7.7 if cracked else 11.0)


def basic_cone(k1: float, fck: float, hef: float) -> float:
    """N⁰_Rk,c in N. (7.2)."""
    return k1 * math.sqrt(fck) * hef * math.sqrt(hef)


def narrow_embedment(hef: float, largest_edge: float, largest_spacing: float) -> float:
    """h'_ef in mm, where three or more edges are nearer than 1.5 h_ef. (7.8) and (7.9)."""
    return min(max(largest_edge / 1.5, largest_spacing / 3), hef)


def psi_edge(c: float, critical: float) -> float:
    """ψ_s: (7.4), and (7.28) and (7.45) with their own critical distances."""
    return min(0.7 + 0.3 * c / critical, 1.0)


def psi_spalling(hef: float) -> float:
    """ψ_re,N under dense reinforcement. (7.5)."""
    return min(0.5 + hef / 200, 1.0)


def is_dense(spacing: float, diameter: float) -> bool:
    """7.2.1.4(5)."""
    return spacing < (100 if diameter <= 10 else 150)


def psi_eccentric(e: float, critical_spacing: float) -> float:
    """ψ_ec: (7.6), and (7.30) and (7.47) with their own critical spacings."""
    return 1 / (1 + 2 * e / critical_spacing)


def psi_moment(z: float, hef: float, c: float, compression: float, tension: float) -> float:
    """ψ_M,N. (7.7)."""
    return 1.0 if c < 1.5 * hef or compression < 0.8 * tension else max(2 - z / (1.5 * hef), 1.0)


def head_area(area: float, shank: float, thickness: float) -> float:
    """A_h in mm², of a head no wider than 6 t_h + d. (7.12)."""
    return min(area, math.pi / 4 * (6 * thickness + shank) ** 2) - math.pi / 4 * shank**2


def pull_out(head_area: float, fck: float, *, cracked: bool) -> float:
    """N_Rk,p in N. (7.11)."""
    return (7.5 if cracked else 10.5) * head_area * fck


def basic_blow_out(c1: float, head_area: float, fck: float, *, cracked: bool) -> float:
    """N⁰_Rk,cb in N. (7.26)."""
    return (8.7 if cracked else 12.2) * c1 * math.sqrt(head_area * fck)


def psi_group(count: int, spacing: float, c1: float) -> float:
    """ψ_g,Nb. (7.29)."""
    return max(math.sqrt(count) + (1 - math.sqrt(count)) * min(spacing, 4 * c1) / (4 * c1), 1.0)


def psi_thickness(h: float, h_min: float, hef: float, c1: float) -> float:
    """ψ_h,sp. (7.24)."""
    return min(math.pow(h / h_min, 2 / 3), max(1.0, math.pow((hef + 1.5 * c1) / h_min, 2 / 3)), 2.0)


def splitting_force(tension: float, *, cast_in: bool) -> float:
    """What bars must carry in N for splitting to need no check: k4 of (7.22), for headed or expansion anchors."""
    return (0.5 if cast_in else 1.5) * tension


def leg_bond(l1: float, diameter: float, fbd: float, alpha: float, fyd: float) -> float:
    """The design force in N that a leg of supplementary reinforcement anchors inside the break-out body. (7.33)."""
    return min(l1 * math.pi * diameter * fbd / alpha, math.pi / 4 * diameter**2 * fyd)


def least_leg(diameter: float, *, bent: bool) -> float:
    """l_1,min in mm. 7.2.1.2(2)."""
    return (4 if bent else 10) * diameter
