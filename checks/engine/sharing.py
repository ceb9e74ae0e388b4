"""Starts the work that a second process can do while this one follows the bars' ends."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial

from ankkuri.checks.catalogues.lookup import Catalogue
from ankkuri.checks.engine.bar_rules import check_detailing
from ankkuri.checks.engine.fastening_rules import Fastenings, Started
from ankkuri.checks.engine.ledger import Ledger
from ankkuri.checks.engine.load_envelopes import Loads
from ankkuri.checks.parallel import Copied, Shared
from ankkuri.checks.results import Check
from ankkuri.checks.rules.basis import Basis

# With a copy of the model it can run whole rules. A smaller one is not worth it, and a larger takes too much memory.
_COPIED_BARS = range(1500, 40_000)
_Copy = Copied[tuple[Basis, Fastenings]]


def start_shared(
    basis: Basis, on_fastenings: Loads, *, catalogue: Catalogue, pool: Executor | None
) -> tuple[Callable[[], Ledger], Fastenings, list[Started]]:
    """Gives the function that finishes the bars' detailing, the fastenings' rules, and what finishes each fastening."""
    every, loaded = basis.structure.fastenings, replace(basis, loads=on_fastenings)
    if pool is None or len(basis.structure.bars) not in _COPIED_BARS:
        fastenings = Fastenings(loaded, catalogue, pool)
        return partial(check_detailing, basis), fastenings, [fastenings.start(each) for each in every]
    fastenings = Fastenings(loaded, catalogue, None)  # each is then done whole, in one process or the other
    copy = Copied((basis, fastenings), pool)
    detailing = Shared(partial(_detailing, copy), pool)
    started: list[Started] = [Shared(partial(_fastening, copy, number), pool).result for number in range(len(every))]
    return detailing.awaited, fastenings, started


def _detailing(copy: _Copy) -> Ledger:
    return check_detailing(copy.value[0])


def _fastening(copy: _Copy, number: int) -> list[Check]:
    basis, fastenings = copy.value
    return fastenings.start(basis.structure.fastenings[number])()
