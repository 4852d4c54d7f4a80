"""Which entrainer, and which route."""

from typing import TYPE_CHECKING

from azeosynth.thermo.lazy import lazy_names

if TYPE_CHECKING:
    from azeosynth.synthesis.ranking.membership import (
        Gaussian,
        PiecewiseLinear,
        Trapezoidal,
        Triangular,
    )
    from azeosynth.synthesis.ranking.rank import (
        Ranked,
        Scenario,
        rank_entrainers,
        weight_sensitivity,
    )
    from azeosynth.synthesis.ranking.scoring import Scoring

__all__ = [
    "Gaussian",
    "PiecewiseLinear",
    "Ranked",
    "Scenario",
    "Scoring",
    "Trapezoidal",
    "Triangular",
    "rank_entrainers",
    "weight_sensitivity",
]

_MODULES = {
    "ranking.membership": ("Gaussian", "PiecewiseLinear", "Trapezoidal", "Triangular"),
    "ranking.rank": ("Ranked", "Scenario", "rank_entrainers", "weight_sensitivity"),
    "ranking.scoring": ("Scoring",),
}

__getattr__, __dir__ = lazy_names(__name__, _MODULES)
