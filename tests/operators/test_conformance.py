"""Every operator in the table, through everything that a user can do with a run, in random company."""

import json

import naive
import pytest
from hand_tables import hand_tables
from helpers import log_of, marks_of, scenario_of, trace_of, with_verdict
from hypothesis import given, settings
from hypothesis import strategies as st
from naive_genes import DRAW_FIELDS
from strategies import runs
from worksheets import marked_form

from tracer.engine.run import Run
from tracer.export.markdown import markdown
from tracer.export.runs import export_run
from tracer.operators.table import OPERATORS
from tracer.scenario.build import build_plan
from tracer.study import what_if
from tracer.study.audit import audit
from tracer.tables import steps
from tracer.tables.text import table_lines
from tracer.teaching.exercises import worked_exercise
from tracer.teaching.worksheets.worksheet import Worksheet
from tracer.trace.fold import Fold, first_state
from tracer.trace.outcome import Outcome
from tracer.trace.trace import Trace

EVERY_OPERATOR = [(key, name) for key, kinds in OPERATORS.items() for name in kinds]


def check_the_fold(scenario):
    engine = Run(build_plan(scenario))
    batches = engine.batches()
    folder = Fold(first_state(next(batches)[0]))
    for batch in batches:
        folder.feed(batch)
        assert Outcome.of(folder.state()) == engine.outcome


def check_what_is_shown(trace):
    for step in range(trace.summaries[0].step, trace.summaries[1].step + 1):
        state = trace.state(step)
        assert steps.working(state) and steps.log_line(state.event, state.plan)
        for name in {*steps.TABLE_NAMES} - {"dispatch", "iteration"}:  # any tab can be opened at any step
            table = steps.table(name, state)
            assert all(len(table.row(at).cells) <= len(table.columns) for at in range(table.size))
    members = trace.population(1).members
    lines = [line for table in steps.finished_tables(trace, 1) for line in table_lines(table, True)]
    assert all(any(trace.problem.encoding.shown(member.bits) in line for line in lines) for member in members)


DRAWS = ("mask", "label")


def check_marked_right(sheet, scenario):
    """No cross, nothing unread, and nothing but the first population and the draws taken on trust."""
    marks = marks_of(sheet, scenario)
    assert with_verdict(marks, "wrong") == with_verdict(marks, "carried") == []
    assert [cell.text for cell in marks.unchecked if cell.is_in_table] == []
    tables = [each for each in marks.sheet.passages if each.is_table]
    bred = {table.number for table in tables if "generation 0" not in table.title and table.title != "Start"}
    strings = [cell for cell in marks.cells if cell.is_in_table and cell.table in bred and cell.figure.genes]
    assert [(each.heading, each.text) for each in strings if each.verdict == "input" and each.role not in DRAWS] == []


def check_the_exercise(scenario):
    worked = worked_exercise(build_plan(scenario), 1)
    assert audit(worked) is None
    # Its draws are a scenario that anyone could have written.
    assert trace_of(worked.scenario).state().members == worked.state().members
    check_marked_right(markdown(hand_tables(worked)), scenario)
    key = marked_form(worked, Worksheet(worked).form(is_key=True))
    assert ({each.mark.verdict for each in key.answers}, key.points.share, key.flags) == ({"right"}, 1, [])


def check_what_ifs(trace, data, folder):
    for _ in range(2):
        state = trace.state(data.draw(st.integers(trace.summaries[0].step, len(trace) - 3)))
        texts = [f"{knob.word} 1 = {knob.example}" for knob in state.plan.knobs.values() if knob.example]
        texts += [f"survival = {name}" for name in state.plan.other_survivals(state.survival())]
        assert texts[0] in what_if.guide(state)
        text = data.draw(st.sampled_from([what_if.suggestion(state) or texts[0], *texts]))
        change = what_if.parse_change(text, state)
        if change.what in DRAW_FIELDS and not trace.state_at_end_of(change.generation).round.crossings:
            continue  # no pair formed
        branched, step = what_if.branch(trace, change)
        (folder / "what-if.jsonl").write_bytes(b"".join(branched.load().lines()))
        branched = Trace.open(folder / "what-if.jsonl").load()
        (folder / "what-if.jsonl").unlink()
        assert branched.raw(2, step - 1) == trace.raw(2, step - 1)
        assert json.loads(branched.raw(step, step))["type"] == "changed" and steps.working(branched.state(step))
        assert branched.complete and audit(branched) is None
        trace = branched
    check_what_is_shown(trace)


@pytest.mark.sweep(every=5)
@pytest.mark.parametrize(("key", "name"), EVERY_OPERATOR)
@settings(max_examples=max(settings().max_examples // 10, 2))
@given(data=st.data())
def test_an_operator_conforms(tmp_path_factory, key, name, data):
    plain, function = data.draw(runs(start="random", generations=2, stop_on_convergence=False, **{key: name}))
    scenario, folder = scenario_of(plain), tmp_path_factory.mktemp("conformance")
    naive.check_log(log_of(scenario), plain, function)
    check_the_fold(scenario)
    trace = trace_of(scenario)
    assert audit(trace) is None
    check_what_is_shown(trace)
    check_what_ifs(trace, data, folder)
    export_run(trace, folder / "run.md")
    check_marked_right((folder / "run.md").read_bytes(), scenario)
    check_the_exercise(scenario)
