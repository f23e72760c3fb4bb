"""The kernel, driven by Jupyter's client, and the notebooks that come with the project."""

import json
import subprocess
import sys
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest
from jupyter_client.manager import start_new_kernel


class Notebook:
    def __init__(self, name: str) -> None:
        self.manager, self.client = start_new_kernel(kernel_name=name)

    def run(self, code: str) -> tuple[str, list[dict[str, Any]]]:
        """The status, and the content of each output."""
        messages: list[dict[str, Any]] = []
        reply = self.client.execute_interactive(code, timeout=120, output_hook=messages.append)
        shown = [m["content"] for m in messages if m["msg_type"] not in ("status", "execute_input")]
        return reply["content"]["status"], shown

    def run_file(self, path: Path) -> str:
        cells = [cell for cell in json.loads(path.read_text())["cells"] if cell["cell_type"] == "code"]
        results = [self.run("".join(cell["source"])) for cell in cells]
        assert [result for result in results if result[0] != "ok"] == []
        return str(results)

    def close(self) -> None:
        self.client.stop_channels()
        self.manager.shutdown_kernel(now=True)


@pytest.fixture(scope="module")
def notebook() -> Iterator[Notebook]:
    opened = Notebook("rasir")
    yield opened
    opened.close()


def test_outputs_come_in_their_sequence_and_forms(notebook: Notebook) -> None:
    status, (text, value, picture, error) = notebook.run('print("a")$ x^2/2; plot(x)$ 1/0;')
    assert (status, text["text"]) == ("error", "a\n")
    assert value["data"] == {"text/plain": "1/2*x^2", "text/latex": r"$\displaystyle \frac{1}{2} x^{2}$"}
    assert "<svg" in picture["data"]["image/svg+xml"]
    assert "division by zero" in error["evalue"]


def test_an_interrupt_keeps_variables_and_macros(notebook: Notebook) -> None:
    notebook.run("#define TWICE(A) (2*(A))\nF = 21$")
    threading.Timer(2.5, notebook.manager.interrupt_kernel).start()
    status, shown = notebook.run("while (1) nd_f4(cyclic(4), vars(cyclic(4)), 7, 0);")
    assert status == "error" and "computing: " in str(shown)
    assert notebook.run("TWICE(F)")[1][0]["data"]["text/plain"] == "42"


def test_completion_and_help(notebook: Notebook) -> None:
    reply = notebook.client.complete('"é"+nd_f(1)', 8, reply=True, timeout=60)["content"]
    assert "nd_f4" in reply["matches"] and reply["cursor_start"] == 4
    for code, cursor in (("nd_f4([x], ", 11), ("1+nd_f4(F)", 4)):
        assert "F4" in notebook.client.inspect(code, cursor, reply=True, timeout=60)["content"]["data"]["text/plain"]
    assert "F4" in str(notebook.run("?nd_f4"))


def test_a_demo_runs_as_a_notebook(notebook: Notebook, tmp_path: Path) -> None:
    path = tmp_path / "day3.ipynb"
    subprocess.run([sys.executable, "-m", "rasir", "--demo", "day3", "--notebook", path], check=True)
    validate = "import nbformat, sys; nbformat.validate(nbformat.read(sys.argv[1], 4))"
    subprocess.run([sys.executable, "-c", validate, path], check=True)
    assert "4 monomials under the staircase" in notebook.run_file(path)


def test_the_notebook_for_python_runs() -> None:
    python = Notebook("python3")
    try:
        assert "(2, 1, Fraction(2, 3))" in python.run_file(Path(__file__).parents[2] / "examples/python.ipynb")
    finally:
        python.close()
