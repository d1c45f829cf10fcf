"""The members of zip, tar and gzip files. They are read in memory, never unpacked."""

import gzip
import io
import lzma
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import IO

from binbench.model.errors import InputError

MAX_BYTES = 256 * 2**20
"""For a file, and for all that an archive unpacks to."""
NO_INSTANCES = (".", "~$", "__macosx", "readme", "license", "licence")
ZIP, GZIP = (b"PK\3\4", b"PK\5\6"), b"\x1f\x8b"
ARCHIVE_FAULTS = (
    zipfile.BadZipFile,
    tarfile.TarError,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
)


def is_wanted(relative: str) -> bool:
    return not any(part.lower().startswith(NO_INSTANCES) for part in PurePosixPath(relative).parts)


def parts_of(label: str, name: str, data: bytes) -> Iterator[tuple[str, str, bytes]]:
    """The file itself, or an archive's members: each with its label and its name."""
    if not (data.startswith((*ZIP, GZIP)) or data[257:262] == b"ustar") or _is_workbook(
        label, data
    ):
        yield label, name, data
        return
    if data.startswith(GZIP):
        with gzip.open(io.BytesIO(data)) as stream:
            data = read_at_most(stream, MAX_BYTES, label)  # type: ignore[arg-type]
        if data[257:262] != b"ustar":
            yield label, name.removesuffix(".gz"), data
            return
    allowed = MAX_BYTES
    for member_name, member in _members(data):
        content = read_at_most(member, allowed, label)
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
                if not name.endswith("/") and is_wanted(name):
                    yield name, archive.open(name)
        return
    with tarfile.open(fileobj=io.BytesIO(data)) as tape:
        for entry in tape:
            if entry.isfile() and is_wanted(entry.name) and (member := tape.extractfile(entry)):
                yield entry.name, member


def read_at_most(stream: IO[bytes], allowed: int, label: str) -> bytes:
    chunks = []
    while chunk := stream.read(1 << 20):
        chunks.append(chunk)
        if (allowed := allowed - len(chunk)) < 0:
            raise _too_large(label)
    return b"".join(chunks)
