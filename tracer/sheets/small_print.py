"""Bytes as lines of small print, which survive printing to PDF and saving in any other format.

A line is `GAT<format>-<code>-<number>-<letters>`. The code is a digest of the bytes, so damage shows. The letters are
base 32, which no program takes for a formula or for markup.
"""

import base64
import hashlib
import re
import zlib
from collections.abc import Iterable

from tracer.errors import InputError
from tracer.files.text import MAX_FILE_BYTES

FORMAT = 1
CODE_PATTERN = "[A-Z2-7]{4}-[A-Z2-7]{4}"
_LETTERS_A_LINE = 96
_LINE = re.compile(rf"GAT([0-9]{{1,3}})-({CODE_PATTERN})-([0-9]{{1,6}})-([A-Z2-7]*)")


def code_of(data: bytes) -> str:
    letters = base64.b32encode(hashlib.sha256(data).digest()).decode()
    return f"{letters[:4]}-{letters[4:8]}"


def as_small_print(data: bytes) -> list[str]:
    code, letters = code_of(data), base64.b32encode(zlib.compress(data, 9)).decode().rstrip("=")
    starts = enumerate(range(0, len(letters), _LETTERS_A_LINE), 1)
    return [f"GAT{FORMAT}-{code}-{number}-{letters[at : at + _LETTERS_A_LINE]}" for number, at in starts]


def is_small_print(text: str) -> bool:
    return bool(_LINE.search(text))


def _parts(texts: Iterable[str]) -> list[tuple[str, ...]]:
    """An editor may wrap a line, or run several together."""
    squeezed = ("".join(text.split()) for text in texts if "GAT" in text)
    pieces = (piece for text in squeezed for piece in re.split(r"(?=GAT[0-9]{1,3}-)", text))
    return [found.groups() for piece in pieces if (found := _LINE.match(piece))]


def codes_in(texts: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(code for _, code, _, _ in _parts(texts)))


def from_small_print(texts: Iterable[str], code: str) -> bytes:
    own = [each for each in _parts(texts) if each[1] == code]
    if any(int(version) > FORMAT for version, *_ in own):
        raise InputError("this worksheet was written by a newer ga-tracer. Upgrade to read it.")
    lines = {int(number): letters for _, _, number, letters in reversed(own)}
    letters = "".join(lines[number] for number in sorted(lines))
    try:
        packed = base64.b32decode(letters + "=" * (-len(letters) % 8))
        data = zlib.decompressobj().decompress(packed, MAX_FILE_BYTES)
    except (ValueError, zlib.error):
        data = b""
    if code_of(data) != code:
        raise InputError(
            f"the small print that holds exercise {code}, in the lines that start with GAT, is missing or damaged. "
            "Copy it back from the worksheet as it was issued, or name the problem with --scenario."
        )
    return data
