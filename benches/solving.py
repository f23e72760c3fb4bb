#!/usr/bin/env python3
"""Real solving beside msolve."""

import ast
import tempfile
import time
from pathlib import Path

from side_by_side import RASIR, Case, Outcome, main, output


def solving(family: str, size: int) -> Case:
    """Both sides read the system from a file, and the whole process is timed."""
    system = f"{family}({size})"

    def run(by_msolve: bool, limit: float) -> Outcome:
        with tempfile.TemporaryDirectory() as folder:
            source, answer = Path(folder, "system.ms"), Path(folder, "answer")
            output([RASIR], f'F = {system}$ write_system("{source}", F, vars(F), 0)$', limit)
            script = f'S = read_system("{source}")$ print(length(solve(S[0], S[1] | real=1)))$'
            text, start = source.read_text(), time.perf_counter()
            if not by_msolve:
                count = output([RASIR, "--threads", "1"], script, limit)[-1]
                return Outcome(time.perf_counter() - start, count)
            output(["msolve", "-t", "1", "-o", str(answer), "-f"], text, limit)
            seconds = time.perf_counter() - start
            boxes = answer.read_text().replace(" / 2^", "").rstrip(":\n")
            return Outcome(seconds, str(len(ast.literal_eval(boxes)[1][1])))

    return Case(f"solve {system}", lambda limit: run(False, limit), lambda limit: run(True, limit))


SYSTEMS = [("katsura", 7), ("katsura", 8), ("cyclic", 6), ("eco", 9), ("eco", 10)]
SYSTEMS += [("noon", 5), ("reimer", 5), ("cyclic", 7)]

if __name__ == "__main__":
    main(__doc__, [solving(*system) for system in SYSTEMS])
