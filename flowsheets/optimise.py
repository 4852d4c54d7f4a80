"""Design one sequence for one mixture."""

import logging
import math
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from azeosynth.flowsheets.design import Design, DesignStatus
from azeosynth.flowsheets.plant.layout import Layout
from azeosynth.flowsheets.plant.problem import Problem
from azeosynth.flowsheets.plant.trays import USUAL_MOST_STAGES
from azeosynth.flowsheets.search.course import merit, optimise
from azeosynth.flowsheets.search.solving import OutOfTime, SpecificationMissed
from azeosynth.flowsheets.sequences.catalogue import (
    check_request,
    layouts,
    plant_options,
    why_no_layout,
)
from azeosynth.flowsheets.sequences.extractive import with_short_columns
from azeosynth.flowsheets.sequences.objections import known_obstacle
from azeosynth.flowsheets.specification import Separation
from azeosynth.thermo.codes import WarningCode
from azeosynth.thermo.errors import ConvergenceError, InputError
from azeosynth.thermo.mixture import Mixture

_log = logging.getLogger(__name__)

_HOPELESS = 2.5  # times a rival's cost: the other order of the columns is not tried
_PATIENCE = 2.0  # times what a design took: the most that a search for a cheaper one may add
_SHORT_SECTION = 12  # trays
_MISSES_TO_BELIEVE = 2  # from different starts


def design_sequence(
    mixture: Mixture,
    separation: Separation,
    sequence: str = "extractive",
    *,
    options: Sequence[str] | None = None,
    rival_cost: float = math.inf,
) -> Design:
    """Optimise, cost and audit one plant, from no starting guess.

    Args:
        mixture: The feed's components, and then the entrainer if the sequence has one.
        separation: The feed, the specifications, the limits and the cost basis, in SI.
        sequence: One of `SEQUENCES`, or "train".
        options: One of the sets that `plant_options` gives. By default the best of them all is
            returned.
        rival_cost: The annual cost in USD of another plant. One that is much dearer is not refined.

    Returns:
        The design. Finding no plant is no error: its `status` and `reason` say what happened.

    Raises:
        InputError: If the sequence does not suit the mixture or the options.

    Examples:
        >>> mixture = Mixture.of(["acetone", "chloroform", "DMSO"])
        >>> design = design_sequence(mixture, Separation(flows=(14.0, 14.0)), "extractive")
        >>> print(design.status, len(design.columns))
        optimal 2
    """
    if options is None:
        choices = plant_options(mixture, separation, sequence) or ((),)
        design = partial(design_sequence, mixture, separation, sequence, rival_cost=rival_cost)
        designs = [design(options=each) for each in choices]
        return min(designs, key=merit)
    check_request(mixture, separation, sequence, options)
    deadline = (begun := time.monotonic()) + separation.time_limit
    failures: list[ConvergenceError] = []
    found: dict[int, Design] = {}
    try:
        starts = _with_retry(layouts(mixture, separation, sequence, options), failures)
        for number, layout in enumerate(starts, start=1):
            hopeless = any((each.tac or 0) > _HOPELESS * rival_cost for each in found.values())
            if layout.arrangement in found or hopeless:
                break
            _log.info("Designing the %s plant from start %d", sequence, number)
            problem = Problem(mixture, separation, layout, rival_cost=rival_cost)
            try:
                found[layout.arrangement] = _stable_design(problem, deadline)
            except OutOfTime:
                raise
            except ConvergenceError as failure:
                _log.info("Start %d gave no plant: %s", number, failure)
                failures.append(_explained(failure, problem))
            if (
                sum(isinstance(each, SpecificationMissed) for each in failures)
                == _MISSES_TO_BELIEVE
            ):
                break
    except ConvergenceError as failure:
        failures.append(failure)
    if not found:
        return _unfound(mixture, separation, sequence, options, failures)
    best = min(found.values(), key=merit)
    if separation.basis.buildable and (short := with_short_columns(problem.layout)):
        _log.info("Designing the %s plant from short columns", sequence)
        now = time.monotonic()
        with suppress(ConvergenceError):  # which says nothing against the plant that was found
            other = _stable_design(
                replace(problem, layout=short), min(deadline, now + _PATIENCE * (now - begun))
            )
            best = min(best, other, key=merit)
    return replace(best, options=tuple(options))


def _explained(failure: ConvergenceError, problem: Problem) -> ConvergenceError:
    if isinstance(failure, SpecificationMissed) and (
        obstacle := known_obstacle(problem.mixture, problem.separation, problem.layout)
    ):
        return SpecificationMissed(f"{failure}; {obstacle}")
    return failure


