"""A lifter in young concrete, against its share of the unit's weight. Every factor is the user's, or it cannot pass."""

from dataclasses import replace

from ankkuri.checks.catalogues.inserts import InsertProduct
from ankkuri.checks.formulas.anchor_tension import GAMMA_CONCRETE
from ankkuri.checks.formulas.cast_in_parts import CONCRETE_WEIGHT, sling_force
from ankkuri.checks.measure.lifting import Lift
from ankkuri.checks.model.inputs import Inputs, Origin
from ankkuri.checks.results import Check, Mark, Status
from ankkuri.checks.results.sheet import Sheet, kn, ratio, up_to
from ankkuri.checks.rules.fastenings.actions import trial_forces
from ankkuri.checks.rules.fastenings.group import Group, Mode
from ankkuri.checks.rules.fastenings.tension import tension_modes

_STATICALLY_DETERMINATE = 3  # lifters
_RULES = {
    "fastening.cone": "lifter.cone",
    "fastening.pullout": "lifter.pullout",
    "fastening.blowout": "lifter.blowout",
    "fastening.bond": "lifter.bond",
}
_RATING = (
    "Its steel, its clutch, splitting and a leaning sling are covered only by the maker's rating: "
    "add the product in a catalogue."
)


class Lifting:
    """What is stated on the lifter comes before what is stated on its member."""

    def __init__(self, lift: Lift, *, lifter: Inputs, member: Inputs) -> None:
        self.lift, self._owners = lift, (lifter, member)

    def inputs(self, name: str) -> Inputs:
        return min(self._owners, key=lambda each: list(Origin).index(each.origin(name)))

    def use(self, sheet: Sheet, name: str) -> Inputs:
        inputs = self.inputs(name)
        sheet.use(inputs, name)
        return inputs

    def force(self, sheet: Sheet) -> float:
        sheet.assume("Only the cast unit's own concrete is lifted, along the lifters' axes; tilting is not checked")
        volume = sheet.put("V_unit", self.lift.volume / 1e9, "m³") * 1e9
        weight = sheet.put("G", volume * CONCRETE_WEIGHT, "kN", "V_unit·25 kN", "EN 1991-1-1 table A.1")
        share = self.inputs("lifting_share").lifting_share
        if share:
            self.use(sheet, "lifting_share")
        elif not self.lift.balanced:
            sheet.doubt("the unit does not hang level, so it takes all unless lifting_share is stated")
        elif self.lift.count > _STATICALLY_DETERMINATE:
            sheet.doubt("the slings are taken as not equalised unless lifting_share is stated")
        share = sheet.put("k_share", share or self.lift.share)
        factor = sheet.put("psi_dyn", self.use(sheet, "lifting_factor").lifting_factor)
        angle = self.use(sheet, "sling_angle").sling_angle
        sheet.put("z_sling", sling_force(1, 1, factor=1, angle=angle), clause=f"1/cos {angle:g}°")
        return sheet.put("F", sling_force(weight, share, factor=factor, angle=angle), "kN", "G·k_share·psi_dyn·z_sling")

    def _evenly_shared(self) -> float:
        """The kindest rigging that the user has not ruled out. Nearly every real lifter exceeds the harshest one."""
        lift, angle = self.lift, self.inputs("sling_angle")
        share = self.inputs("lifting_share").lifting_share
        share = share or (1 / lift.count if lift.balanced and lift.count > _STATICALLY_DETERMINATE else lift.share)
        return sling_force(
            lift.volume * CONCRETE_WEIGHT,
            share,
            factor=self.inputs("lifting_factor").lifting_factor,
            angle=0 if angle.assumed("sling_angle") else angle.sling_angle,
        )

    def judge(self, sheet: Sheet, *, what: str, allowed: float, rests_on: str, mark: Mark | None) -> Check:
        """`rests_on` names the input that the allowed force was found with."""
        force = self.force(sheet)
        names = dict.fromkeys(("lifting_concrete", rests_on, "lifting_factor", "sling_angle"))
        assumed = ", ".join(name for name in names if self.inputs(name).assumed(name))
        if assumed:
            sheet.doubt(f"these are assumed: {assumed}")
        message = f"{what} allows {kn(allowed)}, and lifting the unit pulls with {kn(force)}."
        remedy = f"Use a lifter that its maker rates for {up_to(force / 1e3, 1):.0f} kN in this place."
        check = sheet.judge(ratio(force, allowed), message, remedy, mark)
        unbalanced = not self.lift.balanced and not self.inputs("lifting_share").lifting_share
        gaps = [f"State {assumed}."] * bool(assumed)
        gaps += ["The unit does not hang level: state lifting_share."] * unbalanced
        gaps += ["Some of the unit could not be weighed."] * (not self.lift.whole)
        if assumed and check.status == Status.REVIEW and allowed >= self._evenly_shared():
            gaps.insert(0, "That is too much as assumed, but not with upright, equalised slings.")
            return sheet.skip(" ".join([message, *gaps]), mark)
        if check.status == Status.PASS and gaps:
            return replace(check, status=Status.NOT_CHECKED, message=" ".join([message, *gaps]))
        return check


