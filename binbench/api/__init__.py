"""The Python surface: what the command can do, a notebook can. See docs/python.md."""

import binbench


def __getattr__(name: str) -> object:
    """Each name loads on first use, so that a report does not import the solvers."""
    if name not in binbench.__all__:
        raise AttributeError(f"module 'binbench.api' has no attribute {name!r}")
    return getattr(binbench, name)
