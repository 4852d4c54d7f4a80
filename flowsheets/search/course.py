"""The whole search for one problem: from a start, through sizing and descent, to its audit."""

import gc
import logging
import math
from contextlib import suppress
from dataclasses import replace

from azeosynth.flowsheets.design import Design, DesignStatus
from azeosynth.flowsheets.plant.problem import PlantState, Problem
from azeosynth.flowsheets.readout.design import read_design
from azeosynth.flowsheets.search.descent import IntegerSearch
from azeosynth.flowsheets.search.sizing import Sized, resize
from azeosynth.flowsheets.search.slopes import activity_slopes
from azeosynth.flowsheets.search.solving import SLACK_PRICES, SpecificationMissed
from azeosynth.flowsheets.search.start import starting_state
from azeosynth.flowsheets.search.structures import best_structure
from azeosynth.flowsheets.search.vacuum import VacuumTrials, dear_vacuums
from azeosynth.thermo.algebra import ATMOSPHERE
from azeosynth.thermo.codes import WarningCode
from azeosynth.thermo.errors import ConvergenceError

_log = logging.getLogger(__name__)


def optimise(
    problem: Problem, deadline: float, start: PlantState | None = None, keep_stages: bool = False
) -> Design:
    # Each model is many small objects, which the collector would walk again and again.
    collecting = gc.isenabled()
    gc.disable()
    try:
        if start is None:
            return _from_cold(problem, deadline)
        if keep_stages:
            return _refined(Sized(problem, start, start.trays, SLACK_PRICES[0]), deadline, True)
        return _refined(resize(problem, start, deadline, warm=True), deadline)
    finally:
        if collecting:
            gc.enable()


def _from_cold(problem: Problem, deadline: float) -> Design:
    """A doubtful vacuum is set against the whole plant that would have done without it."""
    sized = resize(problem, starting_state(problem), deadline, vacuums=(trials := VacuumTrials()))
    best = _refined(best_structure(sized, deadline), deadline)
    for name in (*trials.close_calls, *dear_vacuums(problem, best, trials)):
        if any(notice.code == WarningCode.NOT_REFINED for notice in best.warnings):
            break
        _log.info("Designing the plant again, with no vacuum in %s", name)
        with suppress(ConvergenceError):  # which says nothing against the plant that was found
            warm = trials.close_calls.get(name)
            state = warm or _start_at_atmosphere(problem, name)
            rival = replace(state.problem, rival_cost=min(problem.rival_cost, best.tac or math.inf))
            other = resize(rival, state, deadline, warm=bool(warm), vacuums=VacuumTrials({name}))
            best = min(best, _refined(best_structure(other, deadline), deadline), key=merit)
    return best


def _start_at_atmosphere(problem: Problem, name: str) -> PlantState:
    column = next(each for each in problem.layout.columns if each.name == name)
    layout = problem.layout.replacing(replace(column, pressure=ATMOSPHERE))
    return starting_state(replace(problem, layout=layout))


def _refined(sized: Sized, deadline: float, keep_stages: bool = False) -> Design:
    search = IntegerSearch(sized, deadline, keep_trays=keep_stages)
    try:
        state = search.run()
    except SpecificationMissed:
        if keep_stages or not (taller := sized.problem.taller(search.choice.trays)):
            raise
        _log.info("The purities need taller columns, so the search starts again with those")
        return optimise(taller, deadline, sized.state)
    design = read_design(state)
    _log.info("The plant passed its audit, at %.0f USD a year", design.tac)
    slopes = activity_slopes(search.plant, search.program, search.final)
    return replace(design, warnings=(*design.warnings, *search.notices), _slopes=slopes)


def merit(design: Design) -> tuple[bool, bool, float]:
    return design.status != DesignStatus.OPTIMAL, design.doubted, design.objective_value or 0.0
