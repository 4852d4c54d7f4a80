"""Whether a column gets a vacuum system, which is a step in its cost."""

import logging
from typing import Any

import pyomo.core as pyo

from azeosynth.flowsheets.costing.auxiliaries import least_vacuum_cost
from azeosynth.flowsheets.plant.model import PlantModel
from azeosynth.flowsheets.search import solving
from azeosynth.flowsheets.solver import Program, Solution

_log = logging.getLogger(__name__)

_REACH = 1.0  # in ln P: about how far the saving at the atmosphere may go on


def lacking_vacuum(plant: PlantModel) -> list[Any]:
    """The columns that have no vacuum system, and could have one."""
    return [each for each in plant.columns if each.construction and each.construction.may_open]


def with_vacuum(
    plant: PlantModel, program: Program, best: Solution, tried: set[str], deadline: float
) -> Solution:
    """A vacuum is tried where a lower pressure would save enough to pay for it."""
    for column in lacking_vacuum(plant):
        if column.name in tried and not plant.limits.beyond_trays():
            continue
        least = 100 * least_vacuum_cost(plant.problem.separation.basis) / pyo.value(plant.model.tac)
        if program.bound_dual(best, column.block.ln_pressure) * _REACH < least:
            continue
        tried.add(column.name)
        column.construction.set_vacuum(True)
        found = solving.solve(program, solving.ladders(plant.problem.mixture).near, deadline)
        if found.converged and found.objective < best.objective:
            _log.info("A vacuum in %s saves %.1f %%", column.name, best.objective - found.objective)
            program.load(best := found)
        else:
            column.construction.set_vacuum(False)
            program.load(best)
    return best
