"""The liquid-liquid flash as a CasADi function, with exact first and second derivatives.

The unknowns are ln k = ln(x''/x') and one number t. Where t is positive, it is the share β of the
second liquid. Where it is negative, there is one liquid, and −t is the tangent plane distance θ of
the second liquid that would form first. Within `rounding` of zero both are slightly positive, which
rounds off the kink that the activities have at the binodal; elsewhere the flash is exact.

The search for the split starts from the pure components and never from an earlier answer, so the
result is a function of the composition and the temperature alone.
"""

from collections.abc import Callable
from functools import cached_property, partial
from typing import TypeAlias

import casadi
import numpy as np

from azeosynth.thermo.activity.models import ActivityModel
from azeosynth.thermo.algebra import Value
from azeosynth.thermo.miscibility import MiscibilityGap
from azeosynth.thermo.scalars import SCALARS, Scalar, column_of, scalars

EXACT = 1e-10  # a rounding that changes no figure
_TRIAL_STEPS = 6
_STABLE = 0.6  # a tangent plane distance over the squared distance, beyond which no split is near
_TRIVIAL = 1e-5  # Σ (ln k)² of two liquids that are one
_BOWL = 0.2  # Σ Δx·ln k, within which two liquids are near enough for that test
_TINY = 1e-30
_REACH = 0.5  # of the rounding, in ln x
_TRACE, _KELVINS = 1e-6, 30.0  # a fraction that counts as none, and the kelvins that count as one
_MERGED = {"cse": True}

_Step: TypeAlias = Callable[[Value, Value], tuple[Value, Value]]


