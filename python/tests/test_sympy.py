"""The conversions, against SymPy itself."""

import random
from typing import Any

import pytest
import sympy

import rasir

x, y, a, b = sympy.symbols("x y a b")


@pytest.mark.parametrize("seed", range(60))
def test_bases_are_those_of_sympy(seed: int) -> None:
    rng = random.Random(seed)
    gens = sympy.symbols(rng.choice(["x y", "Y x_{1}", "α end"]))
    options: dict[str, Any] = {"order": rng.choice(["lex", "grlex", "grevlex"])}
    options |= rng.choice([{}, {}, {"modulus": 7}])
    extra = rng.choice([[], [sympy.Rational(2, 3)], [a], [a, b], [a / 2]]) if len(options) == 1 else []

    def term() -> Any:
        return rng.randint(-5, 5) * rng.choice([1, *extra]) * rng.choice([1, *gens]) * rng.choice([1, *gens])

    exprs = [sympy.Add(term(), term(), (gen - 1) ** 2) for gen in gens]
    assert rasir.groebner(exprs, *gens, **options) == sympy.groebner(exprs, *gens, **options).exprs


@pytest.mark.parametrize(
    ("exprs", "gens"),
    [
        ([x**2 - y, x * y - a], ()),
        ([x / a - 1, y * x - b], (x, y)),
        ([sympy.Poly(x**2 - y, y, x), sympy.Poly(x * y - 1, y, x)], ()),
        ([sympy.sin(x) ** 2 + sympy.cos(x) ** 2 - 1, sympy.sin(x) - y], (sympy.sin(x), sympy.cos(x), y)),
        (sympy.Matrix([x - y, y**2]), (x, y)),
        ([0], (x,)),
        ([x, x - 1], ([x, y],)),
    ],
)
def test_other_forms_of_input(exprs: list[Any], gens: tuple[Any, ...]) -> None:
    assert rasir.groebner(exprs, *gens) == sympy.groebner(exprs, *gens).exprs


def test_a_poly_keeps_its_modulus() -> None:
    assert rasir.groebner([sympy.Poly(2 * x**2 + 1, x, modulus=5)]) == [x**2 - 2]


def test_a_long_expression_is_built_as_sympy_builds_it() -> None:
    ring = rasir.Ring("x,y,a")
    for text in ("(x-y/2+a^10-1)^7", "(x+y+a)^2-x+y/2+1/2", "-x", "0", "x^2"):
        expr = ring(text).to_sympy()
        assert sympy.srepr(expr, order="none") == sympy.srepr(sympy.sympify(text).expand(), order="none")
        assert ring(expr) == ring(text)


def test_solve_takes_equations_inequalities_and_fractions() -> None:
    system = [sympy.Eq(x**2 + y**2, 5), x * y - 2]
    assert rasir.solve(system, x, y) == sorted(sympy.solve(system, x, y))
    assert rasir.solve([*system, x > 0, y <= x, sympy.Ne(x, 7)]) == [(2, 1)]
    assert rasir.solve((x**2 - 1) / (x - 1)) == [(-1,)]
    assert rasir.solve([x**2 - 4, 1 / x < 0], x) == [(-2,)]
    assert rasir.solve((x - 0.1) ** 2, x) == [(sympy.Rational(1, 10),)]
    (root,) = rasir.solve(x**2 + 2, x, digits=40)[1]
    assert abs(root - sympy.sqrt(-2)).evalf(50) < 1e-39


@pytest.mark.parametrize("expr", ["__import__('os')", sympy.sin(x), 1 / x, sympy.pi * x, x > 0, None])
def test_what_is_no_polynomial_is_refused(expr: Any) -> None:
    with pytest.raises(rasir.Error):
        rasir.groebner([expr], x)


def test_assumptions_hold_for_the_solutions() -> None:
    p, n, z = sympy.Symbol("p", positive=True), sympy.Symbol("n", integer=True), sympy.Symbol("z")
    assert rasir.solve([p**2 - 4, z**2 + p], p, z)[0][0] == 2
    assert len(rasir.solve([p**2 - 4, z**2 + p], p, z)) == 2
    assert rasir.solve([(n**2 - 2) * (2 * n - 1) * (n - 3)], n) == [(3,)]


