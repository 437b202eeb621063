import io

import pytest
from openpyxl import Workbook

from tracer.errors import InputError
from tracer.teaching.classes.roster.reading import read_roster

ANN_AND_BO = ["Ann Lee", "Bo Chen"]


def names(data, suffix=".csv", *columns):
    data = data if isinstance(data, bytes) else data.encode()
    return [each.name for each in read_roster(data, suffix, columns).students]


def workbook(*tabs):
    book, out = Workbook(), io.BytesIO()
    book.remove(book.active)
    for rows in tabs:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(out)
    return out.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        "Ann Lee\n\nBo Chen\n",
        "Name\nAnn Lee\nBo Chen",
        "Hello, here is the list\n1. Ann Lee\n2. Bo Chen (20231234)\n",
        "To: Ann Lee <ann@example.edu>; Bo Chen <bo@example.edu>",
        "Ann Lee <ann@example.edu>\nBo Chen <bo@example.edu>",
        "20231\tAnn Lee\tA\n20232\tBo Chen\tA",
        "First name,Surname,ID number,Email address\nAnn,Lee,1,a@example.edu\nBo,Chen,2,b@example.edu",
        "Last Name\tFirst Name\tUsername\nLee\tAnn\talee\nChen\tBo\tbchen\nKay\tJo\tjkay_previewuser",
        'Student,ID,Section\n    Points Possible,,\nAnn Lee,1,A\nBo Chen,2,A\n"Student, Test",3,A',
        "Kurs: GA;;\n\nNr.;Name;Vorname;Note\n1;Lee;Ann;2\n2;Chen;Bo;3\n;Schnitt;;2,5",
        "Name,Role,Status\nDr Ray,Teacher,\nAnn Lee,Student,\nCy Dow,Student,Withdrawn\nBo Chen,Student,",
        "S.No.,Name of the Student,Father's Name\n1,Ann Lee,Al Lee\n2,Bo Chen,Wu Chen",
        "Name\tSection\tRole\nAnn Lee\tSection 2\tStudent\nDr Ray\tSection 2\tTeacher\nBo Chen\tSection 2\tStudent",
        "Group,Member 1,Member 2,Demonstrator\nA,Ann Lee,Bo Chen,Dr Ray",
        ",Learners' names,Quiz\n,Highest possible score,20\n1,Ann Lee,12\n2,Bo Chen,13",
        "Wer,Geboren,Kurs 1\nAnn Lee,1.2.2004,GA\nBo Chen,3.4.2004,GA",
        "<table><tr><th>Name<th>ID<tr><td>Ann Lee<td>1<tr><td>Bo Chen<td>2</table>",
    ],
)
def test_layouts(text):
    assert names(text) == names(text.encode("utf-16")) == ANN_AND_BO


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ("Lee, Ann\nChen, Bo\n", ["Lee, Ann", "Chen, Bo"]),
        ("١- أحمد علي\n٢- مريم يوسف", ["أحمد علي", "مريم يوسف"]),
        ("N°;Nom;DS 1\n;Pondéré;2\n1;LEE Ann;12\n2;CHEN Bo;9", ["LEE Ann", "CHEN Bo"]),
        ("Name,HW\nAnn,1\nBo,1\nCy,0\n\nTurned in,2", ["Ann", "Bo", "Cy"]),
        ("1er Apellido;2º Apellido;Nombre\nPuig;Ferrer;Núria", ["Núria Puig Ferrer"]),
        ("علی\u200cرضا\nمریم", ["علی\u200cرضا", "مریم"]),
        ("番号,氏名,備考\n1,青木 陽菜,欠席、遅刻、早退\n2,伊藤 蓮,", ["青木 陽菜", "伊藤 蓮"]),
        ("Name,Contacts\nAnn Lee,A <a@example.edu>; B <b@example.edu>\nBo Chen,", ANN_AND_BO),
        ("Year 8 - Set 2\nAnn\nBo\nAnn", ["Ann", "Bo", "Ann"]),
        ("名单：\n王子涵、李欣怡、张伟", ["王子涵", "李欣怡", "张伟"]),
        ("STT,Họ và tên,,Lớp\n1,Lê Hoàng,Đức,A\n2,Võ Minh,Khôi,A", ["Lê Hoàng Đức", "Võ Minh Khôi"]),
        ("学籍番号,氏名\n26T1021,髙橋 蓮\n".encode("cp932"), ["髙橋 蓮"]),
        ("№ п/п;ФИО студента\n1;Ким Виктор\n".encode("cp1251"), ["Ким Виктор"]),
        ("nazwisko;imie\nKamiński;Łukasz\n".encode("cp1250"), ["Łukasz Kamiński"]),
    ],
)
def test_scripts_and_code_pages(data, expected):
    assert names(data) == expected


def test_a_workbook_with_a_tab_for_each_group_and_a_name_stored_as_a_formula():
    first, second = ([["Group list"], ["No.", "Name"], [1, name]] for name in ("Ann Lee", "=Bo"))
    assert names(workbook(first, second, [["Deadline", "May"]], first), ".xlsx") == ["Ann Lee", "=Bo"]


def test_columns_can_be_named_and_what_is_left_out_is_said():
    text = "Code,Kabila,Jina\n1,Lee,Ann\n2,Chen,Bo\n"
    assert names(text, ".csv", "jina", "Kabila") == names(text, ".csv", "3", "2") == ANN_AND_BO
    with pytest.raises(InputError, match="Did you mean 'Jina'"):
        names(text, ".csv", "Jinna")
    roster = read_roster(b"Name,ID\nAnn Lee,20231\nTest Student,2", ".csv")
    assert roster.students[0].id == "20231" and "line 3 (Test Student)" in roster.notes[1]


@pytest.mark.parametrize("text", ["", "\n\n", "Name,ID\n"])
def test_a_roster_with_no_names_is_refused(text):
    with pytest.raises(InputError, match="no names"):
        names(text)
