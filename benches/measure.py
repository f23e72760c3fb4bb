"""Timing in rasir and in its peers, and the tables that the times go into.

Each side of a case gives a summary of its answer, on which both must agree. The best of several runs counts.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from statistics import geometric_mean

ROOT = Path(__file__).resolve().parent.parent
RASIR = os.environ.get("RASIR", str(ROOT / "target/release/rasir"))
SINGULAR = ["Singular", "-q", "--no-rc"]


@dataclass(frozen=True)
class Outcome:
    seconds: float
    summary: str


Runner = Callable[[float], Outcome]
"""Runs once, and raises `TimeoutExpired` after so many seconds."""


@dataclass(frozen=True)
class Case:
    name: str
    ours: Runner
    peer: Runner | None


@dataclass
class Table:
    header: Sequence[str]
    rows: list[Sequence[str]] = field(default_factory=list)
    footer: str = ""

    def add(self, *cells: object) -> None:
        self.rows.append([str(cell) for cell in cells])
        print("   ", *cells, file=sys.stderr, flush=True)

    def markdown(self) -> str:
        rows = [self.header, ["---"] * len(self.header), *self.rows]
        lines = ["| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |" for row in rows]
        return "\n".join(lines + ["", self.footer] * bool(self.footer))


@dataclass
class Bench:
    """The settings of a whole run, and what it has had to skip."""

    folder: Path | None
    scratch: Path
    runs: int
    seconds: float
    skipped: list[str] = field(default_factory=list)

    def skip(self, what: str) -> None:
        self.skipped += [what] * (what not in self.skipped)

    def has(self, program: str) -> bool:
        if not shutil.which(program):
            self.skip(f"all that needs {program}, which is not on the path")
        return bool(shutil.which(program))

    def best(self, runner: Runner, limit: float | None = None) -> Outcome | None:
        """The fastest run, or None if one exceeds the limit. A run of some seconds is not repeated."""
        try:
            outcomes = [runner(limit or self.seconds)]
            outcomes += [runner(self.seconds) for _ in range(self.runs - 1) if outcomes[0].seconds < 3]
        except subprocess.TimeoutExpired:
            return None
        return min(outcomes, key=lambda outcome: outcome.seconds)

    def race(self, case: Case, limit: float | None = None) -> tuple[Outcome | None, Outcome | None]:
        ours, theirs = self.best(case.ours, limit), self.best(case.peer, limit) if case.peer else None
        if ours and theirs and ours.summary != theirs.summary:
            sys.exit(f"{case.name}: rasir finds {ours.summary}, the peer {theirs.summary}")
        return ours, theirs

    def side_by_side(self, subject: str, peer: str, cases: Iterable[Case]) -> Table:
        table, shares = Table([subject, "rasir, s", f"{peer}, s"]), []
        for case in cases:
            ours, theirs = self.race(case)
            table.add(case.name, self.cell(ours), self.cell(theirs) if case.peer else "")
            shares += [ours.seconds / theirs.seconds] if ours and theirs else []
        table.footer = f"The share is {geometric_mean(shares):.2f}." if shares else ""
        return table

    def cell(self, outcome: Outcome | None) -> str:
        if outcome is None:
            return f">{self.seconds:g}"
        return f"{outcome.seconds:.{3 if outcome.seconds < 0.1 else 2 if outcome.seconds < 10 else 1}f}"


def output(command: Sequence[str], script: str, limit: float) -> list[str]:
    """The words that a command prints for a script, whose file is its last argument."""
    with tempfile.NamedTemporaryFile("w") as file:
        file.write(script)
        file.flush()
        done = subprocess.run(
            [*command, file.name],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=limit,
            check=False,
        )
    if done.returncode or "?" in done.stdout:
        sys.exit(f"{command[0]} failed: {done.stderr}{done.stdout[:500]}")
    return done.stdout.split()


def process(command: Sequence[str], script: str) -> Runner:
    """Times a whole process. The last word that it prints is the summary."""

    def run(limit: float) -> Outcome:
        start = time.perf_counter()
        words = output(command, script, limit)
        return Outcome(time.perf_counter() - start, words[-1] if words else "")

    return run


def self_timed(command: Sequence[str], script: str) -> Runner:
    """For a script that ends by printing its microseconds and its summary."""

    def run(limit: float) -> Outcome:
        microseconds, answer = output(command, script, limit)[-2:]
        return Outcome(max(float(microseconds), 1) / 1e6, answer)

    return run


def rasir(setup: str, operation: str, summary: str, threads: int = 1) -> Runner:
    """Times just the operation. `summary` may refer to its result as `R`."""
    script = (
        f"{setup}\nStart = dcurrenttime()$ R = {operation}$ Stop = dcurrenttime()$\n"
        f"print(rint((Stop-Start)*10^6))$ print({summary})$"
    )
    return self_timed([RASIR, "--threads", str(threads)], script)


def singular(setup: str, operation: str, summary: str) -> Runner:
    """As `rasir`."""
    script = (
        f'system("--ticks-per-sec", 1000000);\n{setup}\n'
        f"int start = rtimer; def R = {operation}; rtimer-start; {summary}; quit;"
    )
    return self_timed(SINGULAR, script)
