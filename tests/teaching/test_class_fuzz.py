"""Damaged worksheets, rosters and records are marked, read or refused with a reason. Nothing else happens."""

import json

from damage import damaged, explained
from helpers import ROOT, scenario_of
from hypothesis import given
from hypothesis import strategies as st

from tracer.errors import InputError
from tracer.export.markdown import markdown
from tracer.marking.as_json import as_json
from tracer.marking.report import report
from tracer.scenario.build import build_plan
from tracer.teaching.classes import class_report
from tracer.teaching.classes.grading import grade_class
from tracer.teaching.classes.handed_in import gather
from tracer.teaching.classes.record import read_record
from tracer.teaching.classes.roster.reading import read_roster
from tracer.teaching.exercises import worked_exercise
from tracer.teaching.worksheets.filled import read_filled
from tracer.teaching.worksheets.marking import mark_worksheet
from tracer.teaching.worksheets.worksheet import Worksheet

STORED = ROOT / "tests" / "samples" / "class-1"
ROSTERS = [
    "Class 1\nNo.,Name,First name,ID\n1,Lee,Ann,20231\n2,Chen,Bo,20232\n,Total,,2",
    "1. Ann Lee\n2. Bo <bo@example.edu>",
    "20231\tAnn\tLee\n20232\tBo\tChen",
]


@given(st.sampled_from(["sine-optional", "tour", "real-surface", "dispatch-losses", "target-word"]), st.data())
def test_worksheets(name, data):
    trace = worked_exercise(build_plan(scenario_of(name, 1, given={}, ga__population=4)), 1)
    key = markdown(Worksheet(trace).form(is_key=True).as_document()).decode()
    text = data.draw(damaged([key[key.index("## Tables") :]])).replace("\0", "")
    result = mark_worksheet(Worksheet(trace), read_filled(text.encode(), ".md", trace.problem.encoding.find_written))
    assert 0 <= result.points.share <= 1 and list(report(result.marks, is_full=True))
    assert json.dumps(as_json(result.marks), allow_nan=False)


@given(damaged(ROSTERS))
def test_rosters(text):
    try:
        assert all(each.name for each in read_roster(text.encode(), ".csv").students)
    except InputError as error:
        explained(error)


@given(damaged([(STORED / "record.json").read_text("utf-8")]))
def test_records(tmp_path_factory, text):
    folder = tmp_path_factory.mktemp("class")
    (folder / "record.json").write_text(text, "utf-8")
    try:
        graded = grade_class(read_record(folder), gather([STORED / "keys"], folder, []), True, lambda done: None)
        assert json.dumps(class_report.as_json(graded))
    except InputError as error:
        explained(error)
