"""Bubble and dew points, the flash, infinite dilution and liquid stability. Units are SI."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from azeosynth.thermo import gas_flash
from azeosynth.thermo.algebra import ATMOSPHERE, Array
from azeosynth.thermo.errors import ConvergenceError, InputError, Notice
from azeosynth.thermo.fractions import checked_fractions
from azeosynth.thermo.intervals import pressure_interval
from azeosynth.thermo.mixture import Mixture
from azeosynth.thermo.saturation import boil, part_vaporised

__all__ = [
    "Equilibrium",
    "Flash",
    "Liquid",
    "bubble_point",
    "bubble_pressure",
    "bubble_pressure_interval",
    "dew_point",
    "flash",
    "infinite_dilution",
    "liquid_phases",
    "liquid_splits",
]

# Σ Δx·Δln x of a trial that has come back to the liquid itself. A second liquid so near would lie
# too little below the tangent plane to count.
_TRIVIAL = 3e-4


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """One point or many; compositions run along the last axis."""

    temperature: Array
    pressure: Array
    x: Array
    y: Array
    k_values: Array


@dataclass(frozen=True)
class Liquid:
    """One liquid phase: its share of all the liquid, and its mole fractions."""

    fraction: float
    x: tuple[float, ...]


@dataclass(frozen=True)
class Flash:
    """A stream's state. An absent phase has the composition of its first bubble or drop.

    `x` is the overall liquid. If that splits, `liquids` holds its two parts, the larger first.
    """

    temperature: float
    pressure: float
    vapour_fraction: float
    x: tuple[float, ...]
    y: tuple[float, ...]
    enthalpy: float  # J/mol
    liquids: tuple[Liquid, Liquid] | None = None


def liquid_phases(mixture: Mixture, z: ArrayLike, temperature: float) -> tuple[Liquid, ...]:
    """The liquid or liquids of least Gibbs energy that a composition forms.

    Args:
        mixture: Of any number of components. Only `liquid_phases = 1` in its settings forbids a
            split here; a named model's default does not.
        z: The overall mole fractions.
        temperature: In K.

    Returns:
        One liquid, or two with the larger first.

    Raises:
        ConvergenceError: If the model forms three liquids there.
    """
    rows, temperatures, shape = _rows(mixture, z, temperature, "temperature")
    if shape:
        raise InputError("liquid_phases takes one composition and one temperature")
    mixture = mixture.with_liquids(mixture.settings.liquid_phases or 2)
    (found,) = split_liquids(mixture, rows, temperatures)
    if found and liquid_splits(mixture, found[0].x, temperature):
        raise ConvergenceError(
            f"{' / '.join(mixture.names)} forms three liquids at this composition and "
            f"{temperature:.1f} K, and azeosynth computes at most two"
        )
    return found or (Liquid(1.0, tuple(rows[0].tolist())),)


def split_liquids(
    mixture: Mixture, x: Array, temperature: Array
) -> list[tuple[Liquid, Liquid] | None]:
    """For unchecked rows: the two liquids of each that splits, the larger first."""
    if mixture.liquid_split is None:
        return [None] * len(x)
    found = zip(*(each.tolist() for each in mixture.split_kernel(x, temperature)), strict=True)
    return [
        (Liquid(1 - share, tuple(main)), Liquid(share, tuple(other))) if share > 0 else None
        for share, main, other in found
    ]


def bubble_point(mixture: Mixture, x: ArrayLike, pressure: ArrayLike = ATMOSPHERE) -> Equilibrium:
    """Find the temperature and vapour at which each liquid starts to boil.

    Args:
        mixture: The components and their thermodynamic model.
        x: Mole fractions, with the components on the last axis.
        pressure: In Pa: one value, or one for each liquid.

    Returns:
        The temperatures in K, and the vapours' mole fractions `y`.

    Raises:
        ConvergenceError: If a liquid has no bubble point.

    Examples:
        >>> point = bubble_point(Mixture.of(["methanol", "water"]), [0.5, 0.5])
        >>> round(float(point.temperature))
        346
    """
    rows, pressures, shape = _rows(mixture, x, pressure, "pressure")
    temperature, k = boil(mixture, rows, pressures)
    return _shaped(shape, temperature, pressures, rows, k)


def dew_point(mixture: Mixture, y: ArrayLike, pressure: ArrayLike = ATMOSPHERE) -> Equilibrium:
    """Find the temperature and liquid at which each vapour starts to condense.

    Args:
        mixture: The components and their thermodynamic model.
        y: Mole fractions, with the components on the last axis.
        pressure: In Pa: one value, or one for each vapour.

    Returns:
        The temperatures in K, and the mole fractions `x` of the first drops.

    Raises:
        ConvergenceError: If a vapour has no dew point.
    """
    rows, pressures, shape = _rows(mixture, y, pressure, "pressure")
    temperature, x, k = part_vaporised(mixture, rows, pressures, 1.0)
    return _shaped(shape, temperature, pressures, x, k)


def bubble_pressure(mixture: Mixture, x: ArrayLike, temperature: ArrayLike) -> Equilibrium:
    """Find the pressure and vapour at which each liquid starts to boil.

    Args:
        mixture: The components and their thermodynamic model.
        x: Mole fractions, with the components on the last axis.
        temperature: In K: one value, or one for each liquid.

    Returns:
        The pressures in Pa, and the vapours' mole fractions `y`.
    """
    rows, temperatures, shape = _rows(mixture, x, temperature, "temperature")
    columns = list(rows.T)
    ln_gamma = mixture.apparent_ln_gamma(columns, temperatures)
    pressures, k = mixture.vapour.bubble_pressure(
        mixture.components, columns, ln_gamma, temperatures
    )
    return _shaped(shape, temperatures, pressures, rows, np.column_stack(k))


def bubble_pressure_interval(
    mixture: Mixture, x: ArrayLike, temperature: ArrayLike, level: float = 0.9
) -> tuple[Array, Array]:
    """Where a measurement of each liquid's bubble pressure would fall.

    ln P is taken as normal. Its variance is that of each pair's parameters, carried to first
    order, plus the scatter of measurements. docs/methods/uncertainty.md says where these come from.

    Args:
        mixture: Of any number of components, under any model.
        x: Mole fractions, along the last axis.
        temperature: In K, of a shape that broadcasts with the compositions.
        level: The share of measurements that should fall inside.

    Returns:
        The low and the high pressure, in Pa, each shaped like `bubble_pressure`'s.
    """
    rows, temperatures, shape = _rows(mixture, x, temperature, "temperature")
    low, high = pressure_interval(mixture, rows, temperatures, level)
    return low.reshape(shape)[()], high.reshape(shape)[()]


def flash(
    mixture: Mixture,
    z: ArrayLike,
    pressure: float = ATMOSPHERE,
    *,
    temperature: float | None = None,
    vapour_fraction: float | None = None,
    enthalpy: float | None = None,
) -> Flash:
    """Find the state of one stream. Give one of the three options, or none for its bubble point.

    Args:
        mixture: The components and their thermodynamic model.
        z: The overall mole fractions.
        pressure: In Pa.
        temperature: In K.
        vapour_fraction: By mole, from 0 to 1.
        enthalpy: In J/mol, on the scale of `Mixture.liquid_enthalpy`.

    Returns:
        The temperature, vapour fraction, enthalpy and the phases' mole fractions.

    Raises:
        InputError: If more than one option is given.
        ConvergenceError: If no such state is found.
    """
    from scipy.optimize import brentq

    if sum(value is not None for value in (temperature, vapour_fraction, enthalpy)) > 1:
        raise InputError("give only one of temperature, vapour_fraction and enthalpy")
    rows, pressures, shape = _rows(mixture, z, pressure, "pressure")
    if shape:
        raise InputError("flash takes one composition and one pressure")

    def state(fraction: float) -> gas_flash.State:
        (hot,), (x,), (k,) = part_vaporised(mixture, rows, pressures, fraction)
        return gas_flash.State(hot, fraction, x, k * x)

    gassy = None
    if mixture.gases and _is_gassy(mixture, rows, pressures):
        gassy = gas_flash.GasFlash(mixture, rows[0], pressure, state(1.0))

    def saturated(fraction: float) -> Flash:
        found = gassy.at_fraction(fraction) if gassy and fraction else state(fraction)
        return _flashed(mixture, pressure, found)

    if temperature is None and enthalpy is None:
        if not 0 <= (vapour_fraction or 0.0) <= 1:
            raise InputError(f"vapour_fraction: {vapour_fraction} is not between 0 and 1")
        return saturated(vapour_fraction or 0.0)
    key, target = ("enthalpy", enthalpy) if temperature is None else ("temperature", temperature)
    if target is None or not np.isfinite(target) or (key == "temperature" and target <= 0):
        raise InputError(f"{key}: {target} is not possible")

    edge = saturated(1.0 if gassy else 0.0)
    if gassy and target < getattr(edge, key):
        solve = gassy.at_enthalpy if temperature is None else gassy.at_temperature
        return _flashed(mixture, pressure, solve(target))
    if target > getattr(edge, key):
        edge = saturated(1.0)
        if target < getattr(edge, key):
            return saturated(
                brentq(lambda f: getattr(saturated(f), key) - target, 0, 1, xtol=1e-13)
            )
    if temperature is None:

        def excess(trial: float) -> float:
            return _one_phase(mixture, edge, trial).enthalpy - target

        if excess(50.0) * excess(1500.0) > 0:
            raise InputError(f"enthalpy: {target:.6g} J/mol is not reached from 50 to 1500 K")
        temperature = brentq(excess, 50.0, 1500.0)
    return _one_phase(mixture, edge, temperature)


def infinite_dilution(mixture: Mixture, solvent: int, temperature: float | None = None) -> Array:
    """Give each component's activity coefficient at infinite dilution in one of them.

    Args:
        mixture: The components and their thermodynamic model.
        solvent: That component's position in the mixture.
        temperature: In K. By default, the solvent's normal boiling point.

    Returns:
        γ∞ of each component, with 1 for the solvent itself.
    """
    if temperature is None:
        temperature = mixture.components[solvent].boiling_point
    return mixture.activity_coefficients(np.eye(mixture.size)[solvent], temperature)


def liquid_splits(mixture: Mixture, x: ArrayLike, temperature: ArrayLike) -> NDArray[np.bool_]:
    """Test whether each liquid is unstable, and would part into two.

    Args:
        mixture: The components and their thermodynamic model.
        x: Mole fractions, with the components on the last axis.
        temperature: In K: one value, or one for each liquid.

    Returns:
        One truth value for each liquid.

    Source:
        Michelsen's (1982) tangent plane test.
    """
    rows, temperatures, shape = _rows(mixture, x, temperature, "temperature")
    size, floor = mixture.size, 1e-200
    starts = np.delete(np.eye(size), mixture.gases, axis=0)
    if mixture.gases:
        rows = gas_flash.without_gas(mixture, rows)
    ln_x = np.log(np.maximum(rows, floor))
    plane = ln_x + mixture.ln_gamma_kernel(rows, temperatures)[0]
    trial, temperatures = np.tile(starts, (len(rows), 1)), temperatures.repeat(len(starts))
    x, ln_x, plane = (each.repeat(len(starts), axis=0) for each in (rows, ln_x, plane))
    splits = np.zeros(len(rows), dtype=bool)
    for _ in range(60):
        ln_trial = np.log(np.maximum(trial, floor))
        ln_amounts = plane - mixture.ln_gamma_kernel(trial, temperatures)[0]
        below = np.vecdot(trial, ln_trial - ln_amounts) < -1e-6
        splits |= below.reshape(-1, len(starts)).any(axis=1)
        trivial = np.vecdot(trial - x, ln_trial - ln_x) < _TRIVIAL
        previous, trial = trial, np.exp(ln_amounts)
        trial /= trial.sum(axis=1, keepdims=True)
        at_rest = np.abs(trial - previous).max(axis=1) < 1e-6
        if (trivial | at_rest | splits.repeat(len(starts))).all():
            break
    return splits.reshape(shape)


def vapour_warnings(mixture: Mixture, subject: str, pressure: float) -> tuple[Notice, ...]:
    """Where the mixture's model of the vapour fails. `subject` is what stands at the pressure."""
    return mixture.vapour.warnings(mixture.components, subject, pressure)


