"""Cast-in plates by their manual's tables. The method and its section numbers are the SBKL manual's."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ankkuri.checks.catalogues.lookup import PlateProduct
from ankkuri.checks.catalogues.products import PlateSize
from ankkuri.checks.formulas import anchor_shear
from ankkuri.checks.formulas import tabulated_plates as manual
from ankkuri.checks.geometry.arrays import ROUNDING, Floats, norm
from ankkuri.checks.measure.site_in_plane import SIDES
from ankkuri.checks.results import Check, Status
from ankkuri.checks.results.sheet import NO_BARS, Sheet, kn, knm, ratio
from ankkuri.checks.rules.fastenings.actions import Action
from ankkuri.checks.rules.fastenings.cone import crossing_load
from ankkuri.checks.rules.fastenings.group import Group, governing
from ankkuri.checks.rules.fastenings.loops import Loops, shear_loops, tension_loops
from ankkuri.checks.rules.fastenings.placement import measured, verdict
from ankkuri.checks.rules.fastenings.readings import with_each_thickness

_PLACING_TOLERANCE = 15  # mm off the plate's centre, which the tables allow for; 4.2


@dataclass(frozen=True, eq=False)
class CastInPlate:
    """The group's u runs along the plate's side L. `footprint` is the attached part's, along B and along L."""

    product: PlateProduct
    group: Group
    footprint: tuple[float, float] | None = None
    added_for_tension: Loops | None = None  # in place of the modelled loops
    added_for_shear: Loops | None = None

    @property
    def distances(self) -> Floats:
        """On each of the four sides, to the edge or to halfway to the next plate. 4.4."""
        return np.asarray(np.minimum(self.group.site.distances.min(axis=0), self.group.site.to_neighbours / 2))

    def sheet(self, what: str, section: str, case: str = "") -> Sheet:
        family = self.product.family
        rule = what if "." in what else f"{'sbkl' if family.name == 'SBKL' else 'plate'}.{what}"
        place = f", {section}" if family.name == "SBKL" else ""  # another maker numbers its tables otherwise
        return Sheet(rule, case, clause=f"{self.product.name}{place}; {family.edition}")


class _Resistances(NamedTuple):
    """None where the tables do not reach."""

    tension: float | None
    moment_l: float | None
    moment_b: float | None
    shear: float | None
    torsion: float | None


def stud_points(size: PlateSize) -> Floats:
    across, along = size.stud_spacing
    return np.array(sorted({(u * along / 2 + 0.0, v * across / 2 + 0.0) for u in (-1, 1) for v in (-1, 1)}))


def check_plate(plate: CastInPlate, actions: Sequence[Action]) -> dict[str, Check]:
    group, size = plate.group, plate.product.size
    sheet = plate.sheet("fastening.placement", "tables 5 and 7")
    c, _, thickness = measured(sheet, group)
    cone = group.site.cone(range(len(group.points)), 1.5 * group.hef)
    sheet.put("Ac_N", cone.area, "mm²")
    limits = [("Edge distance", c, size.c_min_N), ("Thickness", thickness, size.h_min)]
    limits.append(("Distance to the next plate's studs", float(group.site.to_neighbours.min()), 2 * size.c_min_N))
    checks = [verdict(sheet, group, limits)]

    working = plate.sheet("resistance", "tables 2 to 10")
    resistances, remarks = _resistances(working, plate)
    mark = group.mark(area=cone, depth=group.hef)
    named = zip(("N", "M_L", "M_B", "V", "T"), (kn, knm, knm, kn, knm), resistances)
    listed = ", ".join(f"{name} {show(value)}" for name, show, value in named if value is not None)
    summary = " ".join([f"It resists {listed}."] * bool(listed) + remarks)
    for action in actions:
        sheet = plate.sheet("resistance", "tables 2 to 10", action.case)
        together = plate.sheet("interaction", "4.6", action.case)
        sheet.include(working)
        if not action.case:
            checks.append(sheet.skip(f"No load given. {summary}", mark))
            continue
        action = _off_centre(together, action)
        shares = _shares(together, resistances, action)
        if shares is None:
            checks += [sheet.skip(summary, mark), together.skip(" ".join(remarks), mark)]
            continue
        added = group.neighbours.on_cones(group.site, np.arange(len(group.points)), group.hef, action.case)
        if shares[0] or shares[1]:
            crossing = crossing_load(sheet, added, holds_alone=manual.interaction(*shares) <= 1)
            shares = (shares[0] + ratio(crossing, resistances.tension or 0), *shares[1:])
            if crossing:
                together.put("n_with_others", shares[0], "", f"n + {kn(crossing)}/{kn(resistances.tension or 0)}")
        checks.append(sheet.judge(max(shares), summary, mark=mark))
        together.doubts = sheet.doubts
        value = together.put("sum", min(manual.interaction(*shares), 99), "", "(n + 1.8·m)^(2/3) + v^(2/3)", "4.6 (3)")
        used = (
            f"The forces together use {value:.2f} of the plate."
            if max(shares) < 99
            else "A force acts that it cannot resist."
        )
        checks.append(together.judge(value if max(shares) < 99 else 99, " ".join([used, *remarks]), mark=mark))
    return governing(checks)


