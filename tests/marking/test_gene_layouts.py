"""Ways in which people write other genes than bits. Each sheet is right, and each marked figure is then spoiled."""

import re

import pytest
from helpers import marks_of, scenario_of, with_verdict


def problem(fitness, variables, goal="max", ga=None, **more):
    settings = {"population": 4, "elitism": 0, "crossover_rate": 1, "survival": "child"} | (ga or {})
    return scenario_of({"problem": {"fitness": fitness, "goal": goal, "variables": variables, **more}, "ga": settings})


def towns(**ga):
    roads = [[0, 7, 12, 9, 15], [7, 0, 8, 14, 11], [12, 8, 0, 5, 13], [9, 14, 5, 0, 4], [15, 11, 13, 4, 0]]
    variables = {"t": {"kind": "permutation", "of": list("ABCDE")}}
    return problem("1/km", variables, ga=ga, data={"d": roads}, terms={"km": "tour_length(t, d)"})


def eight(**ga):
    return problem("t[1]", {"t": {"kind": "permutation", "of": 8}}, ga=ga)


def word(**ga):
    letters = {"kind": "letter", "alphabet": "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "count": 6}
    return problem('matches(w, "PLANET")', {"w": letters}, ga=ga)


def counts(**ga):
    return problem("a + 2b + 3c + d", {name: {"kind": "integer", "min": 0, "max": 20} for name in "abcd"}, ga=ga)


def plane(**ga):
    return problem("x1^2 + x2^2", {name: {"kind": "real", "min": -9, "max": 9} for name in ("x1", "x2")}, "min", ga)


# Brackets stand round the figures that must be checked.
SHEETS = {
    "a table of distances before the tours": (
        towns(),
        """
| | A | B | C | D | E |
|---|---|---|---|---|---|
| A | 0 | 7 | 12 | 9 | 15 |
| B | 7 | 0 | 8 | 14 | 11 |
| C | 12 | 8 | 0 | 5 | 13 |
| D | 9 | 14 | 5 | 0 | 4 |
| E | 15 | 11 | 13 | 4 | 0 |

Tour 1 = A-B-C-D-E, km = ⟦39⟧
Tour 2 = A-C-B-E-D, km = ⟦44⟧
Tour 3 = B-D-A-C-E, km = ⟦59⟧
Tour 4 = C-A-E-B-D, km = ⟦57⟧

| Tour | Fitness | Share |
|---|---|---|
| 1 | 0.02564 | ⟦0.309⟧ |
| 2 | 0.02273 | ⟦0.274⟧ |
| 3 | 0.01695 | ⟦0.205⟧ |
| 4 | 0.01754 | ⟦0.212⟧ |

Spin 1 = 0.613, chosen Tour ⟦3⟧ as Parent 1
Spin 2 = 0.172, chosen Tour ⟦1⟧ as Parent 2
Spin 3 = 0.358, chosen Tour ⟦2⟧ as Parent 3
Spin 4 = 0.704, chosen Tour ⟦3⟧ as Parent 4
""",
    ),
    "cuts as Indonesian ordinals": (
        towns(crossover="order"),
        """
Titik potong setelah gen ke-1 dan ke-3:
Induk 1 : A | B C | D E
Induk 2 : C | A E | B D
Anak 1 : ⟦E B C D A⟧
Anak 2 : ⟦C A E D B⟧
""",
    ),
    "an exam with its cycles and the numbers of its questions": (
        eight(crossover="cycle", mutation="insert"),
        """
Q.5 (a) Apply cycle crossover.
Parent 1 : 1 2 3 4 5 6 7 8
Parent 2 : 3 4 1 2 6 5 8 7
Cycle 1 -> positions 1, 3
Cycle 2 -> positions 2, ⟦4⟧
Cycle 3 -> positions 5, 6
Cycle 4 -> positions 7, 8
The parents swap every other cycle.
Child 1 : ⟦1 4 3 2 5 6 8 7⟧
Child 2 : ⟦3 2 1 4 6 5 7 8⟧

Q.5 (b) Mutation.
Child 1, positions 2 and 6
Before mutation : 1 4 3 2 5 6 8 7
After mutation : ⟦1 4 6 3 2 5 8 7⟧

Other mutations, each of X = 3 5 8 1 7 2 6 4
inversion of positions 3 to 7 gives ⟦3 5 6 2 7 1 8 4⟧
inversion of positions 1 to 4 gives ⟦1 8 5 3 7 2 6 4⟧
""",
    ),
    "a target in the statement, and words in a numbered list": (
        word(),
        """
The target is PLANET.

1. PLOKWS (fitness: ⟦2⟧)
2. GRANEX (fitness: ⟦3⟧)
3. MBUDYT (fitness: ⟦1⟧)
4. PXQZET (fitness: ⟦3⟧)

The average fitness is ⟦2.25⟧.
""",
    ),
    "a letter to a cell, with the cuts in a row of their own": (
        word(crossover="two-point"),
        """
Cut points;2;4;;;;
Parent 1;P;L;O;K;W;S
Parent 2;G;R;A;N;E;X
Child 1;P;L;⟦A⟧;N;W;S
Child 2;G;R;O;K;E;⟦X⟧
""",
    ),
    "a mask among whole numbers, and mutations by the variable's name": (
        counts(crossover="uniform", population=2),
        """
Uniform crossover,,,,
,a,b,c,d
Parent 1,7,1,9,6
Parent 2,5,6,4,0
Mask,0,1,0,1
Child 1,⟦7⟧,6,9,0
Child 2,5,⟦1⟧,4,6

Mutation,Gene,New value,,
Child 2,c,8,,

After mutation,a,b,c,d,Fitness
Child 1,7,6,9,0,⟦46⟧
Child 2,5,1,⟦8⟧,6,⟦37⟧
""",
    ),
    "a ring of crossings, and then a mutation of a member that was not crossed": (
        counts(crossover="one-point", mutation_per="population", crossover_rate=0.5, mutation_rate=0.1),
        """
-- Start --
Chromosome[1] = [09;04;12;03], fitness = 56
Chromosome[2] = [02;11;06;08], fitness = 50
Chromosome[3] = [14;03;03;05], fitness = 34
Chromosome[4] = [06;07;15;10], fitness = 75
-- Selection --
Spins: R[1] = 0.552  R[2] = 0.093  R[3] = 0.871  R[4] = 0.336
new chromosome[1] = chromosome[⟦3⟧] = [14;03;03;05]
new chromosome[2] = chromosome[⟦1⟧] = [09;04;12;03]
new chromosome[3] = chromosome[⟦4⟧] = [06;07;15;10]
new chromosome[4] = chromosome[⟦2⟧] = [02;11;06;08]
-- Crossover --
R[1] = 0.191  R[2] = 0.359  R[3] = 0.420  R[4] = 0.806
R < pc, so the parents are chromosome 1, 2 and 3
offspring[1] = chromosome[1] >< chromosome[2], cut-point = 2
 = [14;03;03;05] >< [09;04;12;03] = [⟦14⟧;03;12;03]
offspring[2] = chromosome[2] >< chromosome[3], cut-point = 1
 = [09;04;12;03] >< [06;07;15;10] = [09;07;⟦15⟧;10]
offspring[3] = chromosome[3] >< chromosome[1], cut-point = 3
 = [06;07;15;10] >< [14;03;03;05] = [06;07;⟦15⟧;05]
-- Mutation --
Random positions: gene 7 and gene 14. Replacements: 4 and 2
chromosome[2] becomes [09;07;04;⟦10⟧]
chromosome[4] becomes [02;02;06;⟦08⟧]
""",
    ),
    "members called A to D, and tournaments in a line": (
        plane(selection="tournament"),
        """
A = [1.5, -2], f(A) = ⟦6.25⟧
B = [-3, 1], f(B) = ⟦10⟧
C = [0.8, 1.2], f(C) = ⟦2.08⟧
D = [2.4, -0.6], f(D) = ⟦6.12⟧

Tournaments
Sol. 1 vs Sol. 3  =>  Winner: Sol. ⟦3⟧
Sol. 2 vs Sol. 4  =>  Winner: Sol. ⟦4⟧
Sol. 3 vs Sol. 2  =>  Winner: Sol. ⟦3⟧
Sol. 4 vs Sol. 1  =>  Winner: Sol. ⟦4⟧
""",
    ),
    "genes worked one by one, with products that have no sign": (
        plane(crossover="arithmetic", mutation="gaussian", population=2),
        """
Arithmetic crossover with α = 0.25
Pa = (2.0, 4.0), Pb = (6.0, -4.0)
x1 = 2.0 + 0.75 (6.0 − 2.0) = ⟦5.00⟧
O1 = (⟦5.0⟧, -2.0)
O2 = (⟦3.0⟧, 2.0)

Step 4 : Mutation, with steps from N(0, 0.5)
For O1 we get -2.0 + 0.436 = ⟦-1.564⟧

O1 : f(5.0, -1.564) = ⟦27.446⟧
O2 : f(3.0, 2.0) = ⟦13.000⟧
""",
    ),
    "a column of mixes for each gene": (
        plane(crossover="intermediate", mutation_rate=0),
        """
Member,x1,x2
P1,-1.5,2
P2,3.4,4.2
P3,5,-1
P4,0.6,1.5

Child,Parent 1,Parent 2,alpha x1,alpha x2,x1,x2
C1,P2,P4,0.25,0.8,⟦2.7⟧,2.04
C2,P2,P4,0.6,0.1,1.72,⟦3.93⟧
""",
    ),
    "French cuts before a colon, and a mutation that is told in prose": (
        word(crossover="two-point", population=2),
        """
Parent 1 : PLOKWS
Parent 2 : GRANEX
Croisement, coupures après les lettres 2 et 5 :
e1 = ⟦PLANES⟧
e2 = ⟦GROKWX⟧

Then a little noise rerolls the end of one, giving PLANET.
""",
    ),
    "the mean of survivors that are not listed": (
        plane(crossover="arithmetic", survival="best-of-all", children=2, mutation_rate=0),
        """
Member,Chromosome,Fitness
1,(1; 2),5
2,(3; 4),25
3,(5; 0),25
4,(6; 6),72

Arithmetic crossover with α = 0.25
Parent 1: (1; 2)
Parent 2: (5; 0)
Child 1: (4; 0.5), fitness ⟦16.25⟧
Child 2: (2; 1.5), fitness ⟦6.25⟧
The best four go on. The new average fitness is 13.125.
""",
    ),
}
MARKED = re.compile("⟦(.*?)⟧")


def slip_in(text):
    if text[0].isalpha():
        return text[:-1] + ("B" if text[-1] == "A" else "A")
    return re.sub("[1-9]", lambda digit: "2" if digit[0] == "1" else "1", text, count=1)


@pytest.mark.parametrize("name", SHEETS)
def test_right_work_gets_no_cross_and_each_slip_gets_one(name):
    scenario, sheet = SHEETS[name]
    marks = marks_of(MARKED.sub(r"\1", sheet), scenario)
    assert with_verdict(marks, "wrong") == with_verdict(marks, "carried") == []
    for found in MARKED.finditer(sheet):
        spoiled = MARKED.sub(r"\1", sheet[: found.start()] + slip_in(found[1]) + sheet[found.end() :])
        crossed = {cell.line for cell in marks_of(spoiled, scenario).cells if cell.verdict == "wrong"}
        assert sheet.count("\n", 0, found.start()) + 1 in crossed, found[1]
