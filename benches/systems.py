"""What the Gröbner benchmarks share: system files in msolve's format, and timed calls on them."""

import argparse
import subprocess
from dataclasses import dataclass
from pathlib import Path

from side_by_side import RASIR, output


@dataclass(frozen=True)
class Run:
    """One call of a basis function."""

    seconds: float
    counters: dict[str, float]


def arguments(description: str | None, seconds: float) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("folder", type=Path, help="holds the systems, as NAME.ms")
    parser.add_argument("names", nargs="*", help="run only these systems")
    parser.add_argument("--seconds", type=float, default=seconds, help="limit for one run")
    return parser.parse_args()


def chosen(options: argparse.Namespace, names: str) -> list[tuple[str, Path]]:
    """Those of the named systems that the user wants and has."""
    wanted = [name for name in names.split() if not options.names or name in options.names]
    found = [(name, next(options.folder.rglob(f"{name}.ms"), None)) for name in wanted]
    return [(name, path) for name, path in found if path]


def load(path: Path) -> str:
    """Statements that bind the system's polynomials to F and its variables to V."""
    return f'S = read_system("{path.resolve()}")$ F = S[0]$ V = S[1]$\n'


def timed(setup: str, call: str, limit: float, threads: int = 1) -> Run | None:
    """None if the call takes longer than `limit` seconds."""
    script = (
        f"{setup}\nStart = dcurrenttime()$ G = {call}$ print(dcurrenttime()-Start)$\n"
        'for (L = gb_stats(); L != []; L = cdr(L)) printf("%a %a\\n", L[0][0], L[0][1]);'
    )
    try:
        seconds, *words = output([RASIR, "--threads", str(threads)], script, limit)
    except subprocess.TimeoutExpired:
        return None
    return Run(float(seconds), dict(zip(words[::2], map(float, words[1::2]), strict=True)))


def seconds(run: Run | None, counter: str | None = None) -> str:
    """A cell with the run's time, or one of its timers; a dash for a run that was cut off."""
    if run is None:
        return "-"
    return f"{run.counters[counter] if counter else run.seconds:.3f}"


def row(*cells: object) -> None:
    print(f"{cells[0]!s:12}" + "".join(f"{cell!s:>11}" for cell in cells[1:]), flush=True)
