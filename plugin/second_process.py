"""A second process for the command line. `audit()` starts none, since that would run the caller's script again."""

import atexit
import gc
import os
import signal
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager, suppress
from importlib import import_module
from threading import Thread

import numpy as np

from ankkuri.checks.geometry.arrays import cores

_WORK = ("ankkuri.checks.recognise.surface", "ankkuri.ifc_io.bcf.snapshot", "ankkuri.checks.rules.fastenings.audit")


def _prepare() -> None:
    from multiprocessing import parent_process

    def follow_parent() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)  # it was killed, and nobody waits for the results

    Thread(target=follow_parent, daemon=True).start()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the first process answers Ctrl+C
    np.seterr(all="ignore")  # as the engine does
    gc.disable()  # as the pipeline does
    atexit.register(os._exit, 0)  # it holds nothing, and the first process waits for its end
    for name in _WORK:
        import_module(name)


@contextmanager
def second_process(wanted: bool) -> Iterator[Executor | None]:
    """It is spawned, as on Windows, and loads its modules while the model is read."""
    pool = None
    if wanted and cores() > 1:
        from concurrent.futures import ProcessPoolExecutor
        from multiprocessing import get_context

        with suppress(OSError, NotImplementedError):  # a sandbox may have no semaphores
            pool = ProcessPoolExecutor(1, get_context("spawn"), _prepare)
            pool.submit(int)  # the first job starts it
    try:
        yield pool
    finally:
        if pool:
            pool.shutdown(cancel_futures=True)