class LiquidSplit:
    """The flash of one liquid model. Its functions take z, T and the rounding as one vector.

    `search` finds the split and is never differentiated. `ln_ratios` expands about what it found.
    """

    def __init__(self, activity: ActivityModel, size: int, gap: MiscibilityGap) -> None:
        self._size, self._gap, self._seeds = size, gap, np.eye(size)[list(gap.seeds)]
        x, temperature = casadi.SX.sym("x", size), casadi.SX.sym("T")
        ln_gamma = column_of(activity.ln_gamma(scalars(x), Scalar(temperature), SCALARS))
        self._ln_gamma = casadi.Function("ln_gamma", [x, temperature], [ln_gamma], _MERGED)
        self.search = self._search()

    @cached_property
    def lazy_search(self) -> casadi.Function:
        """(given, an earlier answer of its own) → that answer, unless the liquid has moved away.

        Within the reach, `ln_ratios` errs by its cube. The reach shrinks with the rounding, so an
        exact flash always searches.
        """
        n, given = self._size, casadi.MX.sym("given", self._size + 2)
        earlier = casadi.MX.sym("earlier", self.search.numel_out(0) + 1)
        moves = casadi.vertcat(
            casadi.log((casadi.fmax(given[:n], 0) + _TRACE) / (earlier[:n] + _TRACE)),
            (given[n] - earlier[n]) / _KELVINS,
        )
        near = (casadi.norm_inf(moves) < _REACH * given[-1]) * (given[-1] == earlier[-1])
        kept, fresh = (
            casadi.Function("branch", [given, earlier], [each])
            for each in (earlier, casadi.vertcat(self.search(given), given[-1]))
        )
        found = casadi.Function.if_else("choice", kept, fresh)(near, given, earlier)
        options = {"is_diff_in": [False] * 2, "is_diff_out": [False], "never_inline": True}
        return casadi.Function("lazy_search", [given, earlier], [found], options)

    def ln_ratios(self, given: Value, found: Value = None) -> Value:
        """ln(activity/z), with exact first and second derivatives at the point of `found`."""
        if found is None:
            found = _frozen(self.search(given))
        n = self._size
        ends = np.cumsum([0, n + 1, n + 1, (n + 1) ** 2, n * (n + 1)]).tolist()
        centre, unknowns, slopes, mending = casadi.vertsplit(found[: ends[-1]], ends)
        # The tangent leaves an error of second order, which one Newton step on it removes.
        unknowns += casadi.reshape(slopes, n + 1, n + 1) @ (given[:-1] - centre)
        ratios, residuals = self._state(unknowns, given)
        return ratios - casadi.reshape(mending, n, n + 1) @ residuals

    def liquids(self, given: Value) -> list[Value]:
        """The second liquid's share, the first liquid, and the second."""
        unknowns = self.search(given)[self._size + 1 : 2 * self._size + 2]
        share, _, spread = self._shares(unknowns, given)
        return [share, given[:-2] / spread, given[:-2] / spread * casadi.exp(unknowns[:-1])]

    def _shares(self, unknowns: Value, given: Value) -> tuple[Value, Value, Value]:
        """β, θ, and z/x'."""
        share = _rounded_ramp(unknowns[-1], given[-1])
        return share, share - unknowns[-1], 1 + share * (casadi.exp(unknowns[:-1]) - 1)

    def _state(self, unknowns: Value, given: Value) -> tuple[Value, Value]:
        """ln(activity/z), and the residuals of the flash."""
        _, distance, spread = self._shares(unknowns, given)
        main = given[:-2] / spread
        other = main * casadi.exp(unknowns[:-1])
        first, second = (self._ln_gamma(x / casadi.sum1(x), given[-2]) for x in (main, other))
        gaps = unknowns[:-1] + second - first - distance
        excess = casadi.log(casadi.sum1(other) / casadi.sum1(main))
        return first - casadi.log(spread), casadi.vertcat(gaps, excess)

    def _search(self) -> casadi.Function:
        """Gives z and T, the unknowns, their slopes, and Newton's step in the ratios."""
        size = self._size
        raw = casadi.MX.sym("given", size + 2)
        z = casadi.fmax(raw[:size], _TINY)  # a solver's iterate may be slightly negative
        given = casadi.vertcat(z / casadi.sum1(z), raw[size:])
        low, high = self._gap.temperatures
        mixes = casadi.logic_or(raw[size] < low, raw[size] > high)
        trials = _repeated(self._compiled(self._trials), 1)
        unknowns, stable = trials(casadi.MX(size + 1, 1), mixes, given)
        unknowns, splits = self._converge(unknowns, stable, given)
        # A miss near a plait point, or a split that is only metastable, gets further starts.
        third, sure = _repeated(self._compiled(self._third_liquid), 1)(unknowns, 1 - splits, given)
        sure = casadi.if_else(splits, sure, stable)
        unknowns, splits = self._further_starts()(sure, unknowns, splits, third, given)
        state, known = casadi.SX.sym("u", size + 1), casadi.SX.sym("p", size + 2)
        ratios, residuals = self._state(state, known)
        slopes = casadi.jacobian(
            casadi.vertcat(residuals, ratios), casadi.vertcat(state, known[:-1])
        )
        inverse = casadi.inv(slopes[: size + 1, : size + 1])
        tangent = -inverse @ slopes[: size + 1, size + 1 :]
        two = casadi.veccat(
            state - inverse @ residuals, tangent, slopes[size + 1 :, : size + 1] @ inverse
        )
        one = casadi.SX.zeros(two.numel())
        one[size] = -1.0
        # Near a plait point the last step can leave the region, where these slopes do not hold.
        two = casadi.if_else(two[size] > -known[-1], two, one)
        branches = (
            casadi.Function("branch", [state, known], [casadi.densify(each)], _MERGED)
            for each in (two, one)
        )
        found = casadi.Function.if_else("choice", *branches)(splits, unknowns, given)
        options = {"is_diff_in": [False], "is_diff_out": [False], "never_inline": True}
        return casadi.Function("search", [raw], [casadi.vertcat(given[:-1], found)], options)

    @cached_property
    def _converge(self) -> casadi.Function:
        """(start, whether to skip it, given) → the unknowns, and whether they are a split."""
        start, given = casadi.MX.sym("u", self._size + 1), casadi.MX.sym("p", self._size + 2)
        skipped = casadi.MX.sym("skipped")
        newton, unknowns, settled = _repeated(self._compiled(self._newton), 10), start, skipped
        for steps, tolerance in ((12, 2e-3), (400, 1e-5)):  # the second is for near a plait point
            substitute = self._compiled(partial(self._substitution, tolerance))
            unknowns, _ = _repeated(substitute, steps)(unknowns, settled, given)
            settled = casadi.logic_or(settled, 1 - _distinct(unknowns))
            trial, done = newton(unknowns, settled, given)
            # Newton's method may slide towards the trivial solution, where substitution would not.
            done *= casadi.sumsqr((trial - unknowns)[:-1]) < 0.1 * casadi.sumsqr(unknowns[:-1])
            unknowns = casadi.if_else(done, trial, unknowns)
            settled = casadi.logic_or(settled, done)
        splits = (1 - skipped) * _distinct(unknowns) * (unknowns[-1] > -given[-1]) * settled
        return casadi.Function("converge", [start, skipped, given], [unknowns, splits])

    def _further_starts(self) -> casadi.Function:
        """(whether to skip, unknowns, splits, third liquid, given) → the split of least energy."""
        sizes = (self._size + 1, 1, self._size + 1, self._size + 2)
        inputs = unknowns, splits, third, given = [casadi.MX.sym("v", size) for size in sizes]
        kept = casadi.Function("kept", inputs, [unknowns, splits])
        starts = [
            (self._paired(liquid, third[:-1], given), 1 - splits)
            for liquid in self._liquids(unknowns, given)
        ]
        for pure in self._seeds:
            start, score = self._trial(pure, given[:-2], given[-2], 4 * _TRIAL_STEPS)
            starts.append((start, casadi.logic_or(splits, score > _STABLE)))
        energy = self._compiled(lambda u, p: (casadi.dot(p[:-2], self._state(u, p)[0]), 0))
        least = casadi.if_else(splits, energy(unknowns, given)[0], casadi.inf)
        for start, skipped in starts:
            other, found = self._converge(start, skipped, given)
            own = casadi.if_else(found, energy(other, given)[0], casadi.inf)
            unknowns, least = casadi.if_else(own < least, other, unknowns), casadi.fmin(own, least)
        tried = casadi.Function("tried", inputs, [unknowns, least < casadi.inf])
        return casadi.Function.if_else("choice", kept, tried)

    def _compiled(self, step: _Step) -> casadi.Function:
        unknowns, given = casadi.SX.sym("u", self._size + 1), casadi.SX.sym("p", self._size + 2)
        return casadi.Function("step", [unknowns, given], list(step(unknowns, given)), _MERGED)

    def _trials(self, _: Value, given: Value) -> tuple[Value, Value]:
        """The likeliest split, and whether none is near."""
        best, lowest = casadi.SX(self._size + 1, 1), casadi.inf
        for pure in self._seeds:
            start, score = self._trial(pure, given[:-2], given[-2], _TRIAL_STEPS)
            best, lowest = casadi.if_else(score < lowest, start, best), casadi.fmin(lowest, score)
        return best, lowest > _STABLE

    def _third_liquid(self, unknowns: Value, given: Value) -> tuple[Value, Value]:
        """The liquid that would form first beside two, and whether none would."""
        if self._gap.simple:
            return unknowns, 1
        main, other = self._liquids(unknowns, given)
        # It would be rich in the most active component that neither liquid is richest in.
        minor = casadi.logic_and(main < casadi.mmax(main), other < casadi.mmax(other))
        activities = minor * main * casadi.exp(self._ln_gamma(main, given[-2]))
        pure = casadi.logic_or(activities >= casadi.mmax(activities), self._size == 2)
        start, score = self._trial(pure / casadi.sum1(pure), main, given[-2], _TRIAL_STEPS)
        return casadi.vertcat(main * casadi.exp(start[:-1]), 0), score > -1e-7

    def _trial(self, pure: Value, z: Value, temperature: Value, steps: int) -> tuple[Value, Value]:
        """Michelsen's (1982) test from a pure component: a start, and how unlikely its split is."""
        own = self._ln_gamma(z, temperature)
        ln_k = own - self._ln_gamma(pure, temperature)
        for _ in range(steps):
            last = ln_k - casadi.log(casadi.dot(z, casadi.exp(ln_k)))
            trial = z * casadi.exp(last)
            ln_k = own - self._ln_gamma(trial, temperature)
        distance = casadi.dot(trial, last - ln_k)
        apart = casadi.sumsqr(casadi.sqrt(trial) - casadi.sqrt(z))
        # A trial that is closing in on z itself has a small distance, but is no second liquid.
        score = casadi.if_else(distance < 0, distance, distance / apart)
        start = casadi.vertcat(last, -casadi.fmax(distance, 0))
        gone = casadi.logic_or(apart <= 1e-8, _vanishing(trial - z, last, last - ln_k, distance))
        return start, casadi.if_else(gone, casadi.inf, score)

    def _liquids(self, unknowns: Value, given: Value) -> list[Value]:
        k, share = casadi.exp(unknowns[:-1]), casadi.fmax(unknowns[-1], 0)
        main = given[:-2] / (1 + share * (k - 1))
        return [x / casadi.sum1(x) for x in (main, k * main)]

    def _paired(self, first: Value, second: Value, given: Value) -> Value:
        """The unknowns that two liquids' activity coefficients give."""
        z = given[:-2]
        ln_k = self._ln_gamma(first, given[-2]) - self._ln_gamma(second, given[-2])
        # The second liquid is the smaller one, so that only β = 0 needs rounding.
        ln_k *= casadi.if_else(casadi.dot(z, casadi.tanh(ln_k / 2)) > 0, -1, 1)
        distance = casadi.fmax(-casadi.log(casadi.dot(z, casadi.exp(ln_k))), 0)
        share = casadi.if_else(distance > 0, 0, _second_share(z, casadi.exp(ln_k)))
        return casadi.vertcat(ln_k + distance, share - distance)

    def _substitution(self, tolerance: float, unknowns: Value, given: Value) -> tuple[Value, Value]:
        first, second = self._liquids(unknowns, given)
        moved = self._paired(first, second, given)
        ln_k = casadi.log(second / first)
        pull = ln_k + self._ln_gamma(second, given[-2]) - self._ln_gamma(first, given[-2])
        gone = (unknowns[-1] <= 0) * _vanishing(
            second - first, ln_k, pull, casadi.dot(second, pull)
        )
        moved = casadi.if_else(gone, 0, moved)
        enough = tolerance * casadi.fmin(casadi.sumsqr(moved[:-1]), 10)
        done = casadi.norm_inf(moved - unknowns) < enough
        return moved, casadi.logic_or(done, 1 - _distinct(moved))

    def _newton(self, unknowns: Value, given: Value) -> tuple[Value, Value]:
        residuals = self._state(unknowns, given)[1]
        step = casadi.solve(casadi.jacobian(residuals, unknowns), residuals)
        longest = casadi.fmax(casadi.norm_inf(step[:-1]), 5 * casadi.fabs(step[-1]))
        return unknowns - step / casadi.fmax(longest, 1), casadi.norm_inf(residuals) < 1e-4


