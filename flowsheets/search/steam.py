"""A column's vacuum and its steam hold each other in place, so the search changes them together."""

from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from azeosynth.flowsheets.costing.auxiliaries import least_vacuum_cost
from azeosynth.flowsheets.costing.exchangers import ExchangerKind, mildest_level
from azeosynth.flowsheets.costing.items import exchanger_items
from azeosynth.flowsheets.plant.model import PlantModel
from azeosynth.flowsheets.plant.ports import HeatPort
from azeosynth.thermo.algebra import ATMOSPHERE
from azeosynth.thermo.equilibrium import bubble_point

Levels: TypeAlias = tuple[int | None, ...]  # the utility of each exchanger


def steam_without_vacuum(plant: PlantModel, column: Any, levels: Levels) -> Levels:
    """With steam that still boils the column's bottoms once its top is at the atmosphere."""
    position = _reboiler(plant, column)
    if position is None or (level := levels[position]) is None:
        return levels
    profile = column.read().profile
    x = np.maximum(profile.x[-1], 0)
    pressure = ATMOSPHERE + float(np.ptp(profile.pressure))
    hot = float(bubble_point(plant.problem.mixture, x / x.sum(), pressure).temperature)
    service = replace(plant.exchangers[position].now(), inlet=hot, outlet=hot)
    return with_level(
        levels, position, max(level, mildest_level(service, plant.problem.separation.basis))
    )


def steam_with_vacuum(plant: PlantModel, column: Any, levels: Levels) -> Levels | None:
    """With the next milder steam, if that needs a vacuum system and might pay for it."""
    position = _reboiler(plant, column)
    if position is None or not (level := levels[position]) or not column.construction.may_open:
        return None
    part, basis = plant.exchangers[position], plant.problem.separation.basis
    saving = part.utilities[level].price - part.utilities[level - 1].price
    items = exchanger_items(part.now(), 1.0, saving, basis)
    if sum(item.operating for item in items) < least_vacuum_cost(basis):
        return None
    milder = with_level(levels, position, level - 1)
    return None if steam_without_vacuum(plant, column, milder) == milder else milder


def with_level(levels: Levels, position: int, level: int) -> Levels:
    return (*levels[:position], level, *levels[position + 1 :])


def _reboiler(plant: PlantModel, column: Any) -> int | None:
    name = HeatPort(column.name, ExchangerKind.REBOILER).service
    return next((n for n, part in enumerate(plant.exchangers) if part.service.name == name), None)
