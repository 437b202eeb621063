"""Each layout is checked in full, and its one slip is found."""

import pytest
from helpers import marks_of, scenario_of, with_verdict
from layouts import CASES, UNDRAWN, version


@pytest.mark.parametrize("name", CASES)
def test_a_right_sheet_is_checked_in_full(name):
    source, template = CASES[name]
    marks = marks_of(version(template, 1)[0], scenario_of(source))
    assert with_verdict(marks, "wrong") == with_verdict(marks, "carried") == []
    assert {cell.role for cell in marks.unchecked} == ({UNDRAWN[name]} if name in UNDRAWN else set())
    assert marks.checked or marks.unchecked


@pytest.mark.parametrize("name", CASES)
def test_its_one_slip_is_found(name):
    source, template = CASES[name]
    sheet, slips = version(template, 2)
    marks = marks_of(sheet, scenario_of(source))
    assert with_verdict(marks, "wrong") == slips[:1]
    assert {cell.role for cell in marks.unchecked} == ({UNDRAWN[name]} if name in UNDRAWN else set())
