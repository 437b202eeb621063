"""The files that a class hands in, from folders and zips. A zip is read in memory, so nothing in it is ever written."""

import os
import re
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from io import BytesIO
from itertools import takewhile
from pathlib import Path, PurePosixPath

from tracer.errors import InputError
from tracer.files.text import MAX_FILE_BYTES, read_bytes, reading, within_limit
from tracer.teaching.classes.record import KEYS, RECORD, SHEETS

MAX_FILES = 10_000  # in all, and so in any one zip
MAX_UNPACKED_BYTES = 2**30  # of one zip, with those inside it
MAX_DEPTH = 3  # of zips inside zips
_MAX_INNER_ZIP_BYTES = 64 * 2**20
_LEAST_OF_A_CLASS = 3  # files; fewer may all be of one student
_LITTER = ("__MACOSX", "Thumbs.db", "desktop.ini")
_OF_AN_OFFICE_FILE = {"[Content_Types].xml", "mimetype", "Index/Document.iwa"}
_IS_UTF8, _IS_ENCRYPTED = 0x800, 0x1


@dataclass(frozen=True)
class HandedIn:
    name: str  # to tell the teacher, with any zip that it is in
    trail: str  # the part of that in which a course site may have put a student's name
    read: Callable[[], bytes]  # raises InputError

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.trail).suffix


def _refusal(name: str, trail: str, why: str) -> HandedIn:
    def read() -> bytes:
        raise InputError(why)

    return HandedIn(name, trail, read)


def _is_litter(name: str) -> bool:
    """What a system or an office program leaves beside people's files."""
    return name in _LITTER or (name.startswith((".", "~$")) and name not in (".", ".."))


def gather(named: Sequence[Path], issued: Path, outputs: Sequence[Path]) -> list[HandedIn]:
    """A folder that holds the class's own, or the outputs of an earlier marking, is read without those."""
    own = [issued / name for name in (SHEETS, KEYS, RECORD)] + list(issued.glob("all-*.*"))
    passed_over, files = {each.resolve() for each in (*own, *outputs)}, list[HandedIn]()
    seen: set[Path] = set()
    for top in named:
        if not top.exists():
            raise InputError(f"{top}: no such file or folder. Check the name.")
        for path in _walk(top, passed_over) if top.is_dir() else [top]:
            if path.resolve() not in seen:
                seen.add(path.resolve())
                whole = Path(os.path.abspath(path))
                depth = len(path.relative_to(top).parts) + 1 if top.is_dir() else 2
                files += _of_a_file(path, "/".join(whole.parts[-depth:]))
            if len(files) > MAX_FILES:
                raise InputError(f"{top}: more than the limit of {MAX_FILES:,} files. Name only what was handed in.")
    if not files:
        raise InputError(f"{', '.join(map(str, named))}: there is no file to mark. Name what the class handed in.")
    return _without_their_common_start(files)


def _without_their_common_start(files: list[HandedIn]) -> list[HandedIn]:
    """That names the assignment and no student, even if it is "to mark" and one of them is called Mark."""
    if len(files) < _LEAST_OF_A_CLASS:
        return files
    places = zip(*(re.findall("[^/_]*[/_]", each.trail) for each in files), strict=False)
    common = "".join(parts[0] for parts in takewhile(lambda parts: len({*parts}) == 1, places))
    return [replace(each, trail=each.trail.removeprefix(common)) for each in files]


def _walk(top: Path, passed_over: set[Path]) -> Iterator[Path]:
    for folder, inner, names in os.walk(top):

        def is_wanted(name: str, folder: str = folder) -> bool:
            return not _is_litter(name) and Path(folder, name).resolve() not in passed_over

        inner[:] = sorted(filter(is_wanted, inner))
        paths = (Path(folder, name) for name in sorted(filter(is_wanted, names)))
        yield from (path for path in paths if path.is_file())


def _of_a_file(path: Path, trail: str) -> list[HandedIn]:
    try:
        with reading():
            if found := _as_a_zip(path, path.suffix):
                found.close()
                # It is opened anew for reading, since a class may have more zips than a process can hold open.
                source = BytesIO(path.read_bytes()) if path.stat().st_size <= MAX_FILE_BYTES else path
                return list(_Unpacking().files(zipfile.ZipFile(source), str(path), trail, 1))
    except InputError as error:
        return [_refusal(str(path), trail, str(error))]
    return [HandedIn(str(path), trail, partial(read_bytes, path))]


