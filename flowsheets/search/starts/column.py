"""A column starts at its steady state for the layout's guessed flows."""

import logging
from functools import partial

import numpy as np

from azeosynth.flowsheets.column.internals import typical_drop
from azeosynth.flowsheets.column.profile import Profile, settle_column
from azeosynth.flowsheets.plant.stability import hottest_allowed
from azeosynth.flowsheets.plant.trays import marks, nearest_sections
from azeosynth.flowsheets.plant.units.column import ColumnState, ColumnUnit
from azeosynth.flowsheets.plant.units.feed import FEED
from azeosynth.flowsheets.search.start import ColdStart, clipped
from azeosynth.flowsheets.specification import OCONNELL, Separation
from azeosynth.thermo.algebra import Array
from azeosynth.thermo.equilibrium import bubble_pressure

_log = logging.getLogger(__name__)

_SPARE = 2.0  # K under a temperature limit
_RAISE, _MOST_RAISES = 1.5, 4  # of the reflux
_STRIPPED = 0.1  # of entrainer in the bottoms


def start(unit: ColumnUnit, plant: ColdStart) -> ColumnState:
    problem, separation = plant.problem, plant.separation
    sections = nearest_sections(unit.trays, problem.stage_bounds[unit.name])
    *feed_stages, stages = marks(sections)
    feed_flows, feed_heat = np.zeros((stages, plant.mixture.size)), np.zeros(stages)
    (bubble, dew), fed_vapour = problem.feed_envelope, 0.0
    for stage, ports in zip(feed_stages, unit.feeds, strict=True):
        for port, flow in zip(ports, map(plant.flow, ports), strict=True):
            feed_flows[stage - 1] += flow.flows
            feed_heat[stage - 1] += flow.heat
            if plant.layout.upstream(port)[-1] == FEED:
                excess = flow.heat - flow.total * bubble.enthalpy
                fed_vapour += excess / (dew.enthalpy - bubble.enthalpy)
    distillate = min(unit.distillate * separation.total_flow, 0.999 * feed_flows.sum())
    # Vapour in the feed has to leave through the condenser, on top of some boil-up.
    reflux_ratio = unit.reflux_ratio + max(fed_vapour, 0) / distillate
    reflux_ratio = clipped(reflux_ratio, separation.limits(unit.slot).reflux_ratio)
    if unit.hidden_rows:
        reflux_ratio, distillate = 0.0, distillate + max(fed_vapour, 0)
    earlier = plant.states.get(unit.name)
    flows = {"reflux_ratio": reflux_ratio, "distillate": distillate}
    settle = partial(settle_column, plant.mixture, feed_flows, feed_heat, specifications=flows)
    pressure = _pressures(separation, plant.pressure(unit), stages)
    profile, at_rest = settle(pressure, start=earlier.profile.x if earlier else None)
    if _strips_light_entrainer(unit, plant):
        # Short of reflux, its product leaves overhead, and the entrainer takes its place below.
        for _ in range(_MOST_RAISES):
            more = clipped(_RAISE * reflux_ratio, separation.limits(unit.slot).reflux_ratio)
            if profile.x[-1, -1] < _STRIPPED or more == reflux_ratio:
                break
            flows["reflux_ratio"] = reflux_ratio = more
            profile, at_rest = settle(pressure)
    hottest, packed = hottest_allowed(plant.mixture, separation, profile.x[-1]) - _SPARE, None
    if profile.temperature[-1] > hottest and problem.pressure_bounds(unit)[0] < pressure[0]:
        bottom = float(bubble_pressure(plant.mixture, profile.x[-1], hottest).pressure)
        if _packing_suffices(separation, pressure, bottom):
            packed, pressure = True, pressure[0] + typical_drop(0.0) * np.arange(stages)
        else:
            top = _lower_top(unit, plant, profile, bottom)
            pressure = _pressures(separation, min(top, pressure[0]), stages)
        profile, at_rest = settle(pressure, start=profile.x)
    unsettled = "" if at_rest else ", not yet at its steady state"
    message = "%s starts with %d stages and a reflux ratio of %.3g%s"
    _log.info(message, unit.name, stages, reflux_ratio, unsettled)
    return ColumnState(sections, profile, packed)


def _strips_light_entrainer(unit: ColumnUnit, plant: ColdStart) -> bool:
    layout = plant.layout
    first = layout.sequence == "reverse-extractive" and unit.name == layout.columns[-2].name
    return first and plant.separation.basis.buildable


def _packing_suffices(separation: Separation, pressure: Array, most_at_bottom: float) -> bool:
    """The search tries a vacuum where it might pay, but would not find its way back from one."""
    offered = separation.tray_efficiency == OCONNELL and separation.computes_pressure_drop
    return offered and bool(pressure[0] + typical_drop(0.0) * len(pressure) < most_at_bottom)


def _lower_top(unit: ColumnUnit, plant: ColdStart, profile: Profile, bottom: float) -> float:
    """The pressure at the top that gives this one at the bottom, as far as the condenser allows."""
    separation, lowest = plant.separation, plant.problem.pressure_bounds(unit)[0]
    if lowest == separation.free_pressures(plant.mixture.components)[0]:
        basis = separation.basis
        chilled = basis.vacuum_cooling[-1].return_temperature + basis.minimum_approach
        lowest = max(lowest, float(bubble_pressure(plant.mixture, profile.x[0], chilled).pressure))
    top = bottom - float(np.ptp(_pressures(separation, bottom, len(profile.x))))
    return max(top, bottom / 3, lowest)


def _pressures(separation: Separation, top: float, stages: int) -> Array:
    drop = typical_drop(top) if separation.computes_pressure_drop else separation.pressure_drop
    return top + drop * np.arange(stages)
