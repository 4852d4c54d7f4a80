"""The HTML report and its pictures, made from a result's JSON-shaped document."""

from typing import TYPE_CHECKING

from azeosynth.thermo.lazy import lazy_names

if TYPE_CHECKING:
    from azeosynth.studies.report.binary import plot_pressure, plot_txy
    from azeosynth.studies.report.costs import plot_costs
    from azeosynth.studies.report.flowsheet.drawing import draw_flowsheet
    from azeosynth.studies.report.page import render_report
    from azeosynth.studies.report.profiles import plot_profiles
    from azeosynth.studies.report.ranking import plot_ranking
    from azeosynth.studies.report.reflux import plot_reflux
    from azeosynth.studies.report.ternary import plot_equivolatility, plot_map, plot_volatility

__all__ = [
    "draw_flowsheet",
    "plot_costs",
    "plot_equivolatility",
    "plot_map",
    "plot_pressure",
    "plot_profiles",
    "plot_ranking",
    "plot_reflux",
    "plot_txy",
    "plot_volatility",
    "render_report",
]

_MODULES = {
    "binary": ("plot_pressure", "plot_txy"),
    "costs": ("plot_costs",),
    "flowsheet.drawing": ("draw_flowsheet",),
    "page": ("render_report",),
    "profiles": ("plot_profiles",),
    "ranking": ("plot_ranking",),
    "reflux": ("plot_reflux",),
    "ternary": ("plot_equivolatility", "plot_map", "plot_volatility"),
}

__getattr__, __dir__ = lazy_names(__name__, _MODULES)
