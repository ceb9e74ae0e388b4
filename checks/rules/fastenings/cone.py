"""The concrete cone, and splitting, which has its form. EN 1992-4 7.2.1.4 and 7.2.1.7."""

from dataclasses import replace
from functools import partial

import numpy as np

from ankkuri.checks.formulas import anchor_tension as tension
from ankkuri.checks.formulas import wedge_anchors
from ankkuri.checks.geometry.arrays import ROUNDING, Floats, Ints
from ankkuri.checks.geometry.sections import Region
from ankkuri.checks.measure.rigid_plate import Forces
from ankkuri.checks.measure.site_rows import clusters
from ankkuri.checks.results.sheet import Sheet, kn
from ankkuri.checks.rules.fastenings.group import Group, Mode, least_used, severity
from ankkuri.checks.rules.fastenings.neighbours import Added
from ankkuri.checks.rules.fastenings.readings import with_each_apex


def gamma_concrete(group: Group) -> float:
    return tension.GAMMA_CONCRETE * (group.product.size.gamma_inst if group.product else 1.0)


def spalling_factor(sheet: Sheet, group: Group, hef: float) -> float:
    layers = group.bars.layers(group.points, 1.5 * hef + 100, hef + 50) if hef < 100 else []
    if not any(tension.is_dense(spacing, diameter) for spacing, diameter in layers):
        return sheet.put("psi_re", 1.0, clause="7.2.1.4(5)")
    return sheet.put("psi_re", tension.psi_spalling(hef), "", f"0.5 + {hef:.0f}/200", "(7.5)")


def _largest_spacing(points: Floats, limit: float) -> float:
    gaps = np.concatenate([np.diff(np.unique(points[:, axis].round())) for axis in (0, 1)])
    return float(gaps[gaps <= limit].max(initial=0))


def _one_anchor(sheet: Sheet, group: Group, hef: float, name: str) -> float:
    """The design resistance of one anchor's whole cone."""
    fck, cracked = group.note_concrete(sheet), group.concrete.cracked
    data = group.product.in_concrete(cracked) if group.product else None
    if group.etag and data and data.N_c:
        f_b = wedge_anchors.f_b(group.concrete.concrete.cube)
        return sheet.put(
            "N0_Rd",
            1e3 * data.N_c * f_b * (hef / group.hef) ** 1.5,
            "kN",
            f"{data.N_c:g} kN·{f_b:.2f}·({name}/hef)^1.5",
        )
    k1, gamma = tension.k1(cast_in=group.cast_in, cracked=cracked), gamma_concrete(group)
    return sheet.put(
        "N0_Rd", tension.basic_cone(k1, fck, hef) / gamma, "kN", f"{k1:g}·√fck·{name}^1.5/{gamma:g}", "(7.2)"
    )


def eccentricity(sheet: Sheet, group: Group, forces: Floats, pulled: Floats, critical_spacing: float) -> float:
    e = abs(forces[pulled] @ group.points[pulled] / forces[pulled].sum() - group.points[pulled].mean(axis=0))
    factor = tension.psi_eccentric(e[0], critical_spacing) * tension.psi_eccentric(e[1], critical_spacing)
    formula = (
        f"1/(1 + 2·{e[0]:.0f}/{critical_spacing:.0f})/(1 + 2·{e[1]:.0f}/{critical_spacing:.0f})"
        if e.max() > 0.5
        else ""
    )
    return sheet.put("psi_ec", factor, "", formula, "(7.6)")


def cone_resistance(sheet: Sheet, group: Group, forces: Forces) -> tuple[float, Region, float]:
    """Of the anchors that are in tension, with their projected area and the embedment that it was drawn for."""
    site, pulled = group.site, np.flatnonzero(forces.anchors > 0)
    hef, name = sheet.put("hef", group.hef, "mm"), "hef"
    sides = site.distances[pulled].min(axis=0)
    c = float(sides.min())
    sheet.put("c_min", c if c < np.inf else site.c_min, "mm")
    if (near := sides < 1.5 * hef).sum() >= 3:
        largest, spacing = sides[near].max(), _largest_spacing(group.points[pulled], 3 * hef)
        sheet.put("c_max", largest, "mm")
        sheet.put("s_max", spacing, "mm")
        name = "hef_narrow"
        hef = sheet.put(
            name,
            tension.narrow_embedment(hef, largest, spacing),
            "mm",
            "max(c_max/1.5, s_max/3)",
            "(7.8), (7.9)",
        )
    basic = _one_anchor(sheet, group, hef, name)
    region = site.cone(pulled.tolist(), 1.5 * hef)
    area, whole = sheet.put("Ac_N", region.area, "mm²"), sheet.put("A0c_N", 9 * hef**2, "mm²", f"9·{name}²", "(7.3)")
    factors = sheet.put("psi_s", tension.psi_edge(c, 1.5 * hef), "", f"min(0.7 + 0.3·c_min/(1.5·{name}), 1)", "(7.4)")
    factors *= spalling_factor(sheet, group, group.hef) * eccentricity(sheet, group, forces.anchors, pulled, 3 * hef)
    total = float(forces.anchors[pulled].sum())
    moment = (
        1.0
        if group.etag or not forces.compression
        else tension.psi_moment(forces.lever_arm, group.hef, float(site.distances.min()), forces.compression, total)
    )
    factors *= sheet.put("psi_M", moment, "", f"2 − {forces.lever_arm:.0f}/(1.5·hef)" if moment > 1 else "", "(7.7)")
    return basic * area / whole * factors, region, hef


