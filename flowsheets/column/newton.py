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
    kernel, last, shift = _kernel(mixture), np.inf, np.zeros(unknowns.shape)
    shift[:, : mixture.size] = -damping
    for _ in range(_STEPS):
        liquid, vapour, terms = kernel(unknowns, start.pressure)
        residuals, blocks = _linearised(unknowns, terms, fed, ends)
        error = np.abs(residuals).max()
        if error < _TOLERANCE or (damping and _DRIFTING > error > last / 2):
            return _profile(unknowns, liquid, vapour, start.pressure, unit)
        if error > _DIVERGING * last:
            return None
        last = error
        try:
            step = solve_stages(banded(blocks), residuals, shift.ravel())
        except np.linalg.LinAlgError:
            return None
        if not np.abs(step / np.maximum(unknowns, 1)).max() < _LONGEST_STEP:
            return None
        unknowns -= step
    return None


@lru_cache(maxsize=32)
def _kernel(mixture: Mixture) -> RowFunction:
    """(a stage's unknowns, P) → what a mole of liquid carries (x, h), and of vapour (y, H); terms.

    The terms are what L carries as liquid, what V carries as liquid and as vapour, and the errors
    in the sums of x and y. Each is a row of slopes in the unknowns, and then the value.
    """
    unknowns, pressure = casadi.SX.sym("unknowns", mixture.size + 3), casadi.SX.sym("P")
    *x, temperature, falling, rising = unknowns.elements()
    heat, total, *boiling = stage_equilibrium(mixture, [*x, temperature, pressure], casadi)
    liquid, vapour = casadi.vertcat(*x, heat), casadi.vertcat(*boiling)
    terms = casadi.vertcat(
        falling * liquid, rising * liquid, rising * vapour, sum(x) - 1, total - 1
    )
    linearised = casadi.horzcat(casadi.jacobian(terms, unknowns), terms)
    return RowFunction([unknowns, pressure], [liquid, vapour, linearised])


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
    unknowns: Array, terms: Array, fed: Array, ends: tuple[Array, Array]
) -> tuple[Array, Array]:
    """Each stage's residuals, and their slopes in the stage above, itself and the stage below."""
    stages, width = unknowns.shape
    half = width - 2
    down, as_liquid, as_vapour = (terms[:, n * half : (n + 1) * half] for n in range(3))
    rows = np.zeros((3, stages, width, width + 1))
    rows[:, :, :half] = stage_terms(down, carried_up(as_liquid, as_vapour))
    rows[1, :, :half, -1] += fed
    rows[1, :, half:] = terms[:, -2:]
    for stage, (liquid, vapour, energy, constant) in zip((0, -1), ends, strict=True):
        rows[:, stage, _ENERGY] *= energy
        value = liquid * unknowns[stage, _L] + vapour * unknowns[stage, _V] + constant
        rows[1, stage, _ENERGY, -3:] += liquid, vapour, value
    return rows[..., -1].sum(axis=0), rows[..., :-1]


def _profile(
    unknowns: Array, liquid: Array, vapour: Array, pressure: Array, unit: float
) -> Profile:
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
