"""People's names as words to compare, and as file names."""

import re
import sys
from collections.abc import Iterable
from unicodedata import category, normalize

from tracer.sheets.figures import folded

_MOST_BYTES = 80  # of a file's stem, which leaves room for a course site's additions
_OF_WINDOWS = re.compile(r"(?i)con|prn|aux|nul|(com|lpt)[0-9¹²³]")  # devices, whatever the suffix
# Letters that have no accent to lose, as course sites spell them in file names.
_IN_ASCII = str.maketrans({"ß": "ss", "ø": "o", "đ": "d", "æ": "ae", "œ": "oe", "þ": "th", "ð": "d", "'": "", "’": ""})


def _runs(text: str) -> list[str]:
    """Of letters and digits. Many scripts write their vowels as marks."""
    return "".join(each if category(each)[0] in "LNM" else " " for each in text).split()


def words_of(text: str) -> list[str]:
    """In lower case, and without accents."""
    return _runs(folded(text).translate(_IN_ASCII))


def file_stems(names: Iterable[str], most_bytes: int = _MOST_BYTES) -> list[str]:
    """Safe on any system, and distinct even on one that ignores case."""
    stems, taken = [], set[str]()
    for name in names:
        own = "-".join(_runs(normalize("NFC", name).replace("'", "").replace("’", "")))
        encoding = sys.getfilesystemencoding()  # which on an old system may lack some letters
        own = own.encode(encoding, "ignore")[:most_bytes].decode(encoding, "ignore").strip("-") or "student"
        own += "-student" * bool(_OF_WINDOWS.fullmatch(own))
        stem, number = own, 1
        while (key := normalize("NFKC", stem.upper()).casefold()) in taken:
            number += 1
            stem = f"{own}-{number}"
        taken.add(key)
        stems.append(stem)
    return stems
