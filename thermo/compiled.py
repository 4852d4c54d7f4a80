"""Run a CasADi function over the rows of NumPy arrays."""

from collections.abc import Sequence

import casadi
import numpy as np
from numpy.typing import ArrayLike

from azeosynth.thermo.algebra import Array, Value
from azeosynth.thermo.vectorised import call_cost, padded, vectorised

_KEPT_BATCH_SIZES = 64
# In rows of a plain call. To vectorise costs about twice as much, but a kernel that has been in use
# for so long mostly goes on.
_WORTH_VECTORISING = 600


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
        arrays = [np.asarray(argument) for argument in arguments]
        count = len(arrays[0]) if arrays[0].ndim else 1
        if [array.size for array in arrays] != [count * width for width in self._widths]:
            raise ValueError(f"expected {count} rows of widths {self._widths}")
        if count == 0:
            return [np.empty((0, *shape)) for shape in self._shapes]
        if self._waste > _WORTH_VECTORISING and self._batch(count).waste:
            self._vectorise(count)
        batch = self._batch(count)
        self._waste += batch.waste
        return batch(arrays)

    def _batch(self, count: int) -> "_Batch":
        if count not in self._batches:
            if len(self._batches) >= _KEPT_BATCH_SIZES:
                self._batches.clear()
            rows = min((each for each in self._vectorised if each >= count), default=0)
            if rows and call_cost(rows) < count:
                function, cost = padded(self._vectorised[rows], count), call_cost(rows)
            else:
                function, cost = self._function.map(count), count
            shapes = [(count, *shape) for shape in self._shapes]
            self._batches[count] = _Batch(function, shapes, max(cost - call_cost(count), 0))
        return self._batches[count]

    def _vectorise(self, count: int) -> None:
        if (function := vectorised(self._function, count)) is None:
            self._waste = -np.inf
        else:
            self._vectorised[count], self._waste = function, 0.0
            self._batches.clear()


class _Batch:
    """A function bound to arrays of its own: to copy them is quicker than to bind new ones.

    `waste` is what vectorising for its size would save each time, in rows of a plain call.
    """

    def __init__(
        self, function: casadi.Function, shapes: list[tuple[int, ...]], waste: float
    ) -> None:
        self.waste = waste
        self._buffer, self._evaluate = function.buffer()
        self._inputs = [np.empty(function.numel_in(n)) for n in range(function.n_in())]
        self._results = [np.empty(shape) for shape in shapes]
        for position, array in enumerate(self._inputs):
            self._buffer.set_arg(position, array.data)
        for position, array in enumerate(self._results):
            self._buffer.set_res(position, array.data)

    def __call__(self, arguments: list[Array]) -> list[Array]:
        for own, argument in zip(self._inputs, arguments, strict=True):
            own[:] = argument.ravel()
        self._evaluate()
        return [result.copy() for result in self._results]


def _row_shape(rows: int, columns: int) -> tuple[int, ...]:
    if columns > 1:
        return (rows, columns)
    return (rows,) if rows > 1 else ()
