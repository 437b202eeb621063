import csv
import io
import shutil
import zipfile

import pytest
from helpers import ROOT
from openpyxl import load_workbook
from worksheets import CROSSOVER, FIRST, NEXT, SELECTION, Sheet, work_x_squared

from tracer.cli.main import main
from tracer.teaching.classes import handed_in

ROSTER = "Name,ID,Email\nAnn Lee,20231,alee@example.edu\nBo Chen,20232,\nCy Dow,20233,\nCy Dow,20234,\n"
ANN, BO, CY, OTHER_CY = "Ann-Lee", "Bo-Chen", "Cy-Dow-20233", "Cy-Dow-20234"
BOXES = 54  # 23 in the first table, 8 in each of two, and 15 in the last


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    folder = tmp_path_factory.mktemp("issued")
    (folder / "roster.csv").write_text(ROSTER, "utf-8")
    with pytest.raises(SystemExit):
        main(["assign", "x-squared", "--roster", f"{folder}/roster.csv", "--format", "csv", "-o", str(folder)])
    return folder


@pytest.fixture
def blank(issued):
    return lambda stem: Sheet(issued / "sheets" / f"{stem}.csv")


@pytest.fixture
def worked(blank):
    return lambda stem, slips=None: work_x_squared(blank(stem), slips)


def zipped(files):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content.as_bytes() if isinstance(content, Sheet) else content)
    return out.getvalue()


@pytest.fixture
def graded(cli, issued, tmp_path):
    """Each student's points and flags, for the files of a zip."""

    def grade(files, *options):
        (tmp_path / "in.zip").write_bytes(zipped(files))
        found = cli("grade", issued, "in.zip", "--json", *options).json
        return [(each["points"], " ".join(each["flags"])) for each in found["students"]], found

    return grade


def test_a_whole_class_with_no_flag_exits_with_0(cli, issued, worked, tmp_path):
    for number, stem in enumerate((ANN, BO, CY, OTHER_CY)):
        worked(stem, {(FIRST, 1, "x"): lambda x: x + 1}).save(tmp_path / "in" / f"homework ({number}).csv")
    result = cli("grade", issued, "in")
    assert result.code == 0 and result.out.count("53 of 54 (98%)") == 4 and "4 students  Population: x" in result.out


@pytest.mark.parametrize(
    "path",
    [
        "Ann Lee_4417_assignsubmission_file_/{}.csv",
        "leeann_LATE_4417_99812_{}-1.csv",
        "GA 1_alee_attempt_2026-03-01-10-00-00_{}.csv",
        "4417-998 - Lee, Ann - Mar 1, 2026/{}.csv",
        "20231.csv",
    ],
)
def test_a_friends_sheet_is_told_by_the_name_that_the_course_site_gives_it(graded, worked, path):
    scores, _ = graded({path.format(BO): worked(BO), "b.csv": worked(BO)})
    assert scores[0][0] == 0 and "exercise of Bo Chen" in scores[0][1] and scores[1] == (BOXES, "")
    assert graded({path.format(ANN): worked(ANN)})[0][0] == (BOXES, "")


def test_a_friends_sheet_is_told_by_the_name_on_it_or_by_its_members(graded, worked, blank):
    renamed, pasted = worked(BO), worked(BO)
    renamed.rows[2] = ["Name: Ann Lee"]
    start = pasted.rows.index([FIRST])
    pasted.rows[:start] = blank(ANN).rows[: blank(ANN).rows.index([FIRST])]
    for sheet in (renamed, pasted):
        (ann, bo, *_), _ = graded({f"{BO}.csv" if sheet is renamed else "x.csv": sheet})
        assert ann[0] == 0 and "exercise of Bo Chen" in ann[1] and bo == (0, "nothing handed in")


def test_a_friends_answers_beside_ones_own_givens_are_flagged(graded, worked):
    own, friends = worked(ANN), worked(BO)
    for at, heading in ((at, heading) for at in range(1, 5) for heading in ("x", "Fitness")):
        own.put(FIRST, at, heading, friends.get(FIRST, at, heading))
    assert "those to the exercise of Bo Chen" in graded({"a.csv": own})[0][0][1]


def test_a_name_that_every_file_starts_with_is_no_ones(graded, worked):
    scores, _ = graded({f"For Ann Lee/Task_{stem}.csv": worked(stem) for stem in (ANN, BO, CY, OTHER_CY)})
    assert scores == [(BOXES, "")] * 4


def test_namesakes_are_told_apart_by_their_exercises(graded, worked):
    scores, _ = graded(
        {"Cy Dow_1/a.csv": worked(OTHER_CY).without(NEXT), "Cy Dow_2/a.csv": worked(CY), "Cy Dow_2/a.py": "x = 1"}
    )
    assert not scores[2][1]
    assert [points for points, _ in scores] == [0, 0, BOXES, BOXES - 15] and "1 table missing" in scores[3][1]


def test_a_sheet_is_marked_against_what_was_issued_and_not_what_it_says(graded, blank, worked):
    spun, reworded, bare = blank(ANN).put(SELECTION, 1, "Spin", "0.999"), worked(BO), worked(CY)
    reworded.rows = [["Problem: maximise x"] if row == ["Problem: maximise x^2"] else row for row in reworded.rows]
    bare.rows = bare.rows[bare.rows.index([FIRST]) :]
    scores, _ = graded({"a.csv": work_x_squared(spun), "b.csv": reworded, "c.csv": bare, "d.csv": blank(OTHER_CY)})
    assert "1 given changed" in scores[0][1] and "statement changed" in scores[1][1]
    assert scores[2:] == [(BOXES, ""), (0, "nothing is filled in")]


