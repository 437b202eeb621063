"""Writing files so that nothing of the user's is lost."""

import errno
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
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


@contextmanager
def whole_file(path: Path) -> Iterator[BinaryIO]:
    """A file that appears under its name only once it is complete."""
    with writing(path):
        if path.exists() and not path.is_file():  # a device or a pipe must not be replaced
            with path.open("wb") as stream:
                yield stream
            return
        target = path.resolve()
        # Not hidden: a program that is killed outright cannot remove it, so its owner must be able to see it.
        draft = target.with_name(f"{target.name[:50]}.{os.getpid()}.part")
        try:
            with draft.open("wb") as file:
                yield file
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def write_whole(contents: Mapping[Path, bytes]) -> None:
    """No file appears until all of them are written."""
    with ExitStack() as stack:
        for path, content in contents.items():
            file = stack.enter_context(whole_file(path))
            file.write(content)
            file.flush()
