#!/usr/bin/env python3
"""The automatic route beside the fastest named algorithm, on any system files.

A case is marked if `groebner` takes more than twice that algorithm's time, plus 20 ms.
"""

import argparse
import sys
from itertools import product
from pathlib import Path

from side_by_side import best, rasir

NAMED = ["nd_gr(F,V,{p},{order})", "nd_f4(F,V,{p},{order})", "nd_sba(F,V,{p},{order})"]
TRACED = ["nd_gr_trace(F,V,1,1,{order})", "nd_f4_trace(F,V,1,1,{order})"]
# The characteristic, and the variables. Without the first variable, that one is a parameter.
FIELDS = {"Q": (0, "S[1]"), "GF(32003)": (32003, "S[1]"), "Q(u)": (0, "cdr(S[1])")}
ORDERS = {"grevlex": 0, "lex": 2}


def compare(system: Path, field: str, order: str, limit: float) -> bool:
    """Prints a row, and says whether the automatic route keeps up."""
    p, variables = FIELDS[field]
    setup = f'S = read_system("{system}")$ F = S[0]$ V = {variables}$'

    def seconds(call: str, limit: float) -> float:
        outcome = best(rasir(setup, call.format(p=p, order=ORDERS[order]), "length(R)"), 1, limit)
        return outcome.seconds if outcome else float("inf")

    automatic = seconds("groebner(F,V|mod={p},order={order})", 2 * limit)
    # A slower algorithm cannot change the verdict.
    enough = min(limit, automatic + 0.05)
    named, call = min((seconds(call, enough), call) for call in NAMED + TRACED * (p == 0))
    keeps_up = automatic <= 2 * named + 0.02
    name, mark = call.partition("(")[0], "" if keeps_up else "slow"
    print(f"{system.stem:22} {field:10} {order:8} {automatic:8.3f} {named:8.3f} {name:12} {mark}")
    return keeps_up


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("systems", nargs="+", type=Path)
    parser.add_argument("--seconds", type=float, default=5, help="limit for a named algorithm")
    options = parser.parse_args()
    cases = product(options.systems, FIELDS, ORDERS)
    verdicts = [compare(system, field, order, options.seconds) for system, field, order in cases]
    print(f"the automatic route keeps up in {sum(verdicts)} of {len(verdicts)} cases")
    sys.exit(0 if all(verdicts) else 1)
