"""The bound on a product's purity that a dirty recycle sets, beside the rigorous optimiser."""

import re

import numpy as np
import pytest

from azeosynth.flowsheets import design_sequence
from azeosynth.studies import Study
from azeosynth.synthesis.regeneration import Extremes, least_left, recycle_objection
from azeosynth.thermo.equilibrium import bubble_point
from azeosynth.thermo.mixture import Mixture

EXTREMES = Extremes(hottest=473.15, coldest=298.15, pressures=(2e3, 3e5))
HEAVY = ["benzene", "cyclohexane", "diethyl phthalate"]


@pytest.mark.parametrize("temperature", [400.0, 440.0, 473.15])
def test_the_cleanest_recycle_boils_at_the_limit(temperature):
    mixture = Mixture.of(HEAVY).with_liquids(1)
    left = least_left(mixture, 0, temperature, 12e3)
    boiling = bubble_point(mixture, [left, 0, 1 - left], 12e3).temperature
    assert boiling == pytest.approx(temperature, abs=0.2)


def test_a_solvent_that_boils_within_its_limit_can_be_made_clean():
    mixture = Mixture.of(["acetone", "methanol", "water"])
    assert least_left(mixture, 1, EXTREMES.hottest, 17e3) == 0
    assert least_left(mixture, 1, np.inf, 17e3) == 0
    assert recycle_objection(mixture, 0, 0.999999, EXTREMES) is None


def test_beside_a_maximum_boiling_azeotrope_a_dirty_recycle_bars_no_purity():
    mixture = Mixture.of(["acetone", "chloroform", "dibutyl phthalate"])
    assert least_left(mixture, 1, EXTREMES.hottest, 26e3) > 1e-3
    assert recycle_objection(mixture, 0, 0.99999, EXTREMES) is None


def designed(purity):
    feed = {"components": dict.fromkeys(HEAVY[:2], 0.5)}
    products = {"purity": {"benzene": 0.98, "cyclohexane": purity}}
    separation = Study.from_dict({"feed": feed, "products": products}).separation
    return design_sequence(Mixture.of(HEAVY), separation, options=())


def test_the_optimiser_stops_a_little_short_of_the_bound_and_names_it():
    design = designed(0.997)
    assert design.status == "infeasible"
    reached = float(re.search(r"cyclohexane: ([\d.]+) reached", design.reason)[1])
    bound = float(re.search(r"the recycle keeps .* about ([\d.]+)", design.reason)[1])
    assert 1 - bound < 1 - reached < 1.5 * (1 - bound)
    assert recycle_objection(Mixture.of(HEAVY), 1, reached, EXTREMES) is None
