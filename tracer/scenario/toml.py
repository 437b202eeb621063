"""TOML text to plain data, changes from the command line, and the line that holds a key."""

import re
import tomllib
from typing import Any

from tracer.errors import InputError, excerpt

# Their values are formulas or names, so `--set problem.fitness=5` must not become a number.
_TEXT_KEYS = re.compile(
    r"title|description|problem\.(fitness|known_best_bits|terms\..+)|dispatch\.(cost|incremental_cost|worksheet)|ga\.weight"
)


def parse_toml(text: str) -> dict[str, Any]:
    if re.search(r"(?m)^[ \t\[]*(?:[\w\"' -]{1,99}\.){50}", text):
        raise InputError("a key has more than 50 parts. Write keys like ga.population.")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        found = re.fullmatch(r"(.*) \(at line (\d+), column (\d+)\)", str(error), re.S)
        lines = text.rstrip().split("\n")
        number = min(int(found[2]), len(lines)) if found else len(lines)
        line = lines[number - 1]
        raise InputError(
            f"line {number}: not valid TOML: {excerpt(found[1] if found else error, 100)}. {_cure(line)}\n"
            f"    {excerpt(line.strip(), 100)}"
        ) from None
    except (RecursionError, ValueError):
        raise InputError("a value is nested too deeply, or a number has too many digits. Simplify it.") from None


def _cure(line: str) -> str:
    if re.search("[“”‘’]", line):
        return 'Replace the curly quotes with straight ones (").'
    if re.search("[\xa0\u200b\u202f]", line):
        return "The line holds a non-breaking or invisible space. Type it again."
    if re.search(r"=\s*-?\d+,\d", line):
        return "Write decimals with a point."
    if re.search(r"[=\[,]\s*0\d", line):
        return 'Put bit strings in quotes, like "01101".'
    if re.search(r"[=\[,]\s*\.\d", line):
        return "Write a 0 before the decimal point."
    if "\\" in line:
        return "Write paths with / instead of \\."
    return "Write key = value, each key once, with text in quotes and every bracket closed."


def parse_setting(setting: str) -> tuple[str, object]:
    """`ga.population=10` as a key and a value. Text needs no quotes."""
    key, equals, text = (part.strip() for part in setting.partition("="))
    if not equals or not key:
        raise InputError(f"--set {excerpt(setting)}: write it as key=value, like --set ga.population=10.")
    try:
        value = parse_toml(f"value = {text}")["value"]
    except InputError:
        return key, text
    return key, text if _TEXT_KEYS.fullmatch(key) and not isinstance(value, str) else value


def set_key(data: dict[str, Any], key: str, value: object) -> None:
    """Entries of lists count from 1: `given.generations[1].picks` or `given.generations.1.picks`."""
    *parents, last = re.sub(r"\[(\d+)\]", r".\1", key).split(".")
    holder: Any = data
    for part in parents:
        holder = holder.setdefault(part, {}) if isinstance(holder, dict) else holder[_entry(holder, part, key)]
    holder[last if isinstance(holder, dict) else _entry(holder, last, key)] = value


def _entry(holder: object, part: str, key: str) -> int:
    if isinstance(holder, list) and re.fullmatch("[0-9]{1,9}", part) and 1 <= int(part) <= len(holder):
        return int(part) - 1
    raise InputError(f"--set {excerpt(key)}: there is no '{excerpt(part)}' to set there. Check the key.")


def line_of(text: str, key: str) -> int | None:
    """The line that sets `key`, or failing that the nearest table around it."""
    best, best_length = None, 0
    table = ""
    repeats: dict[str, int] = {}
    for number, line in enumerate(text.split("\n"), 1):
        if header := re.match(r"\s*(\[\[?)\s*([A-Za-z_][\w.]*)\s*\]", line):
            table = here = header[2]
            if header[1] == "[[":
                repeats[table] = repeats.get(table, 0) + 1
                table = here = f"{table}[{repeats[table]}]"
        elif assignment := re.match(r"\s*([\w.-]+)\s*=", line):
            here = f"{table}.{assignment[1]}".lstrip(".")
        else:
            continue
        if len(here) > best_length and (key == here or key.startswith((f"{here}.", f"{here}["))):
            best, best_length = number, len(here)
    return best
