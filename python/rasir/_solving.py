"""Solutions, classifications, quantifiers and optima of SymPy's expressions, by the builtins of the language."""

from collections.abc import Sequence
from typing import Any

from ._expressions import Expr
from ._support import Error, blame_rounding, is_rounded
from ._sympy import checked, generators, listed, moduli, other_symbols, sympy
from ._trees import Translator, Tree, call

Point = tuple[Expr, ...]


class System:
    """Some conditions as trees, and their unknowns. Without `given` ones, all symbols are unknowns."""

    def __init__(self, values: Any, given: Sequence[Any], digits: int = 15, more: Sequence[Expr] = ()) -> None:
        self.values = listed(values)
        self.moduli = moduli(self.values)
        self.exprs = [part for value in self.values for part in _conjuncts(checked(value))]
        self.gens = generators(given) or other_symbols([*self.exprs, *more], []) or [sympy.Dummy()]
        self.translator = Translator(self.gens, digits)
        self.trees = [self.translator.tree(expr) for expr in self.exprs]
        self.trees += [call("@!=", divisor, 0) for divisor in self.translator.hidden_divisors]

    def has_parameters(self) -> bool:
        """Whether a symbol is no unknown, or a constant is not algebraic."""
        constants = {c for expr in self.exprs for c in expr.atoms(sympy.NumberSymbol, sympy.Function, sympy.Pow)}
        is_transcendental = any(c.is_number and not c.is_algebraic for c in constants)
        return is_transcendental or len(self.translator.names) > len(self.gens)

    def assume(self, is_real: bool) -> None:
        """Adds what is assumed of the unknowns: that they are not 0, and in a real question their signs."""
        for gen, name in zip(self.gens, self.translator.gens):
            holds = {"@!=": gen.is_zero is False, "@>=": is_real and gen.is_nonnegative, "@<=": is_real and gen.is_nonpositive}
            self.trees += [call(sign, name, 0) for sign, is_assumed in holds.items() if is_assumed]

    def ask(self, function: str, *front: Tree, **options: Tree) -> Any:
        switched = {name: int(value) for name, value in options.items() if value}
        return self.translator.ask(function, *front, self.trees, self.translator.gens, **switched)

    def obeys(self, point: Sequence[Expr]) -> bool:
        """Whether nothing that is assumed of an unknown fails."""
        pairs = [(value, gen) for value, gen in zip(point, self.gens) if gen.is_Symbol and len(gen.assumptions0) > 1]
        return all(_obeys(value, gen) for value, gen in pairs)

    def check_rounding(self) -> None:
        """For a system without solutions: fails if rounding may be all that makes its equations inconsistent."""
        if any(map(is_rounded, [*self.values, *self.exprs])):
            pairs = zip(self.exprs, self.trees)
            equations = [tree for expr, tree in pairs if isinstance(expr, sympy.Eq | sympy.Expr)]
            if self.translator.ask("ideal_dim", equations, self.translator.gens) < 0:
                blame_rounding()


def _conjuncts(expr: Expr) -> Sequence[Expr]:
    parts: Sequence[Expr] = expr.args if isinstance(expr, sympy.And) else [expr]
    return parts


def _obeys(value: Any, symbol: Expr) -> bool:
    """Whether it has what is assumed of the symbol. A float or an interval stands for an irrational number."""
    if isinstance(value, list):
        value = value[0] if value[0] == value[1] else sympy.Float(sum(value))
    if value.is_number and not value.is_Rational and (value.has(sympy.Float) or value.is_algebraic):
        real, imag = (sympy.sign(part) for part in value.evalf(30, chop=not value.has(sympy.Float)).as_real_imag())
        value = (real + sympy.I * imag) * sympy.sqrt(2)
    return sympy.check_assumptions(value, symbol) is not False


def _point(coordinates: Sequence[Any]) -> Point:
    return tuple(tuple(c) if isinstance(c, list) else c for c in coordinates)


def solve(values: Any, given: Sequence[Any], digits: int, modulus: int | None, options: dict[str, bool]) -> list[Any]:
    system = System(values, given, digits)
    primes = system.moduli | ({modulus} if modulus else set())
    if len(primes) > 1:
        raise Error(f"expected one modulus, but got {sorted(primes)}")
    is_numeric = not (primes or options["cases"] or options["families"] or system.has_parameters())
    is_real = is_numeric and all(gen.is_real for gen in system.gens)
    system.assume(is_real)
    numeric = {"digits": digits if not options["exact"] else 0, "real": is_real or options["real"]} if is_numeric else {}
    found = system.ask("solve", **{**options, **numeric, "mod": primes.pop() if primes else 0})
    if not found:
        system.check_rounding()

    def points(all_points: Sequence[Any]) -> list[Any]:
        if options["multiplicity"]:
            return [(_point(point), int(count)) for point, count in all_points if system.obeys(point)]
        return [_point(point) for point in all_points if system.obeys(point)]

    return [(condition, points(own)) for condition, own in found] if options["cases"] else points(found)


def classify(values: Any, given: Sequence[Any], real: bool) -> list[tuple[Expr, Any]]:
    system = System(values, given)
    real = real or all(gen.is_real for gen in system.gens)
    system.assume(real)
    return [(condition, sympy.oo if count < 0 else int(count)) for condition, count in system.ask("classify", real=real)]


def eliminate(quantifier: str, variables: Any, formula: Any) -> Expr:
    """The formula without the quantifier "ex" or "all", which ranges over what is assumed of the variables."""
    body, domain = System(formula, [variables]), System([], [variables])
    domain.assume(True)
    if any(gen.is_rational for gen in body.gens):
        raise Error("quantifiers range over real numbers, but a variable is assumed to be rational or an integer")
    atoms = [call("@==", tree, 0) if isinstance(expr, sympy.Expr) else tree for expr, tree in zip(body.exprs, body.trees)]
    matrix, bounds = call("@&&", *atoms, *body.trees[len(atoms) :]), call("@&&", *domain.trees)
    restricted = call("@&&", bounds, matrix) if quantifier == "ex" else call("@||", call("@!", bounds), matrix)
    return body.translator.ask("qe", call(quantifier, body.translator.gens, restricted))


def optimum(function: str, objective: Any, conditions: Any, given: Sequence[Any], digits: int, exact: bool) -> tuple[Expr, list[Point]]:
    objective = checked(objective)
    system = System(conditions, given, digits, [objective])
    system.assume(True)
    value, points = system.ask(function, system.translator.tree(objective), exact=exact, digits=0 if exact else digits)
    return value, [_point(point) for point in points]
