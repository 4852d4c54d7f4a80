"""Column profiles in NumPy, and how to find one with no starting guess."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from azeosynth.flowsheets.column.balances import (
    banded,
    solve_stages,
    stage_gains,
    stage_terms,
    streams,
)
from azeosynth.flowsheets.column.data import ColumnResult, StageFeed
from azeosynth.flowsheets.column.hydraulics import diameter_of, flooding_area
from azeosynth.flowsheets.costing.basis import CostBasis
from azeosynth.thermo.algebra import Array
from azeosynth.thermo.equilibrium import split_liquids
from azeosynth.thermo.mixture import Mixture
from azeosynth.thermo.saturation import boil

_LEAST_FLOW = 1e-4  # of the feed
_NEAR_BOIL = 2.0  # K, from where one Newton step comes within about 0.01 K of the bubble point


@dataclass(frozen=True, eq=False)
class Profile:
    """One row a stage, in SI. On the condenser, `liquid` is the reflux and `vapour` is 0."""

    x: Array
    y: Array
    temperature: Array
    pressure: Array
    liquid: Array
    vapour: Array
    liquid_enthalpy: Array
    vapour_enthalpy: Array
    distillate: float

    @property
    def rising(self) -> Array:
        """The flow that goes up from each stage: the distillate, and then the vapours."""
        return np.concatenate([[self.distillate], self.vapour[1:]])

    @property
    def condenser_duty(self) -> float:
        return float(self.vapour[1] * (self.vapour_enthalpy[1] - self.liquid_enthalpy[0]))

    @property
    def reboiler_duty(self) -> float:
        """With no feed on the reboiler."""
        liquid_heat = self.liquid * self.liquid_enthalpy
        return float(self.vapour[-1] * self.vapour_enthalpy[-1] + liquid_heat[-1] - liquid_heat[-2])

    def area(self, mixture: Mixture, basis: CostBasis) -> float:
        """What the most loaded tray needs; with no trays, what the reboiler's vapour needs."""
        rows = slice(1, max(len(self.x) - 1, 2))
        state = (self.temperature, self.pressure, self.liquid, self.vapour)
        temperature, pressure, liquid, vapour = (values[rows] for values in state)
        x, y = list(self.x[rows].T), list(self.y[rows].T)
        return float(
            flooding_area(mixture, x, y, temperature, pressure, liquid, vapour, basis).max()
        )

    def resampled(self, liquid_rows: Array, vapour_rows: Array) -> "Profile":
        """The profile at fractional row numbers, which each phase may have its own of."""

        def at(values: Array, rows: Array) -> Array:
            below = np.minimum(rows.astype(int), len(values) - 2)
            share = (rows - below).reshape(-1, *[1] * (values.ndim - 1))
            return (1 - share) * values[below] + share * values[below + 1]

        return Profile(
            x=at(self.x, liquid_rows),
            y=at(self.y, vapour_rows),
            temperature=at(self.temperature, liquid_rows),
            pressure=at(self.pressure, liquid_rows),
            liquid=at(self.liquid, liquid_rows),
            vapour=at(self.vapour, vapour_rows),
            liquid_enthalpy=at(self.liquid_enthalpy, liquid_rows),
            vapour_enthalpy=at(self.vapour_enthalpy, vapour_rows),
            distillate=self.distillate,
        )

    def result(
        self, name: str, mixture: Mixture, feeds: tuple[StageFeed, ...], basis: CostBasis
    ) -> ColumnResult:
        last = len(self.x)
        fed = sum(sum(feed.flows) * feed.enthalpy for feed in feeds if feed.stage == last)
        # Rounding leaves traces at about -1e-15; anything larger is for the audit to find.
        x, y = (np.where((v < 0) & (v > -1e-8), 0.0, v) for v in (self.x, self.y))
        liquids = split_liquids(mixture, x, self.temperature)
        return ColumnResult(
            name=name,
            feeds=feeds,
            temperature=self.temperature,
            pressure=self.pressure,
            x=x,
            y=y,
            liquid=self.liquid,
            vapour=self.vapour,
            distillate=self.distillate,
            condenser_duty=self.condenser_duty,
            reboiler_duty=self.reboiler_duty - fed,
            diameter=float(diameter_of(self.area(mixture, basis))),
            liquids=tuple(liquids) if any(liquids) else (),
        )


