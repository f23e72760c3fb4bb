"""The Jupyter kernel, which runs each cell in one session of the language."""

import math
import re
import time
import uuid
from typing import Any, ClassVar

from ipykernel.kernelapp import IPKernelApp
from ipykernel.kernelbase import Kernel

from . import Error, Output, Session, __version__, progress

Reply = dict[str, Any]
QUIET_SECONDS = 1.0
"""A cell shows its progress only after this long."""
SECONDS_PER_UPDATE = 0.2


def _command(code: str) -> str:
    """`?name` and `??name` stand for calls, as at the prompt."""
    asked = re.fullmatch(r"(\?\??)\s*([\w. ]*)", code.strip())
    if not asked:
        return code
    subject = f'"{asked[2]}"' if asked[2] else ""
    return f"{'source' if asked[1] == '??' else 'help'}({subject})$"


def _bundle(output: Output) -> dict[str, str]:
    """An output by its media types."""
    if not output.rich:
        return {"text/plain": output.text}
    if output.kind == "picture":
        return {"text/plain": output.text, "image/svg+xml": output.rich}
    return {"text/plain": output.text, "text/latex": f"$\\displaystyle {output.rich}$"}


def _failure(error: BaseException) -> Reply:
    lines = str(error).splitlines() or ["interrupted"]
    return {"ename": type(error).__name__, "evalue": lines[0], "traceback": lines}


class RasirKernel(Kernel):
    implementation = "rasir"
    implementation_version = __version__
    banner = f"rasir {__version__}. End statements with ; and type ? for help."
    language_info: ClassVar[Reply] = {  # type: ignore[misc]
        "name": "asir",
        "version": __version__,
        "mimetype": "text/x-csrc",
        "codemirror_mode": "text/x-csrc",
        "pygments_lexer": "c",
        "file_extension": ".rr",
    }

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)  # type: ignore[no-untyped-call]
        self._language = Session()
        self._next_update = 0.0
        self._progress_line: str | None = None
        """The identifier of the running cell's progress line, once it has one."""

    def _send(self, kind: str, **content: object) -> None:
        self.send_response(self.iopub_socket, kind, content)  # type: ignore[no-untyped-call]

    @property
    def kernel_info(self) -> Reply:
        """The base class offers a debugger and subshells, which one session of the language does not have."""
        return {**super().kernel_info, "supported_features": [], "debugger": False}

    def _show(self, output: Output) -> None:
        if output.kind == "text":
            self._send("stream", name="stdout", text=output.text)
        elif output.kind == "note":
            self._send("stream", name="stderr", text=output.text + "\n")
        elif output.kind == "picture":
            self._send("display_data", data=_bundle(output), metadata={})
        else:
            self._send("execute_result", data=_bundle(output), metadata={}, execution_count=self.execution_count)

    def _user_expression(self, code: str) -> Reply:
        """The last thing that it shows, or its error. Nothing is broadcast."""
        shown: list[Output] = []
        try:
            self._language.stream(code, shown.append)
        except (Error, KeyboardInterrupt) as error:
            return {**_failure(error), "status": "error"}
        return {"status": "ok", "data": _bundle(shown[-1]) if shown else {}, "metadata": {}}

    def _draw_progress(self, data: dict[str, str]) -> None:
        kind = "update_display_data" if self._progress_line else "display_data"
        self._progress_line = self._progress_line or uuid.uuid4().hex
        self._send(kind, data=data, metadata={}, transient={"display_id": self._progress_line})

    def _report(self, line: str) -> None:
        if time.monotonic() >= self._next_update:
            self._next_update = time.monotonic() + SECONDS_PER_UPDATE
            self._draw_progress({"text/plain": f"computing: {line}"})

    async def do_execute(
        self,
        code: str,
        silent: bool,
        store_history: bool = True,
        user_expressions: dict[str, str] | None = None,
        *_: Any,
        **__: Any,
    ) -> Reply:
        self._next_update, self._progress_line = time.monotonic() + (math.inf if silent else QUIET_SECONDS), None
        reply: Reply = {"execution_count": self.execution_count}
        try:
            with progress(self._report):
                self._language.stream(_command(code), (lambda _: None) if silent else self._show)
        except (Error, KeyboardInterrupt) as error:
            if not silent:
                self._send("error", **_failure(error))
            return {**reply, **_failure(error), "status": "error"}
        finally:
            if self._progress_line:
                self._draw_progress({"text/plain": ""})
        values = {name: self._user_expression(code) for name, code in (user_expressions or {}).items()}
        return {**reply, "status": "ok", "payload": [], "user_expressions": values}

    async def do_complete(self, code: str, cursor_pos: int) -> Reply:
        start, names = self._language.completions(code[:cursor_pos])
        return {"status": "ok", "matches": names, "cursor_start": start, "cursor_end": cursor_pos, "metadata": {}}

    async def do_inspect(self, code: str, cursor_pos: int, *_: Any, **__: Any) -> Reply:
        rest_of_word = re.split(r"[^\w.]", code[cursor_pos:], maxsplit=1)[0]
        page = self._language.help(code[:cursor_pos] + rest_of_word)
        return {"status": "ok", "found": bool(page), "data": {"text/plain": page} if page else {}, "metadata": {}}


if __name__ == "__main__":
    IPKernelApp.launch_instance(kernel_class=RasirKernel)
