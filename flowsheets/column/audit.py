"""Check a solved column in plain NumPy, apart from the models and the solver.

The balances here repeat those of `balances` on purpose: a mistake there must not pass its own test.
"""

from collections.abc import Sequence

import numpy as np

from azeosynth.flowsheets.column.data import ColumnResult
from azeosynth.flowsheets.column.targets import Target
from azeosynth.thermo.algebra import Array
from azeosynth.thermo.codes import WarningCode
from azeosynth.thermo.equilibrium import liquid_splits
from azeosynth.thermo.errors import Notice
from azeosynth.thermo.mixture import Mixture

TOLERANCE = 1e-6


def column_residuals(mixture: Mixture, column: ColumnResult) -> dict[str, float]:
    """The worst error of each kind, relative to the column's feed and its larger duty."""
    x, y = column.x, column.y
    state = column.temperature, column.pressure
    liquid, vapour = mixture.phase_enthalpies(list(x.T), list(y.T), *state)
    gains = _gains(column, np.column_stack([x, liquid]), np.column_stack([y, vapour]))
    total = sum(sum(feed.flows) for feed in column.feeds)
    duty = max(abs(column.condenser_duty), abs(column.reboiler_duty))
    flows = np.concatenate([column.liquid, column.vapour, [column.distillate]])
    ln_gamma, of_liquids = _activities(mixture, column)
    ln_k = mixture.ln_k(list(x.T), *state, ln_gamma=list(ln_gamma.T))
    boiling = x * np.exp(np.column_stack(ln_k))
    reached, trays = boiling.copy(), slice(int(column.has_condenser), -1)
    reached[trays] += (1 - column.murphree_efficiency) * (np.roll(y, -1, axis=0) - boiling)[trays]
    errors = {
        **of_liquids,
        **_decanter_errors(mixture, column, vapour[0]),
        "component balance": gains[:, :-1] / total,
        "energy balance": gains[:, -1] / duty,
        "phase equilibrium": y - reached,
        "sum of fractions": np.concatenate([x.sum(axis=1), y.sum(axis=1)]) - 1,
        "sign of fractions": np.minimum(x, 0),
        "sign of flows": np.minimum(flows, 0) / total,
        "sign of duties": np.minimum([column.condenser_duty, column.reboiler_duty], 0) / duty,
    }
    worst = np.nan_to_num([np.abs(error).max() for error in errors.values()], nan=np.inf)
    return {f"{name} of {column.name}": float(e) for name, e in zip(errors, worst, strict=True)}


def target_errors(column: ColumnResult, targets: Sequence[Target]) -> dict[str, float]:
    """How far a rated column is from each specification, relative to it."""
    products = {
        "distillate": column.distillate * column.distillate_fractions,
        "bottoms": column.bottoms * column.x[-1],
    }
    if column.decanter:
        products["distillate"] = column.decanter.flows[1]
    errors = {}
    for target in targets:
        key, value, component = target
        if component is None:
            found = products[key].sum() if key in products else getattr(column, key)
        elif key.endswith("recovery"):
            fresh = column.feeds[: -1 if column.decanter else None]
            found = products[target.end][component] / sum(feed.flows[component] for feed in fresh)
        else:
            found = products[target.end][component] / products[target.end].sum()
        errors[f"specified {key} of {component}"] = float(abs(found / value - 1))
    return errors


