"""Polynomial systems by name: generated where rasir or a seed can make them, and otherwise from a folder."""

import itertools
import random
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from measure import RASIR, Bench, output

FAMILY = re.compile(r"(cyclic|katsura|eco|redeco|noon|reimer|extcyc)(\d+)")
RANDOM = re.compile(r"random(\d+)_(\d+)(?:_(\d+))?")


@dataclass(frozen=True)
class System:
    name: str
    variables: list[str]
    polynomials: str

    @staticmethod
    def parse(name: str, text: str) -> "System":
        """From msolve's format."""
        variables, _, polynomials = text.split("\n", 2)
        return System(name, variables.replace(" ", "").split(","), polynomials.strip())

    def names(self, wanted: bool, letter: str) -> str:
        """The variables that do, or do not, start with this letter."""
        return ",".join(name for name in self.variables if name.startswith(letter) == wanted)

    def script(self) -> str:
        """Statements that bind the polynomials to F and the variables to V."""
        return f"V = [{','.join(self.variables)}]$ F = [{self.polynomials}]$\n"

    def text(self, characteristic: int) -> str:
        return f"{','.join(self.variables)}\n{characteristic}\n{self.polynomials}\n"


def square(unknowns: int, degree: int, terms: int | None) -> str:
    """As many equations as unknowns, with so many terms or all, and coefficients from -99 to 99."""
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


def find(bench: Bench, name: str) -> System | None:
    """`randomN_D` has N dense equations of degree D, and `randomN_D_T` has T terms in each."""
    path: Path | None = next(bench.folder.rglob(f"{name}.ms"), None) if bench.folder else None
    if shape := RANDOM.fullmatch(name):
        return System.parse(name, square(int(shape[1]), int(shape[2]), int(shape[3]) if shape[3] else None))
    if path is None and (family := FAMILY.fullmatch(name)):
        path = bench.scratch / f"{name}.ms"
        script = f'F = {family[1]}({family[2]})$ write_system("{path}", F, vars(F), 0)$'
        output([RASIR], script, bench.seconds)
    if path is None:
        bench.skip(f"{name}, for which there is no file")
    return System.parse(name, path.read_text()) if path else None


def chosen(bench: Bench, names: str) -> Iterator[System]:
    return filter(None, (find(bench, name) for name in names.split()))
