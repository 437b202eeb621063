"""Write events as JSON Lines, so that a run cut short still leaves a trace that opens."""

import os
import zlib
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from pathlib import Path
from typing import BinaryIO

import msgspec

from tracer.errors import InputError
from tracer.files.writing import check_target, is_a_device, writing
from tracer.model.events import Event, Generation, Started
from tracer.trace.formats import as_written
from tracer.trace.reading import begins_like_trace, has_first_line, may_hold_what_if

# At most this much of a run is lost when it is killed.
_BUFFER_BYTES = 2**17
_PIECE_EVENTS = 512


def encoded(batches: Iterable[Sequence[Event]]) -> Iterator[bytes]:
    """In pieces that stay in the processor's cache, and that a screen can check between two key presses."""
    encode = msgspec.json.Encoder().encode_lines
    for batch in batches:
        if batch and isinstance(batch[0], Started):
            yield encode([as_written(batch[0])])
            batch = batch[1:]
        for start in range(0, len(batch), _PIECE_EVENTS):
            yield encode(batch[start : start + _PIECE_EVENTS])


def gzipped(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """One gzip stream with no name or time in it. What has been given out always unpacks."""
    packer = zlib.compressobj(3, wbits=31)
    waiting, source = _BUFFER_BYTES, iter(chunks)
    while True:
        # Only here may the stream be closed on an interrupt. One that strikes below can lose packed bytes, and an
        # ending after such a gap would damage the file, where a stream that merely stops still opens.
        try:
            chunk = next(source, None)
        except (Exception, KeyboardInterrupt):
            yield packer.flush()
            raise
        if chunk is None:
            break
        packed = packer.compress(chunk)
        waiting += len(chunk)
        if waiting >= _BUFFER_BYTES:
            packed += packer.flush(zlib.Z_SYNC_FLUSH)
            waiting = 0
        yield packed
    yield packer.flush()


def packed_for(path: Path, chunks: Iterable[bytes]) -> Iterable[bytes]:
    return gzipped(chunks) if path.suffix.lower() == ".gz" else chunks


def check_trace_target(path: Path, inputs: Iterable[Path], force: bool) -> None:
    """A trace may replace an earlier trace, which its scenario can make again, but nothing else unless forced."""
    is_trace = not force and begins_like_trace(path)
    check_target(path, inputs, force or is_trace)
    if is_trace and may_hold_what_if(path):
        raise InputError(
            f"{path}: this is a saved what-if or a damaged trace, which no scenario can make again. "
            "Choose another name, or add --force to replace it."
        )


class TraceWriter:
    """Writes a batch at a time, since half a trace is worth having, unlike half a report.

    An older file of the same name stays until the run has ended well. Meanwhile the new trace grows beside it.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self.partial: Path | None = None  # after a failure or an interrupt, the file that holds the run so far
        self.has_older = False
        self._has_population = False

    def write(self, batches: Iterable[Sequence[Event]]) -> None:
        with writing(self.path):
            if is_a_device(self.path):
                self._write_to(self.path.open("wb"), batches)
                return
            self.has_older = has_older = self.path.exists() and self.path.stat().st_size > 0
            growing = _unused_name_beside(self.path) if has_older else self.path
            file = growing.open("xb" if has_older else "wb", buffering=_BUFFER_BYTES)
            try:
                self._write_to(file, batches)
            except BaseException as error:
                # Someone who is mending a formula should not find one more file after each try.
                failed_at_once = has_older and isinstance(error, InputError) and not self._has_population
                if failed_at_once or not has_first_line(growing):
                    growing.resolve().unlink()
                else:
                    self.partial = growing
                raise
            if has_older:
                self.partial = growing
                growing.replace(self.path.resolve())
                self.partial = None

    def _write_to(self, file: BinaryIO, batches: Iterable[Sequence[Event]]) -> None:
        with file:
            for number, chunk in enumerate(packed_for(self.path, encoded(self._watched(batches)))):
                file.write(chunk)
                if not number:  # with its first line on disk, the file is a trace
                    file.flush()

    def _watched(self, batches: Iterable[Sequence[Event]]) -> Iterator[Sequence[Event]]:
        for batch in batches:
            self._has_population |= isinstance(batch[-1], Generation)
            yield batch


def _unused_name_beside(path: Path) -> Path:
    """Such as mine.unfinished.jsonl.gz, which opens like any trace."""
    path = path.resolve() if path.is_symlink() else path
    suffix = "".join(path.suffixes[-2:]) if path.suffix.lower() == ".gz" else path.suffix
    stem = path.name.removesuffix(suffix)[:50]
    names = (path.with_name(f"{stem}.unfinished{f'-{number}' * (number > 1)}{suffix}") for number in count(1))
    return next(name for name in names if not os.path.lexists(name))
