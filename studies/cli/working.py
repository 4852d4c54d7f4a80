"""What the commands that run many tasks share: their workers, and Ctrl-C."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from azeosynth.studies.cli.options import deliver

if TYPE_CHECKING:
    from azeosynth.studies import Workers

INTERRUPTED = 130

WorkerCount = Annotated[
    int | None,
    typer.Option(metavar="N", help="Processes to use. Default: one a core. 1 starts none."),
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run the tasks on this Dask cluster.")
]


@contextmanager
def workers_for(
    count: int | None, scheduler: str | None, out: Path | None, as_json: bool
) -> Iterator["Workers"]:
    """With `out`, tasks are saved in it, and the same command resumes from them."""
    from azeosynth.studies import Interrupted, Workers
    from azeosynth.studies.output.atomic import make_directory

    save = make_directory(out) / "tasks" if out else None  # fail now, not after the work
    try:
        with Workers(count, scheduler=scheduler, save=save) as pool:
            if out:
                pool._chores.append(_load_report)
            yield pool
    except Interrupted as stop:
        advice = "run the same command to resume" if out else "with --out, a run can be resumed"
        print(f"Interrupted; {advice}.", file=sys.stderr)
        deliver(stop.result, out, as_json)
        raise typer.Exit(INTERRUPTED) from None


def _load_report() -> None:
    from azeosynth.studies.report.page import load_libraries

    load_libraries()
