"""Values and sparse derivatives of all rows, in the form that Ipopt calls for."""

from collections.abc import Iterable, Sequence

import casadi
import numpy as np

from azeosynth.flowsheets.solver.clusters import Group, Indices
from azeosynth.flowsheets.solver.templates import Repeatable, template
from azeosynth.thermo.algebra import Array

# Raised where a value is not finite. cyipopt shortens its step only for its own exception.
try:
    from cyipopt import CyIpoptEvaluationError as EvaluationError
except (ImportError, OSError):

    class EvaluationError(ArithmeticError):  # type: ignore[no-redef]
        pass


class _Packed:
    """Selected entries of a vector, laid out group by group where CasADi reads them."""

    def __init__(self, indices: Sequence[Indices]) -> None:
        self.indices = _joined(indices)
        self._array = np.zeros(len(self.indices))
        self.parts = np.split(self._array, np.cumsum([part.size for part in indices])[:-1])

    def fill(self, source: Array) -> None:
        source.take(self.indices, out=self._array, mode="clip")


class _Mapped:
    """One CasADi function that runs every group's template over its clusters, without copies."""

    def __init__(
        self, functions: list[Repeatable], counts: list[int], inputs: "list[_Packed | _Mapped]"
    ) -> None:
        symbols, arrays, outputs = [], [], []
        for index, (function, count) in enumerate(zip(functions, counts, strict=True)):
            if function.size:
                mapped = function.over(count)
                arguments = [
                    casadi.MX.sym("a", mapped.size1_in(place), count)
                    for place in range(len(inputs))
                ]
                # Some versions drop the entries of an output that is always zero.
                outputs.append(casadi.project(mapped.call(arguments)[0], mapped.sparsity_out(0)))
                symbols += arguments
                arrays += [packed.parts[index] for packed in inputs]
        self._function = casadi.Function("mapped", symbols, outputs)
        self._buffer, self._run = self._function.buffer()
        self._arrays = arrays  # CasADi holds bare pointers to these
        for place, array in enumerate(arrays):
            if array.size:
                self._buffer.set_arg(place, array.data)
        ends = np.cumsum([0, *(output.nnz() for output in outputs)])
        self.result = np.zeros(ends[-1])
        for place in range(len(outputs)):
            self._buffer.set_res(place, self.result[ends[place] : ends[place + 1]].data)
        sizes = [each.size * count for each, count in zip(functions, counts, strict=True)]
        self.parts: list[Array] = np.split(self.result, np.cumsum(sizes)[:-1])

    def __call__(self) -> Array:
        self._run()
        return self.result


class Evaluator:
    """The last row is the objective, and the others are the constraints."""

    def __init__(self, groups: list[Group], variable_count: int) -> None:
        templates = [template(g.shape, g.variables.shape[1], g.data.shape[1]) for g in groups]
        counts = [len(group.rows) for group in groups]
        self._point = _Packed([group.variables for group in groups])
        self._data = _Packed([group.data for group in groups])
        self._weights = _Packed([group.rows for group in groups])
        sizes = [t.prelude.size * count for t, count in zip(templates, counts, strict=True)]
        self._earlier = _Packed(np.split(np.arange(sum(sizes)), np.cumsum(sizes)[:-1]))
        preludes = [t.prelude for t in templates]
        self._prelude = _Mapped(preludes, counts, [self._point, self._data, self._earlier])
        inputs: list[_Packed | _Mapped] = [self._point, self._data, self._prelude]
        self._values = _Mapped([t.values for t in templates], counts, inputs)
        self._jacobian = _Mapped([t.jacobian for t in templates], counts, inputs)
        self._hessian = _Mapped([t.hessian for t in templates], counts, [*inputs, self._weights])

        self._row_places = np.argsort(self._weights.indices)
        pairs = list(zip(groups, templates, strict=True))
        rows = _joined(g.rows[:, t.jacobian_pattern[0]] for g, t in pairs)
        columns = _joined(g.variables[:, t.jacobian_pattern[1]] for g, t in pairs)
        in_objective = rows == len(self._row_places) - 1
        self._gradient_places = np.flatnonzero(in_objective)
        self._gradient_columns = columns[in_objective]
        self._jacobian_places = np.flatnonzero(~in_objective)
        self._jacobian_pattern = rows[~in_objective], columns[~in_objective]
        first = _joined(g.variables[:, t.hessian_pattern[0]] for g, t in pairs)
        second = _joined(g.variables[:, t.hessian_pattern[1]] for g, t in pairs)
        # Clusters that share variables repeat entries, and Ipopt adds them up.
        self._hessian_pattern = np.maximum(first, second), np.minimum(first, second)
        self._fixed = np.zeros(variable_count, dtype=bool)
        self._evaluated_at: dict[_Mapped, bytes] = {}

    def prepare(self, data: Array, fixed: np.ndarray) -> None:
        self._data.fill(data)
        self._fixed = fixed
        self._evaluated_at.clear()

    def rows(self, point: Array) -> Array:
        """Every row's value, finite or not."""
        return self._at(self._values, point)[self._row_places]

    def objective(self, point: Array) -> float:
        return float(_finite(self._at(self._values, point)[self._row_places[-1:]])[0])

    def constraints(self, point: Array) -> Array:
        return _finite(self.rows(point)[:-1])

    def gradient(self, point: Array) -> Array:
        entries = self._at(self._jacobian, point)[self._gradient_places]
        gradient = np.zeros(len(point))
        gradient[self._gradient_columns] = self._derivative(entries, self._gradient_columns)
        return gradient

    def jacobian(self, point: Array) -> Array:
        entries = self._at(self._jacobian, point)[self._jacobian_places]
        return self._derivative(entries, self._jacobian_pattern[1])

    def hessian(self, point: Array, multipliers: Array, objective_factor: float) -> Array:
        self._move_to(point)
        self._weights.fill(np.append(multipliers, objective_factor))
        return self._derivative(self._hessian(), *self._hessian_pattern)

    def jacobianstructure(self) -> tuple[Indices, Indices]:
        return self._jacobian_pattern

    def hessianstructure(self) -> tuple[Indices, Indices]:
        return self._hessian_pattern

    def _at(self, function: _Mapped, point: Array) -> Array:
        """Ipopt asks for the objective and the constraints apart, at the same point."""
        key = point.tobytes()
        if self._evaluated_at.get(function) != key:
            self._move_to(point)
            function()
            self._evaluated_at[function] = key
        return function.result

    def _move_to(self, point: Array) -> None:
        self._point.fill(point)
        if self._prelude.result.size and self._evaluated_at.get(self._prelude) != point.tobytes():
            self._earlier.fill(self._prelude())
            self._evaluated_at[self._prelude] = point.tobytes()

    def _derivative(self, entries: Array, *variables: Indices) -> Array:
        finite = np.isfinite(entries)
        if finite.all():
            return entries
        # A fixed variable is a constant: sqrt(x) with x fixed at zero is no error.
        unused = np.any([self._fixed[indices] for indices in variables], axis=0)
        return _finite(np.where(unused & ~finite, 0.0, entries))


def _joined(arrays: Iterable[Indices]) -> Indices:
    return np.concatenate([array.ravel() for array in arrays])


def _finite(values: Array) -> Array:
    if not np.isfinite(values).all():
        raise EvaluationError
    return values
