"""The members of zip, RAR, tar and gzip files. They are read in memory, never unpacked."""

import gzip
import io
import lzma
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import PurePosixPath
from typing import IO, NamedTuple

from binbench.model.errors import InputError

MAX_BYTES = 256 * 2**20
"""For a file, and for all that an archive unpacks to."""
NO_INSTANCES = (".", "~$", "__macosx", "readme", "license", "licence")
ZIP, GZIP, RAR = (b"PK\3\4", b"PK\5\6"), b"\x1f\x8b", b"Rar!\x1a\x07"
ARCHIVE_FAULTS = (
    zipfile.BadZipFile,
    tarfile.TarError,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
)

Wanted = Callable[[str], bool]


def is_wanted(relative: str) -> bool:
    return not any(part.lower().startswith(NO_INSTANCES) for part in PurePosixPath(relative).parts)


class Part(NamedTuple):
    label: str
    path: str
    """Within the archive."""
    data: bytes


def parts_of(label: str, name: str, data: bytes, wanted: Wanted = is_wanted) -> Iterator[Part]:
    """The file itself, or an archive's members."""
    is_archive = data.startswith((*ZIP, GZIP, RAR)) or data[257:262] == b"ustar"
    if not is_archive or _is_workbook(label, data):
        yield Part(label, name, data)
        return
    if data.startswith(GZIP):
        with gzip.open(io.BytesIO(data)) as stream:
            data = read_at_most(stream, MAX_BYTES, label)  # type: ignore[arg-type]
        if data[257:262] != b"ustar":
            yield Part(label, name.removesuffix(".gz"), data)
            return
    allowed = MAX_BYTES
    members = _rar_members(label, data, wanted) if data.startswith(RAR) else _members(data, wanted)
    for member_name, member in members:
        content = read_at_most(member, allowed, label)
        allowed -= len(content)
        if content.startswith((*ZIP, RAR)) and not _is_workbook(label, content):
            raise InputError(
                f"{label}, member {member_name}: unpack an archive within an archive first"
            )
        yield Part(f"{label}, member {member_name}", member_name, content)


def _is_workbook(label: str, data: bytes) -> bool:
    if not data.startswith(ZIP):
        return False
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
            raise _too_large(label)
        return "xl/workbook.xml" in archive.namelist()


def _too_large(label: str) -> InputError:
    return InputError(f"{label}: it holds more than {MAX_BYTES >> 20} MiB, the limit")


def _members(data: bytes, wanted: Wanted) -> Iterator[tuple[str, IO[bytes]]]:
    if data.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            for name in sorted(archive.namelist()):
                if not name.endswith("/") and wanted(name):
                    yield name, archive.open(name)
        return
    with tarfile.open(fileobj=io.BytesIO(data)) as tape:
        for entry in tape:
            if entry.isfile() and wanted(entry.name) and (member := tape.extractfile(entry)):
                yield entry.name, member


def _rar_members(label: str, data: bytes, wanted: Wanted) -> Iterator[tuple[str, IO[bytes]]]:
    import rars

    limits = rars.ReadOptions(max_member_output_bytes=MAX_BYTES, max_total_output_bytes=MAX_BYTES)
    try:
        archive = rars.RarFile.from_bytes(data, options=limits)
        files = [entry for entry in archive.infolist() if not entry.is_dir()]
        if sum(entry.file_size for entry in files) > MAX_BYTES:
            raise _too_large(label)
        named = ((entry.filename.replace("\\", "/"), entry) for entry in files)
        chosen = sorted((pair for pair in named if wanted(pair[0])), key=lambda pair: pair[0])
        contents = archive.read_many([entry for _, entry in chosen], options=limits)
    except rars.PasswordRequired:
        raise InputError(f"{label}: it needs a password. Unpack it first.") from None
    except (rars.Error, MemoryError) as error:
        raise ValueError(error) from None
    for (name, _), content in zip(chosen, contents, strict=True):
        yield name, io.BytesIO(content)


def read_at_most(stream: IO[bytes], allowed: int, label: str) -> bytes:
    chunks = []
    while chunk := stream.read(1 << 20):
        chunks.append(chunk)
        if (allowed := allowed - len(chunk)) < 0:
            raise _too_large(label)
    return b"".join(chunks)
