"""Find about how many trays each section needs, from relaxed models.

Sections are resized until the efficiency that the optimiser gives each is near one.
"""

import logging
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeAlias

import pyomo.core as pyo

from azeosynth.flowsheets.plant.model import PlantModel
from azeosynth.flowsheets.plant.problem import Form, PlantState, Problem
from azeosynth.flowsheets.plant.trays import Trays, nearest_sections
from azeosynth.flowsheets.search import solving
from azeosynth.flowsheets.search.solving import SLACK_PRICES, OutOfTime, SpecificationMissed
from azeosynth.flowsheets.search.vacuum import VacuumTrials, lacking_vacuum
from azeosynth.flowsheets.solver import Program, Solution

_log = logging.getLogger(__name__)

Counts: TypeAlias = list[list[float]]

_MOST_ROUNDS = 20
_GIVEN_UP, _SHORT = 0.5, 1e-2  # of slack
_ROUNDS_AT_PRESSURE = 3  # with a purity missed, after which any column may have a vacuum
_OUTCLASSED, _SLOW_GAIN = 1.3, 0.04  # times a rival's cost, and the gain of a round: it cannot win
_STRIDE = 2.0  # the factor by which reflux and entrainer may grow in a round


@dataclass(frozen=True, eq=False)
class Sized:
    problem: Problem  # with taller columns, if the purities need them
    state: PlantState
    trays: Trays  # rounded
    slack_price: float
    objective: float = math.nan  # of the relaxed model


def relaxed(
    problem: Problem, capacity: Trays, state: PlantState, counts: Counts
) -> tuple[PlantModel, Program]:
    plant = PlantModel(problem, capacity, Form.RELAXED)
    plant.load(state)
    for column, start in zip(plant.columns, counts, strict=True):
        column.load_counts(start)
    solving.prepare(plant, program := Program(plant.model))
    return plant, program


def resize(
    problem: Problem,
    state: PlantState,
    deadline: float,
    *,
    warm: bool = False,
    vacuums: VacuumTrials | None = None,
) -> Sized:
    counts: Counts = [[float(count) for count in sections] for sections in state.trays]
    capacity = problem.room([max(1, count) for count in sections] for sections in state.trays)
    price, slack, sized, plant, capped = SLACK_PRICES[0], math.inf, None, None, None
    ladders = solving.ladders(problem.mixture)
    vacuums, met, cost, missing = vacuums or VacuumTrials(), set[Trays](), math.inf, ""
    pressed = False  # for a purity that trays and flows alone are slow to reach
    for number in range(1, _MOST_ROUNDS + 1):
        if plant is None or plant.capacity != capacity or plant.problem is not problem:
            plant, program = relaxed(problem, capacity, state, counts)
        plant.model.slack_price = price
        for column in lacking_vacuum(plant) if pressed and slack > _SHORT else ():
            column.construction.set_vacuum(True)
        near = slack < _SHORT or (warm and sized is None)
        with _held_back(plant, not near) as at_stride:
            try:
                solution = solving.solve(program, ladders.near if near else ladders.far, deadline)
            except OutOfTime as late:
                raise OutOfTime(f"{late}{missing}") from None
            if not solution.converged:
                _log.info("Sizing with room for %s trays failed: %s", capacity, solution.message)
                break
            program.load(solution)
            if plant.limits.total() < _SHORT or plant.limits.beyond_trays():
                solution = vacuums.run(plant, program, solution, deadline)
            held = at_stride()
        state, counts = plant.read(), [column.tray_counts() for column in plant.columns]
        trays = tuple(map(nearest_sections, counts, problem.stage_bounds.values()))
        sized = Sized(problem, state, trays, price, solution.objective)
        before, slack = slack, plant.limits.total()
        missed = "; ".join(plant.limits.missed(_SHORT))
        missing = missed and f", and the best plant until then misses {missed}"
        _log.info("Sizing gives %s trays by section%s", trays, plant.limits.shortfall())
        capacity = _next_capacity(plant, counts, _savings(plant, program, solution))
        if _needs_packing(plant, state):
            plant, slack = None, math.inf
            continue
        # Efficiencies follow the last round, so two sizes can lead to each other for ever.
        met |= {plant.capacity} if slack <= _SHORT else set()
        settled = (capacity == plant.capacity or capacity in met) and not held
        earlier, cost = cost, pyo.value(plant.model.tac)
        behind = cost > _OUTCLASSED * problem.rival_cost and abs(earlier / cost - 1) < _SLOW_GAIN
        settled |= behind and max(slack, before) <= _SHORT
        taller = problem.taller(trays) if slack > _SHORT else None
        stuck = slack > _SHORT and (settled or before - slack < 0.1)
        slow = stuck or taller or (slack > _SHORT and number >= _ROUNDS_AT_PRESSURE)
        if slow and not pressed and lacking_vacuum(plant):
            pressed, slack = True, math.inf
            continue
        capped = capped or (taller and (state, counts, capacity))
        if not stuck:
            if settled:
                break
        elif taller and capped:  # from where the limit first bound, before the flows ran away
            problem, slack, (state, counts, capacity) = taller, math.inf, capped
        elif price < SLACK_PRICES[-1]:
            price, slack = SLACK_PRICES[-1], math.inf
        elif slack > _GIVEN_UP or plant.limits.beyond_trays():
            raise SpecificationMissed("; ".join(plant.limits.missed(_SHORT)))
        else:
            break
    if sized is None or slack > _GIVEN_UP:  # far from the purities, it would not recover
        raise solving.unsolved("while it sized the columns", solution)
    return sized


