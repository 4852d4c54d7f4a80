"""Quick estimates from the sides of the triangle: pinches, and the heat that a plant needs."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from azeosynth.synthesis.decanting import Layers
from azeosynth.synthesis.edges import SHARES, Edges
from azeosynth.synthesis.requirement import PlantPrices, Requirement, VolatilityPinch
from azeosynth.synthesis.solvents.stability import temperature_limit
from azeosynth.thermo.algebra import Array
from azeosynth.thermo.components import Component
from azeosynth.thermo.mixture import Mixture
from azeosynth.thermo.saturation import boil

REFLUX_MARGIN = 1.2
# By Douglas's correlations, a column of about this many least stages costs as much a year as the
# low-pressure steam for its vapour: at 1 MW, 1 m wide, with 2.3 real stages for each.
_STAGES_WORTH_THEIR_STEAM = 30
_REAL_TRAYS = 2.0  # what real trays and the index of 2023 make of that cost
DEEPEST_VACUUM = 2e3  # Pa, for a buildable plant
_USUAL_HIGHEST, _HIGHEST = 3e5, 30e5  # Pa
_WATER_COOLED = 330.0  # K
_PRESSURE_DROP_RISE = 5.0  # K in the reboiler of a short column with trays
_AT_THE_TOP = 0.95  # of the pressure in the reboiler of a packed column
_WORKING = (SHARES > 0.2) & (SHARES < 0.96)  # the entrainer fractions that a plant might hold
# Lost entrainer must be bought, so optimised products hold about this share of their impurity as
# entrainer. Where a pinch bars that, losing all that the purity allows adds about half to the cost.
_KEPT, _LOSS = 0.02, 1.5
_STRIPPER_STAGES = 4.0  # at total reflux, for a product that hardly dissolves in the entrainer


class Shortcut(NamedTuple):
    """A plant in a few figures, for a mole of feed. `cost` is infinite if no utility serves it."""

    heat: float  # J, of all its reboilers
    cost: float
    volatility: float  # of the feed pair, in the working liquid
    recovery_stages: float  # the least, to part the entrainer from both products
    recycle_heat: float  # J, the part of `heat` that warms the entrainer


def tightest_pinch(
    edges: Edges, side: int, purities: tuple[float, float], share: float = 1.0
) -> VolatilityPinch:
    """Between the product and a recycle that is pure enough to leave the other product alone.

    The entrainer is this `share` of the product's impurity.
    """
    ends = np.array([share * (1 - purities[side]), 1 - (1 - purities[1 - side]) / 5])
    low, high = np.log(ends / (1 - ends))
    logits = np.linspace(low, high, 60)
    shares = 1 / (1 + np.exp(-logits))
    ln_alpha = np.maximum(np.abs(np.interp(shares, SHARES, edges.ln_alpha(side, side, 2))), 1e-9)
    # Fenske's equation: each stage adds ln α to the logit of the composition.
    stages = np.mean(1 / ln_alpha) * abs(high - low)
    at = ln_alpha.argmin()
    return VolatilityPinch(side, float(1 - shares[at]), float(np.exp(ln_alpha[at])), float(stages))


def extractive_shortcut(
    edges: Edges, first: int, need: Requirement, layers: Layers | None = None
) -> Shortcut | None:
    """At the cheapest entrainer fraction. None if no fraction parts the feed.

    Underwood's equation on the entrainer-free pair gives the first column's vapour, unless the
    pinch between product and entrainer asks for more. The entrainer is heated once a circuit.
    The cost includes the columns, in proportion to their vapour and Fenske's least stages.
    With `layers`, the second column's overhead is decanted.
    """
    kept, lossy = (_estimate(edges, first, need, share, layers) for share in (_KEPT, 1.0))
    if kept and lossy and _LOSS * lossy.cost < kept.cost:
        return lossy._replace(cost=_LOSS * lossy.cost)
    return kept


def plain_column_cost(feed: Mixture, need: Requirement) -> float:
    """Of one column with no entrainer, by the tightest pinch of its rectifying section."""
    x, temperature, k = _between_products(feed, need.purities, need.pressure)
    up = int(temperature[0] < temperature[-1])
    own, top = x[:, up], need.fractions[up]
    ratios = (need.purities[up] - k[:, up] * own) / np.maximum(own * (k[:, up] - 1), 1e-9)
    reflux = ratios[own >= min(top, own.max())].max(initial=0.0)
    heat = top * (1 + REFLUX_MARGIN * reflux) * feed.components[up].latent_heat(temperature.min())
    return column_cost(heat, temperature.max(), _fenske(x, k), need)


def least_stages(feed: Mixture, purities: Iterable[float], pressure: float) -> float:
    """Of a plain column at total reflux; infinite if an azeotrope lies between the products."""
    x, _, k = _between_products(feed, purities, pressure)
    return _fenske(x, k) if np.ptp(np.sign(k[:, 0] - k[:, 1])) == 0 else np.inf


def _between_products(
    feed: Mixture, purities: Iterable[float], pressure: float
) -> tuple[Array, Array, Array]:
    """A pair's x, T and K, at even steps in the logit of the composition."""
    first, second = purities
    logits = np.linspace(np.log(1 / second - 1), -np.log(1 / first - 1), 41)
    x = 1 / (1 + np.exp(-np.outer(logits, [1, -1])))
    return x, *boil(feed.with_liquids(1), x, pressure)