def _decanter_errors(mixture: Mixture, column: ColumnResult, enthalpy: float) -> dict[str, float]:
    """`enthalpy` is that of the overhead, in J/mol."""
    if (drum := column.decanter) is None:
        return {}
    overhead, reflux = column.vapour[0], column.feeds[-1]
    x = drum.flows / drum.flows.sum(axis=1, keepdims=True)
    heats = drum.flows @ mixture.enthalpies(drum.temperature)[0]
    errors = liquid_errors(mixture, x[:1], x[1:], np.array([drum.temperature])) | {
        "split": float(np.abs(x[0] - x[1]).max() < 1e-3),
        "balance": np.abs(drum.flows.sum(axis=0) / overhead - column.y[0]).max(),
        "heat": (overhead * enthalpy - heats.sum() - drum.duty) / column.reboiler_duty,
        "reflux": np.abs(drum.flows[0] - reflux.flows).max() / overhead,
        "reflux heat": (heats[0] - sum(reflux.flows) * reflux.enthalpy) / column.reboiler_duty,
    }
    return {f"decanter's {name}": error for name, error in errors.items()}


def liquid_errors(
    mixture: Mixture, first: Array, second: Array, temperature: Array
) -> dict[str, float]:
    """Whether each row's two liquids, or one liquid given twice, are the stable state."""
    first, second = (
        np.maximum(x, 0) / np.maximum(x, 0).sum(axis=1)[:, None] for x in (first, second)
    )
    activities = [x * mixture.activity_coefficients(x, temperature) for x in (first, second)]
    return {
        "equal activities": float(np.abs(np.subtract(*activities)).max()),
        "stability of the liquids": float(liquid_splits(mixture, first, temperature).any()),
    }


def _activities(mixture: Mixture, column: ColumnResult) -> tuple[Array, dict[str, float]]:
    """ln(activity/x) on each stage, from its reported liquids, and what is wrong with those."""
    x, temperature = column.x, column.temperature
    first, second, shares = x.copy(), x.copy(), np.zeros((len(x), 1))
    for row, liquids in enumerate(column.liquids):
        if liquids:
            first[row], second[row], shares[row] = liquids[0].x, liquids[1].x, liquids[1].fraction
    ln_gamma = np.column_stack(
        np.broadcast_arrays(*mixture.activity.ln_gamma(list(first.T), temperature), temperature)[
            :-1
        ]
    )
    if not mixture.liquid_split:
        return ln_gamma, {}
    errors = liquid_errors(mixture, first, second, temperature)
    errors["balance of the liquids"] = float(np.abs(first + shares * (second - first) - x).max())
    return ln_gamma + np.log(np.divide(first, x, out=np.ones_like(x), where=x * first > 0)), errors


def _gains(column: ColumnResult, in_liquid: Array, in_vapour: Array) -> Array:
    """What enters each stage less what leaves it: each component, and then heat."""
    falling, rising = column.liquid[:, None] * in_liquid, column.vapour[:, None] * in_vapour
    nothing = np.zeros_like(falling[:1])
    entering = np.vstack([nothing, falling[:-1]]) + np.vstack([rising[1:], nothing])
    for feed in column.feeds:
        entering[feed.stage - 1] += [*feed.flows, sum(feed.flows) * feed.enthalpy]
    entering[-1, -1] += column.reboiler_duty
    leaving = falling + rising
    leaving[0] += (column.condenser == "total") * column.distillate * in_liquid[0]
    for draw in column.draws:
        phase = in_liquid if draw.phase == "liquid" else in_vapour
        leaving[draw.stage - 1] += draw.flow * phase[draw.stage - 1]
    leaving[0, -1] += column.condenser_duty
    return entering - leaving


def split_warnings(mixture: Mixture, column: ColumnResult) -> tuple[Notice, ...]:
    """Where the equations assume one liquid, say where the activity model itself predicts two."""
    if mixture.liquid_split:
        return ()
    stages = np.flatnonzero(liquid_splits(mixture, column.x, column.temperature)) + 1
    if not stages.size:
        return ()
    where = f"stage {stages[0]}"
    if stages.size > 1:
        where = f"{stages.size} of the stages {stages[0]} to {stages[-1]}"
    message = (
        f"the liquid is predicted to split in two on {where} of {column.name}; "
        "the results assume one liquid and do not hold there"
    )
    return (Notice(WarningCode.LIQUID_SPLIT, message),)
