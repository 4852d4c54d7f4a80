"""Design a study's plants in two rounds, so that the best of the first spares work in the second.

The rounds do not depend on the number of workers, and so neither do the results.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

from azeosynth.flowsheets.design import DesignStatus
from azeosynth.flowsheets.solver import backend
from azeosynth.studies.inputs.entrainers import ALL_CANDIDATES
from azeosynth.studies.inputs.study import Study
from azeosynth.studies.output.documents import doubts, is_optimal
from azeosynth.studies.output.schema import DesignRow
from azeosynth.studies.running.attempts import Failure
from azeosynth.studies.running.tasks import DesignTask
from azeosynth.studies.running.workers import Workers
from azeosynth.synthesis.edges import Edges
from azeosynth.synthesis.requirement import Requirement
from azeosynth.synthesis.screening import Screening
from azeosynth.synthesis.shortcut import extractive_shortcut
from azeosynth.thermo.errors import InputError

_LEADERS = 2
OUT_OF_REACH = 2.0  # times a leader's shortcut cost, with its contingency


def design_all(
    tasks: Sequence[DesignTask], pool: Workers, progress: bool, *, last: bool = False
) -> list[DesignRow]:
    backend()  # a bad choice of solver is the user's to mend, not a fault of each design
    # A warm start that fails is followed by a cold one, with a time limit of its own.
    limit = 2 * max((task.separation.time_limit for task in tasks), default=0)
    values = pool._gather("Optimising", tasks, limit, progress, last=last) if tasks else []
    refusals = [each.reason for each in values if isinstance(each, Failure) and each.bad_input]
    if len(refusals) == len(tasks) and len(set(refusals)) == 1:
        raise InputError(refusals[0])  # the study is at fault, not an entrainer
    return [
        task.failed(value.reason) if isinstance(value, Failure) else value
        for task, value in zip(tasks, values, strict=True)
    ]


def design_in_rounds(
    study: Study,
    screening: Screening,
    need: Requirement,
    tasks: Sequence[DesignTask],
    pool: Workers,
    progress: bool,
) -> list[DesignRow]:
    """In the order of `tasks`. A plant that the user asked for by name is always refined."""
    everything = study.optimise_top == ALL_CANDIDATES
    unasked = study.solvents and study.separation.basis.buildable and not study.named_sequences
    if study.separation.objective != "tac" or not (everything or unasked):
        return design_all(tasks, pool, progress, last=True)
    order = sorted(range(len(tasks)), key=lambda n: _promise(tasks[n], study, screening))
    first, later = order[:_LEADERS], sorted(order[_LEADERS:], key=lambda n: _is_quick(tasks[n]))
    leaders = design_all([tasks[n] for n in first], pool, progress, last=not later)
    found = dict(zip(first, leaders, strict=True))
    costs = {
        n: design.get("expected_tac_usd_per_year") or design["tac_usd_per_year"] or math.inf
        for n, design in found.items()
        if is_optimal(design) and not doubts(design) and design["cas"] not in study.avoided
    }
    rival, waiting = min(costs.values(), default=math.inf), {}
    known = {row.entrainer: row.shortcut_cost for row in screening.accepted}
    scales = {
        n: cost * (1 + found[n].get("contingency", 0.0))
        for n in costs
        if (each := tasks[n].entrainer) and (cost := known.get(each))
    }
    leader = min(scales, key=scales.__getitem__, default=None) if everything else None
    for n in later:
        task = tasks[n]
        waiting[n] = task if task.entrainer in study.candidates else replace(task, rival_cost=rival)
        if leader is not None and task.entrainer not in study.candidates:
            ratio = (_shortcut_cost(task, screening, need) or 0.0) / scales[leader]
            if ratio > OUT_OF_REACH:
                found[n] = _beaten(waiting.pop(n), ratio, tasks[leader])
    others = design_all(list(waiting.values()), pool, progress, last=True)
    found |= zip(waiting, others, strict=True)
    return [found[n] for n in range(len(tasks))]


def _promise(task: DesignTask, study: Study, screening: Screening) -> tuple[bool, bool, float]:
    """The likeliest winner comes first. Trains are in that order already."""
    rows = (row for row in screening.accepted if row.entrainer == task.entrainer)
    cost = next((row.shortcut_cost or math.inf for row in rows), math.inf)
    plain = task.sequence in ("conventional", "decanter")
    avoided = bool(task.entrainer and task.entrainer.cas in study.avoided)
    return avoided, not (plain or _is_quick(task)), 0.0 if plain else cost


def _is_quick(task: DesignTask) -> bool:
    return task.sequence in ("extractive", "train") and "decanter" not in task.options


def _shortcut_cost(task: DesignTask, screening: Screening, need: Requirement) -> float | None:
    """Of an extractive plant, at its most hopeful: as if the solvent had no temperature limit."""
    row = next((row for row in screening.accepted if row.entrainer == task.entrainer), None)
    if row is None or task.sequence != "extractive" or "decanter" in task.options:
        return None
    if need.plant:
        unlimited = ((row.entrainer.cas, math.inf),)
        need = replace(need, plant=replace(need.plant, temperature_limits=unlimited))
    found = extractive_shortcut(
        Edges.of(row.mixture, need.pressure), row.routes[0].first_product, need
    )
    return min(found.cost, row.shortcut_cost or math.inf) if found else None


def _beaten(task: DesignTask, ratio: float, leader: DesignTask) -> DesignRow:
    size = f"{ratio:.1f} times" if ratio < math.inf else "far above"
    reason = (
        f"its shortcut cost is {size} that of {leader.label}, so it is unlikely to win; "
        "name it as a candidate to have it designed"
    )
    return {**task.failed(reason), "status": DesignStatus.NOT_DESIGNED}
