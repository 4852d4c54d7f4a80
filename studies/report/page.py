"""Fill the template of a document's kind, which is `KIND.html` in its command's package.

A template draws with `picture("module.function", source, file="name", option=...)`, where the
function is in this package, or in a command's as "commands.NAME.module.function", and returns a
Figure. With `file`, it is also saved beside the page. `module("commands.NAME.module")` gives
a template the words that its command also prints.
"""

from collections.abc import Mapping
from contextvars import ContextVar
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

from azeosynth.studies.output.documents import has_condenser
from azeosynth.studies.output.schema import DesignRow
from azeosynth.studies.report import evidence, labels, numbers
from azeosynth.studies.report.figures import Drawing, inline_svg
from azeosynth.studies.report.flowsheet.drawing import draw_flowsheet
from azeosynth.studies.report.ranking import places
from azeosynth.thermo.errors import InputError

if TYPE_CHECKING:
    from jinja2 import Environment
    from markupsafe import Markup

# Pictures by name, while a page is being written. Imported macros see no render argument.
_drawn: ContextVar[dict[str, tuple[Any, str]] | None] = ContextVar("drawn", default=None)
_COMMANDS = Path(__file__).parents[1] / "commands"
_SHOWN = 15  # candidates, before the rest are folded away


def render_report(document: Mapping[str, Any]) -> str:
    """Write a result's report as one HTML page, which needs no other file, script or network.

    Args:
        document: Of any command, from `result.to_dict()` or a result.json.

    Returns:
        The page's text.

    Raises:
        InputError: If the document is of an unknown kind.
    """
    if (kind := document.get("kind")) not in _kinds():
        raise InputError(f"kind: {kind!r} is not one of {', '.join(_kinds())}")
    return _environment().get_template(f"{kind}.html").render(result=document)


def load_libraries() -> None:
    """Do what a study's report needs before its result is known."""
    for library in (
        "azeosynth.studies.report.raster",
        "matplotlib.backends.backend_svg",
        "mpltern",
        "openpyxl",
    ):
        import_module(library)
    shared = Path(__file__).with_name("templates").glob("*.html")
    for name in ("run.html", *(path.name for path in shared)):
        _environment().get_template(name)


def page_files(document: Mapping[str, Any]) -> dict[str, bytes]:
    """The pictures and report.html, by name. The page's last line lists the pictures."""
    from azeosynth.studies.report.raster import png

    page, drawn = _with_pictures(document)
    files: dict[str, bytes] = {}
    for name, (picture, svg) in drawn.items():
        files[f"{name}.svg"] = svg.encode()
        if not isinstance(picture, Drawing):
            files[f"{name}.png"] = png(picture)
    return files | {"report.html": f"{page}\n<!-- pictures: {' '.join(files)} -->\n".encode()}


def page_pictures(document: Mapping[str, Any]) -> dict[str, Any]:
    """The pictures that `page_files` saves, by name."""
    return {name: picture for name, (picture, _) in _with_pictures(document)[1].items()}


def _with_pictures(document: Mapping[str, Any]) -> tuple[str, dict[str, tuple[Any, str]]]:
    drawn: dict[str, tuple[Any, str]] = {}
    token = _drawn.set(drawn)
    try:
        return render_report(document), drawn
    finally:
        _drawn.reset(token)


def _module(name: str) -> ModuleType:
    package = "azeosynth.studies" if name.startswith("commands.") else __package__
    return import_module(f"{package}.{name}")


def _picture(plot: str, *sources: Any, file: str | None = None, **options: Any) -> "Markup":
    from markupsafe import Markup

    module, _, name = plot.rpartition(".")
    figure = getattr(_module(module), name)(*sources, **options)
    svg = inline_svg(figure)
    if file and (drawn := _drawn.get()) is not None:
        drawn[file] = figure, svg
    return Markup(svg)


def _flowsheet(design: DesignRow) -> "Markup":
    from markupsafe import Markup

    svg = draw_flowsheet(design)
    if (drawn := _drawn.get()) is not None:
        drawn.setdefault("flowsheet", (Drawing(svg), svg))  # the recommendation is drawn first
    return Markup(svg)


@cache
def _kinds() -> tuple[str, ...]:
    """The templates that are whole pages."""
    paths = sorted(_COMMANDS.glob("*/*.html"), key=lambda path: path.name)
    return tuple(path.stem for path in paths if b"{% extends " in path.read_bytes())


@cache
def _environment() -> "Environment":
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    environment = Environment(
        loader=FileSystemLoader([Path(__file__).with_name("templates"), *_COMMANDS.glob("*/")]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        bar=numbers.bar,
        chance=numbers.chance,
        thousands=numbers.thousands,
        three_digits=numbers.three_digits,
        fixed=numbers.fixed,
        fraction=numbers.fraction,
        significant=numbers.significant,
        design_label=labels.design_label,
        plant_title=labels.plant_title,
        stages_label=labels.stages_label,
        reflux_label=labels.reflux_label,
        branch_label=labels.branch_label,
        trade_off_label=labels.trade_off_label,
        least_reflux_label=labels.least_reflux_label,
        pressure_label=labels.pressure_label,
        doi_address=evidence.doi_address,
        recorded_pairs=evidence.recorded_pairs,
        flattened=labels.flattened,
        words=labels.words,
        places=places,
    )
    environment.tests.update(with_condenser=has_condenser)
    environment.globals.update(
        MODELS=labels.MODELS,
        OBJECTIVES=labels.OBJECTIVES,
        VAPOURS=labels.VAPOURS,
        SHOWN=_SHOWN,
        module=_module,
        picture=_picture,
        flowsheet_picture=_flowsheet,
    )
    return environment