def _off_centre(sheet: Sheet, action: Action) -> Action:
    """What the attached part lies off the centre by more than the tolerance bends and twists the plate."""
    at = np.array(action.at)
    offset = float(norm(at))
    if offset <= _PLACING_TOLERANCE:
        return action
    sheet.put("e", offset - _PLACING_TOLERANCE, "mm", f"{offset:.0f} − {_PLACING_TOLERANCE}", "4.2")
    return action.about(at * _PLACING_TOLERANCE / offset)


def _shares(sheet: Sheet, resistances: _Resistances, action: Action) -> tuple[float, float, float] | None:
    """In tension, bending and shear, each in its worst direction. None where a force has no tabulated resistance."""
    bends, shears = any(moment.any() for moment in action.moments), action.has_shear
    if ((action.tension > 0 or bends) and resistances.tension is None) or (shears and resistances.shear is None):
        return None
    tension = sheet.put("N_Ed", max(action.tension, 0), "kN")
    moment = max(
        action.moments,
        key=lambda each: (
            ratio(abs(each[0]), resistances.moment_l or 0) + ratio(abs(each[1]), resistances.moment_b or 0)
        ),
    )
    along, across = sheet.put("M_Ed_L", abs(moment[0]), "kNm"), sheet.put("M_Ed_B", abs(moment[1]), "kNm")
    shear = sheet.put(
        "V_Ed", max(float(abs(each).sum()) for each, _ in action.shears), "kN", clause="both directions, added"
    )
    torsion = sheet.put("T_Ed", max(abs(each) for _, each in action.shears), "kNm")
    n, m_l, m_b, v, t = (each or 0.0 for each in resistances)
    return (
        _put_share(sheet, "n", ("N_Ed", tension, n)),
        _put_share(sheet, "m", ("M_Ed_L", along, m_l), ("M_Ed_B", across, m_b)),
        _put_share(sheet, "v", ("V_Ed", shear, v), ("T_Ed", torsion, t)),
    )


def _put_share(sheet: Sheet, symbol: str, *terms: tuple[str, float, float]) -> float:
    """Each term is an action's symbol, the action and its resistance. One that meets no resistance has no formula."""
    acting = [(name, name.replace("Ed", "Rd"), resistance) for name, action, resistance in terms if action]
    for _, name, resistance in acting:
        sheet.put(name, resistance, "kN" if name[0] in "NV" else "kNm")
    formula = " + ".join(f"{action}/{name}" for action, name, _ in acting)
    share = sum(ratio(action, resistance) for _, action, resistance in terms)
    return sheet.put(symbol, share, "", formula if all(resistance for _, _, resistance in acting) else "")


def _edge_factor(distances: Floats, least: float, critical: float, table: Sequence[float]) -> tuple[float | None, str]:
    """By the number of near edges, at the nearest. 0 inside the least distance, and None at four edges."""
    count, c = int((distances < critical - ROUNDING).sum()), float(distances.min())
    if not count or c < least - ROUNDING or count > 3:
        return (1.0 if not count else 0.0 if c < least - ROUNDING else None), ""
    at_least = table[count - 1]
    formula = f"{at_least:g} + {1 - at_least:.2f}·({c:.0f} − {least:g})/({critical:g} − {least:g})"
    return manual.edge_factor(max(c, least), least, critical, at_least), formula


