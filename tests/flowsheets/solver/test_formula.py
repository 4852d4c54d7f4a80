import numpy as np
import pyomo.environ as pyo
import pytest

from azeosynth.flowsheets.solver import Program, templates
from azeosynth.flowsheets.solver.formula import Formula
from azeosynth.thermo.vectorised import padded


def solved(compact):
    def definition(u, math=pyo):
        return [math.exp(u[0] * u[1]) + u[2], u[0] / u[1] + u[2] ** 2]

    formula = Formula(definition, 3) if compact else definition
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(6), bounds=(0.1, 3), initialize=1.0)
    model.rows = pyo.ConstraintList()
    for i in range(4):
        first, second = formula([model.x[i], model.x[i + 1], 0.1 * i])
        model.rows.add(first >= 2 + 0.1 * i)
        model.rows.add(second + model.x[5] <= 2)
    model.goal = pyo.Objective(expr=sum((1 + i) * x**2 for i, x in model.x.items()))
    program = Program(model)
    solution = program.solve()
    assert solution.converged
    program.load(solution)
    return [x.value for x in model.x.values()], pyo.value(first), solution.iterations


def test_compact_formulas_solve_exactly_as_plain_expressions_do():
    for compact, plain in zip(solved(True), solved(False), strict=True):
        assert np.array(compact) == pytest.approx(plain, abs=1e-8)


@pytest.mark.parametrize("count", [20, 64, 65, 150])
def test_vectorised_rows_and_derivatives_equal_those_taken_one_by_one(count, monkeypatch):
    def definition(u, math):
        total = sum(math.exp(k * u[0] / u[1]) * math.log(1 + k * u[2]) ** 2 for k in range(1, 15))
        return [total, 3.0 + 0 * u[0], u[1] * math.sqrt(total)]

    def evaluated():
        formula, draws = Formula(definition, 3), np.random.default_rng(count)
        model = pyo.ConcreteModel()
        model.x = pyo.Var(range(count + 2), initialize=lambda *_: draws.uniform(0.5, 1.0))
        model.rows = pyo.ConstraintList()
        for i in range(count):
            for output in formula([model.x[i], model.x[i + 1], (2 + i) * model.x[i + 2]]):
                model.rows.add(output == 1)
        evaluator, point, _ = Program(model).equations()
        weights = draws.normal(size=3 * count)
        return (
            evaluator.rows(point),
            evaluator.jacobian(point),
            evaluator.hessian(point, weights, 1),
        )

    built = []
    monkeypatch.setattr(templates, "padded", lambda *given: built.append(given) or padded(*given))
    together = evaluated()
    assert len(built) == 3
    monkeypatch.setattr(templates, "_WORTH_VECTORISING", (np.inf, 0))
    for many, single in zip(together, evaluated(), strict=True):
        np.testing.assert_allclose(many, single, rtol=1e-13)
