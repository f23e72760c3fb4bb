"""`cgs` beside `cgsdr` of Singular's grobcov.lib, with the numbers of their segments.

The systems come from `parametric.tsv` in the folder. Under a header line, its tab-separated columns are name,
order (0, 1 or 2), variables, parameters and polynomials, the last three separated by commas.
"""

import csv

from measure import Bench, Table, rasir, singular

SINGULAR_ORDERS = {"0": "dp", "1": "Dp", "2": "lp"}


def parametric(bench: Bench) -> Table:
    table = Table(["System", "`cgs`, s", "Segments", "`cgsdr`, s", "Segments"])
    path = next(bench.folder.rglob("parametric.tsv"), None) if bench.folder else None
    if path is None:
        bench.skip("the systems with parameters, for which there is no parametric.tsv")
    lines = path.read_text().splitlines() if path and bench.has("Singular") else []
    for row in csv.DictReader(lines, delimiter="\t"):
        ours = rasir(f"F = [{row['polynomials']}]$", f"cgs(F, [{row['variables']}], {row['order']})", "length(R)")
        ring = f"(0,{row['parameters']}),({row['variables']}),{SINGULAR_ORDERS[row['order']]}"
        setup = f'LIB "grobcov.lib"; ring Whole = {ring}; ideal F = {row["polynomials"]};'
        outcomes = map(bench.best, (ours, singular(setup, 'cgsdr(F,"can",2,"out",1)', "size(R)")))
        table.add(row["name"], *(cell for o in outcomes for cell in (bench.cell(o), o.summary if o else "")))
    return table
