"""Between SymPy's expression trees and terms. Only numbers and exponents cross, never text."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import cmp_to_key
from typing import Any

import sympy

from ._native import Polynomial, Ring
from ._support import Error

Expr = Any
Term = tuple[Sequence[int], int | Fraction]
Quotient = tuple[Polynomial, Polynomial]
_BY_SYMPY = cmp_to_key(sympy.Basic.compare)


@contextmanager
def _without_collection() -> Iterator[None]:
    """Making many small objects would otherwise set off the cycle collector again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class Reader:
    """Reads rational functions of `gens`, which stand for the variables of `ring`."""

    def __init__(self, ring: Ring, gens: Sequence[Expr]) -> None:
        self.ring, self.one = ring, ring(1)
        self.places = {gen: place for place, gen in enumerate(gens)}
        self.seen: dict[int, tuple[int, int, Expr]] = {}
        """Plain powers by identity, which is far quicker than SymPy's hash: variable, exponent, object."""
        self.divisors: list[Polynomial] = []
        """All that anything was divided by, but for numbers."""

    def polynomial(self, expr: Expr) -> Polynomial:
        numerator, denominator = self.quotient(expr)
        if denominator != self.one:
            raise Error(f"{expr} is not a polynomial")
        return numerator

    @_without_collection()
    def quotient(self, expr: Expr) -> Quotient:
        try:
            return self._sum(expr)
        except RecursionError:
            raise Error("an expression is nested too deeply") from None

    def _sum(self, expr: Expr) -> Quotient:
        terms: list[Term] = []
        rest: dict[Polynomial, Polynomial] = {}
        seen, nvars = self.seen, len(self.ring.symbols)
        for term in expr.args if expr.is_Add else (expr,):
            exponents, others = [0] * nvars, []
            coefficient: int | Fraction = 1
            for factor in term.args if term.is_Mul else (term,):
                if factor.is_Rational:
                    coefficient *= factor.p if factor.q == 1 else Fraction(factor.p, factor.q)
                elif power := seen.get(id(factor)) or self._learn(factor):
                    exponents[power[0]] += power[1]
                else:
                    others.append(factor)
            if not others:
                terms.append((exponents, coefficient))
                continue
            above, below = self.ring.from_terms([(exponents, coefficient)]), self.one
            for a, b in map(self._factor, others):
                above, below = above * a, below * b
            rest[below] = rest[below] + above if below in rest else above
        numerator, denominator = self.ring.from_terms(terms), self.one
        for below, above in rest.items():
            numerator, denominator = numerator * below + above * denominator, denominator * below
        return numerator, denominator

    def _learn(self, factor: Expr) -> tuple[int, int, Expr] | None:
        is_power = factor.is_Pow and factor.exp.is_Integer and factor.exp.p > 0
        for base, exponent in [(factor, 1), *([(factor.base, factor.exp.p)] if is_power else [])]:
            if (place := self.places.get(base)) is not None:
                return self.seen.setdefault(id(factor), (place, exponent, factor))
        return None

    def _factor(self, factor: Expr) -> Quotient:
        if factor.is_Add or factor.is_Mul:
            return self._sum(factor)
        if factor.is_Float:
            return self.ring(Fraction(str(factor))), self.one
        if factor.is_Pow and factor.exp.is_Integer:
            (above, below), exponent = self._sum(factor.base), factor.exp.p
            if exponent < 0 and above.degree() <= 0:
                above, below = below / above, self.one
            elif exponent < 0:
                self.divisors.append(above)
                above, below = below, above
            return above ** abs(exponent), below ** abs(exponent)
        if factor.is_Symbol:
            raise Error(f"{factor} is not among the variables", "unknown_variable")
        raise Error(f"{factor} is neither a rational number nor a polynomial in the variables")


@_without_collection()
def expression(terms: Sequence[Term], gens: Sequence[Expr]) -> Expr:
    """The sum of terms with distinct monomials, just as SymPy would build it.

    SymPy sorts the parts of a sum or product by comparing whole trees, which takes most of its time.
    It compares their classes, then their lengths, then their parts. So it is enough to let it rank the
    few classes and powers, and to sort tuples of those ranks.
    """
    if not terms or not all(gen.is_Symbol for gen in gens):
        return sympy.Add(*(sympy.Mul(c, *(gen**e for gen, e in zip(gens, m))) for m, c in terms))

    columns = [set(column) - {0} for column in zip(*(m for m, _ in terms))]
    powers = sorted((gen**e for gen, column in zip(gens, columns) for e in column), key=_BY_SYMPY)
    ranks = {power: rank for rank, power in enumerate(powers)}
    ranks_by_exponent = [{e: ranks[gen**e] for e in column} for gen, column in zip(gens, columns)]
    numbers = {c: sympy.Integer(c) if isinstance(c, int) else sympy.Rational(c) for _, c in terms}
    samples = {type(expr): expr for expr in (*numbers.values(), *powers, -gens[0])}
    classes = {type(expr): rank for rank, expr in enumerate(sorted(samples.values(), key=_BY_SYMPY))}
    multiply, product = sympy.Mul._from_args, classes[sympy.Mul]

    parts: dict[tuple[int, ...], Expr] = {}
    for exponents, c in terms:
        own = sorted([table[e] for table, e in zip(ranks_by_exponent, exponents) if e])
        factors, number = [powers[rank] for rank in own], numbers[c]
        if not own:
            parts[()] = number
        elif c != 1:
            key = (product, len(own) + 1, classes[type(number)], number.p, number.q, *own)
            parts[key] = multiply((number, *factors), True)
        elif len(own) > 1:
            parts[(product, len(own), classes[type(factors[0])], *own)] = multiply(factors, True)
        else:
            parts[(classes[type(factors[0])], *own)] = factors[0]
    return sympy.Add._from_args([parts[key] for key in sorted(parts)], True)
