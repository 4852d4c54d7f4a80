"""Where a study's tasks run, and what becomes of them on Ctrl-C."""

import logging
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING, Any, Self, TypeVar

from azeosynth.studies.inputs.files import PathLike
from azeosynth.studies.output.documents import strict
from azeosynth.studies.output.schema import ResultHeader, WarningRow
from azeosynth.studies.running.attempts import (
    Argument,
    Failure,
    Solved,
    Task,
    Value,
    attempt,
    solve,
)
from azeosynth.studies.running.cluster import Cluster
from azeosynth.studies.running.processes import Processes
from azeosynth.studies.running.saved import SavedTasks, fingerprints
from azeosynth.thermo.codes import WarningCode
from azeosynth.thermo.errors import InputError

if TYPE_CHECKING:
    from azeosynth.studies.output.results import Result

_log = logging.getLogger(__name__)

Kind = TypeVar("Kind", bound="Result[Any]")
Whole = TypeVar("Whole", bound=ResultHeader)

MOST_WORKERS = 256
NOT_RUN = Failure("the run was interrupted before this was finished")
_GRACE = 60.0  # s past a task's own time limits, after which its process is ended


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended the work, and `result` holds what was finished."""

    def __init__(self, result: "Result[Any]") -> None:
        super().__init__("the run was interrupted; this error's `result` holds what was finished")
        self.result = result


class Workers:
    """Where tasks run: in processes of this machine, or on a Dask cluster.

    Use it in a `with` statement, and pass it as `workers=`, so that several studies share it.

    Args:
        count: The number of processes. By default there is one for each core, and 1 stays in this
            process.
        scheduler: The address of a Dask scheduler, or a client.
        save: A folder in which each task is kept as it ends, so that it is never run again.
    """

    def __init__(
        self, count: int | None = None, *, scheduler: Any = None, save: PathLike | None = None
    ) -> None:
        if count is not None and scheduler is not None:
            raise InputError("give a number of workers or a scheduler, not both")
        self._by_default = count is None and scheduler is None
        if count is None:
            from loky import cpu_count

            count = min(cpu_count(), MOST_WORKERS)
        if not (isinstance(count, int) and 1 <= count <= MOST_WORKERS):
            raise InputError(f"workers: {count!r} is not a whole number from 1 to {MOST_WORKERS}")
        self._saved = None if save is None else SavedTasks(save)
        self._interrupted = False
        self._count = count
        self._chores: list[Callable[[], object]] = []  # for when the last tasks leave a core idle
        self._place: Cluster | Processes | None = Processes(count) if count > 1 else None
        if scheduler is not None:
            self._place = Cluster(scheduler)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._place:
            self._place.close()

    def _warm_up(self, tasks: int, module: str = "azeosynth.studies.running.tasks") -> None:
        """Start processes for that many tasks, to import `module` while the caller works."""
        if self._place:
            self._place.warm_up(tasks, module)

    def _share(
        self, function: Callable[[Argument], Value], arguments: Sequence[Argument]
    ) -> list[Value]:
        """Like `map`, for calls that are too short to be tasks."""
        if isinstance(self._place, Processes):
            return self._place.share(function, arguments)
        return [function(argument) for argument in arguments]

    def _map(
        self,
        function: Callable[[Argument], Value],
        arguments: Sequence[Argument],
        time_limit: float | None = None,
    ) -> Generator[tuple[int, Value | Failure], None, None]:
        """Yield each position and value as it ends. `time_limit` binds only other processes."""
        # A lone task would only wait for a process to start.
        if self._place and not (self._by_default and len(arguments) == 1):
            yield from self._place.map(function, arguments, time_limit)
            return
        from threadpoolctl import threadpool_limits

        for position, argument in enumerate(arguments):
            with threadpool_limits(1):
                value = attempt(function, argument)
            yield position, value

    def _gather(
        self,
        title: str,
        tasks: Sequence[Task[Solved]],
        time_limit: float,
        progress: bool,
        *,
        last: bool = False,
    ) -> list[Solved | Failure]:
        """Each task's value, in order. `time_limit` is what a task allows itself.

        `last` says that no further tasks follow, so that a spare core may do the chores.
        """
        from azeosynth.studies.running.progress import progress_bar

        keys = fingerprints(list(tasks)) if self._saved else []
        values: list[Solved | Failure] = [NOT_RUN] * len(tasks)
        try:
            with progress_bar(title, len(tasks), shown=progress) as advance:
                for position, key in enumerate(keys):
                    if self._saved and (saved := self._saved.read(key)) is not None:
                        values[position] = saved
                        advance(f"{tasks[position].label}: saved earlier")
                left = [n for n, value in enumerate(values) if value is NOT_RUN]
                wanted = [] if self._interrupted else [tasks[n] for n in left]
                with closing(self._map(solve, wanted, time_limit + _GRACE)) as ended:
                    for done, (number, value) in enumerate(ended, start=1):
                        values[position := left[number]] = value
                        if isinstance(value, Failure):
                            _log.info("The task %s failed: %s", tasks[position].label, value.reason)
                        elif self._saved:
                            self._saved.write(keys[position], value)
                        advance(f"{tasks[position].label}: {_news(value)}")
                        while last and self._chores and 0 < len(wanted) - done < self._count:
                            self._chores.pop()()
        except KeyboardInterrupt:
            self._interrupted = True
        return values


@contextmanager
def working(workers: Any) -> Iterator[Workers]:
    """From what a function takes as `workers`: a count, `Workers`, or a Dask client."""
    if isinstance(workers, Workers):
        workers._interrupted = False
        yield workers
        return
    with Workers(scheduler=workers) if hasattr(workers, "submit") else Workers(workers) as made:
        yield made


def completed(pool: Workers, kind: Callable[[Whole], Kind], document: Whole) -> Kind:
    """The result; after Ctrl-C it is raised, so that the caller's script stops too."""
    if not pool._interrupted:
        return kind(document)
    message = "the run was interrupted, so this result is partial and may lack the best plant"
    document["warnings"].insert(
        0, strict(WarningRow(code=WarningCode.INTERRUPTED, message=message))
    )
    raise Interrupted(kind(document))


def _news(value: Mapping[str, object] | Failure) -> str:
    if isinstance(value, Failure):
        return "failed"
    return str(value.get("status") or value.get("outcome") or "done")