def _is_gassy(mixture: Mixture, z: Array, pressure: Array) -> bool:
    """Whether the gas would be more than a trace of the first bubble."""
    _, k = boil(mixture, gas_flash.without_gas(mixture, z), pressure)
    return bool((k * z)[:, mixture.gases].sum() > 0.01)


def _flashed(mixture: Mixture, pressure: float, state: gas_flash.State) -> Flash:
    hot, fraction, x, y = *state[:2], tuple(state.x.tolist()), tuple(state.y.tolist())
    liquid, vapour = mixture.phase_enthalpies(x, y, hot, pressure)
    heat = float((1 - fraction) * liquid + fraction * vapour)
    (liquids,) = split_liquids(mixture, np.array([x]), np.array([hot]))
    return Flash(float(hot), pressure, fraction, x, y, heat, liquids if fraction < 1 else None)


def _one_phase(mixture: Mixture, edge: Flash, temperature: float) -> Flash:
    """Subcool a liquid from its bubble point, or superheat a vapour from its dew point."""
    liquids = None
    if edge.vapour_fraction == 0:
        heat = mixture.liquid_enthalpy(edge.x, temperature)
        (liquids,) = split_liquids(mixture, np.array([edge.x]), np.array([temperature]))
    else:
        heat = mixture.vapour_enthalpy(edge.y, temperature, edge.pressure, dew=edge.temperature)
    return replace(edge, temperature=temperature, enthalpy=float(heat), liquids=liquids)


def _rows(
    mixture: Mixture, x: ArrayLike, condition: ArrayLike, name: str
) -> tuple[Array, Array, tuple[int, ...]]:
    fractions, values = checked_fractions(x, mixture.size), np.asarray(condition, dtype=float)
    if not (np.isfinite(values) & (values > 0)).all():
        raise InputError(f"the {name} must be positive")
    zeros = np.zeros(np.broadcast(fractions[..., 0], values).shape)
    rows = np.maximum(fractions, zeros[..., None]).reshape(-1, mixture.size)
    return rows / rows.sum(axis=1, keepdims=True), np.ravel(values + zeros), zeros.shape


def _shaped(
    shape: tuple[int, ...], temperature: Array, pressure: Array, x: Array, k: Array
) -> Equilibrium:
    x, k = x.reshape(*shape, x.shape[1]), k.reshape(*shape, x.shape[1])
    return Equilibrium(temperature.reshape(shape)[()], pressure.reshape(shape)[()], x, k * x, k)
