"""Hands pure calculations to another process, and does itself whatever that has not finished."""

import pickle
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from contextlib import suppress
from itertools import count
from typing import Any, Generic, TypeVar

T = TypeVar("T")

_NUMBERS = count()
_COPIES: dict[int, Any] = {}  # in the other process; only the latest is kept


class Shared(Generic[T]):
    """`work` must pickle, and give the same wherever it runs.

    Ask for the results from the last to the first, to meet the other process on its way from the first.
    """

    def __init__(self, work: Callable[[], T], pool: Executor | None) -> None:
        self._work = work
        self._future = None if pool is None else pool.submit(work)

    def result(self) -> T:
        """It never waits, so a process that is slow, lost or failing costs only time."""
        future = self._future
        if future is not None and not future.cancel() and future.done() and future.exception() is None:
            return future.result()
        return self._work()

    def awaited(self) -> T:
        """For work that is too long to do twice. A process that is lost or failing still costs only time."""
        if self._future is not None and not self._future.cancel():
            self._future.exception()
        return self.result()


class Copied(Generic[T]):
    """A large value that the other process is sent once. Later jobs that hold it carry only its number."""

    def __init__(self, value: T, pool: Executor | None) -> None:
        self.value, self._number = value, next(_NUMBERS)
        if pool is not None:
            with suppress(Exception):  # the jobs then fail there, and are done here
                pool.submit(_keep, self._number, pickle.dumps(value))  # at once, before its caches change

    def __reduce__(self) -> tuple[Callable[[int], "Copied[Any]"], tuple[int]]:
        return _kept, (self._number,)


def _keep(number: int, value: bytes) -> None:
    _COPIES.clear()
    _COPIES[number] = pickle.loads(value)


def _kept(number: int) -> Copied[Any]:
    return Copied(_COPIES[number], None)


def results_of(batches: Sequence[Shared[list[T]]]) -> list[T]:
    """End to end, in order."""
    backwards = [batch.result() for batch in reversed(batches)]
    return [each for results in reversed(backwards) for each in results]
