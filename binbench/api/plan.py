"""A packing for each material of one list, with their total."""

from collections.abc import Callable
from dataclasses import dataclass

from binbench.api import written
from binbench.api.packing import Packing
from binbench.model.errors import printable
from binbench.model.notation import Amount, total
from binbench.model.words import counted

BY_BIN = ("bins", "sizes", "capacities", "starts", "offcuts", "names", "types")
"""The keys of a packing's JSON object that hold an entry for each bin."""
BY_GROUP = ("scaled_bound", "instance", "proof")
"""Those that only a group has."""


@dataclass(frozen=True, repr=False)
class Plan:
    packings: dict[str, Packing]
    """By material, in the order of the list."""

    @property
    def optimal(self) -> bool:
        return all(packing.optimal for packing in self.packings.values())

    @property
    def status(self) -> str:
        return "optimal" if self.optimal else "feasible"

    @property
    def objective(self) -> Amount:
        """The number of all bins, or their cost."""
        return total(packing.objective for packing in self.packings.values())

    @property
    def lower_bound(self) -> Amount:
        return total(packing.lower_bound for packing in self.packings.values())

    @property
    def waste(self) -> Amount:
        return total(packing.waste for packing in self.packings.values())

    @property
    def kerf_loss(self) -> Amount:
        return total(packing.kerf_loss for packing in self.packings.values())

    @property
    def precision(self) -> Amount:
        return total(packing.precision for packing in self.packings.values())

    def verdict(self) -> str:
        first = self._first
        answer = counted(sum(len(packing.positions) for packing in self.packings.values()), "bin")
        if first.instance.problem == "vsbpp":
            answer = f"Cost {first.objective_text(self.objective)} in {answer}"
        answer += f" for {counted(len(self.packings), 'group')}"
        if self.optimal and self.precision:
            return f"{answer}: proved optimal to within {float(self.precision):.1e}."
        if self.optimal:
            return f"{answer}: proved optimal."
        bound = first.objective_text(self.lower_bound)
        return f"{answer}: not proved optimal. A plan as low as {bound} may exist."

    def __repr__(self) -> str:
        return f"<Plan: {self.verdict()}>"

    def __str__(self) -> str:
        return self._sections(str)

    def as_text(self) -> str:
        """In full, with the positions of the cuts."""
        return self._sections(Packing.as_text)

    def as_json(self) -> str:
        """As for one packing, with positions in the whole list. `groups` has each one's figures."""
        parts = {name: written.json_object(packing) for name, packing in self.packings.items()}
        for name, part in parts.items():
            if group := self.packings[name].instance.group:
                part["bins"] = [[group.positions[item] for item in items] for items in part["bins"]]
        first = next(iter(parts.values()))
        answer = {key: own for key, own in first.items() if key not in BY_GROUP}
        answer |= {
            key: [own for part in parts.values() for own in part[key]]
            for key in BY_BIN
            if key in answer
        }
        answer |= {
            "status": self.status,
            "objective": self.objective,
            "lower_bound": written.safe_bound(self.lower_bound, self.objective),
            "waste": self.waste,
            "verdict": self.verdict(),
            "group_of_bin": [name for name, part in parts.items() for _ in part["bins"]],
            "groups": {
                name: {key: own for key, own in part.items() if key != "reading"}
                for name, part in parts.items()
            },
        }
        if any("precision" in part for part in parts.values()):
            answer["precision"] = self.precision
        return written.json_text(
            answer | ({"kerf_loss": self.kerf_loss} if self._first.kerf else {})
        )

    def as_csv(self) -> str:
        return written.csv_text(self.packings)

    def as_picture(self, kind: str) -> bytes:
        """As `pdf`, `svg` or `png`."""
        return written.picture(self.verdict(), self.packings, kind)

    @property
    def _first(self) -> Packing:
        return next(iter(self.packings.values()))

    def _sections(self, text_of: Callable[[Packing], str]) -> str:
        sections = [f"{printable(name)}\n{text_of(own)}" for name, own in self.packings.items()]
        bound = self._first.objective_text(self.lower_bound)
        closing = written.closing(self._first, self.waste, self.kerf_loss, bound)
        return "\n\n".join([*sections, f"Total\n{self.verdict()}\n{closing}"])
