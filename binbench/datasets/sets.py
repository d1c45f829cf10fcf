"""Sets by name: from the data folder, by download, or as their look-alikes."""

import tempfile
from collections.abc import Iterable
from itertools import count
from pathlib import Path
from typing import NamedTuple

from binbench.datasets.catalogue import (
    GENERATED,
    CatalogueSet,
    catalogue,
    contents_digest,
    expand,
    set_names,
)
from binbench.datasets.download import Downloader, UnavailableError
from binbench.datasets.generators import generate
from binbench.datasets.locations import data_folder
from binbench.model.errors import InputError, Notify
from binbench.model.instance import Instance
from binbench.readers.files import read_instances
from binbench.readers.options import ReadOptions


class InstanceSet(NamedTuple):
    name: str
    instances: list[Instance]


def load_sets(names: Iterable[str], published_only: bool, notify: Notify) -> list[InstanceSet]:
    """One for each single set, in order.

    A published set that cannot be had gives way to its look-alike, under the `-gen` name.
    """
    downloader, loaded = Downloader(), []
    missing: dict[str, list[str]] = {}
    for name in expand(names):
        entry = catalogue()[name.removesuffix(GENERATED)]
        if entry.files and name == entry.name:
            try:
                loaded.append(InstanceSet(name, published(entry, downloader, notify)))
                continue
            except UnavailableError as error:
                missing.setdefault(str(error), []).append(name)
                name += GENERATED
        elif entry.files and published_only:
            raise InputError(f"{name} is a generated look-alike, which --published-only forbids")
        loaded.append(InstanceSet(name, generate(entry)))
    for reason, absent in missing.items():
        if published_only:
            raise UnavailableError(how_to_get(absent, reason))
        stand_ins = ", ".join(name + GENERATED for name in absent)
        notify(f"{how_to_get(absent, reason)}\nRunning the generated look-alike: {stand_ins}.")
    return loaded


def how_to_get(names: list[str], reason: str) -> str:
    options = " ".join(f"--set {name}" for name in names)
    return (
        f"No published data for {', '.join(names)} in {data_folder()}: {reason}.\n"
        f"To get it, run `binbench fetch {options}` with a network, "
        "or point BINBENCH_DATA at a copy of the data folder."
    )


def load_path(
    path: Path, options: ReadOptions | None = None, notify: Notify = lambda message: None
) -> InstanceSet:
    """A user's file or folder. Files of one instance each share the name of their folder."""
    instances = read_instances(path, options, notify)
    full = path.absolute()
    name = full.resolve().name if path.is_dir() else full.stem
    if len(instances) == 1 and not path.is_dir():
        name = full.parent.resolve().name
    return InstanceSet(f"file:{name}" if name in set_names() or not name else name, instances)


def on_disk(entry: CatalogueSet) -> bool:
    return all((data_folder() / file.path).is_file() for file in entry.files)


def published(entry: CatalogueSet, downloader: Downloader, notify: Notify) -> list[Instance]:
    """The published instances, verified, and downloaded first if need be."""
    damage = ""
    if on_disk(entry):
        try:
            return _read_verified(entry, data_folder())
        except InputError as error:
            damage = f"the copy there is damaged ({error}), and "
    try:
        return _download(entry, downloader, notify)
    except UnavailableError as error:
        raise UnavailableError(f"{damage}{error}") from None
    except OSError as error:
        raise UnavailableError(f"{damage}cannot write there ({error.strerror})") from None


def _read_verified(entry: CatalogueSet, folder: Path) -> list[Instance]:
    instances = [i for file in entry.files for i in read_instances(folder / file.path)]
    if contents_digest(instances) != entry.contents:
        raise InputError(f"{entry.files[0].path}: its instances are not the published ones")
    return instances


def _download(entry: CatalogueSet, downloader: Downloader, notify: Notify) -> list[Instance]:
    folder = data_folder()
    with tempfile.TemporaryDirectory() as staging:
        for file in entry.files:
            downloader.fetch(file, Path(staging, file.path))
        try:
            instances = _read_verified(entry, Path(staging))
        except InputError:
            raise UnavailableError("the download does not match its checksum") from None
        for file in entry.files:
            _install(Path(staging, file.path).read_bytes(), folder / file.path, notify)
    notify(f"Downloaded {entry.name} to {folder}.")
    return instances


def _install(data: bytes, target: Path, notify: Notify) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    if target.exists() and target.read_bytes() != data:
        names = (target.with_name(f"{target.name}.damaged{k or ''}") for k in count())
        aside = target.rename(next(name for name in names if not name.exists()))
        notify(f"Moved a damaged file aside, to {aside}.")
    with tempfile.TemporaryDirectory(dir=target.parent) as beside:  # renaming there is atomic
        Path(beside, target.name).write_bytes(data)
        Path(beside, target.name).replace(target)