def _fenske(x: Array, k: Array) -> float:
    ln_alpha = np.maximum(np.abs(np.log(k[:, 0] / k[:, 1])), 1e-9)
    return float(np.ptp(np.log(x[:, 0] / x[:, 1])) * np.mean(1 / ln_alpha))


def _estimate(
    edges: Edges, first: int, need: Requirement, share: float, layers: Layers | None
) -> Shortcut | None:
    second, x_e = 1 - first, SHARES[_WORKING]
    components = edges.mixture.components
    top, rest = need.fractions[first], need.fractions[second]
    # At the feed's ratio, the volatility can be far from the mean of those on the two sides.
    liquid = [*np.outer(need.fractions, 1 - x_e), x_e]
    warm = np.dot(need.fractions, edges.temperature[:2, _WORKING])
    ln_k = edges.mixture.ln_k(liquid, warm, edges.pressure)
    own = edges.ln_alpha(first, first, second)[_WORKING]
    mean = ln_k[first] - ln_k[second]
    if need.two_liquids and edges.may_split(float(edges.temperature.min())):
        stable = edges.stable_ln_alpha(first)[_WORKING]  # a second liquid dilutes the selectivity
        own, mean = stable, np.where(stable == own, mean, np.minimum(mean, stable))
    if not (works := np.minimum(own, mean) > 0.01).any():
        return None
    x_e, own, mean = x_e[works], own[works], mean[works]
    lost = share * np.subtract(1, need.purities)
    least = np.maximum(1 / np.expm1(mean), top / np.expm1(own))
    reflux = REFLUX_MARGIN * np.maximum(least, top * _least_reflux(edges, first, x_e, lost[first]))
    vapour = reflux + top
    k_e = np.exp(np.interp(x_e, SHARES, edges.ln_k[first, :, 2]))
    # About half of the feed dilutes the entrainer at the pinch, and the vapour lifts some back.
    entrainer = np.maximum((reflux + 0.5) * x_e / (1 - x_e) - vapour * k_e * x_e, reflux * x_e)
    bottoms = entrainer / (entrainer + rest)
    recovery = rest * (1 + REFLUX_MARGIN * _least_reflux(edges, second, bottoms, lost[second]))
    if layers:
        recovery = np.full(len(x_e), REFLUX_MARGIN * rest / layers.lean_share)

    boils = edges.boiling_points.copy()
    boils[2], vacuum_cost = _recovery(edges, second, need)
    fed = np.interp(x_e, SHARES, edges.temperature[first])
    middle = np.minimum(np.interp(bottoms, SHARES, edges.temperature[second]), boils[2])
    capacity = entrainer * components[2].liquid_heat_capacity((boils[2] + boils[first]) / 2)
    latent = [components[i].latent_heat(boils[i]) for i in (first, second)]
    heats = (
        vapour * latent[0] + capacity * np.maximum(middle - fed, 0),
        recovery * latent[1] + capacity * np.maximum(boils[2] - middle, 0),
    )
    cost = heats[0] * _price(middle, need) + heats[1] * _price(boils[2:], need)
    parting = [tightest_pinch(edges, i, need.purities, share).least_stages for i in (first, second)]
    if layers:
        parting[1] = _STRIPPER_STAGES
    extracting = -np.log(np.prod(np.subtract(1, need.purities))) / mean
    columns = vapour * latent[0] * (extracting + parting[0]) + recovery * latent[1] * parting[1]
    cost = cost + _stage_price(need) * columns
    if need.plant and vacuum_cost is not None:
        cost = cost + need.plant.vacuum_system + vacuum_cost * recovery * latent[1]
    heat = heats[0] + heats[1]
    best = int((cost if np.isfinite(cost.min()) else heat).argmin())
    return Shortcut(
        heat=float(heat[best]),
        cost=float(cost[best]),
        volatility=float(np.exp(mean[best])),
        recovery_stages=sum(parting),
        recycle_heat=float(heat[best] - vapour[best] * latent[0] - recovery[best] * latent[1]),
    )