def _resistances(sheet: Sheet, plate: CastInPlate) -> tuple[_Resistances, list[str]]:
    group, size, family = plate.group, plate.product.size, plate.product.family
    sheet.use(group.concrete, "concrete")
    sheet.assume("Loads are static, and the member has at least the minimum reinforcement of EN 1992-1-1")
    if not group.bars.reinforced:
        sheet.assume(NO_BARS)
    h = sheet.put("h", group.site.thickness, "mm")
    sheet.put("c_min", group.site.c_min, "mm")
    outside = _outside_tables(plate)
    if outside:
        return _Resistances(None, None, None, shear=None, torsion=None), [f"Outside the tables: {outside}."]
    k_h = sheet.put("k_h", manual.thickness_factor(h, size.h_full), "", f"min((h/{size.h_full:g})^(2/3), 1)", "4.5 (2)")
    k_a, remarks = _footprint_factor(sheet, plate), []

    k_n, formula = _edge_factor(plate.distances, size.c_min_N, size.c_cr_N, family.edge_factors_N)
    tension = moment_l = moment_b = None
    if k_n is None:
        remarks.append(f"In tension it is outside the tables, with edges within {size.c_cr_N:g} mm on all four sides.")
    else:
        factor = sheet.put("k_N", k_n, "", formula, "table 6") * k_h * k_a
        tension, formula = 1e3 * size.N_Rd * factor, f"{size.N_Rd:g} kN·k_N·k_h·k_a"
        loops = plate.added_for_tension or tension_loops(group, plate.product)
        remarks += _short(loops, "tension")
        if loops.count and size.N_Rd_max:
            sheet.put("n_loops_N", loops.count)
            held = sheet.put("N_Rd_re", loops.force, "kN", clause="table 8")
            tension = max(tension, min(held, 1e3 * size.N_Rd_max * k_h * k_a))
            formula = f"max({formula}, min(N_Rd_re, {size.N_Rd_max:g} kN·k_h·k_a))"
        sheet.put("N_Rd", tension, "kN", formula)
        moment_l = sheet.put("M_Rd_L", 1e6 * size.M_Rd_L * factor, "kNm", f"{size.M_Rd_L:g} kNm·k_N·k_h·k_a")
        moment_b = sheet.put("M_Rd_B", 1e6 * size.M_Rd_B * factor, "kNm", f"{size.M_Rd_B:g} kNm·k_N·k_h·k_a")
    shear, torsion = _in_shear(sheet, _in_best_thickness(plate), remarks)
    return _Resistances(tension, moment_l, moment_b, shear=shear, torsion=torsion), remarks


def _outside_tables(plate: CastInPlate) -> str:
    size, least, grade = plate.product.size, plate.product.family.concrete, plate.group.concrete.concrete
    if grade.cube < least.cube:
        return f"they hold from {least}, and the concrete is {grade}"
    if plate.group.site.thickness < size.h_min - ROUNDING:
        return f"the member is thinner than {size.h_min:g} mm"
    too_near = not plate.group.site.in_concrete or plate.distances.min() < size.c_min_N - ROUNDING
    return f"a stud is within {size.c_min_N:g} mm of an edge, or of the midline to the next plate" if too_near else ""


def _short(loops: Loops, what: str) -> list[str]:
    remark = f"{loops.too_short} loops for {what} are not counted, being too short to anchor their yield force."
    return [remark] if loops.too_short else []


def _footprint_factor(sheet: Sheet, plate: CastInPlate) -> float:
    size = plate.product.size
    stainless = plate.product.variant in plate.product.family.stainless
    least = (size.footprint_stainless if stainless else None) or size.footprint
    if plate.footprint is None:
        sheet.assume(f"No attached part is modelled: one of at least {least[0]:g} × {least[1]:g} mm assumed")
        return sheet.put("k_a", 1.0, clause="table 3")
    factor, (spacing, needed, actual) = min(
        (manual.footprint_factor(*side), side) for side in zip(size.stud_spacing, least, plate.footprint)
    )
    return sheet.put(
        "k_a", factor, "", f"({spacing:g} − {needed:g})/({spacing:g} − {actual:.0f})" if factor < 1 else "", "4.3 (1)"
    )


