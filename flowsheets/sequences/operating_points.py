"""Where the first column of a plant with an entrainer starts, by the pinch analysis."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple, TypeAlias

import numpy as np

from azeosynth.flowsheets.sequences.pressure_swing import USUAL_RANGE, usable_temperatures
from azeosynth.flowsheets.specification import Separation
from azeosynth.synthesis.limits import Split, TradeOffPoint, trade_off
from azeosynth.thermo.errors import ConvergenceError
from azeosynth.thermo.mixture import Mixture

Curve: TypeAlias = Sequence[TradeOffPoint]

_MARGINS = (1.3, 2.0)  # on the least flows
_HARD = 2.0  # reflux for a mole of feed, with the entrainer's burden
_CLEARLY_EASIER = 0.65


class OperatingPoint(NamedTuple):
    """Flows are per unit of fresh feed."""

    entrainer: float
    reflux: float
    pressure: float | None = None  # or else the feed's


def operating_points(
    mixture: Mixture, separation: Separation, split: Split, burden: float
) -> Iterator[OperatingPoint]:
    """Near the cheap end of the trade-off curve, where a mole of entrainer counts `burden`.

    A hard split starts at another pressure if it is clearly easier there. From the feed's pressure
    the search would raise the flows and the trays instead, and might never reach the purities.
    """

    def effort(point: TradeOffPoint) -> float:
        return point.min_reflux_per_feed + burden * point.feed_ratio

    def curve_at(pressure: float) -> Curve:
        with suppress(ConvergenceError):  # the sequence's fixed guesses still serve
            return trade_off(mixture, replace(split, pressure=pressure), coarse=True).curve
        return ()

    def least_effort(curve: Curve) -> float:
        return min(map(effort, curve), default=math.inf)

    def above(curve: Curve, margin: float) -> OperatingPoint:
        least = min(curve, key=effort)
        entrainer, reflux = margin * least.feed_ratio, _with_margin(least, margin)
        if separation.basis.buildable:  # more entrainer may itself need more reflux
            flows, refluxes = zip(
                *((each.feed_ratio, _with_margin(each, _MARGINS[0])) for each in curve), strict=True
            )
            reflux = max(reflux, float(np.interp(entrainer, flows, refluxes)))
        return OperatingPoint(max(entrainer, 0.1), max(reflux, 0.1))

    own = curve_at(split.pressure)
    if least_effort(own) > _HARD:
        others = {each: curve_at(each) for each in _other_pressures(mixture, separation, split)}
        for pressure, curve in sorted(others.items(), key=lambda pair: least_effort(pair[1]))[:1]:
            if least_effort(curve) < _CLEARLY_EASIER * least_effort(own):
                yield above(curve, _MARGINS[0])._replace(pressure=pressure)
    if own:
        yield from (above(own, margin) for margin in _MARGINS)


def _with_margin(point: TradeOffPoint, margin: float) -> float:
    """The reflux, which stays well short of the most that works."""
    middle = (point.min_reflux_per_feed + point.max_reflux_per_feed) / 2
    return min(margin * point.min_reflux_per_feed, middle)


def _other_pressures(mixture: Mixture, separation: Separation, split: Split) -> list[float]:
    """The lowest at which cooling water condenses the overhead, and the highest allowed."""
    if not separation.basis.buildable:
        return []
    low, high = separation.pressure_bounds(0, separation.free_pressures(mixture.components))
    first = split.first_product
    overhead = (first,) if split.end == "top" else (1 - first, 2)
    coldest = usable_temperatures(mixture, separation)[0]
    condensing = max(float(mixture.components[i].vapour_pressure(coldest)) for i in overhead)
    lowest = min(max(condensing, low, USUAL_RANGE[0]), high)
    return [each for each in {lowest, high} if not 0.7 < each / split.pressure < 1.4]
