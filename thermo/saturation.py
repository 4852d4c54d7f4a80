"""Solve for the bubble point and for a given vapour fraction, on rows that are checked."""

import numpy as np

from azeosynth.thermo import gas_flash
from azeosynth.thermo.algebra import ATMOSPHERE, Array
from azeosynth.thermo.errors import ConvergenceError
from azeosynth.thermo.mixture import Mixture

TROUTON = 10.6  # latent heat over R·Tb
_FLICKER = 0.2  # K


def boil(
    mixture: Mixture, x: Array, pressure: Array | float, guess: Array | None = None
) -> tuple[Array, Array]:
    """Bubble temperatures and K-values of unchecked rows: the quick path for inner loops."""
    pressures = np.full(len(x), pressure)
    if mixture.gases and x[:, mixture.gases].any():
        hot, _ = boil(mixture, gas_flash.without_gas(mixture, x), pressures)
        return gas_flash.bubble_points(mixture, x, pressures, hot)
    normals = [component.boiling_point for component in mixture.components]
    lowering = np.maximum(1 - np.log(pressures / ATMOSPHERE) / TROUTON, 0.5)
    if guess is None:
        guess = x @ normals / lowering
    tried = []
    for iteration in range(60):
        temperature, k = mixture.bubble_kernel(x, guess, pressures)
        tried.append((temperature, k))
        moves = np.abs(temperature - guess)
        if moves.max(initial=0) < 1e-5:  # the next step is its square
            return temperature, k
        # At the binodal the slope jumps, and whole steps may cross it to and fro.
        crossing = iteration > 6 and mixture.liquid_split
        guess = (guess + temperature) / 2 if crossing else temperature
        if iteration == 20:  # a hot liquid's pressure can fall as it warms, so come from the cold
            lightest = min(c.boiling_point for c in mixture.components if not c.is_dissolved)
            guess = np.where(moves < 1e-2, guess, 0.8 * lightest / lowering)
    temperatures, ks = map(np.array, zip(*tried[-10:], strict=True))
    if mixture.liquid_split and np.ptp(temperatures, axis=0).max() < _FLICKER:
        # Beside a plait point the flash may miss a narrow split, which is the hotter of the two.
        hottest = temperatures.argmax(axis=0), np.arange(len(x))
        return temperatures[hottest], ks[hottest]
    cause = "; it may form three liquids, and azeosynth computes at most two"
    raise ConvergenceError(
        f"no bubble point of {' / '.join(mixture.names)} at {pressures.max() / 1e5:.4g} bar"
        + cause * (bool(mixture.liquid_split) and mixture.size > 2)
    )


@np.errstate(all="ignore")  # a liquid with no bubble point runs away, and is refused below
def boil_uncompiled(
    mixture: Mixture, x: Array, pressure: float, *, tolerance: float
) -> tuple[Array, Array]:
    """Bubble temperatures and ln K, by secant steps in 1/T that stay within a bracket.

    For one liquid that is boiled only once: to compile the kernel of `boil` would take longer.
    The `tolerance` is of ln Σ K·x.
    """
    normal = x @ [component.boiling_point for component in mixture.components]
    inverse = max(1 - np.log(pressure / ATMOSPHERE) / TROUTON, 0.5) / normal
    slope, columns = -TROUTON * normal, list(x.T)
    hot, cold = np.zeros(len(x)), np.full(len(x), np.inf)
    last: tuple[Array, Array] | None = None
    for _ in range(60):
        ln_k = np.column_stack(mixture.ln_k(columns, 1 / inverse, pressure))
        excess = np.log((x * np.exp(ln_k)).sum(axis=1))
        going = ~(np.abs(excess) < tolerance)
        if not going.any():
            return 1 / inverse, ln_k
        hot, cold = np.where(excess > 0, inverse, hot), np.where(excess > 0, cold, inverse)
        if last:
            moved = inverse - last[0]
            secant = np.divide(excess - last[1], moved, out=slope.copy(), where=moved != 0)
            slope = np.where(secant < 0, secant, slope / 2)
        last = inverse, excess
        trial = np.clip(inverse - excess / slope, 0.85 * inverse, 1.15 * inverse)
        trial = np.where((hot < trial) & (trial < cold), trial, (hot + cold) / 2)
        inverse = np.where(going, trial, inverse)
    raise ConvergenceError(
        f"no bubble point of {' / '.join(mixture.names)} at {pressure / 1e5:.4g} bar"
    )


def part_vaporised(
    mixture: Mixture, z: Array, pressure: Array, fraction: float, start: Array | None = None
) -> tuple[Array, Array, Array]:
    """T, x and K at a vapour fraction: substitution to get close, then Newton in ln K and T."""
    if fraction == 1 and mixture.liquid_split:
        # The first drop is the liquid that forms hottest; any other root is a false one.
        liquids = np.delete(np.eye(mixture.size), mixture.gases, axis=0)
        starts = (np.tile(pure, (len(z), 1)) for pure in liquids)
        roots = [part_vaporised(mixture.with_liquids(1), z, pressure, 1.0, each) for each in starts]
        temperatures, drops, ks = map(np.array, zip(*roots, strict=True))
        hottest = temperatures.argmax(axis=0), np.arange(len(z))
        return temperatures[hottest], drops[hottest], ks[hottest]
    if mixture.gases and fraction and start is None:
        start = gas_flash.without_gas(mixture, z)
    temperature, k = boil(mixture, z if start is None else start, pressure)
    if fraction == 0:
        return temperature, z, k
    size, ln_k = mixture.size, np.log(k)
    for iteration in range(600):
        k = np.exp(ln_k)
        spread = 1 + fraction * (k - 1)
        x = z / spread
        modelled, by_x, by_temperature = mixture.ln_k_slope_kernel(x, temperature, pressure)
        liquid, vapour = x.sum(axis=1), (k * x).sum(axis=1)
        residual = np.column_stack([ln_k - modelled, np.log(vapour / liquid)])
        error = np.abs(residual).max(axis=1)
        if error.max(initial=0) < 1e-11:
            return temperature, x / liquid[:, None], k
        x_by_ln_k = -x * fraction * k / spread
        # Newton's method can cycle near a liquid split, so substitution takes over for spells.
        newton = (error < 0.2) & (iteration % 100 < 25)
        jacobian = np.zeros((len(z), size + 1, size + 1))
        coupling = by_x * x_by_ln_k[:, None, :] * newton[:, None, None]
        jacobian[:, :size, :size] = np.eye(size) - coupling
        jacobian[:, :size, size] = -by_temperature
        jacobian[:, size, :size] = (
            k * (x + x_by_ln_k) / vapour[:, None] - x_by_ln_k / liquid[:, None]
        )
        step = -np.linalg.solve(jacobian, residual[..., None])[..., 0]
        step *= np.where(newton, 1.0, 0.6)[:, None]
        step /= np.maximum(1, np.abs(step[:, :size]).max(axis=1, keepdims=True))
        ln_k, temperature = ln_k + step[:, :size], temperature + step[:, size]
    raise ConvergenceError(
        f"no equilibrium of {' / '.join(mixture.names)} at a vapour fraction of {fraction:g}"
    )
