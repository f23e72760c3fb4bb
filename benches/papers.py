"""The tables of Noro's paper on traces, and of Noro and Yokoyama's on signatures, for this machine."""

from collections.abc import Sequence

from measure import Bench, Table, rasir
from systems import chosen

OVER_Q = """assur44 cohn3 cyclic7 cyclic8 dl eco9 eco10 eco11 eco12 extcyc6 f855 fabrice24 filter9
hairer2 i1 ilias13 ilias_k_2 ilias_k_3 jcf26 kin1 kotsireas noon8 pinchon1 rbpl rbpl24 redcyc7
redeco10 redeco11 redeco12 reimer6 mckay"""
WITH_PARAMETERS = "chou106 chou310 chou329 chou337 chou353 chou393 chou401 chou459 chou460"
MODULAR = """f855 filter9 hairer2 cyclic7 cyclic8 extcyc6 extcyc7 noon8 noon9 eco11 eco12 redeco11
redeco12 reimer6 reimer7 katsura10 katsura11 katsura12"""
OVER_A_NUMBER_FIELD = "F = subst(cyclic(7), c6, newalg(t^2+5*t+1))$ V = [c0,c1,c2,c3,c4,c5]$"


def cells(bench: Bench, setup: str, call: str, counters: Sequence[str] = ()) -> list[str]:
    """The time of a call, and these counters of `gb_stats`."""
    finder = "def counter(N) { for (L = gb_stats(); L[0][0] != N; L = cdr(L)); return L[0][1]; }"
    wanted = ",".join(f'counter("{name}")' for name in counters)
    outcome = bench.best(rasir(setup + finder, call, f"[{wanted}]"))
    values = outcome.summary.strip("[]").split(",") if outcome else [""] * len(counters)
    return [bench.cell(outcome), *values[: len(counters)]]


def traces(bench: Bench) -> Table:
    """Noro's tables 1 and 2. The number field is that of t^2+5*t+1, whose root is cyclic-7's last variable."""
    named = ["Inter-reduced every 6, s", "Of that, the check", "At a degree's end, no check"]
    table = Table(["System", *named, "groebner, proof=0", "groebner"])
    cases = [(system.name, system.script(), "") for system in chosen(bench, OVER_Q)]
    cases += [(f"number field, elim={elim}", OVER_A_NUMBER_FIELD, f",elim={elim}") for elim in (0, 1)]
    for name, setup, option in cases:
        often = cells(bench, setup, f"nd_gr_trace(F,V,1,1,0|interreduce=6{option})", ["check_time"])
        calls = f"nd_gr_trace(F,V,1,-1,0|interreduce=0{option})", "groebner(F,V|proof=0)", "groebner(F,V)"
        table.add(name, *often, *(cells(bench, setup, call)[0] for call in calls))
    return table


def chou(bench: Bench) -> Table:
    """Noro's table 3: Chou's systems over Q(u), in grlex."""
    options = "interreduce=1", "interreduce=6", "interreduce=0", "elim=1"
    table = Table(["System", *options, "groebner"])
    for system in chosen(bench, WITH_PARAMETERS):
        calls = [f"nd_gr_trace(F,[{system.names(False, 'u')}],1,1,1|{option})" for option in options]
        calls.append(f"groebner(F,[{system.names(False, 'u')}]|order=1)")
        table.add(system.name, *(cells(bench, system.script(), call)[0] for call in calls))
    return table


def signatures(bench: Bench) -> Table:
    """Modulo 32003. As in the paper, nd_sba runs without principal syzygies."""
    work = ["normal_forms", "zero_reductions"]
    counters = [*work, "redundant", "syzygy_criterion", "signature_criterion", "least_head_criterion"]
    table = Table(["System", "nd_sba, s", *counters, "top=1, s", "nd_gr, s", *work])
    for system in chosen(bench, MODULAR):
        table.add(
            system.name,
            *cells(bench, system.script(), "nd_sba(F,V,32003,0|koszul=0)", counters),
            *cells(bench, system.script(), "nd_sba(F,V,32003,0|koszul=0,top=1)"),
            *cells(bench, system.script(), "nd_gr(F,V,32003,0)", work),
        )
    return table
