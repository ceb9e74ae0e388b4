"""Runs the rules for fastenings, each under a guard of its own."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from ankkuri.checks.catalogues.lookup import Catalogue
from ankkuri.checks.geometry.arrays import points
from ankkuri.checks.recognise.fastenings import Fastening
from ankkuri.checks.results import Check, Mark
from ankkuri.checks.rules.basis import Basis
from ankkuri.checks.rules.outcomes import Answered, defeated

if TYPE_CHECKING:
    from ankkuri.checks.rules.fastenings.audit import FasteningRules

Started = Callable[[], list[Check]]  # finishes one fastening


@dataclass(frozen=True, eq=False)
class Fastenings:
    """`pool` calculates those that have been measured here."""

    basis: Basis
    catalogue: Catalogue
    pool: Executor | None

    @cached_property
    def _rules(self) -> "FasteningRules":
        from ankkuri.checks.rules.fastenings.audit import FasteningRules  # a third of the package, not needed for bars

        return FasteningRules(self.basis, self.catalogue, self.pool)

    def answered(self, fastening: Fastening) -> Answered:
        try:
            return self._rules.answered(fastening)
        except Exception:  # starting it fails too, and says why
            return Answered((), ())

    def start(self, fastening: Fastening) -> Started:
        try:
            return self._rules.start(fastening)
        except Exception as error:  # one odd shape must not end the audit
            return _failed(fastening, error).copy

    def finish(
        self, chosen: Sequence[Fastening], started: Sequence[Started], advance: Callable[[float], None]
    ) -> list[list[Check]]:
        """`advance` is told the share that is done."""
        found, members = [], self.basis.structure.members
        for done, (fastening, finish) in enumerate(zip(chosen[::-1], started[::-1])):
            try:
                checks = finish()
            except Exception as error:
                checks = _failed(fastening, error)
            host = members[fastening.member].element.global_id if fastening.member >= 0 else ""
            found.append([check._at(host, check._mark) for check in checks])
            advance(done / len(started))
        return found[::-1]


def _failed(fastening: Fastening, error: Exception) -> list[Check]:
    return [defeated("fastening.placement", error)._at("", Mark(points(fastening.plane.origin), (0, 0, 0)))]
