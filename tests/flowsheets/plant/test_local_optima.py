"""Plants that a descent from the usual start alone would miss."""

import time
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from azeosynth.flowsheets import ColumnLimits, CostBasis, Separation, design_sequence
from azeosynth.flowsheets import optimise as search
from azeosynth.flowsheets.plant.model import PlantModel
from azeosynth.flowsheets.plant.problem import Form, Problem
from azeosynth.flowsheets.plant.units.feed import FEED
from azeosynth.flowsheets.search.sizing import relaxed
from azeosynth.flowsheets.search.start import starting_state
from azeosynth.flowsheets.sequences.catalogue import layouts
from azeosynth.flowsheets.sequences.extractive import with_short_columns
from azeosynth.flowsheets.solver import Program
from azeosynth.studies import Study
from azeosynth.synthesis.limits.extractive import first_split, reflux_range
from azeosynth.thermo.activity import ThermoSettings
from azeosynth.thermo.errors import ConvergenceError
from azeosynth.thermo.mixture import Mixture

DORTMUND = ThermoSettings(model="dortmund")


def asked(names, share, purities, kmol_h, basis="plant"):
    feed = {"components": {names[0]: share, names[1]: 1 - share}, "flow": f"{kmol_h} kmol/h"}
    products = {"purity": dict(zip(names, purities, strict=False))}
    tables = {"feed": feed, "products": products, "economics": {"basis": basis}}
    return Study.from_dict(tables).separation


def worst_equation(program):
    evaluator, point, _ = program.equations()
    low, high = program._data[program._limits]
    return np.abs(evaluator.constraints(point) - low)[low == high].max()


def test_a_stretched_plant_is_balanced_before_it_is_optimised():
    mixture = Mixture.of(["ethanol", "water", "ethylene glycol"], DORTMUND)
    separation = asked(mixture.names, 0.5, (0.995, 0.995), 100)
    problem = Problem(mixture, separation, next(layouts(mixture, separation, "extractive", ())))
    state = starting_state(problem)
    capacity = tuple(tuple(2 * count for count in column) for column in state.trays)
    counts = [[0.5 * count for count in column] for column in state.trays]
    stretched = PlantModel(problem, capacity, Form.RELAXED)
    stretched.load(state)
    for column, start in zip(stretched.columns, counts, strict=True):
        column.load_counts(start)
    balanced = relaxed(problem, capacity, state, counts)[1]
    assert worst_equation(balanced) < 0.1 * worst_equation(Program(stretched.model))


def test_the_entrainer_may_enter_with_the_feed_under_a_long_rectifying_section():
    names = ["MTBE", "dichloromethane", "2,4-dimethylphenol"]
    separation = asked(names, 0.37, (0.99968, 0.9995), 3.7, "utility-levels")
    design = design_sequence(Mixture.of(names, DORTMUND), separation, options=())
    upper, lower = (feed.stage for feed in design.columns[0].feeds)
    assert upper > 10
    assert lower - upper < 3
    assert design.tac == pytest.approx(90_577, rel=5e-3)  # the best of 20 random starts


def test_either_product_gets_a_start_where_both_can_come_first():
    mixture = Mixture.of(["acetone", "methanol", "2-butanone"], DORTMUND)
    both = Mixture.of(["ethanol", "ethyl acetate", "N,N-dimethylacetamide"], DORTMUND)

    def firsts(each):
        found = layouts(each, Separation(flows=(14.0, 14.0)), "extractive", ())
        return {layout.product_order[0].component for layout in found}

    assert firsts(mixture) == {1}
    assert firsts(both) == {0, 1}


def test_a_column_near_the_limit_for_packing_is_packed_if_that_is_cheaper():
    names = ["butanone", "cyclohexene", "diethylethanolamine"]
    separation = asked(names, 0.43, (0.99784, 0.992), 9)
    design = design_sequence(Mixture.of(names), separation, options=())
    first = design.columns[0]
    assert first.diameter > 0.6
    assert first.size.packed_height
    assert first.pressure[0] > 1e5
    assert design.tac < 700e3  # with trays and a vacuum it costs 828,000


