"""The small namespace that lets one formula run on arrays, Pyomo expressions and CasADi symbols.

A formula takes `math`, which is `numpy`, `pyomo.environ` or `casadi`. It uses arithmetic and the
functions of `Math` only, never branches on a value, and keeps its constants as Python floats.
"""

from collections.abc import Iterable, Sequence
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Value: TypeAlias = Any  # a float, an array or a symbol

GAS_CONSTANT = 8.314462618  # J/(mol K)
ATMOSPHERE = 101325.0  # Pa

_PLAIN = (int, float)


class Math(Protocol):
    @property
    def exp(self) -> Any: ...
    @property
    def log(self) -> Any: ...
    @property
    def sqrt(self) -> Any: ...


def dot(weights: Iterable[Value], values: Iterable[Value]) -> Value:
    """Sum of products, without the terms whose weight is a plain zero."""
    terms = []
    for weight, value in zip(weights, values, strict=True):
        if not isinstance(weight, _PLAIN) or weight not in (0, 1):
            terms.append(weight * value)
        elif weight:
            terms.append(value)
    return sum(terms[1:], terms[0]) if terms else 0.0


def polynomial(coefficients: Sequence[float], argument: Value) -> Value:
    """Horner's rule; the constant term comes first."""
    result: Value = coefficients[-1]
    for coefficient in coefficients[-2::-1]:
        result = result * argument + coefficient
    return result


def ramp(argument: Value, width: float, math: Math = np) -> Value:
    """A smooth max(argument, 0), exact to rounding beyond 35 widths from zero.

    It overflows above 700 widths.
    """
    return width * math.log(1 + math.exp(argument / width))
