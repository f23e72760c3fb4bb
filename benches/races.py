"""Whole processes of rasir and of a peer on the same system."""

import ast
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import geometric_mean

from measure import RASIR, SINGULAR, Bench, Case, Outcome, Runner, Table, process
from systems import System, chosen

SHORTEST = 0.05
"""A shorter time is mostly start-up, and counts as this."""


@dataclass(frozen=True)
class Side:
    program: str
    label: str
    runner: Callable[[System, Path], Runner]


def filled(template: str, system: System) -> str:
    """Names in u are parameters, and names in t are to be eliminated."""
    return template.format(
        all=",".join(system.variables),
        u=system.names(True, "u"),
        not_u=system.names(False, "u"),
        t=system.names(True, "t"),
        product_of_t=system.names(True, "t").replace(",", "*"),
    )


def ours(call: str, summary: str = "length(R)") -> Side:
    def runner(system: System, _: Path) -> Runner:
        script = f"{system.script()}R = {filled(call, system)}$ print({summary})$"
        return process([RASIR, "--threads", "1"], script)

    return Side(RASIR, f"`{call.format(not_u='...', t='...')}`", runner)


def by_singular(label: str, code: str, ring: str = "0,({all}),dp", library: str = "") -> Side:
    def runner(system: System, _: Path) -> Runner:
        head = f'LIB "{library}.lib";' * bool(library) + f"ring S = {filled(ring, system)}; option(redSB);"
        return process(SINGULAR, f"{head} ideal F = {system.polynomials}; {filled(code, system)}; quit;")

    return Side("Singular", f"Singular `{label}`", runner)


def by_msolve(flags: str, p: int, summary: Callable[[str], object]) -> Side:
    def runner(system: System, scratch: Path) -> Runner:
        answer = scratch / "answer"
        run = process(["msolve", *flags.split(), "-t", "1", "-o", str(answer), "-f"], system.text(p))
        return lambda limit: replace(run(limit), summary=str(summary(answer.read_text())))

    return Side("msolve", f"`msolve {flags}`".replace(" `", "`"), runner)


def members(answer: str) -> str:
    return str(re.findall(r"length of basis:\s*(\d+)", answer[:4000])[0])


def boxes(answer: str) -> int:
    return len(ast.literal_eval(answer.replace(" / 2^", "").rstrip(":\n"))[1][1])


def degree(answer: str) -> str:
    return str(re.findall(r"\d+", answer[:200])[3])


@dataclass(frozen=True)
class Task:
    name: str
    ours: Side
    peer: Side
    systems: str


F4, F4_31 = ours("nd_f4(F,V,65521,0)"), ours("nd_f4(F,V,2147483647,0)")
MSOLVE_F4 = by_msolve("-g 1 -l 44", 65521, members)
CHECKED, STD = ours("groebner(F,V)"), by_singular("std", "size(std(F))")
MODULAR = "32003,({all}),dp"

CLASSICAL = [
    Task("F4, 16 bits", F4, MSOLVE_F4, "cyclic8 katsura10 katsura11 eco12 eco13 noon9 reimer7 extcyc7"),
    Task(
        "F4, 31 bits",
        F4_31,
        by_msolve("-g 1 -l 44", 2**31 - 1, members),
        "cyclic8 katsura11 eco12 noon8 reimer7 random11_2",
    ),
    Task("F4, 62 bits", ours("nd_f4(F,V,2^62-57,0)"), replace(F4_31, label="our 31 bits"), "cyclic8 eco12 noon8"),
    Task(
        "Buchberger",
        ours("nd_gr(F,V,32003,0)"),
        by_singular("std", "size(std(F))", MODULAR),
        "cyclic7 katsura8 eco10 noon8 f855 hairer2 random9_2_5",
    ),
    Task(
        "Signatures",
        ours("nd_sba(F,V,32003,0)"),
        by_singular("sba", "option(noredSB); size(sba(F,0,1))", MODULAR),
        "cyclic7 katsura9 eco10 redeco11 noon8 extcyc6",
    ),
    Task(
        "Candidate over Q",
        ours("groebner(F,V|proof=0)"),
        by_msolve("-g 2", 0, members),
        "cyclic7 katsura9 eco10 redeco11 noon7 reimer6 jcf26 ilias_k_2",
    ),
    Task("Checked over Q", CHECKED, STD, "cyclic6 katsura8 eco9 redeco10 noon6 reimer5 f744 kotsireas"),
    Task(
        "Lex over Q",
        ours("tolex(groebner(F,V),V,0,V)"),
        by_singular("fglm", "ideal G = std(F); ring L = 0,({all}),lp; size(fglm(S,G))"),
        "cyclic6 katsura6 eco8 noon5 reimer5",
    ),
]