def apart(group: Group, forces: Forces, spacing: float) -> list[Forces]:
    """The forces on each set of pulled anchors that is a group. Those further apart than the spacing are none."""
    parts = clusters(group.points, np.flatnonzero(forces.anchors > 0), spacing)
    if len(parts) == 1:
        return [forces]
    anchors, total = np.arange(len(group.points)), forces.anchors.clip(0).sum()
    own = (np.where(np.isin(anchors, part), forces.anchors, 0.0) for part in parts)
    return [replace(forces, anchors=each, compression=forces.compression * each.sum() / total) for each in own]


def for_whole(mode: Mode, total: float, symbol: str) -> Mode:
    """From the worst of the separate groups, the load on all the anchors at which that one fails."""
    share = mode.demand / total
    if share > 1 - 1e-9 or mode.reason or mode.resistance == np.inf:
        return mode
    sheet = mode.sheet
    sheet.steps = [(f"{symbol}_part", *step[1:]) if step[0] == symbol else step for step in sheet.steps]
    resistance = sheet.put(symbol, mode.resistance / share, "kN", f"{symbol}_part/{share:.3f}")
    note = f"The anchors are too far apart to be one group; those that govern take {share:.0%} of the load."
    return replace(mode, demand=total, resistance=resistance, note=f"{note} {mode.note}".strip())


def cone(group: Group, forces: Forces, case: str) -> Mode:
    sheet, total = group.sheet("fastening.cone", case), float(forces.anchors.clip(0).sum())
    if not group.forms_cone:
        sheet.put("hef", group.hef, "mm")
        sheet.put("c_min", group.site.c_min, "mm")
        region = group.site.cone(range(len(group.points)), 1.5 * group.hef)
        sheet.put("Ac_N", region.area, "mm²")
        reason = (
            f"EN 1992-4 gives no cone for {group.kind} anchors; the area is that of a cone from their deepest point."
        )
        return Mode(sheet, "", total, mark=partial(group.mark, area=region), reason=reason)
    return least_used([_worst_cone(each, forces, case, reach=group.hef)] for each in with_each_apex(group))[0]


def _worst_cone(group: Group, forces: Forces, case: str, *, reach: float) -> Mode:
    """`reach` is the anchors' real embedment, which decides what else their cones hold."""
    found = []
    for part in apart(group, forces, 3 * group.hef):
        sheet, own = group.sheet("fastening.cone", case), float(part.anchors.clip(0).sum())
        resistance, region, hef = cone_resistance(sheet, group, part)
        sheet.put("N_Rd", resistance, "kN", "N0_Rd·Ac_N/A0c_N·psi_s·psi_re·psi_ec·psi_M", "(7.1)")
        added = group.neighbours.on_cones(group.site, np.flatnonzero(part.anchors > 0), reach, case)
        demand = own + crossing_load(sheet, added, holds_alone=own <= resistance)
        mark = partial(group.mark, area=region, depth=hef)
        mode = Mode(sheet, "The concrete cone", demand, resistance=resistance, mark=mark, note=added.remark)
        found.append(for_whole(mode, float(forces.anchors.clip(0).sum()) + added.force, "N_Rd"))
    return max(found, key=severity)


def crossing_load(sheet: Sheet, added: Added, *, holds_alone: bool) -> float:
    """The tension of anchors from other faces, as far as their cones lie in this one."""
    if added.force and holds_alone:
        sheet.doubt("it holds its own load, and the standard has no rule for cones that meet from different faces")
    return added.note(sheet, "N_Ed_others")


def _splitting_data(group: Group) -> tuple[float | None, float | None]:
    """c_cr,sp, and the thickness that it is given for."""
    if group.product:
        return group.product.splitting(group.hef, group.site.thickness)
    return group.steel.c_cr_sp, group.steel.h_min


def splitting(group: Group, forces: Forces, case: str, pull_out: float) -> Mode:
    """`pull_out` is one anchor's design resistance to it."""
    critical, _ = _splitting_data(group)
    parts = apart(group, forces, 2 * critical if critical else np.inf)
    whole = _splitting(group, forces, case, pull_out)
    if len(parts) == 1 or whole.resistance == np.inf:
        return whole
    worst = max((_splitting(group, part, case, pull_out) for part in parts), key=severity)
    return for_whole(worst, whole.demand, "N_Rd")


