import pytest
from helpers import ROOT, SHEETS, marks_of, scenario_of, with_verdict
from hypothesis import given
from hypothesis import strategies as st
from student import HEADINGS, PROBLEMS, STYLES, Student

BUNDLED = ROOT / "scenarios"
UNDRAWN_POOL = ("01100", "11001", "11001", "10011")
PLAIN_SINE = ["--set", "problem.divisor=2^n-1", "--set", "problem.fitness=sin(x * pi / 180)"]


def verdicts(result, *wanted):
    return [(cell["written"], cell["verdict"]) for cell in result.json["cells"] if cell["verdict"] in wanted]


@pytest.mark.parametrize(
    ("sheet", "scenario", "remarkable"),
    [
        (BUNDLED / "paper-table-1.csv", "paper-table-1", []),
        (BUNDLED / "paper-table-3.csv", "paper-table-3", [("0.995164", "rounding")]),
        (BUNDLED / "paper-table-3.csv", "sine-conventional", [("0.995164", "rounding")]),
        (BUNDLED / "paper-table-5.csv", "dispatch-conventional", []),
        (SHEETS / "x-squared.csv", "x-squared", [("0.06", "rounding"), ("1179", "wrong")]),
        (
            SHEETS / "x-squared-notes.md",
            "x-squared",
            [("0.08", "rounding"), *((bits, "unchecked") for bits in UNDRAWN_POOL)],
        ),
    ],
)
def test_published_sheets(cli, sheet, scenario, remarkable):
    result = cli("verify", sheet, "--scenario", scenario, "--json")
    assert verdicts(result, "rounding", "carried", "wrong", "unchecked") == remarkable
    assert result.code == any(verdict == "wrong" for _, verdict in remarkable)


def test_one_slip_counts_once_and_leads_the_report(cli):
    arguments = ("verify", SHEETS / "wave.csv", "--scenario", SHEETS / "wave.toml")
    result = cli(*arguments, "--json")
    assert verdicts(result, "carried", "wrong") == [("-0.998113", "wrong"), ("0.940865", "carried")]
    wrong, carried = (cell for cell in result.json["cells"] if cell["verdict"] in ("wrong", "carried"))
    assert wrong["expected"] == pytest.approx(-0.997113, abs=5e-7)
    assert carried["carried_from"] == {"table": 1, "row": 4, "column": "x"}
    assert cli(*arguments).out.splitlines()[2].startswith("First slip. Table 1, row v2', column 'x': -0.998113")


def test_table_1_gives_away_its_conventions_and_the_settings_mend_it(cli):
    arguments = ("verify", BUNDLED / "paper-table-1.csv", "--scenario", "sine-conventional", *PLAIN_SINE)
    assert cli(*arguments).out.count("divisor 2^n and pi = 3.142") == 1
    (convention,) = cli(*arguments, "--json").json["conventions"]
    assert cli(*arguments, *(part for setting in convention["settings"] for part in ("--set", setting))).code == 0


def test_table_5_is_not_the_optimum_of_the_printed_cost(cli):
    result = cli("verify", BUNDLED / "paper-table-5.csv", "--scenario", "dispatch-printed-cost")
    assert result.code == 1 and "not the optimum" in result.out and "missing factor 2" in result.out


@pytest.mark.parametrize(
    ("written", "verdict"),
    [
        ("0.14", "right"),
        ("0.144", "right"),
        ("0.15", "rounding"),
        ("0.16", "wrong"),
        ("0.146", "wrong"),
        ("14%", "right"),
    ],
)
def test_a_cell_is_judged_at_its_own_precision(written, verdict):
    sheet = f"String,p\n01101,{written}\n11000,0.49\n01000,0.05\n10011,0.31\n"
    assert marks_of(sheet, scenario_of("x-squared")).cells[1].verdict == verdict


def test_whole_numbers_have_no_rounding_and_halves_go_either_way():
    marks = marks_of("String,f\n01101,170\n11000,576\nAverage,372\nAverage,373\n", scenario_of("x-squared"))
    assert with_verdict(marks, "wrong") == ["170"] and with_verdict(marks, "right") == ["576", "372", "373"]


SINE = {"problem": {"fitness": "sind(x)", "variables": {"x": {"bits": 8, "min": 0, "max": 180}}}}
WHEEL = "No,String,f\n1,01101,169\n2,11000,576\n3,01000,64\n4,10011,361\n\n"
BETTER = {"problem": {"fitness": "x^2", "variables": {"x": {"bits": 5}}}, "ga": {"survival": "better"}}


