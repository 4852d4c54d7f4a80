"""Design every case of the corpus from a cold start.

python benchmarks/convergence.py [--seed N] [--save DIR]
"""

import time
from collections import Counter
from dataclasses import dataclass
from statistics import median

import numpy as np
from corpus import Case, corpus, options, solved

from azeosynth.flowsheets import design_sequence
from azeosynth.flowsheets.sequences.objections import dirty_recycle
from azeosynth.studies.output.schema import TableRow
from azeosynth.synthesis.limits import Split, entrainer_limits

_FIRST_ENDS = {"extractive": "top", "direct": "top"}
_FIRST_ENDS |= {"reverse-extractive": "bottom", "indirect": "bottom"}


@dataclass(frozen=True)
class ColdStart:
    case: Case

    @property
    def label(self) -> str:
        return str(self.case)

    def solve(self) -> TableRow:
        case, mixture, start = self.case, self.case.mixture, time.process_time()
        design = design_sequence(mixture, case.separation, case.sequence, options=())
        seconds, status = time.process_time() - start, design.status
        if status == "infeasible" and pinched(case):
            status = "confirmed infeasible"
        if status == "optimal":
            reached = {each.component.cas: each.purity for each in design.products}
            purities = [reached[cas] for cas in case.components[:2]]
            if not (design.audit_error < 1e-6 and np.all(np.less_equal(case.purities, purities))):
                status = "FALSE OPTIMUM"
        codes = sorted({notice.code for notice in design.warnings})
        found = {"reason": design.reason, "tac": design.tac, "warnings": codes}
        return {"status": status, "seconds": seconds} | found


def pinched(case: Case) -> bool:
    """Whether no reflux and entrainer flow make either first product, with unlimited stages.

    A heavy entrainer is no cleaner than its temperature limit allows.
    """
    if case.sequence not in _FIRST_ENDS:
        return False
    heavy = case.sequence == "extractive"
    splits = (
        Split(
            first,
            _FIRST_ENDS[case.sequence],
            feed_fraction=case.feed,
            purity=case.purities[first],
            key_ratio=1 / (1 - case.purities[1 - first]),
        )
        for first in (0, 1)
        if not (heavy and dirty_recycle(case.mixture, case.separation, first))
    )
    return not any(entrainer_limits(case.mixture, split) for split in splits)


def report(cases: list[Case], results: list[TableRow]) -> None:
    rows = list(zip(cases, results, strict=True))
    for number, (case, row) in enumerate(rows):
        if row["status"] != "optimal":
            print(f"{number}: {case}: {row['status']}, {row['reason']}")
    for name in ("all", *Counter(case.sequence for case in cases)):
        own = [row for case, row in rows if name in ("all", case.sequence)]
        seconds = [row.get("seconds", np.inf) for row in own]
        counts = dict(Counter(str(row["status"]) for row in own))
        print(f"{name:19} {counts}; median {median(seconds):.1f} s, longest {max(seconds):.0f} s")
    print("Warnings:", dict(Counter(code for _, row in rows for code in row.get("warnings", ()))))
    good = sum(row["status"] in ("optimal", "confirmed infeasible") for _, row in rows)
    print(f"{good} of {len(rows)} ({good / len(rows):.1%}) are audited or confirmed infeasible")


if __name__ == "__main__":
    given = options()
    drawn = corpus(given.seed)
    report(drawn, solved([ColdStart(case) for case in drawn], given.save))
