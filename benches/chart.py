"""Draws the shares that the tables of races hold."""

import re
from pathlib import Path

from matplotlib import pyplot

RACE = re.compile(r"^\| ([^|]+) \| `.+ \| (`msolve|Singular)[^|]* \| ([\d.]+) \|", re.MULTILINE)
COLOURS = {"msolve": "#2a6fb0", "Singular": "#c9662a"}


def draw(page: str, path: Path) -> None:
    races = [(task, peer.strip("`"), float(share)) for task, peer, share in RACE.findall(page)]
    races.sort(key=lambda race: -race[2])
    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "rasir"})
    figure, axes = pyplot.subplots(figsize=(7, 0.27 * len(races) + 0.9), layout="constrained")
    for name, colour in COLOURS.items():
        rows = [row for row, race in enumerate(races) if race[1] == name]
        shares = [races[row][2] for row in rows]
        bars = axes.barh(rows, [share - 1 for share in shares], left=1, color=colour, label=name)
        axes.bar_label(bars, [f"{share:.2f}" for share in shares], padding=3)
    axes.set(xscale="log", xlim=(0.008, 4), xlabel="our time as a share of the peer's")
    axes.set_xticks([0.01, 0.1, 1], ["0.01", "0.1", "1"])
    axes.set_yticks(range(len(races)), [race[0] for race in races])
    axes.axvline(1, color="black", linewidth=0.8)
    axes.legend(loc="lower left", frameon=False)
    figure.savefig(path, metadata={"Date": None, "Creator": None} if path.suffix == ".svg" else None)
