"""rasir.groebner beside sympy.groebner, conversion included, and the conversion of 100,000 terms.

It needs a Python that has the wheel and SymPy.
"""

import time
from collections.abc import Callable
from functools import partial
from statistics import geometric_mean
from typing import Any

import sympy
from measure import Table

import rasir

CASES: list[tuple[str, dict[str, Any]]] = [
    ("katsura(5)", {"order": "grevlex"}),
    ("katsura(6)", {"order": "grevlex", "modulus": 32003}),
    ("cyclic(6)", {"order": "grevlex", "modulus": 32003}),
    ("eco(7)", {"order": "grevlex"}),
    ("eco(8)", {"order": "grevlex"}),
    ("noon(5)", {"order": "grevlex"}),
    ("reimer(5)", {"order": "grevlex"}),
    ("redeco(8)", {"order": "grlex"}),
    ("cyclic(5)", {"order": "lex"}),
    ("eco(6)", {"order": "lex"}),
]


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    """Each call starts without SymPy's cache."""
    sympy.core.cache.clear_cache()
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def by_sympy(*arguments: Any, **options: Any) -> Any:
    return sympy.groebner(*arguments, **options).exprs


def sympy_bases() -> Table:
    table, gains = Table(["System", "rasir, s", "SymPy, s"]), []
    for system, options in CASES:
        *lines, names = rasir.Session().run(f"F = {system}$ map(print, F)$ vars(F);").splitlines()
        ring = rasir.Ring(sorted(names.strip("[]").split(",")))
        exprs, gens = [ring(line).to_sympy() for line in lines], sympy.symbols(ring.names)
        ours, basis = timed(partial(rasir.groebner, exprs, *gens, **options))
        theirs, expected = timed(partial(by_sympy, exprs, *gens, **options))
        if basis != expected:
            raise SystemExit(f"{system}: the bases differ")
        gains.append(theirs / ours)
        table.add(" ".join(map(str, [system, *options.values()])), f"{ours:.4f}", f"{theirs:.2f}")
    ring = rasir.Ring("x,y,z")
    long = ring.from_terms([((k % 50, k // 50 % 50, k // 2500), k + 1) for k in range(100_000)])
    out, expr = timed(long.to_sympy)
    back, _ = timed(partial(ring, expr))
    table.footer = (
        f"The gain is {geometric_mean(gains):.0f} in geometric mean. "
        f"100,000 terms take {out:.1f} s to go to SymPy, and {back:.1f} s to come from it."
    )
    return table
