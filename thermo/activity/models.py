"""Activity models for any number of components, for arrays and symbols alike.

`x` is a sequence with one entry a component. Every form is finite at infinite dilution.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple, Protocol, TypeAlias

import numpy as np

from azeosynth.thermo.activity.lattice_matrices import LatticeMatrices
from azeosynth.thermo.algebra import Math, Value, dot


class Interaction(NamedTuple):
    """The coefficients of a + b/T + e·ln T + f·T."""

    a: float = 0.0
    b: float = 0.0
    e: float = 0.0
    f: float = 0.0

    def at(self, temperature: Value, math: Math) -> Value:
        value = self.a + self.b / temperature if self.b else self.a
        if self.e:
            value = value + self.e * math.log(temperature)
        if self.f:
            value = value + self.f * temperature
        return value


Interactions: TypeAlias = tuple[tuple[Interaction, ...], ...]
Matrix: TypeAlias = list[list[Value]]

_matrices = lru_cache(maxsize=64)(LatticeMatrices)


class ActivityModel(Protocol):
    def ln_gamma(self, x: Sequence[Value], temperature: Value, math: Math = np) -> list[Value]: ...


@dataclass(frozen=True)
class Ideal:
    def ln_gamma(self, x: Sequence[Value], temperature: Value, math: Math = np) -> list[Value]:
        return [0.0 for _ in x]


@dataclass(frozen=True)
class Wilson:
    """Wilson (1964)."""

    ln_lambda: Interactions

    def ln_gamma(self, x: Sequence[Value], temperature: Value, math: Math = np) -> list[Value]:
        weights = _exponentials(self.ln_lambda, temperature, math)
        sums = [dot(row, x) for row in weights]
        shares = [fraction / total for fraction, total in zip(x, sums, strict=True)]
        return [
            1 - math.log(total) - dot(column, shares)
            for total, column in zip(sums, zip(*weights, strict=True), strict=True)
        ]


@dataclass(frozen=True)
class Nrtl:
    """Renon and Prausnitz (1968)."""

    tau: Interactions
    alpha: Interactions

    def ln_gamma(self, x: Sequence[Value], temperature: Value, math: Math = np) -> list[Value]:
        indices = range(len(x))
        tau = _values(self.tau, temperature, math)
        alpha = _values(self.alpha, temperature, math)
        g = [[_exp(-alpha[i][j] * tau[i][j], math) for j in indices] for i in indices]
        tau_g = [[tau[i][j] * g[i][j] for j in indices] for i in indices]
        sums = [dot(column, x) for column in zip(*g, strict=True)]
        means = [dot((row[j] for row in tau_g), x) / sums[j] for j in indices]
        shares = [x[j] / sums[j] for j in indices]
        return [
            means[i] + dot(g[i], (shares[j] * (tau[i][j] - means[j]) for j in indices))
            for i in indices
        ]


@dataclass(frozen=True)
class Lattice:
    """UNIQUAC and both UNIFACs: in UNIQUAC each component is its own group.

    `areas[i][m]` is the surface that main group m gives component i.
    """

    volumes: tuple[float, ...]
    areas: tuple[tuple[float, ...], ...]
    ln_psi: Interactions
    volume_exponent: float = 1.0  # 3/4 in Dortmund UNIFAC

    def ln_gamma(self, x: Sequence[Value], temperature: Value, math: Math = np) -> list[Value]:
        if math is np and any(isinstance(each, np.ndarray) for each in (*x, temperature)):
            matrices = _matrices(self.volumes, self.areas, self.ln_psi, self.volume_exponent)
            return matrices.ln_gamma(x, temperature)
        surfaces = [sum(row) for row in self.areas]
        mean_surface = dot(surfaces, x)
        psi = _exponentials(self.ln_psi, temperature, math)
        psi_columns = list(zip(*psi, strict=True))
        theta = [dot(column, x) / mean_surface for column in zip(*self.areas, strict=True)]
        sums = [dot(column, theta) for column in psi_columns]
        shares = [fraction / total for fraction, total in zip(theta, sums, strict=True)]
        groups = [math.log(total) + dot(row, shares) for total, row in zip(sums, psi, strict=True)]

        result = self._combinatorial(x, surfaces, mean_surface, math)
        for i, (areas, surface) in enumerate(zip(self.areas, surfaces, strict=True)):
            result[i] = result[i] + surface - dot(areas, groups)
            if max(areas) < surface:
                own_theta = [area / surface for area in areas]
                for area, column in zip(areas, psi_columns, strict=True):
                    if area:
                        result[i] = result[i] + area * math.log(dot(own_theta, column))
        return result

    def _combinatorial(
        self, x: Sequence[Value], surfaces: list[float], mean_surface: Value, math: Math
    ) -> list[Value]:
        sizes = [volume**self.volume_exponent for volume in self.volumes]
        mean_size = dot(sizes, x)
        shape = mean_surface / dot(self.volumes, x)
        ln_size, ln_shape = math.log(mean_size), math.log(shape)
        return [
            float(1 + np.log(size) - 5 * q * (1 + np.log(r / q)))
            - size / mean_size
            - ln_size
            + 5 * r * shape
            - 5 * q * ln_shape
            for size, r, q in zip(sizes, self.volumes, surfaces, strict=True)
        ]


@dataclass(frozen=True)
class Margules:
    """Two-parameter Margules, with A_ij = ln γ∞ of i in j.

    gE/RT = Σ x_i·x_j·φ(x_i − x_j) over the pairs (Muggianu's rule), which is Wohl's expansion with
    no ternary term. A_ij = A_ji gives the regular solution.
    """

    limits: Interactions

    def ln_gamma(self, x: Sequence[Value], temperature: Value, math: Math = np) -> list[Value]:
        gradient: list[Value] = [0.0 for _ in x]
        excess: Value = 0.0
        for i, j in combinations(range(len(x)), 2):
            if not any(self.limits[i][j] + self.limits[j][i]):
                continue
            forward = self.limits[i][j].at(temperature, math)
            backward = self.limits[j][i].at(temperature, math)
            phi, slope = self._pair_term(forward, backward, x[i] - x[j])
            product = x[i] * x[j]
            excess = excess + product * phi
            gradient[i] = gradient[i] + x[j] * phi + product * slope
            gradient[j] = gradient[j] + x[i] * phi - product * slope
        offset = excess - dot(gradient, x)
        return [offset + term for term in gradient]

    @staticmethod
    def _pair_term(forward: Value, backward: Value, difference: Value) -> tuple[Value, Value]:
        slope = (backward - forward) / 2
        return (forward + backward) / 2 + slope * difference, slope


@dataclass(frozen=True)
class VanLaar(Margules):
    """Van Laar's pair term, joined by the same rule. A_ij and A_ji must share their sign."""

    @staticmethod
    def _pair_term(forward: Value, backward: Value, difference: Value) -> tuple[Value, Value]:
        slope = (forward - backward) / 2
        denominator = (forward + backward) / 2 + slope * difference
        phi = forward * backward / denominator
        return phi, -phi * slope / denominator


def _values(interactions: Interactions, temperature: Value, math: Math) -> Matrix:
    return [[entry.at(temperature, math) for entry in row] for row in interactions]


def _exponentials(interactions: Interactions, temperature: Value, math: Math) -> Matrix:
    rows = _values(interactions, temperature, math)
    return [[_exp(value, math) for value in row] for row in rows]


def _exp(value: Value, math: Math) -> Value:
    # Constants stay plain floats, so that `dot` can drop the ones and zeros.
    return float(np.exp(value)) if isinstance(value, int | float) else math.exp(value)
