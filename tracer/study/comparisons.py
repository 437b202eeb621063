"""What to compare: scenarios, or a comparison file that lists methods beside a paper's claims."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Literal

from msgspec import Meta, Struct

from tracer.engine.seeds import IDLE_SEED, seed_decides
from tracer.errors import InputError, located, suggest
from tracer.files.text import decode, read_bytes
from tracer.operators.plan import Plan
from tracer.scenario.bundled import COMPARISONS, bundled, find
from tracer.scenario.load import load
from tracer.scenario.schema import convert
from tracer.scenario.toml import parse_setting, parse_toml
from tracer.shell import command

MAX_METHODS = 100


class _MethodEntry(Struct, forbid_unknown_fields=True):
    scenario: str
    name: str = ""
    set: list[str] = []
    claim: str = ""


class _ComparisonFile(Struct, forbid_unknown_fields=True):
    methods: Annotated[list[_MethodEntry], Meta(min_length=1)]
    title: str = ""
    claim: str = ""
    chart: Literal["median", "typical"] = "median"


@dataclass
class Method:
    name: str
    plan: Plan
    arguments: list[str]  # that give this scenario to another command
    claim: str = ""

    def replay_command(self, seed: int) -> str:
        return command("replay", *self.arguments, "--seed", seed)


@dataclass
class Comparison:
    title: str = "Comparison"
    claim: str = ""
    chart: str = "median"
    methods: list[Method] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def add(self, source: str, settings: Sequence[str], name: str = "", claim: str = "") -> None:
        if len(self.methods) == MAX_METHODS:
            raise InputError(f"a comparison has a limit of {MAX_METHODS} methods. Split it.")
        plan, files, warnings = load(source, None, map(parse_setting, settings))
        arguments = [source, *(part for setting in settings for part in ("--set", setting))]
        self.methods.append(Method(name or source, plan, arguments, claim))
        self.files += files
        if not seed_decides(plan):
            warnings.append(f"{source}: every run will be the same: {IDLE_SEED}")
        self.warnings += [warning for warning in warnings if warning not in self.warnings]


def read_comparison(names: Sequence[str], settings: Sequence[str]) -> Comparison:
    comparison = Comparison()
    known = bundled(COMPARISONS)
    for name in names:
        try:
            path = known.get(name) or find(name)
        except InputError:
            raise InputError(f"{name}: no such file or bundled name. {suggest(name, [*known, *bundled()])}") from None
        with located(name):
            text = decode(read_bytes(path))
            data = {} if text.lstrip().startswith("{") else parse_toml(text)
        if "methods" not in data:
            comparison.add(name, settings)
            continue
        with located(name):
            listed = convert(data, _ComparisonFile)
            for entry in listed.methods:
                source = entry.scenario if entry.scenario in bundled() else str(path.parent / entry.scenario)
                comparison.add(source, [*entry.set, *settings], entry.name, entry.claim)
        comparison.files.append(path)
        if len(names) == 1:
            comparison.title, comparison.claim, comparison.chart = listed.title or name, listed.claim, listed.chart
    return comparison
