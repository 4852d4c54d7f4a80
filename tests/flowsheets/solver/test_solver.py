import math
import random
import signal

import numpy as np
import pyomo.environ as pyo
import pytest
from pyomo.core.expr.calculus.derivatives import Modes, differentiate
from pyomo.core.expr.numeric_expr import LinearExpression, MaxExpression, MinExpression

from azeosynth.flowsheets.solver import Program, Status
from azeosynth.flowsheets.solver.templates import template
from azeosynth.thermo.errors import InputError


def hs71():
    """Hock and Schittkowski (1981), problem 71."""
    m = pyo.ConcreteModel()
    x = m.x = pyo.Var(range(4), bounds=(1, 5), initialize=dict(enumerate([1, 5, 5, 1])))
    m.least = pyo.Param(mutable=True, initialize=25)
    m.cost = pyo.Objective(expr=x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2])
    m.product = pyo.Constraint(expr=x[0] * x[1] * x[2] * x[3] >= m.least)
    m.part = pyo.Block()
    m.part.sphere = pyo.Constraint(expr=sum(x[i] ** 2 for i in x) == 40)
    return m


def single(start=0.5, **keywords):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(initialize=start, **keywords)
    return m


def evaluate(program, weights):
    """Rows (the objective last), their dense Jacobian, and the Hessian of their weighted sum."""
    point, evaluator = program._read()[0], program._evaluator
    jacobian, hessian = np.zeros((len(weights), len(point))), np.zeros((len(point), len(point)))
    np.add.at(jacobian, evaluator.jacobianstructure(), evaluator.jacobian(point))
    jacobian[-1] = evaluator.gradient(point)
    entries = evaluator.hessian(point, weights[:-1], weights[-1])
    np.add.at(hessian, evaluator.hessianstructure(), entries)
    return evaluator.rows(point), jacobian, hessian + np.tril(hessian, -1).T


def assert_matches_pyomo(program, bodies):
    weights = np.linspace(-1, 2, len(bodies))
    rows, jacobian, hessian = evaluate(program, weights)
    variables = list(program.variables)
    expected = np.zeros_like(hessian)
    assert rows == pytest.approx([pyo.value(body) for body in bodies])
    for body, weight, line in zip(bodies, weights, jacobian, strict=True):
        slopes = differentiate(body, wrt_list=variables, mode=Modes.reverse_symbolic)
        assert line == pytest.approx([pyo.value(slope) for slope in slopes], abs=1e-9)
        for place, slope in enumerate(slopes):
            if not pyo.is_constant(slope):
                expected[place] += weight * np.array(differentiate(slope, wrt_list=variables))
    assert hessian == pytest.approx(expected, abs=1e-8)


@pytest.mark.usefixtures("each_ipopt")
def test_hock_schittkowski_71():
    m = hs71()
    program = Program(m)
    solution = program.solve()
    assert solution.converged and solution.status == "optimal"
    assert solution.objective == pytest.approx(17.0140173)
    assert m.x[1].value == 5
    program.load(solution)
    assert [m.x[i].value for i in m.x] == pytest.approx([1, 4.7429994, 3.8211503, 1.3794082])
    assert program.dual(solution, m.product) == pytest.approx(0.55229366)
    assert program.dual(solution, m.part.sphere) == pytest.approx(-0.16146857)
    assert program.bound_dual(solution, m.x[0]) == pytest.approx(1.08787121)


@pytest.mark.parametrize("sense", [pyo.minimize, pyo.maximize])
@pytest.mark.usefixtures("each_ipopt")
def test_duals_predict_a_warm_started_change(sense):
    m = hs71()
    m.cost.set_value(int(sense) * m.cost.expr)
    m.cost.sense = sense
    m.x[0].fix(1.0)
    program = Program(m)
    cold = program.solve()
    program.load(cold)
    m.least = 25.001
    m.x[0].fix(1.002)
    warm = program.solve(multipliers=cold.multipliers)
    change = 0.001 * program.dual(cold, m.product) + 0.002 * program.bound_dual(cold, m.x[0])
    assert cold.objective == pytest.approx(int(sense) * 17.0140173)
    assert warm.objective - cold.objective == pytest.approx(change, rel=1e-2)
    assert warm.iterations <= 3 < cold.iterations


