"""Rate a given column."""

import logging
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pyomo.core as pyo

from azeosynth.flowsheets.column.audit import (
    TOLERANCE,
    column_residuals,
    split_warnings,
    target_errors,
)
from azeosynth.flowsheets.column.balances import stage_feed_arrays
from azeosynth.flowsheets.column.cascade import Cascade
from azeosynth.flowsheets.column.causes import cause_of
from azeosynth.flowsheets.column.data import Column, ColumnResult, ColumnSize, Feed, StageFeed
from azeosynth.flowsheets.column.equations import (
    ENTHALPY_UNIT,
    Inflow,
    add_mesh_equations,
    declare_column,
    load_profile,
    read_profile,
)
from azeosynth.flowsheets.column.meeting import meet
from azeosynth.flowsheets.column.newton import newton_profile
from azeosynth.flowsheets.column.profile import Profile, settle_column
from azeosynth.flowsheets.column.stretching import stretched_start
from azeosynth.flowsheets.column.targets import checked_targets
from azeosynth.flowsheets.costing.basis import CostBasis
from azeosynth.flowsheets.costing.column import ENDS
from azeosynth.flowsheets.solver import Program
from azeosynth.thermo.algebra import Array
from azeosynth.thermo.equilibrium import flash, vapour_warnings
from azeosynth.thermo.errors import ConvergenceError, InputError
from azeosynth.thermo.mixture import Mixture

_log = logging.getLogger(__name__)

_CONVENTIONAL = {"reflux_ratio", "distillate", "bottoms", "boilup_ratio", "reboiler_duty"}
_LONG = 80  # stages
_OPTIONS = {"mu_init": 1e-7, "bound_push": 1e-9, "tol": 1e-9, "max_iter": 200}


def rate_column(mixture: Mixture, column: Column) -> ColumnResult:
    """Solve a column from no starting guess, and audit the solution.

    Args:
        mixture: With a decanter it may form two liquids, whatever its model's default.
        column: The stages, feeds and specifications, in SI.

    Returns:
        The steady state. With a decanter, `distillate` is the whole overhead, the last of `feeds`
        is the layer that returns, and the product is the second row of `decanter.flows`.

    Raises:
        InputError: If the column is incomplete, or its specifications contradict the balance.
        ConvergenceError: If it has no steady state that meets them. The message gives the cause.
    """
    mixture = column_mixture(mixture, column)
    if is_conventional(mixture, column):
        return steady_profile(mixture, column, stage_feeds(mixture, column))[0]
    return rate_cascade(mixture, column, None)[0]


def column_mixture(mixture: Mixture, column: Column) -> Mixture:
    """The mixture as this column needs it: with two liquids, if there is a decanter."""
    if column.decanter and mixture.settings.liquid_phases == 1:
        raise InputError("thermo.liquid_phases: a decanter needs two liquids; remove this key")
    return mixture.with_liquids(2) if column.decanter else mixture


def is_conventional(mixture: Mixture, column: Column) -> bool:
    """Whether it is a column such as a plant has, at given flows, which has a quicker solver."""
    keys = {target.key for target in checked_targets(mixture, column)}
    plain = column.efficiency == 1 and not column.draws and not mixture.gases
    return plain and column.total_condenser and keys <= _CONVENTIONAL


def rate_cascade(
    mixture: Mixture, column: Column, start: Array | None
) -> tuple[ColumnResult, Cascade, Array]:
    """Rate any column, and also give its equations and their solution."""
    targets, pressure = checked_targets(mixture, column), stage_pressures(column)
    cascade = Cascade(mixture, column, stage_feeds(mixture, column), pressure)
    _log.info("Settling the column, and carrying it to its specifications")
    outcome = meet(cascade, targets, start)
    if not outcome.met:
        raise ConvergenceError(cause_of(cascade, targets, outcome))
    result = cascade.result(outcome.state)
    errors = column_residuals(mixture, result) | target_errors(result, targets)
    worst = max(errors, key=errors.__getitem__)
    if not errors[worst] < TOLERANCE:
        cause = "; it may form three liquids, and azeosynth computes at most two"
        raise ConvergenceError(f"the audit fails on the {worst}" + cause * ("stability" in worst))
    return _finished(mixture, result), cascade, outcome.state


def _finished(mixture: Mixture, result: ColumnResult) -> ColumnResult:
    notices = mixture.warnings + split_warnings(mixture, result)
    notices += mixture.range_warnings(result.temperature, result.x)
    notices += vapour_warnings(mixture, "the column", result.pressure.max())
    trays = result.stages - 1 - result.has_condenser
    height = trays * CostBasis.tray_spacing + ENDS
    size = ColumnSize(trays=trays, efficiency=result.murphree_efficiency, height=height)
    return replace(result, name="C1", warnings=notices, size=size)


def checked_specifications(mixture: Mixture, column: Column) -> dict[str, float]:
    """Those of a conventional column."""
    return {target.key: target.value for target in checked_targets(mixture, column)}


def rate_from(
    mixture: Mixture, column: Column, start: Array | None
) -> tuple[ColumnResult, Profile]:
    """`start` is a liquid composition for each stage, to choose among steady states."""
    checked_specifications(mixture, column)
    return steady_profile(mixture, column, stage_feeds(mixture, column), start)


