"""What a screening finds. Units are SI."""

from dataclasses import dataclass
from enum import StrEnum

from azeosynth.synthesis.limits import TradeOff
from azeosynth.synthesis.ranking.rank import Ranked
from azeosynth.synthesis.requirement import VolatilityPinch
from azeosynth.synthesis.routes import Route
from azeosynth.thermo.azeotropes import Azeotrope
from azeosynth.thermo.components import Component
from azeosynth.thermo.errors import Notice
from azeosynth.thermo.mixture import Mixture


@dataclass(frozen=True, kw_only=True, eq=False)
class Accepted:
    """A candidate that has a route, with its score and its shortcut figures."""

    ranked: Ranked
    routes: tuple[Route, ...]  # best first, and never empty
    pinch: VolatilityPinch | None = None
    heat: float | None = None  # J/mol of feed, by a shortcut; for heavy entrainers and decanters
    shortcut_cost: float | None = None  # of heat and columns; None too if no utility is hot enough
    trade_off: TradeOff | None = None  # a coarse curve, for the best candidates only
    shortlisted: str | None = None  # why it was chosen
    warnings: tuple[Notice, ...] = ()

    @property
    def mixture(self) -> Mixture:
        return self.ranked.mixture

    @property
    def entrainer(self) -> Component:
        return self.mixture.components[2]

    def sequences(self, allowed: tuple[str, ...]) -> tuple[str, ...]:
        offered = {name for route in self.routes for name in route.sequences}
        return tuple(name for name in allowed if name in offered)


class RejectionCause(StrEnum):
    """Why a candidate is no entrainer. The values are part of the result format."""

    def __repr__(self) -> str:
        return repr(self.value)

    CHEMISTRY = "chemistry"
    MISSING_PARAMETER = "missing_parameter"
    NEW_AZEOTROPE = "new_azeotrope"
    LIQUID_SPLIT = "liquid_split"
    X_E = "x_E"
    LOW_VOLATILITY = "low_volatility"
    PINCH = "pinch"
    TOO_HEAVY = "too_heavy"
    NO_EQUILIBRIUM = "no_equilibrium"
    UNUSABLE_ROW = "unusable_row"
    NOT_NEEDED = "not_needed"


@dataclass(frozen=True)
class Rejected:
    """A candidate that is no entrainer, with the cause and a sentence that gives the reason."""

    entrainer: Component
    cause: RejectionCause
    reason: str


@dataclass(frozen=True, kw_only=True, eq=False)
class Screening:
    """Every candidate's verdict for one feed, and the shortlist."""

    feed: Mixture
    azeotropes: tuple[Azeotrope, ...]  # of the feed pair
    plain_column: bool  # no azeotrope lies between the two purities
    accepted: tuple[Accepted, ...]  # by falling score
    rejected: tuple[Rejected, ...]
    warnings: tuple[Notice, ...]  # about the feed pair

    @property
    def shortlist(self) -> tuple[Accepted, ...]:
        return tuple(each for each in self.accepted if each.shortlisted)
