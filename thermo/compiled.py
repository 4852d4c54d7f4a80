"""Run a CasADi function over the rows of NumPy arrays, without copies."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import casadi
import numpy as np
from numpy.typing import ArrayLike

from azeosynth.thermo.algebra import Array, Value
from azeosynth.thermo.vectorised import call_cost, padded, vectorised

_KEPT_BATCH_SIZES = 64
# In rows of a plain call. To vectorise costs about twice as much, but a kernel that has been in use
# for so long mostly goes on.
_WORTH_VECTORISING = 600


class _Batch(NamedTuple):
    buffer: Any
    evaluate: Callable[[], None]
    waste: float  # in rows of a plain call: what vectorising for this size would save each time


class RowFunction:
    """Inputs and outputs have one row a point; scalars are flat and matrices are (n, rows, cols).

    It is vectorised once it is in steady use. An instance must not be shared between threads.
    """

    def __init__(self, inputs: Sequence[Value], outputs: Sequence[Value]) -> None:
        results = [casadi.densify(casadi.SX(output)) for output in outputs]
        self._shapes = [_row_shape(*result.shape) for result in results]
        self._widths = [symbol.numel() for symbol in inputs]
        # CasADi stores by columns, NumPy by rows.
        flat = [casadi.vec(result.T) for result in results]
        self._function = casadi.Function("rows", list(inputs), flat, {"cse": True})
        self._batches: dict[int, _Batch] = {}
        self._vectorised: dict[int, casadi.Function] = {}  # by their number of rows
        self._waste = 0.0

    def __call__(self, *arguments: ArrayLike) -> list[Array]:
        arrays = [np.ascontiguousarray(argument, dtype=float) for argument in arguments]
        count = len(arrays[0])
        if [array.size for array in arrays] != [count * width for width in self._widths]:
            raise ValueError(f"expected {count} rows of widths {self._widths}")
        results = [np.empty((count, *shape)) for shape in self._shapes]
        if count == 0:
            return results
        if self._waste > _WORTH_VECTORISING and self._batch(count).waste:
            self._vectorise(count)
        buffer, evaluate, waste = self._batch(count)
        self._waste += waste
        for position, array in enumerate(arrays):
            buffer.set_arg(position, array.data)
        for position, result in enumerate(results):
            buffer.set_res(position, result.data)
        evaluate()
        return results

    def _batch(self, count: int) -> _Batch:
        if count not in self._batches:
            if len(self._batches) >= _KEPT_BATCH_SIZES:
                self._batches.clear()
            rows = min((each for each in self._vectorised if each >= count), default=0)
            if rows and call_cost(rows) < count:
                function, cost = padded(self._vectorised[rows], count), call_cost(rows)
            else:
                function, cost = self._function.map(count), count
            buffer, evaluate = function.buffer()
            self._batches[count] = _Batch(buffer, evaluate, max(cost - call_cost(count), 0))
        return self._batches[count]

    def _vectorise(self, count: int) -> None:
        if (function := vectorised(self._function, count)) is None:
            self._waste = -np.inf
        else:
            self._vectorised[count], self._waste = function, 0.0
            self._batches.clear()


def _row_shape(rows: int, columns: int) -> tuple[int, ...]:
    if columns > 1:
        return (rows, columns)
    return (rows,) if rows > 1 else ()
