"""Commands for a user to copy, quoted for the shell that they are using."""

import os
import re
import shlex
from collections.abc import Callable, Mapping

# Neither of the shells of Windows gives these a meaning. PowerShell splits a word at a comma.
_PLAIN_ON_WINDOWS = re.compile(r"[\w./\\:=+-]+")
# PowerShell takes the curly quotation marks for straight ones.
_SINGLE_QUOTES = "'‘’‚‛"
_LIVE_IN_POWERSHELL_QUOTES = re.compile('[$`"“”„]')


def _in_double_quotes(word: str) -> str:
    """As a Windows program parts its command line: backslashes count double only in front of a quotation mark."""
    return '"' + re.sub(r'(\\*)("|\Z)', lambda found: 2 * found[1] + 2 * found[2], word) + '"'


def for_cmd(word: str) -> str:
    if _PLAIN_ON_WINDOWS.fullmatch(word):
        return word
    # %name% is filled in even between quotation marks, so they are put into the name, which spoils it.
    return "%".join(map(_in_double_quotes, word.split("%"))) if word.count("%") > 1 else _in_double_quotes(word)


def for_powershell(word: str) -> str:
    """Where it can, in a way that also suits cmd, in case the shell was mistaken."""
    if _PLAIN_ON_WINDOWS.fullmatch(word):
        return word
    if not _LIVE_IN_POWERSHELL_QUOTES.search(word):
        return f'"{word}"'
    return "'" + re.sub(f"[{_SINGLE_QUOTES}]", r"\g<0>\g<0>", word) + "'"


def quoting_for(system: str, environment: Mapping[str, str]) -> Callable[[str], str]:
    """`system` is as in `os.name`. Git Bash sets MSYSTEM, and cmd sets PROMPT, which PowerShell does not."""
    if system != "nt" or "MSYSTEM" in environment:
        return shlex.quote
    return for_cmd if "PROMPT" in environment else for_powershell


def quoted(word: object) -> str:
    return quoting_for(os.name, os.environ)(str(word))


def command(*arguments: object) -> str:
    return " ".join(["ga-tracer", *map(quoted, arguments)])
