#!/usr/bin/env python3
"""Time the interpreter beside CPython, reading and printing at two sizes, and start-up.

Run it from the project's root after `cargo build --release`. `RASIR` names another binary.
"""

import itertools
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

RASIR = os.environ.get("RASIR", "target/release/rasir")

RACES = {
    "loop of 10^7 steps": (
        "def f() { for (S = 0, I = 0; I < 10^7; I++) S += I*I % 7; return S; } f();",
        "def f():\n s = 0\n for i in range(10**7): s += i*i % 7\n return s\nprint(f())",
    ),
    "fib(30)": (
        "def fib(N) { if (N < 2) return N; return fib(N-1)+fib(N-2); } fib(30);",
        "def fib(n):\n if n < 2: return n\n return fib(n-1)+fib(n-2)\nprint(fib(30))",
    ),
}


def best_of(runs: int, command: list[str]) -> tuple[float, bytes]:
    """The least wall time of the command, and what it prints."""

    def once() -> tuple[float, bytes]:
        start = time.perf_counter()
        output = subprocess.run(command, capture_output=True, check=True).stdout
        return time.perf_counter() - start, output

    return min(once() for _ in range(runs))


def polynomial(terms: int) -> str:
    """A sum of so many distinct terms in six variables, in no particular order."""
    generator = random.Random(1)
    monomials = list(itertools.islice(itertools.product(range(10), repeat=6), terms))
    generator.shuffle(monomials)
    return "+".join(
        str(generator.randrange(1, 10**6)) + "".join(f"*{v}^{e}" for v, e in zip("xyzuvw", monomial))
        for monomial in monomials
    )


def read_and_print(text: str) -> tuple[float, str]:
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "polynomial.rr")
        script.write_text(text + ";")
        seconds, output = best_of(2, [RASIR, str(script)])
    return seconds, output.decode().strip()


def main() -> None:
    for name, (script, program) in RACES.items():
        ours, answer = best_of(3, [RASIR, "-e", script])
        theirs, expected = best_of(3, [sys.executable, "-c", program])
        if answer != expected:
            sys.exit(f"{name}: the answers differ")
        print(f"{name:44} {ours:6.3f} s   CPython {theirs:6.3f} s")
    for terms in (10**5, 10**6):
        expanded, nested = read_and_print(polynomial(terms))
        again, reprinted = read_and_print(nested)
        if reprinted != nested:
            sys.exit("a printed polynomial reads back as another")
        print(f"{f'read and print {terms} terms':44} {expanded:6.3f} s   as printed {again:6.3f} s")
    print(f"{'start-up':44} {best_of(50, [RASIR, '-e', '1;'])[0] * 1000:6.1f} ms")


if __name__ == "__main__":
    main()
