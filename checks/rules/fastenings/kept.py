"""The share of its undisturbed resistance that a fastening keeps where it sits, and why. It needs no load."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

import numpy as np

from ankkuri.checks.geometry.arrays import ROUNDING, Floats, norm
from ankkuri.checks.geometry.likeness import once_for_like
from ankkuri.checks.geometry.sections import rectangle
from ankkuri.checks.measure.site_in_plane import Site
from ankkuri.checks.recognise.anchors import AnchorKind
from ankkuri.checks.results import Check, Kept, Status
from ankkuri.checks.rules.fastenings.actions import NO_LOAD, trial_forces
from ankkuri.checks.rules.fastenings.anchors import anchor_checks
from ankkuri.checks.rules.fastenings.cone import cone
from ankkuri.checks.rules.fastenings.group import Group, Mode
from ankkuri.checks.rules.fastenings.indicative import as_headed
from ankkuri.checks.rules.fastenings.neighbours import Neighbours
from ankkuri.checks.rules.fastenings.placement import check_placement
from ankkuri.checks.rules.fastenings.plates import CastInPlate, check_plate
from ankkuri.checks.rules.fastenings.resistance import case_of, in_shear, in_tension

_FAR = 50_000.0  # mm to an edge or a far face that disturbs nothing
_NOTICED = 0.995  # a cause that leaves more than this of the resistance is not named

# In any unit, by "tension" and "shear". One that is missing cannot be calculated.
Resistances = dict[str, float]


def kept_by_anchors(group: Group, *, pulled_only: bool = False) -> Kept | None:
    """None where no rule gives the anchors a resistance."""
    if group.kind == AnchorKind.THROUGH:
        return None
    plain_hook = group.kind == AnchorKind.HOOKED and not group.steel.anchor_steel.ribbed
    if group.product is None and (plain_hook or group.kind == AnchorKind.FLAT):
        kept = _kept(as_headed(group), _of_cone)
        return kept and replace(kept, indicative=True)
    return _kept(group, _of_wedge_anchors if group.etag else partial(_of_anchors, pulled_only=pulled_only))


def kept_by_plate(plate: CastInPlate) -> Kept | None:
    def tabulated(group: Group) -> Resistances:
        return _reported(check_plate(replace(plate, group=group), [NO_LOAD]).values())

    return _kept(plate.group, tabulated)


def with_kept(checks: list[Check], kept: Kept | None) -> list[Check]:
    """It belongs to the check of the placement."""
    return [replace(each, kept=kept) if each.rule == "fastening.placement" else each for each in checks]


def _least(modes: Iterable[Mode]) -> float:
    """The multiple of the trial load at which the first of them fails."""
    return min((mode.resistance / mode.demand for mode in modes if not mode.reason and mode.demand), default=np.inf)


def _of_cone(group: Group) -> Resistances:
    return {"tension": _least([cone(group, trial_forces(group), "")])}


def _of_anchors(group: Group, *, pulled_only: bool) -> Resistances:
    if group.product and check_placement(group).status != Status.PASS:
        return {}
    case = case_of(group, NO_LOAD)
    pulled = [mode for mode in in_tension(group, case).values() if not (pulled_only and mode.steel)]
    found = {"tension": _least(pulled)} if any(not (mode.steel or mode.reason) for mode in pulled) else {}
    return found if pulled_only else found | {"shear": _least(in_shear(group, case).values())}


def _of_wedge_anchors(group: Group) -> Resistances:
    return _reported(anchor_checks(group, [case_of(group, NO_LOAD)]).values())


def _reported(checks: Iterable[Check]) -> Resistances:
    values = {symbol: value for check in checks for symbol, value in check.values.items()}
    return {way: values[symbol] for way, symbol in (("tension", "N_Rd"), ("shear", "V_Rd")) if symbol in values}


@once_for_like
def _edgeless(points: Floats, *, thickness: float, reach: float, neighbours: Floats) -> Site:
    outline = rectangle((-_FAR, -_FAR), (_FAR, _FAR))
    return Site(points=points, outline=outline, thickness=thickness, reach=reach, neighbours=neighbours)


def _freed(group: Group, *, neighbours: bool = False, thickness: bool = False) -> Group:
    """With no edge, and with only the named disturbances left."""
    site = group.site
    free = _edgeless(
        site.points,
        thickness=site.thickness if thickness else _FAR,
        reach=site.reach,
        neighbours=site.neighbours if neighbours else np.zeros((0, 3)),
    )
    return replace(group, site=free, neighbours=group.neighbours if neighbours else Neighbours.none())


def _kept(group: Group, resistances: Callable[[Group], Resistances]) -> Kept | None:
    site = group.site
    if not site.in_concrete:
        return Kept(share=0.0, why="an anchor lies outside the concrete")
    whole = {way: value for way, value in resistances(_freed(group)).items() if 0 < value < np.inf}
    if not whole:
        return None

    def shares(changed: Group) -> dict[str, float]:
        found = resistances(changed)
        return {way: round(min(float(found.get(way, 0) / value), 1.0), 3) for way, value in whole.items()}

    here = shares(group)
    way = min(here, key=here.__getitem__)
    why = ""
    if here[way] < _NOTICED:
        in_thickness = shares(_freed(group, thickness=True))[way]
        among = shares(_freed(group, thickness=True, neighbours=True))[way] if len(site.neighbours) else in_thickness
        why = _causes(site, in_thickness=in_thickness, among_neighbours=among, here=here[way])
    return Kept(share=here[way], why=why, tension=here.get("tension"), shear=here.get("shear"))


def _causes(site: Site, *, in_thickness: float, among_neighbours: float, here: float) -> str:
    """The shares are what is left as the thickness, the neighbours and the edges are put back. Worst first."""
    gap = norm(site.neighbours[:, None, :2] - site.points).min(initial=np.inf)
    edge = "the concrete narrows under it"
    if site.edges:
        near = site.edges[0]
        edge = f"{'a hole' if near.distance > near.clear + ROUNDING else 'an edge'} at {near.clear:.0f} mm"
    steps = [
        (1.0, in_thickness, f"concrete {site.thickness:.0f} mm thick"),
        (in_thickness, among_neighbours, f"another anchor at {gap:.0f} mm"),
        (among_neighbours, here, edge),
    ]
    noticed = sorted((after / before, text) for before, after, text in steps if after < _NOTICED * before)
    outside = ", for which its method gives no resistance" * (here == 0)
    return (" and ".join(text for _, text in noticed) or edge) + outside
