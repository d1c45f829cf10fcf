"""What a user can tell the readers where a file does not say it."""

from collections.abc import Sequence
from dataclasses import dataclass

FORMATS = ("bpp", "cutting-stock", "vsbpp", "pcmax", "list", "table", "json")


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Numbers are text, so that decimals stay exact."""

    capacity: str | None = None
    bins: Sequence[tuple[str, str]] = ()
    """Capacities and costs."""
    machines: int | None = None
    format: str | None = None
    size_column: str | None = None
    quantity_column: str | None = None
    name_column: str | None = None
    decimal: str | None = None
    """`point` or `comma`."""
    sheet: str | None = None
    encoding: str | None = None

    @property
    def gives_room(self) -> bool:
        return bool(self.capacity or self.bins or self.machines)
