"""A steel column's base, checked whole: plate, bolts, lug, erection stage and pedestal."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

import numpy as np
import shapely

from ankkuri.checks.geometry.arrays import norm
from ankkuri.checks.geometry.sections import plane_axes, rectangle
from ankkuri.checks.measure.rigid_plate import share_shear
from ankkuri.checks.measure.sites import SIDES
from ankkuri.checks.measure.spreading import measure_spread
from ankkuri.checks.recognise.fastenings import Fastening
from ankkuri.checks.recognise.fixtures import Lug
from ankkuri.checks.results import Check, Status
from ankkuri.checks.rules.bases import holes, lug, plate
from ankkuri.checks.rules.bases.base import Base
from ankkuri.checks.rules.bases.envelope import Envelope
from ankkuri.checks.rules.bases.erection import check_erection
from ankkuri.checks.rules.bearings import local_pressure
from ankkuri.checks.rules.context import Context
from ankkuri.checks.rules.fastenings.actions import NO_LOAD, TRIAL, Action
from ankkuri.checks.rules.fastenings.anchors import anchor_checks
from ankkuri.checks.rules.fastenings.group import Group, Mode, governing, worst_modes
from ankkuri.checks.rules.fastenings.remedies import Checks, Option, anchor_options, least_step, mends, with_remedies
from ankkuri.checks.rules.fastenings.resistance import Case, case_of, in_shear, in_tension
from ankkuri.checks.rules.sheet import kn, ratio

_PLATE_THICKNESSES = (10, 12, 15, 20, 25, 30, 35, 40, 45, 50, 60, 70, 80, 100)
_IN_PLATE = ("base.bearing", "base.moment", "base.tension", "base.tstub", "base.hole_bearing", "base.block_tearing")
_IN_SHEAR = ("base.shear", "fastening.steel_shear", "fastening.edge", "fastening.pryout", "fastening.interaction")
_NO_REMEDY = "No single change of plate, bolts or lug that was tried mends this: redesign the base."


def check_base(context: Context, fastening: Fastening, group: Group, actions: Sequence[Action]) -> list[Check]:
    assert fastening.plate is not None and fastening.attached is not None
    spread = measure_spread(context.structure, fastening.member, group.plane, fastening.plate.outline)
    base = Base(group, fastening.plate, fastening.attached, spread, fastening.lug, fastening.washer, fastening.levelled)
    if not group.site.in_concrete:
        return list(anchor_checks(group, []).values())
    checks = _checks(base, actions)
    pedestal = governing(
        check for action in actions if action.case and not action.erection for check in _pedestal(context, base, action)
    )
    return with_remedies(checks, lambda rule: _options(base, actions, checks, rule), _NO_REMEDY) + list(
        pedestal.values()
    )


def _checks(base: Base, actions: Sequence[Action]) -> dict[str, Check]:
    bolts = plate.Bolts(base)
    sides = plate.envelopes(base, bolts)
    checks, cases = [plate.check_grout(base), holes.check_holes(base)], []
    for given in [action for action in actions if not action.erection] or [NO_LOAD]:
        action = _with_lug_moment(base, _after_friction(base, given))
        pulls = [plate.bolt_forces(base, sides, action.tension, moment) for moment in action.moments]
        checks += [
            plate.check_bearing(base, action),
            plate.check_tension(base, bolts, action),
            plate.check_moment(base, bolts, sides, action),
        ]
        checks.append(plate.check_stubs(base, [each for each in pulls if each], action.case))
        pried = [
            each
            and replace(
                each, anchors=np.array([stub.with_prying(force) for stub, force in zip(base.stubs, each.anchors)])
            )
            for each in pulls
        ]
        # A lug takes the shear, and leaves the bolts only the torsion.
        case = Case(
            action.case, tuple(pried), tuple((shear * (base.lug is None), torsion) for shear, torsion in action.shears)
        )
        checks += [*_shear(base, given, action, case), _ductility(base, case)]
        cases.append(case)
    checks += anchor_checks(base.group, cases).values()
    standing = replace(base.group, bearing=None, clamped=base.levelled)
    for action in (action for action in actions if action.erection):
        case = case_of(standing, action)
        checks.append(check_erection(base, case))
        in_concrete = anchor_checks(standing, [case])
        checks += [
            check
            for rule, check in in_concrete.items()
            if "steel" not in rule and rule != "fastening.interaction" and None not in case.pulls
        ]
    return governing(checks)


def _friction(base: Base, action: Action) -> float:
    return base.inputs.friction * max(-action.tension, 0)


def _after_friction(base: Base, action: Action) -> Action:
    friction = _friction(base, action)
    return replace(
        action,
        shears=tuple(
            (shear * max(1 - friction / max(float(norm(shear)), 1e-9), 0), torsion) for shear, torsion in action.shears
        ),
    )


def _with_lug_moment(base: Base, action: Action) -> Action:
    """The lug's reaction lies below the plate, which adds to the moment on the base."""
    if base.lug is None or not action.has_shear:
        return action
    arm = lug.lever_arm(base)
    if len(action.shears) == 1 and len(action.moments) == 1:
        return replace(action, moments=(action.moments[0] - arm * action.shears[0][0],))
    return replace(
        action, moments=tuple((float(norm(action.moments[0])) + arm * float(norm(action.shears[0][0]))) * SIDES)
    )