def steady_profile(
    mixture: Mixture, column: Column, feeds: tuple[StageFeed, ...], start: Array | None = None
) -> tuple[ColumnResult, Profile]:
    """With `feeds`, whose states are known, in place of the column's."""
    given = tuple(Feed(stage=feed.stage, flows=feed.flows) for feed in feeds if any(feed.flows))
    targets = checked_targets(mixture, replace(column, feeds=given))
    specifications = {target.key: target.value for target in targets}
    pressure = stage_pressures(column)
    feed_flows, feed_heat = stage_feed_arrays(feeds, column.stages)
    if start is None and column.stages > _LONG:
        start = stretched_start(mixture, feed_flows, feed_heat, pressure, specifications)
    for tolerance, steps, finish in _LADDER:
        _log.info("Settling the column to %g in up to %d steps, and solving it", tolerance, steps)
        guess, _ = settle_column(
            mixture,
            feed_flows,
            feed_heat,
            pressure,
            specifications,
            start=start,
            tolerance=tolerance,
            steps=steps,
            rough=finish is _by_newton,
        )
        if profile := finish(mixture, guess, feed_flows, feed_heat, specifications):
            result = profile.result("the column", mixture, feeds, CostBasis())
            errors = column_residuals(mixture, result) | target_errors(result, targets)
            if max(errors.values()) < TOLERANCE:
                return _finished(mixture, result), profile
        start = guess.x
    raise ConvergenceError(_diagnosis(guess, specifications, feed_flows.sum()))


def _ipopt_profile(
    mixture: Mixture,
    start: Profile,
    feed_flows: Array,
    feed_heat: Array,
    specifications: dict[str, float],
) -> Profile | None:
    model = column_model(mixture, feed_flows, feed_heat, start.pressure, specifications)
    load_profile(model, start)
    program = Program(model)
    solution = program.solve(options=_OPTIONS, time_limit=30.0)
    program.load(solution)
    return read_profile(model, mixture, start.pressure.tolist()) if solution.converged else None


def _by_newton(mixture: Mixture, start: Profile, *column: Any) -> Profile | None:
    solve = partial(newton_profile, mixture, start, *column)
    return solve() or (solve(damping=1e-3) if len(start.x) > _LONG else None)


def _as_settled(mixture: Mixture, start: Profile, *_: object) -> Profile | None:
    """A long column with a sharp split is singular for Newton's method, and yet comes to rest."""
    return start if len(start.x) > _LONG else None


# How closely the column is settled, in how many steps, and what then solves it.
_LADDER = (
    (5e-2, 150, _by_newton),
    (5e-7, 150, _as_settled),
    (1e-6, 150, _ipopt_profile),
    (1e-10, 1500, _ipopt_profile),
)


def column_model(
    mixture: Mixture,
    feed_flows: Array,
    feed_heat: Array,
    pressure: Array,
    specifications: dict[str, float],
) -> Any:
    """A square Pyomo model. Feeds have one row a stage."""
    flow_unit, last = float(feed_flows.sum()), len(pressure)
    duty_unit = flow_unit * ENTHALPY_UNIT
    model = pyo.ConcreteModel("column")
    declare_column(model, mixture, last, flow_unit)
    inflows = {
        row + 1: Inflow((feed_flows[row] / flow_unit).tolist(), float(feed_heat[row] / duty_unit))
        for row in np.flatnonzero(feed_flows.any(axis=1)).tolist()
    }
    add_mesh_equations(model, mixture, pressure.tolist(), inflows)
    specified = {
        "reflux_ratio": (model.reflux_ratio, 1),
        "distillate": (model.distillate, 1 / flow_unit),
        "bottoms": (model.liquid[last], 1 / flow_unit),
        "boilup_ratio": (model.vapour[last], model.liquid[last]),
        "reboiler_duty": (model.reboiler_duty, 1 / duty_unit),
    }
    model.specification = pyo.Constraint(list(specifications))
    for name, value in specifications.items():
        variable, unit = specified[name]
        model.specification[name] = variable == value * unit
    return model


def stage_pressures(column: Column) -> Array:
    top, bottom = np.full(2, column.pressure)
    if not 0 < top <= bottom:
        raise InputError(
            "column.pressure: must be positive, and no lower at the bottom than at the top"
        )
    return np.linspace(top, bottom, column.stages)


def stage_feeds(mixture: Mixture, column: Column) -> tuple[StageFeed, ...]:
    pressure = stage_pressures(column)
    return tuple(stage_feed(mixture, feed, pressure[feed.stage - 1]) for feed in column.feeds)


def stage_feed(mixture: Mixture, feed: Feed, stage_pressure: float) -> StageFeed:
    state = flash(
        mixture,
        np.divide(feed.flows, sum(feed.flows)),
        feed.pressure or float(stage_pressure),
        temperature=feed.temperature,
        vapour_fraction=feed.vapour_fraction,
    )
    return StageFeed(
        stage=feed.stage,
        flows=tuple(feed.flows),
        temperature=state.temperature,
        vapour_fraction=state.vapour_fraction,
        enthalpy=state.enthalpy,
    )


def _diagnosis(profile: Profile, specifications: dict[str, float], feed: float) -> str:
    flows = {
        "the distillate": profile.distillate,
        "the bottoms": profile.liquid[-1],
        "the reflux": profile.liquid[0],
        f"the liquid on stage {profile.liquid.argmin() + 1}": profile.liquid.min(),
        f"the vapour from stage {profile.vapour[1:].argmin() + 2}": profile.vapour[1:].min(),
    }
    message = f"no steady state was found with the given {' and '.join(specifications)}"
    dry = [name for name, flow in flows.items() if flow < 1e-3 * feed]
    return f"{message}: the energy balance leaves no flow for {dry[0]}" if dry else message
