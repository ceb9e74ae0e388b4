"""A group of like anchors, as the rules take it, and what one way of failing makes of it."""

from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property

import numpy as np
import shapely

from ankkuri.checks.catalogues.lookup import AnchorProduct
from ankkuri.checks.codes.code import Code
from ankkuri.checks.formulas import bond, strength
from ankkuri.checks.geometry.arrays import ROUNDING, UP, Floats, points
from ankkuri.checks.geometry.sections import Plane, Region, rings
from ankkuri.checks.measure.nearby_bars import NearbyBars
from ankkuri.checks.measure.site_in_plane import Site
from ankkuri.checks.model.inputs import Inputs
from ankkuri.checks.recognise.anchors import AnchorKind
from ankkuri.checks.results import Check, Mark, Status, gravity
from ankkuri.checks.results.rule_table import RULES
from ankkuri.checks.results.sheet import NO_BARS, Sheet, kn, ratio
from ankkuri.checks.rules.fastenings.fixture import Fixture
from ankkuri.checks.rules.fastenings.neighbours import Neighbours


@dataclass(frozen=True, eq=False)
class Group:
    """Where the anchors differ, the dimensions are the least of them. Points and regions are in the plane."""

    code: Code
    concrete: Inputs
    steel: Inputs
    site: Site
    kind: AnchorKind
    diameter: float
    hef: float
    depth: float
    bonded: float = 0.0
    head_area: float = 0.0
    head_thickness: float = 0.0
    threaded: bool = True
    buried: Floats = field(default_factory=lambda: np.zeros((0, 2)))  # the outermost points of the embedded steel
    bearing: Region = None  # where the plate can press on the concrete; None where it stands free
    gap: float = 0.0
    thickness: float = 0.0  # of the plate
    clamped: bool = False  # the plate keeps the anchors from turning
    product: AnchorProduct | None = None
    bars: NearbyBars = field(default_factory=NearbyBars.none)
    plane: Plane = field(default_factory=lambda: Plane(np.zeros(3), np.eye(3)))
    up: Floats = field(default_factory=lambda: UP)  # as cast, in the plane's axes
    in_pour: tuple[float, float] = (0.0, 0.0)  # above its bottom and below its top
    fixture: Fixture | None = None  # None for a base, whose plate has rules of its own
    mortar: Inputs | None = None  # whose `grout` is the strength of what fills the gap
    sunk: float = 0.0  # how deep a cast-in plate lies
    lowered: float = 0.0  # the height of a plinth or a rim that this reading leaves out
    neighbours: Neighbours = field(default_factory=Neighbours.none)
    unknown: str = ""  # why nothing is known of a named product's resistance

    @property
    def points(self) -> Floats:
        return self.site.points

    @cached_property
    def area(self) -> float:
        """Of one anchor's steel."""
        return strength.stress_area(self.diameter) if self.threaded else strength.circle(self.diameter)

    @property
    def cast_in(self) -> bool:
        return self.product is None or self.product.family.cast_in

    @property
    def in_mortar(self) -> bool:
        """They are bonded anchors."""
        return self.product is not None and bool(self.product.family.psi0_sus)

    @property
    def deepest(self) -> float:
        """The largest embedment among a product's anchors."""
        return self.depth - self.product.tip if self.product and self.product.size.hef_max else self.hef

    @property
    def without_data(self) -> str:
        """Why the catalogue has no resistance for this use, wherever the anchors are placed."""
        if self.product is None:
            return self.unknown
        name, family = self.product.name, self.product.family
        if self.product.in_concrete(self.concrete.cracked) is None:
            return f"{name} is not approved for cracked concrete. State cracked = false only where that is so."
        if self.concrete.concrete.fck < 20:
            return f"{name} is approved from C20/25."
        if family.service_life and self.concrete.service_life > family.service_life:
            return f"The catalogue has {name} for a service life of {family.service_life:g} years only."
        if self.in_mortar and (self.steel.temperature_range or 1) > len(family.psi0_sus):
            return f"The catalogue has {name} in no temperature range {self.steel.temperature_range}."
        if family.rods and self.steel.anchor_steel.ribbed:
            return f"The catalogue has {name} with threaded rods, and not with ribbed bars."
        return ""

    @property
    def etag(self) -> bool:
        return self.product is not None and self.product.family.method == "etag-001"

    @property
    def forms_cone(self) -> bool:
        return self.product is not None or self.kind == AnchorKind.HEADED

    def moved(self, by: Floats) -> "Group":
        return replace(self, site=self.site.moved(by), bars=self.bars.moved(by), neighbours=self.neighbours.moved(by))

    def deeper(self, by: float) -> "Group":
        site = self.site
        if site.layers:
            site = replace(site, outline=site.outline_between(0, self.hef + by - ROUNDING))
        return replace(self, site=site, hef=self.hef + by, depth=self.depth + by, bonded=self.bonded + by)

    @property
    def grout(self) -> float | None:
        """Its strength, where that is modelled or stated."""
        return self.mortar.grout if self.mortar else None

    def good_bond(self, heading: Floats) -> bool:
        if self.concrete.bond:
            return self.concrete.bond == "good"
        return bond.good_bond(float(np.degrees(np.arcsin(min(abs(float(heading @ self.up)), 1.0)))), *self.in_pour)

    def sheet(self, rule: str, case: str = "", *, clause: str | None = None) -> Sheet:
        """One that names the method and the data."""
        clause = clause or RULES[rule].clause
        if self.product:
            clause = (
                f"{'ETAG 001 annex C' if self.etag else clause}; {self.product.name}, {self.product.family.edition}"
            )
        sheet = Sheet(rule, case, clause=clause)
        for assumption in self.product.family.assumptions if self.product else ():
            sheet.assume(assumption)
        return sheet

    def note_concrete(self, sheet: Sheet) -> float:
        """f_ck, which EN 1992-4 limits to 60 MPa."""
        sheet.rely_on(self.concrete, "concrete")
        sheet.use(self.concrete, "cracked")
        if not self.bars.reinforced:
            sheet.assume(NO_BARS)
        if self.lowered:
            sheet.put("h_left_out", self.lowered, "mm", clause="the narrower concrete at the surface is not counted")
        return sheet.put("fck", min(self.concrete.concrete.fck, 60), "MPa")

    @cached_property
    def readings(self) -> dict[str, list["Group"]]:
        """Kept, since each direction and load case asks for the same ones."""
        return {}

    @cached_property
    def _marks(self) -> dict[object, Mark]:
        return {}

    def mark(self, label: str = "", area: Region = None, depth: float = 0.0, edge: int = 0) -> Mark:
        """A dimension to one of the edges, where there is one, with an area on the face."""
        key = (label, area, depth, edge)
        return self._marks.get(key) or self._marks.setdefault(key, self._mark(*key))

    def _mark(self, label: str, area: Region, depth: float, edge: int) -> Mark:
        path = self.points[:1]
        if edge < len(self.site.edges):
            near = self.site.edges[edge]
            path = self.points[near.anchor] + np.outer([0, near.clear], near.direction)
            label = label or f"{near.clear:.0f} mm"
        outlines = (
            () if area is None else tuple(points(self.plane.place(ring)) for ring in rings(shapely.simplify(area, 0.5)))
        )
        apexes = points(self.plane.place(self.points, -depth - self.lowered)) if depth else ()
        return Mark(points(self.plane.place(path)), points(self.plane.normal)[0], label, areas=outlines, apexes=apexes)


