"""Modelled bars that tie a break-out body back to the member. EN 1992-4 7.2.1.9 and 7.2.2.6."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ankkuri.checks.formulas import anchor_shear, anchor_tension, bond, strength
from ankkuri.checks.geometry.arrays import Floats, Ints, norm
from ankkuri.checks.measure.rigid_plate import Forces
from ankkuri.checks.measure.site_in_plane import Edge
from ankkuri.checks.measure.site_rows import abreast
from ankkuri.checks.results.sheet import Sheet, kn
from ankkuri.checks.rules.fastenings.cone import cone
from ankkuri.checks.rules.fastenings.group import Group, Mode
from ankkuri.checks.rules.fastenings.handing_on import Handed, Legs, leg_strengths, ways_on
from ankkuri.checks.rules.fastenings.readings import from_each_surface

_THICKEST_LEG = 16


def _leg_force(group: Group, leg: int, inside: float, bent: bool, outside: float) -> float:
    """What a leg carries, anchored on both sides of the crack."""
    diameter = float(group.bars.diameter[leg])
    if inside < anchor_tension.least_leg(diameter, bent=bent) or outside < bond.least_anchorage(
        0, diameter, tension=True
    ):
        return 0.0
    fbd, fyd = leg_strengths(group, leg)
    return min(
        anchor_tension.leg_bond(inside, diameter, fbd, 0.7 if bent else 1.0, fyd),
        anchor_tension.leg_bond(outside, diameter, fbd, 1.0, fyd),
    )


def _upright_legs(group: Group, pulled: Floats) -> tuple[Floats, Floats]:
    """The ribbed legs that run along the anchors, and their distance from each anchor that is pulled."""
    bars = group.bars
    legs = np.flatnonzero(bars.ribbed & (abs(bars.heading[:, 2]) > 0.95))
    return legs, norm(group.points[pulled, None] - bars.a[legs, :2])


def _own_shares(group: Group, legs: Ints, near: Floats) -> Floats:
    """Of upright legs, for the anchors that are near them. A neighbour's anchor within its reach has a share too."""
    others = group.site.neighbours
    theirs = (norm(others[:, None, :2] - group.bars.a[legs, :2]) <= 0.75 * others[:, 2:]).sum(axis=0)
    return np.asarray(near / np.maximum(near.sum(axis=0) + theirs, 1))


def cone_reinforcement(group: Group, forces: Forces, case: str) -> Mode | None:
    if not group.cast_in or not len(group.bars.bar):
        return None
    bars, pulled = group.bars, np.flatnonzero(forces.anchors > 0)
    legs, distance = _upright_legs(group, pulled)
    near = (distance <= 0.75 * group.hef) & (bars.diameter[legs] <= _THICKEST_LEG)
    found = []
    for column in np.flatnonzero(near.any(axis=0)):
        leg = legs[column]
        crack = group.hef - distance[:, column].min() / 1.5
        inside = min(crack, -bars.b[leg, 2]) + bars.a[leg, 2] + bars.bend_before[leg]
        outside = -bars.b[leg, 2] - crack + bars.after[leg] / (2 if bars.is_link[leg] else 1)
        crosses = -bars.b[leg, 2] + bars.bend_after[leg] > crack
        if crosses and (force := _leg_force(group, leg, inside, bars.before[leg] > 0, outside)):
            found.append((column, crack, force, inside, outside))
    if not found:
        return None
    columns, cracks, carried, insides, outsides = map(np.array, zip(*found))
    shares = _own_shares(group, legs[columns], near[:, columns])
    total = float(forces.anchors[pulled].sum())

    def limit(way: Handed) -> float:
        """The anchor with the least bars for its force sets it."""
        return min(total * float((shares @ way.forces / forces.anchors[pulled]).min()), way.body)

    def from_ends(depth: float) -> float:
        deep = from_each_surface(group.deeper(max(depth - group.hef, 0)))
        return max(cone(each, replace(forces, compression=0.0), "").resistance for each in deep)

    crossing = Legs(legs[columns], cracks, forces=carried, inward=np.array([0.0, 0.0, -1.0]))
    best = max(ways_on(group, crossing, far_face=group.site.thickness, from_ends=from_ends), key=limit)
    sheet = Sheet("fastening.reinforcement", case)
    group.note_concrete(sheet)
    sheet.put("n_legs", len(found))
    sheet.put("n_own", float(shares.sum()), clause="less the neighbours' shares")
    sheet.put("l_1", insides.min(), "mm", clause="the least inside the cone")
    sheet.put("l_out", outsides.min(), "mm", clause="the least outside it")
    note = _note_way(sheet, best, crossing)
    resistance = sheet.put(
        "N_Rd", limit(best), "kN", clause="each leg at the lesser of its bond and its yield, (7.31) to (7.33)"
    )
    added = group.neighbours.on_cones(group.site, pulled, group.hef, case).note(sheet, "N_Ed_others")
    return Mode(
        sheet,
        f"The reinforcement across the cone, {len(found)} legs,",
        total + added,
        resistance=resistance,
        mark=group.mark,
        note=note,
        reinforced=True,
    )