@pytest.mark.usefixtures("each_ipopt")
def test_each_solve_reads_the_model_again():
    m = single(None, domain=pyo.NonNegativeReals)
    m.p = pyo.Param(mutable=True, initialize=2.0)
    m.cap = pyo.Param(mutable=True, initialize=10.0)
    m.x.setub(2 * m.cap)
    m.cost = pyo.Objective(expr=(m.x - m.p**3) ** 2)
    program = Program(m)
    assert program.solve().values == pytest.approx([8])
    m.cap = 1.5
    assert program.solve().values == pytest.approx([3])
    m.p = -1
    free = program.solve()
    assert free.values == pytest.approx([0], abs=1e-7)
    m.x.fix(7)
    program.load(free)
    assert program.solve().objective == pytest.approx(64)
    m.x.unfix()
    m.x.domain = pyo.Reals
    assert program.solve().values == pytest.approx([-1])


@pytest.mark.parametrize("seed", range(25))
def test_random_shared_expressions_match_pyomo(seed):
    rng = random.Random(seed)
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(4), initialize=lambda *_: rng.uniform(0.2, 1))
    m.p = pyo.Param(range(2), mutable=True, initialize=0.3)
    m.named = pyo.Expression(pyo.Any)
    makers = [
        lambda a, b: a + b - rng.random(),
        lambda a, b: a * b,
        lambda a, b: a / (2 + b**2),
        lambda a, b: pyo.exp(pyo.sin(a)) - pyo.cos(b),
        lambda a, b: pyo.log(1 + a**2) * pyo.atan(b),
        lambda a, b: (1.5 + pyo.sin(a)) ** rng.choice([b, 0.7, -2, m.p[0]]),
        lambda a, b: m.named.add(len(m.named), 3 * a - b),
    ]
    pool = [*m.x.values(), *m.p.values()]
    for _ in range(16):
        pool.append(rng.choice(makers)(rng.choice(pool), rng.choice(pool)))
    bodies = [rng.choice(pool[8:]) + m.x[i % 4] * rng.choice(pool) for i in range(6)]
    m.rows = pyo.Constraint(range(5), rule=lambda _, i: bodies[i] <= 1)
    m.cost = pyo.Objective(expr=bodies[-1])
    program = Program(m)
    m.p[0], m.p[1] = 0.8, -0.4
    assert_matches_pyomo(program, bodies)


NAMES = "exp log log10 sqrt sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh ceil floor"
FUNCTIONS = {name: getattr(pyo, name) for name in NAMES.split()} | {
    "abs": lambda x: abs(-x),
    "max": lambda x: MaxExpression((x**2, 0.1, x**3)),
    "min": lambda x: MinExpression((x**2, 2, x**3)),
    "then": lambda x: pyo.Expr_if(x <= 1, x**3, x),
    "else": lambda x: pyo.Expr_if(x > 1, x, x**3),
    "range": lambda x: pyo.Expr_if(pyo.inequality(0, x, 0.5), x, x**2),
    "equal": lambda x: pyo.Expr_if(x == 3, x, x**2),
    "linear": lambda x: LinearExpression([2.0, 3 * x, x]),
    "units": lambda x: x**2 * pyo.units.km / pyo.units.s,
}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_functions_of_variables_and_of_parameters(name):
    at, step = 1.6 if name == "acosh" else 0.6, 1e-4
    m = single(at)
    m.p = pyo.Param(mutable=True, initialize=at)
    m.row = pyo.Constraint(expr=m.x * FUNCTIONS[name](m.p) == 0)
    m.cost = pyo.Objective(expr=FUNCTIONS[name](m.x))
    rows, jacobian, hessian = evaluate(Program(m), np.ones(2))
    samples = []
    for shift in (-step, 0, step):
        m.x.value = at + shift
        samples.append(pyo.value(m.cost))
    below, middle, above = samples
    assert rows == pytest.approx([at * middle, middle])
    assert jacobian[1, 0] == pytest.approx((above - below) / (2 * step), abs=1e-6)
    assert hessian[0, 0] == pytest.approx((above - 2 * middle + below) / step**2, abs=1e-5)


