"""The plain report's colours and wheels."""

import base64
import re
from xml.etree import ElementTree

import pytest
from helpers import log_of, marks_of, of_type, scenario_of, trace_of

from tracer.export.runs import export_run, export_table
from tracer.tables import steps


def report(tmp_path, scenario):
    export_run(trace_of(scenario), tmp_path / "report.html")
    return (tmp_path / "report.html").read_text("utf-8")


def table_of(html, title):
    return html.split(f"<h3>{title}")[1].split("<details>")[0]


def wheels(html):
    images = re.findall(r'<img alt="The wheel[^>]*base64,([^"]*)', html)
    return [ElementTree.fromstring(base64.b64decode(image)) for image in images]


def test_a_child_has_its_parents_colours_and_a_key(tmp_path):
    crossover = table_of(report(tmp_path, scenario_of("x-squared")), "Crossover")
    assert '<td class="genes"><span class="a">0110</span><span class="b">0</span></td>' in crossover
    assert re.findall('data-key="(.*?)"', crossover) == ["Genes: ", "from parent A", "from parent B"]


def test_each_mutated_gene_is_marked(tmp_path):
    scenario = scenario_of("onemax", ga__generations=1, ga__mutation_rate=0.2)
    marked = re.findall('<span class="m">(.*?)</span>', table_of(report(tmp_path, scenario), "Mutation"))
    assert len("".join(marked)) == sum(len(event["positions"]) for event in of_type(log_of(scenario), "mutated")) > 0


def test_each_selection_has_a_wheel_with_a_pointer_at_each_spin(tmp_path):
    scenario = scenario_of("knapsack", ga__generations=2)
    pointers = [each.get("transform") for wheel in wheels(report(tmp_path, scenario)) for each in wheel]
    angles = [float(each[len("rotate(") : -1]) for each in pointers if each]
    assert angles == pytest.approx([360 * event["draw"] for event in of_type(log_of(scenario), "selected")], abs=0.06)


def test_a_tournament_has_no_wheel(tmp_path):
    assert wheels(report(tmp_path, scenario_of("tour", ga__generations=1))) == []


def test_a_half_filled_table_has_its_wheel(tmp_path):
    trace = trace_of(scenario_of("knapsack"))
    state = trace.state(trace.state_at_end_of(1).round.picks[1].step)
    export_table(trace, steps.table("selection", state), tmp_path / "table.html")
    (wheel,) = wheels((tmp_path / "table.html").read_text("utf-8"))
    assert [each.get("class") for each in wheel].count("pointer") == 2


@pytest.mark.sweep
@pytest.mark.parametrize("name", ["x-squared", "one-child"])
def test_verify_takes_no_notice_of_them(tmp_path, name):
    scenario = scenario_of(name, ga__generations=1)
    html = report(tmp_path, scenario)
    bare = re.sub(r'<figure>.*?</figure>|<div class="key".*?</div>|</?span.*?>', "", html)
    one, other = (
        [(cell.text, cell.verdict) for cell in marks_of(page, scenario, ".html").cells] for page in (html, bare)
    )
    assert one == other and one and bare != html
