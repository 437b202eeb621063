"""Our readers give a result or a clear error, whatever they are fed. For a long run: --hypothesis-profile long."""

import json
import random
from itertools import islice

import numpy as np
import pytest
from damage import PIECES, damaged, explained, spoiled
from hand_tables import hand_tables
from helpers import ROOT, SHEETS, marks_of, scenario_of, trace_of
from hypothesis import given
from hypothesis import strategies as st
from layouts import CASES, version
from problems.systems import COSTS, LIMITS, LOSSES, random_section, resolved
from strategies import KINDS, SLOW, runs
from student import Student

from tracer import InputError
from tracer.engine.run import Run
from tracer.export.markdown import markdown
from tracer.export.runs import export_run
from tracer.files.data.tables import DataFile
from tracer.marking.as_json import as_json
from tracer.marking.report import report
from tracer.notation.table import plain
from tracer.problems.formulas.formula import Formula
from tracer.scenario.load import load
from tracer.study import what_if
from tracer.study.audit import audit
from tracer.study.bit_diversity import BitDiversity
from tracer.study.fitsum import split
from tracer.study.gene_diversity import GeneDiversity
from tracer.tables import steps
from tracer.teaching.exercises import worked_exercise
from tracer.trace.lineage import Lineage
from tracer.trace.outcome import Outcome
from tracer.trace.trace import Trace

SAMPLES = ROOT / "tests" / "samples"


