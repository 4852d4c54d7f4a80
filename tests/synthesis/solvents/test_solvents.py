import csv
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest
from chemicals import safety
from thermo.unifac import DOUFSG

from azeosynth.synthesis import Scoring, rank_entrainers, solvents, weight_sensitivity
from azeosynth.synthesis.solvents import built_in_solvents, chemical_objection, hazards
from azeosynth.synthesis.solvents.families import PATTERNS, families
from azeosynth.synthesis.solvents.reactivity import REACTIONS, SLOW_REACTIONS, UNSTABLE
from azeosynth.thermo.components import find_component
from azeosynth.thermo.components.lookup import count_atoms
from azeosynth.thermo.mixture import Mixture

USUAL = (
    "water; EG; DEG; TEG; TTEG; PG; glycerol; DMSO; DMF; DMAc; NMP; NFM; sulfolane; furfural; "
    "phenol; aniline; o-cresol; m-cresol; p-cresol; GBL; morpholine; ACN; chlorobenzene; o-xylene; "
    "m-xylene; p-xylene; 2-methoxyethanol; 2-butoxyethanol; 1,4-butanediol; 1,3-butanediol"
)
# thermo lists original UNIFAC's atoms for the ring ethers, and drops a hydrogen of CONHCH3.
ATOMS = {number: group.atoms for number, group in DOUFSG.items()} | {
    27: {"C": 2, "H": 4, "O": 1},
    83: {"C": 1.5, "H": 3, "O": 1},
    92: {"C": 2, "H": 4, "N": 1, "O": 1},
}


NO_GROUPS = {
    *("propylene carbonate", "ethylene carbonate", "formamide", "2-pyrrolidone", "benzonitrile"),
    *("furfuryl alcohol", "tributyl phosphate", "1,3-dimethyl-2-imidazolidinone"),
}


def objection(candidate, *feed):
    return chemical_objection(find_component(candidate), map(find_component, feed))