def test_the_branch_not_taken_may_be_undefined():
    m = single(0.5)
    m.cost = pyo.Objective(expr=pyo.Expr_if(m.x <= 1, m.x**3, m.x * pyo.sqrt(m.x - 1)))
    found = evaluate(Program(m), np.ones(1))
    assert [part.item() for part in found] == pytest.approx([0.125, 0.75, 3])


def staged(stages, chained):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(stages), range(2), initialize=lambda _, k, i: 0.3 + 0.01 * k + 0.2 * i)
    m.scale = pyo.Var(initialize=1.1)
    everywhere = 2 * m.scale + 1
    bodies, previous = [], 0.5
    for k in range(stages):
        a, b = m.x[k, 0], m.x[k, 1]
        heat = pyo.log(1 + a * b) * (a + (k + 2.5) * b) / (1 + b**2)
        shared = pyo.exp(heat / (k + 2.5)) * pyo.sin(a - b) + a**3 * pyo.cos(b * a)
        bodies += [shared * a - everywhere, shared / b + previous * a]
        previous = heat if chained else 0.5
    m.rows = pyo.Constraint(range(len(bodies)), rule=lambda _, i: bodies[i] == 0)
    return m, bodies


@pytest.mark.parametrize("chained", [False, True])
def test_stages_share_templates_within_and_between_programs(chained):
    template.cache_clear()
    m, bodies = staged(18, chained)
    program = Program(m)
    built = template.cache_info().misses
    assert built <= 4
    Program(staged(70, chained)[0])
    assert template.cache_info().misses == built
    assert_matches_pyomo(program, [*bodies, m.scale - m.scale])


@pytest.mark.usefixtures("each_ipopt")
def test_wide_rows_and_rows_without_variables():
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(40), initialize=lambda _, i: 1 + i / 40)
    m.p = pyo.Param(mutable=True, initialize=1.0)
    m.total = pyo.Constraint(expr=sum(m.x.values()) == 1)
    m.idle = pyo.Constraint(expr=m.p <= 2)
    m.cost = pyo.Objective(expr=sum((m.x[i] - m.x[0] * i) ** 2 for i in m.x))
    program = Program(m)
    assert_matches_pyomo(program, [m.total.body, m.p + m.x[0] - m.x[0], m.cost.expr])
    assert program.solve().converged
    m.p = 3
    assert not program.solve().converged


@pytest.mark.usefixtures("each_ipopt")
def test_exponents_tell_templates_apart():
    m = pyo.ConcreteModel()
    m.x = pyo.Var([2, 3], initialize=1.0)
    m.rows = pyo.Constraint([2, 3], rule=lambda m, n: m.x[n] ** n == 64)
    solution = Program(m).solve()
    assert solution.converged and solution.objective == 0
    assert solution.values == pytest.approx([8, 4])


def test_deep_and_heavily_shared_expression():
    m = single()
    body = m.x
    for _ in range(1500):
        body = 0.5 * (pyo.cos(body) + body)  # 2**1500 paths, to the fixed point of the cosine
    m.row = pyo.Constraint(expr=m.x == body)
    assert Program(m).solve().values == pytest.approx([0.7390851332])


@pytest.mark.usefixtures("each_ipopt")
def test_steps_back_from_an_undefined_point_and_ignores_fixed_slopes():
    m = single(10.0)
    m.zero = pyo.Var()
    m.zero.fix(0)
    m.cost = pyo.Objective(expr=m.x - pyo.log(m.x) + pyo.sqrt(m.zero))
    program = Program(m)
    assert program.solve().objective == pytest.approx(1)
    m.x.value = -1
    failed = program.solve()
    assert failed.status is Status.FAILED and "cost is not finite" in failed.message


