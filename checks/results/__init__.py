"""The results that every writer reads. Values are in mm, mm², kN, kNm and MPa."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields
from enum import StrEnum
from operator import attrgetter
from typing import Any, NamedTuple

Point = tuple[float, float, float]


class Status(StrEnum):
    """From the worst down."""

    FAIL = "fail"
    REVIEW = "review"
    NOT_CHECKED = "not_checked"
    PASS = "pass"


SEVERITY = {Status.FAIL: 3, Status.REVIEW: 2, Status.NOT_CHECKED: 1, Status.PASS: 0}
ACCOUNTS = ("anchored", "lapped", "coupled", "link", "free", "open")
FLAGGED = (Status.FAIL, Status.REVIEW)


@dataclass(frozen=True, slots=True)
class Step:
    """One line of a calculation. The formula names earlier symbols; a measured or given value has none."""

    symbol: str
    value: float
    unit: str = ""
    formula: str = ""
    clause: str = ""

    def __reduce__(self) -> tuple[type["Step"], tuple[str, float, str, str, str]]:
        """Several times quicker than a dataclass's own, for the many that come from the second process."""
        return Step, (self.symbol, self.value, self.unit, self.formula, self.clause)


@dataclass(frozen=True, slots=True)
class Given:
    """An input that a check used, and where it came from."""

    name: str
    value: str
    origin: str


class Mark(NamedTuple):
    """Where a check measured, for pictures. Points are in the model's local frame."""

    path: tuple[Point, ...]  # a dimension's two ends, or the length of bar that anchors
    normal: Point  # the drawing is a section at right angles to this
    label: str = ""
    areas: tuple[tuple[Point, ...], ...] = ()  # rings of a cone area or a bearing area
    apexes: tuple[Point, ...] = ()  # the tips of the cones
    diagram: tuple[tuple[float, float], ...] = ()  # an N-M envelope, in kNm and kN
    actions: tuple[tuple[float, float], ...] = ()  # the load cases on that diagram
    along: tuple[tuple[float, float, float], ...] = ()  # a beam: position in mm, moment and resistance in kNm


class MarkRow(NamedTuple):
    """A mark that is still a row of arrays. Few of a large model's marks are ever drawn."""

    paths: Any  # rows, points, 3
    normals: Any
    row: int
    label: str

    def mark(self) -> Mark:
        x, y, z = self.normals[self.row].tolist()
        return Mark(tuple(map(tuple, self.paths[self.row].tolist())), (x, y, z), self.label)


@dataclass(frozen=True, slots=True, kw_only=True)
class Kept:
    """A fastening's resistance where it sits, over that far from edges and neighbours, in thick concrete."""

    share: float  # the lesser of those in tension and in shear
    why: str  # empty where it keeps all
    tension: float | None = None
    shear: float | None = None
    indicative: bool = False  # by a cone that no standard gives these anchors

    def __str__(self) -> str:
        if not self.why:
            return "100 %"
        way = " in tension" if self.share == self.tension else " in shear" if self.share == self.shear else ""
        return f"{100 * self.share:.0f} %{way}{', indicative' * self.indicative}: {self.why}"


@dataclass(frozen=True, slots=True)
class Check:
    """One rule on one element, for the governing bar and load case."""

    rule: str
    status: Status
    utilisation: float | None
    clause: str
    message: str
    remedy: str = ""
    case: str = ""
    assumptions: tuple[str, ...] = ()
    values: Mapping[str, float] = field(default_factory=dict)
    inputs: tuple[Given, ...] = ()
    working: tuple[Step, ...] = ()
    member: str = ""
    waiver: str = field(default="", kw_only=True)  # the reason; its status is then `not_checked`
    cause: int | None = field(default=None, kw_only=True)  # of a flagged check: its index in `Summary.causes`
    _mark: Mark | MarkRow | None = field(default=None, repr=False, compare=False)
    kept: Kept | None = field(default=None, kw_only=True)  # of a fastening's placement

    @property
    def _drawn(self) -> Mark | None:
        return self._mark.mark() if isinstance(self._mark, MarkRow) else self._mark

    def __reduce__(self) -> tuple[Callable[..., "Check"], tuple[Any, ...]]:
        """As a step's."""
        return _check_of, _values_of_check(self)

    def _at(self, member: str, mark: Mark | MarkRow | None) -> "Check":
        """The same calculation, placed. Equal bars share the rest."""
        return Check(
            self.rule,
            self.status,
            self.utilisation,
            self.clause,
            self.message,
            self.remedy,
            self.case,
            self.assumptions,
            self.values,
            self.inputs,
            self.working,
            member,
            mark,
            kept=self.kept,
        )


