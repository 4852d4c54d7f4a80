"""Where the first column of a plant with an entrainer starts, by the pinch analysis."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from azeosynth.flowsheets.sequences.pressure_swing import USUAL_RANGE, usable_temperatures
from azeosynth.flowsheets.specification import Separation
from azeosynth.synthesis.limits import Split, TradeOffPoint, trade_off
from azeosynth.thermo.errors import ConvergenceError
from azeosynth.thermo.mixture import Mixture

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

    def effort(point: TradeOffPoint | None) -> float:
        return point.min_reflux_per_feed + burden * point.feed_ratio if point else math.inf

    def cheapest(pressure: float) -> TradeOffPoint | None:
        with suppress(ConvergenceError):  # the sequence's fixed guesses still serve
            curve = trade_off(mixture, replace(split, pressure=pressure), coarse=True).curve
            return min(curve, key=effort, default=None)
        return None

    own = cheapest(split.pressure)
    if effort(own) > _HARD:
        others = {each: cheapest(each) for each in _other_pressures(mixture, separation, split)}
        for pressure, point in sorted(others.items(), key=lambda pair: effort(pair[1]))[:1]:
            if point and effort(point) < _CLEARLY_EASIER * effort(own):
                yield _above(point, _MARGINS[0])._replace(pressure=pressure)
    if own:
        yield from (_above(own, margin) for margin in _MARGINS)


def _above(least: TradeOffPoint, margin: float) -> OperatingPoint:
    middle = (least.min_reflux_per_feed + least.max_reflux_per_feed) / 2
    reflux = min(margin * least.min_reflux_per_feed, middle)
    return OperatingPoint(max(margin * least.feed_ratio, 0.1), max(reflux, 0.1))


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
