#!/usr/bin/env python3
"""`qe` against z3, and its methods against each other, on random formulas. Case N is always the same."""

import argparse
import os
import random
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from operator import eq, ge, gt, le, lt, ne
from typing import Any

import z3
from sweep import BATCH, Sweep

METHODS = 20
"""One batch in so many holds the methods against each other."""
NAMES = "abxyz"
TESTS = {"==": eq, "!=": ne, "<": lt, "<=": le, ">": gt, ">=": ge}
RELATIONS = ("==", *TESTS)


def drawn(number: int) -> str:
    """Shared factors and few small coefficients make tangencies and vanishing heads common."""
    draw = random.Random(number)
    free, bound = NAMES[: draw.randrange(3)], NAMES[2 : 2 + draw.choice((1, 1, 2, 2, 3))]
    names = (free + bound)[-4:]

    def term() -> str:
        factors = draw.choices(names, k=draw.choice((0, 1, 1, 2, 2, 3 if len(names) < 4 else 1)))
        return "*".join([draw.choice(("+1", "+1", "-1", "-1", "+2", "-3")), *factors])

    pool = ["".join(term() for _ in range(draw.randint(2, 3))) for _ in range(4)]

    def formula(depth: int) -> str:
        if depth == 0:
            side = "*".join(f"({f})" for f in draw.choices(pool, k=draw.choice((1, 1, 1, 2))))
            return f"({side} @{draw.choice(RELATIONS)} 0)"
        return f"({formula(depth - 1)} @{draw.choice(('&&', '&&', '||'))} {formula(draw.randrange(depth))})"

    text, kind = formula(draw.randint(1, 2)), draw.choice(("ex", "all"))
    text = f"(@!{text})" if kind == "all" else text
    for name in bound:
        text = f"{kind}({name},{text})"
        kind = draw.choice((kind, kind, "ex", "all"))
    return text


class Relation:
    """`f >> relation` compares f with 0. That operator binds as Asir's relations do, between sums and connectives."""

    def __init__(self, sign: str) -> None:
        self.test = TESTS[sign]

    def __rrshift__(self, side: Any) -> Any:
        return self.test(side, 0)


def for_z3(text: str) -> Any:
    text = re.sub(r"(?<![\w^])(\d+)", r"number(\1)", re.sub(r"@([=!<>]+) 0", r'>> Relation("\1")', text))
    for ours, theirs in (("@&&", "&"), ("@||", "|"), ("@!", "~"), ("@", ""), ("^", "**")):
        text = text.replace(ours, theirs)
    words = {"ex": z3.Exists, "all": z3.ForAll, "true": z3.BoolVal(True), "false": z3.BoolVal(False)}
    return eval(text, {"number": z3.RealVal, "Relation": Relation, **words, **{name: z3.Real(name) for name in NAMES}})


def verdict(problem: str, answer: str, milliseconds: int) -> str:
    solver = z3.SolverFor("NRA")
    solver.set(timeout=milliseconds)
    solver.add(z3.Xor(for_z3(problem), for_z3(answer)))
    return {"unsat": "agreed", "sat": "wrong"}.get(str(solver.check()), "undecided by z3")


def answers(sweep: Sweep, problems: list[str]) -> Iterator[str]:
    """An empty one stands for a failure, after which a new process takes the rest."""
    while problems:
        script = "".join(f"print(qe({problem}))$\n" for problem in problems).encode()
        try:
            printed = subprocess.run([sweep.binary], input=script, capture_output=True, timeout=sweep.seconds, check=False).stdout
        except subprocess.TimeoutExpired as late:
            printed = late.stdout or b""
        lines = printed.decode().splitlines()
        yield from [*lines, ""][: len(problems)]
        problems = problems[len(lines) + 1 :]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--cases", type=int, default=10_000)
    parser.add_argument("--seconds", type=float, default=30, help="limit for a batch")
    parser.add_argument("--milliseconds", type=int, default=50, help="limit for z3 on one case")
    options = parser.parse_args()
    sweep, tally = Sweep.build(options.seconds), Counter[str]()
    for start in range(options.first, options.first + options.cases, BATCH):
        if start // BATCH % METHODS == METHODS - 1:
            settings = {**os.environ, "RASIR_SEED": str(start), "RASIR_CASES": str(BATCH)}
            done = subprocess.run([sweep.tests, "real::tests::every_method"], env=settings, capture_output=True, text=True, check=False)
            has_passed = "ok. 1 passed" in done.stdout
            tally["agreed among the methods" if has_passed else "wrong"] += BATCH if has_passed else 1
            if not has_passed:
                print(f"RASIR_SEED={start}: {done.stdout[-2000:]}", flush=True)
            continue
        problems = [drawn(number) for number in range(start, start + BATCH)]
        for number, (problem, answer) in enumerate(zip(problems, answers(sweep, problems), strict=True), start):
            outcome = verdict(problem, answer, options.milliseconds) if answer else "no answer"
            tally[outcome] += 1
            if outcome in ("wrong", "no answer"):
                print(f"case {number}: {outcome}\nqe({problem});", flush=True)
    print(dict(tally))
    sys.exit(1 if tally["wrong"] or tally["no answer"] else 0)


if __name__ == "__main__":
    main()
