"""Runs every rule on a recognised model."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import cache

import numpy as np

from ankkuri.checks.catalogues.lookup import Catalogue
from ankkuri.checks.codes.code import Code
from ankkuri.checks.engine.bar_rules import check_with_forces, start_detailing
from ankkuri.checks.engine.collating import collate
from ankkuri.checks.engine.load_envelopes import Bundles, Loads
from ankkuri.checks.engine.load_matching import match_loads
from ankkuri.checks.engine.waiving import Exemption
from ankkuri.checks.engine.withholding import Withheld, withheld_findings
from ankkuri.checks.geometry.arrays import points
from ankkuri.checks.measure.survey import BarSurvey
from ankkuri.checks.model.loads import Load
from ankkuri.checks.recognise.fastenings import Fastening
from ankkuri.checks.results import Check, Mark, Results
from ankkuri.checks.results.sheet import Sheet
from ankkuri.checks.rules.bars.forces import find_forces
from ankkuri.checks.rules.basis import Basis
from ankkuri.checks.rules.beams.audit import check_beams
from ankkuri.checks.rules.bearings import check_bearings
from ankkuri.checks.rules.outcomes import Answered, Finding, defeated


def run_rules(
    survey: BarSurvey,
    code: Code,
    table: Sequence[Load],
    *,
    catalogue: Catalogue,
    advance: Callable[[float], None],
    pool: Executor | None = None,
    exemptions: Sequence[Exemption] = (),
    withheld: Sequence[Withheld] = (),
) -> Results:
    """`advance` is told the share that is done. `pool` checks detailing and fastenings while the ends are checked."""
    structure = survey.structure
    loads, warnings = match_loads(structure, table)
    basis = Basis(structure=structure, survey=survey, code=code, loads=loads)
    forces = cache(lambda: find_forces(basis))
    bundles = Bundles(structure, loads)

    def check_again(rows: Loads, chosen: Sequence[Fastening]) -> list[list[Check]]:
        again, _ = _start_fastenings(replace(basis, loads=rows), catalogue, pool, chosen=chosen)
        return _finish_fastenings(basis, again, lambda share: None, chosen=chosen)

    with np.errstate(all="ignore"):  # a NaN is caught where its sheet closes
        every, detailing = structure.fastenings, start_detailing(basis, pool)
        started, answered = _start_fastenings(replace(basis, loads=bundles.loads), catalogue, pool, chosen=every)
        advance(0.1)
        with_forces = check_with_forces(basis, forces)
        advance(0.3)
        with_forces.enter(check_beams(basis, lambda member: forces().envelopes.of(member)))
        forces.cache_clear()  # the rest needs their memory
        with_forces.enter(check_bearings(basis))
        advance(0.4)
        fastenings = _finish_fastenings(basis, started, advance, chosen=every)
        fastenings = bundles.settle(dict(zip(every, fastenings)), check_again)
        ledger = detailing()
    ledger.take_over(with_forces)
    ledger.enter([*answered, bundles.answered])
    ledger.enter(withheld_findings(structure, withheld))
    unused = list(_unused_loads(basis, ledger.answered))
    ledger.enter(finding for _, _, finding in unused)
    warnings += {load: warning for load, warning, _ in unused if not load.derived}.values()
    elements, summary = collate(basis, ledger, fastenings, warnings=warnings, exemptions=exemptions)
    return Results(code=code.name, models=structure.model.names, elements=elements, summary=summary)


def _start_fastenings(
    basis: Basis, catalogue: Catalogue, pool: Executor | None, *, chosen: Sequence[Fastening]
) -> tuple[list[Callable[[], list[Check]]], list[Answered]]:
    """Gives the functions that finish them, and the loads that they answer."""
    if not chosen:
        return [], []
    from ankkuri.checks.rules.fastenings.audit import FasteningRules  # a third of the package, not needed for bars

    rules = cache(lambda: FasteningRules(basis, catalogue, pool))
    started, answered = [], []
    for fastening in chosen:
        try:
            started.append(rules().start(fastening))
            answered.append(rules().answered(fastening))
        except Exception as error:  # one odd shape must not end the audit
            started.append(_failed(fastening, error).copy)
    return started, answered


def _finish_fastenings(
    basis: Basis,
    started: Sequence[Callable[[], list[Check]]],
    advance: Callable[[float], None],
    *,
    chosen: Sequence[Fastening],
) -> list[list[Check]]:
    found = []
    for done, (fastening, finish) in enumerate(zip(chosen[::-1], started[::-1])):
        try:
            checks = finish()
        except Exception as error:
            checks = _failed(fastening, error)
        host = basis.structure.members[fastening.member].element.global_id if fastening.member >= 0 else ""
        found.append([check._at(host, check._mark) for check in checks])
        advance(0.4 + 0.3 * done / len(started))
    return found[::-1]


def _failed(fastening: Fastening, error: Exception) -> list[Check]:
    return [defeated("fastening.placement", error)._at("", Mark(points(fastening.plane.origin), (0, 0, 0)))]


def _unused_loads(basis: Basis, answered: set[tuple[Load, str]]) -> Iterator[tuple[Load, str, Finding]]:
    """A load that matched an element but that no rule answered is a warning, and keeps the element from passing."""
    for index, loads in basis.loads.items():
        element = basis.structure.model.elements[index]
        for load in loads:
            if unused := [name for name, value in load.values if value and (load, name) not in answered]:
                reason = f"no rule uses {', '.join(unused)} on {element.title}"
                check = Sheet("load.unused", load.case).skip(f"A load is given, but {reason}.")
                yield load, f"{load.place}: {reason}", Finding(index, -1, check)