@pytest.mark.parametrize("at", [1.0, 3.0])
@pytest.mark.usefixtures("each_ipopt")
def test_all_variables_fixed(at):
    m = single()
    m.x.fix(at)
    m.row = pyo.Constraint(expr=pyo.inequality(0, m.x**2, 2))
    assert Program(m).solve().converged == (at == 1)


@pytest.mark.usefixtures("each_ipopt")
def test_limits_and_infeasibility():
    m = hs71()
    program = Program(m)
    short = program.solve(options={"max_iter": 2})
    assert (short.status, short.iterations, short.converged) == (Status.ITERATION_LIMIT, 2, False)
    assert program.solve(time_limit=0).status is Status.TIME_LIMIT
    m.least = 500
    assert program.solve().status is Status.INFEASIBLE


@pytest.mark.usefixtures("each_ipopt")
def test_silent_and_deaf_to_an_option_file(capfd, tmp_path, monkeypatch):
    (tmp_path / "ipopt.opt").write_text("max_iter 1\nprint_level 5\n")
    monkeypatch.chdir(tmp_path)
    program = Program(hs71())
    assert program.solve().converged
    assert capfd.readouterr() == ("", "")
    program.solve(tee=True)
    assert "Optimal Solution Found" in capfd.readouterr().out


@pytest.mark.usefixtures("each_ipopt")
def test_interrupt_propagates(monkeypatch):
    program = Program(hs71())
    hessian = program._evaluator.hessian

    def interrupted(*arguments):
        signal.raise_signal(signal.SIGINT)
        return hessian(*arguments)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
            patch.setattr(program._evaluator, "hessian", interrupted)
            program.solve()
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, previous)
    assert program.solve().converged


def test_refused_models():
    m = single(1, domain=pyo.Integers)
    with pytest.raises(InputError, match="no variables"):
        Program(m)
    m.cost = pyo.Objective(expr=m.x**2)
    with pytest.raises(InputError, match="x is integer"):
        Program(m)
    m.x.fix()
    assert Program(m).solve().objective == 1
    m.outside = pyo.ExternalFunction(math.erf)
    m.row = pyo.Constraint(expr=m.outside(m.x) == 0)
    with pytest.raises(InputError, match="In row, the external function outside"):
        Program(m)
    m.other = pyo.Objective(expr=m.x)
    with pytest.raises(InputError, match="cost, other"):
        Program(m)


@pytest.mark.usefixtures("each_ipopt")
def test_refused_solves():
    m = single(bounds=(0, 1))
    m.p = pyo.Param(mutable=True)
    m.cost = pyo.Objective(expr=m.p * m.x)
    program = Program(m)
    with pytest.raises(InputError, match="p has no value"):
        program.solve()
    m.p = 1
    with pytest.raises(InputError, match="time_limit"):
        program.solve(time_limit=math.nan)
    with pytest.raises(InputError, match="max_itr"):
        program.solve(options={"max_itr": 3})
    with pytest.raises(InputError, match="another size"):
        program.solve(multipliers=Program(hs71()).solve().multipliers)
    with pytest.raises(InputError, match="not a single constraint"):
        program.dual(program.solve(), m.x)
    m.x.setlb(2)
    with pytest.raises(InputError, match="bounds of x: 2 to 1"):
        program.solve()
    m.x.fix(None)
    with pytest.raises(InputError, match="x is fixed"):
        program.solve()


def test_balancing_stops_short_of_where_the_objective_is_undefined():
    model = pyo.ConcreteModel()
    model.x, model.y = pyo.Var(initialize=0.3), pyo.Var(initialize=0.3)
    model.row = pyo.Constraint(expr=model.x + model.y == -0.2)
    model.goal = pyo.Objective(expr=pyo.log(model.x) + model.y**2)
    Program(model)._balance()
    assert 0 < model.x.value < 0.3
