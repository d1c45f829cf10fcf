"""`make best-known`: rebuild instances/best_known.csv from runs of `auto`. It resumes."""

import subprocess
import sys
from pathlib import Path

from benchmarks.measure import sets
from binbench.datasets.catalogue import GENERATED, catalogue, groups
from binbench.datasets.locations import shipped
from binbench.store.reading import read_rows

OTHERS = [name for name in catalogue() if name not in groups()["classic"]]
LOOK_ALIKES = [name + GENERATED for name, entry in catalogue().items() if entry.files]
CAMPAIGNS = [
    f"--published-only --time-limit 60 {sets('classic')}",
    f"--published-only --time-limit 10 {sets(' '.join(OTHERS))}",
    f"--time-limit 10 {sets(' '.join(LOOK_ALIKES))}",
]


def main(folder: str, *options: str) -> None:
    for campaign in CAMPAIGNS:
        command = f"run --algo auto --no-stop-at-known {campaign}".split()
        subprocess.run(
            [sys.executable, "-m", "binbench", *command, *options, "--out", folder], check=True
        )
    table: dict[str, tuple[str, int, int]] = {}
    for row in read_rows(Path(folder), print):
        if row.algo == "auto" and row.objective is not None:
            _, lower, upper = table.get(row.fingerprint, (row.set, 0, row.objective))
            table[row.fingerprint] = row.set, max(lower, row.lower_bound), min(upper, row.objective)
    lines = sorted(f"{name},{key},{lower},{upper}\n" for key, (name, lower, upper) in table.items())
    text = "set,fingerprint,lower,upper\n" + "".join(lines)
    (shipped("instances") / "best_known.csv").write_text(text)


if __name__ == "__main__":
    main(*sys.argv[1:])
