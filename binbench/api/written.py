"""Packings as text, CSV, JSON and pictures."""

import csv
import io
import json
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import accumulate
from typing import TYPE_CHECKING, Any

from binbench.model.errors import StockError, printable
from binbench.model.instance import Instance
from binbench.model.notation import Amount, Notation, total
from binbench.store.rows import guard

if TYPE_CHECKING:
    from binbench.api.packing import Packing

MOST_ROWS = 200
"""On the screen."""


def text(packing: "Packing", most_rows: int | None, with_cuts: bool) -> str:
    if not packing.instance.size:
        return packing.verdict()
    notation, lines = packing.instance.notation, []
    separator = separator_for(notation)
    groups, count = packing.first_groups(most_rows)
    for times, room, items in groups:
        texts = (
            f"{name} ({notation.text(size)})" if name else notation.text(size)
            for size, name in items
        )
        listed = separator.join(
            f"{n} x {own}" if n > 1 else own for own, n in Counter(texts).items()
        )
        sizes = [size for size, _ in items]
        load = notation.text(total(sizes))
        lines.append(printable(f"{times:>4} x [{load} of {notation.text(room)}]  {listed}"))
        if with_cuts:
            lines.append(f"{'':7}{_cuts(sizes, room, packing.kerf, notation)}")
    if more := count - len(groups):
        lines.append(f"... and {more} more. A CSV or JSON file lists them all.")
    if packing.instance.supplies:
        lines.append(f"Stock used: {separator.join(_stock_used(packing))}.")
    bound = packing.objective_text(packing.lower_bound)
    return "\n".join(
        [packing.verdict(), *lines, closing(packing, packing.waste, packing.kerf_loss, bound)]
    )


def separator_for(notation: Notation) -> str:
    return "; " if notation.decimal_mark == "," else ", "


def closing(packing: "Packing", waste: Amount, kerf_loss: Amount, bound: str) -> str:
    notation = packing.instance.notation
    parts = [f"{'Idle time' if packing.instance.machines else 'Waste'} {notation.text(waste)}"]
    parts += [f"lost to the blade {notation.text(kerf_loss)}"] if packing.kerf else []
    return separator_for(notation).join([*parts, f"lower bound {bound}."])


def _cuts(sizes: Sequence[Amount], room: Amount, kerf: Amount, notation: Notation) -> str:
    """Each position is the end of a piece. The blade runs on its far side."""
    blade, bar = Fraction(kerf), Fraction(room)
    ends = [end - blade for end in accumulate(Fraction(size) + blade for size in sizes)]
    cuts = separator_for(notation).join(notation.text(end) for end in ends if end < bar)
    rest = (
        f"Offcut {notation.text(bar - ends[-1] - blade)}."
        if ends[-1] + blade < bar
        else "No offcut."
    )
    return f"Cut at {cuts}. {rest}" if cuts else "No cut."


def _stock_used(packing: "Packing") -> list[str]:
    instance, used = packing.instance, Counter(packing.types)
    capacity = dict(zip(packing.types, packing.capacities, strict=True))
    limits = ["" if supply is None else f" of {supply}" for supply in instance.supplies]
    return [f"{used[k]}{limits[k]} x {instance.notation.text(capacity[k])}" for k in sorted(used)]


def json_object(packing: "Packing") -> dict[str, Any]:
    instance = packing.instance
    answer: dict[str, Any] = {
        "status": packing.status,
        "problem": instance.problem,
        "objective": packing.objective,
        "lower_bound": safe_bound(packing.lower_bound, packing.objective),
        "waste": packing.waste,
        "bins": packing.positions,
        "sizes": packing.sizes,
        "capacities": packing.capacities,
        "starts": packing.starts,
        "offcuts": packing.offcuts,
    }
    if instance.labels:
        answer["names"] = [list(map(str, names)) for names in packing.bins]
    if instance.problem == "vsbpp":
        answer["types"] = packing.types
    if packing.kerf:
        answer |= {"kerf": packing.kerf, "kerf_loss": packing.kerf_loss}
    if instance.exact:
        answer |= {"decimals": instance.decimals, "precision": packing.precision}
    answer |= {"verdict": packing.verdict(), "unit": instance.notation.unit or None}
    answer["reading"] = packing.reading and asdict(packing.reading)
    return answer | {"scaled_bound": packing.scaled_bound} | evidence(instance, packing.proof)


