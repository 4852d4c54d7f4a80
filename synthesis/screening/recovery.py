"""Whether any pressure suits both ends of the column that recovers a heavy entrainer."""

import numpy as np

from azeosynth.synthesis.requirement import Requirement
from azeosynth.synthesis.routes import Route
from azeosynth.synthesis.shortcut import DEEPEST_VACUUM, stability_limit
from azeosynth.thermo.equilibrium import bubble_pressure
from azeosynth.thermo.mixture import Mixture

# Product left in the recycle lowers its boiling point, but ends up in the other product.
_LEFT_IN = 2.0  # times that product's impurity


def heat_objection(mixture: Mixture, route: Route, need: Requirement) -> str | None:
    """For an extractive plant under the basis "plant"; None if it may be possible."""
    if not (need.plant and need.plant.cooling and "extractive" in route.sequences):
        return None
    first, second = route.first_product, 1 - route.first_product
    product, entrainer = mixture.components[second], mixture.components[2]
    steam = max(temperature for temperature, _ in need.heat_prices)
    hottest = min(stability_limit(entrainer, need.plant), steam)
    coldest = min(temperature for temperature, _ in need.plant.cooling)
    needed = max(float(product.vapour_pressure(coldest)), DEEPEST_VACUUM)
    left = min(_LEFT_IN * (1 - need.purities[first]), 0.5)
    recycle = left * np.eye(3)[second] + (1 - left) * np.eye(3)[2]
    reached = float(bubble_pressure(mixture.with_liquids(1), recycle, hottest).pressure)
    if reached >= needed:
        return None
    limit = "the hottest utility allows" if hottest == steam else "it stands without degrading"
    return (
        f"its recovery column needs {needed / 1e3:.3g} kPa to condense {product.name}, but the "
        f"recycle boils at {hottest:.0f} K, the most that {limit}, only under "
        f"{reached / 1e3:.2g} kPa; name it as a candidate to have it designed"
    )
