"""Write a formula in CasADi's scalars, several times as quickly as their own operators do.

Those try each of CasADi's matrix types in turn. These name the operation, and give the same graph.
"""

from collections.abc import Callable, Iterable
from types import SimpleNamespace

import casadi

from azeosynth.thermo.algebra import Math, Value


def _unary(operation: int) -> Callable[[Value], "Scalar"]:
    return lambda value: Scalar(casadi.SX.unary(operation, _symbol(value)))


def _binary(operation: int) -> tuple[Callable[[Value, Value], "Scalar"], ...]:
    """An operator, and its reflection."""

    def operate(left: Value, right: Value) -> "Scalar":
        return Scalar(casadi.SX.binary(operation, _symbol(left), _symbol(right)))

    return operate, lambda right, left: operate(left, right)


class Scalar:
    """One symbol, for a formula whose `math` is `SCALARS`."""

    __slots__ = ("symbol",)
    __array_ufunc__ = None  # so that NumPy's numbers leave the operation to us

    def __init__(self, symbol: casadi.SX) -> None:
        self.symbol = symbol

    __add__, __radd__ = _binary(casadi.OP_ADD)
    __sub__, __rsub__ = _binary(casadi.OP_SUB)
    __mul__, __rmul__ = _binary(casadi.OP_MUL)
    __truediv__, __rtruediv__ = _binary(casadi.OP_DIV)
    __pow__, __rpow__ = _binary(casadi.OP_POW)
    __neg__, __abs__ = _unary(casadi.OP_NEG), _unary(casadi.OP_FABS)


SCALARS: Math = SimpleNamespace(
    exp=_unary(casadi.OP_EXP), log=_unary(casadi.OP_LOG), sqrt=_unary(casadi.OP_SQRT)
)


def scalars(column: casadi.SX) -> list[Scalar]:
    return [Scalar(each) for each in column.elements()]


def column_of(values: Iterable[Value]) -> casadi.SX:
    """A formula's results, which may be scalars or plain numbers."""
    return casadi.vertcat(*map(_symbol, values))


def _symbol(value: Value) -> casadi.SX:
    return value.symbol if isinstance(value, Scalar) else casadi.SX(value)
