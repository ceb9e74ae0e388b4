"""Concrete edge failure in shear. EN 1992-4 7.2.2.5."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
import shapely

from ankkuri.checks.formulas import anchor_shear as formulas
from ankkuri.checks.formulas import anchor_tension
from ankkuri.checks.geometry.arrays import ROUNDING, Floats, Ints
from ankkuri.checks.geometry.likeness import once_for_like
from ankkuri.checks.geometry.sections import Region, plane_axes
from ankkuri.checks.measure.site_in_plane import Edge, Site
from ankkuri.checks.measure.site_rows import abreast, front_rows
from ankkuri.checks.results.sheet import Sheet
from ankkuri.checks.rules.fastenings.cone import for_whole
from ankkuri.checks.rules.fastenings.group import Group, Mode, least_used, severity
from ankkuri.checks.rules.fastenings.readings import with_each_thickness
from ankkuri.checks.rules.fastenings.supplementary import edge_reinforcement, replaced_by

_NO_FORCE = 1e-6  # N; stands in where the shear points away, so that the resistance straight at the edge is shown
_FAR_END = 4  # times its own length away
_PAST_EDGE = 5 * ROUNDING  # mm beyond an edge's line, where concrete shows that the edge has ended


class _Row(NamedTuple):
    """Anchors in order along an edge, with their forces towards it and along it."""

    anchors: Ints
    towards: Floats
    along: Floats

    @property
    def force(self) -> float:
        return max(float(np.hypot(self.towards.sum(), self.along.sum())), _NO_FORCE)


def edge_modes(group: Group, shear: Floats, each: Floats, case: str) -> list[Mode]:
    """At every edge within reach, in the reading of the concrete's thickness that serves best."""
    sites = with_each_thickness(group.site, group.diameter)
    readings = (group if site is group.site else replace(group, site=site) for site in sites)
    reach = formulas.edge_reach(group.hef, group.diameter)
    return least_used(
        (
            mode
            for number, near in enumerate(reading.site.edges)
            if near.distance < reach
            for mode in _edge(reading, number, shear=shear, each=each, case=case)
        )
        for reading in readings
    )


def _edge(group: Group, number: int, *, shear: Floats, each: Floats, case: str) -> list[Mode]:
    """The row nearest to the edge takes all the shear towards it, and its share of what runs along it.

    A skew row is taken as if all of it were as near as its first anchor, and fades into that anchor alone.
    """
    near = group.site.edges[number]
    axes = plane_axes(near.direction)
    rows = front_rows(group.points, near.direction, float(group.points[near.anchor] @ axes[0]))
    modes = []
    for _, anchors in rows:
        twisting = ((each[anchors] - shear / len(each)) @ axes[0]).clip(0)
        row = _Row(anchors, max(float(shear @ axes[0]), 0) / len(anchors) + twisting, each[anchors] @ axes[1])
        modes.append(_of_row(group, number, row, case))
    concrete = modes[0] if len(modes) == 1 else _blended(modes, np.array([weight for weight, _ in rows]))
    pushed = float(shear @ axes[0]) > 1 or bool(((each[rows[0][1]] - shear / len(each)) @ axes[0] > 1).any())
    if not pushed or (case and concrete.utilisation <= 1):
        return [concrete]
    anchors = rows[0][1]
    bars = edge_reinforcement(
        group, near, anchors, shear=concrete.demand, case=case, from_ends=partial(_from_ends, group, near, anchors)
    )
    return replaced_by(concrete, bars)


def _blended(modes: list[Mode], weights: Floats) -> Mode:
    """The sheet shows the working for the fullest row."""
    demands, resistances = np.array([(mode.demand, max(mode.resistance, _NO_FORCE)) for mode in modes]).T
    demand = float(weights @ demands)
    resistance = demand / float(weights @ (demands / resistances))
    sheet = modes[0].sheet
    sheet.steps = [("V_Rd_row", *step[1:]) if step[0] == "V_Rd" else step for step in sheet.steps]
    sheet.put("psi_skew", resistance / resistances[0], clause="between the whole row and its nearest anchors alone")
    return replace(modes[0], demand=demand, resistance=sheet.put("V_Rd", resistance, "kN", "V_Rd_row·psi_skew"))


def _of_row(group: Group, number: int, row: _Row, case: str) -> Mode:
    """Anchors further apart than 3 c1 break out on their own."""
    near = group.site.edges[number]
    y = group.points[row.anchors] @ plane_axes(near.direction)[1]
    found = []
    for part in np.split(np.arange(len(y)), np.flatnonzero(np.diff(y) > 3 * near.distance) + 1):
        own = _Row(row.anchors[part], row.towards[part], row.along[part])
        sheet = group.sheet("fastening.edge", case)
        added = group.neighbours.on_wedge(group.points[own.anchors], near.direction, near.distance, case)
        loaded = own._replace(towards=own.towards + added.note(sheet, "V_Ed_others") / len(part))
        resistance, region = _resistance(sheet, group, near, loaded)
        if added.guessed and own.force <= resistance:
            sheet.doubt("the fastening in front has no load case of this name, so its largest load was added")
        what = _describe(sheet, group, near)
        mark = partial(group.mark, area=region, edge=number)
        mode = Mode(sheet, what, loaded.force, resistance=resistance, mark=mark, note=added.remark)
        whole = row._replace(towards=row.towards + added.force / len(y)).force
        found.append(for_whole(mode, whole, "V_Rd") if len(part) < len(y) else mode)
    return max(found, key=severity)


