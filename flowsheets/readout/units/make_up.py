"""The entrainer's make-up in a design. It is shown entering the next unit beside the recycle."""

from typing import Any

from azeosynth.flowsheets.costing.items import CostItem, entrainer_items
from azeosynth.flowsheets.plant.ports import Port, PortFlow, Side
from azeosynth.flowsheets.plant.units.make_up import MakeUp
from azeosynth.flowsheets.readout.streams import StoredPlant, UnitReader
from azeosynth.thermo.codes import WarningCode
from azeosynth.thermo.errors import Notice

_IDLE_PURITY = 0.1  # of entrainer, in a recycle that should be nearly all entrainer
_IDLE_IN_AZEOTROPE = 0.01


class MakeUpReader(UnitReader[MakeUp]):
    @staticmethod
    def restored(unit: MakeUp, stored: StoredPlant) -> float:
        return next(sum(stream.flows) for stream in stored.streams if stream.name == unit.name)

    def stream_name(self, side: Side) -> str:
        return self.unit.name

    def stream(self, side: Side) -> tuple[PortFlow, dict[str, Any]]:
        return self.unit.fresh(self.plant), {"source": None}

    def entrance(self, port: Port) -> dict[str, Any]:
        return self.table.destination(Port(self.unit.name))

    def errors(self) -> dict[str, float]:
        if not self.unit.pure or (purity := self._purity()) is None:
            return {}
        low, high = self.separation.recycle_purity
        return {"recycle purity": max((low or 0) - purity, purity - (high or 1), 0.0)}

    def warnings(self) -> list[Notice]:
        least = _IDLE_PURITY if self.unit.pure else _IDLE_IN_AZEOTROPE
        if (purity := self._purity()) is None or purity > least:
            return []
        message = (
            f"the recycle is only {100 * purity:.2g} % {self.mixture.names[self.unit.component]}, "
            "so this plant works almost without its entrainer, and may be a pressure swing in "
            "all but name"
        )
        return [Notice(WarningCode.AT_BOUND, message)]

    def cost_items(self) -> list[CostItem]:
        mass_flow = float(self.mixture.molar_masses @ self.unit.fresh(self.plant).flows)
        own = self.unit.component
        whole = self.mixture.molar_masses[own] * self.plant.flow(Port(self.unit.name)).flows[own]
        return entrainer_items(self.unit.name, mass_flow, float(whole), self.separation.basis)

    def summary(self) -> dict[str, Any]:
        whole = self.plant.flow(Port(self.unit.name))
        return {
            "entrainer_flow": whole.total,
            "entrainer_temperature": whole.temperature,
            "recycle_purity": self._purity(),
        }

    def _purity(self) -> float | None:
        recycle = self.unit.recycle
        return float(self.plant.flow(recycle).x[self.unit.component]) if recycle else None


READER = MakeUpReader
