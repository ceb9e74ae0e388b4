"""A second process for the command line. `audit()` starts none, since that would run the caller's script again.

It is no `ProcessPoolExecutor`, which can wait for ever on a process that was killed as it answered.
"""

import gc
import os
import pickle
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module
from multiprocessing import get_context
from threading import Event, Lock
from typing import Any, TypeVar

import numpy as np

T = TypeVar("T")

_MODULES = ("ankkuri.checks.recognise.surface", "ankkuri.ifc_io.bcf.snapshot", "ankkuri.checks.rules.fastenings.audit")
_JOBS_AHEAD = 3  # keeps it busy while the first process is too busy to send more


def _serve(connection: Any) -> None:
    """Answers each job in turn, until the first process is gone."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the first process answers Ctrl+C
    np.seterr(all="ignore")  # as the engine does
    gc.disable()  # as the pipeline does
    for name in _MODULES:
        import_module(name)
    with suppress(EOFError, OSError):
        while True:
            job, answer = connection.recv_bytes(), b""
            with suppress(Exception):  # the first process then does the job, and reports what goes wrong
                answer = pickle.dumps(pickle.loads(job)())
            connection.send_bytes(answer)


class _SecondProcess(ThreadPoolExecutor):
    """Each thread sends a job and waits for its answer."""

    def __init__(self) -> None:
        super().__init__(_JOBS_AHEAD)
        spawning = get_context("spawn")  # as on Windows
        self._connection, other_end = spawning.Pipe()
        self._process = spawning.Process(target=_serve, args=(other_end,), daemon=True)
        self._sending, self._last_answered = Lock(), Event()
        self._last_answered.set()
        on_interrupt = signal.signal(signal.SIGINT, signal.SIG_IGN)  # which it inherits while it starts
        try:
            self._process.start()
        finally:
            signal.signal(signal.SIGINT, on_interrupt)
            other_end.close()

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        return super().submit(self._ask, partial(fn, *args, **kwargs))

    def _ask(self, work: Callable[[], T]) -> T:
        job, answered = pickle.dumps(work), Event()
        with self._sending:
            self._connection.send_bytes(job)
            turn, self._last_answered = self._last_answered, answered
        try:
            turn.wait()
            answer = self._connection.recv_bytes()
        finally:
            answered.set()
        result: T = pickle.loads(answer)
        return result

    def end(self) -> None:
        self._process.kill()
        self.shutdown(cancel_futures=True)
        self._process.join()
        self._connection.close()


def _cores() -> int:
    wanted = os.environ.get("ANKKURI_THREADS", "")
    return int(wanted) if wanted.isdecimal() else os.cpu_count() or 1


@contextmanager
def second_process(wanted: bool) -> Iterator[Executor | None]:
    """It loads its modules while the model is read."""
    pool = None
    if wanted and _cores() > 1:
        with suppress(OSError, ValueError):  # a sandbox may allow no process, and only the main thread has signals
            pool = _SecondProcess()
    try:
        yield pool
    finally:
        if pool:
            pool.end()