_values_of_check = attrgetter(*(each.name for each in sorted(fields(Check), key=attrgetter("kw_only"))))


def _check_of(*values: Any) -> Check:
    *positional, waiver, cause, kept = values
    return Check(*positional, waiver=waiver, cause=cause, kept=kept)


def gravity(check: Check) -> tuple[int, float]:
    """Sorts the governing check last."""
    return SEVERITY[check.status], check.utilisation or 0.0


def worst_status(checks: Iterable[Check]) -> Status:
    return max((check.status for check in checks), key=SEVERITY.__getitem__, default=Status.NOT_CHECKED)


@dataclass(frozen=True, slots=True)
class ElementResult:
    """A bar group, a fastening or a member, with its checks."""

    global_id: str
    kind: str
    name: str
    status: Status
    count: int
    length: float
    parts: tuple[str, ...]
    hosts: tuple[str, ...]
    checks: tuple[Check, ...]
    tag: str
    storey: str
    ifc_class: str
    model: str
    ends: Mapping[str, int] = field(default_factory=dict, kw_only=True)  # of a bar element, by account
    detail: str = field(default="", kw_only=True)  # its shape and size in words, the same for all that are alike
    _along: Point | None = field(default=None, kw_only=True, repr=False, compare=False)  # a side of a fastening's plate
    _elements: tuple[int, ...] = field(default=(), repr=False, compare=False)  # itself first, then its parts

    @property
    def kept(self) -> Kept | None:
        """Of a fastening whose anchors have a resistance."""
        return next((check.kept for check in self.checks if check.kept), None)

    @property
    def governing(self) -> Check:
        return max(self.checks, key=gravity)

    @property
    def utilisation(self) -> float | None:
        """The governing check's where it is flagged, and otherwise the highest."""
        if self.status in FLAGGED:
            return self.governing.utilisation
        return max((check.utilisation for check in self.checks if check.utilisation is not None), default=None)


@dataclass(frozen=True, slots=True, kw_only=True)
class Cause:
    """Findings that one correction mends. The message, the remedy and the example are those of the worst."""

    title: str
    rule: str
    status: Status
    remedy: str
    elements: tuple[str, ...]  # GlobalIds, the worst first
    heading: str  # the rule in words
    subject: str  # the bar shape or the detail
    concern: str
    message: str
    utilisation: float | None
    example: str  # the worst element's name
    members: int  # how many members it is found in
    key: str  # the same from audit to audit, whatever the figures and the status


@dataclass(frozen=True, slots=True, kw_only=True)
class Waiver:
    """A rule that the settings set aside, and the elements that it spared a finding."""

    title: str
    rule: str
    reason: str
    select: str
    elements: tuple[str, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Weakened:
    """Equal fastenings that keep the same share of their resistance, for the same reason."""

    kept: Kept
    message: str
    example: str  # the first element's name
    detail: str
    elements: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Summary:
    """What was read, assumed and left out. Each mapping counts elements."""

    read: Mapping[str, int]
    statuses: Mapping[str, int]
    rules: Mapping[str, Mapping[str, int]]
    assumptions: Mapping[str, int]
    left_out: Mapping[str, int]
    warnings: tuple[str, ...]
    surplus_steel_kg: float | None = None
    topics: Mapping[str, int] | None = None
    ends: Mapping[str, int] = field(default_factory=dict)  # of all bars, by account
    causes: tuple[Cause, ...] = ()  # of all failures and reviews, the most dangerous first
    gaps: tuple[Cause, ...] = ()  # why checks could not be made
    waivers: tuple[Waiver, ...] = ()
    matching: Mapping[str, int] = field(default_factory=dict)  # of an analysis to the model, on both sides
    weakest: tuple[Weakened, ...] = ()  # the least share first


@dataclass(frozen=True, slots=True)
class Results:
    """A whole audit."""

    code: str
    models: tuple[str, ...]
    elements: tuple[ElementResult, ...]
    summary: Summary
    project: Mapping[str, str] = field(default_factory=dict, kw_only=True)  # the settings' [project]
