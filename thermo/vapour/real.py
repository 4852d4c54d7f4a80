"""A real vapour: acids form dimers, and at pressure the virial and Poynting terms count.

Every correction is relative to the pure saturated vapours, so that a pure component keeps its
boiling point and its latent heat. docs/methods/vapour.md has the equations.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from azeosynth.thermo.algebra import GAS_CONSTANT, Math, Value, dot
from azeosynth.thermo.codes import WarningCode
from azeosynth.thermo.errors import Notice
from azeosynth.thermo.vapour import dimers, virial
from azeosynth.thermo.vapour.ideal import IDEAL_GAS
from azeosynth.thermo.vapour.model import Components, Values, VapourModel, shared

VIRIAL_FROM, VIRIAL_IN_FULL = 1.2e5, 2.5e5  # Pa
VIRIAL_REACH = 0.4  # P/Pc

# Far beyond its reach a truncated series would run away, so each term levels off at these values.
_MOST_LN_FUGACITY = 1.0
_MOST_ENTHALPY = 1.5  # over RT
_MOST_SHRINKAGE = 0.7  # 1 - Z


@dataclass(frozen=True)
class RealGas:
    """Without an acid it is exactly the ideal gas up to 1.2 bar.

    `compressed=False` leaves the virial and Poynting terms out, which changes nothing up to that
    pressure, and keeps a formula short whose pressure is a symbol.
    """

    compressed: bool = True

    def ln_k(
        self,
        components: Components,
        x: Values,
        ln_gamma: Values,
        temperature: Value,
        pressure: Value,
        math: Math,
    ) -> list[Value]:
        acids, ln_saturated, values = _monomers(components, ln_gamma, temperature, math)
        if self._is_dense(pressure):
            terms = _fugacity_terms(components, x, ln_gamma, ln_saturated, temperature, math)
            values = terms.applied(values, pressure, math)
        if acids:
            values = dimers.over_liquid(acids, x, values, math)[1]
        ln_pressure = math.log(pressure)
        return [each - ln_pressure for each in values]

    def bubble_pressure(
        self, components: Components, x: Values, ln_gamma: Values, temperature: Value
    ) -> tuple[Value, list[Value]]:
        acids, ln_saturated, thin = _monomers(components, ln_gamma, temperature, np)

        def boiling(values: Values) -> tuple[Value, Values]:
            if acids:
                return dimers.over_liquid(acids, x, values, np)
            return dot(x, map(np.exp, values)), values

        pressure, values = boiling(thin)
        if self._is_dense(pressure):
            terms = _fugacity_terms(components, x, ln_gamma, ln_saturated, temperature, np)

            def excess(trial: Value) -> Value:
                return np.log(boiling(terms.applied(thin, np.exp(trial), np))[0]) - trial

            settled = np.exp(_falling_root(excess, np.log(pressure)))
            pressure, values = boiling(terms.applied(thin, settled, np))
        return pressure, [np.exp(each) / pressure for each in values]

    def enthalpy(
        self,
        components: Components,
        y: Values,
        pure: Values,
        temperature: Value,
        pressure: Value,
        math: Math,
    ) -> Value:
        # Take each pure saturated vapour to the ideal gas of monomers, and mix them there.
        gases = list(pure)
        for acid in dimers.acids_at(components, temperature, math):
            saturated = math.exp(components[acid.place].ln_vapour_pressure(temperature, math))
            gases[acid.place] = gases[acid.place] - dimers.saturated_heat(acid, saturated, math)
        if self._is_dense(pressure):
            matrix = virial.coefficients(components, temperature, math, of_enthalpy=True)
            for i, component in enumerate(components):
                if component.is_dissolved:  # its enthalpy is the ideal gas's already
                    continue
                saturated = math.exp(component.ln_vapour_pressure(temperature, math))
                gases[i] = gases[i] - _heat(matrix[i][i] * saturated, temperature, pressure, math)
        return dot(y, gases) + self._departure(components, y, temperature, pressure, math)

    def superheat(
        self,
        components: Components,
        y: Values,
        dew: Value,
        temperature: Value,
        pressure: Value,
        math: Math,
    ) -> Value:
        return (
            IDEAL_GAS.superheat(components, y, dew, temperature, pressure, math)
            + self._departure(components, y, temperature, pressure, math)
            - self._departure(components, y, dew, pressure, math)
        )

    def volume(
        self, components: Components, y: Values, temperature: Value, pressure: Value, math: Math
    ) -> Value:
        volume = GAS_CONSTANT * temperature / pressure
        if acids := dimers.acids_at(components, temperature, math):
            volume = volume * (1 - dimers.in_vapour(acids, y, pressure, math)[0])
        if self._is_dense(pressure):
            mixed = _mixed(virial.coefficients(components, temperature, math), y)
            shrinkage = _limited(mixed * pressure, _MOST_SHRINKAGE, math)
            volume = volume * (1 + _weight(pressure, math) * shrinkage)
        return volume

    def warnings(self, components: Components, subject: str, pressure: float) -> tuple[Notice, ...]:
        if not pressure > VIRIAL_FROM:
            return ()
        liquids = (each for each in components if not each.is_dissolved)
        critical, name = min((virial.gas_of(c).critical_pressure, c.name) for c in liquids)
        if pressure <= VIRIAL_REACH * critical:
            return ()
        message = (
            f"{subject} is at {pressure / 1e5:.1f} bar, and the critical pressure of {name} is "
            f"about {critical / 1e5:.0f} bar. Second virial coefficients do not describe so dense "
            "a vapour; volatilities and duties may be off by 10 % or more"
        )
        return (Notice(WarningCode.HIGH_PRESSURE, message),)

    def _departure(
        self, components: Components, y: Values, temperature: Value, pressure: Value, math: Math
    ) -> Value:
        """The vapour's enthalpy less that of an ideal gas of monomers."""
        heat: Value = 0.0
        if acids := dimers.acids_at(components, temperature, math):
            heat = dimers.in_vapour(acids, y, pressure, math)[1]
        if self._is_dense(pressure):
            matrix = virial.coefficients(components, temperature, math, of_enthalpy=True)
            heat = heat + _heat(_mixed(matrix, y) * pressure, temperature, pressure, math)
        return heat

    def _is_dense(self, pressure: Value) -> bool:
        return self.compressed and not _is_low(pressure)


