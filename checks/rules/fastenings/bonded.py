"""Combined pull-out and concrete failure of bonded anchors. EN 1992-4 7.2.1.6."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ankkuri.checks.formulas import anchor_tension as tension
from ankkuri.checks.formulas import bonded_anchors as formulas
from ankkuri.checks.geometry.arrays import Floats, components, norm
from ankkuri.checks.geometry.sections import Region
from ankkuri.checks.measure.rigid_plate import Forces
from ankkuri.checks.results.sheet import Sheet
from ankkuri.checks.rules.fastenings.cone import (
    apart,
    crossing_load,
    eccentricity,
    for_whole,
    gamma_concrete,
    spalling_factor,
    splitting,
)
from ankkuri.checks.rules.fastenings.group import Group, Mode, least_used, severity
from ankkuri.checks.rules.fastenings.readings import with_each_apex

_STRONGEST = 50  # MPa of f_ck, past which bond is taken to gain nothing


class Bond(NamedTuple):
    """The mortar in one temperature range, under one share of sustained load."""

    temperature_range: int
    sustained: float
    psi0_sus: float
    tau: float  # in C20/25, cracked or not as the concrete is
    tau_uncracked: float

    @property
    def psi_sus(self) -> float:
        return formulas.psi_sustained(self.psi0_sus, self.sustained)

    def critical_spacing(self, group: Group) -> float:
        return formulas.critical_spacing(self.tau_uncracked, group.diameter, group.hef, psi_sus=self.psi_sus)


def _bonds(group: Group, sustained: float) -> list[Bond]:
    """In the stated temperature range, or in each."""
    assert group.product is not None
    data, uncracked = group.product.in_concrete(group.concrete.cracked), group.product.size.uncracked
    assert data is not None
    return [
        Bond(number, sustained, *values)
        for number, values in enumerate(zip(group.product.family.psi0_sus, data.tau_Rk, uncracked.tau_Rk), 1)
        if group.steel.temperature_range in (None, number)
    ]


def in_worst_service(group: Group, failing: Callable[[Bond], Mode]) -> Mode:
    """What is not stated is taken at its worst. A failure is for review where some statement would mend it."""
    worst = max(map(failing, _bonds(group, group.steel.sustained)), key=severity)
    unstated = [name for name in ("sustained", "temperature_range") if group.steel.assumed(name)]
    if unstated and worst.resistance < np.inf:
        kindest = _bonds(group, 0.0 if "sustained" in unstated else group.steel.sustained)
        least = min(failing(bond).utilisation for bond in kindest)
        if least <= 1 and least < worst.utilisation:
            worst.sheet.doubt(f"the worst is assumed for {' and '.join(unstated)}; state what holds")
    return worst


def _one_anchor(sheet: Sheet, group: Group, bond: Bond) -> tuple[float, float]:
    """The design resistance of an undisturbed anchor, and τ_Rk in this concrete."""
    assert group.product is not None
    sheet.use(group.steel, "sustained")
    if group.steel.assumed("sustained"):
        sheet.assume("All of the load is assumed to be sustained")
    if group.steel.temperature_range:
        sheet.use(group.steel, "temperature_range")
    else:
        sheet.assume(f"Temperature range {bond.temperature_range} assumed, the worst for this anchor")
    d, hef = sheet.put("d", group.diameter, "mm"), sheet.put("hef", group.hef, "mm")
    fck, power = group.note_concrete(sheet), group.product.family.pull_out_power
    psi_c = sheet.put("psi_c", (min(fck, _STRONGEST) / 20) ** power, "", f"(min(fck, {_STRONGEST})/20)^{power:g}")
    sheet.put("tau_Rk_20", bond.tau, "MPa", clause=f"temperature range {bond.temperature_range}")
    tau = sheet.put("tau_Rk", psi_c * bond.tau, "MPa", "psi_c·tau_Rk_20")
    sheet.put("alpha_sus", bond.sustained)
    sheet.put("psi0_sus", bond.psi0_sus)
    sheet.put("psi_sus", bond.psi_sus, "", "min(psi0_sus + 1 − alpha_sus, 1)", "(7.14)")
    gamma = sheet.put("gamma_Mp", gamma_concrete(group), clause="table 4.1")
    basic = formulas.basic_pull_out(tau, d, hef, psi_sus=bond.psi_sus) / gamma
    return sheet.put("N0_Rd_p", basic, "kN", "psi_sus·tau_Rk·π·d·hef/gamma_Mp", "(7.14)"), tau


def _group_sizes(points: Floats) -> list[tuple[int, float]]:
    """Each spacing at which the anchors join into larger groups, with the count of the smallest group then."""
    distances = norm(points[:, None] - points).round(3)
    found: dict[int, float] = {}
    for spacing in np.unique(distances).tolist():
        labels = components(len(points), *np.nonzero(distances <= spacing))
        found.setdefault(int(np.unique(labels, return_counts=True)[1].min()), spacing)
        if len(points) in found:
            break
    return list(found.items())


def _group_factor(sheet: Sheet, group: Group, points: Floats, *, tau: float, critical: float) -> float:
    """The standard has one spacing. Two close pairs far apart count as pairs, or as four at the wide spacing."""
    if len(points) == 1:
        return sheet.put("psi_g", 1.0, clause="(7.17)")
    k3 = tension.k1(cast_in=False, cracked=group.concrete.cracked)
    tau_cone = formulas.cone_bond(k3, group.diameter, group.hef, fck=group.note_concrete(Sheet()))
    factor, count, spacing = max(
        (formulas.psi_group(formulas.psi0_group(count, tau, tau_cone), spacing, critical), count, spacing)
        for count, spacing in _group_sizes(points)
    )
    sheet.put("tau_Rk_c", tau_cone, "MPa", f"{k3:g}·√(hef·fck)/(π·d)", "(7.19)")
    sheet.put("n_g", count)
    sheet.put("s_g", spacing, "mm")
    psi0 = formulas.psi0_group(count, tau, tau_cone)
    sheet.put("psi0_g", psi0, "", "max(√n_g − (√n_g − 1)·(tau_Rk/tau_Rk_c)^1.5, 1)", "(7.18)")
    return sheet.put("psi_g", factor, "", "max(psi0_g − √(s_g/s_cr_Np)·(psi0_g − 1), 1)", "(7.17)")


def combined_resistance(
    sheet: Sheet, group: Group, forces: Forces, *, bond: Bond, symbol: str, together: bool = True
) -> tuple[float, Region]:
    """Of the anchors in tension, with their projected area. Only those that act `together` gain as a group."""
    site, pulled = group.site, np.flatnonzero(forces.anchors > 0)
    basic, tau = _one_anchor(sheet, group, bond)
    sheet.put("tau_Rk_ucr", bond.tau_uncracked, "MPa")
    critical = bond.critical_spacing(group)
    sheet.put("s_cr_Np", critical, "mm", "min(7.3·d·√(psi_sus·tau_Rk_ucr), 3·hef)", "(7.15)")
    # A neighbour is given its whole cone, which no bonded anchor's square exceeds.
    region = site.cone(pulled.tolist(), critical / 2)
    factors = sheet.put("A_p_N", region.area, "mm²") / sheet.put("A0_p_N", critical**2, "mm²", "s_cr_Np²")
    c = float(site.distances[pulled].min())
    sheet.put("c_min", c if c < np.inf else site.c_min, "mm")
    at_edge = "min(0.7 + 0.3·c_min/(s_cr_Np/2), 1)" if c < np.inf else ""
    factors *= sheet.put("psi_s", tension.psi_edge(c, critical / 2), "", at_edge, "(7.20)")
    acting = group.points[pulled if together else pulled[:1]]
    factors *= _group_factor(sheet, group, acting, tau=tau, critical=critical)
    factors *= spalling_factor(sheet, group, group.hef)
    factors *= eccentricity(sheet, group, forces.anchors, pulled, critical)
    formula = "N0_Rd_p·A_p_N/A0_p_N·psi_g·psi_s·psi_re·psi_ec"
    return sheet.put(symbol, basic * factors, "kN", formula, "(7.13)"), region


def combined(group: Group, forces: Forces, case: str) -> Mode:
    readings = with_each_apex(group)

    def failing(bond: Bond) -> Mode:
        return least_used([_worst_part(each, forces, case, bond=bond, reach=group.hef)] for each in readings)[0]

    return in_worst_service(group, failing)


def _worst_part(group: Group, forces: Forces, case: str, *, bond: Bond, reach: float) -> Mode:
    found = []
    for part in apart(group, forces, bond.critical_spacing(group)):
        sheet, own = group.sheet("fastening.combined", case), float(part.anchors.clip(0).sum())
        resistance, region = combined_resistance(sheet, group, part, bond=bond, symbol="N_Rd")
        added = group.neighbours.on_cones(group.site, np.flatnonzero(part.anchors > 0), reach, case)
        demand = own + crossing_load(sheet, added, holds_alone=own <= resistance)
        what, mark = "Against pulling out with its concrete, the bond", partial(group.mark, area=region)
        mode = Mode(sheet, what, demand, resistance=resistance, mark=mark, note=added.remark)
        found.append(for_whole(mode, float(forces.anchors.clip(0).sum()) + added.force, "N_Rd"))
    return max(found, key=severity)


def bonded_splitting(group: Group, forces: Forces, case: str) -> Mode:
    """One anchor's bond takes the place of its pull-out in N⁰_Rk,sp."""

    def failing(bond: Bond) -> Mode:
        working = Sheet()
        mode = splitting(group, forces, case, _one_anchor(working, group, bond)[0])
        if mode.resistance < np.inf:
            own, mode.sheet.steps = mode.sheet.steps, []
            mode.sheet.include(working)
            mode.sheet.steps += [step for step in own if step not in working.steps]
        return mode

    return in_worst_service(group, failing)
