"""The quick ways to evaluate a formula give what the plain way does."""

import casadi
import numpy as np
import pytest

from azeosynth.thermo.activity import ThermoSettings
from azeosynth.thermo.compiled import RowFunction
from azeosynth.thermo.mixture import Mixture
from azeosynth.thermo.saturation import boil, boil_uncompiled
from azeosynth.thermo.scalars import SCALARS, Scalar, column_of, scalars
from azeosynth.thermo.vectorised import vectorised

X = np.vstack([np.eye(3), np.random.default_rng(0).dirichlet(np.ones(3), 37)])
T, P = np.linspace(330.0, 380.0, len(X)), np.linspace(5e4, 4e5, len(X))


@pytest.fixture(scope="module")
def mixture():
    return Mixture.of(["acetic acid", "water", "toluene"]).with_liquids(1)


def test_a_kernel_gives_the_same_numbers_once_it_is_in_steady_use(mixture):
    first = mixture.surface_kernel(X, T, P)
    for _ in range(30):
        later = mixture.surface_kernel(X, T, P)
    for before, after in zip(first, later, strict=True):
        assert after == pytest.approx(before, rel=1e-13, abs=1e-13)
    for count in (1, 12, 39):
        fewer = mixture.surface_kernel(X[-count:], T[-count:], P[-count:])
        for before, after in zip(first, fewer, strict=True):
            assert after == pytest.approx(before[-count:], rel=1e-13, abs=1e-13)


def test_a_vectorised_function_has_constants_branches_and_unused_inputs():
    x, unused = casadi.SX.sym("x", 3), casadi.SX.sym("unused")
    choice = casadi.if_else(x[0] > 0, casadi.log(x[0]), casadi.fmin(x[1], 0.5) ** 1.5)
    outputs = [casadi.densify(casadi.vertcat(0, 2.5, x[2], choice)), casadi.SX(1.0)]
    function = casadi.Function("f", [x, unused], outputs)
    found = vectorised(function, len(X))(X.T, T[None])
    for ours, mapped in zip(found, function.map(len(X))(X.T, T[None]), strict=True):
        assert np.array_equal(ours.full(), mapped.full())


def test_a_kernel_that_calls_a_function_stays_as_it_is():
    x = casadi.SX.sym("x", 3)
    inner = casadi.Function("inner", [x], [casadi.sumsqr(x)], {"never_inline": True})
    kernel = RowFunction([x], [2 * inner(x)])
    for _ in range(30):
        (found,) = kernel(X)
    assert found == pytest.approx(2 * (X**2).sum(axis=1))


def test_scalars_write_the_formula_that_casadi_would():
    def formula(x, t, math):
        mixed = np.float64(2) * x[0] - 1 / t + abs(-x[1]) ** 1.5 / 3 + (1 - 2**t) * x[0] ** 2
        return [mixed, math.exp(t) + math.log(x[0]) * math.sqrt(2.0), 0.0]

    x, t = casadi.SX.sym("x", 2), casadi.SX.sym("t")
    plain = casadi.vertcat(*formula(x.elements(), t, casadi))
    assert str(column_of(formula(scalars(x), Scalar(t), SCALARS))) == str(plain)


@pytest.mark.parametrize("model", ["auto", "dortmund", "unifac", "uniquac"])
def test_a_lattice_is_the_same_on_arrays_and_on_numbers(model):
    activity = Mixture.of(["acetone", "methanol", "water"], ThermoSettings(model=model)).activity
    expected = np.array([[activity.ln_gamma(x, t) for t in T[:4].tolist()] for x in X.tolist()])
    crossed = np.stack(activity.ln_gamma(list(X.T[..., None]), T[:4]), axis=-1)
    assert crossed == pytest.approx(expected, abs=1e-12)
    one_liquid = np.column_stack(activity.ln_gamma(X[5].tolist(), T[:4]))
    assert one_liquid == pytest.approx(expected[5], abs=1e-12)


def test_both_bubble_point_solvers_agree(mixture):
    temperature, ln_k = boil_uncompiled(mixture, X, 1e5, tolerance=1e-12)
    expected, k = boil(mixture, X, 1e5)
    assert temperature == pytest.approx(expected, abs=1e-8)
    assert ln_k == pytest.approx(np.log(k), abs=1e-9)
