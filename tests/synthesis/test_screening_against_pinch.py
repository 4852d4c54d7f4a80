import pytest

from azeosynth.studies import Study, rank
from azeosynth.studies.running.pipeline import study_requirement
from azeosynth.synthesis import Scoring
from azeosynth.synthesis.limits import Split, entrainer_limits
from azeosynth.synthesis.screening.judge import judge
from azeosynth.thermo.activity import ThermoSettings
from azeosynth.thermo.components import find_component
from azeosynth.thermo.mixture import Mixture

PAIR = ["1,3-dioxolane", "chloroform"]


@pytest.mark.parametrize("entrainer", ["cumene", "chlorobenzene"])
def test_screening_accepts_a_far_boundary_only_if_the_pinch_analysis_does(entrainer):
    tables = {"entrainers": {"candidates": [entrainer]}, "thermo": {"model": "dortmund"}}
    found = rank(Study.from_dict({"feed": {"components": dict.fromkeys(PAIR, 0.5)}, **tables}))
    mixture = Mixture.of([*PAIR, entrainer], ThermoSettings(model="dortmund"))
    splits = (Split(n, "top", feed_fraction=0.5, purity=0.995, key_ratio=200) for n in (0, 1))
    feasible = any(entrainer_limits(mixture, split) for split in splits)
    assert feasible == (entrainer == "chlorobenzene")
    assert [each["cause"] for each in found.to_dict()["rejected"]] == ["pinch"] * (not feasible)


def verdict(names, share, purities, *, named=False):
    feed = {"components": {names[0]: share, names[1]: 1 - share}}
    products = {"purity": dict(zip(names, purities, strict=False))}
    study = Study.from_dict({"feed": feed, "products": products})
    pair = Mixture.of(names[:2])
    need = study_requirement(study, pair)
    return judge(pair, find_component(names[2]), need, Scoring.named(), named=named)


def test_a_light_entrainer_that_the_pinch_analysis_refuses_is_rejected():
    names = ["propyl acetate", "1,1,2-trichloroethane", "methanol"]
    mixture = Mixture.of(names).with_liquids(1)
    splits = (Split(n, "bottom", feed_fraction=0.5, purity=0.998, key_ratio=500) for n in (0, 1))
    assert not any(entrainer_limits(mixture, split) for split in splits)
    assert verdict(names, 0.5, (0.998, 0.998)).cause == "pinch"


def test_a_solvent_that_no_pressure_can_recover_is_rejected_unless_it_is_named():
    names, purities = ["methanol", "dichloromethane", "dibutyl phthalate"], (0.9987, 0.9998)
    refused = verdict(names, 0.26, purities)
    assert refused.cause == "too_heavy"
    assert "to condense dichloromethane" in refused.reason
    assert verdict(names, 0.26, purities, named=True).routes
    # With cruder products the recycle may keep enough dichloromethane to boil within its limit.
    assert verdict(names, 0.26, (0.8, 0.8)).routes
