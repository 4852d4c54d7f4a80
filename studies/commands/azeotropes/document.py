"""The document of `azeotropes`."""

from collections.abc import Iterator

from azeosynth.studies.output.documents import strict
from azeosynth.studies.output.maps.equilibria import branch_rows, equilibria_part
from azeosynth.studies.output.maps.liquids import one_liquid_notice
from azeosynth.studies.output.maps.schema import BranchRow, EquilibriaPart
from azeosynth.studies.output.schema import MixtureHeader
from azeosynth.studies.running.request import Request
from azeosynth.synthesis.topology.binodal import check_two_liquids
from azeosynth.thermo.azeotropes import find_azeotropes
from azeosynth.thermo.equilibrium import vapour_warnings
from azeosynth.thermo.errors import ConvergenceError, Notice
from azeosynth.thermo.mixture import Mixture
from azeosynth.thermo.sampling import WEAK


class AzeotropesDocument(MixtureHeader, EquilibriaPart):
    pressure_range_Pa: list[float] | None
    branches: list[BranchRow]


def azeotropes_document(request: Request, span: list[float] | None) -> AzeotropesDocument:
    """`span` is the lowest and the highest pressure, in Pa, to which they are followed."""
    doubts = []
    try:
        for pressure in (request.pressure, *(span or ())):
            check_two_liquids(request.mixture, pressure)
    except ConvergenceError as error:
        request, doubts = request.with_one_liquid(), [one_liquid_notice(error)]
    found = find_azeotropes(request.mixture, request.pressure)
    part, notices = equilibria_part(request.mixture, request.pressure, found)
    branches, others = branch_rows(request.mixture, *span) if span else ([], [])
    others += vapour_warnings(request.mixture, "the top of the range", span[1]) if span else ()
    header = request.header("azeotropes", [*doubts, *_weak_pairs(request), *notices, *others])
    return strict(AzeotropesDocument(**header, **part, pressure_range_Pa=span, branches=branches))


def _weak_pairs(request: Request) -> Iterator[Notice]:
    """Where a pair is unmeasured, and its error bars could make or remove an azeotrope."""
    for estimate in request.mixture.estimates:
        if estimate.evidence in WEAK:
            from azeosynth.synthesis.requirement import Requirement
            from azeosynth.synthesis.screening.evidence import pair_disagreements

            pair = Mixture.of(estimate.components, request.mixture.settings)
            yield from pair_disagreements(pair, Requirement(pressure=request.pressure))
