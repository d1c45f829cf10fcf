"""An executable written for 4189bca: a bin for each item. Never edit this file."""

import sys
from pathlib import Path

instance, output, seed, time_limit = sys.argv[1:]
assert Path(instance).read_text() == sys.stdin.read()
assert int(seed) >= 0 and float(time_limit) == 30
count = int(Path(instance).read_text().split()[0])
Path(output).write_text("\n".join([*map(str, range(count)), "bound 1", "evaluations 7"]))
