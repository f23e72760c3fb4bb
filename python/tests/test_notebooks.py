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
        validate = "import nbformat, sys; nbformat.validate(nbformat.read(sys.argv[1], 4))"
        subprocess.run([sys.executable, "-W", "error", "-c", validate, path], check=True)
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


def test_a_basis_and_a_factorisation_are_typeset_in_order(notebook: Notebook) -> None:
    basis, product = (shown["data"] for shown in notebook.run("groebner([z*x+y^2, z^2]); fctr(x^3*y-x^2);")[1])
    assert basis["text/plain"] == "[z^2,\n y^2+x*z]" and r"z^{2}, \\ y^{2} + x z" in basis["text/latex"]
    assert product["text/plain"] == "x^2*(x*y-1)" and r"\left(x y - 1\right)" in product["text/latex"]


def test_the_kernel_keeps_the_protocol(notebook: Notebook) -> None:
    messages: list[dict[str, Any]] = []
    reply = notebook.client.execute_interactive("1/0;", silent=True, timeout=60, output_hook=messages.append)
    assert reply["content"]["status"] == "error" and {m["msg_type"] for m in messages} == {"status"}
    wanted = {"good": "K+1", "bad": "1/0"}
    values = notebook.client.execute_interactive("K = 6$", user_expressions=wanted, timeout=60)["content"]
    assert values["user_expressions"]["good"]["data"]["text/plain"] == "7"
    assert values["user_expressions"]["bad"]["status"] == "error"
    assert notebook.client.kernel_info(reply=True, timeout=60)["content"]["supported_features"] == []
    shown = notebook.run('shell("echo out; echo err >&2")$')[1]
    assert [(output["name"], output["text"]) for output in shown] == [("stdout", "out\n"), ("stderr", "err\n")]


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
    assert "4 monomials under the staircase" in notebook.run_file(path)


def test_the_notebook_for_python_runs() -> None:
    python = Notebook("python3")
    try:
        assert "(2, 1, Fraction(2, 3))" in python.run_file(Path(__file__).parents[2] / "examples/python.ipynb")
    finally:
        python.close()
