"""The algebra of every day, on a small and a large random input, beside PARI or Singular."""

import random
from collections.abc import Callable, Iterator

from algebra import sparse
from measure import Bench, Case, Table, rasir, self_timed, singular

RANDOM = random.Random(2027)
GP = ["gp", "-q", "-f", "--default", "parisize=1G", "--default", "nbthreads=1"]
PRIME = 1000003
Inputs = dict[str, str | list[list[str]]]
"""Polynomials and matrices, by name."""


def dense(degree: int, bits: int = 16, variable: str = "x") -> str:
    """In Horner's form by halves, which all sides read quickly."""
    if degree == 0:
        return f"({RANDOM.choice('+-').strip('+')}{RANDOM.getrandbits(bits) + 1})"
    low = (degree + 1) // 2
    return f"({dense(low - 1, bits, variable)}+{variable}^{low}*{dense(degree - low, bits, variable)})"


def matrix(rows: int, columns: int, entry: Callable[[], object]) -> list[list[str]]:
    return [[str(entry()) for _ in range(columns)] for _ in range(rows)]


def short() -> int:
    return RANDOM.randint(-999, 999)


def with_pari(name: str, inputs: Inputs, ours: tuple[str, str], theirs: tuple[str, str]) -> Case:
    """Each side is an operation, and a summary of its result R."""
    own, other = "", ""
    for key, value in inputs.items():
        if isinstance(value, str):
            own, other = f"{own}{key} = {value}$ ", f"{other}{key} = {value};\n"
        else:
            own += f"{key} = mat({','.join('[' + ','.join(row) + ']' for row in value)})$ "
            other += f"{key} = [{';'.join(map(','.join, value))}];\n"
    # The clock counts milliseconds, so a quick operation is repeated.
    loop = f"n = 0; start = getabstime(); until(getabstime() > start+20, R = {theirs[0]}; n++);"
    script = f"{other}{loop}\nprint((getabstime()-start)*1000\\n); print({theirs[1]}); quit\n"
    return Case(name, rasir(own, *ours), self_timed(GP, script))


def number(name: str, inputs: Inputs, ours: str, theirs: str, at: str = "R") -> Case:
    """For a result that is a number, or becomes one `at` some point."""
    summaries = f"irem(abs(nm({at})),{PRIME})", f"abs(numerator({at}))%{PRIME}"
    return with_pari(name, inputs, (ours, summaries[0]), (theirs, summaries[1]))