def test_the_list_is_long_varied_and_holds_the_usual_entrainers():
    found = built_in_solvents()
    with Path(solvents.__file__).with_name("solvents.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert [(row["cas"], row["name"]) for row in rows] == [(s.cas, s.name) for s in found]
    assert len({solvent.cas for solvent in found}) == len(found) >= 200
    assert max(Counter(row["family"] for row in rows).values()) < 0.2 * len(rows)
    assert {find_component(name) for name in USUAL.split("; ")} <= set(found)


def test_every_solvent_is_a_stable_liquid_with_measured_data():
    for solvent in built_in_solvents():
        pressure, latent_heat = solvent.sources[:2]
        assert (pressure.estimated or latent_heat.estimated) == (solvent.name == "triglyme")
        assert pressure.t_min < solvent.boiling_point - 20, solvent
        assert (solvent.melting_point or 0) < 315 and solvent.boiling_point > 300, solvent
        assert chemical_objection(solvent, []) is None


def test_triglyme_boils_midway_between_its_neighbours_and_warns_of_its_estimate():
    lighter, triglyme, heavier = map(find_component, ("diglyme", "triglyme", "tetraglyme"))
    midway = (lighter.boiling_point + heavier.boiling_point) / 2
    assert triglyme.saturation_temperature(101325) == pytest.approx(midway, abs=3)
    assert "estimated_property" in [notice.code for notice in triglyme.range_notices(400, 450)]


def test_what_does_not_burn_has_no_flash_point():
    for name in ("tetrachloroethylene", "trichloroethylene", "chloroform", "pentachloroethane"):
        assert hazards(find_component(name)).flash_point is None, name
    for name in ("1,2-dichloroethane", "1,2,4-trichlorobenzene", "2,2,2-trifluoroethanol"):
        assert hazards(find_component(name)).flash_point, name


def test_every_solvents_groups_add_up_to_its_formula():
    for solvent in built_in_solvents():
        total = Counter()
        for subgroup, count in solvent.dortmund_groups:
            total.update({atom: n * count for atom, n in ATOMS[subgroup].items()})
        assert +total == count_atoms(solvent.formula) or solvent.name in NO_GROUPS, solvent


def test_groups_and_structure_tell_the_same_families():
    compared = {"water", "alcohol", "phenol", "carboxylic acid", "alkyl chloride", "sulfoxide"}
    compared |= {"primary or secondary amine", "aniline", "nitroalkane", "ketone", "ester"}
    differing = {
        solvent.name
        for solvent in built_in_solvents()
        if solvent.name not in NO_GROUPS
        and (families(solvent) ^ families(replace(solvent, smiles=""))) & compared
    }
    assert differing == {"n-methylaniline"}  # Dortmund has only an aliphatic group for its NH


def test_rules_name_only_known_families():
    named = {*UNSTABLE, *(family for left, right, _ in REACTIONS for family in left + right)}
    named |= {family for ours, groups, _ in SLOW_REACTIONS for family in sum(groups, ours)}
    assert named == set(PATTERNS)


@pytest.mark.parametrize(
    ("feed", "entrainers"),
    [
        ("ethanol; water", "EG; glycerol; DMSO; benzene; cyclohexane"),
        ("isopropanol; water", "EG; DMSO; diisopropyl ether"),
        ("acetone; chloroform", "DMSO; EG; o-xylene; chlorobenzene; NMP"),
        ("acetone; methanol", "water; DMSO; chlorobenzene; ethanol"),
        ("methylcyclohexane; toluene", "phenol; NMP; aniline; furfural; NFM; sulfolane; DMF"),
        ("1,3-butadiene; 1-butene", "ACN; NMP; DMF; furfural"),
        ("methyl acetate; methanol", "water; EG; 2-methoxyethanol; DMSO"),
        ("dimethyl carbonate; methanol", "phenol; aniline; o-xylene"),
        ("acetic acid; water", "NMP; n-methylacetamide; isobutyl acetate; sulfolane"),
        ("THF; water", "1,4-butanediol; DMSO; PG"),
    ],
)
def test_established_practice_is_accepted(feed, entrainers):
    for entrainer in entrainers.split("; "):
        assert objection(entrainer, *feed.split("; ")) is None


@pytest.mark.parametrize(
    ("one", "other", "words"),
    [
        ("acetic acid", "ethanol", "ester"),
        ("formic acid", "triethylamine", "salt"),
        ("ethylenediamine", "acetone", "imine"),
        ("aniline", "furfural", "imine"),
        ("morpholine", "ethyl acetate", "amide"),
        ("triethylamine", "dichloromethane", "salt"),
        ("acetic anhydride", "water", "heat"),
        ("acetyl chloride", "methanol", "heat"),
        ("butanal", "EG", "hemiacetal"),
        ("methyl formate", "water", "hydrolyses"),
        ("nitric acid", "toluene", "violently"),
        ("DMSO", "methyl iodide", "run away"),
    ],
)
def test_reacting_families_are_refused_either_way_round(one, other, words):
    for candidate, component in ((one, other), (other, one)):
        reason = objection(candidate, "n-hexane", component) or ""
        assert "reacts with" in reason
        assert words in objection(candidate, component)


@pytest.mark.parametrize(
    ("smiles", "words"),
    [
        ("CC(C)(C)OOC(C)(C)C", "peroxide"),
        ("CCCO[N+](=O)[O-]", "nitrate"),
        ("CCN=[N+]=[N-]", "azide"),
        ("CNN", "hydrazine"),
        ("Cc1ccc(cc1[N+](=O)[O-])[N+](=O)[O-]", "nitro groups"),
        ("C[N+](=O)[O-]", "detonate"),
        ("C#CCO", "propargyl"),
        ("C=CC1=CC=CC=C1", "monomer"),
        ("CC(=C)C(=O)OC", "monomer"),
        ("C=CC#N", "monomer"),
        ("C1C=CC=C1", "diene"),
        ("ClCC1CO1", "strained"),
        ("CC(=O)CC(C)(C)O", "aldol"),
        ("O=C=Nc1ccccc1", "isocyanate"),
    ],
)
def test_a_users_compound_is_judged_by_its_structure(smiles, words):
    compound = replace(find_component("toluene"), name="mine", smiles=smiles)
    assert words in chemical_objection(compound, [find_component("water")])


def test_hazards_are_those_that_chemicals_gives():
    for solvent in built_in_solvents():
        found, cas = hazards(solvent), solvent.cas
        if found.flash_point is not None:
            listed = [safety.T_flash(cas, method) for method in safety.T_flash_methods(cas)]
            assert any(found.flash_point == pytest.approx(value) for value in listed), solvent
        if average := safety.TWA(cas):
            value, unit = average
            ppm = value if unit == "ppm" else safety.mgm3_to_ppmv(value, solvent.molar_mass * 1e3)
            assert found.exposure_limit == pytest.approx(ppm, rel=1e-4), solvent
        listings = " ".join(safety.Carcinogen(cas).values())
        listed = any(mark in listings for mark in ("(1)", "(2A)", "(2B)", "Known", "Reasonably"))
        assert bool(found.carcinogen) == (listed and solvent.name != "ethanol"), solvent
    benzene = hazards(find_component("benzene"))
    assert benzene.flash_point == pytest.approx(262, abs=1)
    assert benzene.carcinogen == "known (IARC 1)"
    assert hazards(find_component("water")) == solvents.Hazards(None, None, None)


def test_hazard_criteria_count_only_when_weighted():
    mixtures = [Mixture.of(["acetone", "methanol", e]) for e in ("water", "benzene", "DMSO")]
    plain = rank_entrainers(mixtures)
    assert not any(n.code == "missing_property" for row in plain for n in row.warnings)
    weights = {"flash_point": 0.3, "exposure_limit": 0.3, "carcinogen": 0.4}
    scoring = Scoring.named().adjusted(weights=dict.fromkeys(Scoring.named().weights, 0) | weights)
    water, dmso, benzene = ranked = rank_entrainers(mixtures, scoring)
    flash_grade = 0.7 + 0.3 * (dmso.properties["flash_point"] - 333.15) / 33
    expected = [1, 0.3 * flash_grade + 0.4, 0]
    assert [row.score for row in ranked] == pytest.approx(expected)
    assert water.properties["flash_point"] is None and not water.warnings
    assert any("exposure limit" in notice.message for notice in dmso.warnings)
    assert benzene.mixture.names[2] == "benzene"
    [scenario] = weight_sensitivity(plain, [weights])
    assert sorted(scenario.scores, reverse=True) == pytest.approx(expected)


def test_every_solvent_can_be_asked_for_by_the_name_that_is_shown():
    assert all(find_component(each.name).cas == each.cas for each in built_in_solvents())