def settle_column(
    mixture: Mixture,
    feed_flows: Array,
    feed_heat: Array,
    pressure: Array,
    specifications: Mapping[str, float],
    *,
    start: Array | None = None,
    tolerance: float = 1e-5,
    steps: int = 120,
    rough: bool = False,
) -> tuple[Profile, bool]:
    """March the component balances implicitly in pseudo-time, with flows from the energy balances.

    Feeds have one row a stage (mol/s and W). Also returns whether the column came to rest.
    `rough` is for a profile that only starts Newton's method: each step then corrects the stages'
    temperatures once, where it would otherwise converge their bubble points.
    """
    x = start
    if x is None:
        x = np.tile(feed_flows.sum(axis=0) / feed_flows.sum(), (len(pressure), 1))
    rough = rough and not (mixture.liquid_split or mixture.gases)  # their surfaces bend sharply
    march = partial(_march, mixture, feed_flows, feed_heat, pressure, specifications, rough=rough)
    # Under a very heavy liquid, flows and temperatures can chase each other for ever. The
    # profile at the first flows, with constant molar overflow, always comes to rest.
    passage = steps + 4 * len(pressure)  # a front moves by less than a stage a step
    first, _ = march(x, relaxation=0.0, tolerance=1e-3, steps=passage if start is None else 1)
    onwards = partial(march, first.x, first.temperature if rough else None)
    for relaxation in (0.7, 0.2):
        profile, at_rest = onwards(relaxation=relaxation, tolerance=tolerance, steps=steps)
        if at_rest or np.abs(_component_gains(profile, feed_flows)).sum() < 1e-3 * feed_flows.sum():
            return profile, at_rest
    heats = mixture.phase_enthalpies(list(first.x.T), list(first.y.T), first.temperature, pressure)
    return replace(first, liquid_enthalpy=heats[0], vapour_enthalpy=heats[1]), False


def _march(
    mixture: Mixture,
    feed_flows: Array,
    feed_heat: Array,
    pressure: Array,
    specifications: Mapping[str, float],
    x: Array,
    temperature: Array | None = None,
    *,
    rough: bool,
    relaxation: float,
    tolerance: float,
    steps: int,
) -> tuple[Profile, bool]:
    """Each step moves the flows by `relaxation` towards what the energy balances ask.

    With no relaxation, the profile keeps the enthalpies of the first step.
    """
    stages, fed = len(pressure), feed_flows.sum(axis=1)
    flows, drift = None, 0.0
    step_time = 50.0 if relaxation else 2.0
    for step in range(steps):
        if rough:
            temperature, k, warming, ln_k_by_x = _near_boil(mixture, x, pressure, temperature)
        else:
            temperature, k = boil(mixture, x, pressure, temperature)
        y = k * x
        if relaxation or step == 0:
            enthalpies = mixture.phase_enthalpies(list(x.T), list(y.T), temperature, pressure)
            balanced = _energy_flows(fed, feed_heat, *enthalpies, specifications)
            if relaxation:
                drift = 1.0 if flows is None else np.abs(balanced - flows).max() / balanced.max()
            flows = balanced if flows is None else flows + relaxation * (balanced - flows)
            liquid, vapour, distillate = flows[:stages], flows[stages:-1], float(flows[-1])
        profile = Profile(x, y, temperature, pressure, liquid, vapour, *enthalpies, distillate)
        gain = _component_gains(profile, feed_flows)
        if at_rest := max(np.abs(gain).max() / fed.sum(), drift) < tolerance:
            break
        if not rough:
            _, k, _, ln_k_by_x = mixture.surface_kernel(x, temperature, pressure)
        bands = -banded(_gain_slopes(profile, k, ln_k_by_x))
        x, step_time = _advance(x, gain, bands, max(liquid.max(), vapour.max()), step_time)
        if rough:
            temperature = temperature + np.vecdot(warming, x - profile.x)
    return profile, bool(at_rest)


