"""What a worksheet carries to say which exercise it is: a code, and its whole scenario as small print."""

import json
import re
from collections.abc import Sequence

from msgspec.structs import replace

from tracer.errors import InputError, located
from tracer.export.forms.form import CODE
from tracer.model.scenario import Scenario
from tracer.scenario.build import build_plan
from tracer.scenario.schema import convert
from tracer.scenario.writing import as_data
from tracer.sheets import small_print
from tracer.teaching.exercises import recorded_exercise
from tracer.trace.trace import Trace

_STATED_CODE = re.compile(rf"{CODE}\W*({small_print.CODE_PATTERN})\b")


def stamp_of(scenario: Scenario) -> bytes:
    return json.dumps(as_data(replace(scenario, description="", sheet=None)), separators=(",", ":")).encode()


def codes_on(texts: Sequence[str]) -> list[str]:
    """Of the exercises that a file's lines name. The one at the head of the sheet comes first."""
    stated = (found[1] for text in texts if (found := _STATED_CODE.search(text)))
    return list(dict.fromkeys([*stated, *small_print.codes_in(texts)]))


def stamped_exercise(texts: Sequence[str]) -> Trace | None:
    """None if the file is no worksheet."""
    codes = codes_on(texts)
    if not codes:
        return None
    if len(codes) > 1:
        named = ", ".join(codes[:3]) + ", …" * (len(codes) > 3)
        raise InputError(f"it holds parts of {len(codes)} exercises ({named}). Save each worksheet in its own file.")
    stamp = small_print.from_small_print(texts, codes[0])
    with located("its small print"):
        try:
            data = json.loads(stamp)
        except (ValueError, RecursionError):
            raise InputError("this holds no exercise. Use the worksheet as it was issued.") from None
        return recorded_exercise(build_plan(convert(data, Scenario)))