def _describe(sheet: Sheet, group: Group, near: Edge) -> str:
    """Names the edge, and notes where the formula is stretched to reach it."""
    if not group.forms_cone:
        sheet.assume(f"The edge formula of EN 1992-4 is applied to {group.kind} anchors, which act as dowels")
    if group.gap > group.diameter / 2:
        sheet.assume("The edge formula of EN 1992-4 is applied to anchors with a lever arm, without its moment")
    if near.length < near.distance and _ends_in_concrete(group.site, near):
        sheet.doubt(f"the edge is only {near.length:.0f} mm long and is taken as endless")
    elif _FAR_END * near.length < near.distance:
        sheet.doubt("it is the far end of a narrow member, to which the formula gives no credit for its distance")
    if near.distance > near.clear + ROUNDING:
        return f"A hole of {near.length:.0f} mm at {near.clear:.0f} mm, taken as an edge at {near.distance:.0f} mm,"
    return f"The edge at {near.distance:.0f} mm"


def _ends_in_concrete(site: Site, near: Edge) -> bool:
    """A notch or an opening does. The end of a narrow member does not, and its formula knows its width."""
    beside = np.array([[near.clear + _PAST_EDGE, side * near.clear] for side in (-1, 1)]) @ plane_axes(near.direction)
    return bool(shapely.contains_xy(site.outline, *(site.points[near.anchor] + beside).T).any())


def _from_ends(group: Group, near: Edge, anchors: Ints, back: float) -> float:
    """What the edge resists from a line this far behind the row, where bars that lap with nothing end."""
    moved = replace(group, site=group.site.moved(-back * near.direction))
    row = _Row(anchors, np.ones(len(anchors)), np.zeros(len(anchors)))
    return _resistance(Sheet(), moved, replace(near, distance=near.distance + back), row)[0]


def _resistance(sheet: Sheet, group: Group, near: Edge, row: _Row) -> tuple[float, Region]:
    site, axes = group.site, plane_axes(near.direction)
    y = group.points[row.anchors] @ axes[1]
    c1, name = sheet.put("c1", near.distance, "mm"), "c1"
    c2 = _side_distances(site, near, row.anchors)
    sheet.put("c2", min(c2), "mm")
    h = sheet.put("h", site.thickness, "mm")
    if max(*c2, h) <= 1.5 * c1:
        spacing, name = float(np.diff(y).max(initial=0)), "c1_narrow"
        sheet.put("c_max", max(c2), "mm")
        sheet.put("s_max", spacing, "mm")
        c1 = sheet.put(
            name,
            formulas.narrow_edge_distance(c1, max(c2), h, spacing),
            "mm",
            "min(max(c_max/1.5, h/1.5, s_max/3), c1)",
            "(7.50)",
        )
    fck, cracked, d = group.note_concrete(sheet), group.concrete.cracked, min(group.diameter, 60)
    strength = min(group.concrete.concrete.cube, 60) if group.etag else fck
    lf = sheet.put("l_f", min(group.hef if group.etag else formulas.load_length(group.hef, d), h), "mm")
    basic = formulas.basic_edge(d, lf, strength, c1, cracked=cracked) / anchor_tension.GAMMA_CONCRETE
    sheet.put("d_nom", d, "mm")
    alpha, beta = formulas.edge_exponents(d, lf, c1)
    sheet.put("alpha", alpha, "", f"0.1·√(l_f/{name})", "(7.42)")
    sheet.put("beta", beta, "", f"0.1·(d_nom/{name})^0.2", "(7.43)")
    if group.etag:
        sheet.put("f_ck_cube", strength, "MPa")
    root = "√f_ck_cube" if group.etag else "√fck"
    sheet.put("V0_Rd", basic, "kN", f"{1.7 if cracked else 2.4}·d_nom^alpha·l_f^beta·{root}·{name}^1.5/1.5", "(7.41)")

    width, region = _break_out(site, near, row.anchors, c1=c1)
    sheet.put("b_V", width, "mm")
    area = sheet.put("Ac_V", width * min(h, 1.5 * c1), "mm²", f"b_V·min(h, 1.5·{name})")
    factors = area / sheet.put("A0c_V", 4.5 * c1**2, "mm²", f"4.5·{name}²", "(7.44)")
    factors *= sheet.put(
        "psi_s",
        anchor_tension.psi_edge(min(c2), 1.5 * c1),
        "",
        f"0.7 + 0.3·c2/(1.5·{name})" if min(c2) < 1.5 * c1 else "",
        "(7.45)",
    )
    factors *= sheet.put("psi_h", formulas.psi_thickness(c1, h), "", f"max(√(1.5·{name}/h), 1)", "(7.46)")
    e = abs(float(row.towards @ (y - y.mean()))) / row.force  # of the whole resultant, so a trifle cannot set it
    factors *= sheet.put(
        "psi_ec",
        anchor_tension.psi_eccentric(e, 3 * c1),
        "",
        f"1/(1 + 2·{e:.0f}/(3·{name}))" if e > 0.5 else "",
        "(7.47)",
    )
    towards, along = max(float(row.towards.sum()), _NO_FORCE), abs(float(row.along.sum()))
    factors *= sheet.put("psi_alpha", formulas.psi_angle(towards, along, 0.4 if group.etag else 0.5), clause="(7.48)")
    factors *= sheet.put("psi_re", 1.4 if cracked and _has_edge_bars(group, near, y) else 1.0, clause="7.2.2.5(13)")
    resistance = sheet.put(
        "V_Rd", basic * factors, "kN", "V0_Rd·Ac_V/A0c_V·psi_s·psi_h·psi_ec·psi_alpha·psi_re", "(7.40)"
    )
    return resistance, region