def _note_way(sheet: Sheet, way: Handed, legs: Legs) -> str:
    if way.body < np.inf:
        sheet.put("F_Rd_ends", way.body, "kN", clause="the break-out from the legs' ends, which limits them")
        return f"The legs are not lapped on, and the concrete resists {kn(way.body)} from their ends."
    sheet.assume("The member's own bars, which the legs reach or lap with, are taken to have room for their force")
    return "Their laps limit them." if (way.forces < legs.forces).any() else ""


def edge_reinforcement(
    group: Group, edge: Edge, row: Ints, *, shear: float, case: str, from_ends: Callable[[float], float]
) -> Mode | None:
    """`row` holds the anchors nearest to the edge, and `from_ends` gives what it resists from a line behind them."""
    if not group.cast_in or not len(group.bars.bar) or shear <= 0:
        return None
    direction, c1 = edge.direction, edge.distance
    bars, along = group.bars, np.array([-direction[1], direction[0]])
    front = float((group.points[row] @ direction).max())
    legs = np.flatnonzero(
        bars.ribbed
        & (abs(bars.heading[:, :2] @ direction) > 0.95)
        & (bars.diameter <= _THICKEST_LEG)
        & (-bars.b[:, 2] < min(group.hef, c1))
    )
    others = group.site.neighbours[:, :2]
    found = []
    for leg in legs.tolist():
        asides = abs(group.points[row] @ along - bars.a[leg, :2] @ along)
        ends = sorted(
            [
                (bars.a[leg, :2] @ direction, bars.before[leg], bars.bend_before[leg]),
                (bars.b[leg, :2] @ direction, bars.after[leg], bars.bend_after[leg]),
            ]
        )
        (back, behind, _), (tip, beyond, bend) = ends
        crack = front + np.hypot(asides.min(), bars.a[leg, 2]) / 1.5
        outside = crack - back + behind / (2 if bars.is_link[leg] else 1)
        mine = int((asides <= 0.75 * c1).sum())
        if mine and back < crack and (force := _leg_force(group, leg, tip + bend - crack, beyond > 0, outside)):
            beside = abreast(others @ direction - front, (others - group.points[row[asides.argmin()]]) @ along)
            theirs = float(beside @ (abs((others - bars.a[leg, :2]) @ along) <= 0.75 * c1))
            found.append((leg, -crack, force, mine / (mine + theirs)))
    if not found:
        return None
    rows, cracks, carried, shares = map(np.array, zip(*found))
    sheet = Sheet("fastening.edge_reinforcement", case)
    group.note_concrete(sheet)
    sheet.put("n_legs", len(rows))
    sheet.put("n_own", float(shares.sum()), clause="less the neighbours' shares")
    deepest = max(-float(bars.b[rows, 2].min()), 0.0)
    e_s = sheet.put("e_s", deepest + group.gap + group.thickness / 2, "mm")
    z = sheet.put(
        "z", 0.85 * min(group.site.thickness - deepest, 2 * group.hef, 2 * c1), "mm", "0.85·min(d, 2·h_ef, 2·c1)"
    )

    def limit(way: Handed) -> float:
        return min(float(shares @ way.forces) / anchor_shear.tie_force(1, max(e_s, 0), z), way.body)

    crossing = Legs(rows, cracks, forces=carried, inward=np.r_[-direction, 0])
    far_face = float(group.site.run_along(group.points[row], -direction).min()) - front
    ways = ways_on(group, crossing, far_face=far_face, from_ends=lambda end: from_ends(max(end + front, 0)))
    best = max(ways, key=limit)
    sheet.put(
        "N_Rd_re",
        float(shares @ best.forces),
        "kN",
        clause="each leg at the lesser of its bond and its yield, (7.51) to (7.53)",
    )
    note = _note_way(sheet, best, crossing)
    return Mode(
        sheet,
        f"The reinforcement at the edge, {len(rows)} legs,",
        shear,
        resistance=sheet.put("V_Rd", limit(best), "kN", "N_Rd_re/(e_s/z + 1)", "(6.6)"),
        mark=group.mark,
        note=note,
        reinforced=True,
    )