def _splitting(group: Group, forces: Forces, case: str, pull_out: float) -> Mode:
    sheet, site = group.sheet("fastening.splitting", case), group.site
    pulled = np.flatnonzero(forces.anchors > 0)
    total, mark = float(forces.anchors[pulled].sum()), group.mark
    critical, h_min = _splitting_data(group)
    c = sheet.put("c_min", float(site.distances[pulled].min()), "mm")
    h = sheet.put("h", site.thickness, "mm")
    if group.etag and group.concrete.cracked:
        sheet.assume("In cracked concrete, reinforcement is taken to limit splitting cracks, as the approval does")
        return Mode(sheet, "Splitting needs no check in cracked concrete", total, resistance=np.inf, mark=mark)
    if group.concrete.cracked and group.bars.reinforced:
        force, held = tension.splitting_force(total, cast_in=group.cast_in), _across_splitting(group, pulled)
        if held >= force and case:
            sheet.put("N_Ed_g", total, "kN")
            sheet.put("F_sp", force, "kN", f"{force / total:g}·N_Ed_g", "(7.22)")
            sheet.put("F_Rd", held, "kN", clause="the bars across it, at their design yield")
            sheet.assume("The bars are taken to limit cracks to 0.3 mm")
            return Mode(
                sheet,
                "Splitting needs no check, since modelled bars carry its force",
                total,
                resistance=np.inf,
                mark=mark,
            )
    if critical is None or h_min is None:
        if c == np.inf and h >= 2 * group.hef:
            return Mode(
                sheet,
                f"Splitting needs no check: no edge lies within {site.reach:.0f} mm",
                total,
                resistance=np.inf,
                mark=mark,
            )
        return Mode(
            sheet,
            "",
            total,
            mark=mark,
            reason="Splitting needs c_cr_sp and h_min from the anchor's approval, or modelled bars across the crack.",
        )
    if not group.product:
        sheet.use(group.steel, "c_cr_sp", "h_min")
    sheet.put("c_cr_sp", critical, "mm")
    if c >= (1.2 if len(group.points) > 1 else 1.0) * critical and h >= h_min - ROUNDING:
        return Mode(
            sheet, "Splitting needs no check at this edge distance and thickness", total, resistance=np.inf, mark=mark
        )
    sheet.put("hef", group.hef, "mm")
    basic = _one_anchor(sheet, group, group.hef, "hef")
    if not group.etag:
        basic = sheet.put("N0_Rd_sp", min(basic, pull_out), "kN", f"min(N0_Rd, {kn(pull_out)})")
    region = site.cone(pulled.tolist(), critical, critical / group.hef)
    factors = sheet.put("Ac_sp", region.area, "mm²") / (2 * critical) ** 2
    factors *= sheet.put(
        "psi_s", tension.psi_edge(c, critical), "", "min(0.7 + 0.3·c_min/c_cr_sp, 1)" if c < np.inf else ""
    )
    factors *= spalling_factor(sheet, group, group.hef)
    factors *= eccentricity(sheet, group, forces.anchors, pulled, 2 * critical)
    thick = (
        max(wedge_anchors.f_h_splitting(h, group.hef), 1.0)
        if group.etag
        else tension.psi_thickness(h, h_min, group.hef, c)
    )
    factors *= sheet.put("psi_h", thick, clause="(7.24)")
    formula = f"{'N0_Rd' if group.etag else 'N0_Rd_sp'}·Ac_sp/(2·c_cr_sp)²·psi_s·psi_re·psi_ec·psi_h"
    return Mode(
        sheet,
        "Against splitting, the concrete",
        total,
        resistance=sheet.put("N_Rd", basic * factors, "kN", formula, "(7.23)"),
        mark=partial(group.mark, area=region),
    )


def _across_splitting(group: Group, pulled: Ints) -> float:
    """The design force of the bars that lie flat round the anchors, in the direction that has less."""
    bars = group.bars
    near = bars.from_axes(group.points, group.hef)[pulled].min(axis=0, initial=np.inf) < 1.5 * group.hef
    near &= bars.ribbed & (-bars.b[:, 2] < group.hef + 50)
    centre = group.points[pulled].mean(axis=0)
    held = []
    for axis in (0, 1):
        crosses = (
            near
            & (abs(bars.heading[:, axis]) > 0.7)
            & ((bars.a[:, axis] - centre[axis]) * (bars.b[:, axis] - centre[axis]) < 0)
        )
        held.append(float((bars.area * bars.fyk)[crosses].sum()) / group.code.gamma_s)
    return min(held)