def _shear(base: Base, given: Action, action: Action, case: Case) -> list[Check]:
    """The lug or the holes, and the resistance of the whole base."""
    acting = [shear for shear, _ in action.shears if shear.any()]
    shears = acting or list(TRIAL * SIDES)
    total = float(norm(shears[0]))
    if base.lug:
        own = modes = worst_modes(lug.lug_modes(base, shear, action.case) for shear in shears)
    else:
        shared = [share_shear(base.group.points, *each) for each in case.shearing or [(shears[0], 0.0)]]
        on_bolt = max((float(norm(each).max()) for each in shared if each is not None), default=0.0)
        own = worst_modes([holes.hole_modes(base, on_bolt, action.case)])
        modes = own | in_shear(base.group, replace(case, shears=tuple((shear, 0.0) for shear in shears)))
    checks = [mode.close(bool(acting or (case.shearing and not base.lug))) for mode in own.values()]
    if not base.lug and (washers := holes.check_washers(base, on_bolt if case.shearing else 0.0, action.case)):
        checks.append(washers)

    sheet = base.sheet("base.shear", "EN 1993-1-8 6.2.2", action.case)
    for concrete, bars in (("fastening.edge", "fastening.edge_reinforcement"), ("lug.edge", "lug.edge_reinforcement")):
        if bars in modes:
            del modes[max((concrete, bars), key=lambda rule: modes[rule].utilisation)]
    weakest = max(modes.values(), key=lambda mode: mode.demand / max(mode.resistance, 1e-9) * (not mode.reason))
    sheet.doubts = dict(weakest.sheet.doubts)
    resistance = sheet.put(
        "V_Rd_steel", total * weakest.resistance / weakest.demand, "kN", clause=f"{weakest.sheet.rule} governs"
    )
    if friction := _friction(base, given):
        sheet.use(base.inputs, "friction")
        resistance += sheet.put("F_f_Rd", friction, "kN", f"{base.inputs.friction:g}·{kn(-given.tension)}", "(6.1)")
    sheet.put("V_Rd", resistance, "kN")
    left_out = [rule.split(".")[1] for rule, mode in modes.items() if mode.reason]
    note = f"That leaves out {' and '.join(left_out)} failure." if left_out else ""
    demand = max(float(norm(shear)) for shear, _ in given.shears)
    what = f"In shear, through its {'lug' if base.lug else 'bolts'}{' and friction' * bool(friction)}, the base"
    return [*checks, Mode(sheet, what, demand, resistance, base.mark(), note=note).close(demand > 0)]


def _ductility(base: Base, case: Case) -> Check:
    sheet = base.sheet("base.ductility", "N_Rd,c ≥ 1.25 N_Rd,s, by 210", case.name)
    if case.name and not case.pulling:
        return sheet.close(Status.PASS, None, "No bolt is in tension.", "", base.mark())
    modes = in_tension(base.group, replace(case, name=""))
    if "fastening.reinforcement" in modes:
        del modes[max(("fastening.cone", "fastening.reinforcement"), key=lambda rule: modes[rule].utilisation)]
    brittle = max((mode for mode in modes.values() if not mode.steel), key=lambda mode: mode.utilisation)
    if "fastening.steel_tension" not in modes or not brittle.utilisation:
        return sheet.skip("The bolts' resistance in the concrete is not known.", base.mark())
    steel = sheet.put("N_Rd_s", modes["fastening.steel_tension"].resistance, "kN")
    concrete = sheet.put(
        "N_Rd_c",
        modes["fastening.steel_tension"].demand / brittle.utilisation,
        "kN",
        clause=f"for the most loaded bolt, {brittle.sheet.rule}",
    )
    message = f"The concrete holds {concrete / steel:.2f} times what breaks a bolt; 1.25 makes the failure ductile."
    if not case.name:
        return sheet.skip(f"No load given. {message}", base.mark())
    if concrete >= 1.25 * steel:
        return sheet.close(Status.PASS, None, message, "", base.mark())
    return sheet.close(
        Status.REVIEW,
        None,
        f"{message} For review: that is needed where the frame's analysis counts on the base yielding.",
        "",
        base.mark(),
    )