def test_of_two_submissions_the_better_counts(graded, worked):
    scores, found = graded({"1.csv": worked(ANN).without(NEXT), "2.csv": worked(ANN)})
    assert scores[0][0] == BOXES and "2 submissions" in scores[0][1] and found["students"][0]["file"] == "in.zip/2.csv"


def test_an_unreadable_file_stops_nothing_else(graded, worked):
    files = {
        "Ann Lee/photo.jpg": b"\xff\xd8\xff\xe0",
        "Bo Chen/work.zip": zipped({"work.csv": worked(BO)}),
        "Bo Chen/receipt.txt": "Name: Bo Chen\nDate submitted: today",
        "broken.xlsx": b"PK\x03\x04 cut short",
        "__MACOSX/._broken.xlsx": b"\0",
    }
    scores, found = graded(files)
    assert "picture" in scores[0][1] and scores[1] == (BOXES, "")
    assert [each["file"] for each in found["unmarked"]] == ["in.zip/broken.xlsx"]


def test_a_zip_writes_nothing_and_keeps_to_its_limits(graded, worked, tmp_path, monkeypatch):
    deep = zipped({"b.zip": zipped({"c.zip": zipped({"own.csv": worked(BO)})})})
    files = {"../../up.csv": worked(ANN), "/top.txt": "x", "a.zip": deep, "big.csv": b"0" * (2**23 + 1)}
    scores, found = graded(files)
    said = " ".join(each["why"] for each in found["unmarked"])
    assert scores[0] == (BOXES, "") and "limit of 3 zips" in said and "limit of 8 MiB" in said
    assert [path.name for path in tmp_path.iterdir()] == ["in.zip"] and not list(tmp_path.parent.parent.glob("up.csv"))
    for limit, value in (("MAX_FILES", 3), ("MAX_UNPACKED_BYTES", 2**20)):
        with monkeypatch.context() as patch:
            patch.setattr(handed_in, limit, value)
            assert "than the limit" in graded(files)[1]["unmarked"][0]["why"]


def test_the_gradebook_the_feedback_and_the_commonest_slips(graded, worked, blank, tmp_path):
    def backwards(stem):
        members = enumerate(blank(stem).column(FIRST, "Chromosome"), 1)
        at, bits = next((at, bits) for at, bits in members if bits != bits[::-1])
        return worked(stem, {(FIRST, at, "x"): lambda _: int(bits[::-1], 2)})

    files = {"a.csv": backwards(ANN), "b.csv": backwards(BO), "20233.csv": worked(BO)}
    _, found = graded(files, "-o", "marks.csv", "--feedback", "back")
    assert found["commonest_slips"] == [{"what": "Population: x", "students": 2, "slips": 2}]
    assert sum(each["students"] for each in found["commonest_causes"] if "from the right" in each["what"]) == 2
    rows = list(csv.DictReader(io.StringIO((tmp_path / "marks.csv").read_text("utf-8-sig"))))
    assert [(row["ID"], row["Score"], row["Decode"], row["Selection"]) for row in rows[::3]] == [
        ("20231", "0.9815", "0.875", "1.0"),
        ("20234", "0.0", "0.0", "0.0"),
    ]
    pages = {path.stem: path.read_text("utf-8") for path in (tmp_path / "back").iterdir()}
    assert "Your first slip" in pages[ANN] and "from the right" in pages[ANN] and "53 of 54" in pages[ANN]
    assert "not the exercise" in pages[CY] and "Chen" not in pages[CY] and "Nothing was handed in" in pages[OTHER_CY]
    graded(files, "-o", "marks.xlsx")
    scores = load_workbook(tmp_path / "marks.xlsx")["Scores"]
    assert [cell.value for cell in scores[2]][:5] == ["Ann Lee", "20231", 0.9815, 53, 54]


def test_the_class_and_the_outputs_of_an_earlier_marking_are_not_taken_for_work(cli, issued, worked, tmp_path):
    shutil.copytree(issued, tmp_path / "class")
    worked(ANN).without(CROSSOVER).save(tmp_path / "ann.csv")
    command = ["grade", "class", ".", "-o", "marks.csv", "--feedback", "back", "--json"]
    first = cli(*command).json
    assert first["students"][0]["points"] == BOXES - 8 and "--force" in cli(*command).err
    assert cli(*command, "--force").json == first
    assert cli("grade", "class", ".", "--json").json["students"][0] == first["students"][0]


@pytest.mark.parametrize(
    ("record", "said"), [(None, "no record.json"), ("{", "damaged"), ("[]", "damaged"), ('{"format": 2}', "newer")]
)
def test_a_missing_or_damaged_record_names_the_cure(cli, tmp_path, record, said):
    if record:
        (tmp_path / "record.json").write_text(record, "utf-8")
    result = cli("grade", ".", ".")
    assert result.code == 2 and said in result.err


def test_a_stored_class_of_each_format_is_still_graded(cli):
    folder = ROOT / "tests" / "samples" / "class-1"
    result = cli("grade", folder, folder / "keys", "--json")
    assert result.code == 0 and [each["score"] for each in result.json["students"]] == [1, 1]
