"""The formula of `models.Lattice` as products of matrices, for arrays of points.

Term by term it takes hundreds of NumPy calls, whose overhead would be most of a screening.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from azeosynth.thermo.algebra import Array, Value


class LatticeMatrices:
    """The arguments are the fields of a `Lattice`."""

    def __init__(
        self, volumes: ArrayLike, areas: ArrayLike, ln_psi: ArrayLike, volume_exponent: float
    ) -> None:
        r, self._areas = np.array(volumes), np.array(areas)
        q, sizes = self._areas.sum(axis=1), r**volume_exponent
        self._ln_psi = np.array(ln_psi).reshape(-1, 4)
        self._own_theta = self._areas / q[:, None]
        self._means = np.vstack([q, sizes, r, self._areas.T])
        self._constants = 1 + np.log(sizes) - 5 * q * (1 + np.log(r / q)) + q
        self._combinatorial = np.column_stack([-sizes, -np.ones(len(r)), 5 * r, -5 * q])

    def ln_gamma(self, x: Sequence[Value], temperature: Value) -> list[Value]:
        """Components and groups run along the first axes, and the points along the rest."""
        axes = max(map(np.ndim, (*x, temperature)))
        t = np.array(temperature, ndmin=axes)
        fractions = np.array(np.broadcast_arrays(np.array(x[0], ndmin=axes), *x[1:]))

        count = self._areas.shape[1]
        terms = np.array([np.ones(t.shape), 1 / t, np.log(t), t])
        psi = np.exp(_times(self._ln_psi, terms)).reshape(count, count, *t.shape)
        own = np.einsum("ik,ik...->i...", self._areas, np.log(_times(self._own_theta, psi)))

        means = _times(self._means, fractions)
        (surface, size, volume), theta = means[:3], means[3:] / means[0]
        sums = np.einsum("m...,mk...->k...", theta, psi)
        groups = np.log(sums) + np.einsum("km...,m...->k...", psi, theta / sums)

        shape = surface / volume
        terms = np.array([1 / size, np.log(size), shape, np.log(shape)])
        combinatorial = _times(self._combinatorial, terms) + self._constants.reshape(
            -1, *[1] * axes
        )
        return list(combinatorial + own - _times(self._areas, groups))


def _times(matrix: Array, values: Array) -> Array:
    """The product over the first axis of `values`."""
    return (matrix @ values.reshape(len(values), -1)).reshape(len(matrix), *values.shape[1:])