def _pedestal(context: Context, base: Base, action: Action) -> Iterator[Check]:
    action = _with_lug_moment(base, _after_friction(base, action))
    sides: Sequence[Envelope] = plate.envelopes(base, plate.Bolts(base)) if action.moments[0].any() else ()
    areas = [(base.spread, max(-action.tension, 0.0))] if action.tension < 0 else []
    for moment in action.moments if sides else ():
        axis = int(abs(moment).argmax())
        number = 2 * axis + int(moment[axis] < 0)
        force = sides[number].row_force(action.tension, abs(moment[axis])) - action.tension
        if force > max(-action.tension, 0):  # the bolts pull, so only a block at the far edge bears
            # The block at f_jd is the least that could carry the force. It takes all of the flange's strip.
            edge = float(sides[number].strips.position[0])
            block = shapely.transform(
                rectangle((edge - max(sides[number].block_depth(force), 2 * base.joint.c), -1e4), (edge, 1e4)),
                lambda each, n=number: each @ plane_axes(-SIDES[n]),
            )
            areas.append(
                (
                    measure_spread(
                        context.structure, base.spread.member, base.group.plane, block.intersection(base.plate.outline)
                    ),
                    force,
                )
            )
    for spread, force in areas:
        for check in local_pressure(
            context, spread, action.case, force, ("pedestal.bearing", "pedestal.splitting"), b4_too=False
        ):
            yield check._at("", base.mark(base.plate.outline))
    for shear in (shear for shear, _ in action.shears if base.lug and shear.any()):
        axis = int(abs(shear).argmax())
        spread = lug.spread_of(base, np.sign(shear[axis]) * np.eye(2)[axis])
        rules = ("", "pedestal.lug_splitting")
        yield local_pressure(context, spread, action.case, float(norm(shear)), rules, b4_too=False)[1]._at(
            "", base.mark(base.lug and base.lug.section, "lug")
        )


def _options(base: Base, actions: Sequence[Action], before: Checks, rule: str) -> Iterator[Option]:
    if rule in _IN_PLATE:
        for thickness in (each for each in _PLATE_THICKNESSES if each > base.plate.thickness + 0.5):
            if mends(before, after := _checks(base.with_thickness(thickness), actions), rule):
                yield f"use a plate {thickness} mm thick", after
                break
    if rule.startswith("lug.") and (modelled := base.lug):
        longer = cache(lambda more: _checks(replace(base, lug=replace(modelled, depth=modelled.depth + more)), actions))
        if found := least_step(longer, before, rule, 10, min(300, base.group.site.thickness - modelled.depth - 50)):
            yield f"lengthen the lug by {found[0]} mm", found[1]
    if rule.startswith("lug.") or (rule in _IN_SHEAR and base.lug is None):
        for side, depth in ((60, 80), (80, 100), (100, 120), (120, 150), (150, 200)):
            solid = Lug(base.plate.element, rectangle((-side / 2, -side / 2), (side / 2, side / 2)), depth)
            if side < 0.6 * min(base.plate.sides) and mends(
                before, after := _checks(replace(base, lug=solid), actions), rule
            ):
                yield f"use a solid shear lug of {side} × {side} mm, {depth} mm into the concrete", after
                break
    if rule not in ("base.bearing", "base.hole_bearing", "base.block_tearing") and not rule.startswith("lug."):
        yield from anchor_options(
            base.group, lambda changed: _checks(replace(base, group=changed), actions), before, may_move=False
        )(rule)
    if rule == "fastening.cone":
        yield from _links(base, actions, before)


def _links(base: Base, actions: Sequence[Action], before: Checks) -> Iterator[Option]:
    """Hairpins of Ø12 round each bolt, from 50 mm under the surface to the bottom of the member."""
    group = base.group
    needed = ratio(before["fastening.cone"].values.get("F_Ed", 0), 40) / len(group.points)
    for legs in range(max(2 * math.ceil(needed / 2), 2), 9, 2):
        ring = 75 * np.array(
            [(math.cos(angle), math.sin(angle)) for angle in np.linspace(0, math.tau, legs, endpoint=False)]
        )
        places = (group.points[:, None] + ring).reshape(-1, 2)
        if shapely.contains_xy(group.site.outline.buffer(-45), *places.T).all():
            tied = replace(group, bars=group.bars.with_hairpins(places, 12, 50, group.site.thickness - 50))
            if mends(before, after := _checks(replace(base, group=tied), actions), "fastening.cone"):
                yield (
                    f"add {legs // 2} Ø12 hairpin link{'s' * (legs > 2)} at each bolt, their legs 75 mm from it and down to the bottom bars",
                    after,
                )
                return
