"""Betti numbers modulo 32003 beside Singular's fres."""

import random
from collections.abc import Sequence
from itertools import combinations, combinations_with_replacement, permutations

from measure import Bench, Case, Table, rasir, singular

PRIME = 32003
Ideal = tuple[list[str], list[str]]
"""Variables and generators."""


def determinant(rows: Sequence[Sequence[str]]) -> str:
    def term(columns: tuple[int, ...]) -> str:
        sign = "+-"[sum(a > b for a, b in combinations(columns, 2)) % 2]
        return sign + "*".join(row[column] for row, column in zip(rows, columns))

    return "".join(map(term, permutations(range(len(rows))))).lstrip("+")


def minors(matrix: Sequence[Sequence[str]], size: int) -> Ideal:
    generators = [
        determinant([[row[column] for column in columns] for row in rows])
        for rows in combinations(matrix, size)
        for columns in combinations(range(len(matrix[0])), size)
    ]
    return list(dict.fromkeys(name for row in matrix for name in row)), generators


def generic(rows: int, columns: int, size: int) -> Ideal:
    """The 2-minors define a Segre variety."""
    return minors([[f"x{i}_{j}" for j in range(columns)] for i in range(rows)], size)


def veronese(count: int, degree: int) -> Ideal:
    lower = list(combinations_with_replacement("abcdef"[:count], degree - 1))
    matrix = [["x" + "".join(sorted((a, *rest))) for rest in lower] for a in "abcdef"[:count]]
    return minors(matrix, 2)


def vanishing(points: list[list[int]], degrees: Sequence[int]) -> Ideal:
    """The forms of these degrees that vanish at the points, by linear algebra."""
    names, generators = [f"x{i}" for i in range(len(points[0]))], []
    for degree in degrees:
        monomials = list(combinations_with_replacement(range(len(names)), degree))
        pivots: list[tuple[int, list[int]]] = []
        for number, monomial in enumerate(monomials):
            row = [1] * len(points) + [int(k == number) for k in range(len(monomials))]
            for variable in monomial:
                row[: len(points)] = [a * p[variable] % PRIME for a, p in zip(row, points)]
            for column, pivot in pivots:
                row = [(a - row[column] * b) % PRIME for a, b in zip(row, pivot)]
            column = next(k for k, a in enumerate(row) if a)
            if column < len(points):
                inverse = pow(row[column], -1, PRIME)
                pivots.append((column, [a * inverse % PRIME for a in row]))
            else:
                terms = [(c, m) for c, m in zip(row[len(points) :], monomials) if c]
                generators.append("+".join(f"{c}*" + "*".join(names[v] for v in m) for c, m in terms))
    return names, generators


def random_points(count: int, dimension: int) -> Ideal:
    rng = random.Random(count)
    points = [[rng.randrange(PRIME) for _ in range(dimension + 1)] for _ in range(count)]
    return vanishing(points, [2, 3])


def canonical_curve(genus: int) -> Ideal:
    """A rational curve with random nodes, whose differentials are dt/((t-p)*(t-q))."""
    values = random.Random(genus).sample(range(PRIME), 7 * genus)
    nodes = list(zip(values[:genus], values[genus : 2 * genus]))
    points = [[pow((t - p) * (t - q), -1, PRIME) for p, q in nodes] for t in values[2 * genus :]]
    return vanishing(points, [2])


def case(name: str, ideal: Ideal) -> Case:
    """Both sides start from the generators, and must agree on the sum of the Betti numbers."""
    variables, generators = (",".join(part) for part in ideal)
    total = "def total(B) { for (S = 0; B != []; B = cdr(B)) S += B[0][2]; return S; }"
    ours = f"{total} V = [{variables}]$ F = [{generators}]$"
    theirs = f"ring r = {PRIME},({variables}),dp; ideal F = {generators};"
    return Case(
        name,
        rasir(ours, f"betti(F, V | mod={PRIME})", "total(R)"),
        singular(
            theirs,
            "betti(fres(std(F), 0))",
            "(intmat(intvec(1:size(R)), 1, size(R))*intvec(R))[1,1]",
        ),
    )


def betti(bench: Bench) -> Table:
    ideals = {
        "Segre P2 x P4": generic(3, 5, 2),
        "Segre P3 x P3": generic(4, 4, 2),
        "3-minors of 4x5": generic(4, 5, 3),
        "3-minors of 3x8": generic(3, 8, 3),
        "Veronese, plane cubics": veronese(3, 3),
        "Veronese, quadrics in P4": veronese(5, 2),
        "16 points in P7": random_points(16, 7),
        "18 points in P8": random_points(18, 8),
        "canonical curve, genus 10": canonical_curve(10),
        "canonical curve, genus 11": canonical_curve(11),
    }
    cases = [case(name, ideal) for name, ideal in ideals.items() if bench.has("Singular")]
    return bench.side_by_side("Ideal", "Singular", cases)