def test_packing_stays_where_trays_would_overheat_the_reboiler():
    names = ["carbon tetrachloride", "hexane", "triglyme"]
    separation = asked(names, 0.14, (0.9983, 0.99977), 37.5)
    design = design_sequence(Mixture.of(names), separation, options=())
    assert design.status == "optimal"
    assert design.columns[0].size.packed_height
    assert design.columns[0].temperature[-1] < 423.2


def test_a_small_plant_with_a_light_entrainer_is_also_sought_from_short_columns():
    mixture = Mixture.of(["1-methoxy-2-propanol", "cyclohexane", "MTBE"])
    separation = asked(mixture.names, 0.49, (0.99778, 0.99838), 1.4)
    design = design_sequence(mixture, separation, "reverse-extractive", options=())
    # The best of 20 random starts costs 117,530 USD a year, and the usual start leads to 345,900.
    assert design.tac == pytest.approx(117_530, rel=0.005)
    assert design.audit_error < 1e-6


def test_a_start_whose_long_columns_break_down_is_tried_again_with_short_ones(monkeypatch):
    tried, optimise = [], search.optimise

    def failing_once(problem, deadline):
        tried.append(max(problem.layout.columns[0].trays))
        if len(tried) == 1:
            raise ConvergenceError("the optimiser did not converge")
        return optimise(problem, deadline)

    monkeypatch.setattr(search, "optimise", failing_once)
    mixture = Mixture.of(["2-propanol", "1-propanol"], DORTMUND)
    separation = Separation(flows=(14.0, 14.0), purities=(0.9995, 0.9995))
    assert design_sequence(mixture, separation, "conventional").status == "optimal"
    assert tried[0] > 2 * tried[1]


def test_short_columns_leave_a_preconcentrator_as_it_is():
    mixture = Mixture.of(["ethanol", "water", "methanol"], DORTMUND)
    dilute = Separation(flows=(3.0, 27.0))
    layout = next(layouts(mixture, dilute, "reverse-extractive", ("preconcentrator",)))
    first, *others = with_short_columns(layout).columns
    assert first.trays == layout.columns[0].trays
    assert [len(each.trays) for each in others] == [3, 2]
    assert max(max(each.trays) for each in others) <= 10


def test_a_split_that_only_a_vacuum_makes_easy_starts_under_vacuum():
    mixture = Mixture.of(["tetrahydropyran", "pyrrolidine", "1-butanol"])
    separation = asked(mixture.names, 0.36, (0.99979, 0.99966), 6.2)
    design = design_sequence(mixture, separation, options=())
    assert design.status == "optimal"
    assert design.columns[0].pressure[0] < 0.3e5
    assert design.columns[0].stages < 100


@pytest.mark.parametrize(
    "change",
    [{"basis": CostBasis()}, {"optimise_pressures": False}, {"pressure_range": (0.9e5, 1.2e5)}],
)
def test_no_start_leaves_the_pressures_that_are_allowed(change):
    mixture = Mixture.of(["tetrahydropyran", "pyrrolidine", "1-butanol"])
    free = asked(mixture.names, 0.36, (0.99979, 0.99966), 6.2)

    def first_pressure(separation):
        return next(layouts(mixture, separation, "extractive", ())).columns[0].pressure

    assert first_pressure(free) < 0.3e5
    assert first_pressure(replace(free, **change)) is None