def _as_a_zip(source: Path | BytesIO, suffix: str) -> zipfile.ZipFile | None:
    """None for any other file, and for a workbook or a document, which are zips too."""
    try:
        archive = zipfile.ZipFile(source)
    except (zipfile.BadZipFile, ValueError, NotImplementedError, EOFError):
        if suffix.lower() == ".zip":
            raise InputError("this zip is damaged, or was cut short. Download it again.") from None
        return None
    if _OF_AN_OFFICE_FILE.isdisjoint(archive.namelist()):
        return archive
    archive.close()
    return None


def _name_of(entry: zipfile.ZipInfo) -> str:
    """Many programs write names in UTF-8 and do not say so."""
    name = entry.filename
    if not entry.flag_bits & _IS_UTF8:
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return name.replace("\\", "/")


def _unpacked(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, most: int) -> bytes:
    """No more than one byte past `most`, whatever size the zip claims."""
    if entry.flag_bits & _IS_ENCRYPTED:
        raise InputError("it has a password. Unpack the zip, and name its folder.")
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # no other can be read a part at a time
        raise InputError("it is packed in an unusual way. Unpack the zip, and name its folder.")
    try:
        with archive.open(entry) as file:
            return file.read(most + 1)
    except Exception as error:  # of the archive, or of its compression
        raise InputError(f"it is damaged in the zip ({error}). Download that again.") from None


def _read_entry(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    return within_limit(_unpacked(archive, entry, MAX_FILE_BYTES))


class _Unpacking:
    """One zip, with all that is inside it."""

    def __init__(self) -> None:
        self.count = self.size = 0

    def _admit(self, entries: Sequence[zipfile.ZipInfo]) -> None:
        count, size = self.count + len(entries), self.size + sum(map(_bytes_read_of, entries))
        cure = "Unpack it, and name the sheets."
        if count > MAX_FILES:
            raise InputError(f"this zip holds more than the limit of {MAX_FILES:,} files. {cure}")
        if size > MAX_UNPACKED_BYTES:
            raise InputError(f"this zip unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20:,} MiB. {cure}")
        self.count, self.size = count, size

    def files(self, archive: zipfile.ZipFile, name: str, trail: str, depth: int) -> Iterator[HandedIn]:
        self._admit(archive.infolist())
        for own, entry in sorted(((_name_of(each), each) for each in archive.infolist()), key=lambda pair: pair[0]):
            if own.endswith("/") or any(map(_is_litter, own.split("/"))):
                continue
            place = f"{name}/{own}", f"{trail}/{own}"
            try:
                if own.lower().endswith(".zip"):
                    yield from list(self._inner(archive, entry, *place, depth + 1))
                else:
                    yield HandedIn(*place, partial(_read_entry, archive, entry))
            except InputError as error:
                yield _refusal(*place, str(error))

    def _inner(
        self, archive: zipfile.ZipFile, entry: zipfile.ZipInfo, name: str, trail: str, depth: int
    ) -> Iterator[HandedIn]:
        if depth > MAX_DEPTH:
            raise InputError(f"it is past the limit of {MAX_DEPTH} zips inside one another. Unpack it.")
        if entry.file_size > _MAX_INNER_ZIP_BYTES:
            raise InputError(f"a zip inside a zip has a limit of {_MAX_INNER_ZIP_BYTES // 2**20} MiB. Unpack it.")
        if inner := _as_a_zip(BytesIO(_unpacked(archive, entry, _MAX_INNER_ZIP_BYTES)), ".zip"):
            yield from self.files(inner, name, trail, depth)
        else:
            yield HandedIn(name, trail, partial(_read_entry, archive, entry))


def _bytes_read_of(entry: zipfile.ZipInfo) -> int:
    """One student's video is refused alone, and must not take the whole class past the limit."""
    return min(entry.file_size, _MAX_INNER_ZIP_BYTES if entry.filename.lower().endswith(".zip") else MAX_FILE_BYTES)
