"""Which format a trace is written in.

It is the oldest that can hold the run, so that the same scenario gives the same bytes in every release.
"""

from functools import cache
from typing import Any

import msgspec

from tracer.model.events import Started
from tracer.model.scenario import Scenario
from tracer.operators.plan import Plan
from tracer.scenario.dispatch.old_formats import EARLY_KEYS, is_early

NEWEST_FORMAT = 4

# All that format 1 knows in these sections. Its readers refuse any other key, even at its default.
_FORMAT_1_KEYS = {
    "problem": {
        *("fitness", "variables", "goal", "divisor", "coding"),
        *("known_best", "known_best_bits", "tolerance", "external"),
    },
    "ga": {
        *("population", "start", "threshold", "threshold_fitness", "draw_limit", "selection", "tournament_size"),
        *("elitism", "crossover", "crossover_rate", "mutation_rate", "survival", "generations"),
        *("stop_on_convergence", "converge_on"),
    },
}

# Of [ga]. Only format 3 has operators that read them, and older formats leave them out.
_FORMAT_3_KEYS = {"blend_alpha", "crossover_eta", "mutation_eta", "step_size", "sigma"}


@cache  # msgspec resolves every annotation at each call, and a comparison asks once a run
def _later_defaults(kind: type[msgspec.Struct], section: str) -> dict[str, object]:
    return {
        field.name: field.default if field.default_factory is msgspec.NODEFAULT else field.default_factory()
        for field in msgspec.structs.fields(kind)
        if field.encode_name not in _FORMAT_1_KEYS[section] | _FORMAT_3_KEYS
    }


def _has_later_keys(scenario: Scenario) -> bool:
    for name in _FORMAT_1_KEYS:
        section = getattr(scenario, name)
        kind: type = type(section)
        defaults = _later_defaults(kind, name) if section else {}
        if any(getattr(section, key) != default for key, default in defaults.items()):
            return True
    return False


def format_of(plan: Plan) -> int:
    scenario, dispatch = plan.scenario, plan.problem.dispatch
    if scenario.dispatch and dispatch and not is_early(scenario.dispatch, dispatch.system):
        return 4
    has_rows = scenario.problem and any(variable.count for variable in scenario.problem.variables.values())
    by_keys = 2 if has_rows or plan.ga.elitism >= 1 or _has_later_keys(scenario) else 1
    return max(
        by_keys, plan.problem.encoding.trace_format, *(operator.trace_format for operator in plan.operators.values())
    )


def as_written(event: Started) -> dict[str, Any]:
    """The first line of a trace, with the keys of its own format."""
    line: dict[str, Any] = msgspec.to_builtins(event)
    for name, known in _FORMAT_1_KEYS.items() if event.format == 1 and not _has_later_keys(event.scenario) else ():
        if section := line["scenario"][name]:
            line["scenario"][name] = {key: value for key, value in section.items() if key in known}
    for key in _FORMAT_3_KEYS if event.format < 3 else ():
        line["scenario"]["ga"].pop(key, None)
    if event.format < 4 and (dispatch := line["scenario"]["dispatch"]):
        line["scenario"]["dispatch"] = {key: dispatch[key] for key in EARLY_KEYS}
    return line