def replaced_by(concrete: Mode, bars: Mode | None) -> list[Mode]:
    """Where the concrete alone is too weak and the bars are stronger, they are checked in its place."""
    if bars is None:
        return [concrete]
    if not concrete.sheet.case:
        return [concrete, bars]
    if concrete.utilisation <= 1:
        return [concrete]
    if bars.utilisation >= concrete.utilisation:
        note = f"{bars.what} resists only {kn(bars.resistance)}. {bars.note}"
        return [replace(concrete, note=f"{concrete.note} {note}".strip())]
    concrete.sheet.put("F_Rd_bars", bars.resistance, "kN", clause=bars.sheet.clause)
    note = f"The concrete alone resists {kn(concrete.resistance)}. {bars.note}".strip()
    return [replace(bars, sheet=concrete.sheet, mark=concrete.mark, note=note), bars]


def lapped_bars(group: Group, forces: Forces, case: str) -> Mode:
    """A ribbed anchor with no head hands its force to the bars beside it. EN 1992-1-1 8.7."""
    sheet, bars = Sheet("fastening.lap", case), group.bars
    pulled = np.flatnonzero(forces.anchors > 0)
    total, mark = float(forces.anchors[pulled].sum()), group.mark
    if not bars.reinforced:
        return Mode(
            sheet,
            "",
            total,
            mark=mark,
            reason="A ribbed anchor must lap with the member's bars, and none are modelled.",
        )
    group.note_concrete(sheet)
    legs, distance = _upright_legs(group, pulled)
    reach = max(4 * group.diameter, 150) + group.diameter
    near = distance <= reach
    held, overlaps = np.zeros(len(pulled)), []
    for column in np.flatnonzero(near.any(axis=0)):
        leg, size = legs[column], float(bars.diameter[legs[column]])
        gap = distance[:, column].min() - (size + group.diameter) / 2
        overlap = min(group.depth, -bars.b[leg, 2]) + bars.a[leg, 2] - bond.lap_gap_allowance(gap, size)
        if overlap >= bond.least_lap(0, size, 1.5):
            fbd, fyd = leg_strengths(group, leg)
            below = -bars.b[leg, 2] - group.depth + bars.after[leg]
            force = min(
                anchor_tension.leg_bond(overlap, size, fbd, 1.5, fyd),
                anchor_tension.leg_bond(max(below, 0), size, fbd, 1.0, fyd),
            )
            others = norm(group.site.neighbours[:, :2] - bars.a[leg, :2]) <= reach
            held += force * near[:, column] / (near[:, column].sum() + others.sum())
            overlaps.append(overlap)
    sheet.put("n_legs", len(overlaps))
    sheet.put("l_0", min(overlaps, default=0), "mm", clause="the least, less the gap")
    fctd = strength.fctd(min(group.concrete.concrete.fck, 60), group.code.alpha_ct, group.code.gamma_c)
    fbd = bond.bond_strength(fctd, group.diameter, good_bond=group.good_bond(np.array([0.0, 0.0, 1.0])))
    own = anchor_tension.leg_bond(max(overlaps, default=0), group.diameter, fbd, 1.5, np.inf)
    share = float((np.minimum(held, own) / forces.anchors[pulled]).min())
    resistance = sheet.put(
        "N_Rd", total * share, "kN", clause="each bar at the lesser of its lap and its yield, (8.10), α6 = 1.5"
    )
    if not overlaps:
        sheet.doubt("no bar laps with the anchors, so the concrete alone would have to carry their force")
    return Mode(sheet, f"The lap with {len(overlaps)} bars", total, resistance=resistance, mark=mark)
