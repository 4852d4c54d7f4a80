"""Set cold designs beside the best of random starts, and beside every choice of stage numbers.

python benchmarks/optimality.py [--seed N] [--save DIR] [--cases N] [--starts N]

The sample is drawn from the corpus's cases whose columns stay under the usual limit on stages.
A start takes one of the sequence's own, and draws a factor for each section's trays, each reflux
ratio and a heavy entrainer's flow. Half of those with an entrainer start at the feed's pressure.
A plant with an idle column or an idle entrainer is of another sequence, and is left out.
"""

import random
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice, product

from convergence import ColdStart
from corpus import Case, corpus, options, solved

from azeosynth.flowsheets import ColumnLimits, design_sequence
from azeosynth.flowsheets.optimise import _stable_design
from azeosynth.flowsheets.plant.layout import Layout
from azeosynth.flowsheets.plant.problem import Problem
from azeosynth.flowsheets.sequences.catalogue import layouts
from azeosynth.flowsheets.specification import FREE
from azeosynth.studies.output.schema import TableRow
from azeosynth.thermo.errors import ConvergenceError

SMALL = Case(["acetone", "methanol", "DMSO"], "extractive", 0.5, [0.98, 0.98], 100.0)
MOST_STAGES = 14  # in its first column; the second is optimised each time
_UNLIKE = frozenset({"tall_column", "at_bound"})
_TIME_LIMIT = 15.0  # s, for a random start, or else twice the time of the cold design


@dataclass(frozen=True)
class RandomStart(ColdStart):
    number: int
    rival_cost: float  # a start that ends far above it is not refined
    time_limit: float

    def solve(self) -> TableRow:
        case, mixture, draws = self.case, self.case.mixture, random.Random(self.number)
        layout = draws.choice(list(islice(layouts(mixture, case.separation, case.sequence, ()), 2)))
        problem = Problem(
            mixture, case.separation, _shaken(layout, draws), rival_cost=self.rival_cost
        )
        with suppress(ConvergenceError):
            design = _stable_design(problem, time.monotonic() + self.time_limit)
            if _UNLIKE.isdisjoint(notice.code for notice in design.warnings):
                return {"status": "optimal", "tac": design.tac}
        return {"status": "failed"}


@dataclass(frozen=True)
class FixedStages(ColdStart):
    marks: tuple[int, ...]  # the entrainer's stage, the feed's, and the last; or none

    def solve(self) -> TableRow:
        names = ("entrainer_stage", "feed_stage", "stages")
        bounds = {name: (mark, mark) for name, mark in zip(names, self.marks, strict=False)}
        limits = ColumnLimits(**{"stages": (None, MOST_STAGES)} | bounds)
        separation = replace(self.case.separation, columns=(limits,), time_limit=_TIME_LIMIT / 4)
        design = design_sequence(self.case.mixture, separation, self.case.sequence, options=())
        return {"status": design.status, "tac": design.tac}


def _shaken(layout: Layout, draws: random.Random) -> Layout:
    def factor() -> float:
        return 2.5 ** draws.uniform(-1, 1)

    level = draws.random() < 0.5
    columns = tuple(
        replace(
            plan,
            trays=tuple(max(1, round(factor() * count)) for count in plan.trays),
            reflux_ratio=factor() * plan.reflux_ratio,
            pressure=None if level and plan.pressure_range == FREE else plan.pressure,
        )
        for plan in layout.columns
    )
    cooled = any(unit.kind == "cooler" for unit in layout.units)
    more = factor() if cooled else 1.0  # elsewhere a distillate would have to follow
    returns = tuple((at, tuple(more * flow for flow in flows)) for at, flows in layout.returns)
    return replace(layout.replacing(*columns), returns=returns)


def sample(seed: int, save: str | None) -> Iterator[tuple[Case, float, float]]:
    cases = corpus(seed)
    random.Random(seed).shuffle(cases)
    for first in range(0, len(cases), 10):
        batch = cases[first : first + 10]
        for case, row in zip(batch, solved([ColdStart(c) for c in batch], save), strict=True):
            if row["status"] == "optimal" and {*_UNLIKE, "stage_limit"}.isdisjoint(row["warnings"]):
                yield case, row["tac"], row["seconds"]


def least(rows: list[TableRow]) -> tuple[float, int]:
    costs = [row["tac"] for row in rows if row["status"] == "optimal"]
    return min(costs, default=float("nan")), len(costs)


def enumeration(save: str | None) -> None:
    stages = range(2, MOST_STAGES + 1)
    every = [marks for marks in product(stages, repeat=3) if marks[0] < marks[1] < marks[2]]
    cold, *rows = solved([FixedStages(SMALL, marks) for marks in [(), *every]], save)
    best, count = least(rows)
    print(f"{SMALL}: {cold['tac']:,.0f}; the best of {len(every)}, {count} feasible: {best:,.0f}")


if __name__ == "__main__":
    given, close = options(cases=30, starts=20), 0
    for case, cold, seconds in islice(sample(given.seed, given.save), given.cases):
        limit = max(_TIME_LIMIT, 2 * seconds)
        starts = [RandomStart(case, n, cold, limit) for n in range(given.starts)]
        best, count = least(solved(starts, given.save))
        close += cold <= 1.005 * best
        print(f"{case}: {cold / best - 1:+.2%} on the best of {count} that converged", flush=True)
    print(f"{close} of {given.cases} are within 0.5 %", flush=True)
    enumeration(given.save)