@once_for_like
def _side_distances(site: Site, near: Edge, anchors: Ints) -> tuple[float, float]:
    along = plane_axes(near.direction)[1]
    return site.beside(anchors[0], -along), site.beside(anchors[-1], along)


@once_for_like
def _break_out(site: Site, near: Edge, anchors: Ints, *, c1: float) -> tuple[float, Region]:
    """Its width on the edge, and its plan. They are the same for each direction of the shear."""
    axes, c2 = plane_axes(near.direction), _side_distances(site, near, anchors)
    x, y = float(site.points[near.anchor] @ axes[0]), site.points[anchors] @ axes[1]
    lows, highs = _widths(site, axes, x=x, y=y, c1=c1)
    lows, highs = np.maximum(lows, y[0] - c2[0]), np.minimum(highs, y[-1] + c2[1])
    corners = np.array([(x, y[0]), (x + near.clear, lows[0]), (x + near.clear, highs[-1]), (x, y[-1])]) @ axes
    region = shapely.convex_hull(shapely.multipoints(corners))
    return max(float((highs - lows).sum()) - _lost_to_holes(site, region, axes[1]), 0.0), region


def _widths(site: Site, axes: Floats, *, x: float, y: Floats, c1: float) -> tuple[Floats, Floats]:
    """Where each anchor's part of the break-out begins and ends. A neighbour beside it takes its half of the gap."""
    middles = (y[:-1] + y[1:]) / 2
    sides = np.minimum(np.array([y - np.r_[-np.inf, middles], np.r_[middles, np.inf] - y]), 1.5 * c1)
    if len(site.neighbours):
        ahead, along = (site.neighbours[:, :2] @ axes.T).T
        aside = along - y[:, None]
        weight = abreast(ahead - x, aside)
        for side, sign in zip(sides, (-1, 1)):
            side -= (weight * (sign * aside > 0) * (side[:, None] - abs(aside) / 2).clip(0)).max(axis=1)
    return y - sides[0], y + sides[1]


def _lost_to_holes(site: Site, body: Region, along: Floats) -> float:
    """The width of the holes that lie in a break-out body. One that only grazes it costs next to nothing."""
    parts = [part for hole in site.holes if (part := hole.intersection(body)).area > 0]
    widths = [float(np.ptp(shapely.get_coordinates(part) @ along)) for part in parts]
    return sum(min(width, 2 * float(part.area) / max(width, ROUNDING)) for part, width in zip(parts, widths))


def _has_edge_bars(group: Group, near: Edge, y: Floats) -> bool:
    """A bar of 12 mm or more along the edge, near the surface, held by links or wires at 100 mm and 2 c1 at most."""
    bars = group.bars
    if not len(bars.bar):
        return False
    axes = plane_axes(near.direction)
    a, b = bars.a[:, :2] @ axes.T, bars.b[:, :2] @ axes.T
    front, reach = group.points[near.anchor] @ axes[0], 1.5 * near.distance
    along_edge = (
        (abs(bars.heading[:, :2] @ axes[1]) > 0.95)
        & bars.ribbed
        & (bars.diameter >= 12)
        & (a[:, 0] > front)
        & (-bars.b[:, 2] <= group.hef / 2.5)
    )
    along_edge &= (np.minimum(a[:, 1], b[:, 1]) < y[0]) & (np.maximum(a[:, 1], b[:, 1]) > y[-1])
    ties = (
        (abs(bars.heading[:, :2] @ axes[0]) > 0.95)
        & (np.maximum(a[:, 0], b[:, 0]) > front)
        & (np.minimum(a[:, 0], b[:, 0]) < front)
    )
    at = np.sort(a[ties & (-bars.b[:, 2] <= group.hef / 2.5) & (a[:, 1] > y[0] - reach) & (a[:, 1] < y[-1] + reach), 1])
    closely = (
        len(at) > 2 and at[0] < y[0] and at[-1] > y[-1] and np.diff(at).max() <= min(100, 2 * near.distance) + ROUNDING
    )
    return bool(along_edge.any() and closely)
