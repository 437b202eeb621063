"""The bytes of a trace file, in whatever wrapping it was saved, and its lines as events."""

import codecs
import gzip
import re
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO

import msgspec
from msgspec.structs import replace

from tracer.errors import InputError, excerpt
from tracer.files.text import reading, unicode_encoding
from tracer.model.events import Event, Started
from tracer.model.scenario import Scenario
from tracer.scenario.dispatch.old_formats import as_older_formats_meant
from tracer.scenario.schema import convert
from tracer.trace.formats import NEWEST_FORMAT

CHUNK_BYTES = 2**18
MAX_LINE_BYTES = 16 * 2**20
MAX_UNPACKED_BYTES = 8 * 2**30
# Real traces pack about 5 to 60 times; only padding packs near gzip's ceiling of 1,030.
MAX_PACKING_RATIO = 500
RESTORE = "Restore the file, or run its scenario again."

DECODER: msgspec.json.Decoder[Event] = msgspec.json.Decoder(Event)
_GZIP = b"\x1f\x8b"
_SAVED_OTHERWISE = {
    rb"\A\{\Z|\A\[": "this JSON is indented or is one array",
    rb'\A"\{': "a spreadsheet has put its lines in quotation marks",
    rb"\}\r\{": "its lines end with CR alone, not LF or CRLF",
}
_STARTED = re.compile(rb'"type"\s*:\s*"started"')
_CHANGED = re.compile(rb'"type"\s*:\s*"changed"')


def looks_like_trace(path: Path) -> bool:
    if path.suffix.lower() in (".jsonl", ".gz", ".ndjson", ".json"):
        return True
    return begins_like_trace(path)


def _contents(path: Path) -> Iterator[bytes]:
    with reading(), path.open("rb") as file:
        yield from unpacked(file)


def _first_line(path: Path) -> bytes:
    """With its newline, if it has one. Empty if the file cannot be read."""
    head = b""
    with suppress(OSError, InputError):
        for chunk in _contents(path) if path.is_file() else ():
            head = (head + chunk).lstrip()
            if b"\n" in head or len(head) > MAX_LINE_BYTES or head[:1] not in b"{":
                break
    return head[: head.find(b"\n") + 1 or None]


def begins_like_trace(path: Path) -> bool:
    line = _first_line(path)
    return line.startswith(b"{") and bool(_STARTED.search(line))


def has_first_line(path: Path) -> bool:
    """Without it, a trace that was cut short does not open."""
    return _first_line(path).endswith(b"\n")


def may_hold_what_if(path: Path) -> bool:
    """True too if the trace cannot be read to its end."""
    tail = b""
    try:
        for chunk in _contents(path):
            text = tail + chunk
            if b'"changed"' in text and _CHANGED.search(text):
                return True
            tail = text[-100:]
    except InputError:
        return True
    return False


def is_plain(file: IO[bytes]) -> bool:
    """Whether offsets into the file itself are offsets into its lines."""
    if not file.seekable():
        return False
    head = file.read(400)
    file.seek(0)
    return not head.startswith(_GZIP) and not unicode_encoding(head)


def unpacked(file: IO[bytes]) -> Iterator[bytes]:
    """UTF-8 chunks of the file."""
    with reading():
        is_gzip = file.peek(2).startswith(_GZIP)  # type: ignore[attr-defined]
        chunks = _gunzipped(file) if is_gzip else iter(lambda: file.read(CHUNK_BYTES), b"")
        first = next(chunks, b"")
        if first.startswith(b"PK\x03\x04"):
            raise InputError("this is a zip or an Office file, and not a trace. If a trace is inside, unpack it.")
        encoding = unicode_encoding(first)
        if not encoding:
            yield first
            yield from chunks
            return
        decoder = codecs.getincrementaldecoder(encoding)(errors="replace")
        yield decoder.decode(first).encode()
        for chunk in chunks:
            yield decoder.decode(chunk).encode()


def _gunzipped(file: IO[bytes]) -> Iterator[bytes]:
    total = 0
    with gzip.GzipFile(fileobj=file, mode="rb") as stream:
        try:
            while chunk := stream.read1(CHUNK_BYTES):
                total += len(chunk)
                padded = total > MAX_LINE_BYTES and file.seekable() and total > MAX_PACKING_RATIO * file.tell()
                if total > MAX_UNPACKED_BYTES or padded:
                    raise InputError(
                        f"unpacks past the limit of {MAX_UNPACKED_BYTES // 2**30} GiB or {MAX_PACKING_RATIO} times its "
                        "size. If it is a real trace, unpack it first."
                    )
                yield chunk
        except EOFError:
            return  # cut short: the trace will say that it is incomplete
        except (gzip.BadGzipFile, zlib.error) as error:
            raise InputError(f"the gzip data is damaged ({error}). {RESTORE}") from None


def decode_first(line: bytes) -> Started:
    """The format is checked before anything else, because a newer one may differ in every other way."""
    for pattern, how in _SAVED_OTHERWISE.items():
        if re.search(pattern, line.strip()):
            raise InputError(f"{how}, and a trace has one whole event on each plain line. Save it that way.")
    try:
        data = msgspec.json.decode(line)
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        cause = "it is not UTF-8; save it again as UTF-8" if isinstance(error, UnicodeError) else error
        raise InputError(
            f"not the first line of a trace ({cause}). 'ga-tracer run SCENARIO -o FILE' makes one."
        ) from None
    if not isinstance(data, dict) or data.get("type") != "started":
        raise InputError(f"a trace begins with a 'started' event. {RESTORE}")
    version = data.get("format")
    if type(version) is not int or version < 1:
        raise InputError(f"'format' must be a whole number from 1, not {excerpt(repr(version))}. {RESTORE}")
    if version > NEWEST_FORMAT:
        raise InputError(
            f"this trace has format {excerpt(version)}, newer than format {NEWEST_FORMAT}. Upgrade ga-tracer."
        )
    scenario = convert(data.get("scenario"), Scenario)
    if scenario.dispatch and version < 4:
        scenario = replace(scenario, dispatch=as_older_formats_meant(scenario.dispatch))
    return Started(version, scenario)


def decode_line(line: bytes) -> Event:
    try:
        return DECODER.decode(line)
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise InputError(f"damaged: {excerpt(error, 150)}.") from None
