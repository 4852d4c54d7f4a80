"""A descent over whole numbers of trays and over utilities, from warm starts."""

import logging
import math
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from typing import Any

from azeosynth.flowsheets.costing.cheapest import cheapest_exchanger
from azeosynth.flowsheets.plant.assembly import IDLE
from azeosynth.flowsheets.plant.construction import Build
from azeosynth.flowsheets.plant.model import PlantModel
from azeosynth.flowsheets.plant.problem import Form, PlantState
from azeosynth.flowsheets.plant.trays import Trays, allowed, marks, moved, tray_moves
from azeosynth.flowsheets.search import solving
from azeosynth.flowsheets.search.sensitivity import front_warnings
from azeosynth.flowsheets.search.sizing import Sized
from azeosynth.flowsheets.search.solving import SLACK_PRICES, Ladder, OutOfTime, SpecificationMissed
from azeosynth.flowsheets.search.steam import (
    Levels,
    steam_with_vacuum,
    steam_without_vacuum,
    with_level,
)
from azeosynth.flowsheets.solver import Program, Solution, Status
from azeosynth.thermo.codes import WarningCode
from azeosynth.thermo.errors import Notice
from azeosynth.thermo.liquid_split import EXACT

_log = logging.getLogger(__name__)

_ROUNDINGS = (5e-3, EXACT)
_RESERVE = 0.15  # of the time limit, for the last solve; at most half of what is left
_FEW_TRAYS = 30
_LEAST_KEPT = 0.75  # of a column's stages, where it is cut down to fewer shells
_BEHIND = 1.15  # times a rival's cost: other trays gain a few per cent
_FAR_BEHIND = 1.4  # packing and other utilities can gain a fifth
_CLEAR_LOSS = 0.1  # per cent: a move that loses this is not tried again as other sections change
_UTILITY_REACH = 40.0  # K: a milder utility is tried when the process is this close to it


@dataclass(frozen=True)
class _Choice:
    trays: Trays
    levels: Levels


