"""The ways in which anchors fail in shear. EN 1992-4 7.2.2."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from ankkuri.checks.formulas import anchor_shear as formulas
from ankkuri.checks.geometry.arrays import ROUNDING, Floats, Ints, norm
from ankkuri.checks.measure.rigid_plate import Forces, share_shear
from ankkuri.checks.measure.site_in_plane import Site
from ankkuri.checks.measure.site_rows import clusters
from ankkuri.checks.recognise.anchors import AnchorKind
from ankkuri.checks.results.sheet import Sheet
from ankkuri.checks.rules.fastenings.bonded import Bond, combined_resistance, in_worst_service
from ankkuri.checks.rules.fastenings.cone import cone_resistance, for_whole
from ankkuri.checks.rules.fastenings.edge import edge_modes
from ankkuri.checks.rules.fastenings.group import Group, Mode, least_used, severity
from ankkuri.checks.rules.fastenings.readings import from_each_surface, with_each_apex
from ankkuri.checks.rules.fastenings.tension import steel_resistance


def shear_modes(
    group: Group, shear: Floats, torsion: float, tension: float, case: str, tied: bool = False
) -> list[Mode]:
    """`tension` is the most in any anchor. `tied` means that bars take the place of the cone in tension."""
    each = share_shear(group.points, shear, torsion)
    if each is None or group.kind == AnchorKind.FLAT or group.without_data:
        reason = group.without_data or (
            "One anchor cannot take torsion."
            if each is None
            else "No published rule covers flat-bar anchors. Use the manufacturer's resistances."
        )
        return [
            Mode(
                group.sheet("fastening.steel_shear", case, clause="EN 1992-4 7.2.2"),
                "",
                1.0,
                mark=group.mark,
                reason=reason,
            )
        ]
    readings, demand = from_each_surface(group), float(norm(each).max())
    steel, *bending = (_steel(reading, demand, tension, case) for reading in readings)

    def with_plinth_gone(reading: Group, bent: Mode) -> Iterator[Mode]:
        yield _after_spalling(bent)  # first, since it often rules the reading out
        yield from _edges(reading, shear, each, case)

    edges = least_used([_edges(group, shear, each, case), *map(with_plinth_gone, readings[1:], bending)])
    tied = tied or any(mode.reinforced for mode in edges)
    pried = least_used([_pry_out(raised, each, case, tied)] for one in readings for raised in with_each_apex(one))
    return [steel, *pried, *edges]


def _after_spalling(steel: Mode) -> Mode:
    """A plinth may break off where the anchors can bend over its height: that is then what its edge resists."""
    steel.sheet.rule = "fastening.edge"
    what = f"With the narrower concrete at the surface broken off, and {steel.what[0].lower()}{steel.what[1:]}"
    return replace(steel, what=what, steel=False)


def _edges(group: Group, shear: Floats, each: Floats, case: str) -> list[Mode]:
    what = f"No edge lies within {formulas.edge_reach(group.hef, group.diameter):.0f} mm, so none needs a check"
    return edge_modes(group, shear, each, case) or [
        Mode(group.sheet("fastening.edge", case), what, 1.0, resistance=np.inf, mark=group.mark)
    ]


def has_lever_arm(group: Group) -> bool:
    """6.2.2.3: only a thin layer of strong mortar leaves the anchors without one."""
    bedded = group.bearing is not None and (group.grout or np.inf) >= formulas.WEAKEST_MORTAR
    return group.gap > (group.diameter / 2 if bedded else 2 * ROUNDING)


def put_lever_arm(sheet: Sheet, group: Group, symbol: str, clause: str = "") -> float:
    """From the middle of the plate to half a diameter into the concrete."""
    gap, thickness = sheet.put("t_gap", group.gap, "mm"), sheet.put("t", group.thickness, "mm")
    arm = gap + thickness / 2 + sheet.put("d", group.diameter, "mm") / 2
    return sheet.put(symbol, arm, "mm", "t_gap + t/2 + d/2", clause)


def _steel(group: Group, demand: float, tension: float, case: str) -> Mode:
    sheet, grade = group.sheet("fastening.steel_shear", case), group.steel.anchor_steel
    size = group.product.size if group.product else None
    if size and size.V_s and size.M_s:
        plain, bending = sheet.put("V0_Rd", 1e3 * size.V_s, "kN"), 1e6 * size.M_s
    else:
        sheet.rely_on(group.steel, "anchor_steel")
        gamma = formulas.gamma_steel(grade.fyk, grade.fuk)
        plain, bending = formulas.steel(group.area, grade.fuk) / gamma, formulas.bending(group.area, grade.fuk) / gamma
        sheet.put("A_s", group.area, "mm²")
        sheet.put("f_uk", grade.fuk, "MPa")
        sheet.put("gamma_Ms_V", gamma, clause="table 4.1")
        sheet.put(
            "V0_Rd",
            plain,
            "kN",
            f"{0.6 if grade.fuk <= 500 else 0.5}·A_s·f_uk/gamma_Ms_V",
            "(7.34)",
        )
    if group.mortar and group.grout and group.gap > 2 * ROUNDING:
        sheet.use(group.mortar, "grout")
    if not has_lever_arm(group):
        if group.gap > 2 * ROUNDING and not group.grout:
            sheet.assume(f"Mortar of at least {formulas.WEAKEST_MORTAR} MPa assumed, which leaves no lever arm")
        return Mode(
            sheet,
            "In shear, an anchor's steel",
            demand,
            resistance=sheet.put("V_Rd", plain, "kN", "V0_Rd"),
            mark=group.mark,
            steel=True,
        )
    arm = put_lever_arm(sheet, group, "l_a", "(6.2)")
    alpha = sheet.put("alpha_M", 2.0 if group.clamped else 1.0, clause="6.2.2.3")
    tabulated = size is not None and size.M_s is not None
    if not tabulated:
        sheet.put("W_el", bending * gamma / (1.2 * grade.fuk), "mm³")
    sheet.put("M0_Rd", bending, "kNm", "" if tabulated else "1.2·W_el·f_uk/gamma_Ms_V")
    share = sheet.put("N_Ed", tension, "kN") / steel_resistance(sheet, group, "N_Rd_s")
    resistance = min(formulas.with_lever_arm(alpha, bending, share, arm), plain)
    sheet.put("V_Rd", resistance, "kN", "min(alpha_M·M0_Rd·(1 − N_Ed/N_Rd_s)/l_a, V0_Rd)", "(7.37)")
    return Mode(
        sheet,
        f"Bending over a lever arm of {arm:.0f} mm, an anchor's steel",
        demand,
        resistance=resistance,
        mark=group.mark,
        steel=True,
    )


def _pry_out(group: Group, each: Floats, case: str, tied: bool) -> Mode:
    if not group.forms_cone:
        return Mode(
            group.sheet("fastening.pryout", case),
            "",
            1.0,
            mark=group.mark,
            reason=f"Pry-out rests on a cone, and EN 1992-4 gives none for {group.kind} anchors.",
        )

    def failing(bond: Bond | None) -> Mode:
        parts = clusters(group.points, np.arange(len(each)), bond.critical_spacing(group) if bond else 3 * group.hef)
        modes = (_pry_out_of(group, part, each[part], case=case, tied=tied, bond=bond) for part in parts)
        worst = max(modes, key=severity)
        return for_whole(worst, float(norm(each).sum()), "V_Rd") if len(parts) > 1 and worst.demand else worst

    return max(failing(None), in_worst_service(group, failing), key=severity) if group.in_mortar else failing(None)


def _pry_out_factor(sheet: Sheet, group: Group) -> float:
    if group.product and group.product.size.k8:
        return sheet.put("k8", group.product.size.k8)
    if group.product:
        sheet.assume("The catalogue has no k8, so that of any headed anchor is taken")
    return sheet.put("k8", formulas.k8(group.hef))


def _pry_out_of(group: Group, part: Ints, each: Floats, *, case: str, tied: bool, bond: Bond | None) -> Mode:
    """`each` holds the forces on the anchors of this part. With a `bond`, that gives way and not the cone."""
    sheet, sizes, points = group.sheet("fastening.pryout", case), norm(each), group.points[part]
    opposed = (each @ each.T).min() < 0
    pulls = np.bincount(part, np.ones(len(sizes)) if opposed else sizes + 1e-9, len(group.points))
    forces, symbol = Forces(pulls, 0, 0, 0), "N_Rd_p" if bond else "N_Rd_c"
    if bond:
        resistance, region = combined_resistance(sheet, group, forces, bond=bond, symbol=symbol, together=not opposed)
        hef = bond.critical_spacing(group) / 3  # of a cone with the same square
    else:
        resistance, region, hef = cone_resistance(sheet, group, forces)
        sheet.put(symbol, resistance, "kN", "N0_Rd·Ac_N/A0c_N·psi_s·psi_re·psi_ec")
    installation = group.product.size.gamma_inst if group.product else 1.0  # which shear is spared
    factor = _pry_out_factor(sheet, group) * (0.75 if tied else 1.0) * installation
    demand = float(sizes.sum())
    formula = f"{'0.75·' * tied}{f'{installation:g}·' * (installation > 1)}k8·{symbol}"
    if opposed:
        # Torsion turns the forces against each other, so each anchor has only its own part of the cone.
        half, share = 1.5 * hef, np.zeros(len(sizes))
        for index in range(len(sizes)):
            others = np.c_[np.delete(points, index, axis=0), np.full(len(sizes) - 1, hef)]
            alone = Site(
                points[[index]],
                group.site.outline,
                0,
                reach=0,
                neighbours=np.vstack([group.site.neighbours, others]),
            )
            share[index] = alone.cone([0], half).area / max(region.area, 1)
        worst = int((sizes / np.maximum(share, 1e-9)).argmax())
        demand, factor, formula = float(sizes[worst]), factor * share[worst], f"{share[worst]:.4f}·{formula}"
    return Mode(
        sheet,
        "Against prying out, the concrete",
        demand,
        resistance=sheet.put("V_Rd", factor * resistance, "kN", formula, "(7.39)"),
        mark=partial(group.mark, area=region, depth=hef),
    )
