"""The balances of a column's stages, for every model of a column but the audit.

Arrays have one row a stage, from the top, and hold numbers or, as objects, Pyomo expressions or
CasADi symbols. What goes up from the first stage is the distillate, a liquid, and what goes down
from the last is the bottoms.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.linalg.lapack import dgbsv

from azeosynth.flowsheets.column.data import StageFeed
from azeosynth.thermo.algebra import Array, Value


def stage_gains(
    falling: NDArray[Any], rising: NDArray[Any], in_liquid: NDArray[Any], in_vapour: NDArray[Any]
) -> NDArray[Any]:
    """What enters each stage less what leaves it, without feeds and duties.

    `falling` and `rising` are the flows that leave each stage. The phases have a column for each
    thing that a mole of them carries, such as a component or heat.
    """
    above, own, below = stage_terms(*streams(falling, rising, in_liquid, in_vapour))
    return above + own + below


def streams(
    falling: NDArray[Any], rising: NDArray[Any], in_liquid: NDArray[Any], in_vapour: NDArray[Any]
) -> tuple[NDArray[Any], NDArray[Any]]:
    """What is carried down and up from each stage. Being linear, it also serves for slopes."""
    shape = (-1, *[1] * (in_liquid.ndim - 1))
    return falling.reshape(shape) * in_liquid, rising.reshape(shape) * carried_up(
        in_liquid, in_vapour
    )


def carried_up(in_liquid: NDArray[Any], in_vapour: NDArray[Any]) -> NDArray[Any]:
    """What a mole carries up from each stage: no vapour leaves a total condenser."""
    return np.concatenate([in_liquid[:1], in_vapour[1:]])


def stage_terms(down: NDArray[Any], up: NDArray[Any]) -> NDArray[Any]:
    """Each stage's gain from the stage above, from its own streams, and from the stage below.

    Given the streams' slopes, these are the three diagonals of the gains' block Jacobian.
    """
    terms = np.zeros((3, *down.shape), dtype=down.dtype)
    terms[0, 1:], terms[1], terms[2, :-1] = down[:-1], -down - up, up[1:]
    return terms


def banded(blocks: Array) -> Array:
    """Three diagonals of square blocks, laid out as by `stage_terms`, in LAPACK's storage."""
    _, stages, width, _ = blocks.shape
    bands = np.zeros(((stages + 2) * width, 6 * width - 2))
    bands.ravel()[_band_places(stages, width)] = blocks
    return bands[width:-width].T


@lru_cache(maxsize=16)
def _band_places(stages: int, width: int) -> NDArray[np.int_]:
    """Each column of the matrix takes room for the factors, and then its entries from the top."""
    side, stage, row, column = np.indices((3, stages, width, width))
    below_diagonal = (1 - side) * width + row - column
    return ((stage + side) * width + column) * (6 * width - 2) + 4 * width - 2 + below_diagonal


def solve_stages(bands: Array, right: Array, shift: Array | float = 0.0) -> Array:
    """Solve with a matrix from `banded`, plus `shift` on its diagonal.

    Both `right` and the result have one row a stage.
    """
    reach, matrix = len(bands) // 3, bands.copy(order="F")
    matrix[2 * reach] += shift
    # SciPy's `solve_banded` takes longer over its arguments than LAPACK does over the matrix.
    *_, found, failure = dgbsv(reach, reach, matrix, right.ravel(), overwrite_ab=True)
    if failure:
        raise np.linalg.LinAlgError("singular matrix")
    return found.reshape(right.shape)


def symbols(entries: Iterable[Value]) -> NDArray[np.object_]:
    """A flat array that holds each entry whole."""
    return np.fromiter(entries, dtype=object)


def stage_feed_arrays(feeds: Sequence[StageFeed], stages: int) -> tuple[Array, Array]:
    """Component flows (mol/s) and heat (W) fed to each stage."""
    flows, heat = np.zeros((stages, len(feeds[0].flows))), np.zeros(stages)
    for feed in feeds:
        flows[feed.stage - 1] += feed.flows
        heat[feed.stage - 1] += sum(feed.flows) * feed.enthalpy
    return flows, heat
