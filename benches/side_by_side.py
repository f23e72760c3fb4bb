"""Time one operation in rasir and in a peer, and tabulate the ratios.

Each side times only the operation, by its own wall clock, and prints a summary of the answer on
which both must agree. The best of several runs counts.
"""

import argparse
import math
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

RASIR = os.environ.get("RASIR", str(Path(__file__).parent.parent / "target/release/rasir"))


@dataclass(frozen=True)
class Outcome:
    seconds: float
    summary: str


Runner = Callable[[float], Outcome]


@dataclass(frozen=True)
class Case:
    name: str
    ours: Runner
    peer: Runner | None


def output(command: Sequence[str], script: str, limit: float) -> list[str]:
    """The words that a command prints for a script."""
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


def rasir(setup: str, operation: str, summary: str) -> Runner:
    """`summary` may refer to the operation's result as `R`."""
    script = (
        f"{setup}\nStart = dcurrenttime()$ R = {operation}$ Stop = dcurrenttime()$\n"
        f"print(rint((Stop-Start)*10^6))$ print({summary})$"
    )

    def run(limit: float) -> Outcome:
        microseconds, answer = output([RASIR, "--threads", "1"], script, limit)[-2:]
        return Outcome(float(microseconds) / 1e6, answer)

    return run


def singular(setup: str, operation: str, summary: str) -> Runner:
    """`summary` may refer to the operation's result as `R`."""
    script = (
        f'system("--ticks-per-sec", 1000000);\n{setup}\n'
        f"int start = rtimer; def R = {operation}; rtimer-start; {summary}; quit;"
    )

    def run(limit: float) -> Outcome:
        microseconds, answer = output(["Singular", "-q", "--no-rc"], script, limit)[-2:]
        return Outcome(float(microseconds) / 1e6, answer)

    return run


def best(runner: Runner, runs: int, limit: float) -> Outcome | None:
    """The fastest run, or None if it exceeds the limit."""
    try:
        return min((runner(limit) for _ in range(runs)), key=lambda outcome: outcome.seconds)
    except subprocess.TimeoutExpired:
        return None


def main(description: str | None, cases: Sequence[Case]) -> None:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("names", nargs="*", help="run only cases whose name holds one of these")
    parser.add_argument("--runs", type=int, default=2)
    parser.add_argument("--seconds", type=float, default=120, help="limit for one run")
    options = parser.parse_args()
    print(f"{'case':50} {'rasir':>10} {'peer':>10} {'ratio':>7}")
    logs = []
    for case in cases:
        if options.names and not any(name in case.name for name in options.names):
            continue
        ours = best(case.ours, options.runs, options.seconds)
        if ours is None:
            sys.exit(f"{case.name}: no answer in {options.seconds:g} s")
        theirs = best(case.peer, options.runs, options.seconds) if case.peer else None
        row = f"{case.name:50} {ours.seconds:8.4f} s"
        if theirs:
            if ours.summary != theirs.summary:
                sys.exit(f"{case.name}: rasir finds {ours.summary}, the peer {theirs.summary}")
            logs.append(math.log(ours.seconds / theirs.seconds))
            row += f" {theirs.seconds:8.4f} s {math.exp(logs[-1]):7.3f}"
        elif case.peer:
            row += f" {f'>{options.seconds:g}':>8} s"
        print(row, flush=True)
    if logs:
        print(f"geometric mean of the ratios: {math.exp(sum(logs) / len(logs)):.3f}")
