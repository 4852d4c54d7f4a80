"""From a study to its result: mixture, candidates, ranking, designs."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from azeosynth.flowsheets.costing.auxiliaries import least_vacuum_cost
from azeosynth.flowsheets.plant.trays import USUAL_MOST_STAGES
from azeosynth.studies.inputs.fields import at
from azeosynth.studies.inputs.study import Study
from azeosynth.studies.output import documents
from azeosynth.studies.output.maps.attachments import study_maps
from azeosynth.studies.output.schema import DesignRow, RejectedRow, SpecificationPart, StudyDocument
from azeosynth.studies.output.study_results import StudyResult
from azeosynth.studies.running.balance import check_balance
from azeosynth.studies.running.contest import (
    in_order_of_merit,
    without_idle_entrainers,
    worth_measuring,
)
from azeosynth.studies.running.plan import (
    LINKED,
    design_tasks,
    stranded_candidates,
    unused_sequences,
)
from azeosynth.studies.running.rounds import design_all, design_in_rounds
from azeosynth.studies.running.tasks import DesignTask
from azeosynth.studies.running.train_rows import trains_part
from azeosynth.studies.running.trains import TrainScreening, screen_trains
from azeosynth.studies.running.workers import Workers, completed, working
from azeosynth.synthesis import weight_sensitivity
from azeosynth.synthesis.requirement import PlantPrices
from azeosynth.synthesis.routes import CROSSING_SEQUENCES
from azeosynth.synthesis.screening import Requirement, Screening, screen
from azeosynth.synthesis.screening.screen import Mapper
from azeosynth.thermo.codes import WarningCode
from azeosynth.thermo.errors import Notice
from azeosynth.thermo.mixture import Mixture


def rank_study(study: Study) -> StudyResult:
    return StudyResult(_document("rank", study, screen_study(study), []))


def run_study(study: Study, *, workers: Any, progress: bool) -> StudyResult:
    """The whole of a study. After Ctrl-C it raises `Interrupted`."""
    expected = min(len(study.candidates) + len(study.solvents), study.optimise_top)
    if workers is None and len(study.candidates) <= 1 and not study.solvents:
        workers = 1
    with working(workers) as pool:
        pool._warm_up(2 * expected)  # either product may come first
        screening = screen_study(study, pool._share)
        tasks = design_tasks(study, screening)
        need = study_requirement(study, screening.feed)
        designs = design_in_rounds(study, screening, need, tasks, pool, progress)
        if isinstance(screening, TrainScreening):
            costs = (e["tac_usd_per_year"] or 0.0 for e in designs if documents.is_optimal(e))
            screening = screening.with_reserves(study.optimise_top, min(costs, default=None))
            if further := design_tasks(study, screening)[len(tasks) :]:
                designs += design_all(further, pool, progress)
        if study.separation.heat_integration is None:
            designs = _with_unlinked(tasks, designs, pool, progress)
    designs, idle = without_idle_entrainers(designs, study)
    unused = [*unused_sequences(study, screening, tasks), *idle]
    document = _document("run", study, screening, in_order_of_merit(designs, study), unused)
    return completed(pool, StudyResult, document)


def _with_unlinked(
    tasks: Sequence[DesignTask], designs: Sequence[DesignRow], pool: Workers, progress: bool
) -> list[DesignRow]:
    """Where a link that nobody asked for gave no plant, the plain one takes its place."""
    again = {
        place: replace(task, options=())
        for place, task in enumerate(tasks)
        if task.options == LINKED and not documents.is_optimal(designs[place])
    }
    found = dict(zip(again, design_all(list(again.values()), pool, progress), strict=True))
    return [found.get(place, design) for place, design in enumerate(designs)]


def screen_study(study: Study, mapper: Mapper = map) -> Screening:
    with at("thermo"):
        feed = Mixture.of(study.components, study.thermo)
    need = study_requirement(study, feed)
    if study.separation.is_pair:
        named, stock = study.candidates, study.solvents
        screening = screen(
            feed, need, named=named, stock=stock, scoring=study.scoring, mapper=mapper
        )
    else:
        screening = screen_trains(study, feed, need)
    if screening.plain_column or set(study.sequences) <= {"conventional", "extractive"}:
        check_balance(study.separation, feed)
    return screening


def study_requirement(study: Study, feed: Mixture) -> Requirement:
    separation = study.separation
    limits = [column.stages[1] or USUAL_MOST_STAGES for column in separation.columns]
    need = Requirement(
        pressure=separation.pressure,
        most_stages=int(max([USUAL_MOST_STAGES, *limits])),
        heat_prices=tuple(
            (utility.return_temperature - separation.basis.minimum_approach, utility.price)
            for utility in separation.basis.heating
        ),
        sequences=study.sequences,
        shortlist_size=study.optimise_top,
        chemical_filter=study.chemical_filter,
        measured=study.measured,
        plant=_plant_prices(study),
        avoided=study.avoided,
        two_liquids=study.thermo.chosen_liquids == 2,
        cross_boundaries=study.named_sequences
        and any(name in CROSSING_SEQUENCES for name in study.sequences),
    )
    if not separation.is_pair:
        return need  # each pair of a train has its own fractions and purities
    shares, purities = separation.feed_fractions(feed), separation.molar_purities(feed)
    return replace(need, fractions=tuple(shares.tolist()), purities=tuple(purities.tolist()))


def _plant_prices(study: Study) -> PlantPrices | None:
    separation, basis = study.separation, study.separation.basis
    if not basis.buildable:
        return None
    moles = separation.total_flow * 3600 * basis.hours_per_year
    return PlantPrices(
        vacuum_system=least_vacuum_cost(basis) / moles,
        cooling=tuple(
            (u.return_temperature + basis.minimum_approach, u.price) for u in basis.vacuum_cooling
        ),
        temperature_limits=separation.temperature_limits,
    )


def specification(study: Study, feed: Mixture) -> SpecificationPart:
    return documents.specification_document(study.separation, feed)


def _document(
    kind: str,
    study: Study,
    screening: Screening,
    designs: list[DesignRow],
    unused: Sequence[Notice] = (),
) -> StudyDocument:
    notices = [*study.warnings, *screening.warnings]
    notices += [*stranded_candidates(study, screening), *unused]
    if designs and documents.is_optimal(designs[0]):
        notices += [Notice(each["code"], each["message"]) for each in designs[0]["warnings"]]
    elif kind == "rank" and screening.accepted:
        notices += screening.accepted[0].warnings
    mixtures = [row.mixture for row in screening.shortlist]
    if isinstance(screening, TrainScreening):
        mixtures = [screening.mixture_for(train) for train in screening.chosen if train.entrainer]
    designed = dict.fromkeys(mixture.components[-1] for mixture in mixtures)
    ranked = [row.ranked for row in screening.accepted]
    scenarios = weight_sensitivity(ranked, study.weight_scenarios)
    header = documents.result_header(
        kind,
        title=study.title,
        inputs=study.to_dict(),
        settings=study.thermo,
        components=study.components,
        notices=notices,
    )
    document = StudyDocument(
        **header,
        specification=specification(study, screening.feed),
        economics=documents.economics_document(study.separation.basis),
        scoring=documents.scoring_document(study.scoring),
        ranking=[
            documents.ranking_row(row, study.separation_with(row.entrainer).basis.entrainer_price)
            for row in screening.accepted
        ],
        sensitivity=[documents.scenario_row(scenario) for scenario in scenarios],
        rejected=[documents.rejected_row(row) for row in screening.rejected]
        + [
            RejectedRow(
                entrainer=name or cas or "", cas=cas, cause=WarningCode.UNUSABLE_ROW, reason=reason
            )
            for name, cas, reason in study.unusable_candidates
        ],
        designs=designs,
        hazards="avoid" if study.avoided else "ignore",
        next_measurement=worth_measuring(designs, study),
        pairs=documents.pair_rows(screening.feed, *mixtures),
        sources=documents.source_rows([*study.components, *designed]),
        **study_maps(
            screening.feed,
            study.separation.pressure,
            [row.mixture for row in ranked],
            designs,
        ),
    )
    if isinstance(screening, TrainScreening):
        document |= trains_part(screening, designs)
    return documents.strict(document)
