#!/usr/bin/env python3
"""The tables of Noro and Yokoyama's paper on signatures, for this machine, modulo 32003.

Times are in seconds, on one thread. A dash marks a run that exceeded the limit. nd_sba runs as in
the paper, without principal syzygies.
"""

from pathlib import Path

from side_by_side import best, singular
from systems import Run, arguments, chosen, load, row, seconds, timed

SYSTEMS = """f855 filter9 hairer2 cyclic7 cyclic8 extcyc6 extcyc7 noon8 noon9 eco11 eco12 redeco11
redeco12 reimer6 reimer7 katsura10 katsura11 katsura12"""


def by_singular(path: Path, limit: float) -> str:
    variables, _, polynomials = path.read_text().split("\n", 2)
    setup = f"ring S = 32003,({variables}),dp; ideal F = {polynomials};"
    outcome = best(singular(setup, "sba(F,0,1)", "size(R)"), 1, limit)
    return f"{outcome.seconds:.3f}" if outcome else "-"


def counts(run: Run | None, *counters: str) -> list[str]:
    return [f"{run.counters[counter]:.0f}" if run else "-" for counter in counters]


def main() -> None:
    options = arguments(__doc__, 60)
    runs: list[tuple[str, Run | None, Run | None]] = []
    print("Table 1. Times.")
    row("", "full", "top", "nd_gr", "Singular")
    for name, path in chosen(options, SYSTEMS):
        calls = "nd_sba(F,V,32003,0|koszul=0)", "nd_sba(F,V,32003,0|koszul=0,top=1)"
        full, top = (timed(load(path), call, options.seconds) for call in calls)
        plain = timed(load(path), "nd_gr(F,V,32003,0)", options.seconds)
        row(name, seconds(full), seconds(top), seconds(plain), by_singular(path, options.seconds))
        runs.append((name, full, plain))
    print("\nTable 2. Normal forms, zero reductions and redundant elements.")
    row("", "nd_sba NF", "zero", "redundant", "nd_gr NF", "zero")
    for name, full, plain in runs:
        work = "normal_forms", "zero_reductions"
        row(name, *counts(full, *work, "redundant"), *counts(plain, *work))
    print("\nTable 3. Pairs dropped by each criterion.")
    row("", "syzygy", "signature", "least head")
    for name, full, _ in runs:
        row(name, *counts(full, "syzygy_criterion", "signature_criterion", "least_head_criterion"))


if __name__ == "__main__":
    main()
