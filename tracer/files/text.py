"""Bytes from a file to text, however it was saved."""

import codecs
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from tracer.errors import InputError

MAX_FILE_BYTES = 8 * 2**20
MAX_TYPED = 20_000  # characters in a field of the screen, and so in a cell of saved working

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1256", "cp932", "gb18030", "big5", "cp949"]
_FOREIGN = {
    b"%PDF": "a PDF. Copy the table's text out of it into a .txt file",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office file. Save it as .xlsx or .csv, without a password",
    b"\x89PNG": "a picture. Type its contents into a text file",
    b"\xff\xd8\xff": "a picture. Type its contents into a text file",
    b"{\\rtf": "rich text. Save it as plain text",
    b"PK\x03\x04": "a zip or Office file. Save it as plain text",
    b"\x1f\x8b": "gzipped. Unpack it first",
    b"version https://git-lfs": "only a Git LFS pointer. Fetch the file itself with 'git lfs pull'",
}
# Letters such as ł and ą, where Western Europe's page would put ³ or ¹ at the start of a word or deep inside one.
_CENTRAL_EUROPEAN = re.compile(rb"(?:^|[\s\"'])[\xaf\xb3][a-z]|[A-Za-z]{2}[\xb3\xb9\xbe\xbf\x9d][a-z]{2}")
_QUOTED_WHOLE = re.compile(r'"(?:[^"]++|"")*+"')
_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """`text` with control codes spelled out, so that they cannot drive a terminal. Newlines stay."""
    return _CONTROL.sub(lambda found: " " if found[0] == "\t" else ascii(found[0])[1:-1], text)


def one_line(text: str) -> str:
    return printable(text.replace("\n", " "))


@contextmanager
def reading() -> Iterator[None]:
    """Turn the system's refusals to read a file into messages."""
    try:
        yield
    except FileNotFoundError:
        raise InputError("no such file. Check the name and the folder.") from None
    except IsADirectoryError:
        raise InputError("this is a folder. Name a file inside it.") from None
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror}). Check the name and its permissions.") from None


def read_bytes(path: Path) -> bytes:
    if "\0" in str(path):
        raise InputError("a file name cannot hold a NUL character. Type the name again.")
    if re.search("[\b\t\n\f\r]", str(path)) and not os.path.exists(path):
        raise InputError(
            "no such file. Between double quotation marks a backslash changes the next letter, so write /."
        )
    with reading(), path.open("rb") as file:
        return within_limit(file.read(MAX_FILE_BYTES + 1))


def within_limit(data: bytes) -> bytes:
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"larger than the limit of {MAX_FILE_BYTES // 2**20} MiB. Split it into smaller files.")
    return data


def unicode_encoding(head: bytes) -> str | None:
    """The Unicode encoding that the first bytes of a file announce, if any."""
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    sample = head[:400]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 4 and min(even, odd) < len(sample) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def is_text(data: bytes) -> bool:
    return not data.startswith(tuple(_FOREIGN))


def decode(data: bytes) -> str:
    """The text of a file, with plain newlines."""
    for magic, what in _FOREIGN.items():
        if data.startswith(magic):
            raise InputError(f"this file is {what}.")
    announced = unicode_encoding(data)
    try:
        text = data.decode(announced or "utf-8")
    except UnicodeDecodeError as error:
        if announced:
            line = data[: error.start].count(b"\n") + 1
            raise InputError(f"line {line}: not valid {announced}. Save the file again as UTF-8.") from None
        text = data.decode(_likely_code_page(data), errors="replace")
    text = text.rstrip("\0\x1a")
    if "\0" in text:
        line = text[: text.index("\0")].count("\n") + 1
        raise InputError(f"line {line} holds a NUL character, which text does not. Save the file as plain UTF-8 text.")
    return text.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def table_text(data: bytes) -> str:
    """Like `decode`. A CSV that Excel opened into one column is saved with each line in quotation marks, which go."""
    text = decode(data)
    lines = [line for line in text.split("\n") if line]
    if len(lines) < 2 or not all(map(_QUOTED_WHOLE.fullmatch, lines)):
        return text
    # Under a heading, "20,5" would be one number.
    if not any(all(mark in line for line in lines) and re.search(r"[^\W\d]", lines[0]) for mark in ",;"):
        return text
    return "\n".join(line[1:-1].replace('""', '"') for line in text.split("\n"))


def guessed_encoding(data: bytes) -> str | None:
    """The code page by which `decode` reads a file that is no kind of Unicode."""
    with suppress(UnicodeDecodeError):
        data.decode(unicode_encoding(data) or "utf-8")
        return None
    return _likely_code_page(data)


def _likely_code_page(data: bytes) -> str:
    # Lone accented letters are too little for a detector, and nearly always Western European.
    if re.search(rb"[\x80-\xff]{3}", data):
        from charset_normalizer import from_bytes

        best = from_bytes(data, cp_isolation=CODE_PAGES).best()
        if best is not None:
            return best.encoding
    # Excel for Mac once ended lines with CR alone. Its accented letters lie where Windows has punctuation.
    if b"\r" in data and b"\n" not in data and re.search(rb"[A-Za-z][\x80-\x91\x95-\x9f][a-z\s,;]", data):
        return "mac_roman"
    return "cp1250" if _CENTRAL_EUROPEAN.search(data) else "cp1252"
