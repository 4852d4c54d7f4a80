"""A few short jobs on several cores, in copies of this process, which need to import nothing."""

import os
import pickle
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TypeVar

Value = TypeVar("Value")

_MOST_PROCESSES = 4
_MOST_JOBS = 256  # each is one byte in a pipe


def side_by_side(jobs: Sequence[Callable[[], Value]]) -> list[Value]:
    """Each job's value, in order. The jobs may change nothing that their caller reads.

    What a copy does not return is done again here, where an error reaches the caller as usual.
    """
    count = min(len(jobs), _usable_cores(), _MOST_PROCESSES)
    values = _shared_out(jobs[:_MOST_JOBS], count) if count > 1 else {}
    return [values[n] if n in values else job() for n, job in enumerate(jobs)]


def _usable_cores() -> int:
    """A copy would wait for ever on a lock that another thread held, so there may be no other."""
    if sys.platform == "linux":
        with suppress(OSError):
            if len(list(Path("/proc/self/task").iterdir())) == 1:
                return len(os.sched_getaffinity(0))
    return 1


def _shared_out(jobs: Sequence[Callable[[], Value]], count: int) -> dict[int, Value]:
    reading, writing = os.pipe()
    os.write(writing, bytes(range(len(jobs))))
    os.close(writing)
    with os.fdopen(reading, "rb", buffering=0) as tickets, ExitStack() as stack:

        def work() -> dict[int, Value]:
            return {n: jobs[n]() for (n,) in iter(lambda: tickets.read(1), b"")}

        pipes = []
        with suppress(OSError):  # no further process is to be had
            for _ in range(1, count):
                pipes.append(stack.enter_context(_copy_doing(work)))
        values = work()
        for pipe in pipes:
            with suppress(EOFError, pickle.UnpicklingError):
                values |= pickle.load(pipe)
    return values


@contextmanager
def _copy_doing(work: Callable[[], object]) -> Iterator[BinaryIO]:
    """The pipe on which the value arrives."""
    reading, writing = os.pipe()
    with os.fdopen(reading, "rb") as source:
        with os.fdopen(writing, "wb") as sink:
            if not (child := os.fork()):
                try:
                    source.close()
                    pickle.dump(work(), sink)
                    sink.flush()
                finally:
                    os._exit(0)  # never back into the caller's code
        try:
            yield source
        finally:
            with suppress(OSError):  # where the caller has the system reap its children
                os.kill(child, signal.SIGKILL)
                os.waitpid(child, 0)
