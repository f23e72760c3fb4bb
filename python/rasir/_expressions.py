"""Between SymPy's expression trees and terms. Only numbers and exponents cross, never text."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cmp_to_key
from typing import Any

import sympy

from ._native import Polynomial, Ring
from ._support import Error

Expr = Any
Term = tuple[Sequence[int], int | Fraction]
Quotient = tuple[Polynomial, Polynomial]


class Reader:
    """Reads rational functions of `gens`, which stand for the variables of `ring`."""

    def __init__(self, ring: Ring, gens: Sequence[Expr]) -> None:
        self.ring, self.one = ring, ring(1)
        self.powers = {gen: (place, 1) for place, gen in enumerate(gens)}
        self.divisors: list[Polynomial] = []
        """All that anything was divided by, but for numbers."""

    def polynomial(self, expr: Expr) -> Polynomial:
        numerator, denominator = self.quotient(expr)
        if denominator != self.one:
            raise Error(f"{expr} is not a polynomial")
        return numerator

    def quotient(self, expr: Expr) -> Quotient:
        try:
            return self._sum(expr)
        except RecursionError:
            raise Error("an expression is nested too deeply") from None

    def _sum(self, expr: Expr) -> Quotient:
        terms: list[Term] = []
        rest: dict[Polynomial, Polynomial] = {}
        powers, nvars = self.powers, len(self.ring.names)
        for term in expr.args if expr.is_Add else (expr,):
            exponents, others = [0] * nvars, []
            coefficient: int | Fraction = 1
            for factor in term.args if term.is_Mul else (term,):
                if factor.is_Rational:
                    coefficient *= factor.p if factor.q == 1 else Fraction(factor.p, factor.q)
                elif power := powers.get(factor) or self._learn(factor):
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

    def _learn(self, factor: Expr) -> tuple[int, int] | None:
        """The variable and the exponent of a plain power."""
        if factor.is_Pow and factor.exp.is_Integer and factor.exp.p > 0 and factor.base in self.powers:
            place, exponent = self.powers[factor.base]
            return self.powers.setdefault(factor, (place, exponent * factor.exp.p))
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


def _ranks(exprs: Sequence[Expr]) -> dict[Expr, int]:
    return {expr: rank for rank, expr in enumerate(sorted(exprs, key=cmp_to_key(sympy.Basic.compare)))}


def expression(terms: Sequence[Term], gens: Sequence[Expr]) -> Expr:
    """The sum of terms with distinct monomials, just as SymPy would build it.

    SymPy sorts the parts of a sum or product by comparing whole trees, which takes most of its time.
    It compares their classes, then their lengths, then their parts. So it is enough to let it rank the
    few classes and powers, and to sort tuples of those ranks.
    """
    powers = {(v, e): gens[v] ** e for v, e in {p for term in terms for p in enumerate(term[0]) if p[1]}}
    if not terms or not all(gen.is_Symbol for gen in gens):
        products = ((c, *(powers[p] for p in enumerate(m) if p[1])) for m, c in terms)
        return sympy.Add(*(sympy.Mul(*factors) for factors in products))

    numbers = {c: sympy.Integer(c) if isinstance(c, int) else sympy.Rational(c) for _, c in terms}
    product = -gens[0]
    samples = {type(expr): expr for expr in (*numbers.values(), *powers.values(), product)}
    classes = {type(expr): rank for expr, rank in _ranks(list(samples.values())).items()}
    ranks = _ranks(list(powers.values()))
    keyed = {p: ((classes[type(power)], ranks[power]), power) for p, power in powers.items()}
    multiply, product_class = sympy.Mul._from_args, classes[sympy.Mul]

    parts: list[tuple[tuple[Any, ...], Expr]] = []
    for exponents, c in terms:
        factors: list[tuple[tuple[int, ...], Expr]] = sorted([keyed[p] for p in enumerate(exponents) if p[1]])
        number = numbers[c]
        if not factors:
            parts.append(((), number))
            continue
        if c != 1:
            factors.insert(0, ((classes[type(number)], number.p, number.q), number))
        if len(factors) == 1:
            parts.append(factors[0])
        else:
            keys, args = zip(*factors)
            parts.append(((product_class, len(keys), keys), multiply(args, True)))
    parts.sort(key=lambda part: part[0])
    return sympy.Add._from_args([part[1] for part in parts], True)
