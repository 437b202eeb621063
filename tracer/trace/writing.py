"""Write events as JSON Lines, so that a run cut short still leaves a trace that opens."""

import os
import zlib
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import msgspec

from tracer.files.writing import check_target, writing
from tracer.model.events import Event, Started
from tracer.trace.formats import as_written
from tracer.trace.reading import begins_like_trace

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
    check_target(path, inputs, force or begins_like_trace(path))


def write_trace(path: Path, batches: Iterable[Sequence[Event]]) -> None:
    """Straight into `path`, a batch at a time: unlike a report, half a trace is worth having."""
    with writing(path):
        if path.is_file() and os.name == "posix":
            path.resolve().unlink()  # a replay that has the old trace open keeps it
    with writing(path), path.open("wb", buffering=_BUFFER_BYTES) as file:
        for number, chunk in enumerate(packed_for(path, encoded(batches))):
            file.write(chunk)
            if not number:  # with its first line on disk, the file is a trace
                file.flush()
