"""What the user asked, and what they see: study files, the pipeline and its results."""

from typing import TYPE_CHECKING

from azeosynth.thermo.lazy import lazy_names

if TYPE_CHECKING:
    from azeosynth.studies.commands.azeotropes.command import azeotropes
    from azeosynth.studies.commands.azeotropes.result import AzeotropeResult
    from azeosynth.studies.commands.batch.command import run_batch
    from azeosynth.studies.commands.batch.result import BatchResult
    from azeosynth.studies.commands.campaign.command import campaign
    from azeosynth.studies.commands.campaign.result import CampaignResult
    from azeosynth.studies.commands.continuation.command import continuation
    from azeosynth.studies.commands.continuation.result import ContinuationResult
    from azeosynth.studies.commands.fit.command import fit
    from azeosynth.studies.commands.fit.result import FitResult
    from azeosynth.studies.commands.map.command import ternary_map
    from azeosynth.studies.commands.map.result import MapResult
    from azeosynth.studies.commands.reflux.command import reflux
    from azeosynth.studies.commands.reflux.result import RefluxResult
    from azeosynth.studies.commands.region.command import feasible_region
    from azeosynth.studies.commands.region.result import RegionResult
    from azeosynth.studies.commands.simulate.command import simulate
    from azeosynth.studies.commands.simulate.result import SimulationResult
    from azeosynth.studies.commands.study.command import rank, run, separate
    from azeosynth.studies.commands.sweep.command import sweep
    from azeosynth.studies.commands.sweep.result import SweepResult
    from azeosynth.studies.commands.swing.command import swing
    from azeosynth.studies.commands.swing.result import SwingResult
    from azeosynth.studies.commands.uncertainty.command import uncertainty
    from azeosynth.studies.commands.uncertainty.result import UncertaintyResult
    from azeosynth.studies.examples import example, example_names
    from azeosynth.studies.inputs.batch import BatchStudy
    from azeosynth.studies.inputs.column import ColumnStudy
    from azeosynth.studies.inputs.study import Study
    from azeosynth.studies.output.results import load_result
    from azeosynth.studies.output.study_results import DesignResult, StudyResult
    from azeosynth.studies.running.workers import Interrupted, Workers

__all__ = [
    "AzeotropeResult",
    "BatchResult",
    "BatchStudy",
    "CampaignResult",
    "ColumnStudy",
    "ContinuationResult",
    "DesignResult",
    "FitResult",
    "Interrupted",
    "MapResult",
    "RefluxResult",
    "RegionResult",
    "SimulationResult",
    "Study",
    "StudyResult",
    "SweepResult",
    "SwingResult",
    "UncertaintyResult",
    "Workers",
    "azeotropes",
    "campaign",
    "continuation",
    "example",
    "example_names",
    "feasible_region",
    "fit",
    "load_result",
    "rank",
    "reflux",
    "run",
    "run_batch",
    "separate",
    "simulate",
    "sweep",
    "swing",
    "ternary_map",
    "uncertainty",
]

# Each name loads on first use, so that the command line starts at once.
_MODULES = {
    "commands.batch.command": ("run_batch",),
    "commands.batch.result": ("BatchResult",),
    "commands.campaign.command": ("campaign",),
    "commands.campaign.result": ("CampaignResult",),
    "examples": ("example", "example_names"),
    "commands.fit.command": ("fit",),
    "commands.fit.result": ("FitResult",),
    "inputs.batch": ("BatchStudy",),
    "inputs.column": ("ColumnStudy",),
    "inputs.study": ("Study",),
    "commands.reflux.command": ("reflux",),
    "commands.reflux.result": ("RefluxResult",),
    "commands.azeotropes.command": ("azeotropes",),
    "commands.azeotropes.result": ("AzeotropeResult",),
    "commands.map.command": ("ternary_map",),
    "commands.map.result": ("MapResult",),
    "commands.study.command": ("rank", "run", "separate"),
    "commands.simulate.command": ("simulate",),
    "commands.simulate.result": ("SimulationResult",),
    "commands.region.command": ("feasible_region",),
    "commands.region.result": ("RegionResult",),
    "output.results": ("load_result",),
    "output.study_results": ("DesignResult", "StudyResult"),
    "running.workers": ("Interrupted", "Workers"),
    "commands.continuation.command": ("continuation",),
    "commands.continuation.result": ("ContinuationResult",),
    "commands.sweep.command": ("sweep",),
    "commands.sweep.result": ("SweepResult",),
    "commands.swing.command": ("swing",),
    "commands.swing.result": ("SwingResult",),
    "commands.uncertainty.command": ("uncertainty",),
    "commands.uncertainty.result": ("UncertaintyResult",),
}

__getattr__, __dir__ = lazy_names(__name__, _MODULES)