def _repeated(step: casadi.Function, most: int) -> casadi.Function:
    """(unknowns, done, given) → the same first two, after steps until one says that it is done."""
    unknowns, given = (casadi.MX.sym("v", step.numel_in(n)) for n in (0, 1))
    done = casadi.MX.sym("done")
    rest = casadi.Function("rest", [unknowns, given], [unknowns, casadi.MX(1)])
    if most > 12:  # in blocks, so that a finished search skips them at once
        inner = _repeated(step, 10)
        step = casadi.Function("block", [unknowns, given], list(inner(unknowns, 0, given)))
        most //= 10
    choice, state = casadi.Function.if_else("choice", rest, step), (unknowns, done)
    for _ in range(most):
        state = choice(state[1], state[0], given)
    return casadi.Function("repeated", [unknowns, done, given], list(state))


def _frozen(value: Value) -> Value:
    """The same number, with a derivative of zero in every mode of CasADi's differentiation."""
    return casadi.floor(value * 2.0**200) / 2.0**200


def _distinct(unknowns: Value, least: float = _TRIVIAL) -> Value:
    return casadi.sumsqr(unknowns[:-1]) > least


def _vanishing(apart: Value, ln_k: Value, pull: Value, distance: Value) -> Value:
    """Whether a trial is in the parabolic bowl about the liquid itself, where it will end.

    This is Michelsen's (1982) test for the trivial solution. `pull` is the slope of the `distance`.
    """
    slope = casadi.dot(apart, pull)
    return (casadi.fabs(2 * distance - slope) < 0.2 * slope) * (casadi.dot(apart, ln_k) < _BOWL)


def _second_share(z: Value, k: Value) -> Value:
    """The root in (0, 1/2] of Rachford and Rice's equation, by Newton's method in a bracket."""
    low, high, share = 0.0, 0.5, 0.25
    poles = (
        1 / (1 - casadi.fmax(casadi.mmax(k), 1 + 1e-9)),
        1 / (1 - casadi.fmin(casadi.mmin(k), 1 - 1e-9)),
    )
    for _ in range(10):
        terms = (k - 1) / (1 + share * (k - 1))
        value, slope = casadi.dot(z, terms), -casadi.dot(z, terms**2)
        low, high = casadi.if_else(value > 0, share, low), casadi.if_else(value > 0, high, share)
        better = share - value / (slope + value * (1 / (share - poles[0]) + 1 / (share - poles[1])))
        inside = casadi.logic_and(better >= low, better <= high)
        share = casadi.if_else(inside, better, (low + high) / 2)
    return share


def _rounded_ramp(t: Value, width: Value) -> Value:
    """max(t, 0), with two continuous derivatives, and exact beyond `width` from zero."""
    s = casadi.fmin(casadi.fmax(t / width, -1), 1)
    return casadi.if_else(t >= width, t, width * (1 + s) ** 3 * (3 - s) / 16)
