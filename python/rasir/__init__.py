"""Gröbner bases, ideals and polynomial systems.

>>> ring = Ring("x,y")
>>> x, y = ring.gens
>>> ring.ideal([x**2 + y**2 - 5, x * y - 2]).solve()
[(-2, -1), (-1, -2), (1, 2), (2, 1)]
"""

from collections.abc import Iterable
from typing import Any

from ._native import Ideal, Polynomial, Ring, Session, __version__
from ._support import Complex, Component, Error, Output, Segment, memory_limit, progress

__all__ = [
    "Complex",
    "Component",
    "Error",
    "Ideal",
    "Output",
    "Polynomial",
    "Ring",
    "Segment",
    "Session",
    "__version__",
    "classify",
    "exists",
    "forall",
    "groebner",
    "maximize",
    "memory_limit",
    "minimize",
    "progress",
    "solve",
]


def groebner(exprs: Iterable[Any], *gens: Any, order: Any = "lex", modulus: int | None = None) -> list[Any]:
    """What `sympy.groebner(...).exprs` gives. Symbols that are not among `gens` are parameters."""
    from . import _sympy

    return _sympy.groebner(exprs, gens, order, modulus)


def solve(
    exprs: Any,
    *gens: Any,
    real: bool = False,
    digits: int = 15,
    exact: bool = False,
    families: bool = False,
    cases: bool = False,
    multiplicity: bool = False,
    intervals: bool = False,
    sample: bool = False,
    one: bool = False,
    modulus: int | None = None,
) -> list[tuple[Any, ...]]:
    """The solutions of SymPy expressions, equations, inequalities, `And` and `Or`, as tuples of SymPy's objects.

    Rational coordinates are exact, and the others have `digits` correct digits. An inequality implies
    `real`. Without `gens`, the unknowns are all symbols, in alphabetical order. What is assumed of an unknown,
    such as `positive=True`, holds for its values. Other symbols and `pi` are parameters: the solutions are then
    in closed form, and hold for generic values.

    - `exact` gives radicals or `CRootOf` in place of floats.
    - `families` also takes infinitely many solutions: a free unknown stands for itself.
    - `cases` gives `(condition, solutions)` for each case of the parameters.
    - `multiplicity` gives `(point, multiplicity)` for each solution.
    - `intervals` gives the real solutions, each coordinate as rational bounds `(low, high)`.
    - `sample` gives a point on each connected component of the real solutions, and `one` any one of them.
    - `modulus` gives the points with coordinates in that prime field.
    """
    from . import _solving

    options = {"real": real, "exact": exact, "families": families, "cases": cases, "multiplicity": multiplicity}
    options |= {"intervals": intervals, "sample": sample, "one": one}
    return _solving.solve(exprs, gens, digits, modulus, options)


def classify(exprs: Any, *gens: Any, real: bool = False) -> list[tuple[Any, Any]]:
    """`(condition, count)` for each number of distinct solutions that some values of the other symbols give.

    With `real`, or with an inequality, the unknowns and the parameters are real. `oo` is infinitely many.
    """
    from . import _solving

    return _solving.classify(exprs, gens, real)


def exists(variables: Any, formula: Any) -> Any:
    """The condition on the other symbols under which some real values of `variables` satisfy `formula`."""
    from . import _solving

    return _solving.eliminate("ex", variables, formula)


def forall(variables: Any, formula: Any) -> Any:
    """The condition on the other symbols under which all real values of `variables` satisfy `formula`."""
    from . import _solving

    return _solving.eliminate("all", variables, formula)


def minimize(
    objective: Any, conditions: Any = (), *gens: Any, digits: int = 15, exact: bool = False
) -> tuple[Any, list[tuple[Any, ...]]]:
    """The infimum of `objective` under `conditions` over the reals, and the points that attain it."""
    from . import _solving

    return _solving.optimum("minimize", objective, conditions, gens, digits, exact)


def maximize(
    objective: Any, conditions: Any = (), *gens: Any, digits: int = 15, exact: bool = False
) -> tuple[Any, list[tuple[Any, ...]]]:
    """The supremum of `objective` under `conditions` over the reals, and the points that attain it."""
    from . import _solving

    return _solving.optimum("maximize", objective, conditions, gens, digits, exact)
