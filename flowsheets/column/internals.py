"""From equilibrium stages to a real column: trays or packing, its height, and its pressure drop."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from azeosynth.flowsheets.column.data import ColumnResult, ColumnSize
from azeosynth.flowsheets.column.profile import Profile
from azeosynth.flowsheets.costing.basis import CostBasis
from azeosynth.flowsheets.costing.column import ENDS, PACKED_SHARE, Construction
from azeosynth.flowsheets.costing.douglas import column_height
from azeosynth.flowsheets.specification import OCONNELL, Separation
from azeosynth.thermo.algebra import ATMOSPHERE, Array
from azeosynth.thermo.mixture import Mixture
from azeosynth.thermo.transport import ln_viscosity

VACUUM_BELOW = 0.985 * ATMOSPHERE  # so that a column at 1 bar needs no vacuum system
TRAY_DROP = 690.0  # Pa, which is 0.1 psi
PACKING_DROP = 150.0  # Pa a metre
PACKED_BELOW, _NARROWEST_TRAY = 0.5e5, 0.6  # Pa at the top, and m
_HETP = 0.6  # m, for a liquid that gives trays the typical efficiency or more
TYPICAL_EFFICIENCY = 0.5
TALLEST_SHELL = 53.0  # m
_OCONNELL_RANGE = (0.1, 10.0)  # of α·μ/(mPa·s) in his data
_KEY_SHARE = 0.01  # of all that leaves a column
_OF_THE_SECOND = 0.1  # of its second largest component


@dataclass(frozen=True, kw_only=True, eq=False)
class Internals:
    built: Construction
    size: ColumnSize
    stage_drop: float  # Pa across one equilibrium stage


def internals_of(
    mixture: Mixture,
    separation: Separation,
    column: Profile | ColumnResult,
    diameter: float,
    *,
    stages: int | None = None,
    packed: bool | None = None,
    whole: bool = True,
) -> Internals:
    """For a profile with a condenser's row, as if it had so many `stages`.

    `packed` is by default decided by pressure and diameter. `whole` rounds the trays up.
    """
    basis, stages, top = separation.basis, stages or len(column.x), float(column.pressure[0])
    if (asked := separation.tray_efficiency) is None:
        size = ColumnSize(trays=stages - 2, efficiency=1.0, height=column_height(stages, basis))
        built = Construction(stage_height=basis.tray_spacing)
        return Internals(built=built, size=size, stage_drop=separation.pressure_drop)
    efficiency = oconnell_efficiency(mixture, column) if asked == OCONNELL else float(asked)
    if packed is None:  # an efficiency that the user gives is that of trays
        suited = top < PACKED_BELOW or diameter < _NARROWEST_TRAY
        packed = basis.buildable and asked == OCONNELL and suited
    trays = math.ceil((stages - 2) / efficiency - 1e-9)
    per_stage = trays / (stages - 2) if whole else 1 / efficiency
    stage_height, drop = basis.tray_spacing * per_stage, TRAY_DROP * per_stage
    hetp = _HETP * max(1.0, TYPICAL_EFFICIENCY / efficiency)
    if packed:
        trays, stage_height, drop = 0, hetp / PACKED_SHARE, PACKING_DROP * hetp
    ends = mixture.liquid_volume(list(column.x[[0, -1]].T), column.temperature[[0, -1]])
    built = Construction(
        stage_height=stage_height,
        packed=int(packed),
        shells=shells_for(stages, stage_height, basis, packed=packed),
        vacuum=int(top < VACUUM_BELOW),
        top_volume=float(ends[0]),
        bottom_volume=float(ends[1]),
    )
    size = ColumnSize(
        trays=trays,
        efficiency=efficiency,
        height=built.height(stages, basis),
        packed_height=hetp * (stages - 2) if packed else None,
        shells=built.shells,
    )
    drop = drop if separation.computes_pressure_drop else separation.pressure_drop
    return Internals(built=built, size=size, stage_drop=drop)


def shells_for(stages: int, stage_height: float, basis: CostBasis, *, packed: bool) -> int:
    filled = stage_height * (stages - 2)
    if not packed:
        filled = basis.tray_spacing * math.ceil(filled / basis.tray_spacing - 1e-9)
    return math.ceil(filled / (TALLEST_SHELL - ENDS)) if basis.buildable else 1


def typical_drop(top: float) -> float:
    """Across a stage, before the column's own internals are known."""
    return PACKING_DROP * _HETP if top < PACKED_BELOW else TRAY_DROP / TYPICAL_EFFICIENCY


def oconnell_efficiency(mixture: Mixture, column: Profile | ColumnResult) -> float:
    """0.503·(α·μ)^−0.226 (Duss and Taylor 2018, Eq. 2), at the geometric means over the trays."""
    x, temperature, pressure = column.x[1:], column.temperature[1:], column.pressure[1:]
    x = np.maximum(x, 0)
    light, heavy = _keys(column)
    ln_k = mixture.ln_k_kernel(x, temperature, pressure)[0]
    ln_alpha = np.abs(ln_k[:, light] - ln_k[:, heavy]).mean()
    ln_mu = ln_viscosity(mixture.components, list(x.T), temperature).mean()
    return float(0.503 * np.clip(1e3 * np.exp(ln_alpha + ln_mu), *_OCONNELL_RANGE) ** -0.226)


def _keys(column: Profile | ColumnResult) -> tuple[int, int]:
    """Of the main components, the two between which the split falls."""
    ends: Array = np.maximum(
        [column.distillate * column.x[0], column.liquid[-1] * column.x[-1]], 1e-30
    )
    amounts, rising = ends.sum(axis=0), np.log(ends[0] / ends[1])
    # Much entrainer must not hide the feed's components, nor a dilute feed its product.
    least = min(_KEY_SHARE * amounts.sum(), _OF_THE_SECOND * np.sort(amounts)[-2])
    main = np.union1d(np.flatnonzero(amounts >= least), ends.argmax(axis=1))
    order = sorted(main.tolist(), key=lambda i: -rising[i])
    return max(
        pairwise(order),
        key=lambda pair: (
            rising[pair[0]] > 0 >= rising[pair[1]],
            rising[pair[0]] - rising[pair[1]],
        ),
    )
