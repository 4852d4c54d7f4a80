"""What a design must achieve, and the freedom that the optimiser has. Units are SI."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import TypeAlias

import numpy as np

from azeosynth.flowsheets.costing.basis import CostBasis
from azeosynth.synthesis.shortcut import buildable_pressures
from azeosynth.synthesis.solvents.stability import TemperatureLimit, temperature_limit
from azeosynth.synthesis.trains.demand import USUAL_RECOVERY, Demand, ImpurityLimit
from azeosynth.thermo.algebra import ATMOSPHERE, Array
from azeosynth.thermo.components import Component
from azeosynth.thermo.equilibrium import Flash, flash
from azeosynth.thermo.errors import InputError
from azeosynth.thermo.gas_flash import without_gas
from azeosynth.thermo.mixture import Mixture

Bounds: TypeAlias = tuple[float | None, float | None]  # equal ends fix the variable
FREE: Bounds = (None, None)

OBJECTIVES = ("tac", "energy", "reflux")
MOST_STAGES = 500
OCONNELL = "oconnell"
# For a buildable plant's columns: the second if a light component needs it to condense.


class Role(Enum):
    """What a component of the mixture is there for."""

    FEED = auto()
    ENTRAINER = auto()


@dataclass(frozen=True, kw_only=True)
class ColumnLimits:
    """Bounds on one column, each a pair (least, greatest) with None for an open end.

    Args:
        stages: Counting the condenser and the reboiler. There are at most 100 unless you say.
        feed_stage: From the top.
        entrainer_stage: From the top.
        reflux_ratio: L/D.
        distillate: In mol/s.
        pressure: At the top, in Pa. It replaces the separation's.
    """

    stages: Bounds = FREE
    feed_stage: Bounds = FREE
    entrainer_stage: Bounds = FREE
    reflux_ratio: Bounds = FREE
    distillate: Bounds = FREE
    pressure: Bounds = FREE


@dataclass(frozen=True, kw_only=True)
class Separation:
    """What a plant must do: its feed, specifications, limits and cost basis, in SI.

    The feed is the mixture's first components, one for each flow, and any further one is the
    entrainer. A bound is a pair (least, greatest), with None for an open end.

    Args:
        flows: Of each feed component, in mol/s.
        purities: The least fraction of each component in its own product.
        purity_by_mass: Whether those are mass fractions, and not mole fractions.
        pressure: Of the feed, and at the top of each column unless that is optimised, in Pa.
        feed_temperature: In K. With neither this nor the next, the feed is a saturated liquid.
        feed_vapour_fraction: By mole.
        pressure_drop: Across each stage, in Pa.
        pressure_range: Bounds in Pa, within which each column's pressure is optimised.
        reboiler_temperature_limit: For every reboiler, in K.
        preconcentrator: Whether to weigh one. None weighs one only for a dilute feed.
        feed_heater: Whether to weigh heating the feed with the hot recycle.
        heat_integration: Whether to weigh one column's condenser driving another's reboiler. None
            does so in a pressure swing under the basis "plant".
        columns: Bounds on each column, in the sequence's order.
        entrainer_flow: Bounds on the recycle with its make-up, in mol/s.
        entrainer_temperature: Bounds, in K.
        recycle_purity: Bounds on the entrainer's mole fraction in the recycle.
        objective: "tac", "energy" or "reflux".
        condenser_weight: m of the energy objective (Shen et al. 2015, Eq. 22).
        product_weight: k of the same.
        basis: Prices and cost factors. It is "utility-levels" unless you pass
            `CostBasis.named("plant")`, which is what a study uses.
        time_limit: For one design, in seconds.
        wanted: The positions of the components that are wanted. By default, all of them.
        recoveries: The least recovery of each. None is 0.99 if the plant has a waste stream.
        impurity_limits: Each as (product, impurity, fraction, by mass), by position.
        efficiency: Of the trays: a number, or "oconnell". None follows the basis.
        temperature_limits: Pairs of a CAS number and K, in place of the built-in limits.
        optimise_pressures: Whether the basis "plant" optimises the pressures that are not bounded.
        own_pressure_drop: Whether that basis computes the drop of the trays or packing.
    """

    flows: tuple[float, ...]
    purities: tuple[float, ...] = (0.995, 0.995)
    purity_by_mass: bool = False
    pressure: float = ATMOSPHERE
    feed_temperature: float | None = None
    feed_vapour_fraction: float | None = None
    pressure_drop: float = 0.0
    pressure_range: Bounds = FREE
    reboiler_temperature_limit: float | None = None

    preconcentrator: bool | None = None
    feed_heater: bool = False
    heat_integration: bool | None = None

    columns: tuple[ColumnLimits, ...] = ()
    entrainer_flow: Bounds = FREE
    entrainer_temperature: Bounds = FREE
    recycle_purity: Bounds = FREE

    objective: str = "tac"
    condenser_weight: float = 0.036
    product_weight: float = 1.0
    basis: CostBasis = field(default_factory=CostBasis)
    time_limit: float = 120.0

    wanted: tuple[int, ...] | None = None
    recoveries: tuple[float | None, ...] = ()
    impurity_limits: tuple[ImpurityLimit, ...] = ()

    efficiency: float | str | None = None
    temperature_limits: tuple[tuple[str, float], ...] = ()
    optimise_pressures: bool = True
    own_pressure_drop: bool = True

    def __post_init__(self) -> None:
        if len(self.flows) < 2 or not all(0 < flow < float("inf") for flow in self.flows):
            raise InputError("flows: give a positive flow for each of two or more feed components")
        if len(self.purities) != len(self.flows) or not all(
            0 < purity < 1 for purity in self.purities
        ):
            raise InputError("purities: give a fraction between 0 and 1 for each feed component")
        self._check_products()
        if self.efficiency not in (None, OCONNELL) and not (
            isinstance(self.efficiency, float | int) and 0 < self.efficiency <= 1
        ):
            raise InputError(f'efficiency: give "{OCONNELL}", or a number above 0 and at most 1')
        if self.objective not in OBJECTIVES:
            raise InputError(f"objective: {self.objective!r} is not one of {', '.join(OBJECTIVES)}")
        if not (self.pressure > 0 and self.pressure_drop >= 0):
            raise InputError("pressure must be positive, and pressure_drop must not be negative")

    def _check_products(self) -> None:
        places = range(len(self.flows))
        if not self.products or not set(self.products) <= set(places):
            raise InputError("wanted: give the positions of one or more feed components")
        if len(self.recoveries) not in (0, len(places)) or not all(
            each is None or 0 < each < 1 for each in self.recoveries
        ):
            raise InputError("recoveries: give None or a fraction below 1 for each feed component")
        for product, impurity, fraction, _ in self.impurity_limits:
            if (
                product not in self.products
                or impurity == product
                or not 0 <= impurity <= len(places)
            ):
                raise InputError("impurity_limits: name a wanted product and another component")
            if not 0 < fraction < 1:
                raise InputError(f"impurity_limits: {fraction:g} is not between 0 and 1")

    @property
    def products(self) -> tuple[int, ...]:
        """The positions of the wanted components."""
        return tuple(range(len(self.flows))) if self.wanted is None else self.wanted

    @property
    def is_pair(self) -> bool:
        """Whether it parts two components and wants both. Any other separation takes a train."""
        return len(self.flows) == 2 == len(set(self.products))

    @property
    def least_recoveries(self) -> list[float | None]:
        """As asked, or the usual one where a component is not wanted."""
        usual = USUAL_RECOVERY if len(set(self.products)) < len(self.flows) else None
        asked = self.recoveries or [None] * len(self.flows)
        return [(each or usual) if i in self.products else None for i, each in enumerate(asked)]

    def demand(self, mixture: Mixture) -> Demand:
        size = len(self.flows)
        return Demand(
            feed=self.feed_fractions(mixture)[:size],
            masses=mixture.molar_masses[:size],
            wanted=self.products,
            purities=np.array(self.purities),
            by_mass=self.purity_by_mass,
            recoveries=np.array([each or 0.0 for each in self.recoveries or [None] * size]),
            limits=tuple(each for each in self.impurity_limits if each.impurity < size),
        )

    @property
    def tray_efficiency(self) -> float | str | None:
        """None where stages are costed as they are."""
        return self.efficiency or (OCONNELL if self.basis.buildable else None)

    @property
    def computes_pressure_drop(self) -> bool:
        return self.basis.buildable and self.own_pressure_drop and not self.pressure_drop

    def temperature_limit(self, component: Component) -> TemperatureLimit | None:
        if given := dict(self.temperature_limits).get(component.cas):
            return TemperatureLimit(given, "your own figure")
        return temperature_limit(component)

    def free_pressures(self, components: Sequence[Component]) -> Bounds:
        """The range of a column that neither the user nor its sequence bounds."""
        if not (self.basis.buildable and self.optimise_pressures):
            return FREE
        return buildable_pressures(components, self.pressure)

    @property
    def total_flow(self) -> float:
        return sum(self.flows)

    def with_role(self, role: Role, mixture: Mixture) -> tuple[Component, ...]:
        fed = len(self.flows)
        return mixture.components[:fed] if role is Role.FEED else mixture.components[fed:]

    def feed_fractions(self, mixture: Mixture) -> Array:
        fractions = np.zeros(mixture.size)
        fractions[: len(self.flows)] = np.divide(self.flows, self.total_flow)
        return fractions

    def molar_purities(self, mixture: Mixture) -> Array:
        """For a pair. A mass purity is converted as if the other were the only impurity.

        A recovery or a limit on an impurity may ask for more than the purity itself.
        """
        purities = np.array(self.purities)
        ratios = (
            mixture.molar_masses[:2] / mixture.molar_masses[1::-1] if self.purity_by_mass else 1
        )
        purities = purities / (purities + (1 - purities) * ratios)
        if not (self.impurity_limits or any(self.recoveries)):
            return purities
        demand = self.demand(mixture)
        return np.maximum(purities, [1 - demand.allowance(0, 1), 1 - demand.allowance(1, 0)])

    def feed_envelope(self, mixture: Mixture) -> tuple[Flash, Flash]:
        """The feed, without any dissolved gas, at its bubble point and at its dew point."""
        z = without_gas(mixture, self.feed_fractions(mixture)[None])[0]
        return flash(mixture, z, self.pressure), flash(mixture, z, self.pressure, vapour_fraction=1)

    def feed_state(self, mixture: Mixture) -> Flash:
        """With a gas and no state given, it is what the boiling liquid and the gas make, mixed."""
        if mixture.gases and self.feed_temperature is None and self.feed_vapour_fraction is None:
            z, boiling = self.feed_fractions(mixture), self.feed_envelope(mixture)[0].temperature
            heat = float(mixture.liquid_enthalpy(z.tolist(), boiling))
            return flash(mixture, z, self.pressure, enthalpy=heat)
        return flash(
            mixture,
            self.feed_fractions(mixture),
            self.pressure,
            temperature=self.feed_temperature,
            vapour_fraction=self.feed_vapour_fraction,
        )

    def limits(self, position: int) -> ColumnLimits:
        return self.columns[position] if 0 <= position < len(self.columns) else ColumnLimits()

    def pressure_bounds(self, position: int, usual: Bounds = FREE) -> tuple[float, float]:
        """At the top of a column. An end that nothing bounds is the feed's pressure."""
        given = (self.limits(position).pressure, self.pressure_range, usual)
        low, high = next((bounds for bounds in given if bounds != FREE), FREE)
        lowest, highest = usual[0] or self.pressure, usual[1] or self.pressure
        return low or min(lowest, high or lowest), high or max(highest, low or highest)
