import io
import json
import zipfile
from pathlib import Path

from tracer.engine.run import Run
from tracer.marking.files import mark_data
from tracer.marking.mark_scheme import MarkScheme
from tracer.scenario.build import build_plan
from tracer.scenario.load import load, resolve
from tracer.trace.trace import Trace
from tracer.trace.writing import encoded

ROOT = Path(__file__).parent.parent
SHEETS = ROOT / "tests" / "sheets"


def scenario_of(source, seed=None, **settings):
    """From a name, a path or plain data. Write ga.population as ga__population."""
    if isinstance(source, dict):
        return resolve(source, SHEETS).plan.scenario
    return load(source, seed, [(key.replace("__", "."), value) for key, value in settings.items()]).scenario


def bytes_of(scenario):
    return b"".join(encoded(Run(build_plan(scenario)).batches()))


def log_of(scenario):
    """The events as any other program would read them."""
    return [json.loads(line) for line in bytes_of(scenario).splitlines()]


def trace_of(scenario):
    plan = build_plan(scenario)
    return Trace.record(Run(plan).batches(), "test", plan).load()


def zipped(members):
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


def of_type(log, *types):
    return [event for event in log if event["type"] in types]


def marks_of(sheet, scenario, suffix="", **roles):
    data = sheet if isinstance(sheet, bytes) else sheet.encode()
    return mark_data(data, suffix, MarkScheme(build_plan(scenario), roles))


def with_verdict(marks, verdict):
    return [cell.text for cell in marks.cells if cell.verdict == verdict]


def one_round(variable, parents, draws, **ga):
    """A scenario in which `parents` pair in order, and nothing mutates but what `draws` gives."""
    return {
        "problem": {"fitness": "1", "variables": variable if "kind" not in variable else {"x": variable}},
        "ga": {"elitism": 0, "generations": 1, "stop_on_convergence": False, "mutation_rate": 0, **ga},
        "given": {"population": parents, "generations": [{"picks": list(range(1, len(parents) + 1)), **draws}]},
    }


def children_of(variable, parents, draws, **ga):
    log = log_of(scenario_of(one_round(variable, parents, draws, **ga)))
    return [event["bits"] for event in of_type(log, "generated") if "child" in event]


def mutant_of(variable, chromosome, mutations, mutation, **ga):
    """`mutations` are given entries without their child."""
    draws = {"mutations": [[1, *each] for each in mutations]}
    return children_of(variable, [chromosome] * 2, draws, mutation=mutation, crossover_rate=0, **ga)[0]
