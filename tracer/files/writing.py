"""Writing files so that nothing of the user's is lost."""

import errno
import os
import secrets
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from tracer.errors import InputError

TEMPORARY_FOLDER = "the temporary folder"


def check_target(path: Path, inputs: Iterable[Path] = (), force: bool = False) -> None:
    """Refuse to write over an input, or over any other file without `force`."""
    with writing(path):
        if path.is_dir():
            raise InputError(f"{path}: this is a folder. Give a file name.")
        if not path.parent.is_dir():
            raise InputError(f"{path}: the folder {path.parent} does not exist. Create it, or choose another.")
        if not path.is_file():
            return
        if any(source.exists() and path.samefile(source) for source in inputs):
            raise InputError(f"{path}: this is one of the inputs, and is never written over. Choose another name.")
        if not force and path.stat().st_size:  # an empty file holds nothing to lose
            raise InputError(f"{path}: already exists. Choose another name, or add --force to replace it.")
        if os.name == "nt":  # Windows cannot replace a file that is open, which is best learned before the work
            path.open("r+b").close()


@contextmanager
def writing(place: Path | str) -> Iterator[None]:
    """Turn the system's refusals to write into messages."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{place}: cannot be written ({error.strerror or error}). {_cure(place, error)}") from None


def _cure(place: Path | str, error: OSError) -> str:
    if place == TEMPORARY_FOLDER:
        return "Free space there, or name another folder in the environment variable TMPDIR."
    if isinstance(error, PermissionError):
        return "If another program has it open, close it there. Otherwise choose another place."
    if error.errno in (errno.EINVAL, errno.ENAMETOOLONG):
        return 'Choose a shorter name, without any of < > : " | ? *'
    return "Free space or choose another place."


def is_a_device(path: Path) -> bool:
    """Or a pipe. It is written to, and never replaced."""
    return path.exists() and not path.is_file()


def _beside(target: Path, suffix: str) -> Path:
    """Not hidden: a program that is killed outright cannot remove it, so its owner must be able to see it."""
    return target.with_name(f"{target.name[:50]}.{secrets.token_hex(4)}{suffix}")


@contextmanager
def whole_file(path: Path) -> Iterator[BinaryIO]:
    """A file that appears under its name only once it is complete."""
    with writing(path):
        if is_a_device(path):
            with path.open("wb") as stream:
                yield stream
            return
        draft = _beside(path.resolve(), ".part")
        try:
            with draft.open("wb") as file:
                yield file
            draft.replace(path.resolve())
        finally:
            draft.unlink(missing_ok=True)


def write_whole(contents: Mapping[Path, bytes], outdated: Iterable[Path] = ()) -> None:
    """All of the files or none, since a worksheet must never lie beside another's key. `outdated` go with the old."""
    if len(contents) == 1 and not outdated:
        ((path, content),) = contents.items()
        with whole_file(path) as file:
            file.write(content)
        return
    drafts: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            with writing(path):
                if not is_a_device(path):
                    drafts[path] = _beside(path.resolve(), ".part")
                drafts.get(path, path).write_bytes(content)
        _put_in_place(drafts, outdated)
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)


def _put_in_place(drafts: Mapping[Path, Path], outdated: Iterable[Path]) -> None:
    """The old files are set aside first, so that all can be undone if one of them is open, which Windows minds."""
    old = {path: path for path in outdated} | {path: path.resolve() for path in drafts if path.is_file()}
    set_aside = [(path, file, _beside(file, ".old.part")) for path, file in old.items()]
    begun = []
    try:
        for path, source, target in [*set_aside, *((path, draft, path.resolve()) for path, draft in drafts.items())]:
            if source.exists():  # on macOS and Windows, ann.md has gone with Ann.md
                begun.append((source, target))
                with writing(path):
                    source.replace(target)
    except BaseException:
        for source, target in reversed(begun):
            if not source.exists():
                target.replace(source)
        raise
    for _, _, aside in set_aside:
        aside.unlink(missing_ok=True)
