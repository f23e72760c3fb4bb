#!/usr/bin/env python3
"""Writes seeded random systems in msolve's format, to time the engine on what it was not tuned for.

Each has as many equations as unknowns, and coefficients from -99 to 99.
"""

import argparse
import itertools
import random
from pathlib import Path

# Unknowns, degree, and terms in each equation; None for all of them.
SHAPES: list[tuple[int, int, int | None]] = [
    (7, 2, None),
    (9, 2, None),
    (12, 2, None),
    (5, 3, None),
    (7, 3, None),
    (3, 7, None),
    (3, 16, None),
    (9, 2, 5),
    (14, 2, 5),
    (6, 3, 4),
    (9, 3, 4),
    (4, 8, 4),
]


def system(unknowns: int, degree: int, terms: int | None) -> str:
    source = random.Random(f"{unknowns} {degree} {terms}")
    names = [f"x{i}" for i in range(unknowns)]
    factors = itertools.combinations_with_replacement([*names, ""], degree)
    monomials = [
        "".join(f"*{name}^{monomial.count(name)}" for name in names if name in monomial)
        for monomial in factors
    ]

    def equation() -> str:
        # The constant term, which comes last, keeps the coordinate planes out of the solutions.
        chosen = monomials if terms is None else [*source.sample(monomials[:-1], terms - 1), ""]
        signed = (f"{source.choice('+-')}{source.randint(1, 99)}{m}" for m in chosen)
        return "".join(signed).lstrip("+")

    return ",".join(names) + "\n0\n" + ",\n".join(equation() for _ in names) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder: Path = parser.parse_args().folder
    folder.mkdir(parents=True, exist_ok=True)
    for unknowns, degree, terms in SHAPES:
        name = f"{'sparse' if terms else 'dense'}{unknowns}_{degree}.ms"
        (folder / name).write_text(system(unknowns, degree, terms))


if __name__ == "__main__":
    main()
