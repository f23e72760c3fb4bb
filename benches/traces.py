#!/usr/bin/env python3
"""The tables of Noro's paper on homogenisation and inter-reduction, for this machine.

Times are in seconds, on one thread. A dash marks a run that exceeded the limit.
"""

from pathlib import Path

from systems import arguments, chosen, load, row, seconds, timed

OVER_Q = """assur44 cohn3 cyclic7 cyclic8 dl eco9 eco10 eco11 eco12 extcyc6 f855 fabrice24 filter9
hairer2 i1 ilias13 ilias_k_2 ilias_k_3 jcf26 kin1 kotsireas noon8 pinchon1 rbpl rbpl24 redcyc7
redeco10 redeco11 redeco12 reimer6 mckay"""

WITH_PARAMETERS = "chou106 chou310 chou329 chou337 chou353 chou393 chou401 chou459 chou460"

OVER_A_NUMBER_FIELD = "F = subst(cyclic(7), c6, newalg(t^2+5*t+1))$ V = [c0,c1,c2,c3,c4,c5]$"

WITHOUT_THE_U = """
for (W = reverse(V), V = []; W != []; W = cdr(W))
  if (sub_str(rtostr(car(W)), 0, 0) != "u") V = cons(car(W), V);
"""


def over_the_rationals(systems: list[tuple[str, Path]], limit: float) -> None:
    print("Table 1. nd_gr_trace: candidate with and without inter-reduction, and check.")
    row("", "every 6", "degree end", "check")
    for name, path in systems:
        often = timed(load(path), "nd_gr_trace(F,V,1,1,0)", limit)
        late = timed(load(path), "nd_gr_trace(F,V,1,-1,0|interreduce=0)", limit)
        row(name, seconds(often, "candidate_time"), seconds(late), seconds(often, "check_time"))


def over_a_number_field(limit: float) -> None:
    print("\nTable 2. cyclic-7 with its last variable a root of t^2+5*t+1.")
    row("", "every 6", "degree end", "check")
    for route, elim in (("direct", 0), ("elimination", 1)):
        call = f"nd_gr_trace(F,V,1,1,0|elim={elim}"
        often = timed(OVER_A_NUMBER_FIELD, call + ")", limit)
        late = timed(OVER_A_NUMBER_FIELD, call + ",interreduce=0)", limit)
        candidates = seconds(often, "candidate_time"), seconds(late, "candidate_time")
        row(route, *candidates, seconds(often, "check_time"))


def with_parameters(systems: list[tuple[str, Path]], limit: float) -> None:
    print("\nTable 3. Chou's systems over Q(u), in grlex.")
    row("", "every 1", "every 6", "degree end", "elim")
    for name, path in systems:
        options = "interreduce=1", "interreduce=6", "interreduce=0", "elim=1"
        calls = [f"nd_gr_trace(F,V,1,1,1|{option})" for option in options]
        row(name, *(seconds(timed(load(path) + WITHOUT_THE_U, call, limit)) for call in calls))


def main() -> None:
    options = arguments(__doc__, 120)
    over_the_rationals(chosen(options, OVER_Q), options.seconds)
    if not options.names or "cyclic7" in options.names:
        over_a_number_field(options.seconds)
    with_parameters(chosen(options, WITH_PARAMETERS), options.seconds)


if __name__ == "__main__":
    main()
