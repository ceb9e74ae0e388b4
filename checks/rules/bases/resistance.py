"""Every check of a base's plate, bolts and lug, for every load case."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from ankkuri.checks.geometry.arrays import ROUNDING, Floats, norm
from ankkuri.checks.measure.rigid_plate import share_shear
from ankkuri.checks.measure.site_in_plane import SIDES
from ankkuri.checks.results import Check, Status
from ankkuri.checks.results.rule_table import title_of
from ankkuri.checks.results.sheet import kn
from ankkuri.checks.rules.bases import holes, lug, plate
from ankkuri.checks.rules.bases.base import Base
from ankkuri.checks.rules.bases.erection import check_erection
from ankkuri.checks.rules.fastenings.actions import NO_LOAD, TRIAL, Action
from ankkuri.checks.rules.fastenings.anchors import anchor_checks
from ankkuri.checks.rules.fastenings.group import Mode, governing, worst_modes
from ankkuri.checks.rules.fastenings.resistance import Case, case_of, in_shear, in_tension


def base_checks(base: Base, actions: Sequence[Action], bolts: plate.Bolts | None = None) -> dict[str, Check]:
    bolts = bolts or plate.Bolts(base)
    sides = bolts.envelopes
    checks, cases = [plate.check_grout(base), holes.check_holes(base)], []
    for given in [action for action in actions if not action.erection] or [NO_LOAD]:
        action = on_plate(base, given)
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
        case = Case(action.case, tuple(pried), _on_bolts(base, action))
        checks += [*_shear(base, given, action, case), check_ductility(base, case)]
        cases.append(case)
    checks += anchor_checks(base.group, cases).values()
    standing = replace(base.group, bearing=None, clamped=base.levelled)
    for action in (action for action in actions if action.erection):
        case = replace(case_of(standing, action), concrete_only=True)
        checks.append(check_erection(base, case))
        in_concrete = anchor_checks(standing, [case])
        checks += in_concrete.values() if None not in case.pulls else ()
    return governing(checks)


def _on_bolts(base: Base, action: Action) -> tuple[tuple[Floats, float], ...]:
    """A lug takes the shear, and leaves the bolts only the torsion about it."""
    if base.lug is None:
        return action.centred.shears
    centre = shapely.get_coordinates(base.lug.section.centroid)[0]
    on_centre = norm(centre - action.at) < ROUNDING
    return tuple((0 * shear, torsion) for shear, torsion in (action if on_centre else action.about(centre)).shears)


def on_plate(base: Base, action: Action) -> Action:
    """What is left of a load after friction, with the moment that a lug adds."""
    return _with_lug_moment(base, _after_friction(base, action))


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
        own = worst_modes(
            [holes.hole_modes(base, on_bolt, action.case), [holes.bolt_shear(base, on_bolt, action.case)]]
        )
        modes = own | in_shear(base.group, replace(case, shears=tuple((shear, 0.0) for shear in shears)))
    checks = [mode.close(bool(acting or (case.shearing and not base.lug))) for mode in own.values()]
    if not base.lug and (washers := holes.check_washers(base, on_bolt if case.shearing else 0.0, action.case)):
        checks.append(washers)

    sheet = base.sheet("base.shear", action.case)
    for concrete, bars in (("fastening.edge", "fastening.edge_reinforcement"), ("lug.edge", "lug.edge_reinforcement")):
        if bars in modes:
            del modes[max((concrete, bars), key=lambda rule: modes[rule].utilisation)]
    weakest = max(modes.values(), key=lambda mode: mode.demand / max(mode.resistance, 1e-9) * (not mode.reason))
    certain = any(mode.utilisation > 1 and not mode.sheet.doubts for mode in modes.values())
    sheet.doubts = {} if certain else dict(weakest.sheet.doubts)
    resistance = sheet.put(
        "V_Rd_steel",
        total * weakest.resistance / weakest.demand,
        "kN",
        clause=f"governed by: {title_of(weakest.sheet.rule)}",
    )
    if friction := _friction(base, given):
        sheet.use(base.inputs, "friction")
        resistance += sheet.put("F_f_Rd", friction, "kN", f"{base.inputs.friction:g}·{kn(-given.tension)}", "(6.1)")
    sheet.put("V_Rd", resistance, "kN")
    left_out = [rule.split(".")[1] for rule, mode in modes.items() if mode.reason]
    note = f"That leaves out {' and '.join(left_out)} failure." if left_out else ""
    demand = max(float(norm(shear)) for shear, _ in given.shears)
    what = f"In shear, through its {'lug' if base.lug else 'bolts'}{' and friction' * bool(friction)}, the base"
    return [*checks, Mode(sheet, what, demand, resistance=resistance, mark=base.mark, note=note).close(demand > 0)]


def check_ductility(base: Base, case: Case) -> Check:
    sheet = base.sheet("base.ductility", case.name)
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
        clause=f"for the most loaded bolt: {title_of(brittle.sheet.rule)}",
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
