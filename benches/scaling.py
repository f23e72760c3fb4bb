#!/usr/bin/env python3
"""How the engine scales: peak memory beside msolve, two threads against one, and tiny inputs.

Needs GNU time and msolve on the path.
"""

import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from side_by_side import RASIR, output
from systems import Run, arguments, chosen, load, row, seconds, timed

MODULAR = "cyclic8 katsura10 katsura11 eco12 eco13 noon9 reimer7 extcyc7 cyclic9"
RATIONAL = "katsura10 cyclic8"

# One thread and two take turns, and the best time of each counts.
RUNS = 3

TINY = """Start = dcurrenttime()$
for (I = 1; I <= 10000; I++) G = groebner([x^2+I*y, x*y-1, y^2+x-I], [x,y]);
print(dcurrenttime()-Start)$"""


def peak_megabytes(command: Sequence[str]) -> float:
    done = subprocess.run(["time", "-f", "%M", *command], capture_output=True, check=True)
    return round(int(done.stderr.split()[-1]) / 1024, 1)


def memory(name: str, path: Path) -> None:
    variables, _, polynomials = path.read_text().split("\n", 2)
    script = load(path) + "nd_f4(F,V,65521,0)$"
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "in.ms")
        source.write_text(f"{variables}\n65521\n{polynomials}")
        peer = ["msolve", "-g", "1", "-l", "44", "-f", str(source), "-o", f"{folder}/out.ms"]
        row(name, peak_megabytes([RASIR, "--threads", "1", "-e", script]), peak_megabytes(peer))


def best(runs: Sequence[Run | None]) -> Run | None:
    return min(filter(None, runs), key=lambda run: run.seconds, default=None)


def threads(name: str, path: Path, call: str, limit: float) -> None:
    runs = [timed(load(path), call, limit, count) for _ in range(RUNS) for count in (1, 2)]
    one, two = best(runs[::2]), best(runs[1::2])
    gain = f"{one.seconds / two.seconds:.2f}" if one and two else "-"
    row(name, seconds(one), seconds(two), gain, "  " + call)


def main() -> None:
    options = arguments(__doc__, 600)
    row("peak MB", "nd_f4", "msolve")
    for name, path in chosen(options, MODULAR):
        memory(name, path)
    row("\nthreads", "one", "two", "gain")
    for name, path in chosen(options, "katsura11 eco13 noon9 extcyc7 cyclic9"):
        threads(name, path, "nd_f4(F,V,65521,0)", options.seconds)
    for name, path in chosen(options, RATIONAL):
        threads(name, path, "groebner(F,V)", options.seconds)
    print(f"\n10,000 tiny bases: {output([RASIR], TINY, options.seconds)[-1]} s")


if __name__ == "__main__":
    main()