REAL_GAS = RealGas()


def simplest_at(model: VapourModel, pressures: Values) -> VapourModel:
    """The model with the shortest formulas that gives the same values at these pressures."""
    if model == REAL_GAS and all(map(_is_low, pressures)):
        return RealGas(compressed=False)
    return model


def _is_low(pressure: Value) -> bool:
    """Whether it is a number, or numbers, at which the virial and Poynting terms are zero."""
    if isinstance(pressure, np.ndarray):
        return not (pressure > VIRIAL_FROM).any()
    return isinstance(pressure, int | float) and not pressure > VIRIAL_FROM


class _FugacityTerms(NamedTuple):
    """For each component, ln φ less V·P/RT: in its pure saturated vapour, and here for each Pa."""

    saturated: list[Value]
    per_pascal: list[Value]

    def applied(self, values: Values, pressure: Value, math: Math) -> list[Value]:
        weight = _weight(pressure, math)
        return [
            value + weight * (pure - _limited(slope * pressure, _MOST_LN_FUGACITY, math))
            for value, pure, slope in zip(values, self.saturated, self.per_pascal, strict=True)
        ]


def _monomers(
    components: Components, ln_gamma: Values, temperature: Value, math: Math
) -> tuple[list[dimers.Acid], list[Value], list[Value]]:
    """The acids, each ln Psat, and each ln(monomer pressure / x) in a vapour at low pressure."""
    acids = dimers.acids_at(components, temperature, math)
    ln_saturated = [each.ln_vapour_pressure(temperature, math) for each in components]
    values = [first + second for first, second in zip(ln_gamma, ln_saturated, strict=True)]
    for acid in acids:
        share = dimers.monomer_share(acid, math.exp(ln_saturated[acid.place]), math)
        values[acid.place] = values[acid.place] + math.log(share)
    return acids, ln_saturated, values


def _fugacity_terms(
    components: Components,
    x: Values,
    ln_gamma: Values,
    ln_saturated: Values,
    temperature: Value,
    math: Math,
) -> _FugacityTerms:
    # The ideal gas's y stands in for the true one, which keeps K explicit in the liquid's state.
    partial = [
        shared(share * math.exp(activity + pure), math)
        for share, activity, pure in zip(x, ln_gamma, ln_saturated, strict=True)
    ]
    total = shared(sum(partial), math)
    matrix = virial.coefficients(components, temperature, math)
    mixed, terms = shared(_mixed(matrix, partial) / total, math), _FugacityTerms([], [])
    for i, component in enumerate(components):
        liquid = component.liquid_volume(temperature, math) / (GAS_CONSTANT * temperature)
        pure = (matrix[i][i] - liquid) * math.exp(ln_saturated[i])
        # Henry's constant is a fugacity already.
        pure = 0.0 if component.is_dissolved else _limited(pure, _MOST_LN_FUGACITY, math)
        terms.saturated.append(pure)
        terms.per_pascal.append((2 * dot(partial, matrix[i]) - mixed) / total - liquid)
    return terms


def _mixed(matrix: list[list[Value]], y: Values) -> Value:
    """Σ Σ y·y·B, with each pair written once."""
    return dot(y, (y[i] * row[i] + 2 * dot(y[:i], row[:i]) for i, row in enumerate(matrix)))


def _heat(reduced: Value, temperature: Value, pressure: Value, math: Math) -> Value:
    limited = _limited(reduced, _MOST_ENTHALPY, math)
    return _weight(pressure, math) * GAS_CONSTANT * temperature * limited


def _limited(value: Value, limit: float, math: Math) -> Value:
    """The value itself, within 0.2 % up to 0.3 of the limit, and never beyond the limit."""
    value = shared(value, math)
    return value / math.sqrt(math.sqrt(1 + (value / limit) ** 4))


def _weight(pressure: Value, math: Math) -> Value:
    """From exactly zero to one, with continuous first and second derivatives."""
    past = (pressure - VIRIAL_FROM) / (VIRIAL_IN_FULL - VIRIAL_FROM)
    part = shared((past + abs(past)) / 2 - (past - 1 + abs(past - 1)) / 2, math)
    return part**3 * (10 + part * (6 * part - 15))


def _falling_root(function: Callable[[Value], Value], start: Value) -> Value:
    """Newton's method on arrays, with bisection where a step would leave the bracket."""
    # The limits keep each monomer pressure within e² of the start's, and so a dimer's within e⁴.
    point, low, high = start, start - 4 * _MOST_LN_FUGACITY, start + 4 * _MOST_LN_FUGACITY
    for _ in range(60):
        value = function(point)
        unsettled = np.abs(value) > 1e-13
        if not np.any(unsettled):
            break
        low, high = np.where(value > 0, point, low), np.where(value > 0, high, point)
        better = point - value * 1e-7 / (function(point + 1e-7) - value)
        better = np.where((low < better) & (better < high), better, (low + high) / 2)
        point = np.where(unsettled, better, point)
    return point
