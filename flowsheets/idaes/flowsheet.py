"""A finished plant as an IDAES flowsheet: one arc for each row of its stream table."""

from dataclasses import replace
from importlib.util import find_spec
from typing import Any

import pyomo.environ as pyo
from idaes.core import FlowsheetBlock
from idaes.models.unit_models import Feed, Product
from pyomo.environ import units
from pyomo.network import Arc

from azeosynth.flowsheets.column.equations import ENTHALPY_UNIT
from azeosynth.flowsheets.idaes.properties import MixtureParameterBlock
from azeosynth.flowsheets.idaes.state import MOLAR_FLOW
from azeosynth.flowsheets.plant.assembly import Assembly, idle_services
from azeosynth.flowsheets.plant.ports import Port, PortFlow, handler
from azeosynth.flowsheets.plant.problem import Form, PlantState
from azeosynth.flowsheets.readout.streams import StreamRow, StreamTable
from azeosynth.thermo.errors import InputError

_UNITS = f"{__package__}.units"


def idaes_flowsheet(state: PlantState, utilities: dict[str, str | None]) -> Any:
    """`utilities` names the utility of each exchanger that the plant has."""
    for unit in state.layout.units:
        if find_spec(f"{_UNITS}.{unit.kind}") is None:
            raise InputError(
                f"the IDAES hand-over has no model of a {unit.kind.replace('_', ' ')}, which this "
                "plant needs; to_pyomo() gives the whole plant"
            )
    for column in state.layout.columns:
        profile = state.state(column).profile
        if state.mixture.split_kernel(profile.x, profile.temperature)[0].any():
            raise InputError(
                f"the IDAES hand-over has one liquid, and {column.name} has stages with two; "
                "to_pyomo() gives the whole plant"
            )
    state = state.carried_to(replace(state.problem, mixture=state.mixture.with_liquids(1)))
    model = pyo.ConcreteModel(state.layout.sequence)
    model.fs = FlowsheetBlock(dynamic=False)
    IdaesPlant(model.fs, state, idle_services(state.problem, utilities)).hand_over(utilities)
    return model


class IdaesPlant(Assembly):
    """A unit's block also gives the IDAES port and state of each `inlet` and `outlet`."""

    def __init__(self, fs: Any, state: PlantState, idle: set[str]) -> None:
        fs.properties = MixtureParameterBlock(mixture=state.mixture)
        super().__init__(fs, state.problem, Form.PLAIN, idle)
        self.state, self.rows = state, StreamTable(state).rows
        self.arriving: dict[Port, Any] = {}  # the state at the far end of each stream
        for unit in state.layout.units:
            self.blocks[unit.name] = handler(_UNITS, unit, "BLOCK")(self, unit)
        for row in self.rows:
            self._add_arc(row)
        pyo.TransformationFactory("network.expand_arcs").apply_to(fs.model())
        # Pyomo's ports hold their arcs weakly, and break once one that a user deleted is collected.
        fs._kept_arcs = list(fs.component_objects(Arc))
        self.complete()
        for block in self.blocks.values():
            block.load(state)

    def flow(self, port: Port) -> PortFlow:
        state, names = self.arriving[port], self.problem.mixture.names
        scale = MOLAR_FLOW * self.problem.separation.total_flow
        return PortFlow(
            state.flow_mol / scale,
            [state.mole_frac_comp[name] for name in names],
            [state.flow_mol_comp[name] / scale for name in names],
            state.flow_mol / scale * state.enth_mol / (units.J / units.mol) / ENTHALPY_UNIT,
            state.temperature / units.K,
            state.pressure / units.Pa,
        )

    def _add_arc(self, row: StreamRow) -> None:
        fs, stream, name = self.root, row.stream, identifier(row.stream.name)
        blocks: dict[str, Any] = self.blocks
        if stream.source is None:
            fs.add_component(name, feed := Feed(property_package=fs.properties))
            source, start = feed.outlet, feed.properties[0]
        else:
            source, start = blocks[stream.source].outlet(row)
        if stream.target is None:
            fs.add_component(f"{name}_product", product := Product(property_package=fs.properties))
            target, end = product.inlet, product.properties[0]
        else:
            target, end = blocks[stream.target].inlet(row)
        fs.add_component(f"{name}_stream", Arc(source=source, destination=target))
        self.arriving[row.port] = end
        for state in (start, end):
            self._load(state, row.flow)
        if stream.source is None:
            source.fix()

    def _load(self, state: Any, flow: PortFlow) -> None:
        mixture, x = self.problem.mixture, [max(float(each), 0.0) for each in flow.x]
        # A make-up's flow may be nil.
        liquid = mixture.liquid_enthalpy(x, flow.temperature)
        enthalpy = flow.heat / flow.total if flow.total else liquid
        state.flow_mol, state.enth_mol, state.pressure = flow.total, float(enthalpy), flow.pressure
        state.mole_frac_comp.set_values(dict(zip(mixture.names, x, strict=True)))
        state.flash()


def identifier(name: str) -> str:
    return name.replace(" ", "_").replace("-", "_")
