"""Hands pure calculations to another process, and does itself whatever that has not reached."""

from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import suppress
from typing import Generic, TypeVar

T = TypeVar("T")


class Shared(Generic[T]):
    """`work` must pickle, and give the same wherever it runs."""

    def __init__(self, work: Callable[[], T], pool: Executor | None) -> None:
        self._work = work
        self._future: Future[T] | None = None
        if pool is not None:
            with suppress(BrokenExecutor, OSError):
                self._future = pool.submit(work)

    def result(self) -> T:
        if self._future is not None and not self._future.cancel():
            with suppress(BrokenExecutor):
                return self._future.result()
        return self._work()
