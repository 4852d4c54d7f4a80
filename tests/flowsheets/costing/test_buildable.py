import math
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from azeosynth.flowsheets import ColumnLimits, CostBasis, Separation, design_sequence
from azeosynth.flowsheets.column.internals import _keys
from azeosynth.flowsheets.costing.auxiliaries import pump
from azeosynth.thermo.mixture import Mixture

PLANT = CostBasis.named("plant")
AROMATICS = Mixture.of(["benzene", "toluene"])
DRYING = Mixture.of(["ethanol", "water", "DMSO"])


def column_of(**keys):
    separation = Separation(**{"flows": (14, 14), "basis": PLANT} | keys)
    return design_sequence(AROMATICS, separation, "conventional")


@pytest.fixture(scope="module")
def dried():
    return design_sequence(DRYING, Separation(flows=(14, 14), basis=PLANT), options=())


def test_real_trays_follow_oconnell_and_make_the_pressure_drop():
    [column] = column_of().columns
    # α is about 2.4 and μ about 0.28 mPa·s, for which O'Connell's chart gives 55 %.
    assert column.size.efficiency == pytest.approx(0.55, abs=0.02)
    assert column.size.trays == math.ceil((column.stages - 2) / column.size.efficiency)
    assert column.size.height == pytest.approx(0.6096 * column.size.trays + 3.05)
    assert np.ptp(column.pressure) / column.size.trays == pytest.approx(690, rel=0.06)


def test_a_textbook_column_is_matched():
    """T-101 of the toluene hydrodealkylation plant (Turton et al.), by model-labelled figures."""
    separation = Separation(
        flows=(106.3 / 3.6, 35.0 / 3.6),
        purities=(105.2 / 105.6, 34.6 / 35.7),
        pressure=2.5e5,
        feed_temperature=363.15,
        optimise_pressures=False,
        basis=PLANT,
    )
    [column] = design_sequence(AROMATICS, separation, "conventional").columns
    assert column.size.height == pytest.approx(29, rel=0.15)
    assert column.diameter == pytest.approx(1.5, rel=0.15)
    # The book's column is no optimum, so its duty is compared at its own reflux ratio.
    held = replace(separation, columns=(ColumnLimits(reflux_ratio=(1.75, 1.75)),))
    [column] = design_sequence(AROMATICS, held, "conventional").columns
    assert column.reboiler_duty == pytest.approx(9045e6 / 3600, rel=0.05)


def test_a_small_column_is_packed_and_a_tall_one_has_two_shells():
    assert column_of(flows=(1, 1)).columns[0].size.packed_height
    tall = column_of(columns=(ColumnLimits(stages=(70, 70)),), optimise_pressures=False)
    assert tall.columns[0].size.shells == 2


def test_an_efficiency_adds_only_height_to_a_released_basis():
    fixed = {"basis": CostBasis(), "columns": (ColumnLimits(stages=(30, 30)),)}
    ideal, real = column_of(**fixed), column_of(efficiency=0.5, **fixed)
    assert real.columns[0].size.height == pytest.approx(2 * ideal.columns[0].size.height)
    assert [each.name for each in real.costs] == [each.name for each in ideal.costs]


def test_a_temperature_limit_is_held_by_a_vacuum_that_is_paid_for(dried):
    recovery = dried.columns[1]
    assert recovery.temperature[-1] <= 423.15 and recovery.pressure[0] < 0.4e5
    assert {"C2 vacuum system", "C2 packing", "first fill"} <= {each.name for each in dried.costs}
    assert dried.to_pyomo().tac() == pytest.approx(dried.tac, rel=1e-4)


def test_a_released_basis_only_warns_of_the_limit():
    design = design_sequence(DRYING, Separation(flows=(14, 14)), options=())
    assert design.columns[1].temperature[-1] > 450
    assert "thermal_limit" in [each.code for each in design.warnings]


def test_a_limit_on_a_feed_component_is_held():
    design = column_of(temperature_limits=(("108-88-3", 365.0),))
    assert design.columns[0].temperature[-1] <= 365.0


def test_the_carbon_dioxide_is_mostly_that_of_the_steam(dried):
    gigajoules = sum(column.reboiler_duty for column in dried.columns) * 8000 * 3600 / 1e9
    assert 1 < dried.co2 / (gigajoules * 0.0503 / 0.8) < 1.2


def test_a_pump_of_one_kilowatt_costs_what_turton_gives():
    in_2001 = replace(PLANT, index=1518.1 * 397 / 585.7)
    assert pump(0.0, 0.0, in_2001, np)[0] == pytest.approx(2 * 3.3 * 2450, rel=1e-3)


@pytest.mark.parametrize(("light", "entrainer"), [(0.5, 2.0), (0.5, 90.0), (0.02, 3.0)])
def test_the_key_components_are_the_feeds_however_much_entrainer_there_is(light, entrainer):
    bottom = np.array([1e-3 * light, 1 - light, entrainer])
    column = SimpleNamespace(
        distillate=light,
        liquid=[bottom.sum()],
        x=np.array([[0.998, 0.0019, 0.0001], bottom / bottom.sum()]),
    )
    assert _keys(column) == (0, 1)
