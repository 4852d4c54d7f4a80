"""Why a plant cannot exist, where an analysis apart from the search can say."""

from contextlib import suppress

from azeosynth.flowsheets.plant.layout import Layout
from azeosynth.flowsheets.plant.ports import Side
from azeosynth.flowsheets.plant.units.column import column_port
from azeosynth.flowsheets.specification import Separation
from azeosynth.synthesis.regeneration import Extremes, recycle_objection
from azeosynth.thermo.errors import ConvergenceError
from azeosynth.thermo.mixture import Mixture


def known_obstacle(mixture: Mixture, separation: Separation, layout: Layout) -> str | None:
    if layout.sequence != "extractive" or len(layout.columns) != 2 or layout.liquids == 2:
        return None
    top = column_port(0, Side.TOP)
    first = next(product.component for product in layout.products if top in product.ports)
    return dirty_recycle(mixture, separation, first)


def dirty_recycle(mixture: Mixture, separation: Separation, first: int) -> str | None:
    """For an extractive plant with component `first` at the top of its first column."""
    if not (basis := separation.basis).buildable:
        return None
    usual = separation.free_pressures(mixture.components)
    lows, highs = zip(*(separation.pressure_bounds(n, usual) for n in (0, 1)), strict=True)
    hottest = basis.utilities(heating=True)[-1].return_temperature - basis.minimum_approach
    limit = separation.temperature_limit(mixture.components[2])
    extremes = Extremes(
        hottest=min(hottest, limit.temperature) if limit else hottest,
        coldest=basis.vacuum_cooling[-1].return_temperature + basis.minimum_approach,
        pressures=(min(lows), max(highs)),
    )
    with suppress(ConvergenceError):
        purity = float(separation.molar_purities(mixture)[first])
        return recycle_objection(mixture, first, purity, extremes)
    return None
