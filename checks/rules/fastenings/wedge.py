"""Post-installed anchors approved to ETAG 001: the manufacturer's simplified method, or annex C in full."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ankkuri.checks.formulas import anchor_shear, anchor_tension
from ankkuri.checks.formulas import wedge_anchors as factors
from ankkuri.checks.geometry.arrays import ROUNDING, Floats, norm
from ankkuri.checks.geometry.sections import plane_axes
from ankkuri.checks.measure.rigid_plate import share_shear
from ankkuri.checks.measure.site_in_plane import SIDES
from ankkuri.checks.results import Check, Mark
from ankkuri.checks.results.sheet import Sheet
from ankkuri.checks.rules.fastenings.actions import TRIAL
from ankkuri.checks.rules.fastenings.cone import spalling_factor
from ankkuri.checks.rules.fastenings.group import Group, Mode, governing, severity, worst_modes
from ankkuri.checks.rules.fastenings.resistance import Case, in_shear, in_tension
from ankkuri.checks.rules.fastenings.shear import has_lever_arm


def check_wedge_anchors(group: Group, cases: Sequence[Case]) -> dict[str, Check]:
    return governing(check for case in cases for check in _check_case(group, case))


def _sheet(group: Group, what: str, method: str, case: str) -> Sheet:
    assert group.product is not None
    family = group.product.family
    return Sheet(
        f"{'hst' if family.name == 'HST' else 'anchor'}.{what}",
        case,
        clause=f"{method}; {group.product.name}, {family.edition}",
    )


def _check_case(group: Group, case: Case) -> list[Check]:
    pulled, sheared = _tension(group, case), _shear(group, case)
    checks = [pulled.close(bool(case.pulling) or None in case.pulls), sheared.close(bool(case.shearing))]
    if case.pulling and case.shearing and not (pulled.reason or sheared.reason):
        sheet = _sheet(group, "interaction", "ETAG 001 annex C 5.2.4", case.name)
        sheet.doubts = pulled.sheet.doubts | sheared.sheet.doubts
        n, v = sheet.put("beta_N", pulled.utilisation), sheet.put("beta_V", sheared.utilisation)
        together = sheet.put(
            "sum",
            anchor_shear.concrete_interaction(n, v),
            "",
            "min(beta_N^1.5 + beta_V^1.5, max((beta_N + beta_V)/1.2, beta_N, beta_V))",
            "(5.8), (5.9)",
        )
        checks.append(sheet.judge(together, f"Tension and shear together use {together:.2f}.", mark=group.mark()))
    return checks


def _alone(group: Group, reach: float) -> bool:
    """One or two anchors, with no other fastening within reach."""
    neighbours = group.neighbours
    crossing = norm(neighbours.heads[~neighbours.same_face, None, :2] - group.points).min(initial=np.inf)
    return len(group.points) <= 2 and min(group.site.to_neighbours.min(), crossing) >= reach


def _spacing(group: Group) -> float:
    return float(norm(group.points[-1] - group.points[0]))


def _cone(sheet: Sheet, group: Group) -> tuple[float, float]:
    """N_Rd,c of one anchor, and f_B."""
    assert group.product is not None
    data = group.product.in_concrete(group.concrete.cracked)
    assert data is not None and data.N_c is not None
    group.note_concrete(sheet)
    cube, critical = min(group.concrete.concrete.cube, 60), 1.5 * sheet.put("hef", group.hef, "mm")
    sheet.put("c_min", group.site.c_min, "mm")
    f_b = sheet.put("f_B", factors.f_b(cube), "", f"√({cube:g}/25)")
    edges = [c for c in group.site.distances.min(axis=0).tolist() if c < critical]
    product = sheet.put(
        "f_1",
        float(np.prod([anchor_tension.psi_edge(c, critical) for c in edges])),
        "",
        "·".join(f"(0.7 + 0.3·{c:.0f}/{critical:.0f})" for c in edges),
    )
    product *= sheet.put(
        "f_2",
        float(np.prod([factors.f_2(c, critical) for c in edges])),
        "",
        "·".join(f"0.5·(1 + {c:.0f}/{critical:.0f})" for c in edges),
    )
    pair = len(group.points) == 2
    product *= sheet.put(
        "f_3",
        factors.f_2(_spacing(group), 2 * critical) if pair else 1.0,
        "",
        f"min(0.5·(1 + {_spacing(group):.0f}/{2 * critical:.0f}), 1)" * pair,
    )
    product *= spalling_factor(sheet, group, group.hef)
    return sheet.put("N_Rd_c", 1e3 * data.N_c * f_b * product, "kN", f"{data.N_c:g} kN·f_B·f_1·f_2·f_3·psi_re"), f_b


def _tension(group: Group, case: Case) -> Mode:
    assert group.product is not None
    size, data = group.product.size, group.product.in_concrete(group.concrete.cracked)
    assert data is not None and data.N_p and size.N_s and size.c_cr_sp
    demand = case.most_tension or TRIAL
    centric = all(np.ptp(forces.anchors) <= 0.01 * demand for forces in case.pulling)
    if None in case.pulls:
        reason = "The anchors alone cannot balance this load. Model the plate that they hold."
        return Mode(_sheet(group, "tension", "ETAG 001 annex C", case.name), "", demand, mark=group.mark, reason=reason)
    if not (centric and _alone(group, 3 * group.hef)) or size.c_cr_sp > 1.52 * group.hef or group.site.layers:
        return _in_full(group, "tension", "N_Rd", in_tension(group, case), demand, case.name)
    sheet = _sheet(group, "tension", "simplified method after ETAG 001 annex C", case.name)
    cone, f_b = _cone(sheet, group)
    region = group.site.cone(range(len(group.points)), 1.5 * group.hef)
    sheet.put("Ac_N", region.area, "mm²")
    ways = {
        "steel": sheet.put("N_Rd_s", 1e3 * size.N_s, "kN"),
        "pull-out": sheet.put("N_Rd_p", 1e3 * data.N_p * f_b, "kN", f"{data.N_p:g} kN·f_B"),
        "the cone": cone,
    }
    if not group.concrete.cracked:
        sheet.put("h", group.site.thickness, "mm")
        thick = sheet.put(
            "f_h_sp",
            max(factors.f_h_splitting(group.site.thickness, group.hef), 1.0),
            "",
            "min(max((h/(2·hef))^(2/3), 1), 1.5)",
        )
        ways["splitting"] = sheet.put("N_Rd_sp", cone * thick, "kN", "N_Rd_c·f_h_sp")
    return _least(sheet, "N", ways, demand, partial(group.mark, area=region, depth=group.hef))


def _least(sheet: Sheet, letter: str, ways: dict[str, float], demand: float, mark: Callable[[], Mark]) -> Mode:
    way = min(ways, key=ways.__getitem__)
    modes = dict.fromkeys(symbol for symbol, *_ in sheet.steps if symbol.startswith(f"{letter}_Rd_"))
    resistance = sheet.put(f"{letter}_Rd", ways[way], "kN", f"min({', '.join(modes)})")
    sheet.put(f"{letter}_rec", resistance / factors.LOAD_FACTOR, "kN", f"{letter}_Rd/1.4", "recommended load")
    what = f"In {'tension' if letter == 'N' else 'shear'}, where {way} governs, one anchor"
    return Mode(sheet, what, demand, resistance=resistance, mark=mark)


def _simple_edges(group: Group) -> bool:
    """No corner, and a pair lies either along or square to each edge."""
    for edge in group.site.edges:
        axes = plane_axes(edge.direction)
        apart = abs(axes @ (group.points[-1] - group.points[0]))
        sides = min(float(group.site.run_along(group.points, sign * axes[1]).min()) for sign in (1, -1))
        if sides < 1.5 * edge.distance or apart.min() > 5 * ROUNDING or not _alone(group, 3 * edge.distance):
            return False
    return True


def _shear(group: Group, case: Case) -> Mode:
    shears = case.shearing or [(TRIAL * side, 0.0) for side in SIDES]
    shared = [share_shear(group.points, *each) for each in shears]
    demand = max((float(norm(each).max()) for each in shared if each is not None), default=1.0)
    even = all(each is not None and np.ptp(each, axis=0).max() <= 0.01 * demand for each in shared)
    plain = _alone(group, 3 * group.hef) and _simple_edges(group) and not group.site.layers
    if not (even and plain) or has_lever_arm(group):
        return _in_full(group, "shear", "V_Rd", in_shear(group, case), demand, case.name)
    return next(iter(worst_modes([_simple_shear(group, shear, case.name)] for shear, _ in shears).values()))


def _simple_shear(group: Group, shear: Floats, case: str) -> Mode:
    assert group.product is not None
    size, data = group.product.size, group.product.in_concrete(group.concrete.cracked)
    assert data is not None and data.V_c and size.V_s and size.k8
    sheet = _sheet(group, "shear", "simplified method after ETAG 001 annex C", case)
    cone, f_b = _cone(sheet, group)
    ways = {
        "steel": sheet.put("V_Rd_s", 1e3 * size.V_s, "kN"),
        "pry-out": sheet.put("V_Rd_cp", size.k8 * cone, "kN", f"{size.k8:g}·N_Rd_c"),
    }
    at_edges = []
    for number, edge in enumerate(group.site.edges):
        axes, c = plane_axes(edge.direction), edge.distance
        towards, along = axes @ shear
        in_line = abs(axes[0] @ (group.points[-1] - group.points[0])) > 5 * ROUNDING
        spacing = _spacing(group) if len(group.points) == 2 and not in_line else None
        values = {
            "f_beta": anchor_shear.psi_angle(towards, along, 0.4) if towards > 0 else 2.5,
            "f_h": factors.f_h(group.site.thickness, c),
            "f_4": factors.f_4(c, group.hef, spacing) / (2 if in_line else 1),  # the front anchor takes both shares
            "f_hef": factors.f_hef(group.hef, size.d),
            "f_c": factors.f_c(c, size.d),
        }
        at_edges.append((float(np.prod(list(values.values()))), number, values))
    product, number, values = min(at_edges, key=lambda each: each[:2], default=(0.0, 0, {}))
    if values:
        sheet.put("c1", group.site.edges[number].distance, "mm")
        for symbol, value in values.items():
            sheet.put(symbol, value)
        ways["the edge"] = sheet.put(
            "V_Rd_c", 1e3 * data.V_c * f_b * product, "kN", f"{data.V_c:g} kN·f_B·f_beta·f_h·f_4·f_hef·f_c"
        )
    return _least(sheet, "V", ways, float(norm(shear)) / len(group.points), partial(group.mark, edge=number))


def _in_full(group: Group, what: str, symbol: str, modes: dict[str, Mode], demand: float, case: str) -> Mode:
    """The governing way of failing, as the resistance of the most loaded anchor."""
    sheet = _sheet(group, what, "ETAG 001 annex C, method A", case)
    worst = max(modes.values(), key=severity)
    if worst.reason:
        return replace(worst, sheet=sheet)
    sheet.include(worst.sheet)
    sheet.steps = [(f"{symbol}_group", *step[1:]) if step[0] == symbol else step for step in sheet.steps]
    share = demand / worst.demand
    resistance = sheet.put(symbol, share * worst.resistance, "kN", f"{share:.3f}·{symbol}_group")
    sheet.put(symbol[0] + "_rec", resistance / factors.LOAD_FACTOR, "kN", f"{symbol}/1.4", "recommended load")
    way = worst.sheet.rule.removeprefix("fastening.").split("_")[0]
    return Mode(
        sheet,
        f"In {what}, where {way} failure governs, the most loaded anchor",
        demand,
        resistance=resistance,
        mark=worst.mark,
    )
