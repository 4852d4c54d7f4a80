"""Newton's method on one column's MESH equations, whose Jacobian is banded.

A stage's unknowns are x, T, L and V, scaled as in `equations`. The condenser has D in place of V.
The energy balances of the two end stages give way to the two specifications.
"""

from collections.abc import Mapping
from functools import lru_cache

import casadi
import numpy as np

from azeosynth.flowsheets.column.balances import banded, carried_up, solve_stages, stage_terms
from azeosynth.flowsheets.column.equations import ENTHALPY_UNIT, TEMPERATURE_UNIT, stage_equilibrium
from azeosynth.flowsheets.column.profile import Profile
from azeosynth.thermo.algebra import Array
from azeosynth.thermo.compiled import RowFunction
from azeosynth.thermo.mixture import Mixture

_STEPS, _TOLERANCE = 12, 1e-11
_DRIFTING, _DIVERGING = 2e-7, 10.0  # the error that such a front leaves; a rise of the error
_LONGEST_STEP = 0.5  # beyond it the start was not close, and another steady state might be found
_T, _L, _V = -3, -2, -1  # the last unknowns of a stage
_ENERGY = -3  # the last equations are this balance and the sums of x and y


def newton_profile(
    mixture: Mixture,
    start: Profile,
    feed_flows: Array,
    feed_heat: Array,
    specifications: Mapping[str, float],
    *,
    damping: float = 0.0,
) -> Profile | None:
    """None if it does not converge quickly, or if no specification concerns the top.

    `damping` holds a composition front whose place the equations hardly determine.
    """
    unit = feed_flows.sum()
    if not (ends := _end_rows(specifications, unit)):
        return None
    fed = np.column_stack([feed_flows, feed_heat / ENTHALPY_UNIT]) / unit
    scaled = [start.temperature / TEMPERATURE_UNIT, start.liquid / unit, start.vapour / unit]
    unknowns = np.column_stack([start.x, *scaled])
    unknowns[0, _V] = start.distillate / unit
    species, last = np.arange(mixture.size), np.inf
    for _ in range(_STEPS):
        carried, slopes = _kernel(mixture)(unknowns[:, :_L], start.pressure)
        residuals, blocks = _linearised(unknowns, carried, slopes, fed, ends)
        error = np.abs(residuals).max()
        if error < _TOLERANCE or (damping and _DRIFTING > error > last / 2):
            return _profile(unknowns, carried, start.pressure, unit)
        if error > _DIVERGING * last:
            return None
        blocks[1, :, species, species] -= damping
        last = error
        try:
            step = solve_stages(banded(blocks), residuals)
        except np.linalg.LinAlgError:
            return None
        if not np.abs(step / np.maximum(unknowns, 1)).max() < _LONGEST_STEP:
            return None
        unknowns -= step
    return None


@lru_cache(maxsize=32)
def _kernel(mixture: Mixture) -> RowFunction:
    """(x and T, P) → what a mole of liquid carries (x, h) and of vapour (y, H), and the slopes."""
    state, pressure = casadi.SX.sym("state", mixture.size + 1), casadi.SX.sym("P")
    liquid, _, *vapour = stage_equilibrium(mixture, [*casadi.vertsplit(state), pressure], casadi)
    carried = casadi.vertcat(state[:-1], liquid, *vapour)
    return RowFunction([state, pressure], [carried, casadi.jacobian(carried, state)])


def _end_rows(given: Mapping[str, float], unit: float) -> tuple[Array, Array] | None:
    """For the top and the bottom: factors on L, V and the energy balance, and a constant."""
    top, bottom = [], []
    if "reflux_ratio" in given:
        top = [1, -given["reflux_ratio"], 0, 0]
    if "boilup_ratio" in given:
        bottom = [-given["boilup_ratio"], 1, 0, 0]
    if "reboiler_duty" in given:
        bottom = [0, 0, 1, given["reboiler_duty"] / unit / ENTHALPY_UNIT]
    if "distillate" in given or "bottoms" in given:
        share = given.get("distillate", unit - given.get("bottoms", 0.0)) / unit
        top, bottom = top or [0, 1, 0, -share], bottom or [1, 0, 0, share - 1]
    return (np.array(top), np.array(bottom)) if top else None


def _linearised(
    unknowns: Array, carried: Array, slopes: Array, fed: Array, ends: tuple[Array, Array]
) -> tuple[Array, Array]:
    """Each stage's residuals, and their slopes in the stage above, itself and the stage below."""
    stages, width = unknowns.shape
    half = width - 2

    def stream(per_mole: Array, by_state: Array, flow: int) -> Array:
        """What it carries, in the last column, and the slopes of that."""
        found = np.zeros((stages, half, width + 1))
        found[:, :, :half] = unknowns[:, flow, None, None] * by_state
        found[:, :, width + flow] = per_mole
        found[:, :, -1] = unknowns[:, flow, None] * per_mole
        return found

    down = stream(carried[:, :half], slopes[:, :half], _L)
    per_mole, by_state = (carried_up(each[:, :half], each[:, half:]) for each in (carried, slopes))
    rows = np.zeros((3, stages, width, width + 1))
    rows[:, :, :half] = stage_terms(down, stream(per_mole, by_state, _V))
    rows[1, :, :half, -1] += fed
    for row, fractions in ((-2, slice(half - 1)), (-1, slice(half, -1))):
        rows[1, :, row, :half] = slopes[:, fractions].sum(axis=1)
        rows[1, :, row, -1] = carried[:, fractions].sum(axis=1) - 1
    for stage, (liquid, vapour, energy, constant) in zip((0, -1), ends, strict=True):
        rows[:, stage, _ENERGY] *= energy
        value = liquid * unknowns[stage, _L] + vapour * unknowns[stage, _V] + constant
        rows[1, stage, _ENERGY, -3:] += liquid, vapour, value
    return rows[..., -1].sum(axis=0), rows[..., :-1]


def _profile(unknowns: Array, carried: Array, pressure: Array, unit: float) -> Profile:
    liquid, vapour = np.hsplit(carried, 2)
    return Profile(
        x=liquid[:, :-1],
        y=vapour[:, :-1],
        temperature=TEMPERATURE_UNIT * unknowns[:, _T],
        pressure=pressure,
        liquid=unit * unknowns[:, _L],
        vapour=np.append(0.0, unit * unknowns[1:, _V]),
        liquid_enthalpy=ENTHALPY_UNIT * liquid[:, -1],
        vapour_enthalpy=ENTHALPY_UNIT * vapour[:, -1],
        distillate=float(unit * unknowns[0, _V]),
    )
