"""Figures for anchors that no European standard covers. They inform a review, and never give a pass."""

import math
from collections.abc import Sequence
from dataclasses import replace

from ankkuri.checks.formulas.cast_in_parts import LONGEST_HOOK, SHORTEST_HOOK, hook_pull_out
from ankkuri.checks.measure.rigid_plate import Forces
from ankkuri.checks.recognise.anchors import Anchor, AnchorKind
from ankkuri.checks.results import Check, Status
from ankkuri.checks.results.rule_table import RULES
from ankkuri.checks.rules.fastenings.actions import Action, trial_forces
from ankkuri.checks.rules.fastenings.cone import cone
from ankkuri.checks.rules.fastenings.group import Group, Mode, governing, worst_modes
from ankkuri.checks.rules.fastenings.resistance import case_of, in_shear, pried
from ankkuri.checks.rules.fastenings.tension import steel

_FLAT = "No published rule covers a flat bar's hold in the concrete, or its weld: use the maker's resistances."
_HOOKED = "This is indicative: EN 1992-4 has no rule for hooks."


def as_headed(group: Group) -> Group:
    """For a cone from the inside of a hook, or from the end of a flat bar."""
    hef = group.hef - group.diameter if group.kind == AnchorKind.HOOKED else group.hef
    return replace(group, kind=AnchorKind.HEADED, hef=hef)


def with_indicative(
    checks: list[Check], group: Group, *, anchors: Sequence[Anchor], actions: Sequence[Action]
) -> list[Check]:
    """Each takes the place of its rule's check, which had no figure. Ribbed hooks are anchored by bond."""
    area, hook = min(each.flat_area for each in anchors), min(each.hook for each in anchors)
    if group.product or not group.site.in_concrete:
        return checks
    added = []
    if group.kind == AnchorKind.FLAT and area:
        added = _flat_bars(group, area, actions)
    elif group.kind == AnchorKind.HOOKED and hook and not group.steel.anchor_steel.ribbed:
        added = _hooks(group, hook, actions)
    replaced = {check.rule for check in added}
    return [check for check in checks if check.rule not in replaced] + added


def _flat_bars(group: Group, area: float, actions: Sequence[Action]) -> list[Check]:
    """Their steel, as that of round bars with the same area."""
    rods = replace(group, kind=AnchorKind.STRAIGHT, diameter=math.sqrt(4 * area / math.pi), threaded=False)
    checks = []
    for case in (pried(rods, case_of(rods, action)) for action in actions):
        pulled = worst_modes([steel(rods, forces, case.name)] for forces in case.pulling or [trial_forces(rods)])
        sheared = in_shear(rods, case)["fastening.steel_shear"]
        checks += [_closed(mode, _FLAT, loaded=bool(case.pulling), certain=True) for mode in pulled.values()]
        checks.append(_closed(sheared, _FLAT, loaded=bool(case.shearing), certain=True))
    return list(governing(checks).values())


def _hooks(group: Group, hook: float, actions: Sequence[Action]) -> list[Check]:
    """`hook` is its length from the shank's inner face. A load that pulls no bolt needs neither figure."""
    checks = []
    for case in (pried(group, case_of(group, action)) for action in actions):
        pulls = case.pulling if case.name else [trial_forces(group)]
        modes = worst_modes([_pull_out(group, hook, each, case.name), _cone(group, each, case.name)] for each in pulls)
        checks += [_closed(mode, _HOOKED, loaded=True, certain=False) for mode in modes.values()]
    return list(governing(checks).values())


def _pull_out(group: Group, hook: float, forces: Forces, case: str) -> Mode:
    sheet, demand = group.sheet("fastening.hook_pullout", case), float(forces.anchors.max())
    d = sheet.put("d", group.diameter, "mm")
    if sheet.put("e_h", hook, "mm") < SHORTEST_HOOK * d:
        reason = f"The hook is {hook:.0f} mm long, and ACI 318 gives no pull-out under {SHORTEST_HOOK * d:.0f} mm."
        return Mode(sheet, "", demand, mark=group.mark, reason=reason)
    resistance = hook_pull_out(group.note_concrete(sheet), hook, d)
    sheet.put("N_Rd", resistance, "kN", f"0.7·0.9·fck·min(e_h, {LONGEST_HOOK:g}·d)·d", "(17.6.3.2.2b)")
    return Mode(sheet, "Against pulling out, a hook", demand, resistance=resistance, mark=group.mark)


def _cone(group: Group, forces: Forces, case: str) -> Mode:
    mode = cone(as_headed(group), forces, case)
    mode.sheet.rule, mode.sheet.clause = "fastening.hook_cone", RULES["fastening.hook_cone"].clause
    return replace(mode, what="Taken from the inside of the hooks, the concrete cone")


def _closed(mode: Mode, caveat: str, *, loaded: bool, certain: bool) -> Check:
    """`certain` means that an overload is a failure, though enough resistance is no proof."""
    check = mode.close(loaded)
    if mode.reason or (check.case and not loaded):
        return check
    doubted = check.status == Status.PASS or (check.status == Status.FAIL and not certain)
    return replace(check, status=Status.REVIEW if doubted else check.status, message=f"{check.message} {caveat}")
