"""Hands pure calculations to another process, and does itself whatever that has not finished."""

import pickle
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future
from contextlib import suppress
from typing import Any, Generic, TypeVar

T = TypeVar("T")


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


class LargeJob(Generic[T]):
    """As `Shared`, for work that is too long to do twice. It is copied at once, so what it reads may then change."""

    def __init__(self, work: Callable[[], T], pool: Executor | None) -> None:
        self._work = work
        self._future: Future[Any] | None = None
        if pool is not None:
            with suppress(Exception):  # what cannot be copied is done here
                self._future = pool.submit(_unpickled_and_done, pickle.dumps(work))

    def result(self) -> T:
        """It waits, unless the other process fails or is lost."""
        future = self._future
        if future is None or future.cancel() or future.exception() is not None:
            return self._work()
        done: T = future.result()
        return done


def _unpickled_and_done(work: bytes) -> Any:
    return pickle.loads(work)()


def results_of(batches: Sequence[Shared[list[T]]]) -> list[T]:
    """End to end, in order."""
    backwards = [batch.result() for batch in reversed(batches)]
    return [each for results in reversed(backwards) for each in results]
