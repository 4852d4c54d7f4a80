"""Processes on this machine, where one task's crash costs only that task."""

import gc
import multiprocessing
import os
import signal
import threading
import time
import warnings
from collections import deque
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import suppress
from importlib import import_module
from typing import Any

from azeosynth.studies.running.attempts import Argument, Failure, Value, unexpected
from azeosynth.studies.running.log import Entry, Relay, attempt_relayed, replay, wanted_level
from azeosynth.studies.running.sharing import shared_map

# The matrices are small: more threads only fight each other.
ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
_IDLE_SECONDS = 300


class Processes:
    """Each process is a pool of its own, because a shared pool fails every task when one dies.

    They are loky's, which need no `if __name__ == "__main__"` in the user's script.
    """

    def __init__(self, count: int) -> None:
        self._count = count
        self._idle: list[Any] = []

    def close(self) -> None:
        while self._idle:
            _end(self._idle.pop())

    def warm_up(self, tasks: int, module: str) -> None:
        while len(self._idle) < min(tasks, self._count):
            self._idle.append(_start(module))

    def map(
        self,
        function: Callable[[Argument], Value],
        arguments: Sequence[Argument],
        time_limit: float | None,
        log: tuple[int, Callable[[Entry], None]] | None = None,
    ) -> Generator[tuple[int, Value | Failure], None, None]:
        """`log` is the level wanted, and what takes each record: by default this process's log."""
        waiting = deque(enumerate(arguments))
        level, receive = log or (wanted_level(), replay)
        running: dict[Future[Any], tuple[int, Any, float, Relay]] = {}
        try:
            while waiting or running:
                while waiting and len(running) < self._count:
                    position, argument = waiting.popleft()
                    relay = Relay(level, receive)
                    future, worker = self._submit(relay.route, function, argument)
                    running[future] = position, worker, time.monotonic(), relay
                wait(running, timeout=0.5, return_when=FIRST_COMPLETED)
                for future, (position, worker, start, relay) in list(running.items()):
                    relay.pass_on()
                    if future.done() or (time_limit and time.monotonic() - start > time_limit):
                        del running[future]
                        value = self._collect(future, worker)
                        relay.close()
                        yield position, value
        finally:
            for _, worker, _, relay in running.values():
                _end(worker)
                relay.close()

    def share(
        self, function: Callable[[Argument], Value], arguments: Sequence[Argument]
    ) -> list[Value]:
        """For many short calls. This process makes them, helped by those that are up and idle."""
        return shared_map(function, arguments, self._idle[: self._count - 1])

    def _submit(self, *call: Any) -> tuple[Future[Any], Any]:
        from loky import BrokenProcessPool

        while self._idle:
            worker = self._idle.pop(0)
            try:
                return worker.submit(attempt_relayed, *call), worker
            except BrokenProcessPool:
                _end(worker)
        worker = _start(None)
        return worker.submit(attempt_relayed, *call), worker

    def _collect(self, future: Future[Any], worker: Any) -> Any:
        from loky import BrokenProcessPool

        if not future.done():
            failure = Failure("it ran past the time limit, and was stopped")
        elif (error := future.exception()) is None:
            self._idle.append(worker)
            return future.result()
        elif isinstance(error, BrokenProcessPool):
            failure = Failure("its process crashed, or ran out of memory")
        else:
            failure = unexpected(error)
        _end(worker)
        return failure


def start_lightly() -> None:
    """For a process that is all ours: the command's own, or a worker."""
    # Imports make a million objects that live for ever, which the collector would keep walking.
    gc.set_threshold(100_000, 20, 20)


def _start(module: str | None) -> Any:
    from loky import ProcessPoolExecutor

    # loky replaces a process that has grown or sat idle, which loses nothing.
    warnings.filterwarnings("ignore", "A worker (was restarted|stopped)", module="loky")
    worker = ProcessPoolExecutor(
        1,
        timeout=_IDLE_SECONDS,
        env=ONE_THREAD,
        initializer=_prepare,
        initargs=(module, os.getpid()),
    )
    worker.submit(int)  # the process starts with its first task
    return worker


def _prepare(module: str | None, parent: int) -> None:
    start_lightly()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    with suppress(OSError):
        os.dup2(2, 1)  # standard output is for the result alone
    if "fork" in multiprocessing.get_all_start_methods():
        # Nothing forks here. Under any other method the locks that Pyomo makes on import are
        # named, and Python reports them as leaked when the worker is ended.
        multiprocessing.set_start_method("fork", force=True)
        threading.Thread(target=_end_with, args=(parent,), daemon=True).start()
    if module:
        import_module(module)


def _end_with(parent: int) -> None:
    """A parent that is killed cannot end its workers."""
    while os.getppid() == parent:
        time.sleep(1)
    os._exit(1)


def _end(worker: Any) -> None:
    # With neither psutil nor pgrep, loky falls back on a `kill` that fails on its own processes.
    for process in list((worker._processes or {}).values()):
        process.kill = process.terminate
    warnings.filterwarnings("ignore", "Failed to kill subprocesses", module="loky")
    worker.shutdown(wait=True, kill_workers=True)
