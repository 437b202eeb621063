"""What a roster's headings mean, and which of its rows are no students, in the words that school systems use."""

import re
from enum import Enum, auto

from tracer.teaching.classes.names import words_of


class Holds(Enum):
    GIVEN = auto()
    MIDDLE = auto()
    FAMILY = auto()
    WHOLE = auto()
    NAME = auto()  # the whole, or else whichever part has no other column
    ONE_OF_A_GROUP = auto()  # a whole name, with others beside it
    EMAIL = auto()
    LOGIN = auto()
    ID = auto()
    ROLE = auto()
    STATUS = auto()
    OTHER = auto()  # known to be none of those


OF_A_NAME = (Holds.GIVEN, Holds.MIDDLE, Holds.FAMILY, Holds.WHOLE, Holds.NAME, Holds.ONE_OF_A_GROUP)


def _pattern(words: str) -> re.Pattern[str]:
    """Alternatives that are written as people write them, and matched as `_squeezed` leaves them."""
    return re.compile("|".join(map(_squeezed, words.split(","))))


def _squeezed(text: str) -> str:
    return "".join(words_of(text))


_STUDENT = _pattern(
    "of the students, of the student, of students, of student, of the candidate, of candidate, students, student,"
    "pupils, learners,"
    "pupil, learner, candidate, participant, del alumno, del estudiante, de l'étudiant, de l'élève, do aluno,"
    "do estudante, dello studente, mahasiswa, siswa, pelajar, murid,"
    " sinh viên, öğrenci, студента, studenta, 学生, 學生,"
    "الطالب, legal, official, primary"
)
_NAMES = {
    Holds.GIVEN: _pattern(
        "first name, first names, first, given name, given names, given, forename, forenames, fname, vorname, vornamen,"
        "prénom, prénoms, nombres, voornaam, roepnaam, förnamn, fornavn, etunimi, etunimet, imię, imiona, ad, adı, имя,"
        "ім'я, όνομα, keresztnév, tên, 名, nama depan, primeiro nome, nome próprio, الاسم الأول, שם פרטי, prenume,"
        "christian name, other names"
    ),
    Holds.MIDDLE: _pattern(
        "middle name, middle names, middle, отчество, по батькові, tussenvoegsel, tussenvoegsels, voorvoegsel, tên đệm,"
        "imię 2, drugie imię"
    ),
    Holds.FAMILY: _pattern(
        "last name, last, surname, surnames, family name, lname, nachname, familienname, nom de famille, apellido,"
        "apellidos, apellido(s), apellido paterno, apellido materno, primer apellido, segundo apellido, apellido 1,"
        "1er apellido, 1º apellido, 2º apellido, 2do apellido,"
        "apellido 2, cognome, sobrenome, apelido, achternaam, efternamn, etternavn, efternavn, sukunimi, nazwisko,"
        "soyad, soyadı, фамилия, прізвище, επώνυμο, vezetéknév, příjmení, họ, họ đệm, họ lót, họ và tên đệm, họ và đệm,"
        "姓, 성, nama belakang, اسم العائلة, שם משפחה, นามสกุล, نام خانوادگی, cognoms"
    ),
    Holds.WHOLE: _pattern(
        "full name, display name, sortable name, name in full, name surname, name and surname, nombre completo,"
        "apellidos y nombres, apellidos y nombre, nombre y apellidos, nombres y apellidos, apellidos nombre,"
        "nom prénom, nom et prénom, nom et prénoms, prénom nom, nom complet, nome completo, cognome e nome,"
        "nome e cognome, name vorname, nachname vorname, vollständiger name, imię i nazwisko, nazwisko i imię,"
        "ad soyad, adı soyadı, фио, фамилия имя отчество, фамилия имя, піб, ονοματεπώνυμο, họ và tên, họ tên, 姓名,"
        "氏名, 名前, 성명, nama lengkap, الاسم الكامل, שם מלא, ชื่อ-สกุล, ชื่อ-นามสกุล, نام و نام خانوادگی,"
        "last name first name, last first, last first middle, surname forename, surname first name, first last"
    ),
    Holds.NAME: _pattern(
        "name, names, nom, nombre, nombre(s), nome, naam, namn, navn, nimi, név, nama, jméno, nume, 이름, الاسم, اسم,"
        "שם, نام, नाम, ชื่อ, alumno, alumna, alumno/a, alumnos, estudiante, estudiantes, aluno, aluno(a), estudante,"
        "étudiant, étudiant(e), élève, élèves, étudiants, alunos, alumnado, studenti, alunno, schüler,"
        " schüler/in, студент, ученик"
    ),
}
_OF_A_GROUP = re.compile("(group|team)?(member|partner|student|name|mitglied|membre|integrante)[0-9]")
_OF_OTHERS = re.compile(
    "parent|guardian|father|mother|teacher|tutor|advis|instructor|lecturer|course|class|group|section|program|school"
    "|college|module|team|contact|prefer|nick|chosen|assignment|file|plan|meeting|major|department|subject|カナ|かな"
)
_PARTS = {
    Holds.EMAIL: re.compile("mail|correo|courriel|почта|メール|邮箱|이메일|eposta|epost|البريد|upn"),
    Holds.LOGIN: re.compile("user|login|netid|benutzer|anmelde|usuario|identifiant|kennung|логин"),
    Holds.ID: re.compile(
        "^(sis|org|orgdefined|banner|empl|campus|university|u|s|participant)?id(number|no|nummer)?$|matri|^(roll|reg"
        "|registration|enrol+ment|adm|admission|index)(no|number)$|^(nim|npm|nis|dni|nia|niu|rut|ra|usn|upn|mssv"
        "|codigo|学号|學號|学籍番号|학번)$|^(n|no|numero|num)d?etudiant$|зачетн|albumu|indeksu"
    ),
    Holds.ROLE: _pattern(
        "role, roles, user role, course role, rolle, rollen, rol, papel, ruolo, роль, type, user type"
    ),
    Holds.STATUS: re.compile("status$|^(statut|estado|situacao)$"),
}
_A_NUMBER = _pattern("no, nr, number, nummer, num, code, id, id number, 番号")
# Their presence shows that a row is of headings.
_USUAL = _pattern(
    "no, nr, #, n, sno, slno, srno, stt, lp, №, group, groups, section, class, grade, gender, sex, gruppe, groupe,"
    "grupo, turma, sexe, classe, course, year, programme, program, 序号, 番号, 번호, группа"
)
_STAFF = re.compile(
    r"\b(teacher|instructor|ta|teaching|tutor|lecturer|professor|observer|designer|grader|owner|organi[sz]er|manager"
    r"|admin\w*|staff|faculty|guardian|parent|dozent\w*|trainer\w*|lehrer\w*|enseignant\w*|profesor\w*|docente)\b"
    r"|^(teacher|ta|observer|designer)enrollment$"
)
_GONE = re.compile(r"\b(drop|dropped|withdrawn|withdrew|withdrawal|deleted|unenrolled|abgemeldet|baja)\b")
_NO_ONE = re.compile(
    r"(points possible|test student|student test|demo student|student demo|student view|preview user|manual posting"
    r"|muted|read only|out of|max(imum)? (points|marks?|score)|points|(class |overall )?(average|mean|median)|date"
    r"|(grand )?total\b.*|end of (report|list).*|(gesamt|summe|anzahl|итого|всего|jumlah|toplam)\b.*"
    r"|(合计|合計|总计|共).*|page [0-9].*|(printed|generated|signature|signed)\b.*"
    r"|coefficients?|coef|bareme|weight(ing)?|gewichtung|ponderacion"
    r"|(durchschnitt|mittelwert|notenspiegel|promedio|moyenne|gemiddelde|srednia|средн|rata rata|平均|出席|欠席).*"
    r"|[0-9]+ (students?|records?|rows?)\b.*)"
)


