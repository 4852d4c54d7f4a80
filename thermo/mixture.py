"""Components with a model for each phase: the one source of K-values, enthalpies and volumes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import casadi
import numpy as np
from numpy.typing import ArrayLike

from azeosynth.thermo import gases as dissolved
from azeosynth.thermo import kernels
from azeosynth.thermo.activity.models import ActivityModel
from azeosynth.thermo.activity.settings import Pair, ThermoSettings
from azeosynth.thermo.algebra import Array, Math, Value, dot
from azeosynth.thermo.bank import PairEstimate
from azeosynth.thermo.bank.pressures import for_model
from azeosynth.thermo.codes import WarningCode
from azeosynth.thermo.compiled import RowFunction
from azeosynth.thermo.components import Component, find_component, scope
from azeosynth.thermo.errors import InputError, MissingParameterError, Notice
from azeosynth.thermo.evidence import PairEvidence, pair_evidence
from azeosynth.thermo.fractions import checked_fractions
from azeosynth.thermo.liquid_model import liquid_model
from azeosynth.thermo.liquid_split import EXACT, LiquidSplit
from azeosynth.thermo.miscibility import miscibility_gap
from azeosynth.thermo.scalars import SCALARS, Scalar, column_of, scalars
from azeosynth.thermo.vapour import IDEAL_GAS, VapourModel, ln_volatilities, vapour_model

__all__ = ["Mixture"]


@dataclass(frozen=True)
class Mixture:
    """Make one with `Mixture.of`. Units are SI.

    `activity_coefficients` and `k_values` take checked compositions along the last axis. Methods
    that take `math` run on arrays and symbols alike, with one entry of `x` or `y` a component.
    Kernels are compiled, and take one row a point.
    """

    components: tuple[Component, ...]
    activity: ActivityModel
    settings: ThermoSettings
    pairs: tuple[Pair, ...] = ()  # the parameters in use, under a named model that has pairs
    warnings: tuple[Notice, ...] = ()
    vapour: VapourModel = IDEAL_GAS
    estimates: tuple[PairEstimate, ...] = ()  # under auto, in the order of `combinations`

    @classmethod
    def of(
        cls, components: Iterable[str | Component], settings: ThermoSettings | None = None
    ) -> "Mixture":
        """Look up the components and their parameters.

        Args:
            components: Names, CAS numbers or `Component` objects.
            settings: The model and your own data. By default, the model `auto`.

        Returns:
            The mixture.

        Raises:
            InputError: If a name is unknown, or a pair has no parameters and may not be estimated.

        Examples:
            >>> Mixture.of(["EtOH", "water"]).names
            ('ethanol', 'water')
        """
        settings = settings or ThermoSettings()
        found = tuple(find_component(c) if isinstance(c, str) else c for c in components)
        own = {component.cas: component for component in settings.components}
        found = for_model((own.get(component.cas, component) for component in found), settings)
        if len(found) < 2:
            raise InputError("a mixture needs at least two components")
        for position, component in enumerate(found):
            if any(component.cas == other.cas for other in found[:position]):
                raise InputError(f"{component.name} ({component.cas}) is named twice")
        concerns = scope.concerns(found)
        doubts = tuple(notice for component in found for notice in component.notices)
        doubts += tuple(
            Notice(
                WarningCode.OUT_OF_SCOPE,
                f"{clause}; {scope.OUT_OF_SCOPE}, so the results may be far off",
            )
            for _, clause in concerns
        )
        try:
            liquid = liquid_model(found, settings, doubts)
        except MissingParameterError:
            # To ask for the groups of such a compound would only lead to a wrong answer.
            for component, clause in concerns:
                if not (component.dortmund_groups and component.unifac_groups):
                    raise MissingParameterError(f"{clause}; {scope.OUT_OF_SCOPE}") from None
            raise
        vapour = vapour_model(found, settings.chosen_vapour)
        return cls(settings=settings, vapour=vapour, **liquid._asdict())

    @property
    def size(self) -> int:
        return len(self.components)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(component.name for component in self.components)

    @cached_property
    def gases(self) -> tuple[int, ...]:
        """The positions of the dissolved gases, which follow Henry's law."""
        return tuple(i for i, each in enumerate(self.components) if each.is_dissolved)

    @cached_property
    def evidence(self) -> tuple[PairEvidence, ...]:
        """What each pair rests on, in the order of `itertools.combinations`."""
        if not self.gases:
            return pair_evidence(self.components, self.settings, self.pairs, self.estimates)
        solvents = [each for each in self.components if not each.is_dissolved]
        estimates = [e for e in self.estimates if not any(c.is_dissolved for c in e.components)]
        rows = pair_evidence(solvents, self.settings, self.pairs, estimates)
        return dissolved.all_evidence(self.components, rows)

    @cached_property
    def molar_masses(self) -> Array:
        return np.array([component.molar_mass for component in self.components])

    def activity_coefficients(self, x: ArrayLike, temperature: ArrayLike) -> Array:
        """Compute the activity coefficients of one liquid phase.

        Args:
            x: Mole fractions, with the components on the last axis.
            temperature: In K.

        Returns:
            γ, in the shape of `x`.
        """
        columns, temperature = self._columns(x), np.asarray(temperature, dtype=float)
        return np.exp(_stack(self.activity.ln_gamma(columns, temperature), columns[0], temperature))

    def k_values(self, x: ArrayLike, temperature: ArrayLike, pressure: ArrayLike) -> Array:
        """Compute K = y/x at any state, whether or not the liquid boils there.

        Args:
            x: Mole fractions, with the components on the last axis.
            temperature: In K.
            pressure: In Pa.

        Returns:
            K, in the shape of `x`.
        """
        columns, temperature = self._columns(x), np.asarray(temperature, dtype=float)
        ln_k = self.ln_k(columns, temperature, np.asarray(pressure, dtype=float))
        return np.exp(_stack(ln_k, columns[0]))

    def with_liquids(self, count: int) -> "Mixture":
        """The same mixture, allowed one liquid or two."""
        return self if count == self.settings.chosen_liquids else self._with_other_liquids

    @cached_property
    def _with_other_liquids(self) -> "Mixture":
        count = 3 - self.settings.chosen_liquids
        return replace(self, settings=replace(self.settings, liquid_phases=count))

    @cached_property
    def liquid_split(self) -> LiquidSplit | None:
        """None if only one liquid is allowed, or if this one cannot split: that is much quicker."""
        if self.settings.chosen_liquids != 2:
            return None
        criticals = [each.critical_temperature or 1e4 for each in self.components]
        gap = miscibility_gap(self.ln_gamma_kernel, criticals, self.gases)
        return LiquidSplit(self.activity, self.size, gap) if gap else None

    def ln_k(
        self,
        x: Sequence[Value],
        temperature: Value,
        pressure: Value,
        math: Math = np,
        *,
        ln_gamma: Sequence[Value] | None = None,
    ) -> list[Value]:
        """ln(y/x) of each component, where x is the overall liquid. Σ K·x is one at the boil.

        `ln_gamma` replaces `apparent_ln_gamma`, for a caller that has found the liquids itself.
        """
        if ln_gamma is None:
            ln_gamma = self.apparent_ln_gamma(x, temperature, math)
        return self.vapour.ln_k(self.components, x, ln_gamma, temperature, pressure, math)

    def apparent_ln_gamma(
        self, x: Sequence[Value], temperature: Value, math: Math = np
    ) -> list[Value]:
        """ln(activity/x) in the stable state. A Pyomo expression is always that of one liquid."""
        if math not in (np, casadi) or self.liquid_split is None:
            return self.activity.ln_gamma(x, temperature, math)
        if math is not np:
            return self.liquid_split.ln_ratios(casadi.vertcat(*x, temperature, EXACT)).elements()
        *columns, temperature = np.broadcast_arrays(*x, temperature)
        (rows,) = self._apparent_kernel(_stack(columns).reshape(-1, self.size), temperature.ravel())
        return list(rows.T.reshape(self.size, *temperature.shape))

    @cached_property
    def _apparent_kernel(self) -> RowFunction:
        x, temperature = state = self._symbolic_ln_gamma.sx_in()
        values = self.apparent_ln_gamma(x.elements(), temperature, casadi)
        return RowFunction(state, [casadi.vertcat(*values)])

    @cached_property
    def split_kernel(self) -> RowFunction:
        """(x, T) → the share of the smaller liquid, or 0; the larger liquid; and the smaller."""
        x, temperature = state = self._symbolic_ln_gamma.sx_in()
        split = self.liquid_split
        found = split.liquids(casadi.vertcat(x, temperature, EXACT)) if split else [0, x, x]
        return RowFunction(state, found)

    def equilibrium_vapour(
        self, x: Sequence[Value], temperature: Value, pressure: Value, math: Math = np
    ) -> list[Value]:
        """K·x, which is not normalised."""
        ln_k = self.ln_k(x, temperature, pressure, math)
        return [share * math.exp(value) for share, value in zip(x, ln_k, strict=True)]

    def enthalpies(self, temperature: ArrayLike) -> tuple[Array, Array]:
        """Each pure component's liquid and saturated vapour enthalpy, J/mol."""
        temperature = np.asarray(temperature, dtype=float)
        liquid, vapour = zip(*(c.enthalpies(temperature) for c in self.components), strict=True)
        return _stack(liquid), _stack(vapour)

    def liquid_enthalpy(
        self, amounts: Iterable[Value], temperature: Value, math: Math = np
    ) -> Value:
        """For arrays or symbols: J/mol if `amounts` are fractions, and W if they are flows."""
        return dot(amounts, (each.enthalpies(temperature, math)[0] for each in self.components))

    def vapour_enthalpy(
        self,
        y: Sequence[Value],
        temperature: Value,
        pressure: Value,
        math: Math = np,
        *,
        dew: Value = None,
    ) -> Value:
        """J/mol of a saturated vapour, or of one that is superheated from the temperature `dew`."""
        if dew is not None:
            added = self.vapour.superheat(self.components, y, dew, temperature, pressure, math)
            return self.vapour_enthalpy(y, dew, pressure, math) + added
        pure = [each.enthalpies(temperature, math)[1] for each in self.components]
        return self.vapour.enthalpy(self.components, y, pure, temperature, pressure, math)

    def phase_enthalpies(
        self,
        x: Sequence[Value],
        y: Sequence[Value],
        temperature: Value,
        pressure: Value,
        math: Math = np,
    ) -> tuple[Value, Value]:
        """`liquid_enthalpy` and the saturated `vapour_enthalpy`, for the work of one of them."""
        pure = (each.enthalpies(temperature, math) for each in self.components)
        liquid, vapour = zip(*pure, strict=True)
        return dot(x, liquid), self.vapour.enthalpy(
            self.components, y, vapour, temperature, pressure, math
        )

    def latent_heat(self, z: ArrayLike, temperature: float, pressure: float) -> float:
        """J/mol to turn one liquid into a vapour of the same fractions and temperature."""
        fractions = np.asarray(z, dtype=float).tolist()
        liquid, vapour = self.phase_enthalpies(fractions, fractions, temperature, pressure)
        return float(vapour - liquid)

    def liquid_volume(self, amounts: Iterable[Value], temperature: Value, math: Math = np) -> Value:
        """m³/mol if `amounts` are fractions, and m³ if they are moles."""
        return dot(amounts, (each.liquid_volume(temperature, math) for each in self.components))

    def vapour_volume(
        self, y: Sequence[Value], temperature: Value, pressure: Value, math: Math = np
    ) -> Value:
        """m³/mol: the reciprocal of the molar density."""
        return self.vapour.volume(self.components, y, temperature, pressure, math)

    @cached_property
    def symbolic_ln_k(self) -> casadi.Function:
        """`ln_k` as a CasADi function of x, T and P."""
        x, temperature = self._symbolic_ln_gamma.sx_in()
        pressure = casadi.SX.sym("P")
        if self.liquid_split is None:
            ln_gamma = self._symbolic_ln_gamma(x, temperature)
        else:
            ln_gamma = casadi.vertcat(*self.apparent_ln_gamma(x.elements(), temperature, casadi))
        state = scalars(x), Scalar(temperature), Scalar(pressure)
        values = self.ln_k(*state, SCALARS, ln_gamma=scalars(ln_gamma))
        return casadi.Function("ln_k", [x, temperature, pressure], [column_of(values)])

    @cached_property
    def symbolic_warming(self) -> casadi.Function:
        """(x, T, P) → dT/dx along the bubble surface, as `surface_kernel` gives it for arrays."""
        return kernels.warming_function(self.symbolic_ln_k)

    @cached_property
    def ln_gamma_kernel(self) -> RowFunction:
        """(x, T) → ln γ."""
        return kernels.values_kernel(self._symbolic_ln_gamma)

    @cached_property
    def ln_k_kernel(self) -> RowFunction:
        """(x, T, P) → ln K."""
        return kernels.values_kernel(self.symbolic_ln_k)

    @cached_property
    def ln_k_slope_kernel(self) -> RowFunction:
        """(x, T, P) → ln K, its Jacobian in x, and its derivative in T. It normalises x."""
        return kernels.slopes_kernel(self.symbolic_ln_k)

    @cached_property
    def bubble_kernel(self) -> RowFunction:
        """(x, T, P) → Newton's next bubble temperature, and the K-values there to first order."""
        return kernels.bubble_kernel(self.symbolic_ln_k)

    @cached_property
    def surface_kernel(self) -> RowFunction:
        """(x, T, P) → T and K on the bubble surface, and dT/dx and d ln K/dx along it.

        The given T must be close: one Newton step corrects it. The slope in a fraction is that
        of adding the component to one mole of the liquid.
        """
        return kernels.surface_kernel(self.symbolic_ln_k)

    @cached_property
    def _symbolic_ln_gamma(self) -> casadi.Function:
        x, temperature = casadi.SX.sym("x", self.size), casadi.SX.sym("T")
        values = self.activity.ln_gamma(scalars(x), Scalar(temperature), SCALARS)
        return casadi.Function("ln_gamma", [x, temperature], [column_of(values)])

    def ln_volatilities(
        self, x: Sequence[Value], temperature: Value, math: Math = np
    ) -> list[Value]:
        """ln(γ·Psat/Pa), which is ln(K·P) only under an ideal gas: for K, ask `ln_k`."""
        ln_gamma = self.activity.ln_gamma(x, temperature, math)
        return ln_volatilities(self.components, ln_gamma, temperature, math)

    @cached_property
    def symbolic(self) -> casadi.Function:
        """`ln_volatilities` as a CasADi function of x and T."""
        x, temperature = self._symbolic_ln_gamma.sx_in()
        values = self.ln_volatilities(x.elements(), temperature, casadi)
        return casadi.Function("ln_volatilities", [x, temperature], [casadi.vertcat(*values)])

    @cached_property
    def volatility_kernel(self) -> RowFunction:
        """(x, T) → `ln_volatilities`."""
        return kernels.values_kernel(self.symbolic)

    @cached_property
    def slope_kernel(self) -> RowFunction:
        """(x, T) → `ln_volatilities` at the normalised x, and their slopes in x and in T."""
        return kernels.slopes_kernel(self.symbolic)

    def range_warnings(self, temperatures: Array, x: Array) -> tuple[Notice, ...]:
        """Warn of correlations used beyond their range, where the component is not a trace."""
        notices: list[Notice] = []
        for component, fractions in zip(self.components, x.T, strict=True):
            for least, minor in ((0.5, False), (1e-3, True)):
                used = temperatures[fractions > least]
                if not used.size:
                    continue
                if found := component.range_notices(used.min(), used.max(), minor=minor):
                    notices += found
                    break
        if self.gases:
            notices += dissolved.range_notices(self.components, temperatures, x)
        return tuple(notices)

    def _columns(self, x: ArrayLike) -> list[Array]:
        return list(np.moveaxis(checked_fractions(x, self.size), -1, 0))

    def __repr__(self) -> str:
        return f"<Mixture {' / '.join(self.names)}: {self.settings.model}>"

    def __getstate__(self) -> dict[str, Any]:
        # Compiled kernels do not pickle, and are cheap to make again.
        return {field.name: getattr(self, field.name) for field in fields(self)}


def _stack(values: Sequence[Value], *like: Value) -> Array:
    return np.stack(np.broadcast_arrays(*values, *like)[: len(values)], axis=-1)
