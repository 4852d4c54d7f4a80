"""Follow an optimum through a change, by Newton steps in the degrees of freedom alone.

A plant has a thousand variables and some twenty degrees of freedom, so a step costs half an Ipopt
iteration, and few are needed. It is a local method: where it gives up, Ipopt takes over.
"""

from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from azeosynth.flowsheets.solver.backends import log
from azeosynth.flowsheets.solver.evaluator import EvaluationError, Evaluator
from azeosynth.flowsheets.solver.nullspace import NullSpace, Pattern, positions
from azeosynth.flowsheets.solver.quadratic import Quadratic
from azeosynth.flowsheets.solver.solution import Multipliers, Solution, Status
from azeosynth.thermo.algebra import Array

_NEARLY_FEASIBLE = 5e-2
REACH = 0.4  # of a step, as a share of a variable or of 1 if that is more
_CORRECTIONS = 2
_BALANCING_STEPS, _BALANCED = 20, 3e-3
_FIRST_DOUBT = 0.3
_DAMPINGS = (1e-3, 0.1, 1.0, 5.0, 30.0, 200.0, 2e3)


class _NewtonStep(NamedTuple):
    move: Array
    change: float  # that it promises in the objective
    multipliers: Multipliers
    whole: bool  # neither damped nor shortened


@dataclass
class Progress:
    point: Array
    multipliers: Multipliers | None
    objective: float = np.nan
    status: Status = Status.ITERATION_LIMIT
    count: int = 0


