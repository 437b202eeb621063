"""Items of a permutation with a hyphen in their names."""

import pytest
from helpers import scenario_of

from tracer.scenario.build import build_plan


def encoding_of(*items):
    variables = {"t": {"kind": "permutation", "of": list(items)}}
    return build_plan(scenario_of({"problem": {"fitness": "1", "variables": variables}})).problem.encoding


def test_a_hyphen_in_a_name_parts_nothing():
    tour = "Aix-en-Provence Aix Санкт-Петербург"
    encoding = encoding_of("Aix", "Санкт-Петербург", "Aix-en-Provence")
    for gap in (" ", ", ", "->", " → "):
        assert encoding.given(tour.replace(" ", gap), "key") == tour
        assert [each[2] for each in encoding.find_written(tour.replace(" ", gap))] == [tour]
    assert not list(encoding.find_written(tour.replace(" ", "-")))
    assert encoding_of(*"ABC").given("C-A-B", "key") == "C A B"
    assert [each[2] for each in encoding_of(*"ABC").find_written("C-A-B")] == ["C A B"]
    with pytest.raises(ValueError, match="cannot be told"):
        encoding_of("Aix-", "Nice")
