"""Whether a heavy entrainer can be recovered clean enough, within its temperature limit."""

from collections.abc import Sequence

from azeosynth.synthesis.regeneration import Extremes, recycle_objection
from azeosynth.synthesis.requirement import Requirement
from azeosynth.synthesis.routes import Route
from azeosynth.synthesis.shortcut import buildable_pressures, stability_limit
from azeosynth.thermo.mixture import Mixture


def heat_objection(mixture: Mixture, routes: Sequence[Route], need: Requirement) -> str | None:
    """For an extractive plant under the basis "plant"; None if any route may be possible."""
    if not (need.plant and need.plant.cooling):
        return None
    steam = max(temperature for temperature, _ in need.heat_prices)
    extremes = Extremes(
        hottest=min(stability_limit(mixture.components[2], need.plant), steam),
        coldest=min(temperature for temperature, _ in need.plant.cooling),
        pressures=buildable_pressures(mixture.components, need.pressure),
    )
    reasons = []
    for route in routes:
        if "extractive" not in route.sequences:
            return None
        first = route.first_product
        if not (reason := recycle_objection(mixture, first, need.purities[first], extremes)):
            return None
        reasons.append(reason)
    return f"{reasons[0]}; name it as a candidate to have it designed"
