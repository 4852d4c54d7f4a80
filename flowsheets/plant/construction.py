"""A real column's construction inside a plant model.

Its efficiency, internals, shells and vacuum system are parameters. They are set from each state
that the model starts from, so they follow the search without adding to its equations.
"""

from collections.abc import Callable, Iterator
from dataclasses import fields, replace
from typing import Any, NamedTuple

import numpy as np
import pyomo.core as pyo

from azeosynth.flowsheets.column.hydraulics import diameter_of
from azeosynth.flowsheets.column.internals import (
    PACKED_BELOW,
    VACUUM_BELOW,
    Internals,
    internals_of,
    shells_for,
    typical_drop,
)
from azeosynth.flowsheets.column.profile import Profile
from azeosynth.flowsheets.costing.auxiliaries import least_vacuum_cost
from azeosynth.flowsheets.costing.column import Construction
from azeosynth.flowsheets.plant.problem import Form, Problem
from azeosynth.flowsheets.plant.stability import NO_LIMIT, hottest_allowed
from azeosynth.flowsheets.plant.trays import USUAL_MOST_STAGES
from azeosynth.flowsheets.plant.units.column import ColumnState
from azeosynth.flowsheets.specification import OCONNELL, Separation
from azeosynth.thermo.algebra import ATMOSPHERE
from azeosynth.thermo.equilibrium import bubble_pressure

_NAMES = tuple(field.name for field in fields(Construction))
_PARAMETERS = (*_NAMES, "stage_drop", "hottest")
_MAY_PACK = 0.9  # m: up to this diameter, the cheaper of packing and trays is taken
_DEAR_VACUUM = 0.03  # of the annual cost: even a deep vacuum may then not pay
_OVERHEATED = 0.5  # K
_ROOM = 1.05  # in pressure, for the products to change as the search goes on


class Build(NamedTuple):
    packed: bool
    vacuum: bool


def without_vacuum(separation: Separation, low: float, high: float) -> float:
    """The least pressure of a buildable column with no vacuum system."""
    return max(low, min(max(separation.pressure, VACUUM_BELOW), ATMOSPHERE, high))


