"""Solvers from outside: Python files, and installed packages."""

import hashlib
import inspect
import marshal
import sys
import traceback
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial
from importlib.metadata import entry_points
from pathlib import Path
from types import ModuleType

from binbench.model.errors import InputError, Notify
from binbench.solvers.registry import Origin, adopt, all_solvers, replace_solver

GROUP = "binbench.solvers"


@dataclass(frozen=True)
class PluginFile:
    """It carries its source, so that every process runs the same code."""

    path: Path
    text: bytes

    def load(self) -> None:
        _load_file(self)


@dataclass(frozen=True)
class Package:
    def load(self) -> None:
        load_packages()


@dataclass(frozen=True)
class Running:
    """The program that imported binbench. Forked workers have its solvers already."""

    def load(self) -> None: ...


def adopt_strays(notify: Notify) -> None:
    """Load the installed plugins, and treat the solvers of a script or notebook as plugins too."""
    for fault in load_packages():
        notify(fault)
    for solver in all_solvers():
        if not solver.origin and not solver.function.__module__.startswith("binbench."):
            try:
                text = inspect.getsource(solver.function).encode()
            except OSError:
                text = marshal.dumps(solver.function.__code__)
            replace_solver(
                replace(solver, origin=Running(), digest=_digest(solver.code.encode(), text))
            )


def load_file(path: Path) -> None:
    try:
        PluginFile(path.absolute(), path.read_bytes()).load()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None


@cache
def _load_file(plugin: PluginFile) -> None:
    module = ModuleType(f"binbench_plugin_{_digest(str(plugin.path).encode())}")
    module.__file__, sys.modules[module.__name__] = str(plugin.path), module
    sys.path.append(str(plugin.path.parent))

    def run() -> None:
        exec(compile(plugin.text, plugin.path, "exec", dont_inherit=True), vars(module))

    def digest() -> str:
        return _digest(plugin.text, *_modules_beside(plugin.path))

    if fault := _try(run, plugin, digest, str(plugin.path)):
        raise InputError(fault)


@cache
def load_packages() -> list[str]:
    """Returns a message for each that is broken."""
    faults = []
    for entry in entry_points(group=GROUP):
        digest = partial(_package_digest, entry.module.partition(".")[0])
        if fault := _try(entry.load, Package(), digest, f"the plugin {entry.name} ({entry.value})"):
            faults.append(f"Passing over {fault}")
    return faults


def _try(load: Callable[[], object], origin: Origin, digest: Callable[[], str], label: str) -> str:
    try:
        names = adopt(load, origin, digest)
    except (Exception, SystemExit) as error:
        own = [f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == label]
        line = error.lineno if isinstance(error, SyntaxError) else own[-1] if own else None
        return f"{label}{f', line {line}' if line else ''}: {type(error).__name__}: {error}"
    return "" if names or isinstance(origin, Package) else f"{label}: it has no @binbench.solver"


def _modules_beside(path: Path) -> list[bytes]:
    """The loaded modules and packages that lie in the plugin's own folder."""
    found = []
    for name, module in sorted(sys.modules.items()):
        file, top = Path(getattr(module, "__file__", None) or "."), name.partition(".")[0]
        beside = file.parent == path.parent or file.is_relative_to(path.parent / top)
        if beside and not top.startswith(("binbench", "__m")) and file.is_file():
            found.append(file.read_bytes())
    return found


def _package_digest(name: str) -> str:
    file = Path(sys.modules[name].__file__ or ".")
    folders = map(Path, getattr(sys.modules[name], "__path__", []))
    files = sorted(f for folder in folders for f in folder.rglob("*") if f.suffix in (".py", ".so"))
    return _digest(*(f.read_bytes() for f in files or [file]))


def _digest(*parts: bytes) -> str:
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:16]