APPLIED = [
    Task(
        "Real solutions",
        ours("solve(F,V|real=1)"),
        by_msolve("", 0, boxes),
        "random2_16 random3_5 random7_2 eco10 katsura8 cyclic6 noon5 hexapod gametwo5 henrion5 steidel1",
    ),
    Task(
        "Lex modulo a prime",
        ours("tolexm(nd_f4(F,V,65521,0),V,0,V,65521)", "deg(R[0],V[length(V)-1])"),
        by_msolve("-P 1 -l 44", 65521, degree),
        "katsura10 katsura11 eco12",
    ),
    Task("Sparse F4", F4, MSOLVE_F4, "bayes148 yang1 mayr42 jason210"),
    Task("Checked, sparse", CHECKED, STD, "gonnet83 discriminant_c2 gerdt90 sian_hiv rabmo"),
    Task(
        "Lex of curves",
        ours("groebner(F,V|order=2)"),
        by_singular("groebner", "size(interred(groebner(F)))", "0,({all}),lp"),
        "gerhard1 simson2",
    ),
    Task(
        "Elimination",
        ours("ideal_eliminate(F,V,[{t}])"),
        by_singular("eliminate", "size(std(eliminate(F,{product_of_t})))"),
        "quadrics5",
    ),
    Task(
        "Parameters",
        ours("groebner(F,[{not_u}])"),
        by_singular("slimgb", "size(interred(slimgb(F)))", "(0,{u}),({not_u}),dp"),
        "two_circles",
    ),
    Task(
        "Radical",
        ours("ideal_radical(F,V)"),
        by_singular("radical", "size(std(radical(F)))", library="primdec"),
        "klein fermat_point",
    ),
    Task(
        "Primary decomposition",
        ours("primadec(F,V)"),
        by_singular("primdecGTZ", "size(primdecGTZ(F))", library="primdec"),
        "klein points49_squared huneke",
    ),
    Task(
        "Resultant",
        ours("res(V[0],F[0],F[1])", "nmono(R)"),
        by_singular("resultant", "size(resultant(F[1],F[2],var(1)))"),
        "quintic_discriminant",
    ),
    Task(
        "b-function",
        ours("bfunction(F[0])", "deg(R,s)"),
        by_singular("bfctAnn", "sum(bfctAnn(F[1])[2])", library="bfun"),
        "reiffen_4_9 reiffen_5_6 two_puiseux_pairs lines_9 planes_5 t_6_7_8",
    ),
]

PROOFS = "cyclic7 redeco11 jcf26 dl rbpl mckay"


def races(bench: Bench, tasks: Sequence[Task]) -> Table:
    def counted(outcome: Outcome | None) -> float:
        return max(outcome.seconds, SHORTEST) if outcome else bench.seconds

    table = Table(["Task", "Call", "Peer", "Share", "Seconds, ours before the peer's"])
    for task in (task for task in tasks if bench.has(task.peer.program)):
        cells, shares = [], []
        for system in chosen(bench, task.systems):
            sides = (side.runner(system, bench.scratch) for side in (task.ours, task.peer))
            own, theirs = bench.race(Case(system.name, *sides))
            cells.append(f"{system.name} {bench.cell(own)}/{bench.cell(theirs)}")
            shares.append(counted(own) / counted(theirs))
        if shares:
            share = f"{geometric_mean(shares):.2f}"
            table.add(task.name, task.ours.label, task.peer.label, share, ", ".join(cells))
    return table


def classical(bench: Bench) -> Table:
    return races(bench, CLASSICAL)


def applied(bench: Bench) -> Table:
    return races(bench, APPLIED)


def proofs(bench: Bench) -> Table:
    table = Table(["System", "`proof=0`, s", "Default, s", "`proof=2`, s"])
    for system in chosen(bench, PROOFS):
        sides = (ours(f"groebner(F,V|proof={level})").runner(system, bench.scratch) for level in range(3))
        table.add(system.name, *(bench.cell(bench.best(side)) for side in sides))
    return table
