"""`cgs` beside `cgsdr` of Singular's grobcov.lib, with the numbers of their segments.

The systems are the files of the subfolder `cgs`. Their names in `u` are the parameters.
"""

from statistics import geometric_mean

from measure import Bench, Table, rasir, singular
from systems import System

WORTH_A_ROW = 0.1
"""A system gets a row if either side takes so many seconds."""


def parametric(bench: Bench) -> Table:
    table = Table(["System", "`cgs`, s", "Segments", "`cgsdr`, s", "Segments"])
    paths = sorted((bench.folder / "cgs").glob("*.ms")) if bench.folder and bench.has("Singular") else []
    shares, segments = [], [0, 0]
    for system in (System.parse(path.stem, path.read_text()) for path in paths):
        unknowns, parameters = system.names(False, "u"), system.names(True, "u")
        ours = bench.best(rasir(system.script(), f"cgs(F, [{unknowns}], 0)", "length(R)"))
        setup = f'LIB "grobcov.lib"; ring Whole = (0,{parameters}),({unknowns}),dp; ideal F = {system.polynomials};'
        theirs = bench.best(singular(setup, "cgsdr(F)", "size(R)"))
        if ours and theirs:
            shares.append(ours.seconds / theirs.seconds)
            segments = [total + int(outcome.summary) for total, outcome in zip(segments, (ours, theirs))]
        if not (ours and theirs) or max(ours.seconds, theirs.seconds) >= WORTH_A_ROW:
            cells = (cell for o in (ours, theirs) for cell in (bench.cell(o), o.summary if o else ""))
            table.add(system.name, *cells)
    if shares:
        table.footer = (
            f"Both end on {len(shares)} of {len(paths)} systems. There the share is {geometric_mean(shares):.2f}, "
            f"with {segments[0]} segments in all against {segments[1]}."
        )
    return table
