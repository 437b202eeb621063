"""Ways in which people write, each of which was once misread. `{right/wrong}` marks the one slip of a sheet."""

import pytest
from helpers import marks_of, scenario_of, with_verdict
from layouts import five, version

MEMBERS = "A = 01101, f = 169\nB = 11000, f = 576\nC = 01000, f = 64\nD = 10011, f = 361\n\n"
POOL = MEMBERS + "r = 0.10 → A\nr = 0.50 → B\nr = 0.30 → B\nr = 0.90 → D\n\n"
CROSSED = POOL + "01101 × 11000, cut at 4 → 01100, 11001\n11000 × 10011, cut at 2 → 11011, 10000\n\n"
GRAY = {"problem": {"fitness": "x", "coding": "gray", "variables": {"x": {"bits": 5}}}}
TWO = {
    "problem": {"fitness": "x1 + x2", "variables": {name: {"bits": 3, "min": 0, "max": 14} for name in ("x1", "x2")}}
}
TOURNAMENT = five(selection="tournament")

CASES = {
    "a sentence wrapped over two lines": (
        five(),
        POOL + "Crossing 01101 with 11000 after position 4\nyields 01100 and {11001/11101}.\n",
    ),
    "ordinals in words": (
        five(),
        CROSSED + "The second bit of the third child mutates, so 11011 becomes {10011/11111}.\n",
    ),
    "a mutation told only by its title": (
        five(),
        CROSSED + "4. Mutasi\n\nAnak ke-4, gen ke-3: 10000 menjadi {10100/10000}\n",
    ),
    "a French ordinal": (five(), CROSSED + "Le 4e bit du premier enfant est inversé : 01100 devient {01110/01101}.\n"),
    "small letters as names": (
        TOURNAMENT,
        "fitness(01101) = 169  # a\nfitness(11000) = 576  # b\nfitness(01000) = 64  # c\nfitness(10011) = 361  # d\n\n"
        "tournament(a, b) -> b\ntournament(c, d) -> {d/c}\n",
    ),
    "a set of contestants": (
        TOURNAMENT,
        MEMBERS + "Tournaments\n\n{{A, C, D}} → D\n{{B, C, A}} → {B/A}\n".replace("{{", "[").replace("}}", "]"),
    ),
    "two picks in two sentences": (
        five(),
        MEMBERS + "Our first spin was 0.36, which selected B. Our second was 0.09, which selected {A/C}.\n",
    ),
    "two sites before a colon": (
        five(crossover="two-point"),
        "Schnitte nach Bit 1 und Bit 3:\n01101 → K1 = {00001/00011}\n10010 → K2 = 11110\n",
    ),
    "Gray code through plain binary": (GRAY, "Gray,Binary,x\n00111,00101,5\n11001,{10001/10011},17\n01110,01011,11\n"),
    "variables with numbers in their names": (
        TWO,
        "C1 = 011101\nx1 = 3 * 14/7 = 6\nx2 = 5 * 14/7 = 10\nC2 = 001110\nx1 = 1 * 14/7 = 2\nx2 = 6 * 14/7 = {12/13}\n",
    ),
    "spins across a table with no headings": (
        five(),
        MEMBERS
        + "| Nombre tiré | 0.10 | 0.50 | 0.30 | 0.90 |\n|---|---|---|---|---|\n| Retenu | 1 | 2 | {2/3} | 4 |\n",
    ),
    "the worst two in either order": (five(), MEMBERS + "The two worst, A and {C/D}, are replaced. [3 marks]\n"),
    "a sum of something else": (five(), MEMBERS + "Total fitness = {1170/1107}\n\nTotal gen = 40 x 29 = 1160\n"),
    "the fitness after an arrow": (five(), CROSSED + "Mutation of bit 1: 01100 → 11100, fitness {784/144}\n"),
    "the best string of each generation": (
        five(),
        CROSSED + "Gen,Best,Best string\n0,576,11000\n1,729,{11011/11001}\n".replace(",", "   "),
    ),
    "strings whose zeros are lost": (
        five(),
        "Parent,Site,Child,Bit flipped,After mutation\n1101,2,1011,none,1011\n11,2,101,5,{100/111}\n"
        "10010,3,10001,none,10001\n1101,3,1110,2,110\n",
    ),
    "and lost in a table that runs across": (
        five(),
        "Member,1,2,3,4\nChromosome,10010,111,11001,1100\nDecoded,18,7,25,12\nFitness,324,{49/94},625,144\n",
    ),
    "summaries named in the last column": (
        five(),
        "Share,Fitness,Chromosome,No.\n0.21,169,01101,1\n0.71,576,11000,2\n0.08,64,01000,3\n"
        "1.00,809,,Sum\n0.33,{269.7/296.7},,Average\n",
    ),
    "columns from right to left": (
        five(),
        "f(x),x,New population,Site,Mate,Mating pool\n144,12,01100,4,2,01101\n625,25,11001,4,1,11000\n"
        "{729/792},27,11011,2,4,11000\n256,16,10000,2,3,10011\n",
    ),
    "a row of dashes under the headings": (
        five(),
        "No.,Chromosome,Fitness,Share\n,,-,-\n1,01101,169,0.21\n2,11000,576,{0.71/0.17}\n3,01000,64,0.08\n",
    ),
    "a decimal comma among points": (
        five(),
        "Chromosome;Share;Expected\n01101;0.21;0.63\n11000;0.71;{2.14/2.41}\n01000;0.08;0.24\nSum;1.00;3,0\n",
    ),
    "a sentence hard against the rows under it": (
        five(crossover="uniform"),
        "Wherever the mask has a 1, the parents trade bits.\nmum      01101\ndad      11000\nmask     10100\n"
        "child 1  11001\nchild 2  {01100/01110}\n",
    ),
    "blocks of a table by generation": (
        five(),
        "Generation,No.,Chromosome,Fitness\n0,1,01101,169\n0,2,11000,576\n0,3,01000,64\n"
        "1,1,01101,169\n1,2,11001,625\n1,3,01000,{64/46}\n",
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_the_right_figure_is_ticked_and_the_slip_is_the_one_cross(name):
    source, template = CASES[name]
    right, (wrong, slips) = version(template, 1)[0], version(template, 2)
    assert with_verdict(marks_of(right, scenario_of(source)), "wrong") == []
    assert with_verdict(marks_of(wrong, scenario_of(source)), "wrong") == slips


def verdicts(sheet, source="x-squared"):
    return {cell.text: cell.verdict for cell in marks_of(sheet, scenario_of(source)).cells}


def test_a_spreadsheets_error_is_wrong():
    assert verdicts("Chromosome,Fitness,Share\n01101,169,#DIV/0!\n11000,576,0.77\n")["#DIV/0!"] == "wrong"


@pytest.mark.parametrize("written", ["0", "0.4"])
def test_precision_belongs_to_the_column(written):
    assert verdicts(f"Chromosome,Share\n01101,0.14\n11000,{written}\n01000,0.05\n10011,0.31\n")[written] == "wrong"


def test_a_pi_that_fits_one_cell_of_a_column_is_not_offered():
    # sin(170 × 3.14/180) = 0.175129, but the second row has the true pi.
    sine = {"problem": {"fitness": "sind(x)", "variables": {"x": {"bits": 8, "min": 0, "max": 180}}}}
    (slip,) = marks_of("x,f(x)\n170,0.175129\n30,0.500000\n", scenario_of(sine)).slips
    assert (slip.text, slip.cause) == ("0.175129", None)


def test_what_follows_from_a_column_that_cannot_be_placed_is_not_wrong():
    found = verdicts("Chromosome,Fitness,Scaled,Probability\n01101,169,40,0.20\n11000,576,90,0.45\n01000,64,70,0.35\n")
    assert [found[each] for each in ("40", "90", "70")] == ["unchecked"] * 3 and "wrong" not in found.values()


def test_a_result_with_no_draw_is_not_ticked():
    found = verdicts("Before mutation,After mutation\n01101,01111\n11000,10000\n", five())
    assert (found["01111"], found["10000"]) == ("unchecked", "unchecked")


def test_an_operand_copied_from_a_slip_carries_it():
    sheet = MEMBERS.replace("576", "567") + "Sum of fitness = 169 + 567 + 64 + 361 = 1161\n"
    marks = marks_of(sheet, scenario_of("x-squared"))
    assert (with_verdict(marks, "wrong"), with_verdict(marks, "carried")) == (["567"], ["567", "1161"])


def test_a_range_is_two_numbers():
    assert list(verdicts("Maximise x^2 on 0..31.\n\n" + MEMBERS))[:3] == ["2", "0", "31"]


def test_a_draw_of_nought_is_a_draw():
    sheet = "Parent,Draw,Site,Child\n01101,0,4,01100\n11000,,,11001\n11000,0.78,none,11000\n10011,,,10011\n"
    marks = marks_of(sheet, scenario_of(five(crossover_rate=0.7)))
    assert with_verdict(marks, "right") == ["01100", "11001", "11000", "10011"] and not marks.unchecked


def test_the_values_of_children_that_are_not_written_are_not_set_against_the_parents():
    sheet = "Mating pool,Mate,Site,x,f(x)\n01101,2,4,12,144\n11000,1,4,25,625\n11000,4,2,27,729\n10011,3,2,16,256\n"
    found = verdicts(sheet + "Sum,,,,1754\n")
    assert [found[each] for each in ("12", "25", "27", "16")] == ["unchecked"] * 4 and "wrong" not in found.values()


def test_latex_with_no_dollar_signs_inside_markdown():
    sheet = (
        "# Homework\n\n\\begin{tabular}{cc}\nString & Fitness \\\\ \\hline\n01101 & 169 \\\\\n11000 & 567 \\\\\n"
        "\\end{tabular}\n\nThe site is 4.\n\n\\begin{align*}\n\\texttt{01101} &\\rightarrow \\texttt{01100} \\\\\n"
        "\\texttt{11000} &\\rightarrow \\texttt{11011}\n\\end{align*}\n\n| String | x |\n|--|--|\n| 01100 | 21 |\n"
    )
    slips = marks_of(sheet, scenario_of(five()), ".md").slips
    assert [(each.line, each.text, each.shown) for each in slips] == [
        (6, "567", "576"),
        (13, "11011", "11001"),
        (18, "21", "12"),
    ]
