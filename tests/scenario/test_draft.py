from pathlib import Path

import msgspec
import pytest
from helpers import scenario_of, trace_of

from tracer.errors import KeyProblem
from tracer.model import scenario as model
from tracer.scenario.build import build_plan
from tracer.scenario.bundled import bundled, catalogue
from tracer.scenario.draft import Draft, value_at
from tracer.scenario.fields import MEANINGS
from tracer.scenario.starters import starters


def checked(name, folder=Path(), **typed):
    draft = Draft(build_plan(scenario_of(name)), folder)
    for key, text in typed.items():
        draft.type(key.replace("__", "."), text)
    return draft.check()


def test_every_key_of_a_scenario_has_a_field():
    sections = {
        "problem": model.ProblemSection,
        "dispatch": model.DispatchSection,
        "ga": model.Settings,
        "given": model.Given,
    }
    keys = {f"{name}.{key}" for name, section in sections.items() for key in section.__struct_encode_fields__}
    assert keys - {"problem.external"} == {*MEANINGS} - {"seed", "title", "description"}


@pytest.mark.parametrize("name", bundled())
def test_each_field_typed_again_with_a_space_gives_the_same_scenario(name):
    plan = build_plan(scenario_of(name))
    draft = Draft(plan, Path())
    assert draft.check().plan == plan
    for key in [*draft.fields]:
        if draft.text(key).startswith("[") or " = " in draft.text(key):
            draft.type(key, draft.text(key).replace(",", " ,", 1))
    found = draft.check().plan.scenario
    assert (found.ga, found.given) == (plan.ga, plan.scenario.given)
    assert getattr(found.problem, "variables", None) == getattr(plan.scenario.problem, "variables", None)
    assert getattr(found.dispatch, "units", None) == getattr(plan.scenario.dispatch, "units", None)


def test_a_new_fitness_keeps_the_draws_and_drops_what_was_said_of_the_old():
    found = checked("x-squared", problem__fitness="x^3")
    scenario = found.plan.scenario
    assert (scenario.title, scenario.problem.known_best, scenario.sheet) == ("x^3", None, None)
    assert trace_of(scenario).summaries[1].fitsum == 12**3 + 25**3 + 27**3 + 16**3
    assert {*found.dropped} == {"title", "description", "sheet", "problem.known_best"}


def test_a_new_seed_or_population_drops_the_given_draws():
    for typed, size in (({"seed": "7"}, 4), ({"ga__population": "6"}, 6)):
        scenario = checked("x-squared", **typed).plan.scenario
        assert (scenario.given, scenario.ga.population, scenario.problem.known_best) == (model.Given(), size, 961)


def test_chromosomes_that_are_typed_set_the_population():
    scenario = checked("x-squared", given__population='["00001", "00010", "00011"]').plan.scenario
    assert scenario.ga.population == 3 and not scenario.given.generations


def test_operators_give_way_to_another_kind_of_gene_unless_they_were_typed():
    typed = {"problem__variables": 'q = { kind = "permutation", of = 5 }', "problem__fitness": "attacks(q)"}
    assert checked("x-squared", **typed).plan.ga.crossover == "order"
    with pytest.raises(KeyProblem, match="does not suit"):
        checked("x-squared", **typed, ga__crossover="two-point")


@pytest.mark.parametrize(
    ("key", "text", "said"),
    [
        ("ga__mutation_rate", "5", "For 5% write 0.05"),
        ("ga__selection", "roulete", "Did you mean 'roulette'"),
        ("problem__variables", "x = { bits = 5", "Close every bracket"),
        ("problem__fitness", "", "missing"),
        ("seed", "[", "whole number"),
    ],
)
def test_a_fault_is_named_at_its_field(key, text, said):
    with pytest.raises(KeyProblem, match=said):
        checked("x-squared", **{key: text})


@pytest.mark.parametrize(
    ("name", "key", "text", "value"),
    [
        *[("x-squared", "ga.mutation_rate", each, 0.01) for each in ("0,01", "1%", ".01", "1e-2")],
        ("x-squared", "ga.selection", "Tournament", "tournament"),
        ("x-squared", "ga.crossover", "two point", "two-point"),
        ("onemax", "ga.crossover", "Single-point", "one-point"),
        ("tour", "ga.crossover", "PMX", "pmx"),
        ("x-squared", "problem.goal", "minimise", "min"),
        ("x-squared", "ga.stop_on_convergence", "No", False),
        ("x-squared", "seed", "9007199254740993", 9007199254740993),
        ("x-squared", "problem.fitness", "5", "5"),
        ("x-squared", "title", "[a] = 1, 2", "[a] = 1, 2"),
        *[
            ("x-squared", "given.population", each, ["01111", "10010"])
            for each in ("01111 10010", "[01111, 10010]", "“01111”, “10010”")
        ],
        (
            "x-squared",
            "problem.variables",
            "x = {kind=integer, min=0, max=9}",
            {"x": {"kind": "integer", "min": 0, "max": 9}},
        ),
        (
            "knapsack",
            "problem.terms",
            "profit = max(0, sum(take*price)), load = sum(take*kilos)",
            {"profit": "max(0, sum(take*price))", "load": "sum(take*kilos)"},
        ),
        ("dispatch-losses", "dispatch.demand", "160 MW", 160),
        ("dispatch-losses", "dispatch.lambda_range", "7, 10", (7, 10)),
    ],
)
def test_values_as_people_type_them(name, key, text, value):
    assert value_at(msgspec.to_builtins(checked(name, **{key: text}).plan.scenario), key) == value


def test_the_units_can_be_a_file(tmp_path):
    (tmp_path / "u.csv").write_text("a,b,c,Pmin,Pmax\n1,2,0.1,10,200\n1,3,0.1,10,200\n")
    found = checked(
        "dispatch-losses", tmp_path, dispatch__units="u.csv", dispatch__cost="a + b*P + c*P^2", dispatch__loss=""
    )
    assert len(found.plan.scenario.dispatch.units) == 2 and found.files == [tmp_path / "u.csv"]


def test_every_starter_runs_and_every_scenario_has_a_group():
    assert all(len(trace_of(plan.scenario).summaries) > 1 for plan in starters().values())
    assert "Others" not in {entry.group for entry in catalogue()}
