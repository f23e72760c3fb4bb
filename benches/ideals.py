"""Radicals and decompositions over four fields, beside Singular's primdec.lib."""

from itertools import combinations, combinations_with_replacement
from statistics import geometric_mean

from measure import Bench, Case, Table, rasir, singular

LIMIT = 2
"""A case that takes either side more seconds is left out of the shares."""


def adjacent_minors(rows: int, columns: int) -> tuple[str, list[str]]:
    names = "abcdefghijklmnop"[: rows * columns]
    corners = [i * columns + j for i in range(rows - 1) for j in range(columns - 1)]
    return names, [
        f"{names[k]}*{names[k + columns + 1]}-{names[k + 1]}*{names[k + columns]}" for k in corners
    ]


def cyclic(size: int) -> tuple[str, list[str]]:
    names = "abcdefg"[:size]
    sums = ["+".join("*".join((2 * names)[i : i + k]) for i in range(size)) for k in range(1, size)]
    return names, [*sums, "*".join(names) + "-1"]


def square(generators: list[str]) -> list[str]:
    return [f"({f})*({g})" for f, g in combinations_with_replacement(generators, 2)]


def permanents() -> tuple[str, list[str]]:
    pairs = list(combinations(range(3), 2))
    rows = ["abc", "def", "ghi"]
    return "".join(rows), [
        f"{rows[i][k]}*{rows[j][m]}+{rows[i][m]}*{rows[j][k]}" for i, j in pairs for k, m in pairs
    ]


def nilpotent() -> tuple[str, list[str]]:
    rows = ["abc", "def", "ghi"]
    return "".join(rows), [
        "+".join(f"{row[k]}*{rows[k][j]}" for k in range(3)) for row in rows for j in range(3)
    ]


IDEALS = {
    "adjacent minors 3x4": adjacent_minors(3, 4),
    "adjacent minors 2x6": adjacent_minors(2, 6),
    "cyclic-4": cyclic(4),
    "cyclic-5": cyclic(5),
    "square of (t^3,t^4,t^5)": ("xyz", square(["y^2-x*z", "x^3-y*z", "z^2-x^2*y"])),
    "square of a quartic": (
        "wxyz",
        square(["x*y-w*z", "x^3-w^2*y", "y^3-x*z^2", "x^2*z-w*y^2"]),
    ),
    "permanents 3x3": permanents(),
    "square-zero 3x3": nilpotent(),
    "sphere, cubic, curve": (
        "xyz",
        ["(x^2+y^2+z^2-1)*(x*y-z^3)^2", "(x^2+y^2+z^2-1)*(x^2-2*y^2)*(y*z-x-1)"],
    ),
    "conjugate surfaces": ("wxyz", ["x^4-2*w^2*z^2", "(y^2-w*z)^2*(x*y-w)", "x^3*y^2*z-w*x^3*z^2"]),
}


# Our option, the peer's field, and a change of coordinates that brings in the root r.
FIELDS = {
    "Q": ("", "0", ""),
    "GF(2)": ("|mod=2", "2", ""),
    "GF(32003)": ("|mod=32003", "32003", ""),
    "Q(sqrt2)": ("", "(0,r)", "*r"),
}
FUNCTIONS = {"primedec": "minAssGTZ", "primadec": "primdecGTZ", "ideal_radical": "radical"}


def decomposing(field: str, function: str, name: str) -> Case:
    variables, generators = (",".join(part) for part in IDEALS[name])
    option, characteristic, scale = FIELDS[field]
    generators = generators.replace(variables[0], f"({variables[0]}{scale})")
    ring = f"ring S = {characteristic},({variables}),dp;" + " minpoly = r^2-2;" * bool(scale)
    return Case(
        f"{field} {function} {name}",
        rasir(
            f"A = newalg(r^2-2)$ F = [{generators.replace('r', 'A')}]$",
            f"{function}(F,[{variables}]{option})",
            "length(R)",
        ),
        singular(
            f'LIB "primdec.lib"; {ring} ideal F = {generators};',
            f"{FUNCTIONS[function]}(F)",
            "size(minbase(lead(std(R))))" if function == "ideal_radical" else "size(R)",
        ),
    )


def ideals(bench: Bench) -> Table:
    table = Table(["Field", *(f"`{function}`" for function in FUNCTIONS), "Stopped, ours and Singular's"])
    for field in FIELDS if bench.has("Singular") else []:
        times = [[bench.race(decomposing(field, f, name), LIMIT) for name in IDEALS] for f in FUNCTIONS]
        shares = (geometric_mean(a.seconds / b.seconds for a, b in pairs if a and b) for pairs in times)
        stopped = (sum(pair[side] is None for pairs in times for pair in pairs) for side in (0, 1))
        table.add(field, *(f"{share:.2f}" for share in shares), " and ".join(map(str, stopped)))
    return table
