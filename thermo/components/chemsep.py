"""ChemSep's databank (Kooijman and Taylor), as shipped in `chemicals`."""

import re
from functools import cache
from xml.etree import ElementTree

import numpy as np

from azeosynth.thermo.algebra import Array, polynomial
from azeosynth.thermo.components.building import Curve
from azeosynth.thermo.components.component import (
    GAS_HEAT_CAPACITY,
    LATENT_HEAT,
    LIQUID_DENSITY,
    LIQUID_HEAT_CAPACITY,
    VAPOUR_PRESSURE,
)
from azeosynth.thermo.components.correlations import VapourPressure
from azeosynth.thermo.components.files import data_file
from azeosynth.thermo.components.store import remembered

REFERENCE = "ChemSep 8.32"
_EQUATIONS = {1, 2, 3, 4, 5, 10, 16, 100, 101, 105, 106}
# Each property's tag, and the factor and power that turn it into SI per mole.
_PROPERTIES = {
    VAPOUR_PRESSURE: ("VaporPressure", 1.0, 1),
    LATENT_HEAT: ("HeatOfVaporization", 1e-3, 1),
    LIQUID_HEAT_CAPACITY: ("LiquidHeatCapacityCp", 1e-3, 1),
    GAS_HEAT_CAPACITY: ("IdealGasHeatCapacityCp", 1e-3, 1),
    LIQUID_DENSITY: ("LiquidDensity", 1e-3, -1),
}


class Record:
    """One compound of the databank. Its quantities are per kmol; the curves are per mol."""

    def __init__(self, text: str) -> None:
        self._element = ElementTree.fromstring(text)

    def text(self, path: str) -> str:
        found = self._element.find(path)
        return "" if found is None else found.get("value", "")

    def number(self, path: str) -> float | None:
        text = self.text(path)
        return float(text) if text else None

    def groups(self, tag: str) -> dict[int, int]:
        """In ChemSep's own numbering."""
        found = self._element.iterfind(f"{tag}/group")
        return {int(group.attrib["id"]): int(group.attrib["value"]) for group in found}

    def curve(self, label: str) -> Curve | None:
        tag, factor, power = _PROPERTIES[label]
        items = self._element.iterfind(f"{tag}/*")
        values = {item.tag: float(item.attrib["value"]) for item in items}
        number = int(values.get("eqno", 0))
        critical = self.number("CriticalTemperature")
        if number not in _EQUATIONS or critical is None or values["Tmax"] <= values["Tmin"]:
            return None
        a, b, c, d, e = coefficients = [values.get(letter, 0.0) for letter in "ABCDE"]

        def function(temperatures: Array) -> Array:
            return factor * _evaluate(number, coefficients, temperatures, critical) ** power

        equation = None
        if label == VAPOUR_PRESSURE and number == 101:
            equation = VapourPressure(a, b, c, d, e, values["Tmax"])
        elif label == VAPOUR_PRESSURE and number == 10:
            equation = VapourPressure(a, -b, 0.0, 0.0, 0.0, values["Tmax"], offset=c)
        return Curve(function, values["Tmin"], values["Tmax"], REFERENCE, equation=equation)


def _evaluate(number: int, coefficients: list[float], t: Array, critical: float) -> Array:
    a, b, c, d, e = coefficients
    match number:
        case 10:
            return np.exp(a - b / (t + c))
        case 16:
            return a + np.exp(b / t + c + d * t + e * t**2)
        case 101:
            return np.exp(a + b / t + c * np.log(t) + d * t**e)
        case 105:
            return a / b ** (1 + np.maximum(1 - t / c, 0) ** d)
        case 106:
            reduced = t / critical
            return a * np.maximum(1 - reduced, 0) ** polynomial((b, c, d, e), reduced)
    return polynomial(coefficients, t)


def record(cas: str) -> Record | None:
    text = _texts().get(cas)
    return None if text is None else Record(text)


@cache
def names() -> dict[str, str]:
    """Each compound's name in lower case, by CAS number."""

    def rows() -> list[tuple[str, str]]:
        return [(cas, _value(text, "CompoundID").lower()) for cas, text in _texts().items()]

    return dict(remembered("chemsep-names", rows))


@cache
def _texts() -> dict[str, str]:
    # Parsing the whole file takes ten times as long as cutting it up.
    whole = data_file("chemicals", "Misc", "ChemSep8.32.xml").read_bytes().decode("latin-1")
    end = "</compound>"
    texts = [part[part.index("<compound>") :] + end for part in whole.split(end)[:-1]]
    return {_value(text, "CAS"): text for text in texts}


def _value(text: str, tag: str) -> str:
    found = re.compile(r'value="([^"]*)"').search(text, text.index(f"<{tag} "))
    return found[1].strip() if found else ""