class IntegerSearch:
    """The model always rests at the best plant so far."""

    def __init__(self, sized: Sized, deadline: float, *, keep_trays: bool = False) -> None:
        self.problem, self.deadline, self.price = sized.problem, deadline, sized.slack_price
        self._keep_trays, self._bounds = keep_trays, list(self.problem.stage_bounds.values())
        self._ladders = solving.ladders(self.problem.mixture)
        self.notices: list[Notice] = []
        self._builds: set[object] = set()
        self._build(sized.state, sized.trays, None)

    def run(self) -> PlantState:
        if not (self._keep_trays or self._behind(_FAR_BEHIND)):
            self._improve_in_time()
        if self._behind():
            message = (
                "this plant costs well over the best of the study, so its numbers of stages "
                "were not refined, and its own optimum may be somewhat cheaper"
            )
            self.notices.append(Notice(WarningCode.NOT_REFINED, message))
        if self.plant.limits.missed() and self.price < SLACK_PRICES[-1]:
            self.price = SLACK_PRICES[-1]
            self._build(self.plant.read(), self.choice.trays, self.choice.levels)
            self._improve()
        met = not self.plant.limits.missed()
        self._finish()
        if met and self.plant.limits.missed() and self.price < SLACK_PRICES[-1]:
            self.price = SLACK_PRICES[-1]  # the last solve traded a trace of purity for cost
            self._build(self.plant.read(), self.choice.trays, self.choice.levels)
            self._finish()
        if missed := self.plant.limits.missed():
            raise SpecificationMissed("; ".join(dict.fromkeys(missed)))
        return self.plant.read()

    def _behind(self, factor: float = _BEHIND) -> bool:
        dear = self.plant.model.tac() > factor * self.problem.rival_cost
        return dear and not self.plant.limits.missed()

    def _improve_in_time(self) -> None:
        """Stop early enough to finish the best plant so far."""
        deadline = self.deadline
        reserve = _RESERVE * self.problem.separation.time_limit
        self.deadline -= min(reserve, (deadline - time.monotonic()) / 2)
        try:
            self._improve()
            if not self._behind() and any(map(_outgrown, self.plant.columns)):
                self._build(self.plant.read(), self.choice.trays, self.choice.levels)
                self._improve()
        except OutOfTime:
            _apply(self.plant, self.choice)
            self.program.load(self.best)
            message = (
                "the time limit ended the search of stage numbers, so a cheaper plant may exist"
            )
            self.notices.append(Notice(WarningCode.TIME_LIMIT, message))
        self.deadline = deadline

    def _improve(self) -> None:
        self._forget()
        self._change_equipment()
        while not self._behind():  # which it can be once a missed purity is regained
            self._forget()
            trays = self.choice.trays
            self._descend()
            if self.choice.trays == trays or self._behind() or not self._change_equipment():
                break

    def _forget(self) -> None:
        self._tried = {self.choice}
        self._losing: set[object] = set()

    def _solve(
        self, ladder: Ladder, warm: Solution | None = None, cutoff: float | None = None
    ) -> Solution:
        return solving.solve(self.program, ladder, self.deadline, warm, cutoff)

    def _build(
        self, state: PlantState, trays: Trays, levels: Levels | None, coming: Trays = ()
    ) -> None:
        most = (map(max, *both) for both in zip(trays, coming or trays, strict=True))
        roomy = self.problem.room([n + 2 + 2 * (n // 20) for n in column] for column in most)
        capacity = trays if self._keep_trays else roomy
        plant = PlantModel(self.problem, capacity, Form.SWITCHED)
        plant.model.slack_price = self.price
        plant.set_trays(trays)
        plant.load(state)
        levels = levels or tuple(part.level for part in plant.exchangers)
        program, choice = Program(plant.model), _Choice(trays, levels)
        _apply(plant, choice)
        solving.prepare(plant, program)
        best = solving.solve(program, self._ladders.rounded, self.deadline)
        if not best.converged:
            raise solving.unsolved("once the trays were rounded to whole numbers", best)
        program.load(best)
        self.plant, self.program, self.choice, self.best = plant, program, choice, best

    def _descend(self) -> None:
        improved = not self._keep_trays
        while improved:
            improved = False
            for number, bounds in enumerate(self._bounds):
                for move in tray_moves(self.choice.trays[number], bounds):
                    for repeat in count():  # a move that keeps winning takes longer strides
                        stride = 2 ** max(repeat - 1, 0)
                        if not self._try_trays(number, tuple(stride * step for step in move)):
                            break
                        if self._behind():
                            return
                        improved = True

    def _try_trays(self, number: int, move: tuple[int, ...]) -> bool:
        old = self.choice.trays
        sections = moved(old[number], move)
        choice = _Choice((*old[:number], sections, *old[number + 1 :]), self.choice.levels)
        key = number, move, tuple(trays for trays, step in zip(sections, move, strict=True) if step)
        if choice in self._tried or key in self._losing:
            return False
        if not allowed(sections, self._bounds[number]):
            return False
        if not self.plant.holds(choice.trays):
            self._build(self.plant.read(), old, self.choice.levels, choice.trays)
        self._tried.add(choice)
        _apply(self.plant, choice)
        solution = self._neighbour(sum(map(sum, old)))
        if not _settled(solution) or solution.objective > self.best.objective + _CLEAR_LOSS:
            self._losing.add(key)
        return self._keep_better(solution, choice)

    def _neighbour(self, trays: int) -> Solution:
        """One tray can move a front too far for Newton's method. Among few, Ipopt is quick."""
        # At the high price a first estimate of the slack is too rough to rule a mending tray out.
        mending = self.price == SLACK_PRICES[-1] and self.plant.limits.missed()
        cutoff = None if mending else self.best.objective
        ladders, solve = self._ladders, partial(self._solve, cutoff=cutoff)
        solution = solve(ladders.changed if trays < _FEW_TRAYS else ladders.neighbour, self.best)
        if not _settled(solution):
            solving.balance(self.plant, self.program)
            solution = solve(ladders.neighbour)
        return solution

    def _change_equipment(self) -> bool:
        """Try other utilities, and adding or leaving out an exchanger."""
        start = self.best
        for position in range(len(self.plant.exchangers)):
            while any(map(self._try_levels, self._other_levels(position))):
                pass
        for variable, value in self.plant.gathered("detours"):
            self._detour(variable, value)
        if not self._keep_trays:
            for number in range(len(self.plant.columns)):
                self._change_construction(number)
                self._draw_a_vacuum(number)
                self._spare_a_shell(number)
        return self.best is not start

    def _change_construction(self, number: int) -> None:
        column = self.plant.columns[number]
        while built := column.construction:
            offered = built.alternatives(column.read().profile, self.plant.model.tac())
            build = next((b for b in offered if (column.name, b) not in self._builds), None)
            if build is None:
                return
            levels = self.choice.levels
            if column.block.vacuum.value and not build.vacuum:
                levels = steam_without_vacuum(self.plant, column, levels)
            self._try_build(number, build, levels)

    def _draw_a_vacuum(self, number: int) -> None:
        column = self.plant.columns[number]
        if column.construction and (
            levels := steam_with_vacuum(self.plant, column, self.choice.levels)
        ):
            build = Build(packed=bool(column.block.packed.value), vacuum=True)
            if (column.name, build) not in self._builds:
                self._try_build(number, build, levels)

    def _try_build(self, number: int, build: Build, levels: Levels) -> None:
        column, before = self.plant.columns[number], self.best
        self._builds.add((column.name, build))
        undo = column.construction.rebuild(column.read(), len(column.real_stages()), build)
        try:
            _apply(self.plant, choice := _Choice(self.choice.trays, levels))
            solving.balance(self.plant, self.program)
            kept = self._keep_better(self._solve(self._ladders.changed), choice)
            if not kept and levels == self.choice.levels:
                self._spare_a_shell(number)  # packing may pay only in a shell fewer
        finally:
            if self.best is before:
                undo()

    def _spare_a_shell(self, number: int) -> None:
        """A further shell is a step in the cost, which no single tray can undo."""
        built, old = self.plant.columns[number].construction, self.choice.trays
        sections, stages = list(old[number]), marks(old[number])[-1]
        if not built or (shells := built.shells_at(stages)) == 1:
            return
        while built.shells_at(marks(sections)[-1]) == shells:
            kept = [
                now / (before or math.inf)
                for now, before in zip(sections, old[number], strict=True)
            ]
            sections[kept.index(max(kept))] -= 1
        if marks(sections)[-1] >= _LEAST_KEPT * stages and allowed(sections, self._bounds[number]):
            self._try(
                _Choice((*old[:number], tuple(sections), *old[number + 1 :]), self.choice.levels)
            )

    def _other_levels(self, position: int) -> Iterator[Levels]:
        part, levels = self.plant.exchangers[position], self.choice.levels
        if (level := part.level) is None:
            return
        now, basis = part.now(), self.problem.separation.basis
        margins = [now.approach(utility) - basis.minimum_approach for utility in part.utilities]
        reach = _UTILITY_REACH if self.plant.can_move(part.service) else 0.0
        if level > 0 and margins[level - 1] > -reach:
            yield with_level(levels, position, level - 1)
        # A harsher one frees the temperature, or saves more in area than it costs to run.
        if level + 1 < len(margins) and (
            margins[level] < 10
            or cheapest_exchanger(replace(now, duty=max(now.duty, 0.0)), basis)[0].utility
            == part.utilities[level + 1].name
        ):
            yield with_level(levels, position, level + 1)

    def _try_levels(self, levels: Levels) -> bool:
        return self._try(_Choice(self.choice.trays, levels))

    def _try(self, choice: _Choice) -> bool:
        if choice in self._tried:
            return False
        self._tried.add(choice)
        _apply(self.plant, choice)
        solving.prepare(self.plant, self.program)
        return self._keep_better(self._solve(self._ladders.changed), choice)

    def _detour(self, variable: Any, value: float) -> None:
        variable.fix(value, skip_validation=True)
        try:
            solution = self._solve(self._ladders.changed)
        finally:
            variable.unfix()
        # Holding the variable costs something too, so a near miss may still win once released.
        if solution.converged and solution.objective < self.best.objective + 1:
            self.program.load(solution)
            solution = self._solve(self._ladders.changed)
        self._keep_better(solution, self.choice)

    def _keep_better(self, solution: Solution, choice: _Choice) -> bool:
        better = (
            solution.converged
            and solution.objective < self.best.objective - self._ladders.least_gain
        )
        if better:
            gain = self.best.objective - solution.objective
            change = "other equipment" if choice.trays == self.choice.trays else "other trays"
            _log.info("The search gains %.2f %% by %s, at %s trays", gain, change, choice.trays)
            self.best, self.choice = solution, choice
        _apply(self.plant, self.choice)
        self.program.load(self.best)
        return better

    def _finish(self) -> None:
        """Solve the best plant tightly, without the exchangers that it does not use."""
        _log.info("Solving the plant with %s trays to full precision", self.choice.trays)
        idle = [duty for duty in self.plant.gathered("optional_duties") if duty.value < IDLE]
        for duty in idle:
            duty.fix(0.0)
        solution = self._solve(self._ladders.final, self.best)
        if not solution.converged:
            for duty in idle:
                duty.unfix()
            solution = self._solve(self._ladders.final_again)
        if not solution.converged:
            raise solving.unsolved("in its last, exact solve", solution)
        self.program.load(solution)
        self.final = self._sharpen(solution) if self.problem.mixture.liquid_split else solution

    def _sharpen(self, solution: Solution) -> Solution:
        """Take the rounding off the binodal's kink, a step at a time."""
        for rounding in _ROUNDINGS:
            self.plant.model.rounding = rounding
            solution = self._solve(self._ladders.final, solution)
            if not solution.converged:
                raise solving.unsolved("on the stages with two liquids", solution)
            self.program.load(solution)
        if not (self.plant.limits.missed() or self._behind()):
            upset = partial(self._solve, self._ladders.changed)
            self.notices += front_warnings(self.plant, self.program, solution, upset)
        return solution


def _outgrown(column: Any) -> bool:
    built = column.construction
    return bool(built and built.outgrown(column.read(), len(column.real_stages())))


def _settled(solution: Solution) -> bool:
    return solution.converged or solution.status is Status.CUT_OFF


def _apply(plant: PlantModel, choice: _Choice) -> None:
    plant.set_trays(choice.trays)
    for part, level in zip(plant.exchangers, choice.levels, strict=True):
        if level is not None and level != part.level:
            part.set_level(level)
            part.fit_differences()
