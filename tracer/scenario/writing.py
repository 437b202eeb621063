"""A scenario as the text of a file."""

from typing import Any

import msgspec

from tracer.genes.encoding import Encoding
from tracer.genes.kinds import encoding_of
from tracer.model.scenario import Scenario, Settings
from tracer.operators.table import SUITED_KEYS, usual_settings
from tracer.problems.problem import Problem
from tracer.scenario.dispatch.problem import dispatch_problem
from tracer.scenario.dispatch.settings import usual_for_dispatch


def as_data(section: msgspec.Struct) -> dict[str, Any]:
    """Without the keys that are at their defaults. A resolved scenario converts back from it unchanged."""
    found = {}
    for each in msgspec.structs.fields(section):
        value = getattr(section, each.name)
        default = each.default_factory() if callable(each.default_factory) else each.default
        if value != default:
            found[each.encode_name] = _plain(value)
    return found


def _plain(value: Any) -> Any:
    if isinstance(value, msgspec.Struct):
        return as_data(value)
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    return list(map(_plain, value)) if isinstance(value, list | tuple) else value


def _suited(ga: Settings, encoding: Encoding) -> dict[str, Any]:
    """The keys whose defaults depend on the genes, but for a default that would be warned of as having no effect."""
    usual = usual_settings(encoding, {})
    rates = {"crossover": ga.crossover_rate, "mutation": ga.mutation_rate, "mutation_per": ga.mutation_rate}
    return {key: getattr(ga, key) for key in SUITED_KEYS if rates.get(key, 1) or getattr(ga, key) != usual[key]}


def _unlike_the_usual(ga: Settings, problem: Problem) -> dict[str, Any]:
    """The population is always written, and the other defaults are those that follow from what is written."""
    deciding = {"population": ga.population, "children": ga.stated_children, "mutation_per": ga.mutation_per}
    usual = usual_for_dispatch(problem, deciding)
    stated = as_data(ga) | {key: getattr(ga, key) for key in (*usual, "population")}
    return {key: value for key, value in stated.items() if value != usual.get(key)}


def inline(value: Any) -> str:
    """As TOML, on one line."""
    import tomlkit

    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    if isinstance(value, dict):
        entries = ", ".join(
            f"{tomlkit.key(key).as_string()} = {inline(each)}" for key, each in value.items() if each is not None
        )
        return f"{{ {entries} }}"
    return f"[{', '.join(map(inline, value))}]" if isinstance(value, list | tuple) else tomlkit.item(value).as_string()


def scenario_text(scenario: Scenario) -> str:
    import tomlkit

    data = as_data(scenario)
    if scenario.problem and any(not variable.bits for variable in scenario.problem.variables.values()):
        others = {key: value for key, value in data.get("ga", {}).items() if key not in SUITED_KEYS}
        data["ga"] = others | _suited(scenario.ga, encoding_of(scenario.problem))
    if scenario.dispatch and scenario.dispatch.encoding == "outputs":
        data["ga"] = _unlike_the_usual(scenario.ga, dispatch_problem(scenario.dispatch))
    for name, variable in data.get("problem", {}).get("variables", {}).items():
        data["problem"]["variables"][name] = on_one_line = tomlkit.inline_table()
        on_one_line.update(variable)
    return tomlkit.dumps(data)
