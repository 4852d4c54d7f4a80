"""Run a CasADi function over the rows of NumPy arrays, without copies."""

from collections.abc import Sequence

import casadi
import numpy as np
from numpy.typing import ArrayLike

from azeosynth.thermo.algebra import Array, Value
from azeosynth.thermo.vectorised import vectorised

_KEPT_BATCH_SIZES = 64
# In rows: what a vectorised call costs, and the saving after which a batch size is vectorised.
# To vectorise costs as much as about 1,200 rows, and a size that has come so far mostly goes on.
_VECTORISED_CALL, _WORTH_VECTORISING = 5, 600


class RowFunction:
    """Inputs and outputs have one row a point; scalars are flat and matrices are (n, rows, cols).

    An instance must not be shared between threads.
    """

    def __init__(self, inputs: Sequence[Value], outputs: Sequence[Value]) -> None:
        results = [casadi.densify(casadi.SX(output)) for output in outputs]
        self._shapes = [_row_shape(*result.shape) for result in results]
        self._widths = [symbol.numel() for symbol in inputs]
        # CasADi stores by columns, NumPy by rows.
        flat = [casadi.vec(result.T) for result in results]
        self._function = casadi.Function("rows", list(inputs), flat, {"cse": True})
        self._batches: dict[int, _Batch] = {}

    def __call__(self, *arguments: ArrayLike) -> list[Array]:
        arrays = [np.ascontiguousarray(argument, dtype=float) for argument in arguments]
        count = len(arrays[0])
        if [array.size for array in arrays] != [count * width for width in self._widths]:
            raise ValueError(f"expected {count} rows of widths {self._widths}")
        results = [np.empty((count, *shape)) for shape in self._shapes]
        if count == 0:
            return results
        if count not in self._batches:
            if len(self._batches) >= _KEPT_BATCH_SIZES:
                self._batches.clear()
            self._batches[count] = _Batch(self._function, count)
        self._batches[count].evaluate(arrays, results)
        return results


class _Batch:
    """A function for one number of rows, which is vectorised once it is in steady use."""

    def __init__(self, function: casadi.Function, count: int) -> None:
        self._function, self._count = function, count
        self._buffer, self._run = function.map(count).buffer()
        self._missed_saving: float = 0

    def evaluate(self, arguments: list[Array], results: list[Array]) -> None:
        if self._missed_saving > _WORTH_VECTORISING:
            self._missed_saving = -np.inf
            if (quicker := vectorised(self._function, self._count)) is not None:
                self._buffer, self._run = quicker.buffer()
        self._missed_saving += self._count - _VECTORISED_CALL
        for position, array in enumerate(arguments):
            self._buffer.set_arg(position, array.data)
        for position, result in enumerate(results):
            self._buffer.set_res(position, result.data)
        self._run()


def _row_shape(rows: int, columns: int) -> tuple[int, ...]:
    if columns > 1:
        return (rows, columns)
    return (rows,) if rows > 1 else ()
