"""A scenario with changes typed over it, as in a form."""

import tomllib
from copy import deepcopy
from pathlib import Path
from typing import Any, NamedTuple

from tracer.errors import InputError, KeyProblem
from tracer.operators.plan import Plan
from tracer.operators.table import SUITED_KEYS
from tracer.scenario.fields import MEANINGS, Field, fields
from tracer.scenario.form_values import value_of
from tracer.scenario.load import resolve, usual_title
from tracer.scenario.toml import set_key
from tracer.scenario.writing import inline, scenario_text

GIVEN = tuple(key for key in MEANINGS if key.startswith("given."))
# These say something of the problem as it was, and would be false of another.
_OF_THE_PROBLEM = (
    *("title", "description", "sheet"),
    *("problem.known_best", "problem.known_best_bits", "dispatch.known_best", "dispatch.best_known_cost"),
)
_NO_PART_OF_THE_PROBLEM = (*_OF_THE_PROBLEM, "problem.tolerance", "dispatch.tolerance", "dispatch.iteration")
# If a change leaves one of these unusable, its default is what the user wants.
_YIELDING = (*GIVEN, *(f"ga.{key}" for key in SUITED_KEYS), "ga.converge_on", "problem.coding", "problem.divisor")


class Checked(NamedTuple):
    plan: Plan
    files: list[Path]
    idle: list[KeyProblem]
    dropped: dict[str, str]  # keys that were not touched and have given way, each with the reason


def field_key(key: str) -> str | None:
    """The field that holds a key such as `given.generations[1].picks`."""
    return next((own for own in MEANINGS if key == own or key.startswith((f"{own}.", f"{own}["))), None)


def value_at(data: dict[str, Any], key: str) -> Any:
    section, _, name = key.rpartition(".")
    return (data.get(section) or {} if section else data).get(name)


def _remove(data: dict[str, Any], key: str) -> None:
    section, _, name = key.rpartition(".")
    (data.get(section, {}) if section else data).pop(name, None)


def as_typed(value: Any) -> str:
    if value in (None, [], {}) or isinstance(value, str):
        return " ".join((value or "").split())
    return inline(value).removeprefix("{ ").removesuffix(" }") if isinstance(value, dict) else inline(value)


class Draft:
    def __init__(self, plan: Plan, folder: Path) -> None:
        """The names of files that are typed are taken from `folder`."""
        self._folder = folder
        self._data = tomllib.loads(scenario_text(plan.scenario))
        self._data.setdefault("ga", {})["population"] = plan.ga.population  # which given chromosomes may only imply
        if plan.scenario.title == usual_title(plan.scenario):
            _remove(self._data, "title")
        self._typed: dict[str, str] = {}
        self._is_dispatch = plan.scenario.dispatch is not None
        self.fields: dict[str, Field] = {}
        self._offer_for(plan)
        self._original = {key: as_typed(value_at(self._data, key)) for key in self.fields}

    def _offer_for(self, plan: Plan) -> None:
        if not self.fields or plan.problem.encoding.kind != self._genes:
            self._genes: str = plan.problem.encoding.kind
            self.fields = {field.key: field for field in fields(self._is_dispatch, self._genes)}

    def text(self, key: str) -> str:
        return self._typed.get(key, self._original[key])

    def is_touched(self, key: str) -> bool:
        return key in self._typed

    def type(self, key: str, text: str) -> None:
        self._typed[key] = text.strip()

    @property
    def changed(self) -> list[str]:
        return [key for key in self._typed if self.is_changed(key)]

    def is_changed(self, key: str) -> bool:
        return key in self._typed and self._typed[key] != self._original[key] and not self._says_the_same(key)

    def _says_the_same(self, key: str) -> bool:
        try:
            return bool(self._parsed(key) == value_at(self._data, key))
        except InputError:
            return False

    @property
    def has_another_problem(self) -> bool:
        is_of_it = (
            key.startswith(("problem.", "dispatch.")) for key in self.changed if key not in _NO_PART_OF_THE_PROBLEM
        )
        return any(is_of_it)

    def _parsed(self, key: str) -> object:
        return value_of(self.fields[key], self._typed[key])

    def _laid_over(self, dropped: dict[str, str]) -> dict[str, Any]:
        data = deepcopy(self._data)
        for key in dropped:
            _remove(data, key)
        for key in self.changed:
            if self._typed[key]:
                set_key(data, key, self._parsed(key))
            else:
                _remove(data, key)
        has_new_members = self.is_changed("given.population") and self._typed["given.population"]
        if has_new_members and "ga.population" not in self._typed:  # so that their number decides
            _remove(data, "ga.population")
        return data

    def _untouched(self, keys: tuple[str, ...], why: str) -> dict[str, str]:
        return {key: why for key in keys if key not in self._typed and value_at(self._data, key) is not None}

    def _giving_way(self) -> dict[str, str]:
        dropped = self._untouched(_OF_THE_PROBLEM, "as untrue of the new problem") if self.has_another_problem else {}
        if self.is_changed("problem.fitness"):
            dropped |= self._untouched(("problem.external",), "since the fitness is now a formula")
        if self.is_changed("seed"):
            dropped |= self._untouched(GIVEN, "so that the seed decides")
        if self.is_changed("given.population"):
            dropped |= self._untouched(("given.discards", "given.filled"), "as untrue of the new chromosomes")
        return dropped

    def check(self) -> Checked:
        """Raises KeyProblem for what the user must correct."""
        dropped = self._giving_way()
        while True:
            if any(key in dropped or self.is_changed(key) for key in GIVEN):
                dropped |= self._untouched(("sheet",), "as a table of the old run")
            try:
                plan, files, idle = resolve(self._laid_over(dropped), self._folder)
            except KeyProblem as error:
                key = field_key(error.key) or ""
                yielding = self._untouched((key,), "as no longer fitting") if key in _YIELDING else {}
                if yielding.keys() <= dropped.keys():
                    raise
                dropped |= yielding
            else:
                self._offer_for(plan)
                return Checked(plan, files, idle, dropped)
