"""Prints the lowest versions that pyproject.toml allows, as constraints for `make test-oldest`."""

import re
import tomllib
from pathlib import Path

if __name__ == "__main__":
    project = tomllib.loads(Path("pyproject.toml").read_text())["project"]
    for requirement in (*project["dependencies"], *project["optional-dependencies"]["mpi"]):
        name, lowest = re.match(r"([\w-]+)>=([\d.]+)", requirement).groups()
        print(f"{name}=={lowest}")
