"""A shear lug: its bearing on the concrete, its steel, and the edge in front of it."""

from dataclasses import replace
from functools import partial

import numpy as np

from ankkuri.checks.codes.strengths import compressive
from ankkuri.checks.formulas import pressure, strength
from ankkuri.checks.formulas import steel_members as steel
from ankkuri.checks.geometry.arrays import Floats
from ankkuri.checks.geometry.sections import Plane, plane_axes
from ankkuri.checks.measure.base_shapes import LugFace, lug_face
from ankkuri.checks.measure.spreading import Spread
from ankkuri.checks.recognise.anchors import AnchorKind
from ankkuri.checks.results.sheet import Sheet, ratio
from ankkuri.checks.rules.bases.base import Base
from ankkuri.checks.rules.fastenings.edge import edge_modes
from ankkuri.checks.rules.fastenings.group import Mode


def lever_arm(base: Base) -> float:
    assert base.lug is not None
    return base.group.gap + base.lug.depth / 2


def _components(shear: Floats) -> list[tuple[Floats, float]]:
    return [(np.sign(shear[axis]) * np.eye(2)[axis], abs(float(shear[axis]))) for axis in (0, 1) if shear[axis]]


def _stiff_parts(face: LugFace, stress: float) -> tuple[float, float, float]:
    """The effective width, and the longest outstand and field within it."""
    outstands = [min(each, steel.stiff_outstand(face.wall, stress)) for each in face.outstands]
    fields = [min(each, steel.stiff_field(face.wall, stress)) for each in face.fields]
    return face.webs + sum(outstands) + sum(fields), max(outstands, default=0.0), max(fields, default=0.0)


def spread_of(base: Base, direction: Floats) -> Spread:
    """The lug's face as a loaded area. It spreads only sideways, since the surface lies just above."""
    assert base.lug is not None
    group, face, axes = base.group, lug_face(base.lug.section, direction), plane_axes(direction)
    centre = np.array([face.front, sum(face.sides) / 2]) @ axes
    width, depth = face.sides[1] - face.sides[0], base.lug.depth
    aside = min(float(group.site.run_along(centre[None], sign * axes[1])[0]) for sign in (1, -1))
    ahead = min(float(group.site.run_along(centre[None], direction)[0]), 5000)
    wide = max(min(2 * aside, 3 * width, width + ahead), width)
    plane = Plane.through(
        group.plane.place(centre, -depth / 2), -direction @ group.plane.axes[:2], axes[1] @ group.plane.axes[:2]
    )
    return Spread(
        plane=plane,
        member=base.spread.member,
        area=width * depth,
        sides=(width, depth),
        room=(wide, depth),
        similar=float(np.sqrt(wide / width)),
        depth=ahead,
    )


def lug_modes(base: Base, shear: Floats, case: str) -> list[Mode]:
    """Where the shear has two components, their utilisations and stresses are added."""
    assert base.lug is not None
    lug, group, total = base.lug, base.group, float(np.hypot(*shear))
    bearing = base.sheet("lug.bearing", case)
    stresses = base.sheet("lug.steel", case)
    fcd = compressive(bearing, group.code, group.concrete)
    if base.pocket and base.pocket.grout:
        bearing.use(base.pocket, "grout")
        in_grout = strength.fcd(base.pocket.grout, group.code.alpha_cc, group.code.gamma_c)
        if in_grout < fcd:
            fcd = bearing.put("fcd", in_grout, "MPa", clause="of the grout in its pocket")
    else:
        bearing.assume("A pocket round the lug is taken as filled with grout that is as strong as the concrete")
    depth = bearing.put("l", lug.depth, "mm", clause="in the concrete; the grout is not counted")
    stresses.rely_on(lug.element.inputs, "plate_steel")
    stresses.put("t_g", group.gap, "mm")
    stresses.put("l", depth, "mm")
    arm = stresses.put("e", lever_arm(base), "mm", "t_g + l/2")
    used = along = across = sheared = 0.0
    for (direction, force), end in zip(_components(shear), ("", "_2")):
        face = lug_face(lug.section, direction)
        factor = bearing.put("k" + end, spread_of(base, direction).similar, clause="√(A_c1/A_c0), spreading sideways")
        width, outstand, field = _stiff_parts(face, factor * fcd)
        bearing.put(
            "b_ef" + end, width, "mm", clause="as far as the walls deflect less than the concrete's crushing strain"
        )
        used += ratio(
            force,
            bearing.put(
                "F_Rdu" + end,
                pressure.resistance(width * depth, fcd, factor),
                "kN",
                f"b_ef{end}·l·fcd·k{end}",
                "(6.63)",
            ),
        )
        along += force * arm / stresses.put("W_pl" + end, face.plastic_modulus, "mm³")
        across += force / (width * depth) * max(outstand**2 / 2, field**2 / 12) / (face.wall**2 / 4)
        sheared += force / stresses.put("A_v" + end, face.web_area, "mm²")
    bearing.put("V_Rd", total / used, "kN")
    stresses.put("V_Ed", total, "kN")
    stresses.put("sigma_y", along, "MPa", "V_Ed·e/W_pl")
    stresses.put("sigma_x", across, "MPa", clause="the walls bending sideways")
    stresses.put("tau", sheared, "MPa", "V_Ed/A_v")
    # The two bending stresses may have opposite signs, which is the worse case.
    equivalent = stresses.put(
        "sigma_eq",
        steel.von_mises(along, -across, sheared),
        "MPa",
        "√(sigma_y² + sigma_x² + sigma_y·sigma_x + 3·tau²)",
        "(6.1)",
    )
    fy = (
        strength.plate_yield(lug.element.inputs.plate_steel.fyk, lug_face(lug.section, _components(shear)[0][0]).wall)
        / group.code.gamma_m0
    )
    stresses.put("f_y", fy, "MPa")
    resistance = stresses.put("V_Rd", total * fy / equivalent, "kN", "V_Ed·f_y/sigma_eq")
    mark = partial(base.mark, lug.section, "lug")
    return [
        Mode(bearing, "In front of the lug, the concrete", total, resistance=total / used, mark=mark),
        Mode(stresses, "In bending and shear, the lug", total, resistance=resistance, mark=mark, steel=True),
        *_edges(base, shear, case),
    ]


def _edges(base: Base, shear: Floats, case: str) -> list[Mode]:
    """EN 1992-4 has no rule for lugs. The lug is taken as anchors at its corners, as thick as its walls."""
    assert base.lug is not None
    left, bottom, right, top = base.lug.section.bounds
    corners = np.array([(left, bottom), (left, top), (right, bottom), (right, top)])
    site = replace(base.group.site, points=corners, neighbours=np.zeros((0, 3)))
    wall = min(2 * base.lug.section.area / base.lug.section.length, 60)
    dowels = replace(base.group, site=site, kind=AnchorKind.HEADED, diameter=wall, hef=base.lug.depth, product=None)
    modes = edge_modes(dowels, shear, np.tile(shear / 4, (4, 1)), case)
    for mode in modes:
        mode.sheet.rule = mode.sheet.rule.replace("fastening.", "lug.")
        mode.sheet.assume(
            "EN 1992-4 has no rule for lugs: it is taken as anchors at its corners, as thick as its walls"
        )
    if not modes:
        return [Mode(Sheet("lug.edge", case), "No edge lies near the lug", 1.0, resistance=np.inf, mark=base.mark)]
    return modes
