"""One verified packing, in the user's own names and units."""

import csv
import io
import json
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from binbench.model.errors import printable
from binbench.model.instance import Instance
from binbench.store.rows import guard

Amount = int | Decimal
MOST_ROWS = 200


def _unscaled(value: int, scale: int) -> Amount:
    return value // scale if value % scale == 0 else Decimal(value) / scale


@dataclass(frozen=True, repr=False)
class Packing:
    """Amounts are exact: an `int`, or else a `Decimal`."""

    instance: Instance
    positions: list[list[int]]
    """Each bin's items, counted from 0 with quantities expanded in place."""
    types: list[int]
    scaled_objective: int
    scaled_bound: int

    @property
    def optimal(self) -> bool:
        """Whether the lower bound proves that no packing is better."""
        return self.scaled_objective == self.scaled_bound

    @property
    def status(self) -> str:
        return "optimal" if self.optimal else "feasible"

    @property
    def objective(self) -> Amount:
        """The number of bins, their cost, or the makespan."""
        return _unscaled(self.scaled_objective, self.instance.objective_scale)

    @property
    def lower_bound(self) -> Amount:
        return _unscaled(self.scaled_bound, self.instance.objective_scale)

    @cached_property
    def bins(self) -> list[list[Hashable]]:
        """Each bin's items by name, or by position where they have no names."""
        names = self.instance.labels or range(self.instance.size)
        return [[names[item] for item in items] for items in self.positions]

    @cached_property
    def sizes(self) -> list[list[Amount]]:
        weights, scale = self.instance.weights.tolist(), self.instance.scale
        return [[_unscaled(weights[item], scale) for item in items] for items in self.positions]

    @cached_property
    def capacities(self) -> list[Amount]:
        """Each bin's. A machine's is the makespan."""
        rooms = [room for room, _ in self.instance.bin_types] or [self.scaled_objective]
        return [_unscaled(rooms[type_], self.instance.scale) for type_ in self.types]

    @property
    def waste(self) -> Amount:
        """The room that stays empty, or the machines' idle time."""
        scale = self.instance.scale
        rooms = self.instance.machines * self.objective or sum(self.capacities)
        return _unscaled(int(rooms * scale) - int(self.instance.weights.sum()), scale)

    def groups(self) -> list[tuple[int, Amount, Sequence[tuple[Amount, str]]]]:
        """Identical bins, the commonest first: their number, capacity, and sizes with names."""
        names: Sequence[Sequence[Hashable]]
        names = self.bins if self.instance.labels else [[""] * len(b) for b in self.positions]
        contents = (
            (
                room,
                tuple(sorted(zip(sizes, map(str, own), strict=True), key=lambda p: (-p[0], p[1]))),
            )
            for room, sizes, own in zip(self.capacities, self.sizes, names, strict=True)
        )
        return [(times, room, items) for (room, items), times in Counter(contents).most_common()]

    def verdict(self) -> str:
        count = f"{len(self.positions)} bin{'' if len(self.positions) == 1 else 's'}"
        answer = {
            "bpp": count,
            "vsbpp": f"Cost {self.objective} in {count}",
            "pcmax": f"Makespan {self.objective} on {self.instance.machines} machines",
        }[self.instance.problem]
        if self.optimal:
            return f"{answer}: proved optimal."
        return f"{answer}: not proved optimal. A packing as low as {self.lower_bound} may exist."

    def __repr__(self) -> str:
        return f"<Packing: {self.verdict()}>"

    def __str__(self) -> str:
        return self.as_text(MOST_ROWS)

    def as_text(self, most_rows: int | None = None) -> str:
        groups, lines = self.groups(), []
        for times, room, items in groups[:most_rows]:
            counted = Counter(f"{name} ({size})" if name else str(size) for size, name in items)
            listed = ", ".join(f"{n} x {item}" if n > 1 else item for item, n in counted.items())
            scale = self.instance.scale
            load = _unscaled(sum(int(size * scale) for size, _ in items), scale)
            lines.append(printable(f"{times:>4} x [{load} of {room}]  {listed}"))
        if len(groups) > len(lines):
            lines.append(
                f"... and {len(groups) - len(lines)} more. A CSV or JSON file lists them all."
            )
        waste = "Idle time" if self.instance.machines else "Waste"
        return "\n".join(
            [self.verdict(), *lines, f"{waste} {self.waste}, lower bound {self.lower_bound}."]
        )

    def as_json(self) -> str:
        figures = {
            "objective": self.objective,
            "lower_bound": self.lower_bound,
            "waste": self.waste,
        }
        bins = {"bins": self.positions, "sizes": self.sizes, "capacities": self.capacities}
        names = {"names": [list(map(str, b)) for b in self.bins]} if self.instance.labels else {}
        types = {"types": self.types} if self.instance.problem == "vsbpp" else {}
        head = {"status": self.status, "problem": self.instance.problem}
        return json.dumps({**head, **figures, **bins, **names, **types}, default=float)

    def as_csv(self) -> str:
        """A row per item. Bins and items count from 1."""
        text, labels = io.StringIO(), self.instance.labels
        writer = csv.writer(text)
        writer.writerow(["bin", "capacity", "item", "name", "size"])
        for bin_, items in enumerate(self.positions):
            for item, size in zip(items, self.sizes[bin_], strict=True):
                name = guard(str(labels[item])) if labels else ""
                writer.writerow([bin_ + 1, self.capacities[bin_], item + 1, name, size])
        return text.getvalue()

    def as_picture(self, kind: str) -> bytes:
        """As `pdf`, `svg` or `png`."""
        from binbench.report.plots.canvas import rendered
        from binbench.report.plots.packing import draw_packing

        groups = self.groups()
        bins = [
            [(name or str(size), float(size)) for size, name in items] for _, _, items in groups
        ]
        rooms, rows = [float(room) for _, room, _ in groups], [f"{g[0]} x" for g in groups]
        return rendered(draw_packing(self.verdict(), bins, rooms, rows), kind)
