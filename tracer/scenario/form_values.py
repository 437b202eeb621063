"""The value of a key as someone types it into a form: TOML, or the looser things that people write instead."""

import re
from collections.abc import Iterator

from tracer.errors import InputError, KeyProblem
from tracer.files.numbers import read_number
from tracer.scenario.fields import Field, Holds
from tracer.scenario.toml import parse_toml

_UNREADABLE = "this cannot be read. Close every bracket and quotation mark, and put commas between entries."
_PAIRS = {"(": ")", "[": "]", "{": "}"}
_STRAIGHT_QUOTES = str.maketrans("“”‘’", "\"\"''")
_DEEPEST = 8
_NAMED = re.compile(r"\s*([^\W\d]\w*)\s*[=:](?!=)(.*)", re.S)


def _entries(text: str) -> Iterator[str]:
    """Cut at the commas and semicolons that are outside all brackets and quotation marks."""
    closers, start = list[str](), 0
    for found in re.finditer(r"\"[^\"]*\"|'[^']*'|[\[\](){},;\"]", text):
        mark = found[0]
        if mark in _PAIRS:
            closers.append(_PAIRS[mark])
        elif mark == '"' or (mark in ")]}" and (not closers or closers.pop() != mark)):
            raise InputError(_UNREADABLE)
        elif mark in ",;" and not closers:
            yield text[start : found.start()].strip()
            start = found.end()
    if closers:
        raise InputError(_UNREADABLE)
    yield from filter(None, [text[start:].strip()])


def _number(text: str) -> float | None:
    """As in 0,01 or 5% or 800 MW."""
    if re.fullmatch("[0-9]{1,30}", text):  # a seed may have more digits than a float holds
        return int(text)
    number = read_number(text)
    return number and (int(number.value) if number.value.is_integer() else number.value)


def _keys(text: str, depth: int, are_formulas: bool = False) -> dict[str, object]:
    found = {}
    for entry in _entries(text):
        if not (named := _NAMED.fullmatch(entry)):
            raise InputError("write each entry as name = value, with commas between the entries.")
        found[named[1]] = _unquoted(named[2].strip()) if are_formulas else _loosely(named[2].strip(), depth + 1)
    return found


def _unquoted(text: str) -> str:
    return text[1:-1] if re.fullmatch(r"\"[^\"]*\"|'[^']*'", text) else text


def _loosely(text: str, depth: int = 0) -> object:
    """Like TOML, but text needs no quotation marks."""
    if depth > _DEEPEST:
        raise InputError(_UNREADABLE)
    if text[:1] + text[-1:] == "{}":
        return _keys(text[1:-1], depth)
    if text[:1] + text[-1:] in ("[]", "()"):
        return [_loosely(each, depth + 1) for each in _entries(text[1:-1])]
    number = _number(text)
    return _unquoted(text) if number is None else number


def _chromosomes(text: str) -> list[object]:
    """They stay text, so that bits keep their leading zeros."""
    entries = list(_entries(text))
    if len(entries) == 1 and entries[0][:1] + entries[0][-1:] == "[]":
        entries = list(_entries(entries[0][1:-1]))
    entries = entries[0].split() if len(entries) == 1 else entries
    return [_loosely(each) if each[:1] in "[(" else _unquoted(each) for each in entries]


def _choice(field: Field, text: str) -> object:
    spelled = re.sub(r"[\s_]+", "-", _unquoted(text).lower())
    named = field.synonyms.get(spelled, spelled if spelled in field.choices else _unquoted(text))
    return {"true": True, "false": False}.get(named, named)


def _value(field: Field, text: str) -> object:
    if field.choices:
        return _choice(field, text)
    if field.holds is Holds.TEXT:
        return _unquoted(text)
    if field.holds is Holds.CHROMOSOMES:
        return _chromosomes(text)
    if field.holds is Holds.NUMBER:
        return _loosely(text)
    is_bare = _NAMED.match(text) and "=" in text if field.holds is Holds.KEYS else len([*_entries(text)]) > 1
    braced = (f"{{ {text} }}" if field.holds is Holds.KEYS else f"[{text}]") if is_bare else text
    try:
        return parse_toml(f"value = {braced}")["value"]
    except InputError:
        is_of_formulas = field.key == "problem.terms" and braced.endswith("}")
        return _keys(braced[1:-1], 0, are_formulas=True) if is_of_formulas else _loosely(braced)


def value_of(field: Field, text: str) -> object:
    try:
        return _value(field, text if field.holds is Holds.TEXT else text.translate(_STRAIGHT_QUOTES))
    except InputError as error:
        raise KeyProblem(field.key, str(error)) from None
