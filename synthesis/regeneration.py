"""How clean a heavy entrainer can be made without overheating it, and the purity that this allows.

What the recovery column leaves of the second product B returns to the top of the extractive
section. At that section's pinch, the balances of A, B and E give the first product A at least

    x_B / x_A = (B in the recycle) / max[(α - 1) x_A / x_E],

whatever the flows. The maximum is over the side from A to E. Trays above the entrainer's cannot
help unless A is the more volatile without entrainer, and then the maximum is infinite.
"""

from dataclasses import dataclass

import numpy as np

from azeosynth.synthesis.edges import SHARES, Edges
from azeosynth.thermo.algebra import ATMOSPHERE
from azeosynth.thermo.equilibrium import bubble_pressure
from azeosynth.thermo.mixture import Mixture

_LEFT = np.concatenate([[0.0], np.geomspace(1e-6, 0.5, 60)])  # of B in the recycle
_PRESSURES = 5  # of the first column, at which α is found
_MARGIN = 1.15  # on the impurity, for those coarse steps


@dataclass(frozen=True, kw_only=True)
class Extremes:
    """What the plant may use, in K and Pa."""

    hottest: float  # in the recovery column's reboiler
    coldest: float  # in a condenser under vacuum
    pressures: tuple[float, float]


def recycle_objection(
    mixture: Mixture, first: int, purity: float, extremes: Extremes
) -> str | None:
    """Why the recycle keeps component `first` from this purity at the top, if it does."""
    second = 1 - first
    pressure = _least_pressure(mixture, second, extremes)
    if not (left := least_left(mixture, second, extremes.hottest, pressure)):
        return None
    pressures = np.geomspace(
        _least_pressure(mixture, first, extremes), extremes.pressures[1], _PRESSURES
    )
    tolerated = 0.0
    for each in pressures[::-1].tolist():
        tolerated = max(tolerated, _tolerated(mixture, first, each))
        if _MARGIN * tolerated * (1 - purity) / purity >= left:
            return None
    if not tolerated:
        return None  # the entrainer favours the other product, which is no fault of the recycle
    names = mixture.names
    return (
        f"the recovery column needs {pressure / 1e3:.3g} kPa to condense {names[second]}, and may "
        f"boil at {extremes.hottest:.0f} K at most, so the recycle keeps {100 * left:.2g} % "
        f"{names[second]}, which holds {names[first]} to a purity of about "
        f"{_shown(1 / (1 + left / tolerated))}"
    )


def least_left(mixture: Mixture, product: int, temperature: float, pressure: float) -> float:
    """The mole fraction of a product at which the entrainer boils at this temperature."""
    if np.isinf(temperature) or mixture.components[2].vapour_pressure(temperature) > pressure:
        return 0.0
    x = np.outer(_LEFT, np.eye(3)[product]) + np.outer(1 - _LEFT, np.eye(3)[2])
    boiling = bubble_pressure(mixture.with_liquids(1), x, temperature).pressure
    return float(np.interp(pressure, np.maximum.accumulate(boiling), _LEFT))


def _least_pressure(mixture: Mixture, overhead: int, extremes: Extremes) -> float:
    """Without a vacuum, a refrigerant may be colder."""
    condensing = float(mixture.components[overhead].vapour_pressure(extremes.coldest))
    return max(min(condensing, ATMOSPHERE), extremes.pressures[0])


def _tolerated(mixture: Mixture, first: int, pressure: float) -> float:
    """The second product in the recycle, for each part of it in the first product."""
    edges = Edges.of(mixture, pressure)
    if mixture.settings.chosen_liquids == 2:
        ln_alpha = edges.stable_ln_alpha(first)
    else:
        ln_alpha = edges.ln_alpha(first, first, 1 - first)
    if ln_alpha[0] > 0:
        return np.inf
    return float(np.max(np.expm1(ln_alpha[1:]) * (1 / SHARES[1:] - 1)))


def _shown(purity: float) -> str:
    """With two digits of the impurity."""
    return f"{purity:.{1 - int(np.floor(np.log10(1 - purity)))}f}"
