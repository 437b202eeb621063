"""A scenario file, resolved into a scenario that stands alone."""

from collections.abc import Iterable, Mapping
from copy import deepcopy
from pathlib import Path
from typing import Any, NamedTuple

from msgspec.structs import replace

from tracer.errors import InputError, KeyProblem, at_key, located
from tracer.files.text import decode, guessed_encoding, read_bytes
from tracer.genes.encoding import Encoding
from tracer.model.scenario import Chromosome, ProblemSection, Scenario
from tracer.operators.plan import Plan
from tracer.operators.table import usual_settings
from tracer.scenario.build import build_plan
from tracer.scenario.bundled import find
from tracer.scenario.data import read_data
from tracer.scenario.dispatch.doubts import doubts
from tracer.scenario.dispatch.problem import dispatch_problem
from tracer.scenario.dispatch.resolving import resolve_dispatch
from tracer.scenario.dispatch.settings import usual_for_dispatch
from tracer.scenario.formulas import checked_encoding
from tracer.scenario.idle_keys import idle_keys
from tracer.scenario.schema import convert
from tracer.scenario.toml import line_of, parse_toml, set_key
from tracer.sheets.formats.choice import read_lines

WORKING = "working"  # the section in which the screen saves what was typed into the tables
_WORKING_UNUSED = "the working that is saved in it is not used here. 'replay' opens it, and 'verify' marks it."


class Loaded(NamedTuple):
    plan: Plan
    files: list[Path]  # everything that was read, so that no output replaces it
    warnings: list[str]

    @property
    def scenario(self) -> Scenario:
        return self.plan.scenario


class Resolved(NamedTuple):
    plan: Plan
    files: list[Path]
    idle: list[KeyProblem]  # what was written or read, and has no effect or looks like a slip


def load(
    name: str | Path, seed: int | None = None, settings: Iterable[tuple[str, object]] = (), keep_given: bool = True
) -> Loaded:
    """A bundled scenario or a TOML file, with `settings` and then `seed` laid over it."""
    path = find(name)
    changes = [*settings, *([("seed", seed)] if seed is not None else [])]
    with located(str(name)):
        text = decode(raw := read_bytes(path))
        if text.lstrip().startswith("{"):
            raise InputError("this looks like a trace, not a scenario. Open it with 'ga-tracer replay' or 'show'.")
        if text.startswith("step,generation,type,"):
            raise InputError("this is a run exported as CSV, which cannot be opened again. Name its trace or scenario.")
        data = parse_toml(text)
        notes = [_WORKING_UNUSED] * (data.pop(WORKING, None) is not None)
        if page := guessed_encoding(raw):
            notes.append(f"its encoding was guessed to be {page}. If any letter looks wrong, save it again as UTF-8.")
        if not keep_given:
            _drop_given(data)
        for key, value in changes:
            if key == "ga.threshold" and isinstance(data.get("ga"), dict):
                data["ga"].pop("threshold_fitness", None)  # which would otherwise override it unnoticed
            set_key(data, key, deepcopy(value))
        changed = [key for key, _ in changes]
        try:
            plan, files, idle = resolve(data, path.parent)
        except KeyProblem as error:
            raise InputError(_placed(error, text, changed)) from None
    warnings = [*notes, *(_placed(each, text, changed) for each in idle)]
    return Loaded(plan, [path, *files], [f"{name}: {each}" for each in warnings])


def holds_working(path: Path) -> bool:
    """Whether it is a scenario with someone's own working saved in it. Notepad may have added .txt to its name."""
    text = ""
    try:
        text = decode(read_bytes(path)) if path.name.lower().endswith((".toml", ".toml.txt")) else ""
        return WORKING in text and WORKING in parse_toml(text)
    except InputError:  # whoever reads it next will name the fault
        return f"\n[{WORKING}" in text


def _placed(found: KeyProblem, text: str, changed: Iterable[str]) -> str:
    """With the line of its key, or word that the key was set from outside the file."""
    own = f"{found.key}."
    if any(own.startswith((f"{key}.", f"{key}[")) or key.startswith(own) for key in changed):
        return f"{found.key} (as set for this run): {found.problem}"
    line = line_of(text, found.key)
    return f"line {line}: {found}" if line else str(found)


def _drop_given(data: dict[str, Any]) -> None:
    """Without its draws, but with the size of population that they implied."""
    given, ga = data.pop("given", None), data.setdefault("ga", {})
    if isinstance(given, dict) and isinstance(ga, dict) and ga.get("start", "random") == "random":
        listed = given.get("population")
        if isinstance(listed, list) and len(listed) > 1:
            ga.setdefault("population", len(listed))


def _with_given_as_text(scenario: Scenario, encoding: Encoding) -> Scenario:
    entries = enumerate(scenario.given.population, 1)
    population: list[Chromosome] = [encoding.given(entry, f"given.population[{at}]") for at, entry in entries]
    return replace(scenario, given=replace(scenario.given, population=population))


def _suited_to_its_genes(scenario: Scenario, section: ProblemSection, stated: Mapping[str, Any]) -> Scenario:
    """With its chromosomes as text, and with the usual operators of its kind of gene where it names none."""
    encoding = checked_encoding(section)
    if section.known_best_bits is not None:
        section = replace(section, known_best_bits=encoding.given(section.known_best_bits, "problem.known_best_bits"))
    ga = replace(scenario.ga, **usual_settings(encoding, stated))
    return _with_given_as_text(replace(scenario, problem=section, ga=ga), encoding)


def usual_title(scenario: Scenario) -> str:
    demand = f"Dispatch of {scenario.dispatch.demand:g} MW" if scenario.dispatch else ""
    return scenario.problem.fitness if scenario.problem else demand


def resolve(data: dict[str, Any], folder: Path) -> Resolved:
    """Check plain data, and replace the names of files in `folder` with their contents."""
    scenario = convert(data, Scenario)
    files: list[Path] = []
    unused: list[KeyProblem] = []
    built, stated, given = None, dict(data.get("ga", {})), scenario.given
    if len(given.population) > 1 and scenario.ga.start == "random" and "population" not in stated:
        stated["population"] = len(given.population)
        scenario = replace(scenario, ga=replace(scenario.ga, population=len(given.population)))
    if scenario.problem and not scenario.dispatch:
        scenario = _suited_to_its_genes(scenario, scenario.problem, stated)
    elif scenario.dispatch and not scenario.problem:
        dispatch, files, unused = resolve_dispatch(scenario.dispatch, data["dispatch"], folder)
        built = dispatch_problem(dispatch)
        unused += doubts(dispatch, built)
        ga = replace(scenario.ga, **usual_for_dispatch(built, stated))
        scenario = _with_given_as_text(replace(scenario, dispatch=dispatch, ga=ga), built.encoding)
    if scenario.problem and not scenario.dispatch:
        numbers, files, unused = read_data(scenario.problem, folder)
        scenario = replace(scenario, problem=replace(scenario.problem, data=numbers))
    scenario = replace(scenario, title=scenario.title or usual_title(scenario))
    plan = build_plan(scenario, built)
    if isinstance(scenario.sheet, str):
        files.append(folder / scenario.sheet)
        with at_key("sheet"), located(scenario.sheet):
            rows = read_lines(read_bytes(files[-1]), files[-1].suffix, plan.problem.encoding.find_written)
        plan = Plan(replace(scenario, sheet=[row.cells for row in rows]), plan.problem)
    return Resolved(plan, files, [*unused, *idle_keys(plan, data)])
