"""Sequences that recover one product in the first column, and recycle a pure entrainer."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, starmap, zip_longest

import numpy as np

from azeosynth.flowsheets.plant.layout import Layout
from azeosynth.flowsheets.plant.ports import Port, Side
from azeosynth.flowsheets.plant.units.column import ColumnUnit, column_name, column_port
from azeosynth.flowsheets.plant.units.cooler import Cooler
from azeosynth.flowsheets.plant.units.feed import FEED, FreshFeed
from azeosynth.flowsheets.plant.units.make_up import MakeUp
from azeosynth.flowsheets.sequences.guesses import (
    by_component,
    other_end,
    plan_for_split,
    product_flows,
)
from azeosynth.flowsheets.sequences.operating_points import OperatingPoint, operating_points
from azeosynth.flowsheets.specification import Separation
from azeosynth.synthesis.edges import Edges
from azeosynth.synthesis.limits import Split
from azeosynth.synthesis.limits.extractive import first_split, makes_split
from azeosynth.thermo.equilibrium import bubble_point
from azeosynth.thermo.errors import ConvergenceError
from azeosynth.thermo.mixture import Mixture


@dataclass(frozen=True)
class _Shape:
    first_end: Side  # where the first product leaves
    recycle_end: Side
    cooled: bool
    entrainer_burden: float  # roughly, the reflux that costs as much as a mole of recycle
    guesses: tuple[tuple[float, float], ...]  # entrainer and reflux


_SHAPES = {
    "extractive": _Shape(Side.TOP, Side.BOTTOM, True, 0.5, ((2.0, 1.0), (6.0, 3.0))),
    "reverse-extractive": _Shape(Side.BOTTOM, Side.TOP, False, 5.0, ((2.0, 6.0), (8.0, 30.0))),
    "direct": _Shape(Side.TOP, Side.TOP, False, 5.0, ((2.0, 6.0), (0.5, 2.0))),
    "indirect": _Shape(Side.BOTTOM, Side.BOTTOM, False, 2.0, ((2.0, 6.0), (0.5, 2.0))),
}

# With an intermediate entrainer the optimum may have no recycle at all, which is `one-column`.
_LEAST_RECYCLE = (0.1, 0.9)
_SHORT_TRAYS = ((4, 2, 5), (6, 10))
_WORKING_SHARE, _CLEARLY = 0.6, 1.1  # of entrainer in a liquid, and a relative volatility
_LEAN_SHARE = 0.25


def two_columns(sequence: str, mixture: Mixture, separation: Separation) -> Iterator[Layout]:
    """Where either product can come first, the starts for the two take turns."""
    first = first_product(mixture, separation.pressure, _SHAPES[sequence].first_end == Side.TOP)
    orders = [_with_first(sequence, mixture, separation, first)]
    if sequence == "extractive" and _can_rise(mixture, separation, 1 - first):
        other = _with_first(sequence, mixture, separation, 1 - first)
        orders.append(replace(layout, arrangement=1) for layout in other)
    for layouts in zip_longest(*orders):
        yield from filter(None, layouts)


def with_short_columns(layout: Layout) -> Layout | None:
    """A light entrainer's other optimum, from which long starting columns lead away."""
    if layout.sequence != "reverse-extractive":
        return None
    columns = zip(layout.columns[-2:], _SHORT_TRAYS, strict=True)  # after any preconcentrator
    return layout.replacing(*(replace(column, trays=trays) for column, trays in columns))


def _can_rise(mixture: Mixture, separation: Separation, product: int) -> bool:
    """Whether this is the more volatile in a working liquid, and the pinch analysis agrees."""
    shares = np.array([0.0, _LEAN_SHARE, _WORKING_SHARE])
    x = np.outer(1 - shares, np.eye(3)[product]) + np.outer(shares, np.eye(3)[2])
    k = bubble_point(mixture, x, separation.pressure).k_values
    alone, lean, working = k[:, product] / k[:, 1 - product]
    # A little entrainer may lift a product that more of it would hold down.
    if working > _CLEARLY or (separation.basis.buildable and alone < 1 < max(lean, working)):
        with suppress(ConvergenceError):
            return makes_split(mixture, _split(mixture, separation, product, Side.TOP))
    return False


def _split(mixture: Mixture, separation: Separation, first: int, end: Side) -> Split:
    share = float(separation.feed_fractions(mixture)[0])
    return first_split(first, end.value, share, separation.purities, separation.pressure)