def _recovery(edges: Edges, second: int, need: Requirement) -> tuple[float, float | None]:
    """The recovery column's reboiler temperature and, under vacuum, its cooling's USD/J."""
    boiling, entrainer = float(edges.boiling_points[2]), edges.mixture.components[2]
    if not need.plant:
        return boiling, None
    limit = stability_limit(entrainer, need.plant)
    if boiling + _PRESSURE_DROP_RISE <= limit:
        return boiling, None
    hottest = min(limit, boiling)
    pressure = _AT_THE_TOP * float(entrainer.vapour_pressure(hottest))
    product = edges.mixture.components[second]
    offers = (price for t, price in need.plant.cooling if product.vapour_pressure(t) < pressure)
    return hottest, min(offers, default=np.inf) if pressure > DEEPEST_VACUUM else np.inf


def buildable_pressures(components: Iterable[Component], feed: float) -> tuple[float, float]:
    """The range of a column that nothing else bounds, for a feed at this pressure."""
    liquids = [each for each in components if not each.is_dissolved]
    condensing = max(float(each.vapour_pressure(_WATER_COOLED)) for each in liquids)
    highest = min(max(_USUAL_HIGHEST, condensing), _HIGHEST)
    return min(DEEPEST_VACUUM, feed), max(highest, feed)


def stability_limit(component: Component, plant: PlantPrices) -> float:
    """In K: the user's own, or the table's, or infinite."""
    own = temperature_limit(component)
    return dict(plant.temperature_limits).get(component.cas, own.temperature if own else np.inf)


def column_cost(heat: float, boiling: float, least_stages: float, need: Requirement) -> float:
    """Of one column's heat and its shell, on the scale of `extractive_shortcut`."""
    return heat * float(_price(np.array([boiling]), need)[0] + _stage_price(need) * least_stages)


def _stage_price(need: Requirement) -> float:
    steam = min((price for _, price in need.heat_prices), default=1.0)
    return steam / _STAGES_WORTH_THEIR_STEAM * (_REAL_TRAYS if need.plant else 1)


def _least_reflux(edges: Edges, side: int, x_e: Array, impurity: float) -> Array:
    """L/D to rectify a feed component from each entrainer fraction, tangent pinches included."""
    vapour = SHARES * np.exp(edges.ln_k[side, :, 2])
    ratio = (vapour - impurity) / np.maximum(SHARES - vapour, 1e-9)
    return np.interp(x_e, SHARES, np.maximum.accumulate(np.where(vapour > impurity, ratio, 0)))


def _price(temperature: Array, need: Requirement) -> Array:
    offers = [np.where(temperature <= most, price, np.inf) for most, price in need.heat_prices]
    return np.min([np.full(len(temperature), np.inf), *offers], axis=0)
