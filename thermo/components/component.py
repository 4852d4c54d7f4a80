"""A pure component: its identity, constants and correlations, and where each came from."""

from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np

from azeosynth.thermo.algebra import Math, Value, polynomial
from azeosynth.thermo.codes import WarningCode
from azeosynth.thermo.components.correlations import Enthalpy, HeldPolynomial, VapourPressure
from azeosynth.thermo.errors import InputError, Notice

Groups: TypeAlias = tuple[tuple[int, int], ...]  # (subgroup id in PyPI's thermo, count)

VAPOUR_PRESSURE = "vapour pressure"
LATENT_HEAT = "latent heat"
LIQUID_HEAT_CAPACITY = "liquid heat capacity"
GAS_HEAT_CAPACITY = "gas heat capacity"
LIQUID_DENSITY = "liquid density"

# How far outside its range a property is used without a notice, in K. Heat capacity and
# density change slowly and weigh little in a design.
_WIDE_MARGIN = 50.0
_MARGINS = {
    VAPOUR_PRESSURE: 8.0,
    LATENT_HEAT: 8.0,
    LIQUID_HEAT_CAPACITY: _WIDE_MARGIN,
    LIQUID_DENSITY: _WIDE_MARGIN,
}
_GAS_BELOW = 200.0  # K
_NEGLIGIBLE_PRESSURE = 1000.0  # Pa: so little evaporates that the wide margin serves for all


@dataclass(frozen=True)
class Source:
    """Where a property comes from, and its valid range in K (None for a constant)."""

    property: str
    reference: str
    t_min: float | None = None
    t_max: float | None = None
    estimated: bool = False


@dataclass(frozen=True)
class Component:
    """A pure component, in SI units. Methods that take `math` also run on symbols."""

    name: str
    cas: str
    formula: str = field(repr=False)
    smiles: str = field(repr=False)
    molar_mass: float = field(repr=False)
    boiling_point: float = field(repr=False)
    melting_point: float | None = field(repr=False)
    critical_temperature: float | None = field(repr=False)
    dortmund_groups: Groups = field(repr=False)
    unifac_groups: Groups = field(repr=False)
    uniquac_r: float | None = field(repr=False)
    uniquac_q: float | None = field(repr=False)
    sources: tuple[Source, ...] = field(repr=False)
    _vapour_pressure: VapourPressure = field(repr=False)
    _enthalpy: Enthalpy = field(repr=False)
    _volume: tuple[float, ...] = field(repr=False)  # a polynomial in T
    _gas_heat_capacity: HeldPolynomial = field(repr=False)
    notices: tuple[Notice, ...] = field(default=(), repr=False)  # about the user's own data
    _kinds: tuple[str, ...] = field(default=(), repr=False)  # of compound, for `scope`
    is_dissolved: bool = field(default=False, repr=False)  # a gas that follows Henry's law

    @property
    def is_gas(self) -> bool:
        """Whether it boils below 200 K and does not react. `Mixture.gases` are those dissolved."""
        return self.boiling_point < _GAS_BELOW and set(self._kinds) <= {"carbon dioxide"}

    def __hash__(self) -> int:
        # Components key many caches; hashing every coefficient would be slow.
        return hash((self.name, self.cas))

    def ln_vapour_pressure(self, temperature: Value, math: Math = np) -> Value:
        """ln(P/Pa)."""
        return self._vapour_pressure.ln_pressure(temperature, math)

    def vapour_pressure(self, temperature: Value) -> Value:
        """The vapour pressure in Pa, at a `temperature` in K."""
        return np.exp(self.ln_vapour_pressure(temperature))

    def saturation_temperature(self, pressure: Value) -> Value:
        """The boiling point in K, at a `pressure` in Pa."""
        if not np.all(np.isfinite(pressure) & np.greater(pressure, 0)):
            raise InputError(f"{self.name}: a pressure must be positive and finite, not {pressure}")
        temperature = self._vapour_pressure.temperature(pressure)
        if np.any(np.isnan(temperature)):
            raise InputError(
                f"{self.name}: no temperature gives a vapour pressure of {pressure} Pa"
            )
        return temperature if np.ndim(temperature) else float(temperature)

    def enthalpies(self, temperature: Value, math: Math = np) -> tuple[Value, Value]:
        """Of the saturated liquid and vapour in J/mol, from the liquid at 298.15 K."""
        liquid, latent = self._enthalpy.liquid_and_latent(temperature, math)
        return liquid, liquid + latent

    def latent_heat(self, temperature: Value) -> Value:
        """The heat of vaporisation in J/mol, at a `temperature` in K."""
        return self._enthalpy.liquid_and_latent(temperature)[1]

    def liquid_heat_capacity(self, temperature: Value) -> Value:
        """The liquid's heat capacity in J/(mol K), at a `temperature` in K."""
        return self._enthalpy.heat_capacity(temperature)

    def gas_heat_capacity(self, temperature: Value, math: Math = np) -> Value:
        """Of the ideal gas, in J/(mol K)."""
        return self._gas_heat_capacity(temperature, math)

    def liquid_volume(self, temperature: Value, math: Math = np) -> Value:
        """m3/mol."""
        return polynomial(self._volume, temperature)

    def liquid_density(self, temperature: Value) -> Value:
        """The liquid's density in kg/m³, at a `temperature` in K."""
        return self.molar_mass / self.liquid_volume(temperature)

    def range_notices(
        self, t_low: float, t_high: float, *, minor: bool = False
    ) -> tuple[Notice, ...]:
        """What cannot be vouched for when the component is used between two temperatures.

        The heat capacity and density of a `minor` part of a liquid hardly matter.
        """
        notices = []
        outside = [
            f"{source.property} ({source.t_min:.0f} to {source.t_max:.0f} K)"
            for source in self.sources
            if self._is_outside(source, t_low, t_high)
            and not (minor and _MARGINS[source.property] == _WIDE_MARGIN)
        ]
        if outside:
            low, high = f"{t_low:.0f}", f"{t_high:.0f}"
            used = f"at {low} K" if low == high else f"from {low} to {high} K"
            message = f"{self.name} is used {used}, beyond its data for {', '.join(outside)}."
            notices.append(Notice(WarningCode.EXTRAPOLATED, message))
        estimated = [
            f"{source.property} ({source.reference})"
            for source in self.sources
            if source.estimated and source.property in (VAPOUR_PRESSURE, LATENT_HEAT)
        ]
        if estimated:
            message = f"{self.name} has estimates, not data, for {' and '.join(estimated)}."
            notices.append(Notice(WarningCode.ESTIMATED_PROPERTY, message))
        return tuple(notices)

    def _is_outside(self, source: Source, t_low: float, t_high: float) -> bool:
        if source.property not in _MARGINS or source.t_min is None or source.t_max is None:
            return False
        margin = _MARGINS[source.property]
        if t_high > source.t_max + margin:
            return True
        if (
            t_low < source.t_min - margin
            and self.vapour_pressure(source.t_min) < _NEGLIGIBLE_PRESSURE
        ):
            margin = _WIDE_MARGIN
        return t_low < source.t_min - margin