def test_a_purity_that_is_missed_at_the_atmosphere_is_sought_under_vacuum():
    # By this model the azeotrope is at 0.87 tetrahydropyran, and a vacuum takes it past 0.95.
    mixture = Mixture.of(["1-propanol", "tetrahydropyran"]).with_liquids(1)
    separation = asked(mixture.names, 0.5, (0.99, 0.95), 100)
    layout = next(layouts(mixture, separation, "conventional", ()))
    at_one_atmosphere = replace(layout.columns[0], pressure=None, pressure_range=(None, None))
    problem = Problem(mixture, separation, layout.replacing(at_one_atmosphere))
    design = search.optimise(problem, time.monotonic() + 120)
    assert design.status == "optimal"
    assert design.columns[0].pressure[0] < 0.6e5


def test_a_vacuum_that_wins_narrowly_at_first_is_set_against_the_plant_without_it():
    mixture = Mixture.of(["1-propanol", "acetonitrile", "cyclohexylamine"])
    separation = asked(mixture.names, 0.59, (0.99868, 0.99782), 29.2)
    design = design_sequence(mixture, separation, options=())
    assert design.columns[0].pressure[0] > 1e5
    assert design.tac == pytest.approx(563_206, rel=5e-3)  # the best of 20 random starts


def test_a_wide_column_at_its_temperature_limit_is_packed_if_that_is_cheaper():
    mixture = Mixture.of(["1-propanol", "butyronitrile", "2-chlorophenol"])
    separation = asked(mixture.names, 0.81, (0.99938, 0.99782), 102.8)
    design = design_sequence(mixture, separation, options=())
    assert design.columns[0].size.packed_height
    assert design.tac == pytest.approx(2_506_387, rel=5e-3)  # the best of 20 random starts


def test_a_plant_that_is_behind_a_rival_only_for_its_equipment_still_gets_there():
    mixture = Mixture.of(["isopropanol", "hexane", "nitrobenzene"])
    separation = asked(mixture.names, 0.5, (0.99887, 0.99907), 68.2)
    # With trays it costs 1.19 million, which is over 15 % more than this rival.
    design = design_sequence(mixture, separation, options=(), rival_cost=1.01e6)
    assert design.tac == pytest.approx(1_002_419, rel=5e-3)  # the best of 20 random starts


def test_sizing_gives_up_chilled_water_where_no_temperature_limit_needs_it():
    mixture = Mixture.of(["acetone", "methanol"])
    separation = asked(mixture.names, 0.3, (0.7, 0.99), 100)
    layout = next(layouts(mixture, separation, "conventional", ()))
    deep = replace(layout.columns[0], pressure=0.35e5, pressure_range=(None, None))
    state = starting_state(problem := Problem(mixture, separation, layout.replacing(deep)))
    (plant := PlantModel(problem, state.trays, Form.RELAXED)).load(state)
    least = 101325 * np.exp(plant.columns[0].block.ln_pressure.lb)
    assert least > 0.6e5  # acetone condenses against cooling water at 0.8 bar


def test_one_column_beside_a_maximum_boiling_azeotrope_takes_its_entrainer_below_the_feed():
    mixture = Mixture.of(["2-methyl-2-butanol", "butylamine", "tetrahydropyran"])
    separation = asked(mixture.names, 0.87, (0.999, 0.995), 30)
    column = next(layouts(mixture, separation, "one-column", ())).columns[0]
    assert column.feeds[0] == (FEED,)
    assert column.trays[-1] > column.trays[0]


def test_a_plant_that_washes_the_entrainer_out_of_its_recycle_says_so():
    mixture = Mixture.of(["2-methyl-2-butanol", "heptane", "ethyl formate"])
    separation = asked(mixture.names, 0.6, (0.99834, 0.99963), 139.9)
    design = design_sequence(mixture, separation, "three-column", options=())
    assert design.recycle_purity < 0.01
    assert any("pressure swing in all but name" in each.message for each in design.warnings)


