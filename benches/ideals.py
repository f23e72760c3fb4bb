#!/usr/bin/env python3
"""Real solving beside msolve, and decomposition beside Singular's primdec.lib."""

import ast
import tempfile
import time
from itertools import combinations, combinations_with_replacement
from pathlib import Path

from side_by_side import RASIR, Case, Outcome, main, output, rasir, singular


def solving(family: str, size: int) -> Case:
    """Both sides read the system from a file, and the whole process is timed."""
    system = f"{family}({size})"

    def run(by_msolve: bool, limit: float) -> Outcome:
        with tempfile.TemporaryDirectory() as folder:
            source, answer = Path(folder, "system.ms"), Path(folder, "answer")
            output([RASIR], f'F = {system}$ write_system("{source}", F, vars(F), 0)$', limit)
            script = f'S = read_system("{source}")$ print(length(solve(S[0], S[1] | real=1)))$'
            text, start = source.read_text(), time.perf_counter()
            if not by_msolve:
                count = output([RASIR, "--threads", "1"], script, limit)[-1]
                return Outcome(time.perf_counter() - start, count)
            output(["msolve", "-t", "1", "-o", str(answer), "-f"], text, limit)
            seconds = time.perf_counter() - start
            boxes = answer.read_text().replace(" / 2^", "").rstrip(":\n")
            return Outcome(seconds, str(len(ast.literal_eval(boxes)[1][1])))

    return Case(f"solve {system}", lambda limit: run(False, limit), lambda limit: run(True, limit))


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


def decomposing(name: str, function: str, peer: str) -> Case:
    variables, generators = (",".join(part) for part in IDEALS[name])
    return Case(
        f"{function} {name}",
        rasir(f"F = [{generators}]$", f"{function}(F,[{variables}])", "length(R)"),
        singular(
            f'LIB "primdec.lib"; ring S = 0,({variables}),dp; ideal F = {generators};',
            f"{peer}(F)",
            "size(R)",
        ),
    )


SYSTEMS = [("katsura", 7), ("katsura", 8), ("cyclic", 6), ("eco", 9), ("eco", 10)]
SYSTEMS += [("noon", 5), ("reimer", 5), ("cyclic", 7)]

if __name__ == "__main__":
    main(
        __doc__,
        [solving(*system) for system in SYSTEMS]
        + [decomposing(name, "primedec", "minAssGTZ") for name in IDEALS]
        + [decomposing(name, "primadec", "primdecGTZ") for name in IDEALS],
    )