def evidence(instance: Instance, proof: object) -> dict[str, Any]:
    """What it takes to recheck an answer without its input: the true numbers, made whole."""
    exact, supplies = instance.true_numbers, (own[2:] for own in instance.stock)
    types = [[*own, *supply] for own, supply in zip(exact.bin_types, supplies, strict=True)]
    numbers: dict[str, Any] = (
        {"machines": instance.machines} if instance.machines else {"types": types}
    )
    numbers |= {"scale": exact.scale, "cost_scale": exact.cost_scale, "kerf": instance.kerf}
    if instance.exact:
        numbers["rounded_scales"] = [instance.scale, instance.cost_scale]
    numbers["weights"] = list(exact.weights)
    return {"problem": instance.problem, "instance": numbers, "proof": proof}


def without_packing(error: StockError) -> str:
    """The JSON object where the stock gives no packing."""
    answer: dict[str, object] = {
        "status": "infeasible" if error.proved else "timeout",
        "objective": None,
        "lower_bound": None,
        "bins": [],
        "verdict": str(error),
    }
    return json_text(answer | error.evidence)


def safe_bound(bound: Amount, objective: Amount) -> Amount | float:
    """As a float, it must not read higher than it is."""
    if Fraction(bound) < Fraction(objective) and Fraction(repr(float(bound))) > Fraction(bound):
        return math.nextafter(float(bound), 0)
    return bound


def json_text(answer: Mapping[str, Any]) -> str:
    return json.dumps(answer, default=float)


def csv_text(by_group: Mapping[str, "Packing"]) -> str:
    """A lone packing is under an empty name. Each bin's rows are in the order of its cuts."""
    written, plain, bins = io.StringIO(), cache(_plain), 0
    writer = csv.writer(written)
    writer.writerow(
        ["bin", "capacity", "item", "name", "size", "start", "end", *["group"] * any(by_group)]
    )
    for group, packing in by_group.items():
        instance, last = packing.instance, [guard(group)] if group else []
        in_list = instance.group.positions if group and instance.group else range(instance.size)
        for capacity, *own in zip(
            packing.capacities, packing.starts, packing.positions, packing.sizes, strict=True
        ):
            bins += 1
            for start, item, size in sorted(zip(*own, strict=True)):
                name = guard(str(instance.labels[item])) if instance.labels else ""
                lengths = plain(size), plain(start), plain(total((start, size)))
                writer.writerow([bins, plain(capacity), in_list[item] + 1, name, *lengths, *last])
    return written.getvalue()


def picture(title: str, by_group: Mapping[str, "Packing"], kind: str) -> bytes:
    from binbench.report.plots.canvas import rendered
    from binbench.report.plots.packing import Bar, draw_packing

    bars = []
    for group, packing in by_group.items():
        notation, blade = packing.instance.notation, Fraction(packing.kerf)
        for times, room, items in packing.groups():
            pieces = [(_labels(name, size, notation), float(size)) for size, name in items]
            rest = Fraction(room) - sum(Fraction(size) + blade for size, _ in items)
            offcut = notation.text(rest) if rest > 0 else ""
            bars.append(
                Bar(f"{group}  {times} x".strip(), float(room), pieces, float(blade), offcut)
            )
    return rendered(draw_packing(title, bars, notation.unit), kind)


def _labels(name: str, size: Amount, notation: Notation) -> list[str]:
    length = notation.text(size)
    return [own for own in (f"{name} {length}".strip(), name, length, _plain(size)) if own]


def _plain(value: Amount) -> str:
    if isinstance(value, int):
        return str(value)
    return Notation().decimal(value) if isinstance(value, Decimal) else repr(float(value))
