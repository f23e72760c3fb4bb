"""How the engine scales: peak memory beside msolve's, and two threads against one."""

import subprocess
from collections.abc import Sequence

from measure import RASIR, Bench, Table, output, rasir
from systems import chosen

F4, SOLVE = "nd_f4(F,V,65521,0)", "solve(F,V|real=1)"

# The call, msolve's flags and characteristic, and the systems.
MEMORY = [
    (F4, "-g 1 -l 44", 65521, "cyclic8 katsura11 eco12 jason210 mayr42"),
    ("tolexm(nd_f4(F,V,65521,0),V,0,V,65521)", "-P 1 -l 44", 65521, "katsura10 eco12"),
    (SOLVE, "", 0, "eco10 katsura8 hexapod"),
]
THREADS = [
    (F4, "katsura11 eco13 noon9 extcyc7 bayes148 yang1"),
    (SOLVE, "katsura9 hexapod"),
    ("groebner(F,V)", "katsura10"),
]


def megabytes(bench: Bench, command: Sequence[str], script: str) -> str:
    """By GNU time. A run that is stopped gives its peak so far."""
    report = bench.scratch / "peak"
    measured = ["time", "-o", str(report), "-f", "%M", "sh", "-c", 'timeout "$@"; echo $?', "sh"]
    try:
        status = output([*measured, str(bench.seconds), *command], script, bench.seconds + 10)[-1]
    except subprocess.TimeoutExpired:
        return ""
    return ">" * (status != "0") + f"{int(report.read_text().split()[-1]) / 1024:.0f}"


def memory(bench: Bench) -> Table:
    table = Table(["Call", "Peak MB, ours before msolve's"])
    for call, flags, p, names in MEMORY if bench.has("msolve") and bench.has("time") else []:
        peer = ["msolve", *flags.split(), "-o", str(bench.scratch / "answer"), "-f"]
        cells = (
            f"{system.name} {megabytes(bench, [RASIR, '--threads', '1'], f'{system.script()}{call}$')}"
            f"/{megabytes(bench, peer, system.text(p))}"
            for system in chosen(bench, names)
        )
        table.add(f"`{call}`", ", ".join(cells))
    return table


def threads(bench: Bench) -> Table:
    table = Table(["Call", "System", "One thread, s", "Two, s", "Gain"])
    for call, names in THREADS:
        for system in chosen(bench, names):
            one, two = (bench.best(rasir(system.script(), call, "length(R)", count)) for count in (1, 2))
            gain = f"{one.seconds / two.seconds:.2f}" if one and two else ""
            table.add(f"`{call}`", system.name, bench.cell(one), bench.cell(two), gain)
    return table
