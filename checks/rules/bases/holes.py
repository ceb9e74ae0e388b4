"""How shear passes from a base plate to its bolts: holes, washers and shanks. EN 1993-1-8 3.5, 3.6, 3.10, 6.2.2."""

import numpy as np
import shapely

from ankkuri.checks.formulas import base_plates
from ankkuri.checks.geometry.arrays import ROUNDING, norm
from ankkuri.checks.results import Check, Status
from ankkuri.checks.results.sheet import Sheet, ratio, up_to
from ankkuri.checks.rules.bases.base import Base
from ankkuri.checks.rules.fastenings.group import Mode


def _layout(sheet: Sheet, base: Base) -> tuple[float, float, float]:
    """The hole, the least edge distance and the least pitch."""
    points, d = base.group.points, base.group.diameter
    hole = max(base.plate.holes, default=0.0)
    if hole < d:
        hole = d + base_plates.normal_clearance(d)
        sheet.assume("No holes are modelled: those of normal clearance assumed")
    pitch = (norm(points[:, None] - points) + np.where(np.eye(len(points)), np.inf, 0)).min()
    edge = shapely.distance(base.plate.outline.exterior, shapely.points(points)).min()
    return sheet.put("d0", hole, "mm"), sheet.put("e", float(edge), "mm"), sheet.put("p", float(pitch), "mm")


def _is_large(base: Base, hole: float) -> bool:
    return hole > base.group.diameter + base_plates.normal_clearance(base.group.diameter) + ROUNDING / 2


def check_holes(base: Base) -> Check:
    sheet = base.sheet("base.holes")
    hole, edge, pitch = _layout(sheet, base)
    least, apart = sheet.put("e_min", 1.2 * hole, "mm", "1.2·d0"), sheet.put("p_min", 2.4 * hole, "mm", "2.4·d0")
    message = f"Holes of {hole:.0f} mm lie {edge:.0f} mm from the plate's edge; {least:.0f} mm needed."
    remedy = f"Widen the plate by {up_to(least - edge):.0f} mm on each side."
    if ratio(apart, pitch) > ratio(least, edge):
        message = f"Holes of {hole:.0f} mm lie {pitch:.0f} mm apart; {apart:.0f} mm needed."
        remedy = f"Set them {up_to(apart):.0f} mm apart."
    return sheet.judge(
        max(ratio(least, edge + ROUNDING / 2), ratio(apart, pitch + ROUNDING / 2)), message, remedy, base.mark()
    )


def hole_modes(base: Base, shear: float, case: str) -> list[Mode]:
    """`shear` is the most on one bolt."""
    group, code, t = base.group, base.group.code, base.plate.thickness
    fu, fub, d = base.inputs.plate_steel.fuk, group.steel.anchor_steel.fuk, group.diameter
    bearing = base.sheet("base.hole_bearing", case)
    tearing = base.sheet("base.block_tearing", case)
    for sheet in (bearing, tearing):
        sheet.rely_on(base.inputs, "plate_steel")
        hole, edge, pitch = _layout(sheet, base)
    share = 0.8 if _is_large(base, hole) else 1.0
    resistance = share * base_plates.hole_bearing(edge, pitch, hole, d, t, fu, fub, code.gamma_m2)
    formula = _bearing_terms(bearing, base, base_plates.hole_factors(edge, pitch, hole, fu=fu, fub=fub), t)
    bearing.put("F_b_Rd", resistance, "kN", "0.8·" * (share < 1) + formula)
    tearing.put("t", t, "mm")
    tearing.put("f_u", fu, "MPa")
    tearing.put("f_y", base.fy, "MPa")
    net = tearing.put("A_n", max(edge - hole / 2, 0) * t, "mm²", "(e − d0/2)·t")
    torn = base_plates.block_tearing(net, net, base.fy, fu, code.gamma_m0, code.gamma_m2)
    tearing.put("V_eff_Rd", torn, "kN", f"f_u·A_n/{code.gamma_m2:g} + f_y·A_n/(√3·{code.gamma_m0:g})", "(3.9)")
    return [
        Mode(bearing, "In bearing at a hole, the plate", shear, resistance=resistance, mark=base.mark),
        Mode(tearing, "Against tearing out, a corner", shear, resistance=torn, mark=base.mark),
    ]


