#!/usr/bin/env python3
"""Load every Asir file in some folders, and list the missing functions by how many files call them."""

import argparse
import os
import re
import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path

KEYWORDS = {"if", "for", "while", "return", "else", "do", "def", "defined", "function"}
NOT_CODE = re.compile(r'/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\])*"|^#if 0.*?^#(?:endif|else)', re.DOTALL | re.MULTILINE)
CALL = re.compile(r"(?<![\w.@])([a-z_][\w.]*)\s*\(")
DEFINITION = re.compile(r"(?:\bdef|#\s*define|\bfunction)\s+([\w.]+)")


def sources(folder: Path) -> list[Path]:
    """The files that end in .rr, or that have no suffix and end as Asir files do."""

    def is_script(path: Path) -> bool:
        return path.suffix == ".rr" or not path.suffix and bool(re.search(rb"^end\b", path.read_bytes(), re.MULTILINE))

    return sorted(path for path in folder.rglob("*") if path.is_file() and is_script(path))


def run(rasir: Path, code: str, folders: list[Path]) -> subprocess.CompletedProcess[str]:
    """Runs in a scratch folder, since loading a file may write others."""
    environment = {**os.environ, "ASIRLOADPATH": os.pathsep.join([".", *map(str, folders)])}
    with tempfile.TemporaryDirectory() as scratch:
        return subprocess.run([str(rasir), "-e", code], cwd=scratch, env=environment, stdin=subprocess.DEVNULL,
                              capture_output=True, text=True, errors="replace", timeout=20, check=False)


def failure(rasir: Path, path: Path, folders: list[Path]) -> str | None:
    try:
        done = run(rasir, f'load("{path}")$', [*folders, path.parent])
    except subprocess.TimeoutExpired:
        return "still running after 20 s"
    report = re.search(r"^error: (.*)\n(?: *--> (?:.*/)?(.*))?", done.stderr, re.MULTILINE)
    return None if done.returncode == 0 else f"{report[1]} ({report[2]})" if report else "crashed"


def missing(paths: list[Path], known: set[str]) -> dict[str, set[str]]:
    """The files that call each function which neither they nor `known` define."""
    codes = {path: NOT_CODE.sub(" ", path.read_text(errors="replace")) for path in paths}
    known = known | KEYWORDS | {name for code in codes.values() for name in DEFINITION.findall(code)}
    callers: dict[str, set[str]] = defaultdict(set)
    for path, code in codes.items():
        for name in CALL.findall(code):
            if name.split(".")[-1] not in known:
                callers[name].add(path.name)
    return callers


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=lambda name: Path(name).resolve())
    parser.add_argument("--rasir", type=lambda name: Path(name).resolve(), default="target/release/rasir")
    arguments = parser.parse_args()
    paths = [path for folder in arguments.folders for path in sources(folder)]
    failures = {path: why for path in paths if (why := failure(arguments.rasir, path, arguments.folders))}
    for path, why in failures.items():
        print(f"{path.parent.name}/{path.name}: {why}")
    print(f"\n{len(paths) - len(failures)} of {len(paths)} files load\n")
    builtins = set(run(arguments.rasir, "map(print, flist())$", []).stdout.split())
    for header in (path for folder in arguments.folders for path in folder.rglob("*.h")):
        builtins.update(DEFINITION.findall(header.read_text(errors="replace")))
    for name, files in sorted(missing(paths, builtins).items(), key=lambda item: (-len(item[1]), item[0])):
        print(f"{len(files):4} {name}  {' '.join(sorted(files)[:3])}")


if __name__ == "__main__":
    main()