def test_a_light_entrainer_starts_with_the_reflux_that_its_own_flow_needs():
    mixture = Mixture.of(["methanol", "tetrahydropyran", "methyl formate"]).with_liquids(1)
    separation = asked(mixture.names, 0.19, (0.99694, 0.99983), 100)
    layout = next(layouts(mixture, separation, "reverse-extractive", ()))
    first = layout.columns[0]
    split = first_split(1, "bottom", 0.19, separation.purities, separation.pressure)
    window = reflux_range(mixture, split, layout.returns[0][1][2])
    assert first.reflux_ratio * first.distillate > 1.2 * window.minimum
    assert starting_state(Problem(mixture, separation, layout)).state(first).profile.x[-1, 1] > 0.9


def test_a_column_that_only_trays_would_overheat_starts_packed_and_without_a_vacuum():
    mixture = Mixture.of(["ethyl methyl carbonate", "octane", "o-toluidine"]).with_liquids(1)
    separation = asked(mixture.names, 0.46, (0.99686, 0.99988), 1)
    layout = next(layouts(mixture, separation, "extractive", ()))
    recovery = starting_state(Problem(mixture, separation, layout)).state(layout.columns[1])
    assert recovery.packed
    assert recovery.profile.pressure[0] == separation.pressure
    assert recovery.profile.temperature[-1] < 493.15  # the limit of an aniline


# Each cost is the best of 20 random starts.
@pytest.mark.parametrize(
    ("names", "sequence", "task", "tac"),
    [
        pytest.param(
            ["ethanol", "cyclohexene"],
            "pressure-swing",
            (0.36, (0.99851, 0.99982), 17.6),
            295_705,
            id="a small swing does without its vacuum",
        ),
        pytest.param(
            ["methanol", "tetrahydropyran", "2-methylpyridine"],
            "extractive",
            (0.82, (0.99989, 0.99938), 33.5),
            1_036_540,
            id="packing pays only in one shell",
        ),
        pytest.param(
            ["dichloromethane", "cyclopentane", "benzaldehyde"],
            "extractive",
            (0.2, (0.99924, 0.99942), 7117.7),
            105_107_099,
            id="the last efficiency would take a second shell",
        ),
        pytest.param(
            ["2-methyl-2-butanol", "cyclopentyl methyl ether", "n-propylbenzene"],
            "extractive",
            (0.68, (0.99844, 0.99987), 1138.6),
            22_579_097,
            id="a vacuum and its steam change together",
        ),
    ],
)
def test_the_search_crosses_a_step_in_the_cost(names, sequence, task, tac):
    design = design_sequence(Mixture.of(names), asked(names, *task), sequence, options=())
    assert design.tac < 1.005 * tac


def test_a_product_that_only_a_little_entrainer_lifts_gets_a_start():
    mixture = Mixture.of(["propyl acetate", "propionitrile", "2-(2-butoxyethoxy)ethanol"])
    separation = asked(mixture.names, 0.77, (0.99978, 0.99813), 410.9)
    found = islice(layouts(mixture, separation, "extractive", ()), 2)
    assert [layout.product_order[0].component for layout in found] == [0, 1]


def test_a_light_entrainer_starts_with_enough_reflux_to_keep_the_product_down():
    mixture = Mixture.of(["dimethyl carbonate", "cyclohexene", "chloroform"]).with_liquids(1)
    separation = asked(mixture.names, 0.78, (0.99977, 0.9907), 100)
    layout = next(layouts(mixture, separation, "reverse-extractive", ()))
    start = starting_state(Problem(mixture, separation, layout))
    assert start.state(layout.columns[0]).profile.x[-1, 0] > 0.9


def test_a_column_that_only_heats_its_feed_is_called_idle():
    names = ["3,3-dimethyl-2-butanone", "piperidine", "thiophene"]
    limits = (ColumnLimits(), ColumnLimits(stages=(4, 4)))
    separation = replace(asked(names, 0.41, (0.9979, 0.99838), 737.4), columns=limits)
    design = design_sequence(Mixture.of(names), separation, "three-column", options=())
    idle = [notice.message for notice in design.warnings if notice.code == "at_bound"]
    assert len(idle) == 1
    assert "rises through C2" in idle[0]
