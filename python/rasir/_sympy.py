"""Polynomials and Gröbner bases as SymPy's objects."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from ._native import Polynomial, Ring
from ._support import Error, blame_rounding, is_rounded

try:
    import sympy
except ImportError as error:
    raise Error("this needs SymPy: pip install sympy") from error

from ._expressions import Expr, Reader, Term, expression

__all__ = ["checked", "generators", "groebner", "listed", "moduli", "other_symbols", "sympy"]


def checked(value: object) -> Expr:
    """Strings are refused, since SymPy would run them as code."""
    if isinstance(value, Polynomial):
        return to_sympy(value)
    if isinstance(value, bool):
        raise Error(f"got {value}, since == and != compare at once: write Eq(a, b) or Ne(a, b)")
    try:
        expr = sympy.sympify(value, strict=True)
    except sympy.SympifyError:
        expr = None
    if not isinstance(expr, sympy.Basic):
        raise Error(f"expected a SymPy expression, but got {value!r:.80}")
    return expr.as_expr() if isinstance(expr, sympy.Poly) else expr


def listed(values: Any) -> list[Any]:
    is_many = isinstance(values, Iterable | sympy.MatrixBase) and not isinstance(values, str)
    return list(values) if is_many else [values]


def generators(gens: Sequence[Any]) -> list[Expr]:
    """They may come one by one or as one list."""
    found = [checked(gen) for gen in (listed(gens[0]) if len(gens) == 1 else gens)]
    if len(set(found)) < len(found) or any(g.is_Number or g.is_Add or g.is_Mul for g in found):
        raise Error(f"expected distinct symbols as the variables, but got {found}")
    return found


def _difference(expr: Expr) -> Expr:
    return expr.lhs - expr.rhs if isinstance(expr, sympy.Eq) else expr


def other_symbols(exprs: Sequence[Expr], gens: Sequence[Expr]) -> list[Expr]:
    """A quicker `free_symbols`, which does not look into the generators."""
    seen, pending, found = set(gens), list(exprs), set()
    while pending:
        expr = pending.pop()
        if expr.is_Add:
            factors = (f for term in expr.args for f in (term.args if term.is_Mul else (term,)))
            pending += {id(f): f for f in factors if not f.is_Rational}.values()
        elif expr.is_Mul:
            pending += expr.args
        elif not expr.is_Rational and expr not in seen:
            seen.add(expr)
            if expr.is_Symbol:
                found.add(expr)
            elif expr.is_Pow or not isinstance(expr, sympy.Expr):
                pending += expr.args
    return sorted(found, key=sympy.default_sort_key)


def _reader(gens: Sequence[Expr], modulus: int | None = None, order: Any = "grevlex") -> Reader:
    """Symbols may have any name, so the ring gets names of its own."""
    return Reader(Ring([f"x{place}" for place in range(len(gens))], modulus or 0, order), gens)


def moduli(values: Sequence[Any]) -> set[int]:
    """Those of the polynomials over finite fields."""
    of_sympy = {f.get_modulus() for f in values if isinstance(f, sympy.Poly) and f.domain.is_FiniteField}
    return (of_sympy | {f.ring.characteristic for f in values if isinstance(f, Polynomial)}) - {0}


def to_sympy(f: Polynomial) -> Expr:
    symbols = [sympy.Symbol(name) for name in f.ring.symbols]
    return expression(f.terms(), symbols) / expression(f.denominator().terms(), symbols)


def value_at(f: Polynomial, point: Sequence[Any]) -> Expr:
    if len(point) != len(f.ring.names):
        raise Error(f"the point has {len(point)} coordinates, but the ring has {len(f.ring.names)} variables")
    value = to_sympy(f).xreplace({sympy.Symbol(name): checked(c) for name, c in zip(f.ring.names, point)}).expand()
    return value % f.ring.characteristic if f.ring.characteristic and value.is_Integer else value


def from_sympy(value: object, ring: Ring) -> Polynomial:
    if moduli([value]) - {ring.characteristic}:
        raise Error(f"{value} has another modulus than {ring}", "different_rings")
    expr = _difference(checked(value))
    named = {str(symbol): symbol for symbol in other_symbols([expr], [])}
    return Reader(ring, [named.get(name) or sympy.Dummy() for name in ring.symbols]).polynomial(expr)


def _in_sympy_order(symbols: Sequence[Expr]) -> list[Expr]:
    return list(sympy.Poly(sympy.Add(*symbols)).gens) if symbols else []


def groebner(values: Any, given: Sequence[Any], order: Any, modulus: int | None) -> list[Expr]:
    values = listed(values)
    exprs, gens = [_difference(checked(value)) for value in values], generators(given)
    polys = values if all(isinstance(f, sympy.Poly) for f in values) else []
    gens = gens or list(dict.fromkeys(gen for f in polys for gen in f.gens))
    primes = moduli(values) | ({modulus} if modulus else set())
    if len(primes) > 1:
        raise Error(f"expected one modulus, but got {sorted(primes)}")
    modulus = primes.pop() if primes else None
    parameters = _in_sympy_order(other_symbols(exprs, gens))
    if not gens:
        gens, parameters = parameters or [sympy.Dummy()], []
    reader = _reader([*gens, *parameters], modulus, order)
    quotients = [reader.quotient(expr) for expr in exprs]
    if any(any(m[: len(gens)]) for divisor in reader.divisors for m, _ in divisor.terms()):
        raise Error("expected polynomials, but a variable is in a denominator")
    ideal = reader.ring.ideal([numerator for numerator, _ in quotients])
    basis = ideal.generic_basis(reader.ring.gens[len(gens) :]) if parameters else ideal.groebner_basis()
    if basis == [1] and any(map(is_rounded, [*values, *exprs])):
        blame_rounding()
    # SymPy clears denominators just if the domain of the input has none.
    has_fractions = any(isinstance(c, Fraction) for f, _ in quotients for _, c in f.terms())
    is_monic = not modulus and (has_fractions or any(f.domain.is_Field for f in polys))

    def member(g: Polynomial) -> Expr:
        terms: Sequence[Term] = g.terms()
        if modulus:
            terms = [(m, c - modulus if 2 * c > modulus else c) for m, c in terms]
        if parameters:
            return _over_parameters(terms, gens, parameters, order, is_monic, bool(reader.divisors))
        return expression([(m, _quotient(c, terms[0][1])) for m, c in terms] if is_monic else terms, gens)

    return [member(g) for g in reversed(basis)]


def _over_parameters(
    terms: Sequence[Term], gens: list[Expr], parameters: list[Expr], order: Any, is_monic: bool, divides: bool
) -> Expr:
    """One term for each monomial in `gens`. Its coefficient is a polynomial, or if `divides`, a quotient."""
    groups: dict[Sequence[int], list[Term]] = {}
    for m, c in terms:
        groups.setdefault(m[: len(gens)], []).append((m[len(gens) :], c))
    head = groups[max(groups, key=sympy.polys.orderings.monomial_key(str(order)))]
    scale = max(head)[1] if is_monic and not divides else 1

    def product(m: Sequence[int], group: list[Term]) -> Expr:
        coefficient = expression([(e, _quotient(c, scale)) for e, c in group], parameters)
        if divides:
            coefficient = sympy.cancel(coefficient / expression(head, parameters))
        return sympy.Mul(coefficient, *(gen**e for gen, e in zip(gens, m)))

    return sympy.Add(*(product(m, group) for m, group in groups.items()))


def _quotient(a: int | Fraction, b: int | Fraction) -> int | Fraction:
    return a // b if a % b == 0 else Fraction(a, b)
