"""Views on a result's document. They hold nothing else, so a loaded result equals a new one."""

import json
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from copy import deepcopy
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, TypeVar
from warnings import warn

from azeosynth.studies.inputs.files import PathLike, read_text
from azeosynth.studies.inputs.origins import origins
from azeosynth.studies.inputs.recorded import as_it_ran
from azeosynth.studies.output import tables
from azeosynth.studies.output.atomic import make_directory, write_named
from azeosynth.studies.output.documents import FORMAT
from azeosynth.studies.output.folder import Written, result_file, write_folder
from azeosynth.studies.output.forking import side_by_side
from azeosynth.studies.output.recognition import is_our_workbook, recognised_files
from azeosynth.studies.output.schema import ResultHeader, Warned
from azeosynth.studies.output.workbook import result_sheets, workbook_bytes
from azeosynth.thermo.errors import InputError, Notice

if TYPE_CHECKING:
    from azeosynth.studies.inputs.column import ColumnStudy
    from azeosynth.studies.inputs.study import Study

LARGEST_RESULT = 500_000_000  # bytes

# For each older format, the function that turns its documents into the next.
_MIGRATIONS: dict[int, Callable[[dict[str, Any]], dict[str, Any]]] = {}

Shown = TypeVar("Shown", bound=Warned)
DocumentType = TypeVar("DocumentType", bound=ResultHeader)


class View(Generic[Shown]):
    def __init__(self, document: Shown) -> None:
        self._document = document

    def to_dict(self) -> Shown:
        """A copy of the JSON document."""
        return deepcopy(self._document)

    @property
    def warnings(self) -> tuple[Notice, ...]:
        return tuple(Notice(each["code"], each["message"]) for each in self._document["warnings"])


class Summarised(ABC):
    @abstractmethod
    def print_summary(self) -> None:
        """Print what the command prints."""

    def _repr_html_(self) -> str:
        from azeosynth.studies.output.notebook import summary_html

        return summary_html(self.print_summary)


class Result(View[DocumentType], Summarised):
    """A kind of result supplies `_tables`, `print_summary`, and a report template of its name."""

    def figures(self) -> dict[str, Any]:
        """Draw every picture of the report, and write no file.

        Returns:
            By name, each matplotlib figure, and any flowsheet as SVG text. A notebook shows either.
        """
        from azeosynth.studies.report.page import page_pictures

        return page_pictures(self._document)

    def to_json(self) -> str:
        """The text of result.json."""
        ordered = dict(self._document)
        ordered["warnings"] = ordered.pop("warnings")  # last, where a reader of the text ends
        return json.dumps(ordered, indent=1, allow_nan=False) + "\n"

    def write_report(self, directory: PathLike) -> Path:
        """Write result.json, the tables, the pictures and report.html.

        Files of an earlier run are replaced or removed. Any other file is kept, and if it stands in
        the way, a warning says which name the new file took.

        Args:
            directory: The folder, which is made if it does not exist.

        Returns:
            The report's path.
        """
        written = self._write_folder(directory)
        for note in written.notes:
            warn(note, stacklevel=2)
        return written.places["report.html"]

    def write_workbook(self, path: PathLike) -> Path:
        """Write every table, and the warnings, as the sheets of one workbook.

        Args:
            path: A name that ends in .xlsx.

        Returns:
            The file's path.

        Raises:
            InputError: If a file of your own has that name.
        """
        target = Path(path).expanduser()
        if target.suffix.lower() != ".xlsx":
            raise InputError(f"{path}: a workbook's name ends in .xlsx")
        write_named(target, self._workbook(self._tables()), is_our_workbook)
        return target

    def _write_folder(self, directory: PathLike) -> Written:
        make_directory(directory)
        files: dict[str, bytes] = {}
        try:
            files.update(self._files())
        finally:  # a picture that fails must not cost the numbers
            written = write_folder(directory, files, origins(self), _recognised)
        return written

    def _files(self) -> Iterator[tuple[str, bytes]]:
        from azeosynth.studies.report.page import page_files

        yield "result.json", self.to_json().encode()
        named = {name: table for name, table in self._tables().items() if table.rows}
        yield from ((f"{name}.csv", table.to_csv().encode()) for name, table in named.items())

        def workbook() -> dict[str, bytes]:
            return {"results.xlsx": self._workbook(named)} if named else {}

        try:
            page, book = side_by_side([lambda: page_files(self._document), workbook])
        except Exception:
            yield from workbook().items()
            raise
        yield from (book | page).items()

    def _workbook(self, named: dict[str, tables.Table]) -> bytes:
        return workbook_bytes(result_sheets(self._document, named))

    @abstractmethod
    def _tables(self) -> dict[str, tables.Table]: ...