def held_under(heading: str) -> Holds | None:
    """None if the words are not known as a heading."""
    whole = _squeezed(heading)
    bare = _STUDENT.sub("", whole)
    without_remark = _STUDENT.sub("", _squeezed(re.sub(r"\s*[(\[（].*", "", heading)))
    # Some systems give each heading in two languages.
    halves = [_STUDENT.sub("", _squeezed(each)) for each in re.split(r"[/|]", heading)] * (whole != "")
    if _OF_A_GROUP.fullmatch(whole):
        return Holds.ONE_OF_A_GROUP
    if _OF_OTHERS.search(whole) and not any(each.fullmatch(whole) for each in _PARTS.values()):
        return Holds.OTHER
    for text in filter(None, (whole, bare, bare.removeprefix("s"), without_remark, *halves)):
        if found := next((holds for holds, pattern in _NAMES.items() if pattern.fullmatch(text)), None):
            return found
    if whole and not bare:
        return Holds.NAME
    if bare != whole and _A_NUMBER.fullmatch(bare):
        return Holds.ID
    for holds, pattern in _PARTS.items():
        test = pattern.fullmatch if holds is Holds.ROLE else pattern.search
        if "@" not in heading and (test(whole) or test(bare)):
            return holds
    return Holds.OTHER if heading and _USUAL.fullmatch(whole) else None


def is_staff(role: str) -> bool:
    words = " ".join(words_of(role))
    return bool(_STAFF.search(words)) and "student" not in words


def has_left(status: str) -> bool:
    return bool(_GONE.search(" ".join(words_of(status))))


def is_a_preview(login: str) -> bool:
    return "previewuser" in _squeezed(login)


def is_no_one(text: str) -> bool:
    """A course site's test student, or a line of totals."""
    return bool(_NO_ONE.fullmatch(" ".join(words_of(text))))
