#!/usr/bin/env python3
"""Hold small random problems against their laws, and shrink each failure.

Case number N is the same on every run, so `--first N` resumes a sweep or repeats a case.
"""

import argparse
import random
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from side_by_side import RASIR

PRELUDE = """
def same(L) { for (M = cdr(L); M != []; M = cdr(M)) if (car(M) != car(L)) return 0; return 1; }
def dot(C, F) { for (S = 0; F != []; F = cdr(F), C = cdr(C)) S += car(C)*car(F); return S; }
def total(L) { for (S = 0; L != []; L = cdr(L)) S += car(L)[1]; return S; }
def meet(L, V, P) {
    for (I = [1]; L != []; L = cdr(L)) I = ideal_intersection(I, car(L), V | mod=P);
    return I;
}
def field(X, P) { return X^P-X; }
def product(L) { for (S = 1; L != []; L = cdr(L)) S *= car(L)[0]^car(L)[1]; return S; }
V = [x,y,z]$ A = newalg(t^2+t+1)$
"""

# Each law is an expression in the generators F, the characteristic P and the order O. With it go the
# characteristics that it is tried in, and the constants that coefficients may hold.
PRIMES = (2, 3, 7, 32003, 2**31 - 1, 2**32 + 15, 2**62 - 57, 2**63 - 25, 2**89 - 1)
ANY = (0, 0, 0, *PRIMES)
LAWS: dict[str, tuple[str, Sequence[int], Sequence[str]]] = {
    "bases": (
        "same([groebner(F,V|mod=P,order=O), nd_gr(F,V,P,O), nd_f4(F,V,P,O), nd_sba(F,V,P,O)])",
        ANY,
        (),
    ),
    "traces": (
        "same([nd_gr(F,V,0,O), nd_gr_trace(F,V,1,1,O), nd_f4_trace(F,V,0,1,O)])",
        (0,),
        (),
    ),
    "fields": ("groebner(F,V|mod=P) == nd_gr(F,V,P,0)", (0, 0, 5), ("A", "u")),
    "radical": (
        "ideal_equal(ideal_radical(F,V|mod=P), meet(primedec(F,V|mod=P),V,P), V|mod=P)",
        ANY,
        (),
    ),
    "primary": ("ideal_equal(F, meet(map(car, primadec(F,V|mod=P)),V,P), V|mod=P)", ANY, ()),
    "primary, with roots": (
        "ideal_equal(F, meet(map(car, primadec(F,V|mod=P)),V,P), V|mod=P)",
        (0, 0, 2),
        ("A",),
    ),
    "complex points": (
        (
            "ideal_dim(F,V) != 0 || total(S = solve(F,V|multiplicity=1)) == ideal_degree(F,V)"
            " && length(S) == ideal_degree(ideal_radical(F,V),V)"
        ),
        (0,),
        (),
    ),
    "signs": (
        (
            "ideal_dim(F,V) != 0 || length(solve(F,V|real=1))"
            " == length(solve(cons(x*y @> z,F),V)) + length(solve(cons(x*y @<= z,F),V))"
        ),
        (0,),
        (),
    ),
    "modular points": (
        "length(solve(F,V|mod=P)) == ideal_degree(append(F,map(field,V,P)),V|mod=P)",
        (2, 3, 5, 17, 23),
        (),
    ),
    "syzygies": ("ideal_equal(map(dot,syzygies(F,V|mod=P),F),0,V|mod=P)", ANY, ()),
    "factors": ("F[0] == 0 || simpalg(product(af(F[0]*x*y,[A]))-F[0]*x*y) == 0", (0,), ("A",)),
}

# Factors, each a list of terms.
Generator = tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Case:
    number: int
    law: str
    characteristic: int
    order: int
    generators: tuple[Generator, ...]

    def script(self) -> str:
        products = ("*".join(f"({'+'.join(terms)})" for terms in f) for f in self.generators)
        setup = f"F = [{','.join(products)}]$ P = {self.characteristic}$ O = {self.order}$"
        return f"{setup} print({LAWS[self.law][0]})$\n"

    def smaller(self) -> Iterator["Case"]:
        """The cases that lack one generator, factor or term."""
        for i, f in enumerate(self.generators):
            options: list[tuple[Generator, ...]] = [()] * (len(self.generators) > 1)
            for j, terms in enumerate(f):
                options += [(f[:j] + f[j + 1 :],)] * (len(f) > 1)
                shorter = [terms[:k] + terms[k + 1 :] for k in range(len(terms))]
                options += [((*f[:j], rest, *f[j + 1 :]),) for rest in shorter if rest]
            for option in options:
                yield replace(
                    self, generators=self.generators[:i] + option + self.generators[i + 1 :]
                )


def drawn(number: int) -> Case:
    """Shared factors bring multiple roots and many components; some generators are 0 or repeated."""
    draw = random.Random(number)
    law = draw.choice(list(LAWS))
    _, characteristics, constants = LAWS[law]
    numbers = ["1", "1", "(-1)", "2", "(-3)", "0", "(2^29-3)", *constants]

    def term() -> str:
        return "*".join([draw.choice(numbers), *draw.choices("xyz", k=draw.randrange(3))])

    factors = [tuple(term() for _ in range(draw.randint(1, 3))) for _ in range(5)]
    count = draw.choice((1, 2, 3, 3, 3, 4))
    generators = tuple(tuple(draw.choices(factors, k=draw.randint(1, 2))) for _ in range(count))
    return Case(number, law, draw.choice(characteristics), draw.randrange(3), generators)


def first_failure(cases: Sequence[Case], seconds: float) -> tuple[int, str] | None:
    """The place of the first case that does not hold, and what it gave."""
    command = [RASIR, "--threads", str(1 + cases[0].number // len(cases) % 2)]
    script = (PRELUDE + "".join(case.script() for case in cases)).encode()
    try:
        done = subprocess.run(
            command, input=script, capture_output=True, timeout=seconds, check=False
        )
        printed, trouble = done.stdout, done.stderr.decode()
    except subprocess.TimeoutExpired as late:
        printed, trouble = late.stdout or b"", "no answer"
    answers = printed.decode().split()
    wrong = (i for i in range(len(cases)) if answers[i : i + 1] != ["1"])
    return next(((i, "false" if i < len(answers) else trouble) for i in wrong), None)


def shrunk(case: Case, seconds: float) -> Case:
    failing = next((less for less in case.smaller() if first_failure([less], seconds)), None)
    return shrunk(failing, seconds) if failing else case


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--cases", type=int, default=10_000)
    parser.add_argument("--seconds", type=float, default=30, help="limit for 200 cases")
    options = parser.parse_args()
    start, end, failures = options.first, options.first + options.cases, Counter[str]()
    while start < end:
        batch = [drawn(number) for number in range(start, min(end, start + 200))]
        place, outcome = first_failure(batch, options.seconds) or (len(batch) - 1, None)
        start += place + 1
        if outcome is not None:
            culprit = batch[place]
            shown = culprit if outcome == "no answer" else shrunk(culprit, options.seconds)
            print(f"case {culprit.number}: {outcome[:300]}\n{shown.script()}", flush=True)
            failures[culprit.law] += 1
    print(f"{options.cases} cases, {failures.total()} failures {dict(failures) or ''}")
    sys.exit(1 if failures else 0)
