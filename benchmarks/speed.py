"""Time whole commands beside an earlier release, which is installed in its own environment.

python benchmarks/speed.py OLD/bin/azeosynth [--seed N] [--cases N] [--repeats N]

The two take turns, and each command counts with the least of its repeats. The designs are the
corpus's first extractive cases, under the model `dortmund` and the basis `utility-levels`.
`--top all` is timed for this version alone.
"""

import argparse
import json
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

import tomli_w
from command import measure
from corpus import corpus

NEW = str(Path(sys.executable).with_name("azeosynth"))
COMMANDS = (
    ("azeotropes", "ethanol", "water"),
    ("azeotropes", "acetone", "chloroform", "methanol"),
    ("map", "acetone", "chloroform", "methanol", "--out"),
    ("separate", "acetone", "methanol", "--out"),
    ("separate", "acetone", "chloroform", "--out"),
    ("separate", "ethanol", "water", "--out"),
)


def timed(program: str, arguments: tuple[str, ...]) -> tuple[float, str]:
    with TemporaryDirectory() as folder:
        out = [folder] if arguments[-1] == "--out" else []
        start = time.perf_counter()
        ended = subprocess.run([program, *arguments, *out], capture_output=True, text=True)
        return time.perf_counter() - start, ended.stdout


def beside(old: str, arguments: tuple[str, ...], repeats: int) -> list[tuple[float, str]]:
    turns = [[timed(program, arguments) for program in (old, NEW)] for _ in range(repeats)]
    return [min(each) for each in zip(*turns, strict=True)]


def design(old: str, study: dict[str, Any], repeats: int) -> tuple[float, float] | None:
    """The ratios of time and of cost, if both find a plant."""
    named = {"thermo": {"model": "dortmund"}, "economics": {"basis": "utility-levels"}}
    with TemporaryDirectory() as folder:
        (path := Path(folder, "study.toml")).write_text(tomli_w.dumps(study | named))
        both = beside(old, ("run", str(path), "--json"), repeats)
    plants = [json.loads(text or "{}").get("designs") or [{}] for _, text in both]
    before, now = (each[0].get("tac_usd_per_year") for each in plants)
    print(f"  run: {both[0][0]:.1f} s and {both[1][0]:.1f} s; {before} and {now} USD a year")
    return (both[1][0] / both[0][0], now / before) if before and now else None


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("old")
    for name, default in {"seed": 1, "cases": 9, "repeats": 1}.items():
        parser.add_argument(f"--{name}", type=int, default=default)
    given = parser.parse_args()
    for command in COMMANDS:
        repeats = given.repeats * (1 if command[0] == "separate" else 3)
        (before, _), (now, _) = beside(given.old, command, repeats)
        print(f"{' '.join(command)}: {before:.2f} s and {now:.2f} s, {now / before:.2f} times")
    seconds, memory = measure(["separate", "acetone", "methanol", "--top", "all"])
    print(f"separate acetone methanol --top all: {seconds:.0f} s, {memory / 1e9:.2f} GB")
    cases = [case for case in corpus(given.seed) if case.sequence == "extractive"][: given.cases]
    ratios = [each for case in cases if (each := design(given.old, case.study(), given.repeats))]
    times, costs = zip(*ratios, strict=True)
    print(
        f"run, {len(ratios)} designs: a median of {median(times):.2f} times the time, "
        f"at {min(costs):.3f} to {max(costs):.3f} times the cost"
    )
