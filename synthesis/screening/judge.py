"""A route or a reason for one candidate, by the limits of Laroche (1991, section 4.3)."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from azeosynth.synthesis.decanting import recovery_layers
from azeosynth.synthesis.edges import Edges
from azeosynth.synthesis.limits.extractive import first_split, makes_split
from azeosynth.synthesis.ranking.rank import assess
from azeosynth.synthesis.ranking.scoring import Scoring
from azeosynth.synthesis.requirement import Requirement, VolatilityPinch
from azeosynth.synthesis.routes import (
    HETEROAZEOTROPIC,
    Route,
    crossing_routes,
    plain_routes,
    ternary_azeotrope,
)
from azeosynth.synthesis.screening.data import Accepted, Rejected, RejectionCause
from azeosynth.synthesis.screening.decanters import heteroazeotropic_routes
from azeosynth.synthesis.screening.recovery import heat_objection
from azeosynth.synthesis.shortcut import Shortcut, extractive_shortcut, tightest_pinch
from azeosynth.synthesis.solvents import chemical_objection
from azeosynth.synthesis.solvents.safety import hazard_notices
from azeosynth.thermo.codes import WarningCode
from azeosynth.thermo.components import Component
from azeosynth.thermo.errors import ConvergenceError, MissingParameterError, Notice
from azeosynth.thermo.mixture import Mixture
from azeosynth.thermo.split_evidence import unproven_split

MOST_X_E = 0.7
_FAR_BOUNDARY = 0.85  # x_E
_FAR_FOR_LIGHT = 0.6  # x_E of a light entrainer, which has to be carried down against its nature
LEAST_VOLATILITY = 1.1
_PINCHED = 1.25  # a relative volatility below this is shown
_TRIED = np.array([0.1, 0.3, 0.5, 0.7, 0.9])  # entrainer fractions, for a liquid split


class _Refusal(Exception):
    """Its arguments are the cause and the reason."""


class _Finding(NamedTuple):
    routes: tuple[Route, ...]
    pinch: VolatilityPinch | None = None
    shortcut: Shortcut | None = None
    notices: Sequence[Notice] = ()


def judge(
    feed: Mixture, candidate: Component, need: Requirement, scoring: Scoring, *, named: bool
) -> Accepted | Rejected:
    """A candidate that the user `named` is only warned of for its chemistry."""
    notices = []
    if objection := chemical_objection(candidate, feed.components):
        if need.chemical_filter and not named:
            return Rejected(candidate, RejectionCause.CHEMISTRY, objection)
        notices.append(Notice(WarningCode.CHEMISTRY, objection))
    try:
        mixture = Mixture.of([*feed.components, candidate], feed.settings)
        edges = Edges.of(mixture, need.pressure)
        finding = _find(edges, need, crossing=named or need.cross_boundaries)
        if not named and (reason := heat_objection(mixture, finding.routes, need)):
            raise _Refusal(RejectionCause.TOO_HEAVY, reason)
    except MissingParameterError as error:
        return Rejected(candidate, RejectionCause.MISSING_PARAMETER, str(error))
    except ConvergenceError as error:
        return Rejected(candidate, RejectionCause.NO_EQUILIBRIUM, str(error))
    except _Refusal as refusal:
        cause, reason = refusal.args
        lacking = any(notice.code == WarningCode.MISSING_PARAMETER for notice in mixture.warnings)
        doubt = " (by a model that lacks parameters here)" if lacking else ""
        if candidate.cas in need.measured:
            doubt += "; this is the model's verdict, as measured values enter only the score"
        return Rejected(candidate, cause, reason + doubt)
    notices += finding.notices
    if pinch := finding.pinch:
        notices.append(
            Notice(WarningCode.PINCH, f"{_described(mixture, pinch)}, which takes extra reflux")
        )
    shortcut = finding.shortcut
    ranked = assess(mixture, scoring, need.measured, shortcut)
    return Accepted(
        ranked=ranked,
        routes=finding.routes,
        pinch=pinch,
        heat=shortcut.heat if shortcut else None,
        shortcut_cost=shortcut.cost if shortcut and np.isfinite(shortcut.cost) else None,
        warnings=(*ranked.warnings, *notices, *hazard_notices(candidate)),
    )


def _find(edges: Edges, need: Requirement, *, crossing: bool) -> _Finding:
    """A plant with no new azeotrope comes first, then a decanter, then a curved boundary."""
    if not (added := added_azeotrope(edges, need)):
        return _plain(edges, need)
    cause, reason = added
    if need.two_liquids:
        with suppress(_Refusal):
            return _with_decanted_product(edges, need)
    if HETEROAZEOTROPIC in need.sequences:
        if priced := heteroazeotropic_routes(edges, need):
            _, shortcut, layers = priced[0]
            both = np.array([layers.rich, layers.lean])
            notices = unproven_split(edges.mixture, both, layers.temperature)
            return _Finding(tuple(e.route for e in priced), shortcut=shortcut, notices=notices)
        if cause is RejectionCause.LIQUID_SPLIT:
            reason += "; no tie line through the coldest vapour lets a decanter make a product"
    if crossing and not (need.two_liquids and cause is RejectionCause.LIQUID_SPLIT):
        if routes := crossing_routes(edges, need.purities):
            return _Finding(routes, notices=_split(edges, routes[0], need))
        reason += ", and no plant was found that crosses the boundary"
    raise _Refusal(cause, reason)


def _plain(edges: Edges, need: Requirement) -> _Finding:
    if not (routes := plain_routes(edges)):
        first, second, _ = edges.mixture.names
        reason = f"it leaves {first} and {second} equally volatile"
        raise _Refusal(RejectionCause.LOW_VOLATILITY, reason)
    _check_selectivity(edges.mixture, routes[0])
    pinch, notices = _pinch(edges, need), _split(edges, routes[0], need)
    _check_recovery(edges, routes, need)
    shortcut = None
    if "extractive" in routes[0].sequences:
        shortcut = extractive_shortcut(edges, routes[0].first_product, need)
    return _Finding(routes, pinch, shortcut, notices)


def _with_decanted_product(edges: Edges, need: Requirement) -> _Finding:
    """An extractive plant whose only new azeotrope condenses to a layer of the second product."""
    route = next(iter(plain_routes(edges)), None)
    if route and "extractive" in route.sequences:
        first, second = route.first_product, 1 - route.first_product
        _check_selectivity(edges.mixture, route)
        if not (edges.new_azeotrope(need.purities, (first,)) or edges.splits(_TRIED)[first, -1]):
            pinch = _pinch(edges, need, (first,))
            layers = recovery_layers(edges, second, need.purities[second])
            if layers and not ternary_azeotrope(edges):
                text = f"{route.text}, through a decanter that returns the entrainer's layer"
                shortcut = extractive_shortcut(edges, first, need, layers)
                return _Finding((replace(route, text=text),), pinch, shortcut)
    raise _Refusal


def decants_product(edges: Edges, need: Requirement) -> bool:
    """Whether a decanter on the recovery column saves an extractive route."""
    with suppress(_Refusal):
        return need.two_liquids and bool(_with_decanted_product(edges, need).routes)
    return False


def added_azeotrope(edges: Edges, need: Requirement) -> tuple[RejectionCause, str] | None:
    """The cause and the reason, if the entrainer adds an azeotrope that matters."""
    names = edges.mixture.names
    if found := edges.new_azeotrope(need.purities):
        partner = names[found[0]]
        if edges.splits(np.array([1 - found[1]]))[found[0], 0]:
            reason = f"it forms two liquids with {partner}, and the model finds an azeotrope there"
            return RejectionCause.LIQUID_SPLIT, reason
        reason = f"it forms a new azeotrope with {partner}, at {found[1]:.3f} {partner}"
        return RejectionCause.NEW_AZEOTROPE, reason
    if x := ternary_azeotrope(edges):
        return (
            RejectionCause.NEW_AZEOTROPE,
            f"it forms a ternary azeotrope, at {x[2]:.3f} {names[2]}",
        )
    return None


def route_objection(edges: Edges, route: Route, need: Requirement) -> str | None:
    """Why `judge` would refuse a route that crosses no boundary, if it would."""
    try:
        _check_selectivity(edges.mixture, route)
        _pinch(edges, need)
        _split(edges, route, need)
    except _Refusal as refusal:
        return str(refusal.args[1])
    return None


def _check_selectivity(mixture: Mixture, route: Route) -> None:
    first, second, entrainer = mixture.names
    if route.relative_volatility is not None and route.relative_volatility < LEAST_VOLATILITY:
        raise _Refusal(
            RejectionCause.LOW_VOLATILITY,
            f"the relative volatility of {first} and {second} reaches only "
            f"{route.relative_volatility:.3f} in it, under {LEAST_VOLATILITY}",
        )
    if route.flow_limit == "lower" and route.x_e is not None and route.x_e > MOST_X_E:
        raise _Refusal(
            RejectionCause.X_E,
            f"it works only once the liquid is {route.x_e:.3f} {entrainer}; "
            f"an x_E above {MOST_X_E} takes a very large flow",
        )


def _check_recovery(edges: Edges, routes: Sequence[Route], need: Requirement) -> None:
    """Where a boundary ends near the entrainer, it takes the pinch analysis to judge a route."""
    best = routes[0]
    if best.entrainer_class == "light" and best.flow_limit == "lower":
        far = _FAR_FOR_LIGHT
    else:
        far = 1.0 if best.flow_limit else _FAR_BOUNDARY
    if (best.x_e or 0) <= far:
        return
    splits = (
        first_split(each.first_product, each.end, need.fractions[0], need.purities, need.pressure)
        for each in routes
    )
    if not any(makes_split(edges.mixture.with_liquids(1), split) for split in splits):
        raise _Refusal(
            RejectionCause.PINCH,
            f"a boundary ends at {best.x_e:.2f} {edges.mixture.names[2]}, and no reflux and "
            "entrainer flow take the first column past it to both purities",
        )


def _pinch(
    edges: Edges, need: Requirement, sides: Sequence[int] = (0, 1)
) -> VolatilityPinch | None:
    pinches = [tightest_pinch(edges, side, need.purities) for side in sides]
    worst = max(pinches, key=lambda pinch: pinch.least_stages)
    if worst.least_stages > need.most_stages:
        raise _Refusal(
            RejectionCause.PINCH,
            f"{_described(edges.mixture, worst)}: the purity takes more than "
            f"{need.most_stages} stages even at total reflux",
        )
    tightest = min(pinches, key=lambda pinch: pinch.relative_volatility)
    return tightest if tightest.relative_volatility < _PINCHED else None


def _described(mixture: Mixture, pinch: VolatilityPinch) -> str:
    product = mixture.names[pinch.component]
    return (
        f"the relative volatility of {product} and {mixture.names[2]} falls to "
        f"{pinch.relative_volatility:.2f} at {pinch.fraction:.3f} {product}"
    )


def _split(edges: Edges, route: Route, need: Requirement) -> list[Notice]:
    """Refuse only if even a liquid that is nine tenths entrainer splits: short of that, a plant
    can run rich enough to stay in one phase, and its audit checks every stage.

    A heavy entrainer may reject the top product outright, if two liquids are computed.
    """
    mixture = edges.mixture
    splits = edges.splits(_TRIED)
    extracts = need.two_liquids and "extractive" in route.sequences
    for side in (1 - route.first_product,) if extracts else (0, 1):
        if splits[side, -1] and route.laroche_class != "boundary-crossing":
            raise _Refusal(
                RejectionCause.LIQUID_SPLIT,
                f"it forms two liquids with {mixture.names[side]}, "
                f"even when the boiling liquid is nine tenths {mixture.names[2]}",
            )
    computed = need.two_liquids and route.laroche_class != "boundary-crossing"
    return [] if computed else _split_notices(mixture, splits)


def split_notices(edges: Edges) -> list[Notice]:
    return _split_notices(edges.mixture, edges.splits(_TRIED))


def _split_notices(mixture: Mixture, splits: NDArray[np.bool_]) -> list[Notice]:
    return [
        Notice(
            WarningCode.LIQUID_SPLIT,
            f"{mixture.names[side]} and {mixture.names[2]} form two liquids at their boiling "
            f"point, up to about {_TRIED[splits[side]].max():.1f} {mixture.names[2]}",
        )
        for side in (0, 1)
        if splits[side].any()
    ]
