"""Chromosomes of integers, letters, permutations and reals, between arrays, text and what people type."""

from decimal import Decimal

import numpy as np
import pytest
from helpers import one_round, scenario_of, trace_of
from hypothesis import given
from hypothesis import strategies as st
from strategies import integer, letters, permutation, real

from tracer.scenario.build import build_plan
from tracer.study.audit import audit


def problem_of(variable, **ga):
    return {"problem": {"fitness": "1", "variables": {"x": variable}}, "ga": ga}


def encoding_of(variable):
    return build_plan(scenario_of(problem_of(variable))).problem.encoding


@given(st.integers(0, 12), st.integers(1, 15), st.sampled_from([1, 200]), st.booleans(), st.data())
def test_a_real_gene_is_written_in_its_fewest_digits(decimals, digits, copies, has_a_longer_one, data):
    """Many chromosomes at once are written in another way than a few."""
    most = 10**digits - 1
    round_units = st.builds(lambda n, power: n * 10**power, st.integers(-11, 11), st.integers(0, digits))
    units = data.draw(st.lists(st.integers(-most, most) | round_units, min_size=6, max_size=6))
    genes = [Decimal(min(max(each, -most), most)).scaleb(-decimals) for each in units]
    genes[0] = Decimal("1.5e-15") if has_a_longer_one else genes[0]
    bound = float(Decimal(most).scaleb(-decimals))
    encoding = encoding_of(real(-bound, bound, count=3, decimals=decimals))
    texts = [" ".join(f"{gene.normalize():f}" for gene in genes[at : at + 3]) for at in (0, 3)] * copies
    population = np.array([float(gene) for gene in genes] * copies).reshape(-1, 3)
    assert encoding.to_strings(population) == texts
    assert (encoding.to_matrix(texts) == population).all()


@pytest.mark.parametrize(
    "variable",
    [
        integer(-(10**15), 10**15, count=3),
        integer(0, 1),
        real(-1e15, 1e15, count=3),
        real(0, 1e-9, count=3),
        real(-0.0, 1),
        real(1e-300, 1, count=3),
        real(-1e-50, 1e-50, count=3),
        real(1e6, 1e6 + 1e-3, count=3),
        real(-1 / 3, 2 / 3, count=3),
        real(0.2, 1.4, count=3, decimals=0),
        real(0.07, 0.075, count=3, decimals=2),
        real(999, 999.9999996, count=3),
        letters(" ,;\"'=\\中😀", 4),
        letters("ab", 1),
        permutation(2),
        permutation(["São_Paulo", "北京", "St.John's", "7"]),
        permutation([0, 10, 999999999]),
    ],
    ids=lambda variable: " ".join(map(str, variable.values())),
)
def test_a_run_at_the_edge_of_what_is_allowed_reads_back_and_passes_audit(variable):
    ga = {"population": 110, "generations": 2, "mutation_rate": 0.5, "stop_on_convergence": False}
    trace = trace_of(scenario_of(problem_of(variable, **ga)))
    assert len(trace.summaries) == 3 and audit(trace) is None


@pytest.mark.parametrize(
    ("variable", "ways", "text"),
    [
        (integer(0, 9, count=3), ["247", "2 4 7", "[2; 4; 7]", "2,4|7", [2, 4, 7], ["2", "+4", 7.0]], "2 4 7"),
        (integer(-20, 20, count=2), ["(-12, 05)", [-12, 5]], "-12 5"),
        (real(-5, 5, count=3), ["2.50, -0, 1e-7", [2.5, -0.0, 1e-7], "(2.5; 0; .0000001)"], "2.5 0 0.0000001"),
        (letters("aé ", 3), ["é a", "é_a", "e\u0301 a", ["é", " ", "a"]], "é a"),
        (permutation(list("ABC")), ["CAB", "C-A-B", "C → A → B", "C -> A -> B", ["C", "A", "B"]], "C A B"),
        (permutation([0, 5, 10]), ["10 0 5", "10-00-05", [10, 0, 5]], "10 0 5"),
    ],
)
def test_a_chromosome_may_be_given_in_any_usual_way(variable, ways, text):
    scenario = scenario_of(one_round(variable, ways * 2, {}))
    assert scenario.given.population == [text] * 2 * len(ways)


def test_a_hyphen_in_a_name_parts_nothing():
    tour = "Aix-en-Provence Aix Санкт-Петербург"
    encoding = encoding_of(permutation(["Aix", "Санкт-Петербург", "Aix-en-Provence"]))
    for gap in (" ", ", ", "->", " → "):
        assert encoding.given(tour.replace(" ", gap), "key") == tour
        assert [each[2] for each in encoding.find_written(tour.replace(" ", gap))] == [tour]
    assert not list(encoding.find_written(tour.replace(" ", "-")))
    assert encoding_of(permutation(list("ABC"))).given("C-A-B", "key") == "C A B"
    assert [each[2] for each in encoding_of(permutation(list("ABC"))).find_written("C-A-B")] == ["C A B"]
    with pytest.raises(ValueError, match="cannot be told"):
        encoding_of(permutation(["Aix-", "Nice"]))
