"""A column in a design."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from azeosynth.flowsheets.column.audit import column_residuals, split_warnings
from azeosynth.flowsheets.column.cost_sheet import column_costs
from azeosynth.flowsheets.column.data import ColumnResult, StageFeed
from azeosynth.flowsheets.column.equations import ENTHALPY_UNIT
from azeosynth.flowsheets.column.hydraulics import diameter_of
from azeosynth.flowsheets.column.internals import Internals, internals_of
from azeosynth.flowsheets.column.margin import minimum_reflux_ratio
from azeosynth.flowsheets.costing.exchangers import Service
from azeosynth.flowsheets.costing.items import CostItem
from azeosynth.flowsheets.plant.ports import Port, PortFlow, Side
from azeosynth.flowsheets.plant.stability import thermal_warnings
from azeosynth.flowsheets.plant.trays import USUAL_MOST_STAGES, marks
from azeosynth.flowsheets.plant.units.column import LEAST_DUTY, ColumnState, ColumnUnit
from azeosynth.flowsheets.plant.units.mixer import mixed
from azeosynth.flowsheets.readout.streams import StoredPlant, UnitReader
from azeosynth.flowsheets.specification import OCONNELL
from azeosynth.thermo.codes import WarningCode
from azeosynth.thermo.equilibrium import vapour_warnings
from azeosynth.thermo.errors import Notice
from azeosynth.thermo.mixture import Mixture
from azeosynth.thermo.transport import liquid_lines

_MAIN = 0.3  # of the liquid in a column
_IDLE = 0.002  # of its reboiler's duty, in a column's condenser
_WIDEST = 10.0  # m
_HOT = 523.15  # K, about where organic solvents start to decompose


class ColumnReader(UnitReader[ColumnUnit]):
    @staticmethod
    def restored(unit: ColumnUnit, stored: StoredPlant) -> ColumnState:
        profile = stored.profiles[unit.name]
        stages = sorted({each.stage or 0 for each in stored.streams if each.target == unit.name})
        sections = tuple((np.diff([1, *stages, len(profile.x)]) - 1).tolist())
        return ColumnState(sections, profile, unit.name in stored.packed)

    @cached_property
    def internals(self) -> Internals:
        own = self.plant.state(self.unit)
        diameter = float(diameter_of(own.profile.area(self.mixture, self.separation.basis)))
        return internals_of(self.mixture, self.separation, own.profile, diameter, packed=own.packed)

    @cached_property
    def result(self) -> ColumnResult:
        feeds = tuple(map(self._feed, marks(self.plant.state(self.unit).trays)[:-1]))
        profile = self.plant.state(self.unit).profile
        column = profile.result(self.unit.name, self.mixture, feeds, self.separation.basis)
        return replace(column, size=self.internals.size)

    def _feed(self, stage: int) -> StageFeed:
        """Made from the streams, so that a column's balances also check its connections."""
        place = self.unit.name, stage - self.unit.hidden_rows
        parts = [flow for _, flow, s in self.table.rows if (s.target, s.stage) == place]
        flows, whole = np.sum([part.flows for part in parts], axis=0), parts[0]
        if any(part.temperature != whole.temperature for part in parts):
            whole = mixed(self.mixture, parts, min(part.pressure for part in parts))
        return StageFeed(
            stage=stage,
            flows=tuple(flows.tolist()),
            temperature=whole.temperature,
            vapour_fraction=whole.vapour_fraction,
            enthalpy=float(sum(part.heat for part in parts) / flows.sum()),
        )

    def stream_name(self, side: Side) -> str:
        return f"{self.unit.name} {'distillate' if side is Side.TOP else 'bottoms'}"

    def stream(self, side: Side) -> tuple[PortFlow, dict[str, Any]]:
        flow, origin = super().stream(side)
        return flow, origin | {"outlet": side.value}

    def entrance(self, port: Port) -> dict[str, Any]:
        position = next(n for n, ports in enumerate(self.unit.feeds) if port in ports)
        stage = marks(self.plant.state(self.unit).trays)[position]
        return {"target": self.unit.name, "stage": stage - self.unit.hidden_rows}

    def errors(self) -> dict[str, float]:
        limit = self.separation.reboiler_temperature_limit or np.inf
        excess = max(0.0, self.result.temperature[-1] / limit - 1)
        residuals = column_residuals(self.mixture, self.result)
        return residuals | {f"reboiler temperature of {self.unit.name}": excess}

    def services(self, earlier: list[Service]) -> list[Service]:
        column = self.result
        ends = (values[[0, -1]].tolist() for values in (column.temperature, column.pressure))
        return earlier + self.unit.services((column.condenser_duty, column.reboiler_duty), *ends)

    def cost_items(self) -> list[CostItem]:
        return column_costs(self.result, self.internals, self.separation)

    def summary(self) -> dict[str, Any]:
        least = minimum_reflux_ratio(self.mixture, self.result)
        return {"columns": (self.result,), "minimum_reflux_ratios": (least,)}

    def warnings(self) -> list[Notice]:
        column = self.result
        notices = list(split_warnings(self.mixture, column))
        if not any(self.separation.limits(self.unit.slot).stages):
            notices += _height_warnings(column, self.separation.basis.buildable)
        notices += thermal_warnings(self.mixture, self.separation, column)
        if self.separation.tray_efficiency == OCONNELL:
            notices += _viscosity_warnings(self.mixture, column)
        notices += vapour_warnings(self.mixture, column.name, column.pressure.max())
        least = LEAST_DUTY * ENTHALPY_UNIT * self.separation.total_flow
        if column.reboiler_duty < 1.01 * least:
            message = (
                f"the reboiler of {column.name} boils next to nothing, so a plant without it, or "
                "without that column, would be cheaper"
            )
            notices.append(Notice(WarningCode.AT_BOUND, message))
        elif column.has_condenser and column.condenser_duty < _IDLE * column.reboiler_duty:
            message = (
                f"next to nothing rises through {column.name}, whose reboiler only heats its feed, "
                "so a plant without that column may be cheaper"
            )
            notices.append(Notice(WarningCode.AT_BOUND, message))
        if column.diameter > _WIDEST:
            message = (
                f"{column.name} is {column.diameter:.1f} m wide, beyond the cost correlations; "
                "a real plant would run columns in parallel"
            )
            notices.append(Notice(WarningCode.COST_RANGE, message))
        if (hottest := column.temperature.max()) > _HOT:
            message = (
                f"the reboiler of {column.name} runs at {hottest:.0f} K, where many organic "
                "compounds decompose; consider a vacuum"
            )
            notices.append(Notice(WarningCode.HIGH_TEMPERATURE, message))
        return notices


def _viscosity_warnings(mixture: Mixture, column: ColumnResult) -> list[Notice]:
    return [
        Notice(
            WarningCode.ESTIMATED_PROPERTY,
            f"the viscosity of {each.name} is in no table, so the trays' efficiency rests on that "
            "of a typical solvent",
        )
        for each, share in zip(mixture.components, column.x.mean(axis=0), strict=True)
        if share > _MAIN and not liquid_lines(each).tabulated
    ]


def _height_warnings(column: ColumnResult, buildable: bool) -> list[Notice]:
    if column.stages < USUAL_MOST_STAGES:
        return []
    if column.stages == USUAL_MOST_STAGES:
        message = f"{column.name} is at the usual limit of {column.stages} stages"
        return [Notice(WarningCode.STAGE_LIMIT, f"{message}; a higher max_stages may be cheaper")]
    message = (
        f"{column.name} has {column.stages} stages, since no plant was found with "
        f"{USUAL_MOST_STAGES}"
    ) + "; it is costed as one shell, and a real one would be several" * (not buildable)
    return [Notice(WarningCode.TALL_COLUMN, message)]


READER = ColumnReader
