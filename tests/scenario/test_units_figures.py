"""Units that are written in the scenario itself."""

import math

import pytest

from tracer.errors import InputError
from tracer.scenario.units_table.figures import UnitFigures, unit_figures, unused_columns

COST = "a + b*P"
UNIT = {"a": 5.0, "b": 2.0}


def test_columns_keep_the_order_of_the_rows_and_limits_are_optional():
    rows = [{"P max": 9.0, **UNIT, "name": "North"}, {**UNIT, "Pmax": math.inf}, {**UNIT, "Pmin": "none"}]
    first, *others = unit_figures(rows, COST)
    assert (first.name, list(first.columns)) == ("North", ["Pmax", "a", "b"])
    assert others == [UnitFigures("2", UNIT, ()), UnitFigures("3", UNIT, ())]


@pytest.mark.parametrize(
    ("zones", "expected"),
    [
        ([[350, 380], [210, 240]], ((210, 240), (350, 380))),
        ([210, 240], ((210, 240),)),
        ([[210, 240], [230, 260], [260, 270]], ((210, 260), (260, 270))),
        ("[210 240; 350 380]", ((210, 240), (350, 380))),
        ("[210; 240]", ((210, 240),)),
        ("210,5-240,5; 350-380", ((210.5, 240.5), (350, 380))),
        ([], ()),
    ],
)
def test_zones_are_sorted_and_merged(zones, expected):
    assert unit_figures([UNIT | {"zones": zones}], COST)[0].zones == expected


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({"b": "two"}, "no usable number for b"),
        ({"b": [1.0]}, "no usable number for b"),
        ({"Pmax": math.nan}, "no usable number for Pmax"),
        ({"Pmin": 3.0, "Pmax": 2.0}, "Pmin 3 above Pmax 2"),
        ({"UR": 3.0}, "UR but no P0"),
        ({"P0": 3.0, "DR": -1.0}, "below 0"),
        ({"zones": [[240, 210]]}, "from 240 to 210"),
        ({"zones": [[1, 2, 3]]}, "for its zones"),
        ({"zones": [1, [2, 3]]}, "for its zones"),
        ({"zones": 5.0}, "for its zones"),
        ({"Pmax (kW)": 5.0}, "kW"),
    ],
)
def test_bad_figures_are_refused(more, words):
    with pytest.raises(InputError, match=words):
        unit_figures([UNIT | more], COST)


def test_a_ramp_that_the_formula_uses_is_a_mere_coefficient():
    assert unit_figures([{"UR": -2.0}], "UR*P")[0].columns == {"UR": -2}


def test_unused_keys_are_named_with_where_they_belong():
    assert unused_columns([UNIT | {"B": 0.1, "P0": 4.0, "fuel": "coal", "unit": "G1"}], COST) == [
        "the column B is not used. Loss coefficients go under [dispatch.loss].",
        "the column P0 is not used. Ramp limits need the column P0, with UR or DR.",
        "the column fuel is not used.",
    ]
    assert unused_columns([UNIT | {"P0": 4.0, "UR": 1.0, "zones": [1.0, 2.0]}], COST) == []
