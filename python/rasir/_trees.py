"""Between SymPy's objects and the trees on which the builtins of the language are called. No text is ever run."""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from ._expressions import Expr
from ._native import evaluate
from ._support import Error

Tree = Any
"""A number, a name, a list, or a tuple of a function, its arguments and its options."""

CONSTANTS = {"@i": sympy.I, "@pi": sympy.pi, "@e": sympy.E}
ELEMENTARY = ["sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh", "exp", "log"]
HEADS = {
    "+": sympy.Add,
    "*": sympy.Mul,
    "^": sympy.Pow,
    "@==": sympy.Eq,
    "@!=": sympy.Ne,
    "@<": sympy.Lt,
    "@<=": sympy.Le,
    "@>": sympy.Gt,
    "@>=": sympy.Ge,
    "@&&": sympy.And,
    "@||": sympy.Or,
    "@!": sympy.Not,
    **{name: getattr(sympy, name) for name in ELEMENTARY},
}
SIGNS = {head: sign for sign, head in HEADS.items()}
MATCHING_DIGITS = 30
"""So many digits tell which of SymPy's complex roots one of ours is."""


def call(function: str, *arguments: Tree, **options: Tree) -> Tree:
    return (function, list(arguments), list(options.items()))


class RootOf(sympy.Function):  # type: ignore[misc]
    """`RootOf(Lambda(t, f), k)`: the k-th of the distinct roots of f, from 1, in the order of `rasir.solve`.

    It stands where `CRootOf` cannot: for coefficients that are not rational. Once they are, it becomes one.
    """

    nargs = 2

    @classmethod
    def eval(cls, function: Expr, place: Expr) -> Expr:
        f = sympy.Poly(function.expr, *function.variables)
        if not (f.domain.is_ZZ or f.domain.is_QQ) or place > (f := f.sqf_part()).degree():
            return None
        if place <= f.count_roots():
            return sympy.CRootOf(f, place - 1)
        value = cls(function, place, evaluate=False).evalf(MATCHING_DIGITS)
        return min(_complex_roots(f), key=lambda pair: abs(pair[1] - value))[0]

    def _eval_evalf(self, bits: int) -> Expr:
        if self.free_symbols:
            return None
        translator = Translator([], digits=bits // 3 + 2)
        return translator.ask("eval", translator.tree(self), translator.digits + 5)


@cache
def _complex_roots(f: Expr) -> list[tuple[Expr, Expr]]:
    """Those that are not real, each with its value."""
    roots = [sympy.CRootOf(f, index) for index in range(f.count_roots(), f.degree())]
    return [(r, r.eval_approx(MATCHING_DIGITS) if isinstance(r, sympy.CRootOf) else r.evalf(MATCHING_DIGITS)) for r in roots]


class Translator:
    """Symbols may have any name, so each gets one of its own. `gens` may be any expressions."""

    def __init__(self, gens: Sequence[Expr], digits: int = 15) -> None:
        self.digits = digits
        self.names: dict[Expr, str] = {}
        self.symbols: dict[str, Expr] = {}
        self.gens = [self._named(gen) for gen in gens]
        self.hidden_divisors: list[Tree] = []
        """What is divided by within a denominator. The fraction as a whole no longer shows that it must not vanish."""

    def _named(self, expr: Expr) -> str:
        name = self.names.setdefault(expr, f"v{len(self.names)}_")
        self.symbols[name] = expr
        return name

    def tree(self, expr: Expr) -> Tree:
        try:
            return self._tree(expr, False)
        except RecursionError:
            raise Error("an expression is nested too deeply") from None

    def _tree(self, expr: Expr, is_divisor: bool) -> Tree:
        if expr.is_Rational:
            return expr.p if expr.q == 1 else Fraction(expr.p, expr.q)
        if expr.is_Float:
            return Fraction(str(expr))
        if expr.is_Symbol or expr in self.names:
            return self._named(expr)
        if expr is sympy.true or expr is sympy.false:
            return call("@&&" if expr else "@||")
        if expr.is_Pow and expr.exp.is_negative:
            base = self._tree(expr.base, True)
            self.hidden_divisors += [base] * is_divisor
            return call("^", base, self._tree(expr.exp, False))
        if type(expr) in SIGNS:
            return call(SIGNS[type(expr)], *(self._tree(part, is_divisor) for part in expr.args))
        return self._rare_tree(expr)

    def _rare_tree(self, expr: Expr) -> Tree:
        for name, constant in CONSTANTS.items():
            if expr is constant:
                return call(name)
        if isinstance(expr, sympy.Implies | sympy.Equivalent | sympy.Xor | sympy.ITE):
            return self.tree(expr.to_nnf(simplify=False))
        if isinstance(expr, sympy.CRootOf):
            return self.tree(_numbered(expr))
        if isinstance(expr, RootOf):
            bound = sympy.Dummy()
            return call("rootof", self.tree(expr.args[0](bound)), self.tree(bound), int(expr.args[1]))
        if expr in (sympy.GoldenRatio, sympy.TribonacciConstant):
            return self.tree(expr.rewrite(sympy.sqrt))
        is_free = not expr.has(*(self.symbols[gen] for gen in self.gens))
        if isinstance(expr, AppliedUndef | sympy.Indexed) and is_free:
            return self._named(expr)
        raise Error(f"{expr} is no rational function, radical, elementary function or formula")

    def expression(self, tree: Tree) -> Any:
        if isinstance(tree, list):
            return [self.expression(item) for item in tree]
        if isinstance(tree, str):
            return self.symbols.setdefault(tree, sympy.Dummy(tree))
        if not isinstance(tree, tuple):
            return sympy.Rational(tree)
        function, parts = tree[0], self.expression(tree[1])
        if function == "float":
            real, imag = (sympy.Float(part, self.digits) if part else part for part in parts)
            return real + sympy.I * imag
        if function == "rootof":
            return RootOf(sympy.Lambda(parts[1], parts[0]), parts[2])
        return CONSTANTS[function] if function in CONSTANTS else HEADS[function](*parts)

    def ask(self, function: str, *arguments: Tree, **options: Tree) -> Any:
        """The result of a builtin. An error speaks of the caller's symbols and options."""
        try:
            return self.expression(evaluate(call(function, *arguments, **options)))
        except Error as error:
            message = re.sub(r"\bv\d+_", lambda name: str(self.symbols[name[0]]), str(error))
            message = re.sub(r"(\w+)\(F,V\|(\w+)=1\)", r"rasir.\1(..., \2=True)", message)
            raise Error(message, error.kind) from None


def _numbered(root: Expr) -> Expr:
    """One of SymPy's roots as one of ours. The real ones come in the same order."""
    t, degree = sympy.Dummy(), root.poly.degree()
    places = [root.index + 1] if root.is_real else range(root.poly.count_roots() + 1, degree + 1)
    roots = [RootOf(sympy.Lambda(t, root.poly.as_expr(t)), place, evaluate=False) for place in places]
    if len(roots) == 1:
        return roots[0]
    value = root.eval_approx(MATCHING_DIGITS)
    return min(roots, key=lambda ours: abs(ours.evalf(MATCHING_DIGITS) - value))
