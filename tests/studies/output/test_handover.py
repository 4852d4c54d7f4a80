import gc
import json
import runpy
import subprocess
import sys

import pyomo.environ as pyo
import pytest
from idaes.core.util import DiagnosticsToolbox
from idaes.core.util.model_statistics import degrees_of_freedom, large_residuals_set
from pyomo.network import Arc
from pyomo.repn.plugins.nl_writer import NLWriter
from pyomo.util.check_units import assert_units_consistent

from azeosynth.flowsheets import release
from azeosynth.studies import Study, run
from azeosynth.studies.output.study_results import DesignResult
from azeosynth.thermo.errors import InputError

THF_WATER = {
    "feed": {"components": {"THF": 0.5, "water": 0.5}},
    "products": {"purity": 0.98},
    "entrainers": {"candidates": ["DMSO"]},
    "columns": {"max_stages": 12, "pressure_drop": "0.5 kPa"},
    "optimisation": {
        "sequences": ["extractive", "pressure-swing"],
        "feed_heater": True,
        "heat_integration": True,
    },
}


@pytest.fixture(scope="module")
def designs():
    found = run(Study.from_dict(THF_WATER), workers=1, progress=False).designs
    return {(each.sequence, *each.options): each for each in found}


def solved(model):
    pyo.assert_optimal_termination(pyo.SolverFactory("azeosynth.ipopt").solve(model))
    return pyo.value(getattr(model, "fs", model).tac)


@pytest.mark.parametrize("form", ["to_pyomo", "to_idaes"])
@pytest.mark.parametrize(
    "plant", [("extractive", "feed-heater"), ("pressure-swing", "heat-integration")]
)
def test_models_stand_at_the_solution_and_optimise_again(designs, plant, form):
    design = designs[plant]
    model = getattr(design, form)()
    assert degrees_of_freedom(model) == 0
    assert not large_residuals_set(model, 0.1 if form == "to_idaes" else 1e-6)  # W, or scaled
    assert solved(model) == pytest.approx(design.tac_usd_per_year, rel=1e-3)
    release(model)
    assert solved(model) == pytest.approx(design.tac_usd_per_year, rel=1e-3)


def test_the_plain_model_suits_any_solver_and_takes_a_constraint(designs, tmp_path):
    design = designs["extractive", "feed-heater"]
    model = design.to_pyomo()
    with (tmp_path / "model.nl").open("w") as file:
        written = NLWriter().write(model, file, linear_presolve=False)
    assert len(written.variables) == len(written.constraints)
    least = 1.5 * model.entrainer_flow.value
    release(model)
    model.more = pyo.Constraint(expr=model.entrainer_flow >= least)
    assert solved(model) > 1.001 * design.tac_usd_per_year
    assert model.entrainer_flow.value == pytest.approx(least)


def test_units_and_structure_satisfy_idaes():
    # Pyomo's check walks a shared expression at each use, which takes minutes with a real vapour.
    plant = {"sequences": ["extractive"], "feed_heater": True}
    study = Study.from_dict(THF_WATER | {"thermo": {"model": "dortmund"}, "optimisation": plant})
    designs = run(study, workers=1, progress=False).designs
    model = next(each for each in designs if each.options).to_idaes()
    assert_units_consistent(model)
    DiagnosticsToolbox(model).assert_no_structural_warnings(
        ignore_evaluation_errors=True, ignore_unit_consistency=True
    )


def test_the_ports_of_a_deleted_arc_can_be_joined_again(designs):
    fs = (model := designs["extractive", "feed-heater"].to_idaes()).fs
    source, destination = fs.feed_stream.source, fs.feed_stream.destination
    fs.feed_stream_expanded.deactivate()
    fs.del_component(fs.feed_stream)
    gc.collect()
    fs.joined = Arc(source=source, destination=destination)
    pyo.TransformationFactory("network.expand_arcs").apply_to(model)
    assert degrees_of_freedom(model) == 0


def test_a_stored_design_that_does_not_balance_is_refused(designs):
    design = designs["extractive", "feed-heater"]
    document = json.loads(json.dumps(design._document))
    document["columns"][0]["stages"][3]["T_K"] += 1
    with pytest.raises(InputError, match="does not balance"):
        DesignResult(document, design._inputs).to_pyomo()


def test_the_shipped_script():
    script = runpy.run_module("azeosynth.studies.examples.idaes_feed_heater")
    fs = script["fs"]
    assert script["handed_over"] == pytest.approx(script["design"].tac_usd_per_year, rel=1e-3)
    assert fs.C1.reboiler_duty[0].value <= 0.95 * script["first_duty"] * (1 + 1e-6)
    assert fs.heater.heat_duty[0].value > 1e4
    assert all(row.slack() > -1e-6 for row in fs.specification.values())


def test_run_never_imports_idaes(tmp_path):
    (tmp_path / "study.toml").write_text(
        "[feed]\ncomponents = {methanol = 0.5, water = 0.5}\n"
        '[optimisation]\nsequences = ["conventional"]\n'
    )
    command = ["-m", "azeosynth.studies", "run", "study.toml", "--workers", "1", "--out", "out"]
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *command], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0
    assert "pyomo.core" in done.stderr
    assert "idaes" not in done.stderr
