"""Instances from a file, a folder or an archive. Archives are read in memory, never unpacked."""

import gzip
import io
import lzma
import sys
import tarfile
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import IO

from binbench.model.errors import InputError, Notify
from binbench.model.instance import Instance
from binbench.readers.content import interpret
from binbench.readers.items import build
from binbench.readers.options import ReadOptions
from binbench.readers.text import Source, decode
from binbench.readers.workbooks import workbook

MAX_BYTES = 256 * 2**20
"""For a file, and for all that an archive unpacks to."""
NO_INSTANCES = (".", "~$", "__macosx", "readme", "license", "licence")
SUFFIXES = (".txt", ".bpp", ".dat", ".csp", ".csv", ".tsv", ".json", ".xlsx")
ZIP, GZIP = (b"PK\3\4", b"PK\5\6"), b"\x1f\x8b"
STANDARD_INPUT = Path("-")
ARCHIVE_FAULTS = (
    zipfile.BadZipFile,
    tarfile.TarError,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
)


def read_instances(
    path: Path, options: ReadOptions | None = None, notify: Notify = lambda message: None
) -> list[Instance]:
    """All the instances at a path, in a fixed order and with distinct names."""
    try:
        files = _files_in(path) if path.is_dir() else [path]
        instances = [
            i for file in files for i in _read_file(file, options or ReadOptions(), notify)
        ]
    except OSError as error:
        raise InputError(f"{error.filename or path}: {error.strerror}") from None
    if not instances:
        raise InputError(f"{path}: there is no instance in it")
    for instance in instances:
        if not instance.size:
            notify(f"{path}: {instance.name} has no items")
    return _with_distinct_names(instances)


def read_text(path: Path) -> Source:
    try:
        with path.open("rb") as stream:
            return _source(str(path), path.name, _read(stream, MAX_BYTES, str(path)))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None


def _files_in(folder: Path) -> list[Path]:
    found = (file for file in sorted(folder.rglob("*")) if file.is_file())
    return [file for file in found if _wanted(file.relative_to(folder).as_posix())]


def _wanted(relative: str) -> bool:
    return not any(part.lower().startswith(NO_INSTANCES) for part in PurePosixPath(relative).parts)


def _read_file(file: Path, options: ReadOptions, notify: Notify) -> list[Instance]:
    if file == STANDARD_INPUT:
        label, name, data = (
            "standard input",
            "stdin",
            _read(sys.stdin.buffer, MAX_BYTES, "standard input"),
        )
    else:
        with file.open("rb") as stream:
            label, name, data = str(file), file.name, _read(stream, MAX_BYTES, str(file))
    try:
        parts = list(_parts(label, name, data))
    except (*ARCHIVE_FAULTS, RuntimeError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{file}: the archive is damaged or unreadable ({error})") from None
    instances = []
    for label, name, data in parts:
        source = _source(label, name, b"")
        if data.startswith(ZIP):
            instances.append(build(source, workbook(source, data, options, notify), options))
        else:
            source = replace(source, text=decode(data, label, options.encoding, notify))
            instances += interpret(source, options, notify)
    return instances


def _parts(label: str, name: str, data: bytes) -> Iterator[tuple[str, str, bytes]]:
    """The file itself, or an archive's members: each with its label and its name."""
    if not (data.startswith((*ZIP, GZIP)) or data[257:262] == b"ustar") or _is_workbook(
        label, data
    ):
        yield label, name, data
        return
    if data.startswith(GZIP):
        with gzip.open(io.BytesIO(data)) as stream:
            data = _read(stream, MAX_BYTES, label)  # type: ignore[arg-type]
        if data[257:262] != b"ustar":
            yield label, name.removesuffix(".gz"), data
            return
    allowed = MAX_BYTES
    for member_name, member in _members(data):
        content = _read(member, allowed, label)
        allowed -= len(content)
        if content.startswith(ZIP) and not _is_workbook(label, content):
            raise InputError(
                f"{label}, member {member_name}: unpack an archive within an archive first"
            )
        yield f"{label}, member {member_name}", PurePosixPath(member_name).name, content


def _is_workbook(label: str, data: bytes) -> bool:
    if not data.startswith(ZIP):
        return False
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
            raise _too_large(label)
        return "xl/workbook.xml" in archive.namelist()


def _too_large(label: str) -> InputError:
    return InputError(f"{label}: it holds more than {MAX_BYTES >> 20} MiB, the limit")


def _members(data: bytes) -> Iterator[tuple[str, IO[bytes]]]:
    if data.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            for name in sorted(archive.namelist()):
                if not name.endswith("/") and _wanted(name):
                    yield name, archive.open(name)
        return
    with tarfile.open(fileobj=io.BytesIO(data)) as tape:
        for entry in tape:
            if entry.isfile() and _wanted(entry.name) and (member := tape.extractfile(entry)):
                yield entry.name, member


def _read(stream: IO[bytes], allowed: int, label: str) -> bytes:
    chunks = []
    while chunk := stream.read(1 << 20):
        chunks.append(chunk)
        if (allowed := allowed - len(chunk)) < 0:
            raise _too_large(label)
    return b"".join(chunks)


def _source(label: str, file_name: str, data: bytes) -> Source:
    name = file_name.rpartition(".")[0] if file_name.lower().endswith(SUFFIXES) else file_name
    return Source(label, name, decode(data, label))


def _with_distinct_names(instances: list[Instance]) -> list[Instance]:
    seen: Counter[str] = Counter()
    named = []
    for instance in instances:
        seen[instance.name] += 1
        repeat = seen[instance.name]
        named.append(
            replace(instance, name=f"{instance.name}~{repeat}") if repeat > 1 else instance
        )
    return named
