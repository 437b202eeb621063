"""A scenario as the text of a file."""

from typing import Any

import msgspec

from tracer.model.scenario import Scenario
from tracer.operators.table import SUITED_KEYS


def _stated(section: msgspec.Struct) -> dict[str, Any]:
    """Without the keys that are at their defaults."""
    found = {}
    for each in msgspec.structs.fields(section):
        value = getattr(section, each.name)
        default = each.default_factory() if callable(each.default_factory) else each.default
        if value != default:
            found[each.encode_name] = _plain(value)
    return found


def _plain(value: Any) -> Any:
    if isinstance(value, msgspec.Struct):
        return _stated(value)
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    return list(map(_plain, value)) if isinstance(value, list | tuple) else value


def scenario_text(scenario: Scenario) -> str:
    import tomlkit

    data = _stated(scenario)
    if scenario.problem and any(not variable.bits for variable in scenario.problem.variables.values()):
        # These keys have other defaults for other genes.
        data.setdefault("ga", {}).update({key: getattr(scenario.ga, key) for key in SUITED_KEYS})
    for name, variable in data.get("problem", {}).get("variables", {}).items():
        data["problem"]["variables"][name] = inline = tomlkit.inline_table()
        inline.update(variable)
    return tomlkit.dumps(data)
