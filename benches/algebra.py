"""Products, gcds and factorisation, beside Singular."""

import random
from collections import Counter

from measure import Bench, Case, Table, rasir, singular

RANDOM = random.Random(1965)
PRIMES = [2, 3, 5, 7, 11, 13, 17]


def sparse(variables: str, terms: int, degree: int) -> str:
    """A random polynomial with this many terms and this total degree."""
    monomials = {"1"}
    while len(monomials) < terms:
        size = degree if len(monomials) == 1 else RANDOM.randint(1, degree)
        exponents = Counter(RANDOM.choices(variables, k=size))
        monomials.add("*".join(f"{v}^{e}" for v, e in sorted(exponents.items())))
    signed = (f"{RANDOM.choice('+-')}{RANDOM.randint(1, 99)}*{m}" for m in sorted(monomials))
    return f"(0{''.join(signed)})"


def swinnerton_dyer(count: int) -> str:
    """The minimal polynomial of the sum of the square roots of the first primes."""
    f = [0, 1]
    for p in PRIMES[:count]:
        # Horner's rule gives f(x + sqrt p) = a + b*sqrt p, whose norm is a^2 - p*b^2.
        a, b = [0] * len(f), [0] * len(f)
        for c in reversed(f):
            a, b = (
                [u + p * v for u, v in zip([c, *a], b, strict=False)],
                [u + v for u, v in zip([0, *b], a, strict=False)],
            )
        f = [0] * (2 * len(a) - 1)
        for i in range(len(a)):
            for j in range(len(a)):
                f[i + j] += a[i] * a[j] - p * b[i] * b[j]
    return "(0" + "".join(f"{c:+}*x^{e}" for e, c in enumerate(f) if c) + ")"


def ring(variables: str, characteristic: int = 0) -> str:
    return f"ring S = {characteristic},({','.join(variables)}),dp;"


def factoring(name: str, variables: str, f: str, p: int = 0) -> Case:
    return Case(
        name,
        rasir(f"F = {f}$", f"modfctr(F,{p})" if p else "fctr(F)", "length(R)"),
        singular(f"{ring(variables, p)} poly F = {f};", "factorize(F)", "size(R[1])"),
    )


def cases() -> list[Case]:
    power = "(1+x+y+z+t)^20"
    common, first, second = (sparse("abcdefgh", 50, 15) for _ in range(3))
    sixteen = swinnerton_dyer(4)

    def dense(p: int) -> str:
        return "x^1000" + "".join(f"+{RANDOM.randrange(p)}*x^{e}" for e in range(1000))

    return [
        Case(
            "Fateman's product",
            rasir(f"F = {power}$", "F*(F+1)", "nmono(R)"),
            singular(f"{ring('xyzt')} poly F = {power};", "F*(F+1)", "size(R)"),
        ),
        Case(
            "gcd in 8 variables",
            rasir(f"F = {common}*{first}$ G = {common}*{second}$", "gcd(F,G)", "nmono(R)"),
            singular(
                f"{ring('abcdefgh')} poly F = {common}*{first}; poly G = {common}*{second};",
                "gcd(F,G)",
                "size(R)",
            ),
        ),
        factoring("x^1155-1", "x", "x^1155-1"),
        factoring("Swinnerton-Dyer, degree 128", "x", swinnerton_dyer(7)),
        # Singular does not factor modulo primes above 2^29.
        factoring("degree 1000 modulo 2^29-3", "x", dense(2**29 - 3), 2**29 - 3),
        Case(
            "degree 1000 modulo 2^31-1",
            rasir(f"F = {dense(2**31 - 1)}$", "modfctr(F,2^31-1)", "length(R)"),
            None,
        ),
        factoring(
            "three factors in 6 variables",
            "abcdef",
            "*".join(sparse("abcdef", 30, 10) for _ in range(3)),
        ),
        Case(
            "af, Swinnerton-Dyer degree 16",
            rasir(f"F = {sixteen}$ A = newalg(F)$", "af(F,[A])", "length(R)"),
            singular(
                f"ring S = (0,a),x,dp; minpoly = {sixteen.replace('x', 'a')}; poly F = {sixteen};",
                "factorize(F)",
                "size(R[1])",
            ),
        ),
        Case("sp(x^5-x-1)", rasir("", "sp(x^5-x-1)", "length(R[0])"), None),
    ]


def algebra(bench: Bench) -> Table:
    return bench.side_by_side("Operation", "Singular", cases() if bench.has("Singular") else [])