def _with_first(
    sequence: str, mixture: Mixture, separation: Separation, first: int
) -> Iterator[Layout]:
    """The entrainer enters on the side of the feed towards the first product."""
    shape = _SHAPES[sequence]
    on_top, recycle = shape.first_end == Side.TOP, column_port(1, shape.recycle_end)
    product = product_flows(mixture, separation, first)
    entrainer_at = len(separation.flows)
    cooler = [Cooler(inlet=recycle, solvent=entrainer_at)] if shape.cooled else []
    make_up = MakeUp(
        component=entrainer_at,
        recycle=cooler[0].outlets[0] if cooler else recycle,
        pure=True,
        least=_LEAST_RECYCLE if shape.first_end == shape.recycle_end else None,
    )
    inlets = (make_up.outlets, (FEED,))[:: 1 if on_top else -1]
    split = _split(mixture, separation, first, shape.first_end)
    points = operating_points(mixture, separation, split, shape.entrainer_burden)
    for entrainer, reflux, pressure in chain(points, starmap(OperatingPoint, shape.guesses)):
        sections = _sections(mixture, separation, first, pressure or separation.pressure)
        returned = np.array([0.0, 0.0, entrainer])
        onward = separation.feed_fractions(mixture) + returned - product
        distillate = float((product if on_top else onward).sum())
        second = separation.feed_fractions(mixture) * np.eye(3)[1 - first]
        top = second if shape.recycle_end == Side.BOTTOM else onward - second
        recovery = plan_for_split(
            mixture,
            {column_port(0, other_end(shape.first_end)): onward},
            top,
            1,
            separation.pressure,
            1 - max(separation.purities),
        )
        column = _first_column(inlets, sections[:: 1 if on_top else -1], reflux, distillate)
        yield Layout(
            sequence=sequence,
            units=(FreshFeed(), replace(column, pressure=pressure), recovery, *cooler, make_up),
            products=by_component(
                first, column_port(0, shape.first_end), column_port(1, other_end(shape.recycle_end))
            ),
            returns=((recycle, tuple(returned)),),
        )


def one_column(mixture: Mixture, separation: Separation) -> Iterator[Layout]:
    """A trickle of an intermediate entrainer gathers in the column, and leaves in the products."""
    up = first_product(mixture, separation.pressure, on_top=True)
    share = float(separation.feed_fractions(mixture)[up])
    # Beside a maximum-boiling azeotrope the hard end is the bottom, so the column is turned over.
    kind = Edges.of(mixture, separation.pressure).pair_kind
    order = -1 if kind == "max" and separation.basis.buildable else 1
    # Such a column has several steady states. Too much entrainer at the start picks the useful one.
    for entrainer, reflux in ((0.05, 3.0), (0.3, 8.0)):
        distillate = share + entrainer / 3
        supply = MakeUp(component=len(separation.flows), start=entrainer)
        feeds, trays = (supply.outlets, (FEED,))[::order], (45, 20, 10)[::order]
        column = _first_column(feeds, trays, reflux, distillate)
        yield Layout(
            sequence="one-column",
            units=(FreshFeed(), supply, column),
            products=by_component(up, column_port(0, Side.TOP), column_port(0, Side.BOTTOM)),
        )


def _first_column(
    feeds: tuple[tuple[Port, ...], ...], trays: tuple[int, ...], reflux: float, distillate: float
) -> ColumnUnit:
    return ColumnUnit(
        name=column_name(0),
        feeds=feeds,
        slot=0,
        trays=trays,
        reflux_ratio=reflux / distillate,
        distillate=distillate,
    )


def first_product(mixture: Mixture, pressure: float, on_top: bool) -> int:
    """Amid much entrainer, the more volatile goes up and the other down."""
    k = bubble_point(mixture, [0.05, 0.05, 0.9], pressure).k_values
    return int((k[1] > k[0]) == on_top)


def _sections(
    mixture: Mixture, separation: Separation, first: int, pressure: float
) -> tuple[int, ...]:
    """From the first product's end: some twice Fenske's trays to shed the entrainer, the other
    feed component, and the product itself.
    """
    edge = -np.log(1 - max(separation.purities))
    logits = np.linspace(-edge, 1.0, 12)
    entrainer = 1 / (1 + np.exp(-logits))
    x = np.outer(1 - entrainer, np.eye(3)[first]) + np.outer(entrainer, np.eye(3)[2])
    ln_k = np.log(bubble_point(mixture, x, pressure).k_values)
    steps = np.maximum(np.abs(ln_k[:, [first]] - ln_k[:, [2, 1 - first]]), 0.05)
    shedding = 2 + 1.5 * np.ptp(logits) * np.mean(1 / steps[:, 0])
    middle = 2 * edge / steps[-1, 1]
    return int(np.clip(shedding, 4, 60)), int(np.clip(middle, 14, 80)), 14
