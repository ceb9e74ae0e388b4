"""A second process for the command line. `audit()` starts none, since that would run the caller's script again.

It is no `ProcessPoolExecutor`, which can wait for ever on a process that was killed as it answered.
"""

import gc
import os
import pickle
import signal
from collections import deque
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

_MODULES = ("ankkuri.checks.engine.sharing", "ankkuri.checks.rules.fastenings.audit", "ankkuri.ifc_io.bcf.snapshot")
_PARCELS_AHEAD = 2  # keeps it busy while the first process is too busy to send more
# Jobs travel in parcels, since each message takes the interpreter from the first process's own work several times.
_PARCEL_JOBS, _PARCEL_BYTES = 8, 250_000


def _serve(connection: Any) -> None:
    """Answers each parcel in turn, until the first process is gone."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the first process answers Ctrl+C
    np.seterr(all="ignore")  # as the engine does
    gc.disable()  # as the pipeline does
    for name in _MODULES:
        import_module(name)
    with suppress(EOFError, OSError):
        while True:
            jobs = pickle.loads(connection.recv_bytes())
            connection.send_bytes(pickle.dumps([_answer(job) for job in jobs]))


def _answer(job: bytes) -> bytes:
    try:
        return pickle.dumps(pickle.loads(job)())
    except Exception:  # the first process then does the job, and reports what goes wrong
        return b""


class _SecondProcess(ThreadPoolExecutor):
    """Each thread sends a parcel of the jobs that wait, and waits for its answers."""

    def __init__(self) -> None:
        super().__init__(_PARCELS_AHEAD)
        self._waiting: deque[tuple[Future[Any], Callable[[], Any]]] = deque()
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
        future: Future[T] = Future()
        self._waiting.append((future, partial(fn, *args, **kwargs)))
        super().submit(self._send_waiting)
        return future

    def _send_waiting(self) -> None:
        answered, parcel = Event(), {}
        try:
            with self._sending:  # so that jobs arrive in order
                if not (parcel := self._pack()):
                    return
                self._connection.send_bytes(pickle.dumps(list(parcel.values())))
                turn, self._last_answered = self._last_answered, answered
            turn.wait()
            answers = pickle.loads(self._connection.recv_bytes())
        except Exception:  # the process is lost
            answers = [b""] * len(parcel)
        finally:
            answered.set()
        for future, answer in zip(parcel, answers):
            try:
                future.set_result(pickle.loads(answer))
            except Exception as error:
                future.set_exception(error)

    def _pack(self) -> dict[Future[Any], bytes]:
        parcel: dict[Future[Any], bytes] = {}
        with suppress(IndexError):  # no more are waiting
            while len(parcel) < _PARCEL_JOBS and sum(map(len, parcel.values())) < _PARCEL_BYTES:
                future, work = self._waiting.popleft()
                if future.set_running_or_notify_cancel():
                    try:
                        parcel[future] = pickle.dumps(work)
                    except Exception as error:
                        future.set_exception(error)
        return parcel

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
