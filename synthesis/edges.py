"""K-values along the sides of the triangle, where the profiles of a sharp separation run.

This is plain NumPy: compiling a mixture's kernels takes longer than screening it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from azeosynth.thermo.algebra import Array
from azeosynth.thermo.bank.miscibility import GRID, MIXING, gaps
from azeosynth.thermo.mixture import Mixture
from azeosynth.thermo.saturation import boil_uncompiled
from azeosynth.thermo.simplex import triangle_mesh

PairKind = Literal["min", "max", "zeotropic"]

# Closer together towards the corners, where pinches and the last azeotropes hide.
_TAIL = np.array([0, 1e-4, 3e-4, 1e-3, 2e-3, 5e-3, 0.01, 0.02, 0.035])
SHARES = np.concatenate([_TAIL, np.linspace(0.05, 0.95, 37), 1 - _TAIL[::-1]])


@dataclass(frozen=True, eq=False)
class Edges:
    """Side 0 runs from A to E, side 1 from B to E and side 2 from A to B, each by `SHARES`."""

    mixture: Mixture
    pressure: float
    x: Array  # (side, point, component)
    temperature: Array
    ln_k: Array
    nearest_to_azeotrope: float  # the least, over the whole triangle, of the largest |ln K|

    @classmethod
    def of(cls, mixture: Mixture, pressure: float) -> "Edges":
        """With one liquid, whatever the mixture allows: `splits` says where that fails."""
        mixture = mixture.with_liquids(1)
        starts, ends = np.eye(3)[[0, 1, 0], None], np.eye(3)[[2, 2, 1], None]
        x = starts + SHARES[:, None] * (ends - starts)
        rim = x.reshape(-1, 3)
        rows = np.vstack([rim, triangle_mesh(14, 1.3)[0]])
        temperature, ln_k = boil_uncompiled(mixture, rows, pressure, tolerance=1e-7)
        return cls(
            mixture,
            pressure,
            x,
            temperature[: len(rim)].reshape(3, -1),
            ln_k[: len(rim)].reshape(x.shape),
            float(np.abs(ln_k).max(axis=1).min()),
        )

    @property
    def boiling_points(self) -> Array:
        return self.temperature[[0, 1, 0], [0, 0, -1]]

    @property
    def lighter(self) -> int:
        return int(self.boiling_points[1] < self.boiling_points[0])

    @property
    def pair_kind(self) -> PairKind:
        ln_alpha = self.ln_alpha(2, 0, 1)
        if not zeros(ln_alpha):
            return "zeotropic"
        return "min" if ln_alpha[0] < 0 else "max"

    def ln_alpha(self, side: int, first: int, second: int) -> Array:
        return self.ln_k[side, :, first] - self.ln_k[side, :, second]

    def splits(self, shares: Array) -> NDArray[np.bool_]:
        """Whether the boiling liquid splits at about these shares of sides 0 and 1.

        It does if the Gibbs energy of any other liquid of the side lies below its tangent.
        """
        x = np.maximum(self.x[:2, None], 1e-30)
        points = np.abs(SHARES - shares[:, None]).argmin(axis=1)
        gamma = self.mixture.activity_coefficients(x, self.temperature[:2, points, None])
        ln_activity = np.log(x * gamma)  # (side, point, trial, component)
        tangent = ln_activity[:, np.arange(len(points)), points]
        return (x * (ln_activity - tangent[:, :, None])).sum(axis=3).min(axis=2) < -1e-6

    def stable_ln_alpha(self, side: int) -> Array:
        """ln α of a side's feed component over the other, with two liquids where the side splits.

        They boil at about that component's own boiling point, since the entrainer is heavy.
        """
        x = np.outer(1 - GRID, np.eye(3)[side]) + np.outer(GRID, np.eye(3)[2])
        gamma = self.mixture.activity_coefficients(x, self.boiling_points[side])
        ln_alpha = self.ln_alpha(side, side, 1 - side)
        of_vapour_pressures = ln_alpha[0] - np.log(gamma[0, side] / gamma[0, 1 - side])
        for gap in map(list, gaps(MIXING + (x * np.log(gamma)).sum(axis=1))):
            # Each liquid holds a component in proportion to its own amount over γ.
            own, other = (np.interp(SHARES, GRID[gap], 1 / gamma[gap, i]) for i in (side, 1 - side))
            inside = (GRID[gap[0]] < SHARES) & (GRID[gap[1]] > SHARES)
            ln_alpha = np.where(inside, of_vapour_pressures + np.log(other / own), ln_alpha)
        return ln_alpha

    def may_split(self, temperature: float) -> bool:
        """Whether an activity falls as its component is added, on a side with the entrainer."""
        x = self.x[:2, 1:-1]
        activities = (x * self.mixture.activity_coefficients(x, temperature))[..., 2]
        return bool(np.any(np.diff(activities) < 0))

    def new_azeotrope(
        self, purities: tuple[float, float], sides: Sequence[int] = (0, 1)
    ) -> tuple[int, float] | None:
        """A feed component and its fraction in an azeotrope with E that bars the purities.

        Models often put one right beside a corner. It does no harm if it is purer than the
        product, or so near to E that recycling it cannot spoil the other product.
        """
        for side in sides:
            for share in zeros(self.ln_alpha(side, side, 2)):
                if 1 - purities[side] < share < 1 - (1 - purities[1 - side]) / 5:
                    return side, 1 - share
        return None


def zeros(values: Array) -> list[float]:
    """The shares at which values along a side change sign."""
    before = np.flatnonzero((values[:-1] > 0) != (values[1:] > 0))
    part = values[before] / (values[before] - values[before + 1])
    return (SHARES[before] + part * np.diff(SHARES)[before]).tolist()