@pytest.mark.parametrize(
    ("scenario", "sheet", "cause"),
    [
        (SINE, "Bits,x\n10000000,90.00\n01000000,45.18\n", "divisor 2^n"),
        (SINE, "x,f(x)\n30,-0.9880\n90,1.0000\n", "radians in place of degrees"),
        (SINE, "x,f(x)\n170,0.175129\n30,0.499770\n", "pi = 3.14"),
        ("x-squared", "Bits,x\n01101,22\n11000,24\n", "bits read from the right"),
        ("x-squared", "Bits,f\n01101,196\n11000,576\n", "swapped digits"),
        ("x-squared", "Parent,Site,Child\n01101,2,01110\n10010,2,10001\n", "the cut off by one"),
        ("x-squared", "Child,Bit flipped,Mutated\n00000,2,00100\n", "the position off by one"),
        ("x-squared", WHEEL + "Spin,Selected\n0.65,2\n0.1,1\n", "the wrong slot of the wheel"),
        ("x-squared", WHEEL + "Spin,Parent\n0.65,10011\n0.1,01101\n", "the wrong slot of the wheel"),
        ("x-squared", WHEEL[:-1] + "Sum,,1106\n", "a row left out"),
        ("x-squared", "Bits,x\n011010,13\n11000,24\n01000,8\n", "it has 6 bits"),
        (BETTER, "Child,Parent,Survivor\n01100,01101,11000\n11001,11000,11001\n", "the wrong parent compared"),
        (SHEETS / "three-units.toml", "Lambda = 10\nUnit,P\n1,665.8\n2,400\n3,200\n", "a limit not applied"),
        (SHEETS / "three-units.toml", "Lambda = 8.5\nUnit,P\n1,371.3\n2,335.1\n3,110.0\n", "a missing factor 2"),
    ],
)
def test_the_usual_mistakes_are_named(scenario, sheet, cause):
    assert cause in marks_of(sheet, scenario_of(scenario)).slips[0].cause


def test_no_cause_is_guessed():
    assert marks_of((SHEETS / "x-squared.csv").read_bytes(), scenario_of("x-squared")).slips[0].cause is None


def test_a_column_that_cannot_be_placed_is_unchecked_until_it_is_named(cli):
    sheet = b"Bits,x,Mystery\n01101,13,7\n11000,24,99\n"
    arguments = ("verify", "-", "--scenario", "x-squared")
    assert "Mystery  unchecked: could not be placed" in cli(*arguments, "--full", stdin=sheet).out
    named = cli(*arguments, "--column", "Mystery=fitness", "--json", stdin=sheet)
    assert verdicts(named, "wrong") == [("7", "wrong"), ("99", "wrong")]
    assert "Did you mean 'Mystery'" in cli(*arguments, "--column", "Mistery=fitness", stdin=sheet).err
    assert "Did you mean 'fitness'" in cli(*arguments, "--column", "Mystery=fitnes", stdin=sheet).err


@pytest.mark.parametrize(
    ("sheet", "words"),
    [
        (b"", "no table"),
        (b"Dear teacher,\n\nmy dog ate it.\n", "no table"),
        (b"Bits\n01101\n11000\n", "is an input"),
        (b"Bits,x\n0110100,52\n1100000,96\n", "have 7 bits"),
        (b"%PDF-1.4", "PDF is damaged"),
    ],
)
def test_nothing_to_check_is_exit_2(cli, sheet, words):
    result = cli("verify", "-", "--scenario", "x-squared", stdin=sheet)
    assert result.code == 2 and words in result.err


def test_a_class_gets_a_line_each(cli):
    sheets = (SHEETS / "x-squared.csv", SHEETS / "x-squared-notes.md")
    result = cli("verify", *sheets, "--scenario", "x-squared")
    first, second = result.out.splitlines()
    assert result.code == 1 and "1179 should be 1170" in first and "0 wrong" in second
    result = cli("verify", "absent.csv", *sheets, "--scenario", "x-squared", "--json")
    assert result.code == 2 and [len(each.get("cells", ())) > 0 for each in result.json["sheets"]] == [
        False,
        True,
        True,
    ]


papers = st.tuples(
    st.integers(0, 10**6),
    st.sampled_from(list(PROBLEMS)),
    st.integers(2, 7),
    st.sampled_from(list(HEADINGS)),
    st.booleans(),
)


@given(papers, st.sampled_from(STYLES))
def test_a_correct_sheet_has_nothing_wrong_at_any_precision_in_any_format(paper, style):
    student = Student(*paper)
    marks = marks_of(student.saved(style), scenario_of(student.scenario))
    assert {cell.verdict for cell in marks.cells} <= {"input", "right", "rounding"}
    assert marks.checked >= student.derived


@given(papers, st.sampled_from(STYLES), st.integers(0, 10**6))
def test_one_planted_slip_carried_through_is_the_one_wrong_cell(paper, style, which):
    student = Student(*paper, slip=which % Student(*paper).derived)
    (slip,) = marks_of(student.saved(style), scenario_of(student.scenario)).slips
    table, heading, text = student.spoiled
    assert (slip.table, slip.heading, slip.text.replace(",", ".").lstrip("0")) == (table, heading, text.lstrip("0"))


def test_a_column_that_agrees_by_chance_does_not_take_a_headed_columns_place():
    scenario = scenario_of("x-squared", problem__fitness="x", ga__selection="indexed")
    sheet = "No,String,f\n1,00001,1\n2,00001,1\n3,00001,1\n4,00001,1\n\n"
    sheet += "i,Fitness,j,Parent\n1,1,1,00001\n2,1,1,00001\n3,1,1,00001\n4,1,2,00001\n"
    marks = marks_of(sheet, scenario)
    assert not marks.slips and {cell.role for cell in marks.cells if cell.heading == "j"} == {"j"}


def test_a_figure_finer_than_a_float_can_hold_is_simply_wrong():
    marks = marks_of("Chromosome,Fitness\n01101,169\n11000,576\n01000,0.5e-330\n10011,361\n", scenario_of("x-squared"))
    assert with_verdict(marks, "wrong") == ["0.5e-330"]
