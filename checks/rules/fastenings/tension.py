"""The ways in which anchors fail in tension. EN 1992-4 7.2.1, and bond for those with no head."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from ankkuri.checks.codes.strengths import tensile
from ankkuri.checks.formulas import anchor_tension as tension
from ankkuri.checks.formulas import base_plates, bond, wedge_anchors
from ankkuri.checks.measure.rigid_plate import Forces
from ankkuri.checks.recognise.anchors import AnchorKind
from ankkuri.checks.results import Status
from ankkuri.checks.results.sheet import Sheet, up_to
from ankkuri.checks.rules.fastenings.bonded import bonded_splitting, combined
from ankkuri.checks.rules.fastenings.conditions import NO_PROOF_OF_STIFFNESS
from ankkuri.checks.rules.fastenings.cone import cone, gamma_concrete, splitting
from ankkuri.checks.rules.fastenings.group import Group, Mode, least_used
from ankkuri.checks.rules.fastenings.readings import from_each_surface
from ankkuri.checks.rules.fastenings.supplementary import cone_reinforcement, lapped_bars, replaced_by

_HIGHEST_YIELD_FOR_HOOKS = 300
_ROOM_BELOW = 50  # mm that a longer anchor leaves to the far face


def tension_modes(group: Group, forces: Forces, case: str) -> list[Mode]:
    """At least one anchor is in tension."""
    if group.without_data:
        sheet, demand = group.sheet("fastening.cone", case), float(forces.anchors.max())
        return [Mode(sheet, "", demand, mark=group.mark, reason=group.without_data)]
    if group.kind in (AnchorKind.FLAT, AnchorKind.THROUGH):
        return [cone(group, forces, case)]
    modes = [steel(group, forces, case)]
    if not group.forms_cone:
        modes.append(_bond(group, forces, case))
        return [
            *modes,
            lapped_bars(group, forces, case) if group.steel.anchor_steel.ribbed else cone(group, forces, case),
        ]
    if group.in_mortar:
        ways = (combined, cone, bonded_splitting)
        return modes + least_used([way(each, forces, case) for way in ways] for each in from_each_surface(group))
    pull_out = _pull_out(group, forces, case)
    in_concrete = (_break_outs(each, forces, case, pull_out.resistance) for each in from_each_surface(group))
    return [*modes, pull_out, *least_used(in_concrete)]


def _break_outs(group: Group, forces: Forces, case: str, pull_out: float) -> list[Mode]:
    """Bars hang the anchors from the concrete as it is, so they replace no cone that leaves some of it out."""
    concrete = cone(group, forces, case)
    needed = not group.lowered and (not case or concrete.utilisation > 1)
    modes = replaced_by(concrete, cone_reinforcement(group, forces, case) if needed else None)
    modes.append(splitting(group, forces, case, pull_out))
    return modes + (_blow_out(group, forces, case) if group.kind == AnchorKind.HEADED and group.cast_in else [])


def steel_resistance(sheet: Sheet, group: Group, symbol: str = "N_Rd") -> float:
    if group.product and group.product.size.N_s:
        return sheet.put(symbol, 1e3 * group.product.size.N_s, "kN")
    sheet.rely_on(group.steel, "anchor_steel")
    grade = group.steel.anchor_steel
    sheet.put("f_uk", grade.fuk, "MPa")
    gamma = sheet.put("gamma_Ms", tension.gamma_steel(grade.fyk, grade.fuk), clause="table 4.1")
    return sheet.put(
        symbol,
        sheet.put("A_s", group.area, "mm²") * grade.fuk / gamma,
        "kN",
        "A_s·f_uk/gamma_Ms",
        "7.2.1.3",
    )


def steel(group: Group, forces: Forces, case: str) -> Mode:
    sheet = group.sheet("fastening.steel_tension", case)
    if group.fixture and group.fixture.footprint is None:
        sheet.assume("No attached part is modelled: the plate is taken as elastic and rigid, with no prying")
    elif group.bearing is not None:
        sheet.assume(NO_PROOF_OF_STIFFNESS)
    return Mode(
        sheet,
        "In tension, an anchor's steel",
        float(forces.anchors.max()),
        resistance=steel_resistance(sheet, group),
        mark=group.mark,
        steel=True,
    )


def _head_area(sheet: Sheet, group: Group) -> float:
    area = tension.head_area(group.head_area, group.diameter, group.head_thickness)
    return sheet.put("A_h", area, "mm²", clause="(7.12), with d_h ≤ 6 t_h + d")


def _pull_out(group: Group, forces: Forces, case: str) -> Mode:
    sheet, cracked = group.sheet("fastening.pullout", case), group.concrete.cracked
    fck = group.note_concrete(sheet)
    if group.product and (data := group.product.in_concrete(cracked)) and data.N_p:
        gain = (
            wedge_anchors.f_b(group.concrete.concrete.cube)
            if group.etag
            else (min(fck, 50) / 20) ** group.product.family.pull_out_power
        )
        resistance = sheet.put("N_Rd", 1e3 * data.N_p * gain, "kN", f"{data.N_p:.4g} kN·{gain:.4g}")
    else:
        resistance = tension.pull_out(_head_area(sheet, group), fck, cracked=cracked) / tension.GAMMA_CONCRETE
        sheet.put("N_Rd", resistance, "kN", f"{7.5 if cracked else 10.5}·A_h·fck/1.5", "(7.11)")
    return Mode(
        sheet, "Against pulling out, an anchor", float(forces.anchors.max()), resistance=resistance, mark=group.mark
    )


def _blow_out(group: Group, forces: Forces, case: str) -> list[Mode]:
    """At each edge within half the embedment, for the row along it."""
    site, modes = group.site, []
    for number, edge in enumerate(site.edges):
        along = np.array([-edge.direction[1], edge.direction[0]])
        distance = edge.distance + (group.points[edge.anchor] - group.points) @ edge.direction
        row = np.flatnonzero((distance <= 0.5 * group.hef) & (forces.anchors > 0))
        if not len(row):
            continue
        sheet = group.sheet("fastening.blowout", case)
        c1 = sheet.put("c1", max(float(distance[row].min()), 1.0), "mm")
        row = row[np.argsort(group.points[row] @ along)]
        fck, gamma = group.note_concrete(sheet), gamma_concrete(group)
        basic = tension.basic_blow_out(c1, _head_area(sheet, group), fck, cracked=group.concrete.cracked) / gamma
        sheet.put("N0_Rd", basic, "kN", f"{8.7 if group.concrete.cracked else 12.2}·c1·√(A_h·fck)/{gamma:g}", "(7.26)")
        # Anchors further apart than 4 c1 break out on their own.
        at = group.points[row] @ along
        trials = []
        for part in np.split(row, np.flatnonzero(np.diff(at) > 4 * c1) + 1):
            at = group.points[part] @ along
            c2 = [float(site.run_along(group.points[part[[end]]], sign * along)[0]) for end, sign in ((0, -1), (-1, 1))]
            width = np.ptp(at) + min(c2[0], 2 * c1) + min(c2[1], 2 * c1)
            area = width * (2 * c1 + min(site.thickness - group.hef, 2 * c1))
            total = float(forces.anchors[part].sum())
            e = abs(forces.anchors[part] @ at / total - at.mean())
            factors = (
                tension.psi_edge(min(c2), 2 * c1),
                tension.psi_group(len(part), np.diff(at).max(initial=0), c1),
                tension.psi_eccentric(e, 4 * c1),
            )
            trials.append((total / max(area * math.prod(factors), 1e-9), total, area, factors))
        _, total, area, factors = max(trials)
        sheet.put("Ac_Nb", area, "mm²")
        for symbol, factor, clause in zip(("psi_s", "psi_g", "psi_ec"), factors, ("(7.28)", "(7.29)", "(7.30)")):
            sheet.put(symbol, factor, clause=clause)
        resistance = sheet.put(
            "N_Rd",
            basic * area / (4 * c1) ** 2 * math.prod(factors),
            "kN",
            "N0_Rd·Ac_Nb/(4·c1)²·psi_s·psi_g·psi_ec",
            "(7.25)",
        )
        modes.append(
            Mode(
                sheet,
                "Against blowing out, the side face",
                total,
                resistance=resistance,
                mark=partial(group.mark, edge=number),
            )
        )
    return modes


def _bond(group: Group, forces: Forces, case: str) -> Mode:
    grade, hooked, demand = group.steel.anchor_steel, group.kind == AnchorKind.HOOKED, float(forces.anchors.max())
    sheet = Sheet("fastening.bond", case, clause="EN 1992-1-1 8.4" if grade.ribbed else "EN 1993-1-8 6.2.6.12(5)")
    sheet.use(group.steel, "anchor_steel")
    if not grade.ribbed and not hooked:
        reason = (
            "The anchor has no head, hook or ribs. Name its product and add its catalogue, "
            "or state a ribbed anchor_steel."
        )
        return Mode(sheet, "", demand, mark=group.mark, reason=reason)
    if not grade.ribbed and grade.fyk > _HIGHEST_YIELD_FOR_HOOKS:
        reason = f"A hook may not anchor steel that yields above {_HIGHEST_YIELD_FOR_HOOKS} MPa, and {grade} does."
        return Mode(
            sheet,
            "",
            demand,
            mark=group.mark,
            reason=reason,
            note=reason,
            objection=Status.FAIL if group.threaded else None,  # the clause is for bolts
            remedy="Anchor the bolts with heads or washer plates.",
        )
    d, length = sheet.put("d", group.diameter, "mm"), sheet.put("l_b", group.bonded, "mm")
    fctd, good = tensile(sheet, group.code, group.concrete), group.good_bond(np.array([0.0, 0.0, 1.0]))
    eta = 1.0 if good else 0.7
    alpha = 1.0
    if grade.ribbed:
        fbd = sheet.put("fbd", bond.bond_strength(fctd, d, good_bond=good), "MPa", f"2.25·{eta:g}·fctd", "(8.2)")
        cd = sheet.put("c_d", min(group.site.c_min - d / 2, (float(group.site.spacings.min()) - d) / 2), "mm")
        alpha = sheet.put(
            "alpha", bond.alpha_1(cd, d, bent=hooked) * bond.alpha_2(cd, d, bent=hooked), "", "α1·α2", "table 8.2"
        )
    else:
        fbd = sheet.put("fbd", eta * base_plates.plain_bond(fctd), "MPa", f"1.0·{eta:g}·fctd", "plain bars, RakMK B4")
    resistance = math.pi * d * length * fbd / alpha if length >= bond.least_anchorage(0, d, tension=True) else 0.0
    sheet.put(
        "N_Rd",
        resistance,
        "kN",
        f"π·d·l_b·fbd{'/alpha' if grade.ribbed else ''}" if resistance else "",
        "" if resistance else "shorter than l_b,min",
    )
    mode = Mode(sheet, "In bond, an anchor", demand, resistance=resistance, mark=group.mark)
    least = bond.least_anchorage(0, d, tension=True)
    if grade.ribbed:
        note, needed = f"It is shorter than l_b,min, {least:.0f} mm.", least
    else:
        note = "The bond gives way before the bolt yields, which the clause does not allow."
        needed = max(group.area * grade.fyk / (math.pi * d * fbd), least)
    if length >= needed or not (group.threaded or case):
        return mode
    # The bond of a plain bar is not the Eurocode's, and a short tail may be meant only for shear.
    more = up_to(needed - length, 10)
    remedy = f"Lengthen the anchors by {more:.0f} mm, or give them heads."
    if group.depth + more > group.site.thickness - _ROOM_BELOW:
        remedy = f"Give the anchors heads: the member has no room for the {more:.0f} mm more that bond needs."
    return replace(mode, note=note, objection=Status.REVIEW, remedy=remedy)
