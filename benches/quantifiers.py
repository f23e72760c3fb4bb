"""`qe` on published problems, and the other real questions on examples of their own.

The problems come from `quantifiers.tsv` in the folder, whose columns `problem` and `answer` are in Asir's spelling.
"""

import csv
import re
from statistics import geometric_mean, median

from measure import ROOT, Bench, Table, rasir

DEMO = (ROOT / "examples/topics/real_questions.rr").read_text()
STEADY_STATES = DEMO[DEMO.index("Binding =") : DEMO.index("States =")]
CALLS = {
    "real roots of the quartic": ("", "classify(x^4+p*x^2+q*x+r, x | real=1)"),
    "positive steady states": (STEADY_STATES, "classify(append(F, [e @> 0, f @> 0, s1 @> 0]), V)"),
    "least value of a quartic in three variables": ("", "minimize(x^4+y^4+z^4-4*x*y*z+x+y+z, [])"),
}


def atoms(formula: str) -> int:
    return len(re.findall(r"@(?:[<>]|[=!]=)", formula))


def quantifiers(bench: Bench) -> Table:
    table = Table(["Task", "rasir, s"])
    for name, (setup, call) in CALLS.items():
        table.add(name, bench.cell(bench.best(rasir(setup, call, "0"))))
    path = next(bench.folder.rglob("quantifiers.tsv"), None) if bench.folder else None
    rows = list(csv.DictReader(path.read_text().splitlines(), delimiter="\t")) if path else []
    outcomes = [bench.best(rasir("", f"qe({row['problem']})", "length(atl(R))")) for row in rows]
    if solved := [(outcome, row) for outcome, row in zip(outcomes, rows) if outcome]:
        table.add(f"`qe`, median of {len(rows)} published problems", f"{median(o.seconds if o else bench.seconds for o in outcomes):.3f}")
        length = geometric_mean((int(outcome.summary) + 1) / (atoms(row["answer"]) + 1) for outcome, row in solved)
        table.footer = f"`qe` ends on {len(solved)} of them, with {length:.2f} times as many distinct atoms as the published answers have atoms."
    return table
