"""Time `cgs` beside `cgsdr` of Singular's grobcov.lib, and count the segments of both.

The systems come from a file of tab-separated columns, under a header line: name, order (0, 1 or
2), variables, parameters and polynomials, the last three separated by commas.
"""

import argparse
import csv
import math
from dataclasses import dataclass
from pathlib import Path

from side_by_side import Outcome, Runner, best, rasir, singular

SINGULAR_ORDERS = {"0": "dp", "1": "Dp", "2": "lp"}


@dataclass(frozen=True)
class System:
    name: str
    order: str
    variables: str
    parameters: str
    polynomials: str

    def ours(self) -> Runner:
        call = f"cgs(F, [{self.variables}], {self.order})"
        return rasir(f"F = [{self.polynomials}]$", call, "length(R)")

    def peer(self) -> Runner:
        ring = f"(0,{self.parameters}),({self.variables}),{SINGULAR_ORDERS[self.order]}"
        setup = f'LIB "grobcov.lib"; ring Whole = {ring}; ideal F = {self.polynomials};'
        return singular(setup, 'cgsdr(F,"can",2,"out",1)', "size(R)")


def columns(outcome: Outcome | None) -> str:
    return f"{outcome.seconds:9.4f} s {outcome.summary:>8}" if outcome else f"{'too slow':>20}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("systems", type=Path)
    parser.add_argument("--runs", type=int, default=2)
    parser.add_argument("--seconds", type=float, default=60, help="limit for one run")
    options = parser.parse_args()
    with options.systems.open() as file:
        systems = [System(**row) for row in csv.DictReader(file, delimiter="\t")]
    print(f"{'system':22} {'rasir':>11} segments {'cgsdr':>11} segments   ratio")
    pairs = []
    for system in systems:
        ours = best(system.ours(), options.runs, options.seconds)
        theirs = best(system.peer(), options.runs, options.seconds)
        row = f"{system.name:22} {columns(ours)} {columns(theirs)}"
        if ours and theirs:
            pairs.append((ours, theirs))
            row += f" {ours.seconds / theirs.seconds:7.3f}"
        print(row, flush=True)
    if pairs:
        ours, theirs = (
            Outcome(sum(o.seconds for o in side), str(sum(int(o.summary) for o in side)))
            for side in zip(*pairs)
        )
        ratio = ours.seconds / theirs.seconds
        print(f"{'total':22} {columns(ours)} {columns(theirs)} {ratio:7.3f}")
        mean = math.exp(sum(math.log(a.seconds / b.seconds) for a, b in pairs) / len(pairs))
        print(f"geometric mean of the ratios: {mean:.3f}")


if __name__ == "__main__":
    main()