def _with_retry(starts: Iterable[Layout], failures: Sequence[ConvergenceError]) -> Iterator[Layout]:
    """The first start that breaks down is followed by its short form. `failures` grows meanwhile.

    The other starts differ in their flows, which is no help where long columns will not settle.
    """
    retried = False
    for layout in starts:
        before = len(failures)
        yield layout
        broke = any(not isinstance(each, SpecificationMissed) for each in failures[before:])
        if broke and not retried and (short := _shortened(layout)):
            retried = True
            yield short


def _shortened(layout: Layout) -> Layout | None:
    if all(max(column.trays) <= 2 * _SHORT_SECTION for column in layout.columns):
        return None
    return layout.replacing(
        *(
            replace(column, trays=tuple(min(count, _SHORT_SECTION) for count in column.trays))
            for column in layout.columns
        )
    )


def redesign(
    design: Design,
    *,
    mixture: Mixture | None = None,
    separation: Separation | None = None,
    keep_stages: bool = True,
) -> Design:
    """Optimise a design again for other data, starting from where it stands.

    Args:
        design: An earlier result of `design_sequence`.
        mixture: The same components with other parameters. By default, the design's own.
        separation: Another feed, specification or cost basis. By default, the design's own.
        keep_stages: Whether the columns keep their stages and feed stages, while flows, utilities
            and sizes adapt. If not, a start that fails is followed by a cold one.

    Returns:
        The new design, with its `status`.

    Raises:
        InputError: If the stages are to be kept, and the design has none.
    """
    mixture, separation = mixture or design.mixture, separation or design.separation
    sequence, options = design.sequence, design.options
    check_request(mixture, separation, sequence, options)
    if design._solution is None and keep_stages:
        raise InputError(f"a design that is {design.status} has no stages to keep")
    failures: list[ConvergenceError] = []
    if design._solution is not None:
        state = design._solution
        liquids = state.mixture.settings.chosen_liquids
        problem = Problem(mixture.with_liquids(liquids), separation, state.layout)
        if any(column.stages > USUAL_MOST_STAGES for column in design.columns):
            problem = problem.taller(state.trays) or problem
        state = state.carried_to(problem)
        deadline = time.monotonic() + separation.time_limit
        try:
            found = optimise(problem, deadline, state, keep_stages)
            return replace(_with_splits(found, mixture, deadline, keep_stages), options=options)
        except ConvergenceError as failure:
            _log.info("The start from the earlier design gave no plant: %s", failure)
            failures.append(failure)
    if not keep_stages:
        return design_sequence(mixture, separation, sequence, options=options)
    return _unfound(mixture, separation, sequence, options, failures)


def _stable_design(problem: Problem, deadline: float) -> Design:
    """A decanter needs two liquids. Any other plant is first sought with one, which is quicker."""
    first = replace(problem, mixture=problem.mixture.with_liquids(problem.layout.liquids))
    return _with_splits(optimise(first, deadline), problem.mixture, deadline)


def _with_splits(
    design: Design, mixture: Mixture, deadline: float, keep_stages: bool = False
) -> Design:
    """Optimise a plant again with two liquids, if they are allowed and it was found with one."""
    state = design._solution
    if state is None or state.mixture.liquid_split or mixture.settings.chosen_liquids == 1:
        return design
    if any(notice.code == WarningCode.LIQUID_SPLIT for notice in design.warnings):
        _log.info("A liquid of this plant splits, so it is optimised again with two liquids")
        problem = replace(state.problem, mixture=mixture)
        design = optimise(problem, deadline, state.carried_to(problem), keep_stages)
    return replace(design, mixture=mixture)


def _unfound(
    mixture: Mixture,
    separation: Separation,
    sequence: str,
    options: Sequence[str],
    failures: Sequence[ConvergenceError],
) -> Design:
    missed = [failure for failure in failures if isinstance(failure, SpecificationMissed)]
    if missed and not isinstance(failures[-1], OutOfTime):
        status, reason = DesignStatus.INFEASIBLE, f"the best plant found misses {missed[0]}"
    elif failures:
        status, reason = DesignStatus.FAILED, str(failures[-1])
    else:
        status, reason = DesignStatus.INFEASIBLE, why_no_layout(sequence, options)
    _log.info("The %s design ends as %s: %s", sequence, status, reason)
    return Design(
        mixture=mixture,
        separation=separation,
        sequence=sequence,
        options=tuple(options),
        status=status,
        reason=reason,
        warnings=mixture.warnings,
    )