def _needs_packing(plant: PlantModel, state: PlantState) -> bool:
    """Whether a column with trays is too hot, so that it is to be built again with packing."""
    built = (column for column in plant.columns if column.construction)
    return any(state.state(each.unit).packed and not each.block.packed.value for each in built)


@contextmanager
def _held_back(plant: PlantModel, wanted: bool) -> Iterator[Callable[[], bool]]:
    """With too few trays the optimiser runs to total reflux, and is slow to find its way back.

    Yields a function that says whether a flow has gone as far as it may.
    """
    flows = plant.gathered("runaway_flows")
    reaches = [(flow, max(_STRIDE * flow.value + 0.5, 2 * flow.lb)) for flow in flows if wanted]
    held = [(flow, reach, flow.ub) for flow, reach in reaches if reach < (flow.ub or math.inf)]
    for flow, reach, _ in held:
        flow.setub(reach)
    try:
        yield lambda: any(flow.value > 0.98 * reach for flow, reach, _ in held)
    finally:
        for flow, _, bound in held:
            flow.setub(bound)


def _savings(plant: PlantModel, program: Program, solution: Solution) -> Counts:
    """What one more tray would save in each full section, in per cent."""
    return [
        [
            room
            and max(0.0, -program.bound_dual(solution, column.block.efficiency[section])) / room
            for section, room in enumerate(column.capacity)
        ]
        for column in plant.columns
    ]


def _next_capacity(plant: PlantModel, counts: Counts, savings: Counts) -> Trays:
    """Grow full sections where a tray would pay, and cut back those with much room to spare."""
    resized, settled = [], True
    given_up = plant.limits.total() > _GIVEN_UP  # trays then look useless
    columns = zip(plant.capacity, counts, savings, plant.problem.stage_bounds.values(), strict=True)
    for rooms, used, gains, bounds in columns:
        sections = []
        for room, count, saving in zip(rooms, used, gains, strict=True):
            if room and count > 0.98 * room:
                growth = math.ceil(room * min(1.0, saving) + min(3.0, saving / 2))
                sections.append(min(room + growth, bounds[-1][1]))
                settled &= growth < max(3, 0.1 * room) and saving < 5
            elif given_up:
                sections.append(room)
            else:
                sections.append(min(room, math.ceil(count + 0.5)))
                settled &= room - count < max(3.0, 0.2 * room)
        resized.append(tuple(sections))
    return plant.capacity if settled else tuple(resized)
