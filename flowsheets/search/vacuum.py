"""Whether a column gets a vacuum system, which is a step in its cost."""

import logging
from dataclasses import dataclass, field
from typing import Any

import pyomo.core as pyo

from azeosynth.flowsheets.column.internals import VACUUM_BELOW
from azeosynth.flowsheets.costing.auxiliaries import least_vacuum_cost
from azeosynth.flowsheets.design import Design
from azeosynth.flowsheets.plant.model import PlantModel
from azeosynth.flowsheets.plant.problem import PlantState, Problem
from azeosynth.flowsheets.search import solving
from azeosynth.flowsheets.solver import Program, Solution
from azeosynth.thermo.algebra import ATMOSPHERE

_log = logging.getLogger(__name__)

_REACH = 1.0  # in ln P: about how far the saving at the atmosphere may go on
_CLOSE = 1.5  # times the vacuum system's own cost: a smaller saving may prove to be none
_DEAR = 0.06  # of the annual cost


def lacking_vacuum(plant: PlantModel) -> list[Any]:
    """The columns that have no vacuum system, and could have one."""
    return [each for each in plant.columns if each.construction and each.construction.may_open]


@dataclass
class VacuumTrials:
    """Each column is tried under vacuum once, where a lower pressure might pay for the system.

    An early trial has too few trays for the atmosphere, and so flatters the vacuum. `close_calls`
    keeps the plant as it was before each narrow win, by the column's name.
    """

    tried: set[str] = field(default_factory=set)
    close_calls: dict[str, PlantState] = field(default_factory=dict)

    def run(self, plant: PlantModel, program: Program, best: Solution, deadline: float) -> Solution:
        basis, ladder = plant.problem.separation.basis, solving.ladders(plant.problem.mixture).near
        for column in lacking_vacuum(plant):
            if column.name in self.tried and not plant.limits.beyond_trays():
                continue
            share = 100 * least_vacuum_cost(basis) / pyo.value(plant.model.tac)
            if program.bound_dual(best, column.block.ln_pressure) * _REACH < share:
                continue
            self.tried.add(column.name)
            before = plant.read()
            column.construction.set_vacuum(True)
            found = solving.solve(program, ladder, deadline)
            if found.converged and (saving := best.objective - found.objective) > 0:
                _log.info("A vacuum in %s saves %.1f %%", column.name, saving)
                if saving < _CLOSE * share:
                    self.close_calls[column.name] = before
                best = found
            else:
                column.construction.set_vacuum(False)
            program.load(best)
        return best


def dear_vacuums(problem: Problem, design: Design, trials: VacuumTrials) -> list[str]:
    """The columns of a small plant that ended under a vacuum, and were no close call."""
    basis = problem.separation.basis
    if not (basis.buildable and least_vacuum_cost(basis) > _DEAR * (design.tac or 0.0)):
        return []
    ended = {column.name: column.pressure[0] for column in design.columns}
    return [
        unit.name
        for unit in problem.layout.columns
        if ended.get(unit.name, ATMOSPHERE) < VACUUM_BELOW
        and problem.pressure_bounds(unit)[1] >= ATMOSPHERE
        and unit.name not in trials.close_calls
    ]