def when_lifted(group: Group, lifting: Lifting) -> Group:
    """In its concrete as strong as it is then, and no stronger than it will be."""
    young = min(lifting.inputs("lifting_concrete").lifting_concrete, group.concrete.concrete, key=lambda each: each.fck)
    origin = lifting.inputs("lifting_concrete").origin("lifting_concrete")
    origins = {**group.concrete.origins, "concrete": origin}
    return replace(group, concrete=replace(group.concrete, concrete=young, origins=origins))


def check_lifter(group: Group, lifting: Lifting) -> list[Check]:
    """As modelled, with one global factor on the characteristic resistances of EN 1992-4."""
    rating = Sheet("lifter.rating").skip(_RATING, group.mark())
    if not group.site.in_concrete:
        return [rating]
    young = when_lifted(group, lifting)
    without_bars = replace(young, bars=replace(young.bars, ribbed=young.bars.ribbed & False))  # none replaces the cone
    modes = [mode for mode in tension_modes(without_bars, trial_forces(young), "") if mode.sheet.rule in _RULES]
    least = {mode.sheet.rule: mode for mode in sorted(modes, key=lambda each: -each.resistance)}
    return [*(_in_concrete(least[rule], lifting) for rule in _RULES if rule in least), rating]


def _in_concrete(mode: Mode, lifting: Lifting) -> Check:
    sheet = Sheet(_RULES[mode.sheet.rule])
    sheet.include(mode.sheet)
    if mode.reason:
        return sheet.skip(mode.reason, mode.mark())
    lifting.use(sheet, "lifting_concrete")
    safety = sheet.put("gamma_lift", lifting.use(sheet, "lifting_safety").lifting_safety)
    formula = f"{GAMMA_CONCRETE:g}·N_Rd/gamma_lift"
    allowed = sheet.put("F_allowed", GAMMA_CONCRETE * mode.resistance / safety, "kN", formula)
    if mode.resistance:
        sheet.doubt("the maker's tests, or added bars, may allow more than the standard's formula")
    return lifting.judge(sheet, what=mode.what, allowed=allowed, rests_on="lifting_safety", mark=mode.mark())


def check_rated_lifter(product: InsertProduct, lifting: Lifting, mark: Mark) -> Check:
    """Its placement and its concrete are within the table's."""
    family = product.family
    sheet = Sheet("lifter.rating", clause=f"{product.name}, {family.edition}")
    allowed = sheet.put("F_allowed", 1e3 * (product.size.N or 0), "kN")
    young, angle = lifting.use(sheet, "lifting_concrete").lifting_concrete, lifting.inputs("sling_angle").sling_angle
    check = lifting.judge(sheet, what=product.name, allowed=allowed, rests_on="lifting_concrete", mark=mark)
    outside = [f"from {family.concrete}, and it is lifted at {young}"] * (young.fck < family.concrete.fck)
    outside += [f"up to {family.sling_angle:g}°, and the sling leans {angle:g}°"] * (angle > family.sling_angle)
    if not outside or check.status == Status.FAIL:
        return check
    message = f"{check.message} The rating holds only {'; and '.join(outside)}."
    return replace(check, status=Status.REVIEW, message=message)
