"""One verified packing, in the user's own names and units."""

import csv
import io
import json
import math
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import asdict, dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache, cached_property, partial
from itertools import islice

from binbench.model.errors import printable
from binbench.model.instance import Instance
from binbench.model.notation import Amount, Notation, amount
from binbench.model.reading import Reading
from binbench.model.solution import collector_paused
from binbench.model.words import counted
from binbench.store.rows import guard

MOST_ROWS = 200

Group = tuple[int, Amount, Sequence[tuple[Amount, str]]]
"""Identical bins: their number, their capacity, and the sizes in each with their names."""


@dataclass(frozen=True, repr=False)
class Packing:
    """Amounts are exact and true, even where the solver worked on rounded numbers.

    Each is an `int`, or else a `Decimal`, or else a `Fraction`, in the unit of the sizes.
    """

    instance: Instance
    positions: list[list[int]]
    """Each bin's items, counted from 0 with quantities expanded in place."""
    types: list[int]
    scaled_objective: int
    scaled_bound: int
    optimal_when_rounded: bool = False
    """Whether it was proved optimal for the rounded numbers, where there are any."""

    @property
    def optimal(self) -> bool:
        """Whether the lower bound proves that no packing is better, by more than `precision`."""
        return self.scaled_objective == self.scaled_bound or self.precision > 0

    @property
    def precision(self) -> Amount:
        """How far 64 bits leave the bound below an optimal makespan or cost. Usually 0."""
        exact, gap = self.instance.true_numbers, self.scaled_objective - self.scaled_bound
        has_rounded_objective = self._objective_scale != self.instance.objective_scale
        is_last_digits = (
            self.optimal_when_rounded and has_rounded_objective and not exact.rounded_by_request
        )
        return (
            amount(gap, self._objective_scale)
            if is_last_digits and gap <= self._rounding_error
            else 0
        )

    @property
    def status(self) -> str:
        return "optimal" if self.optimal else "feasible"

    @property
    def objective(self) -> Amount:
        """The number of bins, their cost, or the makespan."""
        return amount(self.scaled_objective, self._objective_scale)

    @property
    def lower_bound(self) -> Amount:
        return amount(self.scaled_bound, self._objective_scale)

    @property
    def reading(self) -> Reading | None:
        """How the file was read: the columns used, and all that was left out."""
        return self.instance.reading

    @cached_property
    def bins(self) -> list[list[Hashable]]:
        """Each bin's items by name, or by position where they have no names."""
        names = self.instance.labels or range(self.instance.size)
        with collector_paused():
            return [[names[item] for item in items] for items in self.positions]

    @cached_property
    def sizes(self) -> list[list[Amount]]:
        exact = self.instance.true_numbers
        size = cache(partial(amount, scale=exact.scale))
        with collector_paused():
            return [[size(exact.weights[item]) for item in items] for items in self.positions]

    @cached_property
    def capacities(self) -> list[Amount]:
        """Each bin's. A machine's is the makespan."""
        rooms = [amount(room, self.instance.true_numbers.scale) for room in self._rooms]
        return [rooms[type_] for type_ in self.types]

    @property
    def waste(self) -> Amount:
        """The room that stays empty, or the machines' idle time."""
        exact, rooms = self.instance.true_numbers, self._rooms
        total = self.instance.machines * rooms[0] or sum(rooms[type_] for type_ in self.types)
        return amount(total - sum(exact.weights), exact.scale)

    def groups(self) -> list[Group]:
        """Identical bins, the commonest first: their number, capacity, and sizes with names."""
        return self._first_groups(None)[0]

    def verdict(self) -> str:
        if not self.instance.size:
            return "There were no items, so there is nothing to pack."
        count, machines = (
            counted(len(self.positions), "bin"),
            counted(self.instance.machines, "machine"),
        )
        answer = {
            "bpp": count,
            "vsbpp": f"Cost {self._objective_text(self.objective)} in {count}",
            "pcmax": f"Makespan {self._objective_text(self.objective)} on {machines}",
        }[self.instance.problem]
        rounding = f"{counted(self.instance.decimals, 'decimal')}"
        if self.precision:
            return (
                f"{answer}: proved optimal to within {float(self.precision):.1e}, "
                f"since 64 bits hold only {rounding}."
            )
        if self.optimal and self.instance.exact:
            return f"{answer}: proved optimal at full precision, by a search on {rounding}."
        if self.optimal:
            return f"{answer}: proved optimal."
        better = f"as low as {self._objective_text(self.lower_bound)} may exist"
        if self.optimal_when_rounded:
            return (
                f"{answer}: optimal for the sizes rounded to {rounding}. For "
                f"the true sizes, a packing {better}."
            )
        return f"{answer}: not proved optimal. A packing {better}."

    def __repr__(self) -> str:
        return f"<Packing: {self.verdict()}>"

    def __str__(self) -> str:
        return self.as_text(MOST_ROWS)

    def as_text(self, most_rows: int | None = None) -> str:
        if not self.instance.size:
            return self.verdict()
        notation, lines = self.instance.notation, []
        separator = "; " if notation.decimal_mark == "," else ", "
        groups, count = self._first_groups(most_rows)
        for times, room, items in groups:
            texts = (
                f"{name} ({notation.text(size)})" if name else notation.text(size)
                for size, name in items
            )
            listed = separator.join(
                f"{n} x {text}" if n > 1 else text for text, n in Counter(texts).items()
            )
            load = sum(Fraction(size) for size, _ in items)
            lines.append(
                printable(
                    f"{times:>4} x [{notation.text(load)} of {notation.text(room)}]  {listed}"
                )
            )
        if more := count - len(lines):
            lines.append(f"... and {more} more. A CSV or JSON file lists them all.")
        waste = f"{'Idle time' if self.instance.machines else 'Waste'} {notation.text(self.waste)}"
        closing = f"{waste}{separator}lower bound {self._objective_text(self.lower_bound)}."
        return "\n".join([self.verdict(), *lines, closing])

    def as_json(self) -> str:
        """A bound that no float can hold is rounded down."""
        bound: Amount | float = self.lower_bound
        if self.scaled_bound < self.scaled_objective and Fraction(repr(float(bound))) > Fraction(
            bound
        ):
            bound = math.nextafter(float(bound), 0)
        answer: dict[str, object] = {
            "status": self.status,
            "problem": self.instance.problem,
            "objective": self.objective,
            "lower_bound": bound,
            "waste": self.waste,
            "bins": self.positions,
            "sizes": self.sizes,
            "capacities": self.capacities,
        }
        if self.instance.labels:
            answer["names"] = [list(map(str, names)) for names in self.bins]
        if self.instance.problem == "vsbpp":
            answer["types"] = self.types
        if self.instance.exact:
            answer |= {"decimals": self.instance.decimals, "precision": self.precision}
        answer |= {"verdict": self.verdict(), "unit": self.instance.notation.unit or None}
        return json.dumps(
            answer | {"reading": self.reading and asdict(self.reading)}, default=float
        )

    def as_csv(self) -> str:
        """A row per item, with plain numbers. Bins and items count from 1."""
        text, labels, plain = io.StringIO(), self.instance.labels, cache(_plain)
        writer = csv.writer(text)
        writer.writerow(["bin", "capacity", "item", "name", "size"])
        for bin_, items in enumerate(self.positions):
            for item, size in zip(items, self.sizes[bin_], strict=True):
                name = guard(str(labels[item])) if labels else ""
                writer.writerow(
                    [bin_ + 1, plain(self.capacities[bin_]), item + 1, name, plain(size)]
                )
        return text.getvalue()

    def as_picture(self, kind: str) -> bytes:
        """As `pdf`, `svg` or `png`."""
        from binbench.report.plots.canvas import rendered
        from binbench.report.plots.packing import draw_packing

        groups, notation = self.groups(), self.instance.notation
        bins = [
            [(name or notation.text(size), float(size)) for size, name in own]
            for _, _, own in groups
        ]
        rooms, rows = [float(room) for _, room, _ in groups], [f"{own[0]} x" for own in groups]
        return rendered(draw_packing(self.verdict(), bins, rooms, rows, notation.unit), kind)

    @property
    def _objective_scale(self) -> int:
        exact = self.instance.true_numbers
        return exact.scale if self.instance.problem == "pcmax" else exact.cost_scale

    @property
    def _rounding_error(self) -> int:
        """The most that rounding can take from the objective: a last place for each item."""
        return self.instance.size * self._objective_scale // self.instance.objective_scale + 1

    @property
    def _rooms(self) -> list[int]:
        return [room for room, _ in self.instance.true_numbers.bin_types] or [self.scaled_objective]

    def _objective_text(self, value: Amount) -> str:
        notation = self.instance.notation
        return notation.text(value) if self.instance.machines else notation.decimal(value)

    def _first_groups(self, most: int | None) -> tuple[list[Group], int]:
        """So many groups, and the number of all."""
        weights, labels = self.instance.true_numbers.weights, self.instance.labels
        rooms, size = self._rooms, cache(partial(amount, scale=self.instance.true_numbers.scale))
        names = list(map(str, labels)) if labels else [""] * len(weights)
        all_differ = len(set(names)) == len(names)  # then only the first bins need a look
        bins = islice(zip(self.types, self.positions, strict=True), most if all_differ else None)
        with collector_paused():  # weights are negated, so that the largest sorts first
            contents = Counter(
                (rooms[type_], tuple(sorted([(-weights[item], names[item]) for item in items])))
                for type_, items in bins
            )
            groups: list[Group] = [
                (times, size(room), tuple((size(-negated), name) for negated, name in items))
                for (room, items), times in contents.most_common(most)
            ]
        return groups, len(self.positions) if all_differ else len(contents)


def _plain(value: Amount) -> str:
    return Notation().decimal(value) if isinstance(value, int | Decimal) else repr(float(value))
