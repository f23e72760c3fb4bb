#!/usr/bin/env python3
"""Hold small random problems against their laws and against Singular, and shrink each failure.

Case number N is the same on every run, so `--first N` resumes a sweep or repeats a case. Batches take one
thread and two in turn. Scripts cannot choose a route, a proof or the engine's primes; so some batches go to
the property test that forces each of these, with the batch's number as its seed.
"""

import argparse
import json
import os
import random
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from laws import LAWS, PRELUDE
from measure import ROOT, SINGULAR, output

BATCH = 250
FORCED = 25
"""One batch in so many forces the routes."""
BOUNDARIES = (31, 32, 63, 64, 127, 255, 2047, 16383, 32768, 2**20)
# The last two are 0 and 1 modulo the first primes that gcds and factorisation draw.
NUMBERS = ("1", "1", "1", "(-1)", "2", "(-3)", "0", "536870909", "2147483647", "4611685975477714964")

# Factors, each a list of terms.
Generator = tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Case:
    number: int
    law: str
    characteristic: int
    order: int
    generators: tuple[Generator, ...]

    def products(self) -> list[str]:
        return ["*".join(f"({'+'.join(terms)})" for terms in f) for f in self.generators]

    def script(self, expected: str) -> str:
        *others, last = self.products()
        setup = f"H = [{','.join(others)}]$ G = [{last}]$ F = append(H,G)$ E = [{expected}]$"
        setup += f" P = {self.characteristic}$ O = {self.order}$ K = {BOUNDARIES[self.number % len(BOUNDARIES)]}$"
        return f"{setup} print({LAWS[self.law].holds})$\n"

    def peer_script(self) -> str:
        # Singular would add bare integers in 32 bits.
        *others, last = (re.sub(r"\d{9,}", r"number(\g<0>)", f) for f in self.products())
        ring = f"ring S = {self.characteristic},(x,y,z),{('dp', 'Dp', 'lp')[self.order]};"
        ideals = f"ideal H = {','.join([*others, '0'])}; ideal G = {last}; ideal F = H,G;"
        return f"{ring} short = 0; {ideals} string(simplify(std({LAWS[self.law].peer}),1)); kill S;\n"

    def smaller(self) -> Iterator["Case"]:
        """The cases that lack one generator, factor or term."""
        for i, f in enumerate(self.generators):
            options: list[tuple[Generator, ...]] = [()] * (len(self.generators) > 1)
            for j, terms in enumerate(f):
                options += [(f[:j] + f[j + 1 :],)] * (len(f) > 1)
                shorter = [terms[:k] + terms[k + 1 :] for k in range(len(terms))]
                options += [((*f[:j], rest, *f[j + 1 :]),) for rest in shorter if rest]
            for option in options:
                yield replace(self, generators=self.generators[:i] + option + self.generators[i + 1 :])


def drawn(number: int) -> Case:
    """Shared factors bring multiple roots and many components; some generators are 0 or repeated."""
    draw = random.Random(number)
    (name,) = draw.choices(list(LAWS), [law.weight for law in LAWS.values()])
    numbers = [*NUMBERS, *LAWS[name].constants]

    def term() -> str:
        return "*".join([draw.choice(numbers), *draw.choices("xyz", k=draw.randrange(3))])

    factors = [tuple(term() for _ in range(draw.randint(1, 3))) for _ in range(5)]
    count = draw.choice((1, 2, 3, 3, 3, 4))
    generators = tuple(tuple(draw.choices(factors, k=draw.randint(1, 2))) for _ in range(count))
    return Case(number, name, draw.choice(LAWS[name].characteristics), draw.randrange(3), generators)


def scripts(cases: Sequence[Case]) -> list[str]:
    """With Singular's answers, where a law asks for them."""
    asked = "".join(case.peer_script() for case in cases if LAWS[case.law].peer)
    answers = iter(output(SINGULAR, f'LIB "primdec.lib"; option(redSB);\n{asked}quit;', 60) if asked else [])
    return [case.script(next(answers).removeprefix("0") if LAWS[case.law].peer else "") for case in cases]


@dataclass(frozen=True)
class Sweep:
    binary: str
    tests: str
    seconds: float

    @staticmethod
    def build(seconds: float) -> "Sweep":
        """The build of the tests has the debug assertions."""
        command = ["cargo", "test", "--no-run", "--message-format=json"]
        lines = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout.splitlines()
        built = [line for line in map(json.loads, lines) if line.get("executable")]
        paths = {(line["target"]["kind"][0], line["profile"]["test"]): line["executable"] for line in built}
        return Sweep(paths["bin", False], paths["lib", True], seconds)

    def first_failure(self, cases: Sequence[Case]) -> tuple[int, str] | None:
        """The place of the first case that does not hold, and what it gave."""
        command = [self.binary, "--threads", str(1 + cases[0].number // BATCH % 2)]
        script = (PRELUDE + "".join(scripts(cases))).encode()
        try:
            done = subprocess.run(command, input=script, capture_output=True, timeout=self.seconds, check=False)
            printed, trouble = done.stdout, done.stderr.decode()
        except subprocess.TimeoutExpired as late:
            printed, trouble = late.stdout or b"", "no answer"
        answers = printed.decode().split()
        wrong = (i for i in range(len(cases)) if answers[i : i + 1] != ["1"])
        return next(((i, "false" if i < len(answers) else trouble) for i in wrong), None)

    def shrunk(self, case: Case) -> Case:
        failing = next((less for less in case.smaller() if self.first_failure([less])), None)
        return self.shrunk(failing) if failing else case

    def forced(self, seed: int) -> Iterator[tuple[str, str]]:
        settings = {**os.environ, "RASIR_SEED": str(seed), "RASIR_CASES": str(BATCH)}
        done = subprocess.run(
            [self.tests, "route::tests::forced"], env=settings, capture_output=True, text=True, check=False
        )
        if "ok. 1 passed" not in done.stdout:
            yield "forced routes", f"RASIR_SEED={seed}: {done.stdout[-2000:]}"

    def failures(self, numbers: range) -> Iterator[tuple[str, str]]:
        """The law and a report of each failure within one batch."""
        if numbers.start // BATCH % FORCED == FORCED - 1:
            yield from self.forced(numbers.start // BATCH)
            return
        cases = [drawn(number) for number in numbers]
        while cases and (failure := self.first_failure(cases)):
            culprit, outcome = cases[failure[0]], failure[1]
            shown = culprit if outcome == "no answer" else self.shrunk(culprit)
            yield culprit.law, f"case {culprit.number}: {outcome[:300]}\n{scripts([shown])[0]}"
            cases = cases[failure[0] + 1 :]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--cases", type=int, default=10_000)
    parser.add_argument("--seconds", type=float, default=30, help="limit for a batch")
    options = parser.parse_args()
    sweep, failures = Sweep.build(options.seconds), Counter[str]()
    start, end = options.first, options.first + options.cases
    while start < end:
        numbers = range(start, min(end, (start // BATCH + 1) * BATCH))
        for law, report in sweep.failures(numbers):
            print(report, flush=True)
            failures[law] += 1
        start = numbers.stop
        if start % 10_000 == 0:
            print(f"next: --first {start}", file=sys.stderr, flush=True)
    print(f"{options.cases} cases, {failures.total()} failures {dict(failures) or ''}")
    sys.exit(1 if failures else 0)


if __name__ == "__main__":
    main()
