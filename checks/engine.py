"""Runs every rule on a recognised model, and gathers the results."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import cache, partial

import numpy as np

from ankkuri.checks.catalogue import Catalogue
from ankkuri.checks.geometry.arrays import points
from ankkuri.checks.loads import Load
from ankkuri.checks.matching import match_loads
from ankkuri.checks.measure.survey import BarSurvey
from ankkuri.checks.model import Element
from ankkuri.checks.parameters import Code
from ankkuri.checks.recognise.fastenings import Fastening
from ankkuri.checks.recognise.structure import Structure
from ankkuri.checks.results import Check, ElementResult, Mark, Results, Status, Summary, worst_status
from ankkuri.checks.rules.bars.anchorage import check_anchorage
from ankkuri.checks.rules.bars.bends import check_bends, check_link_ends
from ankkuri.checks.rules.bars.cover import check_cover
from ankkuri.checks.rules.bars.laps import check_laps
from ankkuri.checks.rules.bars.spacing import check_spacing
from ankkuri.checks.rules.beams.audit import check_beams
from ankkuri.checks.rules.bearings import check_bearings
from ankkuri.checks.rules.context import Context
from ankkuri.checks.rules.sheet import Sheet
from ankkuri.checks.vocabulary import Stuff

# Anchorage comes before laps, to which it hands the stresses of loops.
_BAR_RULES = {
    "bar.cover": check_cover,
    "bar.spacing": check_spacing,
    "bar.bend": check_bends,
    "link.anchorage": check_link_ends,
    "bar.anchorage": check_anchorage,
    "bar.lap": check_laps,
}


def run_rules(
    survey: BarSurvey,
    code: Code,
    table: Sequence[Load],
    catalogue: Catalogue,
    advance: Callable[[float], None],
    pool: Executor | None = None,
) -> Results:
    """`advance` is told the share that is done. `pool` calculates fastenings while the bars are checked."""
    structure = survey.structure
    loads, warnings = match_loads(structure, table)
    context = Context(structure, survey, code, loads)
    owners = np.unique(structure.bars.owner).tolist()
    with np.errstate(all="ignore"):  # a NaN is caught where its sheet closes
        started = _start_fastenings(context, catalogue, pool)
        for done, (rule, check) in enumerate(_BAR_RULES.items() if owners else ()):
            context.attempt(rule, owners, partial(check, context))
            advance(0.1 * (done + 1))
        check_beams(context)
        check_bearings(context)
        advance(0.7)
        fastenings = _finish_fastenings(context, started, advance)
    warnings += _report_unused(context)
    elements = tuple(_gather(context, fastenings))
    return Results(code.name, structure.model.names, elements, _summarise(context, elements, warnings))


def _start_fastenings(context: Context, catalogue: Catalogue, pool: Executor | None) -> list[Callable[[], list[Check]]]:
    fastenings = context.structure.fastenings
    if not fastenings:
        return []
    from ankkuri.checks.rules.fastenings.audit import FasteningRules  # a third of the package, not needed for bars

    rules = cache(lambda: FasteningRules(context, catalogue, pool))
    started = []
    for fastening in fastenings:
        try:
            started.append(rules().start(fastening))
        except Exception as error:  # one odd shape must not end the audit
            started.append(_failed(fastening, error).copy)
    return started


def _finish_fastenings(
    context: Context, started: Sequence[Callable[[], list[Check]]], advance: Callable[[float], None]
) -> list[list[Check]]:
    found = []
    for done, (fastening, finish) in enumerate(zip(context.structure.fastenings[::-1], started[::-1])):
        try:
            checks = finish()
        except Exception as error:
            checks = _failed(fastening, error)
        host = context.structure.members[fastening.member].element.global_id if fastening.member >= 0 else ""
        found.append([check._at(host, check._mark) for check in checks])
        advance(0.7 + 0.3 * done / len(started))
    return found[::-1]


def _failed(fastening: Fastening, error: Exception) -> list[Check]:
    return [Context.failure("fastening.placement", error)._at("", Mark(points(fastening.plane.origin), (0, 0, 0)))]


def _report_unused(context: Context) -> list[str]:
    """A load that matched an element but that no rule took is a warning, and keeps the element from passing."""
    warnings = {}
    for index, loads in context.loads.items():
        element = context.structure.model.elements[index]
        for load in loads:
            if unused := [name for name, value in load.values if value and (load, name) not in context.used]:
                reason = f"no rule uses {', '.join(unused)} on {element.title}"
                warnings[load] = f"{load.place}: {reason}"
                context.add(index, -1, Sheet("load.unused", "", load.case).skip(f"A load is given, but {reason}."))
    return list(warnings.values())


def _gather(context: Context, fastenings: Sequence[list[Check]]) -> Iterator[ElementResult]:
    structure = context.structure
    model, members, bars = structure.model, structure.members, structure.bars
    faults = {**structure.troubles, **model.faults} | {
        part.element.index: "its mesh is open or inside out" for part in structure.unusable
    }
    unread = {
        index: Sheet("model.read", "").skip(f"It cannot be relied on: {cause}.") for index, cause in faults.items()
    }
    count = np.bincount(bars.owner, minlength=len(model.elements)).tolist()
    length = np.bincount(bars.owner, bars.lines.length, len(model.elements)).round(1).tolist()
    hosts: dict[int, dict[str, None]] = {}
    for owner, member in zip(bars.owner[structure.hosting.visits[0]].tolist(), structure.hosting.visits[1].tolist()):
        hosts.setdefault(owner, {})[members[member].element.global_id] = None
    noted = _Notes(context)

    def result(
        element: Element, kind: str, checks: list[Check], parts: Sequence[Element], held_by: Sequence[str]
    ) -> ElementResult:
        indices = tuple(dict.fromkeys((element.index, *(part.index for part in parts))))
        checks = noted(element, checks + [unread[index] for index in indices if index in unread][:1])
        return ElementResult(
            global_id=element.global_id,
            kind=kind,
            name=element.name,
            status=worst_status(checks),
            count=count[element.index] if kind == "bar" else 1,
            length=length[element.index] if kind == "bar" else 0.0,
            parts=tuple(part.global_id for part in parts),
            hosts=tuple(held_by),
            checks=tuple(checks),
            tag=element.tag,
            storey=element.storey,
            ifc_class=element.ifc_class,
            model=model.names[element.source],
            _elements=indices,
        )

    in_fastenings = {part.index for fastening in structure.fastenings for part in fastening.parts}
    for element in model.elements:
        if (element.index in context.found or element.index in unread) and element.index not in in_fastenings:
            kind = "bar" if element.stuff == Stuff.BAR else "member"
            yield result(
                element,
                kind,
                list(context.found.get(element.index, {}).values()),
                (),
                tuple(hosts.get(element.index, ())),
            )
    for fastening, checks in zip(structure.fastenings, fastenings):
        host = (members[fastening.member].element.global_id,) if fastening.member >= 0 else ()
        yield result(
            fastening.element,
            fastening.kind,
            checks + list(context.found.get(fastening.element.index, {}).values()),
            fastening.parts,
            host,
        )


class _Notes:
    """Adds the assumptions that hold for a whole element or a whole audit."""

    def __init__(self, context: Context) -> None:
        self._code, self._model = context.code, context.structure.model
        guessed = (member.element for member in context.structure.members.members)
        self._guessed = {each.global_id for each in guessed if each.stuff == Stuff.UNKNOWN}

    def __call__(self, element: Element, checks: list[Check]) -> list[Check]:
        drawn = element.index in self._model.sized_by_drawing
        if not (drawn or self._code.b4 or self._guessed):
            return checks
        noted = []
        for check in checks:
            notes = ["The bar's nominal size is not stated, and is taken from its drawn size"] * drawn
            notes += ["The member's material is not known, and is taken as concrete from its shape"] * (
                check.member in self._guessed
            )
            notes += [f"B4 is not covered for this rule: checked to {self._code.eurocode}"] * bool(
                self._code.b4 and check.clause and not check.clause.startswith("RakMK")
            )
            noted.append(replace(check, assumptions=(*check.assumptions, *notes)) if notes else check)
        return noted


def _summarise(context: Context, elements: Sequence[ElementResult], warnings: list[str]) -> Summary:
    structure: Structure = context.structure
    rules: dict[str, Counter[Status]] = defaultdict(Counter)
    assumed: Counter[str] = Counter()
    for element in elements:
        by_rule: dict[str, list[Check]] = {}
        for check in element.checks:
            by_rule.setdefault(check.rule, []).append(check)
        for rule, checks in by_rule.items():
            rules[rule][checks[0].status if len(checks) == 1 else worst_status(checks)] += 1
        assumed.update({text for check in element.checks for text in check.assumptions})
    read = {
        "bars": len(structure.bars),
        "concrete members": len(structure.members),
        "fastenings": len(structure.fastenings),
    }
    left_out = Counter(structure.model.left_out) + Counter(structure.left_out)
    statuses = Counter(element.status for element in elements)
    return Summary(
        read,
        {status.value: statuses[status] for status in Status},
        {rule: {status.value: rules[rule][status] for status in Status} for rule in sorted(rules)},
        dict(sorted(assumed.items(), key=lambda each: (-each[1], each[0]))),
        dict(left_out.most_common()),
        (*structure.model.warnings, *warnings),
        round(context.surplus_kg, 1) if context.loads else None,
    )