class FromStudy(View[Any]):
    @property
    def study(self) -> "Study":
        """The study again, from the recorded inputs, on the model and cost basis that it ran on."""
        from azeosynth.studies.inputs.study import Study

        return Study.from_dict(as_it_ran(self._document))


class FromColumnStudy(View[Any]):
    @property
    def study(self) -> "ColumnStudy":
        """The column file again, from the recorded inputs, on the model that it ran on."""
        from azeosynth.studies.inputs.column import ColumnStudy

        return ColumnStudy.from_dict(as_it_ran(self._document))


# Each kind's class, as "module.Class" within this package.
_KINDS = {
    "run": "output.study_results.StudyResult",
    "rank": "output.study_results.StudyResult",
    "simulate": "commands.simulate.result.SimulationResult",
    "continuation": "commands.continuation.result.ContinuationResult",
    "azeotropes": "commands.azeotropes.result.AzeotropeResult",
    "reflux": "commands.reflux.result.RefluxResult",
    "map": "commands.map.result.MapResult",
    "batch": "commands.batch.result.BatchResult",
    "campaign": "commands.campaign.result.CampaignResult",
    "sweep": "commands.sweep.result.SweepResult",
    "fit": "commands.fit.result.FitResult",
    "swing": "commands.swing.result.SwingResult",
    "uncertainty": "commands.uncertainty.result.UncertaintyResult",
    "region": "commands.region.result.RegionResult",
}


def load_result(path: PathLike) -> Any:
    """Open a stored result, of this release or an earlier one.

    Args:
        path: A result.json, or the folder that holds one.

    Returns:
        A result of the class that wrote it.

    Raises:
        InputError: If the file is not a result, is damaged, or comes from a newer release.
    """
    if (folder := Path(path).expanduser()).is_dir():
        path = result_file(folder)
    text = read_text(path, LARGEST_RESULT)
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: not valid JSON: {error}") from None
    if not isinstance(document, dict) or not isinstance(document.get("format"), int):
        raise InputError(f"{path}: not an azeosynth result, as it has no format number")
    while document["format"] in _MIGRATIONS:
        document = _MIGRATIONS[document["format"]](document)
    kind = str(document.get("kind"))
    if document["format"] != FORMAT or kind not in _KINDS:
        raise InputError(
            f"{path}: this version of azeosynth cannot read a {kind!r} result "
            f"of format {document['format']}; a newer one may"
        )
    module, _, name = _KINDS[kind].rpartition(".")
    result: Result[ResultHeader] = getattr(import_module(f"azeosynth.studies.{module}"), name)(
        document
    )
    try:
        _ = result._tables(), result.warnings, document["inputs"], document["title"]
    except (LookupError, TypeError, ValueError) as error:
        raise InputError(f"{path}: the result is damaged or incomplete, at {error}") from None
    return result


def _recognised(folder: Path) -> list[str]:
    """Our files in a folder that has no manifest, a campaign's studies included."""
    try:
        result = load_result(folder / "result.json")
    except InputError:
        return []
    document = result._document
    names = list(recognised_files(folder, result._tables(), document.get("parameter_file")))
    if document["kind"] == "campaign":
        for inner in folder.glob("study-*"):
            names += [f"{inner.name}/{name}" for name in _recognised(inner)]
    return names