class ConstructionBlock:
    def __init__(self, block: Any, problem: Problem, pressures: tuple[float, float]) -> None:
        self.block, self._problem, self._pressures = block, problem, pressures
        self._deepest = pressures[0]
        self._free = (
            pressures[0] == problem.separation.free_pressures(problem.mixture.components)[0]
        )
        for name in (*_NAMES, "stage_drop"):
            block.add_component(name, pyo.Param(initialize=1.0, mutable=True))
        block.hottest = pyo.Param(initialize=NO_LIMIT, mutable=True)
        self.built = Construction(**{name: block.component(name) for name in _NAMES})

    def load(self, own: ColumnState, stages: int, form: Form) -> None:
        mixture, separation, profile = self._problem.mixture, self._problem.separation, own.profile
        found = self._internals(own, stages, form)
        for name in _NAMES:
            self.block.component(name).set_value(getattr(found.built, name))
        solved = float(profile.pressure[1] - profile.pressure[0])
        self.block.stage_drop.set_value(solved if form is Form.PLAIN else found.stage_drop)
        self.block.hottest.set_value(hottest := hottest_allowed(mixture, separation, profile.x[-1]))
        overheated = profile.temperature[-1] > hottest + _OVERHEATED and form is not Form.PLAIN
        if self._free:
            least = self._least_pressure(own, hottest, form)
            solved_at = float(profile.pressure[0]) if form is Form.PLAIN else least
            self._pressures = min(least, solved_at), self._pressures[1]
        self.set_vacuum(bool(found.built.vacuum or overheated))

    def outgrown(self, own: ColumnState, stages: int) -> bool:
        """Whether its efficiency has fallen so far since `load` that it takes a further shell."""
        return bool(self._internals(own, stages, Form.PLAIN).built.shells > self.shells_at(stages))

    def _internals(self, own: ColumnState, stages: int, form: Form) -> Internals:
        mixture, separation = self._problem.mixture, self._problem.separation
        return internals_of(
            mixture,
            separation,
            own.profile,
            float(diameter_of(own.profile.area(mixture, separation.basis))),
            stages=stages,
            packed=own.packed,
            whole=form is Form.PLAIN,
        )

    def kept_packing(self, profile: Profile, form: Form) -> bool | None:
        """Whether the next model is packed, or None if its pressure and diameter are to decide."""
        packed, hottest = bool(self.block.packed.value), self.block.hottest.value
        if form is not Form.RELAXED:
            return packed
        if (
            packed
            and self._problem.most_stages > USUAL_MOST_STAGES
            and len(profile.x) > USUAL_MOST_STAGES
        ):
            return True  # so many trays would raise its pressure severalfold, and undo the split
        if hottest == NO_LIMIT or self._problem.separation.tray_efficiency != OCONNELL:
            return None
        if not packed:
            return bool(profile.temperature[-1] > hottest + _OVERHEATED) or None
        # It stays packed if the pressure drop of trays would take its reboiler past the limit.
        with_trays = profile.pressure[0] + typical_drop(ATMOSPHERE) * len(profile.x)
        return bool(with_trays > self._stable_pressure(profile)) or None

    def alternatives(self, profile: Profile, tac: float) -> Iterator[Build]:
        """Packing and a vacuum system are steps in the cost, so the search tries the other side."""
        block, separation = self.block, self._problem.separation
        if not separation.basis.buildable:
            return
        now = Build(bool(block.packed.value), bool(block.vacuum.value))
        narrow = diameter_of(profile.area(self._problem.mixture, separation.basis)) < _MAY_PACK
        hot = profile.temperature[-1] > block.hottest.value - _OVERHEATED
        suited = narrow or now.vacuum or hot
        if not now.packed and suited and separation.tray_efficiency == OCONNELL:
            yield now._replace(packed=True)
        dear = least_vacuum_cost(separation.basis) > _DEAR_VACUUM * tac
        free = self._pressures[1] >= ATMOSPHERE and (dear or profile.pressure[0] > PACKED_BELOW)
        if now.vacuum and free and self._stable_pressure(profile) > ATMOSPHERE:
            yield Build(packed=now.packed and bool(narrow), vacuum=False)

    def rebuild(self, own: ColumnState, stages: int, build: Build) -> Callable[[], None]:
        """Returns what takes the change back."""
        values = [(each, each.value) for each in map(self.block.component, _PARAMETERS)]
        pressures, vacuum = self._pressures, bool(self.block.vacuum.value)

        def undo() -> None:
            self._pressures = pressures
            self.set_vacuum(vacuum)
            for parameter, value in values:
                parameter.set_value(value)

        self.load(replace(own, packed=build.packed), stages, Form.SWITCHED)
        self.set_vacuum(build.vacuum)
        return undo

    def _stable_pressure(self, profile: Profile) -> float:
        """The most at which the reboiler keeps within its temperature limit."""
        if (hottest := self.block.hottest.value) == NO_LIMIT:
            return np.inf
        x = np.maximum(profile.x[-1], 0)
        return float(bubble_pressure(self._problem.mixture, x / x.sum(), hottest).pressure)

    def shells_at(self, stages: int) -> int:
        block, basis = self.block, self._problem.separation.basis
        return shells_for(stages, block.stage_height.value, basis, packed=bool(block.packed.value))

    def _least_pressure(self, own: ColumnState, hottest: float, form: Form) -> float:
        """A deep vacuum draws off solvent, so only a temperature limit justifies chilled water."""
        basis, profile = self._problem.separation.basis, own.profile
        cooling = [
            basis.vacuum_cooling[n].return_temperature + basis.minimum_approach for n in (0, -1)
        ]
        x = np.maximum(profile.x[[0, 0, -1]], 0)
        x /= x.sum(axis=1, keepdims=True)
        cooled, chilled, stable = bubble_pressure(
            self._problem.mixture, x, [*cooling, hottest]
        ).pressure
        needed = hottest < NO_LIMIT and stable < _ROOM * cooled + np.ptp(profile.pressure)
        least = chilled if needed else cooled / _ROOM
        if (
            not needed and form is not Form.RELAXED
        ):  # sizing gives up a vacuum that only an earlier round needed
            least = min(least, profile.pressure[0])
        return float(np.clip(least, self._deepest, ATMOSPHERE))

    @property
    def may_open(self) -> bool:
        """Whether it has no vacuum system, and could have one."""
        low, high = self._pressures
        buildable = self._problem.separation.basis.buildable
        return buildable and low < min(high, VACUUM_BELOW) and not self.block.vacuum.value

    def set_vacuum(self, wanted: bool) -> None:
        """Without a vacuum system, the column cannot run below the atmosphere."""
        (low, high), separation = self._pressures, self._problem.separation
        self.block.vacuum.set_value(float(wanted and low < VACUUM_BELOW))
        if low < high and separation.basis.buildable:
            lowest = low if wanted else without_vacuum(separation, low, high)
            self.block.ln_pressure.setlb(float(np.log(lowest / ATMOSPHERE)))