def _near_boil(mixture: Mixture, x: Array, pressure: Array, guess: Array | None) -> list[Array]:
    """What `surface_kernel` gives, from the guess if that is near enough."""
    if guess is not None:
        found = mixture.surface_kernel(x, guess, pressure)
        if np.abs(found[0] - guess).max() < _NEAR_BOIL:
            return found
    return mixture.surface_kernel(x, boil(mixture, x, pressure, guess)[0], pressure)


def _component_gains(profile: Profile, feed_flows: Array) -> Array:
    return stage_gains(profile.liquid, profile.rising, profile.x, profile.y) + feed_flows


def _energy_flows(
    feed: Array, feed_heat: Array, liquid: Array, vapour: Array, specifications: Mapping[str, float]
) -> Array:
    """L, V and D end to end. At given enthalpies each is linear in (reflux, distillate, 1)."""
    reflux, distillate, one = np.eye(3)
    fed, heat = feed.cumsum(), feed_heat.cumsum()
    top_out = (reflux + distillate) * (vapour[1] - liquid[0]) + distillate * liquid[0]
    net_down = fed[:, None] * one - distillate
    envelope = top_out + net_down * liquid[:, None] - heat[:, None] * one
    # A light vapour under a hot heavy liquid could bring this difference near zero.
    rising = (
        envelope[:-1] / np.maximum(vapour[1:] - liquid[:-1], 0.2 * (vapour - liquid)[1:])[:, None]
    )
    forms = {
        "reflux_ratio": lambda value: reflux - value * distillate,
        "distillate": lambda value: distillate - value * one,
        "bottoms": lambda value: net_down[-1] - value * one,
        "boilup_ratio": lambda value: rising[-1] - value * net_down[-1],
        "reboiler_duty": lambda value: envelope[-1] - value * one,
    }
    rows = np.array([forms[name](value) for name, value in specifications.items()])
    least = _LEAST_FLOW * fed[-1]
    solved = np.linalg.solve(rows[:, :2], -rows[:, 2])
    point = np.array([max(solved[0], least), min(max(solved[1], least), fed[-1] - least), 1.0])
    net = net_down @ point
    up = np.maximum(rising @ point, np.maximum(least, least - net[:-1]))
    return np.concatenate([up + net[:-1], net[-1:], [0.0], up, point[1:2]])


def _gain_slopes(profile: Profile, k: Array, ln_k_by_x: Array) -> Array:
    """The blocks of the component gains' Jacobian in x, with every stage kept at the boil."""
    x_by_x = np.eye(k.shape[1])[None]
    y_by_x = profile.y[:, :, None] * ln_k_by_x + k[:, :, None] * x_by_x
    return stage_terms(*streams(profile.liquid, profile.rising, x_by_x, y_by_x))


def _advance(
    x: Array, gain: Array, bands: Array, throughput: float, step_time: float
) -> tuple[Array, float]:
    """One linearly implicit step, short enough that no fraction jumps."""
    for _ in range(30):
        step = solve_stages(bands, gain, throughput / step_time)
        largest = max(np.abs(step).max(), -8 * (x + step).min())
        if largest < 0.3:
            break
        step_time /= 3
    moved = np.maximum(x + step, 0.1 * x)
    growth = min(max(0.15 / max(largest, 1e-9), 0.7), 3.0)
    return moved / moved.sum(axis=1, keepdims=True), min(step_time * growth, 1e12)