def _bearing_terms(sheet: Sheet, base: Base, factors: tuple[float, float], thickness: float) -> str:
    """Writes them down, and gives the formula for F_b,Rd."""
    sheet.put("k1", factors[0], clause="table 3.4")
    sheet.put("alpha_b", factors[1], clause="table 3.4")
    sheet.put("f_u", base.inputs.plate_steel.fuk, "MPa")
    sheet.put("d", base.group.diameter, "mm")
    sheet.put("t", thickness, "mm")
    return f"k1·alpha_b·f_u·d·t/{base.group.code.gamma_m2:g}"


def bolt_shear(base: Base, shear: float, case: str) -> Mode:
    """`shear` is the most on one bolt."""
    sheet, group = base.sheet("base.bolt_shear", case), base.group
    sheet.rely_on(group.steel, "anchor_steel")
    grade, gamma = group.steel.anchor_steel, group.code.gamma_m2
    if grade.fyk > base_plates.HIGHEST_YIELD_IN_SHEAR:
        reason = (
            f"The clause covers bolts that yield at up to {base_plates.HIGHEST_YIELD_IN_SHEAR} MPa, and {grade} "
            "is stronger. Use a shear lug."
        )
        return Mode(sheet, "", shear, mark=base.mark, reason=reason)
    sheet.put("f_yb", grade.fyk, "MPa")
    sheet.put("f_uk", grade.fuk, "MPa")
    alpha = sheet.put("alpha_bc", base_plates.alpha_bc(grade.fyk), "", "0.44 − 0.0003·max(f_yb, 235)")
    resistance = alpha * grade.fuk * sheet.put("A_s", group.area, "mm²") / gamma
    sheet.put("F_vb_Rd", resistance, "kN", f"alpha_bc·f_uk·A_s/{gamma:g}", "(6.2)")
    return Mode(sheet, "In shear, an anchor bolt", shear, resistance=resistance, mark=base.mark, steel=True)


def check_washers(base: Base, shear: float, case: str) -> Check | None:
    """Bolts in large holes take shear only through washers that are welded down."""
    sheet = base.sheet("base.washers", case)
    group = base.group
    washer = base.washer
    hole, _, _ = _layout(sheet, base)
    if not _is_large(base, hole) or (case and not shear):
        return None
    tight = group.diameter + base_plates.normal_clearance(group.diameter)
    large = f"The holes are {hole:.0f} mm; bolts take shear in holes of up to {tight:.0f} mm."
    if not case:
        return sheet.skip(f"No load given. {large}", base.mark())
    fu, gamma = base.inputs.plate_steel.fuk, group.code.gamma_m2
    if washer is None or washer.hole > tight + ROUNDING / 2:
        side = up_to(3 * tight + 10, 10)
        thick = up_to(
            max(shear / base_plates.hole_bearing(side / 2, np.inf, tight, group.diameter, 1, fu, fu, gamma), 6), 2
        )
        remedy = (
            f"Weld on washers of {side:.0f} × {side:.0f} × {thick:.0f} mm "
            f"with holes of {tight:.0f} mm, or add a shear lug."
        )
        return sheet.close(Status.FAIL, None, f"{large} No close-fitting washers are modelled.", remedy, base.mark())
    sheet.use(base.inputs, "welded_washers")
    sheet.assume("The washers are of the plate's steel")
    resistance = base_plates.hole_bearing(
        washer.width / 2, np.inf, tight, group.diameter, washer.thickness, fu, group.steel.anchor_steel.fuk, gamma
    )
    factors = base_plates.hole_factors(washer.width / 2, np.inf, tight, fu=fu, fub=group.steel.anchor_steel.fuk)
    sheet.put("F_b_Rd", resistance, "kN", _bearing_terms(sheet, base, factors, washer.thickness))
    note = "" if base.inputs.welded_washers else "For review: it must be welded to the plate; state welded_washers."
    mode = Mode(
        sheet,
        "In bearing, a washer",
        shear,
        resistance=resistance,
        mark=base.mark,
        note=note,
        objection=Status.REVIEW if note else None,
    )
    return mode.close(loaded=True)
