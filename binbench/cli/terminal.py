"""Keeping what solvers print off the terminal's last line, where the progress bar is."""

import os
import sys
import tempfile
from pathlib import Path


class Diversion:
    """While it lasts, all that this process and its children print to a terminal goes to a file.

    It works on file descriptors, so that it also catches what compiled libraries print.
    """

    def __enter__(self) -> "Diversion":
        self._folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        path = Path(self._folder.name, "printed")
        self._saved = {number: os.dup(number) for number in (1, 2) if os.isatty(number)}
        self.terminal = os.fdopen(os.dup(2), "w", encoding=sys.stderr.encoding, errors="replace")
        with path.open("ab") as file:
            for number in self._saved:
                os.dup2(file.fileno(), number)
        self._printed, self._unread = path.open("rb"), b""
        return self

    def __exit__(self, *exception: object) -> None:
        for number, saved in self._saved.items():
            os.dup2(saved, number)
            os.close(saved)
        self.terminal.close()
        self._printed.close()
        self._folder.cleanup()

    def take(self, whole_lines: bool) -> str:
        """What was printed since the last call."""
        data, self._unread = (self._unread + self._printed.read()).replace(b"\r", b"\n"), b""
        if whole_lines:
            data, _, self._unread = data.rpartition(b"\n")
        return data.decode(errors="replace").strip("\n")
