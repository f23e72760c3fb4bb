"""The automatic route beside the fastest named algorithm, on every system at hand."""

from itertools import product

from measure import Bench, Table, rasir
from systems import System, chosen

GENERATED = "cyclic5 cyclic6 katsura6 eco8 noon5 reimer4 redeco8 random4_3 random6_3_4"
NAMED = ["nd_f4(F,V,{p},{order})", "nd_gr(F,V,{p},{order})", "nd_sba(F,V,{p},{order})"]
TRACED = ["nd_gr_trace(F,V,1,1,{order})", "nd_f4_trace(F,V,1,1,{order})"]
# The characteristic, and the variables. Without the first variable, that one is a parameter.
FIELDS = {"Q": (0, "V"), "GF(32003)": (32003, "V"), "Q(u)": (0, "cdr(V)")}
ORDERS = {"grevlex": 0, "lex": 2}
QUICK = 0.15
"""A case counts if a named algorithm ends within so many seconds."""


def lag(bench: Bench, system: System, field: str, order: str) -> float | None:
    """The time of `groebner` over twice that of the fastest named algorithm plus 20 ms."""
    p, variables = FIELDS[field]

    def seconds(call: str, limit: float) -> float:
        runner = rasir(f"{system.script()}V = {variables}$", call.format(p=p, order=ORDERS[order]), "1")
        outcome = Bench(None, bench.scratch, 1, limit).best(runner)
        return outcome.seconds if outcome else limit

    named = QUICK
    for call in NAMED + TRACED * (p == 0):
        named = min(named, seconds(call, named + 0.02))
    allowed = 2 * named + 0.02
    return seconds("groebner(F,V|mod={p},order={order})", 10 * allowed) / allowed if named < QUICK else None


def routes(bench: Bench) -> Table:
    files = sorted(path.stem for path in bench.folder.glob("*.ms")) if bench.folder else []
    systems = list(chosen(bench, " ".join(dict.fromkeys([*GENERATED.split(), *files]))))
    table = Table(["Field", "Order", "Cases", "Kept up", "The worst others, in multiples of the allowance"])
    for field, order in product(FIELDS, ORDERS):
        lags = [(ratio, s.name) for s in systems if (ratio := lag(bench, s, field, order)) is not None]
        slow = [f"{name} {ratio:.1f}" for ratio, name in sorted(lags, reverse=True) if ratio > 1]
        table.add(field, order, len(lags), len(lags) - len(slow), ", ".join(slow[:8]))
    return table
