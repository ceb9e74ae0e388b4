"""Starts the work that a second process can do while this one follows the bars' ends."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial

from ankkuri.checks.engine.bar_rules import check_detailing
from ankkuri.checks.engine.fastening_rules import Fastenings, Started
from ankkuri.checks.engine.ledger import Ledger
from ankkuri.checks.parallel import Copied, Shared
from ankkuri.checks.results import Check
from ankkuri.checks.rules.basis import Basis

# With a copy of the model it can run whole rules. A smaller one is not worth it, and a larger takes too much memory.
_COPIED_BARS = range(1500, 40_000)
_Copy = Copied[tuple[Basis, Fastenings]]


def start_shared(
    basis: Basis, fastenings: Fastenings, pool: Executor | None
) -> tuple[Callable[[], Ledger], list[Started]]:
    """Gives the functions that finish the bars' detailing, and each fastening."""
    every = basis.structure.fastenings
    if pool is None or len(basis.structure.bars) not in _COPIED_BARS:
        return partial(check_detailing, basis), [fastenings.start(each) for each in every]
    copy = Copied((basis, replace(fastenings, pool=None)), pool)
    detailing = Shared(partial(_detailing, copy), pool)
    return detailing.awaited, [Shared(partial(_fastening, copy, number), pool).result for number in range(len(every))]


def _detailing(copy: _Copy) -> Ledger:
    return check_detailing(copy.value[0])


def _fastening(copy: _Copy, number: int) -> list[Check]:
    basis, fastenings = copy.value
    return fastenings.start(basis.structure.fastenings[number])()
