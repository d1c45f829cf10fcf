"""Reading the fields of a step, none of which can be trusted."""

from binbench.model.errors import BinbenchError
from binbench.model.proof import Step

LARGEST = 2**62


class ProofError(BinbenchError):
    """The proof does not show what is claimed."""


def require(condition: object, cause: str) -> None:
    if not condition:
        raise ProofError(cause)


def number(step: Step, key: str, least: int = 0, most: int = LARGEST) -> int:
    value = step.get(key)
    if type(value) is not int or not least <= value <= most:
        raise ProofError(f"its {key} must be a whole number from {least} to {most}")
    return value


def numbers(step: Step, key: str, length: int | None = None, least: int = 0) -> list[int]:
    """A list that is left out has only zeros."""
    values = step.get(key, [0] * (length or 0))
    if not isinstance(values, list) or not set(map(type, values)) <= {int}:
        raise ProofError(f"its {key} must be a list of whole numbers")
    require(length in (None, len(values)), f"it has {len(values)} {key}, and not {length}")
    in_range = not values or (least <= min(values) and max(values) <= LARGEST)
    require(in_range, f"its {key} must be from {least} to {LARGEST}")
    return values


def rows(step: Step, key: str, width: int) -> list[list[int]]:
    """A flat list, cut into rows."""
    values = numbers(step, key)
    require(len(values) % width == 0, f"its {key} must come {width} numbers at a time")
    return [values[start : start + width] for start in range(0, len(values), width)]