def look_at(trace, folder):
    for step in range(1, len(trace) + 1, 1 + len(trace) // 40):
        state = trace.state(step)
        assert steps.log_line(state.event, state.plan) and steps.working(state)
    audit(trace)
    export_run(trace, folder / "all.md", generation=min(trace.generation_of(len(trace)), 1))
    encoding = trace.problem.encoding
    diagnosis = BitDiversity(trace) if encoding.kind == "bit" else GeneDiversity(trace, encoding)
    for number in range(1, min(len(trace.summaries), 3)):
        assert split(trace, number) and diagnosis.in_words(number)
    lineage = Lineage(trace)
    assert all(lineage.origins(number) for number in range(trace.state().evaluations, 0, -1)[:12])


@given(
    st.lists(
        st.sampled_from([*PIECES, "sin", "max", " if ", " else ", "ones", "<", "√", "y", "pi", "r", "sum(r)"])
        | st.characters()
    )
)
def test_formulas(pieces):
    try:
        formula = Formula.parse("".join(pieces), {"x": (), "y": (), "r": (3,)}, ["x", "y"])
    except InputError as error:
        explained(error)
    else:
        values = dict.fromkeys(formula.names, np.array([0.0, -2.5])) | {"r": np.arange(6.0).reshape(3, 2)}
        assert formula(values, 2).shape == (*formula.shape, 2) and formula.written()
        assert formula.worked({name: value[..., :1] for name, value in values.items()}, {})


PUZZLE_PARTS = [
    "p",
    "d",
    "points",
    "r",
    "1",
    "2",
    "0.5",
    "-1",
    '"abc"',
    '"a"',
    '""',
    "p[1]",
    "d[1]",
    "p + 1",
    "2*d",
    "1/0",
]
puzzles = st.recursive(
    st.sampled_from(PUZZLE_PARTS),
    lambda parts: st.builds(
        lambda name, arguments: f"{name}({', '.join(arguments)})",
        st.sampled_from(["tour_length", "path_length", "distances", "attacks", "matches", "sum"]),
        st.lists(parts, min_size=1, max_size=3),
    ),
    max_leaves=4,
)


@given(puzzles | st.builds("tour_length(p, {})".format, puzzles) | st.builds("path_length(p, d, {})".format, puzzles))
def test_formulas_of_puzzles(tmp_path_factory, fitness):
    data = {"d": [[0, 1, 2], [1, 0, 3], [2, 3, 0]], "points": [[0, 0], [3, 4], [6, 0]], "r": [3, 1, 2]}
    problem = {"fitness": fitness, "variables": {"p": {"kind": "permutation", "of": 3}}, "data": data}
    try:
        scenario = scenario_of({"problem": problem, "ga": {"population": 3, "generations": 1}})
        look_at(trace_of(scenario), tmp_path_factory.mktemp("fuzz"))
    except InputError as error:
        explained(error)


@given(damaged([path.read_text("utf-8") for path in sorted(SAMPLES.glob("*.toml"))]))
def test_scenarios(tmp_path_factory, text):
    folder = tmp_path_factory.mktemp("fuzz")
    (folder / "s.toml").write_text(text, "utf-8")
    try:
        plan = load(folder / "s.toml", None, [("ga.draw_limit", 500)]).plan
        look_at(Trace.record(islice(Run(plan).batches(), 8), "fuzz", plan).load(), folder)
    except InputError as error:
        explained(error)


@given(damaged([path.read_text("utf-8") for path in sorted(SAMPLES.glob("*.jsonl"))]))
def test_traces(tmp_path_factory, text):
    folder = tmp_path_factory.mktemp("fuzz")
    (folder / "t.jsonl").write_text(text, "utf-8")
    try:
        look_at(Trace.open(folder / "t.jsonl").load(), folder)
    except InputError as error:
        explained(error)


ODD_FIGURES = [0, 1, -1, 0.5, 400, -400, 1e-9, 1e-60, 1e-320, 1e9, -1e9, 1e12, 1e45, -1e45, 1e99, 1e300]
ODD_COSTS = ["1", "P", "-P^2", "b/P", "c*P^12", "P^13", "sqrt(P - 90)", "exp(P)", "b*P if P < 90 else c*P^2", "b*P^c"]


def odd_dispatch(chance):
    """A sound one, with a few of its keys at figures that may not be."""
    kinds = (chance.choice(each) for each in (COSTS[:1] * 3 + COSTS, LOSSES[:1] + LOSSES, LIMITS))
    section = random_section(chance.randrange(10**6), *kinds, count=chance.randint(1, 3))
    section["encoding"] = chance.choice(["lambda", "outputs", "outputs"])
    for _ in range(chance.randint(1, 3)):
        odd, other, unit = chance.choice(ODD_FIGURES), chance.choice(ODD_FIGURES), chance.choice(section["units"])
        method, loss = chance.choice(["gradient", "interpolation", "bisection"]), section.get("loss", {"B": 0})
        match chance.randrange(9):
            case 0 | 1 | 2:
                unit[chance.choice(["a", "b", "c", "d", "Pmin", "Pmax", *unit])] = odd
            case 3:
                unit["zones"] = chance.choice([[sorted([odd, other])], [sorted([odd, 90])], [odd, other], odd])
            case 4:
                key = chance.choice(["B", "B0", "B00", "base_mva"])
                section["loss"] = loss | {key: [odd] * len(section["units"]) if key in ("B", "B0") else odd}
            case 5:
                section[chance.choice(["demand", "demand", "penalty", "best_known_cost", "k", "tolerance"])] = odd
            case 6:
                section |= chance.choice([{"lambda_range": sorted([odd, other])}, {"bits": chance.choice([1, 52])}])
                section["iteration"] = {"method": method, "start": chance.choice([odd, [odd, other], []])}
            case 7:
                section |= {"balance": "slack", "slack_unit": chance.choice([None, None, 1, 3, "2", "x"])}
            case _:
                section["cost"] = None
                section[chance.choice(["cost", "incremental_cost"])] = chance.choice(ODD_COSTS)
    return section


def look_at_dispatch(section, folder):
    plan = resolved(section, population=3, generations=1).plan
    trace = Trace.record(Run(plan).batches(), "fuzz", plan).load()
    look_at(trace, folder)
    assert audit(trace) is None and json.dumps(Outcome.of(trace.state()).as_json(), allow_nan=False)
    dispatch, found = plan.problem.dispatch, plan.problem.schedule(Outcome.of(trace.state()).best.bits)
    assert not dispatch.goes_by_lambda or dispatch.trials
    if (exact := dispatch.exact) and found.is_feasible:  # which it may be a watt short of
        assert found.cost >= exact.cost - 1e-9 * abs(exact.cost) - 1e-5 * max(abs(exact.lam), 1)


@pytest.mark.filterwarnings("error")
@given(st.integers(0, 10**9))
def test_dispatches(tmp_path_factory, seed):
    try:
        look_at_dispatch(odd_dispatch(random.Random(seed)), tmp_path_factory.mktemp("fuzz"))
    except InputError as error:
        explained(error)


FIELDS = {
    "crossed": ("sites", "mask", "mix", "start", "children"),
    "mutated": ("details", "positions", "draws"),
    "changed": ("value", "what"),
}


SHORT_AND_BUSY = {"population": 3, "start": "random", "generations": 1, "stop_on_convergence": False}
SHORT_AND_BUSY |= {"crossover_rate": 1, "mutation_rate": 0.7}


@given(runs(KINDS[1:], **SHORT_AND_BUSY), st.randoms(use_true_random=True))
def test_the_draws_in_traces_of_other_genes(tmp_path_factory, run, chance):
    folder, trace = tmp_path_factory.mktemp("fuzz"), trace_of(scenario_of(run[0]))
    state = trace.state(trace.summaries[0].step)
    knob = chance.choice([knob for knob in state.plan.knobs.values() if knob.table in ("crossover", "mutation")])
    branched, _ = what_if.branch(trace, what_if.parse_change(f"{knob.word} 1 = {knob.example}", state))
    log = [json.loads(line) for line in b"".join(branched.load().lines()).splitlines()]
    for _ in range(6):
        event = chance.choice([each for each in log if each["type"] in FIELDS])
        field = chance.choice([name for name in FIELDS[event["type"]] for _ in range(1 + 5 * (name in event))])
        lines = (each | {field: spoiled(each.get(field), chance)} if each is event else each for each in log)
        (folder / "t.jsonl").write_text("".join(json.dumps(line) + "\n" for line in lines), "utf-8")
        try:
            look_at(Trace.open(folder / "t.jsonl").load(), folder)
        except InputError as error:
            explained(error)


def check_sheet(data, scenario):
    try:
        marks = marks_of(data, scenario)
    except InputError as error:
        explained(error)
    else:
        assert all(isinstance(plain(line), str) for line in report(marks, is_full=True))
        assert json.dumps(as_json(marks), allow_nan=False)


@given(st.sampled_from(list(CASES)), st.data())
def test_sheets(name, data):
    source, template = CASES[name]
    check_sheet(data.draw(damaged([version(template, 1)[0]])), scenario_of(source))


def answers(sample):
    plan = load(sample).plan
    return plan.scenario, markdown(hand_tables(worked_exercise(plan, 2))).decode()


@SLOW
@given(st.sampled_from([answers(path) for path in sorted(SAMPLES.glob("format-2-*.toml"))]), st.data())
def test_worksheets_of_other_ways_of_breeding(case, data):
    check_sheet(data.draw(damaged([case[1]])), case[0])


DATA_FILES = [
    "Item,Price ($),Kilos\nA,20,6\nB,12,3\nC,18,5\nTotal,50,14\n\nCapacity,12",
    "Price;1;2;3\n1;0;2,5;3\n2;2,5;0;4\n3;3;4;0",
    "| item | 1 | 2 |\n|---|---|---|\n| price | 20 | 12 |\n| kilos | 6 | 3 |",
    "price\n20,5\n12",
]


@given(damaged(DATA_FILES))
def test_data_files(text):
    try:
        file = DataFile(text.encode())
        assert np.isfinite(file.named("price") or file.whole("price")).all() and isinstance(file.unused(), list)
    except InputError as error:
        explained(error)


STUDENT = Student(1, "wave", 3)


@given(damaged([STUDENT.saved(style).decode() for style in ("csv", "markdown", "aligned")]))
def test_sheets_of_many_tables(text):
    check_sheet(text, scenario_of(STUDENT.scenario))


@given(
    st.sampled_from([STUDENT.saved("xlsx"), (SHEETS / "wave.csv").read_bytes()]),
    st.integers(0, 5000),
    st.binary(max_size=30),
)
def test_raw_bytes(tmp_path_factory, data, at, noise):
    data = data[:at] + noise + data[at + len(noise) :]
    check_sheet(data, scenario_of(STUDENT.scenario))
    path = tmp_path_factory.mktemp("fuzz") / "noise"
    path.write_bytes(noise + data[: at % 50])
    for read in (Trace.open, load):
        with pytest.raises(InputError):
            read(path)