@dataclass(frozen=True, eq=False)
class Mode:
    """One way of failing under one action. With a `reason`, it is outside the method."""

    sheet: Sheet
    what: str
    demand: float
    _: KW_ONLY
    mark: Callable[[], Mark]  # few modes govern, and only those are drawn
    resistance: float = 0.0
    reason: str = ""
    steel: bool = False
    note: str = ""
    objection: Status | None = None  # the note breaks a clause, whatever the load
    remedy: str = ""  # for that
    reinforced: bool = False  # bars take the place of the concrete

    @property
    def utilisation(self) -> float:
        return 0.0 if self.reason else ratio(self.demand, self.resistance)

    def close(self, loaded: bool) -> Check:
        """A mode that a given load does not act in passes; `demand` is then a trial force."""
        sheet, note = self.sheet, f" {self.note}" * bool(self.note)
        mark = self.mark()
        if self.objection and (self.reason or not (loaded and sheet.case)):
            resists = "" if self.reason else f"{self.what} resists {kn(self.resistance)}."
            return sheet.close(self.objection, None, (resists + note).strip(), self.remedy, mark)
        if self.reason:
            return (
                sheet.skip(self.reason, mark)
                if loaded or not sheet.case
                else sheet.close(Status.PASS, 0.0, "No force acts in this way.", "", mark)
            )
        resists = f"{self.what} resists {kn(self.resistance)}" if self.resistance < np.inf else self.what
        if not sheet.case:
            return sheet.skip(f"No load given. {resists}.{note}", mark)
        if not loaded:
            return sheet.close(Status.PASS, 0.0, f"No force acts in this way. {resists}.", "", mark)
        if self.resistance == np.inf:
            return sheet.close(Status.PASS, None, f"{resists}.{note}", "", mark)
        sheet.put("F_Ed", self.demand, "kN")
        message = f"{resists} and takes {kn(self.demand)}.{note}"
        if self.objection and self.utilisation <= 1:
            return sheet.close(self.objection, self.utilisation, message, self.remedy, mark)
        return sheet.judge(self.utilisation, message, mark=mark)


def severity(mode: Mode) -> tuple[bool, bool, float]:
    """A failure beyond doubt comes before all else, so that a doubt about another edge or direction never hides it."""
    certain = bool(mode.sheet.case) and mode.utilisation > 1 and not mode.sheet.doubts
    return certain, bool(mode.reason), round(mode.demand / max(mode.resistance, 1e-9), 9)


def least_used(alternatives: Iterable[Iterable[Mode]]) -> list[Mode]:
    """Of several safe readings of the same concrete, the one whose worst way of failing is the least used.

    A reading is given up at its first mode that is no better than an earlier reading.
    """
    best: list[Mode] | None = None
    least = np.inf
    for reading in alternatives:
        modes = []
        for mode in reading:
            modes.append(mode)
            if best is not None and round(mode.utilisation, 9) >= least:
                break
        usage = round(max((mode.utilisation for mode in modes), default=0.0), 9)
        if best is None or usage < least:
            best, least = modes, usage
    return best or []


def worst_modes(alternatives: Iterable[Iterable[Mode]]) -> dict[str, Mode]:
    """For each rule, over the directions that a load may have."""
    worst: dict[str, Mode] = {}
    for mode in (mode for modes in alternatives for mode in modes):
        known = worst.get(mode.sheet.rule)
        if known is None or severity(mode) > severity(known):
            worst[mode.sheet.rule] = mode
    return worst


def governing(checks: Iterable[Check]) -> dict[str, Check]:
    """For each rule, over the load cases."""
    worst: dict[str, Check] = {}
    for check in checks:
        if check.rule not in worst or gravity(check) > gravity(worst[check.rule]):
            worst[check.rule] = check
    return worst
