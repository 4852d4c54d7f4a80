"""Built components and the libraries' tables, kept as JSON in the user's cache folder.

Building one can load a second's worth of tables. The cache never changes a result: an entry
that is damaged, or was made by other code or libraries, is built again.
"""

import hashlib
import json
import os
import tempfile
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Any

from azeosynth.thermo.components.component import Component, Source
from azeosynth.thermo.components.correlations import Enthalpy, HeldPolynomial, VapourPressure

_VARIABLE = "AZEOSYNTH_CACHE"
_DISABLED = ("", "0", "off")
_LIBRARIES = ("chemicals", "fluids", "numpy", "rdkit", "scipy", "thermo")
_PARTS = {
    "_vapour_pressure": VapourPressure,
    "_enthalpy": Enthalpy,
    "_gas_heat_capacity": HeldPolynomial,
}


def read(cas: str) -> Component | None:
    fields = _read(cas)
    return fields and _decode(fields)


def write(component: Component) -> None:
    _write(component.cas, asdict(component))


def remembered(name: str, build: Callable[[], list[Any]]) -> list[Any]:
    """Rows of a table that one of the libraries holds."""
    if (rows := _read(name)) is None:
        _write(name, rows := build())
    return rows


def _read(name: str) -> Any:
    with suppress(OSError, ValueError):
        if folder := _folder():
            checksum, _, text = (folder / f"{name}.jsonl").read_bytes().partition(b"\n")
            if checksum == _checksum(name, text):
                return json.loads(text)
    return None


def _write(key: str, content: Any) -> None:
    """Does nothing where the folder cannot be written."""
    with suppress(OSError):
        if folder := _folder():
            text = json.dumps(content).encode()
            folder.mkdir(parents=True, exist_ok=True)
            handle, name = tempfile.mkstemp(dir=folder, suffix=".part")
            try:
                with os.fdopen(handle, "wb") as file:
                    file.write(_checksum(key, text) + b"\n" + text)
                Path(name).replace(folder / f"{key}.jsonl")
            finally:
                Path(name).unlink(missing_ok=True)


def _checksum(cas: str, text: bytes) -> bytes:
    return json.dumps(hashlib.sha256(f"{_fingerprint()}{cas}".encode() + text).hexdigest()).encode()


def _decode(fields: dict[str, Any]) -> Component:
    values = _with_tuples(fields)
    values["sources"] = tuple(Source(**source) for source in fields["sources"])
    return Component(**values | {name: kind(**values[name]) for name, kind in _PARTS.items()})


def _with_tuples(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _with_tuples(item) for key, item in value.items()}
    return tuple(map(_with_tuples, value)) if isinstance(value, list) else value


def _folder() -> Path | None:
    chosen = os.environ.get(_VARIABLE)
    if chosen is None:
        from platformdirs import user_cache_dir

        chosen = user_cache_dir("azeosynth", appauthor=False)
    if chosen.strip().lower() in _DISABLED or not _fingerprint():
        return None
    return Path(os.path.expanduser(chosen), f"components-{_fingerprint()}")  # noqa: PTH111


@cache
def _fingerprint() -> str:
    """Of all that a component depends on; empty if that cannot be told."""
    from importlib.metadata import PackageNotFoundError, version

    here = Path(__file__).parent
    try:
        files = here.parent / "algebra.py", *sorted([*here.glob("*.py"), *here.glob("*.csv")])
        parts = [path.read_bytes() for path in files]
        parts += [version(library).encode() for library in _LIBRARIES]
    except (OSError, PackageNotFoundError):
        return ""
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:16]
