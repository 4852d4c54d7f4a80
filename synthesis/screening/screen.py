"""Screen candidates for one feed."""

import logging
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, TypeAlias

import numpy as np

import azeosynth.synthesis.screening.evidence as evidence
import azeosynth.synthesis.screening.models as models
from azeosynth.synthesis.ranking.scoring import Scoring
from azeosynth.synthesis.requirement import Requirement
from azeosynth.synthesis.routes import HETEROAZEOTROPIC
from azeosynth.synthesis.screening.contest import contenders
from azeosynth.synthesis.screening.data import Accepted, Rejected, Screening
from azeosynth.synthesis.screening.judge import judge
from azeosynth.synthesis.screening.shortlist import choose, coarse_curve
from azeosynth.synthesis.shortcut import plain_column_cost
from azeosynth.thermo.azeotropes import find_azeotropes
from azeosynth.thermo.codes import WarningCode
from azeosynth.thermo.components import Component
from azeosynth.thermo.equilibrium import bubble_point, liquid_splits, vapour_warnings
from azeosynth.thermo.errors import InputError, Notice
from azeosynth.thermo.mixture import Mixture

_log = logging.getLogger(__name__)

Mapper: TypeAlias = Callable[[Callable[[Any], Any], Sequence[Any]], Iterable[Any]]

_CURVES = 5  # of the shortlist, by falling score, that get their least reflux


def screen(
    feed: Mixture,
    requirement: Requirement | None = None,
    *,
    named: Iterable[Component] = (),
    stock: Iterable[Component] = (),
    scoring: Scoring | None = None,
    mapper: Mapper = map,
) -> Screening:
    """Give each candidate a route or a reason for rejection, and shortlist the best.

    Args:
        feed: The pair to separate.
        requirement: The feed's fractions, the purities, the pressure and the sequences in use.
        named: The user's own candidates. Each is kept despite a chemical objection, and is tried
            for a plant that crosses a boundary.
        stock: Further solvents, such as `built_in_solvents()`.
        scoring: The grades and weights of the fuzzy score.
        mapper: What calls a function for each candidate, such as the `map` of a process pool.

    Returns:
        The accepted candidates by falling score, the rejected ones, and the shortlist.
    """
    if feed.size != 2:
        raise InputError(f"a screening needs a feed of two components, not {feed.size}")
    need, scoring = requirement or Requirement(), scoring or Scoring.named()
    need = replace(need, two_liquids=feed.settings.chosen_liquids == 2)
    own = {each.cas: each for each in named}
    candidates = {each.cas: each for each in stock} | own
    for component in feed.components:
        candidates.pop(component.cas, None)
    _log.info("Screening %d candidates for %s", len(candidates), " / ".join(feed.names))
    verdict = partial(_verdict, feed, need, scoring, frozenset(own))
    verdicts = [_logged(each) for each in mapper(verdict, list(candidates.values()))]
    accepted = [each for each in verdicts if isinstance(each, Accepted)]
    accepted.sort(key=lambda each: (-round(each.ranked.score, 12), each.entrainer.cas))
    decanting = "decanter" in need.sequences
    azeotropes = find_azeotropes(feed.with_liquids(2) if decanting else feed, need.pressure)
    plain = all(
        each.x[0] >= need.purities[0] or each.x[1] >= need.purities[1] for each in azeotropes
    )
    # Where no route has a shortcut design, the least reflux must choose.
    if scoring.grades_a_process and (plain or any(each.shortcut_cost for each in accepted)):
        rival = plain and "conventional" in need.sequences
        chosen = contenders(
            accepted, need, set(own), plain_column_cost(feed, need) if rival else np.inf
        )
        listed = [each for each in accepted if each.entrainer.cas in chosen][:_CURVES]
        curves = {e.entrainer.cas: curve for e in listed if (curve := coarse_curve(e, need))}
    else:
        chosen, curves = choose(accepted, need)
    checks = evidence if feed.estimates else models
    for position, each in enumerate(accepted):
        accepted[position] = each = replace(each, trade_off=curves.get(each.entrainer.cas))
        if reason := chosen.get(each.entrainer.cas):
            _log.info("Shortlisted %s: %s", each.entrainer.name, reason)
            warnings = each.warnings
            if each.routes[0].laroche_class != HETEROAZEOTROPIC or feed.estimates:
                warnings += tuple(checks.disagreements(each.mixture, need))
            accepted[position] = replace(each, shortlisted=reason, warnings=warnings)

    notices = [*feed.warnings, *feed_split(feed, need), *checks.pair_disagreements(feed, need)]
    notices += vapour_warnings(feed, "the feed", need.pressure)
    screened = [each for each in feed.settings.components if each.cas in candidates]
    notices += [
        n for each in screened for n in each.notices if n.code == WarningCode.DIFFERS_FROM_DATABANK
    ]
    if plain:
        beyond = " short of the purities asked" if azeotropes else ""
        message = (
            f"by this model {' and '.join(feed.names)} form no azeotrope{beyond}: a plain column "
            "can separate them, and an entrainer is worth having only if it is cheaper"
        )
        notices.insert(0, Notice(WarningCode.NO_AZEOTROPE, message))
    return Screening(
        feed=feed,
        azeotropes=azeotropes,
        plain_column=plain,
        accepted=tuple(accepted),
        rejected=tuple(each for each in verdicts if isinstance(each, Rejected)),
        warnings=tuple(notices),
    )


def _verdict(
    feed: Mixture, need: Requirement, scoring: Scoring, named: frozenset[str], candidate: Component
) -> Accepted | Rejected:
    return judge(feed, candidate, need, scoring, named=candidate.cas in named)


def _logged(verdict: Accepted | Rejected) -> Accepted | Rejected:
    name = verdict.entrainer.name
    if isinstance(verdict, Rejected):
        _log.info("Rejected %s: %s", name, verdict.reason)
    else:
        sequences = ", ".join(verdict.routes[0].sequences)
        _log.info("Accepted %s for %s, with a score of %.3f", name, sequences, verdict.ranked.score)
    return verdict


def feed_split(feed: Mixture, need: Requirement) -> list[Notice]:
    shares = np.linspace(0.02, 0.98, 25)
    boiling = bubble_point(feed, np.column_stack([shares, 1 - shares]), need.pressure)
    splitting = shares[liquid_splits(feed, boiling.x, boiling.temperature)]
    if not len(splitting) or "decanter" in need.sequences:
        return []
    message = (
        f"by this model {' and '.join(feed.names)} boil as two liquids, from about "
        f"{splitting[0]:.2f} to {splitting[-1]:.2f} {feed.names[0]}. The usual answer for such a "
        "pair is a process with a decanter: add the sequence decanter to the study"
    )
    return [Notice(WarningCode.DECANTER, message)]