def test_what_would_be_misread_is_refused() -> None:
    z = sympy.Symbol("z")
    (u,) = rasir.Ring("z").gens
    cases: list[tuple[Any, str]] = [
        (lambda: rasir.solve([z**2 == 1]), "Eq"),
        (lambda: u.ring.ideal([u == 1]), "compares"),
        (lambda: u.ring(sympy.Poly(z + 6, z, modulus=7)), "modulus"),
        (lambda: rasir.groebner([3 * z - 1, z - 1 / 3]), "rounding"),
        (lambda: u.ring.ideal([3 * u - 1, u - 1 / 3]).solve(), "rounding"),
    ]
    for work, cause in cases:
        with pytest.raises(rasir.Error, match=cause):
            work()
    assert rasir.solve([z - 0.5, z - 0.25]) == []


def test_solve_takes_radicals_constants_and_alternatives() -> None:
    root = sympy.sqrt(3)
    assert rasir.solve([x**2 + y**2 - 4, y - root * x], x, y, exact=True) == [(-1, -root), (1, root)]
    assert rasir.solve(sympy.I * x - sympy.pi * a, x) == [(-sympy.I * sympy.pi * a,)]
    assert rasir.solve(sympy.Or(sympy.Eq(x, 5), sympy.And(sympy.Eq(x**2, 4), x > 0)), x) == [(2,), (5,)]
    assert rasir.solve(1 / (1 / x + 1), x) == []


def test_solve_has_the_options_of_the_builtin() -> None:
    assert rasir.solve(a * x - 1, x, cases=True) == [(sympy.Ne(a, 0), [(1 / a,)]), (sympy.Eq(a, 0), [])]
    assert rasir.solve(x * y - 1, x, y, families=True) == [(1 / y, y)]
    assert rasir.solve(x**3 - x**2, multiplicity=True) == [((0,), 2), ((1,), 1)]
    assert rasir.solve(x**2 - 2, modulus=7) == [(3,), (4,)]
    ((low, high),) = rasir.solve(x**3 - 2, intervals=True)[0]
    assert low**3 < 2 < high**3
    assert rasir.classify(a * x - b, x)[-1][1] in (1, sympy.oo)
    with pytest.raises(rasir.Error, match="families=True") as caught:
        rasir.solve(x - y, x, y)
    assert caught.value.kind == "infinitely_many_solutions"


def test_exact_roots_are_the_approximate_ones() -> None:
    f = x**5 - x - 1
    exact, rough = rasir.solve(f, exact=True), rasir.solve(f)
    assert {root for (root,) in exact} == set(sympy.Poly(f).all_roots())
    assert all(abs(e.eval_approx(15) - r) < 1e-12 for (e,), (r,) in zip(exact, rough))
    assert rasir.solve(x - exact[3][0], x, exact=True) == [exact[3]]
    generic = rasir.solve(x**5 - a * x - 1, x)
    assert [root.subs(a, 1) for (root,) in generic] == [root for (root,) in exact]
    assert abs(f.subs(x, generic[0][0].subs(a, 1 + sympy.sqrt(2) / 10**20).evalf(30))) < 1e-15
    assert rasir.Ring("x")("x^2-2")(rasir.solve(x**2 - 2, exact=True)[0]) == 0


def test_quantifiers_are_eliminated() -> None:
    has_root = rasir.exists(x, sympy.Eq(x**2 + a * x + b, 0))
    is_above = rasir.forall(x, sympy.Implies(x > a, x**2 > b))
    for u in range(-3, 4):
        for v in range(-3, 4):
            assert bool(has_root.subs({a: u, b: v})) == (u * u >= 4 * v)
            assert bool(is_above.subs({a: u, b: v})) == (v <= u * u if u >= 0 else v < 0)
    positive = sympy.Symbol("p", positive=True)
    assert rasir.forall(positive, positive + 1 / positive >= 2) is sympy.true
    assert rasir.exists([x, y], sympy.And(x**2 + y**2 < 1, x * y > 1)) is sympy.false


def test_real_solutions_are_counted_by_cases() -> None:
    cases = rasir.classify(x**3 - 3 * x - a, x, real=True)
    counts = [[count for condition, count in cases if condition.subs(a, value)] for value in (-3, -2, 0, 2, 3)]
    assert counts == [[1], [2], [3], [2], [1]]
    ((u, v),) = rasir.solve([x**2 + y**2 < 1, x > y], x, y, one=True)
    assert u.is_Rational and u**2 + v**2 < 1 and u > v


def test_optima_come_with_their_points() -> None:
    assert rasir.minimize(x**2 + y**2, sympy.Eq(x + 2 * y, 5)) == (5, [(1, 2)])
    value, [(u, v)] = rasir.maximize(x + y, [x**2 + y**2 <= 1], x, y, exact=True)
    assert value == sympy.sqrt(2) and u == v == value / 2
    assert rasir.minimize(1 / x, x > 1) == (0, [])
    with pytest.raises(rasir.Error, match="unbounded"):
        rasir.minimize(x * y)
