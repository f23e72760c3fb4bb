#!/usr/bin/env python3
"""What a proof over Q adds to groebner's candidate, on the systems of Noro's table 1.

Times are in seconds, on one thread. A dash marks a run that exceeded the limit.
"""

from statistics import geometric_mean

from systems import arguments, chosen, load, row, seconds, timed
from traces import OVER_Q


def main() -> None:
    options = arguments(__doc__, 120)
    row("", "proof=0", "proved")
    costs = []
    for name, path in chosen(options, OVER_Q):
        bare = timed(load(path), "groebner(F,V|proof=0)", options.seconds)
        proved = timed(load(path), "groebner(F,V)", options.seconds)
        row(name, seconds(bare), seconds(proved))
        if bare and proved:
            # Noise can make a cheap proof look free, so it counts as a tenth at least.
            costs.append(max(proved.seconds / bare.seconds - 1, 0.1))
    if costs:
        mean = geometric_mean(costs)
        print(f"proof / candidate: {mean:.2f}, the geometric mean of {len(costs)} systems")


if __name__ == "__main__":
    main()