def matrices(scale: int) -> Iterator[Case]:
    n, at = 12 * scale, "subst(R,x,3)"
    yield number(f"det, {2 * n} rows", {"A": matrix(2 * n, 2 * n, short)}, "det(A)", "matdet(A)")
    fractions = matrix(n // 2, n // 2, lambda: f"{short()}/{RANDOM.randint(1, 99)}")
    yield number(f"det, {n // 2} rows of fractions", {"A": fractions}, "det(A)", "matdet(A)")
    long = matrix(n // 3, n // 3, lambda: RANDOM.getrandbits(600))
    yield number(f"det, {n // 3} rows of 600 bits", {"A": long}, "det(A)", "matdet(A)")
    modular = f"det(A,{PRIME})", f"lift(matdet(A*Mod(1,{PRIME})))"
    yield number(f"det modulo p, {3 * n} rows", {"A": matrix(3 * n, 3 * n, short)}, *modular)
    cubics = matrix(n // 4, n // 4, lambda: dense(3, 8))
    yield number(f"det, {n // 4} rows of cubics", {"A": cubics}, "det(A)", "matdet(A)", at)
    inverse = ("invmat(A)", f"irem(abs(nm(R[0][0][0]/R[1])),{PRIME})"), ("1/A", f"abs(numerator(R[1,1]))%{PRIME}")
    yield with_pari(f"invmat, {n} rows", {"A": matrix(n, n, short)}, *inverse)
    echelon = ("generic_gauss_elim(A)", "length(R[3])"), ("matker(A)", "#R")
    yield with_pari(f"echelon form, {n} by {2 * n}", {"A": matrix(n, 2 * n, short)}, *echelon)
    product = ("A*A", "R[1][2]"), ("A*A", "R[2,3]")
    yield with_pari(f"product, {2 * n} rows", {"A": matrix(2 * n, 2 * n, short)}, *product)


def univariate(scale: int) -> Iterator[Case]:
    n, at = 10 * scale * scale, "subst(R,x,1)"
    f, g, h = dense(n), dense(n), dense(n)
    yield number(f"product, degree {n}", {"F": f, "G": g}, "F*G", "F*G", at)
    yield number(f"quotient, degree {2 * n}", {"G": g, "F": f"{f}*G"}, "sdiv(F,G)", "F/G", at)
    pair: Inputs = {"H": h, "F": f"{f}*H", "G": f"{g}*H"}
    yield with_pari(f"gcd, degree {2 * n}", pair, ("gcd(F,G)", "deg(R,x)"), ("gcd(F,G)", "poldegree(R)"))
    yield number(f"shift, degree {n}", {"F": f}, "subst(F,x,x+1)", "subst(F,x,x+1)", at)
    m = 30 * scale
    yield number(f"res, degree {m}", {"F": dense(m), "G": dense(m)}, "res(x,F,G)", "polresultant(F,G)")
    three: Inputs = {"F": "*".join(dense(m // 3) for _ in range(3))}
    yield with_pari(f"fctr, degree {m}", three, ("fctr(F)", "length(R)-1"), ("factor(F)", "#R~"))
    modular = (f"modfctr(F,{PRIME})", "length(R)-1"), (f"factormod(F,{PRIME})", "#R~")
    yield with_pari(f"modfctr, degree {2 * m}", {"F": dense(2 * m)}, *modular)
    real = ("count_real_roots(F)", "R"), ("polsturm(F)", "R")
    yield with_pari(f"real roots, degree {2 * m}", {"F": dense(2 * m)}, *real)
    roots = ("solve(F)", "length(R)"), ("polroots(F)", "#R")
    yield with_pari(f"complex roots, degree {m // 2}", {"F": dense(m // 2)}, *roots)


def numbers(scale: int) -> Iterator[Case]:
    n = 300 * scale**3
    powers: Inputs = {"A": f"3^{n}+1", "B": f"7^{n}-1"}
    yield number(f"igcd of 3^{n}+1 and 7^{n}-1", powers, "igcd(A,B)", "gcd(A,B)")
    yield number(f"isqrt of 3^{n}+1", powers, "isqrt(A)", "sqrtint(A)")
    yield number(f"factorial of {n // 3}", {}, f"fac({n // 3})", f"{n // 3}!")
    degree = 3 + scale
    field = f"(x^{degree}+{dense(degree - 1, 4)})"
    factors = ("af(F,[newalg(F)])", "length(R)-1"), ("nffactor(subst(F,x,y),F)", "#R~")
    yield with_pari(f"af, degree {degree}", {"F": field}, *factors)
    f = "x^5-5*x+12" if scale == 1 else "x^8-3*x^4+5*x^2-7"
    yield with_pari(f"sp({f})", {"F": f}, ("sp(F)", "length(R[0])"), ("nfisincl(F,nfsplitting(F))", "#R"))


def multivariate(scale: int) -> Iterator[Case]:
    def case(name: str, inputs: dict[str, list[str]], ours: tuple[str, str], theirs: tuple[str, str]) -> Case:
        own = "".join(f"{key} = [{','.join(value)}]$ " for key, value in inputs.items())
        other = "".join(f"ideal {key} = {','.join(value)}; " for key, value in inputs.items())
        ring = 'LIB "elim.lib"; ring S = 0,(a,b,c,d),dp; option(redSB);'
        return Case(name, rasir(f"V = [a,b,c,d]$ {own}", *ours), singular(f"{ring} {other}", *theirs))

    terms, size = 8 * scale, ("nmono(R)", "size(R)")
    f, g, h = (sparse("abcd", terms, 4 + scale) for _ in range(3))
    pair = {"F": [f"{f}*{h}", f"{g}*{h}"]}
    yield case(f"gcd, factors of {terms} terms", pair, ("gcd(F[0],F[1])", size[0]), ("gcd(F[1],F[2])", size[1]))
    factors = ("fctr(F[0])", "length(R)"), ("factorize(F[1])", "size(R[1])")
    yield case(f"fctr, factors of {terms} terms", pair, *factors)
    yield case(f"cube of {2 * terms} terms", {"F": [f"{f}+{g}"]}, ("F[0]^3", size[0]), ("F[1]^3", size[1]))
    degree = 2 + scale // 5
    pair = {"F": [f"a^{degree}+{sparse('abcd', 6 * degree, degree)}" for _ in range(2)]}
    resultants = ("res(a,F[0],F[1])", size[0]), ("resultant(F[1],F[2],a)", size[1])
    yield case(f"res in 4 variables, degree {degree}", pair, *resultants)
    degree = 2 + scale // 10
    ideals = {key: [sparse("abcd", 2 * degree, degree) for _ in range(2)] for key in "FG"}
    ideals["H"] = [f"{p}*{q}" for p in ideals["F"] for q in ideals["G"]]
    for name, arguments, theirs in (
        ("intersection", "F,G,V", "intersect(F,G)"),
        ("quotient", "H,G,V", "quotient(H,G)"),
        ("saturation", "H,G,V", "sat(H,G)[1]"),
        ("eliminate", "F,V,[a]", "eliminate(F,a)"),
    ):
        ours = f"ideal_{name}({arguments})", "length(R)"
        yield case(f"ideal_{name}, degree {degree}", ideals, ours, (f"std({theirs})", "size(R)"))


def operations(bench: Bench) -> Table:
    if not (bench.has("gp") and bench.has("Singular")):
        return Table([])
    groups = matrices, univariate, numbers, multivariate
    cases = (case for group in groups for sizes in zip(group(1), group(10), strict=True) for case in sizes)
    return bench.side_by_side("Operation", "PARI or Singular", cases)
