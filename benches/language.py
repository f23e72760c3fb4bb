"""The interpreter beside CPython; reading and printing; and start-up."""

import itertools
import random
import sys

from measure import RASIR, Bench, Case, Table, process

TINY = "for (I = 1; I <= 10000; I++) G = groebner([x^2+I*y, x*y-1, y^2+x-I], [x,y]);"

RACES = {
    "loop of 10^7 steps": (
        "def f() { for (S = 0, I = 0; I < 10^7; I++) S += I*I % 7; return S; } f();",
        "def f():\n s = 0\n for i in range(10**7): s += i*i % 7\n return s\nprint(f())",
    ),
    "fib(30)": (
        "def fib(N) { if (N < 2) return N; return fib(N-1)+fib(N-2); } fib(30);",
        "def fib(n):\n if n < 2: return n\n return fib(n-1)+fib(n-2)\nprint(fib(30))",
    ),
}


def polynomial(terms: int) -> str:
    """A sum of so many distinct terms in six variables, in no particular order."""
    generator = random.Random(1)
    monomials = list(itertools.islice(itertools.product(range(10), repeat=6), terms))
    generator.shuffle(monomials)
    return "+".join(
        str(generator.randrange(1, 10**6)) + "".join(f"*{v}^{e}" for v, e in zip("xyzuvw", monomial))
        for monomial in monomials
    )


def language(bench: Bench) -> Table:
    cases = [
        Case(name, process([RASIR], script), process([sys.executable], program))
        for name, (script, program) in RACES.items()
    ]
    alone = {"read and print 10^6 terms": polynomial(10**6) + ";", "10,000 tiny bases": TINY, "start-up": "1;"}
    cases += [Case(name, process([RASIR], script), None) for name, script in alone.items()]
    return bench.side_by_side("Script", "CPython", cases)
