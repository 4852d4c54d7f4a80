"""Many short calls, which this process makes with the help of others as they become ready."""

from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import suppress

from azeosynth.studies.running.attempts import Argument, Value

_BATCH = 8


def shared_map(
    function: Callable[[Argument], Value],
    arguments: Sequence[Argument],
    helpers: Sequence[Executor],
) -> list[Value]:
    """The values in order. It never waits: what a helper has not returned is done here."""
    values: dict[int, Value] = {}
    left = deque(range(len(arguments)))
    lent: dict[Executor, tuple[Future[list[Value]], list[int]]] = {}

    def lend(helper: Executor, batch: list[int]) -> None:
        with suppress(BrokenExecutor):
            lent[helper] = helper.submit(_each, function, [arguments[n] for n in batch]), batch

    def collect() -> None:
        for helper, (future, batch) in list(lent.items()):
            if future.done() and future.exception() is None:
                del lent[helper]
                values.update(zip(batch, future.result(), strict=True))
                if len(left) > 2 * _BATCH:
                    lend(helper, [left.pop() for _ in range(_BATCH)])

    for helper in helpers if len(left) > 2 * _BATCH else ():
        lend(helper, [])  # which returns once the helper has started
    for position in range(len(arguments)):
        collect()
        if left:
            left.popleft()
        if position not in values:
            values[position] = function(arguments[position])
    return [values[position] for position in range(len(arguments))]


def _each(function: Callable[[Argument], Value], arguments: Sequence[Argument]) -> list[Value]:
    return [function(argument) for argument in arguments]
