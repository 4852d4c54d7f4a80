"""Fill the template of a document's kind, which is `KIND.html` in its command's package.

A template draws with `picture("module.function", source, file="name", option=...)`, where the
function is in this package, or in a command's as "commands.NAME.module.function", and returns a
Figure. With `file`, it is also saved beside the page. `module("commands.NAME.module")` gives
a template the words that its command also prints.
"""

from collections.abc import Callable, Mapping
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache, partial
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

from azeosynth.studies.output.documents import has_condenser
from azeosynth.studies.output.forking import side_by_side
from azeosynth.studies.output.schema import DesignRow
from azeosynth.studies.report import evidence, labels, numbers
from azeosynth.studies.report.figures import Drawing, inline_svg
from azeosynth.studies.report.flowsheet.drawing import draw_flowsheet
from azeosynth.studies.report.ranking import places
from azeosynth.thermo.errors import InputError

if TYPE_CHECKING:
    from jinja2 import Environment
    from markupsafe import Markup


@dataclass(frozen=True)
class _Picture:
    draw: Callable[[], Any]  # returns a Figure or a Drawing
    file: str | None

    def render(self) -> tuple[str, dict[str, bytes]]:
        """Its SVG, and its files by name."""
        picture = self.draw()
        svg = str(picture) if isinstance(picture, Drawing) else inline_svg(picture)
        files = {f"{self.file}.svg": svg.encode()} if self.file else {}
        if self.file and not isinstance(picture, Drawing):
            from azeosynth.studies.report.raster import png

            files[f"{self.file}.png"] = png(picture)
        return svg, files


# The pictures of the page that is being written. Imported macros see no render argument.
_postponed: ContextVar[list[_Picture] | None] = ContextVar("postponed", default=None)
_PLACE = "<!-- picture {} -->"  # no user's text can look like it, once escaped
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
    import_module("azeosynth.studies.report.raster")  # here, and not once in each process
    page, pictures = _without_pictures(document)
    files: dict[str, bytes] = {}
    for number, (svg, own) in enumerate(side_by_side([each.render for each in pictures])):
        page = page.replace(_PLACE.format(number), svg)
        files |= own
    return files | {"report.html": f"{page}\n<!-- pictures: {' '.join(files)} -->\n".encode()}


def page_pictures(document: Mapping[str, Any]) -> dict[str, Any]:
    """The pictures that `page_files` saves, by name."""
    return {each.file: each.draw() for each in _without_pictures(document)[1] if each.file}


def _without_pictures(document: Mapping[str, Any]) -> tuple[str, list[_Picture]]:
    """The page with a numbered place for each picture."""
    pictures: list[_Picture] = []
    token = _postponed.set(pictures)
    try:
        return render_report(document), pictures
    finally:
        _postponed.reset(token)


def _module(name: str) -> ModuleType:
    package = "azeosynth.studies" if name.startswith("commands.") else __package__
    return import_module(f"{package}.{name}")


def _picture(plot: str, *sources: Any, file: str | None = None, **options: Any) -> "Markup":
    module, _, name = plot.rpartition(".")
    return _placed(_Picture(partial(getattr(_module(module), name), *sources, **options), file))


def _flowsheet(design: DesignRow) -> "Markup":
    saved = any(each.file == "flowsheet" for each in _postponed.get() or ())
    file = None if saved else "flowsheet"  # the recommendation is drawn first
    return _placed(_Picture(lambda: Drawing(draw_flowsheet(design)), file))


def _placed(picture: _Picture) -> "Markup":
    from markupsafe import Markup

    if (pictures := _postponed.get()) is None:
        return Markup(_Picture(picture.draw, None).render()[0])
    pictures.append(picture)
    return Markup(_PLACE.format(len(pictures) - 1))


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
