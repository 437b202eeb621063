"""Arguments that several commands share."""

from typing import Annotated

from typer import Argument, Option

ScenarioName = Annotated[str, Argument(metavar="SCENARIO", help="A bundled name or a TOML file.")]
SourceName = Annotated[str, Argument(metavar="SOURCE", help="A bundled name, a TOML file or a trace.")]
Seed = Annotated[int | None, Option(metavar="N", help="Use this seed.")]
Settings = Annotated[
    list[str] | None, Option("--set", metavar="KEY=VALUE", help="Change a key, as in ga.population=10. Repeatable.")
]
AsJson = Annotated[bool, Option("--json", help="Print JSON.")]
Force = Annotated[bool, Option("--force", help="Replace an existing file.")]
Generation = Annotated[int | None, Option(metavar="N", help="Only this generation; 0 is the first population.")]
Table = Annotated[str | None, Option(metavar="NAME", help="Only this table, such as population or survival.")]
Columns = Annotated[
    list[str] | None, Option("--column", metavar="HEADING=ROLE", help="Say what a sheet's column holds. Repeatable.")
]


def parse_settings(settings: list[str] | None) -> list[tuple[str, object]]:
    from tracer.scenario.toml import parse_setting

    return [parse_setting(setting) for setting in settings or ()]