def _in_best_thickness(plate: CastInPlate) -> CastInPlate:
    """Where the member is thinner towards an edge, as a slab in front of its beam is."""
    if not plate.group.site.layers:
        return plate
    sites = with_each_thickness(plate.group.site, plate.group.diameter)
    readings = (replace(plate, group=replace(plate.group, site=site)) for site in sites)
    return max(readings, key=lambda each: _in_shear(Sheet(), each, [])[0] or 0.0)


def _in_shear(sheet: Sheet, plate: CastInPlate, remarks: list[str]) -> tuple[float | None, float | None]:
    size, table, distances = plate.product.size, plate.product.family.edge_factors_V, plate.distances
    k_v, formula = _edge_factor(distances, size.c_min_V, size.c_cr_V, table)
    h, side = plate.group.site.thickness, int(distances.argmin())
    k_h = sheet.put("k_h_V", manual.thickness_factor(h, size.h_full), "", f"min(({h:.0f}/{size.h_full:g})^(2/3), 1)")
    loops = plate.added_for_shear or (shear_loops(plate.group, plate.product, SIDES[side]) if k_v != 1 else Loops())
    remarks += _short(loops, "shear")
    if k_v is None and not loops.count:
        remarks.append(f"In shear it is outside the tables, with edges within {size.c_cr_V:g} mm on all four sides.")
        return None, None
    factor = sheet.put("k_V", k_v or 0.0, "", formula, "table 6") * k_h
    shear, formula = 1e3 * size.V_Rd * factor, f"{size.V_Rd:g} kN·k_V·k_h_V"
    if loops.count and size.V_Rd_max:
        sheet.put("n_loops_V", loops.count)
        sheet.put("V_Rd_re", loops.force, "kN", clause="table 9")
        z = sheet.put(
            "z", manual.lever_arm(size.H, distances[side]), "mm", f"0.85·min(2·{size.H:g}, 2·{distances[side]:.0f})"
        )
        held = loops.force / anchor_shear.tie_force(1, sheet.put("e_s", loops.depth, "mm"), z)
        # The loops hold one edge. The others still reduce the plate as the tables say.
        others = _edge_factor(np.delete(distances, side), size.c_min_V, size.c_cr_V, table)[0] or 0.0
        limit = 1e3 * k_h * (size.V_Rd_max if others == 1 else min(size.V_Rd_max, others * size.V_Rd))
        shear, formula = max(shear, min(held, limit)), f"max({formula}, min(V_Rd_re/(e_s/z + 1), {kn(limit)}))"
    if not shear:
        remarks.append(f"Within {size.c_min_V:g} mm of an edge it takes shear only with loops.")
    sheet.put("V_Rd", shear, "kN", formula)
    return shear, sheet.put("T_Rd", 1e6 * size.T_Rd * factor, "kNm", f"{size.T_Rd:g} kNm·k_V·k_h_V")


def with_size(plate: CastInPlate, size: PlateSize) -> CastInPlate:
    """Another of the family, on the same centre."""
    group = replace(
        plate.group,
        site=replace(plate.group.site, points=stud_points(size)),
        hef=size.H,
        depth=size.H,
        diameter=size.stud,
    )
    return replace(plate, product=replace(plate.product, size=size), group=group)


def compare_with_model(plate: CastInPlate, differences: Sequence[str]) -> Check:
    sheet = plate.sheet("product", "table 1")
    if not differences:
        return sheet.close(
            Status.PASS, None, f"It is modelled to the size of {plate.product.name}.", "", plate.group.mark()
        )
    message = (
        f"It is named {plate.product.name}, but {' and '.join(differences)}. "
        "It is checked as modelled, not by the tables."
    )
    return sheet.close(Status.REVIEW, None, message, "Correct the name or the model.", plate.group.mark())
