"""Solvers in a Python file that `--plugin` or a config names."""

import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from types import ModuleType

from binbench.model.errors import InputError
from binbench.plugins.loading import digest_of, load_solvers


@dataclass(frozen=True)
class PluginFile:
    """It carries its source, so that every process runs the same code."""

    path: Path
    text: bytes
    kind = "file"

    def load(self) -> None:
        _load_file(self)


def load_file(path: Path) -> None:
    try:
        PluginFile(path.absolute(), path.read_bytes()).load()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None


@cache
def _load_file(plugin: PluginFile) -> None:
    module = ModuleType(f"binbench_plugin_{digest_of(str(plugin.path).encode())}")
    module.__file__, sys.modules[module.__name__] = str(plugin.path), module
    sys.path.append(str(plugin.path.parent))

    def run() -> None:
        exec(compile(plugin.text, plugin.path, "exec", dont_inherit=True), vars(module))

    def digest() -> str:
        return digest_of(plugin.text, *_modules_beside(plugin.path))

    if not load_solvers(run, plugin, digest, str(plugin.path)):
        raise InputError(f"{plugin.path}: it has no @binbench.solver")


def _modules_beside(path: Path) -> list[bytes]:
    """The loaded modules and packages that lie in the plugin's own folder."""
    found = []
    for name, module in sorted(sys.modules.items()):
        file, top = Path(getattr(module, "__file__", None) or "."), name.partition(".")[0]
        beside = file.parent == path.parent or file.is_relative_to(path.parent / top)
        if beside and not top.startswith(("binbench", "__m")) and file.is_file():
            found.append(file.read_bytes())
    return found
