"""Relative volatilities over the whole triangle, tabulated for stepping stage by stage.

A search steps through thousands of stages, one after another. A look-up on plain floats is
about twenty times quicker than a bubble point through NumPy.
"""

from math import sqrt

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from azeosynth.thermo.algebra import Array
from azeosynth.thermo.mixture import Mixture
from azeosynth.thermo.saturation import boil, boil_uncompiled

Triple = tuple[float, float, float]

_NODES = 23  # bubble points along each axis
_CELLS = 128
_KEPT = 8
_recent: list["Surface"] = []


class Surface:
    """K0/K2 and K1/K2 against x2 and x0/(x0 + x1). A binary gets a third, absent, component."""

    def __init__(self, mixture: Mixture, pressure: float) -> None:
        self.mixture, self.pressure = mixture, pressure
        nodes = np.cos(np.linspace(np.pi, 0, _NODES))
        shares = _crowded((nodes + 1) / 2)
        if mixture.size == 2:
            k = boil(mixture, np.column_stack([shares, 1 - shares]), pressure)[1]
            ln_k = np.tile(np.log(k[:, [0, 1, 1]]), (_NODES, 1))
        else:
            third, first = (a.ravel() for a in np.meshgrid(shares, shares, indexing="ij"))
            x = np.column_stack([(1 - third) * first, (1 - third) * (1 - first), third])
            if mixture.gases:
                ln_k = np.log(boil(mixture, x, pressure)[1])
            else:
                ln_k = boil_uncompiled(mixture, x, pressure, tolerance=1e-12)[1]
        # One line beyond the far edges spares the look-up a test for them.
        fine = np.append(np.linspace(-1, 1, _CELLS + 1), 1)
        spread = chebvander(fine, _NODES - 1) @ np.linalg.inv(chebvander(nodes, _NODES - 1))
        ln_alpha = (ln_k[:, :2] - ln_k[:, 2:]).T.reshape(2, _NODES, _NODES)
        alpha = np.exp(spread @ ln_alpha @ spread.T)
        # As complex numbers, both volatilities are interpolated at once.
        self._table: list[list[complex]] = (alpha[0] + 1j * alpha[1]).tolist()

    @classmethod
    def of(cls, mixture: Mixture, pressure: float) -> "Surface":
        mixture = mixture.with_liquids(1)
        for surface in _recent:
            if surface.mixture is mixture and surface.pressure == pressure:
                return surface
        surface = cls(mixture, pressure)
        _recent[:] = [surface, *_recent[: _KEPT - 1]]
        return surface

    def volatilities(self, x0: float, x1: float, x2: float) -> complex:
        """K0/K2 + i·K1/K2. The fractions need not sum to one."""
        root = sqrt(x2)
        u = _CELLS * root / (root + sqrt(x0 + x1))
        root = sqrt(x0)
        v = _CELLS * root / (root + sqrt(x1) + 1e-300)
        i, j = int(u), int(v)
        low, high = self._table[i], self._table[i + 1]
        v -= j
        below = low[j] + (low[j + 1] - low[j]) * v
        return below + (high[j] + (high[j + 1] - high[j]) * v - below) * (u - i)

    def dew(self, y0: float, y1: float, y2: float, alpha: complex) -> complex:
        """The volatilities of the liquid under a vapour, by damped substitution from `alpha`."""
        weight, last = 1.0, 0j
        for _ in range(100):
            first, second = alpha.real, alpha.imag
            found = self.volatilities(y0 / first, y1 / second, y2)
            error = complex(found.real / first - 1, found.imag / second - 1)
            if (error * last.conjugate()).real < 0:
                weight *= 0.7
            alpha += weight * (found - alpha)
            if abs(error) < 1e-3:
                break
            last = error
        return alpha


def _crowded(even: Array) -> Array:
    """Fractions that lie closer together towards 0 and 1, where volatilities change fastest."""
    return even**2 / (even**2 + (1 - even) ** 2)
