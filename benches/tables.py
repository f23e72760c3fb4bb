#!/usr/bin/env python3
"""Measure rasir beside its peers, and rebuild the tables and the chart of docs/benchmarks.md.

It times the release build, or the binary that RASIR names. Whatever lacks a system file, a peer or a Python
package is skipped, and is listed at the end.
"""

import argparse
import re
import sys
import tempfile
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path

import papers
import races
import scaling
from algebra import algebra
from betti import betti
from ideals import ideals
from language import language
from measure import ROOT, Bench, Table
from operations import operations
from parametric import parametric
from quantifiers import quantifiers
from routes import routes

PAGE = ROOT / "docs/benchmarks.md"


def has_packages(bench: Bench, *names: str) -> bool:
    missing = [name for name in names if find_spec(name) is None]
    for name in missing:
        bench.skip(f"all that needs the Python package {name}")
    return not missing


def sympy(bench: Bench) -> Table:
    if not has_packages(bench, "rasir", "sympy"):
        return Table([])
    from sympy_bases import sympy_bases

    return sympy_bases()


MAKERS: list[Callable[[Bench], Table]] = [
    *(races.classical, races.applied, races.proofs, routes, scaling.memory, scaling.threads),
    *(ideals, betti, algebra, operations, language, sympy, parametric, quantifiers),
    *(papers.traces, papers.chou, papers.signatures),
]
TABLES = {maker.__name__: maker for maker in MAKERS}


def place(name: str) -> re.Pattern[str]:
    return re.compile(rf"(?<=<!-- {name} -->\n).*?(?=<!-- end -->)", re.DOTALL)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", help=f"any of {', '.join(TABLES)}; by default those of the page")
    parser.add_argument("--folder", type=Path, help="further systems, as NAME.ms in msolve's format")
    parser.add_argument("--runs", type=int, default=2)
    parser.add_argument("--seconds", type=float, default=20, help="limit for one run")
    parser.add_argument("--write", action="store_true", help="put the tables on the page, and do not print them")
    options = parser.parse_args()
    if unknown := set(options.tables) - set(TABLES):
        parser.error(f"there is no table {', '.join(unknown)}")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options.folder, Path(scratch), options.runs, options.seconds)
        for name in options.tables or [name for name in TABLES if place(name).search(PAGE.read_text())]:
            print(name, file=sys.stderr)
            table, page = TABLES[name](bench), PAGE.read_text()
            if not table.rows:
                bench.skip(f"the whole table {name}")
            elif options.write and (old := place(name).search(page)):
                PAGE.write_text(f"{page[: old.start()]}\n{table.markdown()}\n\n{page[old.end() :]}")
            else:
                print(table.markdown(), end="\n\n")
    if options.write and has_packages(bench, "matplotlib"):
        from chart import draw

        draw(PAGE.read_text(), PAGE.with_suffix(".svg"))
    print("\n  ".join(["Skipped:", *bench.skipped]) if bench.skipped else "Nothing was skipped.")


if __name__ == "__main__":
    main()