class Tracker:
    """Serves one choice of equations and free variables."""

    def __init__(self, evaluator: Evaluator, equal: np.ndarray, free: np.ndarray) -> None:
        self._evaluator, self._equal, self._free = evaluator, equal, free
        rows, columns = pattern = evaluator.jacobianstructure()
        self._space = NullSpace(pattern, equal, free)
        unequal = np.flatnonzero(~equal)
        shape = len(unequal), len(free)
        self._limits = Pattern(positions(unequal, len(equal))[rows], columns, shape)
        rows, columns = evaluator.hessianstructure()
        self._triangle = Pattern(rows, columns, (len(free), len(free)))
        self._halved = np.where(rows == columns, 0.5, 1.0)
        self._kept: tuple[Multipliers | None, Array] = None, self._halved

    def follow(
        self,
        start: Array,
        bounds: tuple[Array, Array],
        row_bounds: tuple[Array, Array],
        multipliers: Multipliers | None,
        *,
        steps: int,
        tolerance: float,
        cutoff: float | None,
    ) -> Solution:
        """`tolerance` is on the objective, and on the rows before the last step."""
        equal, self._bounds, self._row_bounds = self._equal, bounds, row_bounds
        self._target = row_bounds[0][equal]
        self._low, self._high = (
            np.concatenate([rows[~equal], np.where(self._free, variables, far)])
            for rows, variables, far in zip(row_bounds, bounds, (-np.inf, np.inf), strict=True)
        )
        now = Progress(np.clip(start, *bounds), multipliers)
        try:
            self._advance(now, steps, tolerance, cutoff)
        except (EvaluationError, RuntimeError, ValueError) as cause:  # LinAlgError is a ValueError
            log.debug("Newton's method gives up: %s", str(cause) or "a value is not finite")
            now.status = Status.FAILED
        log.debug("Newton's method ended as %s after %d steps.", now.status, now.count)
        found = now.multipliers or Multipliers(np.zeros(len(equal)), 0 * start, 0 * start)
        message = f"Newton's method: {now.status}."
        return Solution(now.status, message, now.objective, now.count, now.point, found)

    def balanced(self, start: Array, bounds: tuple[Array, Array], target: Array) -> Array:
        """Towards the equations by the shortest steps, each of which must bring them nearer.

        No step may leave the objective undefined, for no solver could start from there.
        """
        self._bounds, self._target = bounds, target[self._equal]
        point = np.clip(start, *bounds)
        with suppress(EvaluationError, RuntimeError, ValueError):
            residuals = self._residuals(point)
            for _ in range(_BALANCING_STEPS):
                if np.abs(residuals).max() < _BALANCED:
                    break
                self._directions = self._space.factorise(self._evaluator.jacobian(point))
                step = self._newton(residuals)
                step /= max(1.0, np.abs(step / np.maximum(np.abs(point), 1.0)).max() / REACH)
                for share in (1.0, 0.4, 0.15, 0.05):
                    trial = np.clip(point + share * step, *bounds)
                    nearer = np.linalg.norm(left := self._residuals(trial)) < np.linalg.norm(
                        residuals
                    )
                    if nearer and np.isfinite(self._evaluator.rows(trial)[-1]):
                        break
                else:
                    break
                point, residuals = trial, left
        return point

    def _advance(self, now: Progress, steps: int, tolerance: float, cutoff: float | None) -> None:
        reach, shared, error = REACH, now.multipliers, self._error(now.point)
        while now.count < steps and now.status is Status.ITERATION_LIMIT:
            now.count += 1
            objective, last = self._evaluator.objective(now.point), now.objective
            step = self._step(now.point, now.multipliers, reach, shared)
            log.debug(
                "Newton step %d: objective %.8g, expected change %.3g, infeasibility %.3g",
                *(now.count, objective, step.change, error),
            )
            # The neighbours of one solution share its curvature for their first steps.
            shared = shared if now.count == 1 and step.whole else None
            now.multipliers, now.objective = step.multipliers, objective + step.change
            # Without an earlier estimate, a tray's worth of error is about as much in cost. A
            # tray among traces makes almost no error, and yet its first estimate is rough.
            doubt = abs(now.objective - last) if now.count > 1 else _FIRST_DOUBT + error
            near = step.whole and error < _NEARLY_FEASIBLE
            if cutoff is not None and near and now.objective - doubt > cutoff:
                now.status = Status.CUT_OFF
                break
            now.point = self._corrected(now.point + step.move)
            before, error = error, self._error(now.point)
            if near and error < tolerance / 30 and min(doubt, abs(step.change)) < tolerance:
                now.status = Status.OPTIMAL
            elif error > max(before, _NEARLY_FEASIBLE):
                reach /= 2
            elif error < _NEARLY_FEASIBLE / 5:
                reach = min(2 * reach, REACH)

    def _residuals(self, point: Array) -> Array:
        return self._evaluator.rows(point)[:-1][self._equal] - self._target

    def _error(self, point: Array) -> float:
        values = np.concatenate([self._evaluator.constraints(point)[~self._equal], point])
        beyond = np.fmax(values - self._high, self._low - values).max()
        return float(np.abs(self._residuals(point)).max(initial=beyond))

    def _newton(self, residuals: Array) -> Array:
        """The shortest step to the linearised equations."""
        step = self._space.newton_step(residuals)
        return step - self._directions @ (step @ self._directions)

    def _corrected(self, point: Array, most: int = _CORRECTIONS) -> Array:
        """Back towards the equations, with the factors at hand."""
        point = np.clip(point, *self._bounds)
        residuals = self._residuals(point)
        for _ in range(most):
            if (size := np.abs(residuals).max(initial=0.0)) < 1e-5:
                break
            better = np.clip(point + self._newton(residuals), *self._bounds)
            residuals = self._residuals(better)
            if not np.abs(residuals).max() < 0.7 * size:
                break
            point = better
        return point

    def _step(
        self,
        point: Array,
        last: Multipliers | None,
        reach: float,
        origin: Multipliers | None,
        dampings: tuple[float, ...] = _DAMPINGS,
    ) -> _NewtonStep:
        evaluator, equal = self._evaluator, self._equal
        gradient, entries = evaluator.gradient(point), evaluator.jacobian(point)
        directions = self._directions = self._space.factorise(entries)
        limits, newton = self._limits.filled(entries), self._newton(self._residuals(point))
        values = np.concatenate(
            [evaluator.constraints(point)[~equal] + limits @ newton, point + newton]
        )
        slopes = np.vstack([limits @ directions, directions])
        model = Quadratic(slopes, self._low - values, self._high - values)

        def multipliers(prices: Array, pull: Array) -> Multipliers:
            of_rows, of_bounds = prices[: -len(point)], prices[-len(point) :]
            every = np.empty(len(equal))
            every[~equal] = of_rows
            every[equal] = self._space.multipliers(pull + of_rows @ limits + of_bounds)
            return Multipliers(every, np.maximum(-of_bounds, 0), np.maximum(of_bounds, 0))

        if last is None:
            model.set_objective(np.zeros(2 * slopes.shape[1:]), gradient @ directions, 0 * values)
            last = multipliers(model.solve(damping=100.0)[1], gradient)
        if origin is not None and origin is self._kept[0]:
            hessian = self._kept[1]
        else:
            hessian = self._halved * evaluator.hessian(point, last.constraints, 1.0)
            self._kept = self._kept if origin is None else (origin, hessian)
        triangle = self._triangle.filled(hessian)
        mirror = triangle.T
        half = directions.T @ (triangle @ directions)
        model.set_objective(
            half + half.T,
            (gradient + triangle @ newton + mirror @ newton) @ directions,
            np.concatenate([last.constraints[~equal], last.upper - last.lower]),
        )
        room = reach * np.maximum(np.abs(point), 1.0)
        for damping in dampings:
            move, prices = model.solve(damping)
            step = newton + directions @ move
            if (length := np.abs(step / room).max()) < 1:
                break
        step /= max(length, 1.0)
        bend = triangle @ step + mirror @ step
        change = float(step @ (gradient + bend / 2))
        whole = bool(damping * (move @ move) < 1e-2 and length < 1)
        return _NewtonStep(step, change, multipliers(prices, gradient + bend), whole)
