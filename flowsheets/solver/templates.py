"""Differentiate each shape of cluster once."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import casadi
import numpy as np

from azeosynth.flowsheets.solver.clusters import ClusterShape, Indices
from azeosynth.flowsheets.solver.formula import BY_NUMBER
from azeosynth.flowsheets.solver.tape import CALL, JOIN, PICK, UNARY, datum_index, variable_index
from azeosynth.thermo.vectorised import padded, vectorised

_BLOCK = 64  # clusters that a vectorised function takes at once
_WORTH_VECTORISING = 20, 80  # clusters, and steps in each


class Repeatable:
    """A function of one cluster, to be run over many."""

    def __init__(self, name: str, inputs: list[Any], output: Any) -> None:
        self.function = casadi.Function(name, inputs, [output])
        self.size: int = self.function.nnz_out(0)

    def over(self, count: int) -> Any:
        clusters, steps = _WORTH_VECTORISING
        worth = count >= clusters and self.function.n_instructions() >= steps
        if worth and self._vectorised is not None:
            return padded(self._vectorised, count)
        return self.function.map(count)

    @cached_property
    def _vectorised(self) -> Any:
        return vectorised(self.function, _BLOCK)


@dataclass(frozen=True)
class Template:
    """CasADi functions of one cluster's (variables, data), and of what its `prelude` last gave.

    The derivatives return non-zeros.
    """

    prelude: Repeatable
    values: Repeatable
    jacobian: Repeatable
    hessian: (
        Repeatable  # of the rows' weighted sum, one triangle; the weights are the last argument
    )
    jacobian_pattern: Indices  # rows, columns
    hessian_pattern: Indices


@lru_cache(maxsize=512)
def template(shape: ClusterShape, variable_count: int, data_count: int) -> Template:
    variables, data = casadi.SX.sym("x", variable_count), casadi.SX.sym("p", data_count)
    rows, extra, prepared = _replay(shape, variables.elements(), data.elements())
    weights = casadi.SX.sym("w", rows.numel())
    jacobian = casadi.jacobian(rows, variables)
    gradient = casadi.gradient(casadi.dot(weights, rows), variables)
    # Using symmetry saves sweeps on a large sparse Hessian, but adds steps to a stage's dense one.
    symmetry = {"symmetric": variable_count > 32}
    hessian = casadi.tril(casadi.jacobian(gradient, variables, symmetry))
    return Template(
        Repeatable("prelude", [variables, data, extra], prepared),
        Repeatable("values", [variables, data, extra], casadi.densify(rows)),
        Repeatable("jacobian", [variables, data, extra], jacobian),
        Repeatable("hessian", [variables, data, extra, weights], hessian),
        np.array(jacobian.sparsity().get_triplet(), dtype=np.int64),
        np.array(hessian.sparsity().get_triplet(), dtype=np.int64),
    )


def _replay(shape: ClusterShape, variables: list[Any], data: list[Any]) -> tuple[Any, Any, Any]:
    """The rows; the symbols that stand in them for the formulas' preludes; and those preludes."""
    results: list[Any] = []
    extra, prepared = [casadi.SX(0, 1)], [casadi.SX(0, 1)]
    exponents = iter(np.frombuffer(shape.exponents).tolist())
    unary, binary = casadi.SX.unary, casadi.SX.binary

    def symbol(operand: int) -> Any:
        if operand >= 0:
            return results[operand]
        return variables[variable_index(operand)] if operand & 1 else data[datum_index(operand)]

    for operation, left, right in np.frombuffer(shape.steps, np.int64).reshape(-1, 3).tolist():
        if operation in UNARY:
            results.append(unary(operation, symbol(left)))
        elif operation == casadi.OP_CONSTPOW:
            results.append(binary(casadi.OP_POW, symbol(left), casadi.SX(next(exponents))))
        elif operation == JOIN:
            results.append(casadi.vertcat(symbol(left), symbol(right)))
        elif operation == CALL:
            formula = BY_NUMBER[int(next(exponents))]
            extra.append(casadi.SX.sym("q", formula.prelude.numel_out(0)))
            prepared.append(formula.prelude(symbol(left), extra[-1]))
            results.append(formula.function(symbol(left), extra[-1]))
        elif operation == PICK:
            results.append(symbol(left)[int(next(exponents))])
        else:
            results.append(binary(operation, symbol(left), symbol(right)))
    rows = [results[step] for step in np.frombuffer(shape.outputs, np.int64)]
    return casadi.vertcat(*rows), casadi.vertcat(*extra), casadi.vertcat(*prepared)
