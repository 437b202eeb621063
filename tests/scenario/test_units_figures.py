"""Units that are written in the scenario itself."""

import math

import pytest

from tracer.errors import InputError
from tracer.scenario.units_table.figures import UnitFigures, about_inline_rows, unit_figures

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
        ({"P0": 3.0, "DR": -1.0}, "below 0"),
        ({"zones": [[240, 210]]}, "from 240 to 210"),
        ({"zones": [[1, 2, 3]]}, "for its zones"),
        ({"zones": [1, [2, 3]]}, "for its zones"),
        ({"zones": "210-240-260"}, "for its zones"),
        ({"Pmin (MW)": 1.0, "Pmax (kW)": 5.0}, "in MW, but .* in kW"),
    ],
)
def test_bad_figures_are_refused(more, words):
    with pytest.raises(InputError, match=words):
        unit_figures([UNIT | more], COST)


@pytest.mark.parametrize(
    ("stray", "words"),
    [
        ({"UR": 3.0, "DR": -4.0}, "the columns UR and DR are not used. For ramp limits, add P0"),
        ({"P0": 3.0, "UR": "fast"}, "UR is not used"),
        ({"P0": "on", "UR": 3.0}, "UR is not used"),
        ({"ramp": "fast"}, "ramp is not used"),
        ({"zone": "North"}, "zone is not used"),
        ({"zones": "North"}, "zones is not used"),
        ({"zones": 5.0}, "zones is not used"),
        ({"POZ": "yes"}, "POZ is not used"),
    ],
)
def test_ramps_and_zones_that_bound_nothing_are_only_named(stray, words):
    assert unit_figures([UNIT | stray], COST) == [UnitFigures("1", UNIT, ())]
    assert words in " ".join(about_inline_rows([UNIT | stray], COST))


def test_a_unit_may_not_lack_the_p0_that_others_have():
    with pytest.raises(InputError, match="unit 2 has UR but no P0"):
        unit_figures([UNIT | {"P0": 4.0, "UR": 1.0}, UNIT | {"UR": 1.0}], COST)


def test_kilowatts_are_read_as_written():
    rows = [UNIT | {"Pmax (kW)": 5.0}]
    assert unit_figures(rows, COST)[0].columns == UNIT | {"Pmax": 5}
    assert "must be in kW too" in about_inline_rows(rows, COST)[0]


def test_a_ramp_that_the_formula_uses_is_a_mere_coefficient():
    assert unit_figures([{"UR": -2.0}], "UR*P")[0].columns == {"UR": -2}


def test_unused_keys_are_named_with_where_they_belong():
    assert about_inline_rows([UNIT | {"B": 0.1, "P0": 4.0, "fuel": "coal", "unit": "G1"}], COST) == [
        "the column B is not used. Loss coefficients go under [dispatch.loss].",
        "the column P0 is not used. Ramp limits need the column P0, with UR or DR.",
        "the column fuel is not used.",
    ]
    assert about_inline_rows([UNIT | {"P0": 4.0, "UR": 1.0, "zones": [1.0, 2.0]}], COST) == []
