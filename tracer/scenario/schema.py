"""Check plain data against a msgspec type, in words that a student can act on."""

import json
import math
from functools import cache
from typing import Any, TypeVar

import msgspec
from msgspec import inspect as types

from tracer.errors import InputError, KeyProblem, excerpt, suggest

T = TypeVar("T")


@cache  # msgspec resolves every annotation at each call, which takes longer than a small run
def _schema_of(kind: type) -> types.Type:
    return types.type_info(kind)


def convert(data: object, into: type[T]) -> T:
    kind: type = into
    root = _schema_of(kind)
    _check(data, root, "", root)
    try:
        return msgspec.convert(data, into)
    except (msgspec.ValidationError, OverflowError, UnicodeError) as error:
        raise InputError(f"{error}. Correct that value.") from None


def _fits(value: object, kind: types.Type) -> bool:
    if isinstance(value, bool):
        return isinstance(kind, types.BoolType)
    if isinstance(value, int | float):
        return isinstance(kind, types.FloatType) or (isinstance(kind, types.IntType) and isinstance(value, int))
    if isinstance(value, str):
        return isinstance(kind, types.StrType | types.LiteralType)
    if isinstance(value, list | tuple):
        return isinstance(kind, types.ListType | types.TupleType)
    if isinstance(value, dict):
        return isinstance(kind, types.DictType | types.StructType)
    return value is None and isinstance(kind, types.NoneType)


def _describe(kind: types.Type) -> str:
    if isinstance(kind, types.IntType | types.FloatType):
        bounds = (("at least", kind.ge), ("above", kind.gt), ("at most", kind.le), ("below", kind.lt))
        limits = [
            f"{word} {bound:,}" if isinstance(bound, int) else f"{word} {bound:g}"
            for word, bound in bounds
            if bound is not None
        ]
        noun = "a whole number" if isinstance(kind, types.IntType) else "a number"
        is_any_size = kind.ge == -1e300  # the bounds of `Size`, which only keep sums finite
        return f"{noun} ({' and '.join(limits)})" if limits and not is_any_size else noun
    if isinstance(kind, types.LiteralType):
        return "one of " + ", ".join(f'"{value}"' for value in kind.values)
    if isinstance(kind, types.TupleType):
        return f"a list of {len(kind.item_types)} numbers"
    words = {types.BoolType: "true or false", types.StrType: "text in quotes", types.ListType: "a list in [ ]"}
    return words.get(type(kind), "a table of keys")


def _shown(value: object) -> str:
    if isinstance(value, int) and abs(value) > 10**30:
        return "so large a number"
    return excerpt(json.dumps(value, ensure_ascii=False, default=str))


def _in_range(value: float, kind: types.IntType | types.FloatType) -> bool:
    return (
        abs(value) <= 1e308
        and not math.isnan(value)
        and (kind.ge is None or value >= kind.ge)
        and (kind.gt is None or value > kind.gt)
        and (kind.le is None or value <= kind.le)
        and (kind.lt is None or value < kind.lt)
    )


def _check(value: Any, expected: types.Type, key: str, root: types.Type) -> None:
    options = expected.types if isinstance(expected, types.UnionType) else (expected,)
    kind = next((option for option in options if _fits(value, option)), None)
    if (
        kind is None
        or (isinstance(kind, types.IntType | types.FloatType) and not _in_range(value, kind))
        or (isinstance(kind, types.TupleType) and len(value) != len(kind.item_types))
    ):
        wanted = " or ".join(_describe(option) for option in options if not isinstance(option, types.NoneType))
        is_percent = isinstance(kind, types.FloatType) and 1 in (kind.le, kind.lt) and 1 < value <= 100
        hint = f" For {value:g}% write {value / 100:g}." if is_percent else ""
        raise KeyProblem(key, f"must be {wanted}, not {_shown(value)}.{hint}")
    if isinstance(kind, types.LiteralType) and value not in kind.values:
        raise KeyProblem(key, f"{_shown(value)} is not known. {suggest(value, map(str, kind.values))}")
    if isinstance(kind, types.ListType | types.TupleType):
        for at, item in enumerate(value):
            inner = kind.item_type if isinstance(kind, types.ListType) else kind.item_types[at]
            _check(item, inner, f"{key}[{at + 1}]", root)
    elif isinstance(kind, types.DictType):
        for name, item in value.items():
            _check(item, kind.value_type, f"{key}.{name}", root)
    elif isinstance(kind, types.StructType):
        _check_keys(value, kind, key, root)


def _check_keys(table: dict[str, Any], kind: types.StructType, key: str, root: types.Type) -> None:
    fields = {field.encode_name: field for field in kind.fields}
    prefix = f"{key}." if key else ""
    for name, item in table.items():
        if name not in fields:
            home = _home(name, root)
            cure = f"It belongs {home}." if home else suggest(str(name), fields)
            raise KeyProblem(prefix + excerpt(name), f"unknown key. {cure}")
        _check(item, fields[name].type, prefix + name, root)
    for name, field in fields.items():
        if field.required and name not in table:
            raise KeyProblem(key, f"the key '{name}' is missing. Add it.")


def _home(name: str, root: types.Type) -> str | None:
    """Where a key that stands in the wrong section should go."""
    for section in getattr(root, "fields", ()):
        if section.name == name:
            return "at the top, before any [section]"
        for option in getattr(section.type, "types", (section.type,)):
            if any(field.encode_name == name for field in getattr(option, "fields", ())):
                return f"under [{section.name}]"
    return None
