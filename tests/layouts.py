"""Sheets laid out in the ways that books and students lay them out. Their figures were worked out separately."""

import re

from helpers import SHEETS

SQUARE = "x-squared"
FIVE = {"problem": {"fitness": "x^2", "variables": {"x": {"bits": 5}}}, "ga": {"population": 4, "elitism": 0}}
THREE_UNITS = SHEETS / "three-units.toml"
POPULATION = "No,String,x,f(x)\n1,01101,13,169\n2,11000,24,576\n3,01000,8,64\n4,10011,19,361\n\n"


def five(**ga):
    return {"problem": FIVE["problem"], "ga": FIVE["ga"] | {"crossover": "one-point"} | ga}


def problem(fitness, goal="max", **variables):
    return {"problem": {"fitness": fitness, "goal": goal, "variables": variables}}


# Each sheet is right, with {right/wrong} marking one cell that is also tried with a slip in it.
CASES = {
    "members across": (
        SQUARE,
        "Member,A,B,C,D,Sum\nString,01101,11000,01000,10011,\nx,13,24,8,19,\nFitness,169,576,{64/46},361,{1170/1152}\n",
    ),
    "members across, no labels": (SQUARE, "Chromosome\t01101\t11000\t01000\nx\t13\t24\t8\nf(x)\t169\t{576/567}\t64\n"),
    "pasted from a PDF": (
        SQUARE,
        "Table 2.1 Selection\nString No. Initial Population x Value f(x) pselect Expected Count\n"
        "1 0 1 1 0 1 13 169 0.14 0.58\n2 1 1 0 0 0 24 576 0.49 {1.97/1.79}\n3 0 1 0 0 0 8 64 0.06 0.22\n"
        "4 1 0 0 1 1 19 361 0.31 1.23\nSum 1170 1.00 4.00\nAverage 293 0.25 1.00\nMax 576 0.49 1.97\n",
    ),
    "crossover pasted from a PDF": (
        SQUARE,
        "Mating Pool Mate Site New Population x f(x)\n0 1 1 0 | 1 2 4 0 1 1 0 0 12 144\n"
        "1 1 0 0 | 0 1 4 1 1 0 0 1 25 625\n1 1 | 0 0 0 4 2 1 1 0 1 1 27 {729/792}\n1 0 | 0 1 1 3 2 1 0 0 0 0 16 256\n",
    ),
    "no headings at all": (
        SQUARE,
        "01101 13 169 0.144\n11000 24 576 {0.492/0.429}\n01000 8 64 0.055\n10011 19 361 0.309\n",
    ),
    "misleading headings": (
        SQUARE,
        "Chromosome,Value,Fitness,Probability\nA,01101,13,169\nB,11000,24,{576/567}\nC,01000,8,64\nD,10011,19,361\n",
    ),
    "German with decimal commas": (
        SQUARE,
        "Nr.;Individuum;Wert;Güte;Anteil\n1;01101;13;169;14,4%\n2;11000;24;576;{49,2%/42,9%}\n3;01000;8;64;5,5%\n"
        "4;10011;19;361;30,9%\nSumme;;;1.170;100%\n",
    ),
    "Russian": (
        SQUARE,
        "№;Хромосома;x;Приспособленность;Вероятность\n1;01101;13;169;0,14\n2;11000;24;576;0,49\n3;01000;8;64;0,05\n"
        "4;10011;19;361;0,31\nСумма;;;{1170/1270};\n",
    ),
    "percentages without the sign, and bare points": (
        SQUARE,
        "String,Fitness,% of total,Cumulative\n01101,169,14.4,.144\n11000,576,49.2,.637\n01000,64,{5.5/6.5},.691\n"
        "10011,361,30.9,1\n",
    ),
    "dressed bits": (
        SQUARE,
        "| String | x |\n|--|--|\n| [0 1 1 0 1] | 13 |\n| **11**000 | {24/3} "
        "|\n| `01|000` | 8 |\n| (1,0,0,1,1) | 19 |\n",
    ),
    "zeros lost": (SQUARE, "Chromosome,x,Fitness\n1101,13,169\n11000,24,576\n1000,8,{64/46}\n11,3,9\n"),
    "one bit to a cell": (SQUARE, "No,b1,b2,b3,b4,b5,x\n1,0,1,1,0,1,13\n2,1,1,0,0,0,{24/42}\n3,0,1,0,0,0,8\n"),
    "summaries sharing a cell": (SQUARE, POPULATION[:-1] + "Sum = 1170,,Avg = {292.5/295.2},Max: 576\n"),
    "summaries in prose": (
        SQUARE,
        "# Start\n\n| String | f |\n|-|-|\n| 01101 | 169 |\n| 11000 | 576 |\n\nWe add them up.\n\n"
        "Total fitness = 169 + 576 = 745\n\nAverage fitness: {372.5/327.5}\n",
    ),
    "summaries in an unknown language": (
        SQUARE,
        POPULATION[:-1].replace("576", "{576/567}") + "Yhteensä,,,{1170/1161}\nKeskiarvo,,,292.5\n",
    ),
    "labels on the right": (SQUARE, "f,String,No\n169,01101,1\n576,11000,2\n{745/754},,Sum\n"),
    "a share and its percentage": (SQUARE, "String,Prob,% Prob\n01101,0.2268,22.68%\n11000,0.7732,{77.32%/73.72%}\n"),
    "numbered equations": (
        SQUARE,
        "v1 = (01101)\nv2 = (11000)\nv3 = (01000)\n\nThen we evaluate:\n\n"
        "eval(v1) = f(13) = 169\neval(v2) = f(24) = 576\n"
        "eval(v3) = f(8) = 64\n\np1 = 169/809 = 0.209   p2 = 576/809 = {0.712/0.721}\np3 = 64/809 = 0.079\n",
    ),
    "two equations to a line": (SQUARE, "s1 = 01101    f (s1) = 169\ns2 = 11000    f (s2) = {576/567}\n"),
    "a crossover as equations": (
        five(),
        "Parent 1: 0110|1\nParent 2: 1100|0\nChild 1: 01100\nChild 2: {11001/11011}\n",
    ),
    "a dispatch as equations": (
        THREE_UNITS,
        "P1 = 393.2 MW\nP2 = 334.6 MW\nP3 = 122.2 MW\nlambda = 9.148 $/MWh\nTotal cost = {8194.36/8149.36} $/h\n",
    ),
    "a dispatch to a row": (
        THREE_UNITS,
        "Method,P1 (MW),P2 (MW),P3 (MW),Total cost\nLambda iteration,393.17,334.60,122.23,8194.36\n"
        "Even,400,350,100,{8197.27/8179.27}\n",
    ),
    "a second generation straight from the children": (
        five(),
        POPULATION + "Pool,Site,Child,f,Cumulative\n01101,4,01100,144,0.082\n11000,4,11001,625,0.438\n"
        "11000,2,11011,729,0.854\n10011,2,10000,256,1\n\n"
        "Spin,Parent,Site,Child\n0.5,11011,1,11001\n0.2,11001,,11011\n0.05,01100,3,01100\n0.9,10000,,{10000/10001}\n",
    ),
    "a table for each pair": (
        five(),
        POPULATION + "Pair 1\nParent,Site,Child\n01101,4,01100\n11000,,11001\n\n"
        "Pair 2\nParent,Site,Child\n11000,2,11011\n10011,,10000\n\n"
        "Next generation\nString,f\n01100,144\n11001,625\n11011,729\n10000,{256/265}\n",
    ),
    "a bare total": (SQUARE, POPULATION[:-1] + ",,,{1170/1107}\n"),
    "fitness alone": (
        SQUARE,
        "Individual,Fitness,Probability,Expected\nA,10,0.10,0.4\nB,40,0.40,{1.6/1.9}\nC,30,0.30,1.2\nD,20,0.20,0.8\n",
    ),
    "x alone": (SQUARE, "x,f(x),p\n3,9,0.18\n4,16,0.32\n5,25,{0.50/0.05}\n"),
    "spins over the fitsum": (
        five(),
        "No,String,Fitness,Running total\n1,01101,169,169\n2,11000,576,745\n3,01000,64,809\n4,10011,361,1170\n\n"
        "Random,Chosen\n100,1\n746,{3/2}\n900,4\n400,2\n",
    ),
    "intervals": (
        five(),
        "String,Fitness,Interval\n01101,169,0.00 - 0.14\n11000,576,0.14 - 0.64\n01000,64,0.64 - 0.69\n"
        "10011,361,0.69 - 1.00\n\nr,Selected string\n0.10,01101\n0.66,{01000/11000}\n0.95,10011\n0.5,11000\n",
    ),
    "a sorted pool": (
        five(),
        POPULATION + "Spin\n0.95\n0.10\n0.50\n0.30\n\nMating pool\n01101\n11000\n{11000/01000}\n10011\n",
    ),
    "spins beside the population": (
        five(),
        "String,f,Cumulative probability,Random number,Selected,Actual count\n01101,169,0.144,0.95,10011,1\n"
        "11000,576,0.637,0.10,01101,{2/3}\n01000,64,0.691,0.50,11000,0\n10011,361,1.000,0.30,11000,1\n",
    ),
    "a pool with no draws": (five(), POPULATION + "Mating pool\n11000\n11000\n{10011/10111}\n01101\n"),
    "tournaments": (
        five(selection="tournament"),
        POPULATION + 'Contestants,Winner\n"1, 2",2\n3 vs 1,{1/3}\n"4, 3",4\n"4, 2",2\n',
    ),
    "ranks": (
        five(selection="rank"),
        "String,f,Rank,Probability\n01101,169,2,0.2\n11000,576,4,0.4\n01000,64,1,{0.1/0.4}\n10011,361,3,0.3\n",
    ),
    "Eq. 2": (
        five(selection="indexed"),
        POPULATION + "i,f(i),0.5*f(i)*i*N/fitsum,j,Parent\n1,576,0.985,1,11000\n2,361,1.234,1,11000\n"
        "3,169,{0.867/0.687},1,11000\n4,64,0.438,1,11000\n",
    ),
    "a pair to a row": (
        five(),
        "Parent 1,Parent 2,Cut,Child 1,Child 2\n01101,11000,4,01100,11001\n11000,10011,2,11011,{10000/10001}\n",
    ),
    "a pair down the page": (
        FIVE,
        "Parent 1,01101\nParent 2,11000\nMask,10001\nChild 1,{11100/11110}\nChild 2,01001\n",
    ),
    "the opposite mask": (FIVE, "Parent,Mask,Child\n01101,10001,01001\n11000,,{11100/11110}\n"),
    "no site written": (five(), "Parent,Child\n01101,01000\n11000,11101\n11000,11011\n10011,{10000/00000}\n"),
    "mates out of order": (
        five(),
        "No,Pool,Mate,Site,Offspring\n1,01101,3,2,01000\n2,11000,4,3,11011\n3,11000,1,2,11101\n4,10011,2,3,{10000/10100}\n",
    ),
    "two-point": (five(crossover="two-point"), 'Parent,Cut points,Child\n01101,"1, 3",{00001/00011}\n10010,,11110\n'),
    "a pair that is not crossed": (
        five(),
        "Parent,Random,Site,Child\n01101,0.9,-,{01101/01100}\n11000,,,11000\n11000,0.2,2,11011\n10011,,,10000\n",
    ),
    "children in a table of their own": (
        five(),
        "Mating pool,Site\n01101,4\n11000,4\n\nOffspring,x\n01100,12\n{11001/11011},{25/27}\n",
    ),
    "positions across the population": (
        five(),
        "Before mutation,Position,After mutation\n01100,-,01100\n11001,7,{10001/11101}\n11011,,11011\n10000,20,10001\n",
    ),
    "a mask for flipping": (
        SQUARE,
        "String no.,Offspring after crossover,Mutation chromosome for flipping,Offspring after mutation,X value\n"
        "1,01100,10000,11100,28\n2,11001,00000,11001,25\n3,11011,00000,11011,27\n4,10000,00100,{10100/10010},{20/18}\n",
    ),
    "best random, every draw": (
        five(start="best-random"),
        "Draw,Fitness,Accepted?\n01101,169,yes\n01000,64,no\n10011,361,yes\n10011,361,yes\n01111,225,{no/yes}\n",
    ),
    "a threshold": (
        five(start="threshold", threshold_fitness=200),
        "String,f,Decision\n01101,169,discard\n11000,576,accept\n01111,225,{accept/discard}\n",
    ),
    "best random, accepted only": (
        five(start="best-random"),
        "Chromosome,Fitness,Discarded\n01000,64,0\n01101,169,2\n{10011/01100},{361/144},1\n",
    ),
    "survival in words": (
        five(survival="better"),
        "Child,Parent,Kept\n01100,01101,parent\n11001,11000,{child/parent}\n",
    ),
    "survival by fitness alone": (
        five(survival="better"),
        "Child fitness,Parent fitness,Verdict\n144,169,rejected\n625,576,{kept/rejected}\n",
    ),
    "two variables": (
        problem("x + 2y", x={"bits": 3}, y={"bits": 4, "min": 0, "max": 3}),
        "Chromosome,x bits,y bits,x,y,f\n101 1111,101,1111,5,3.0,11.0\n010 "
        "0101,010,0101,2,{1.0/1.3},{4.0/4.6}\n001 1010,001,1010,1,2.0,5.0\n",
    ),
    "variables in cells of their own": (
        problem("x * y", x={"bits": 3}, y={"bits": 4}),
        "Gene 1,Gene 2,x,y,Fitness\n101,1111,5,15,75\n010,0101,2,5,{10/12}\n011,0010,3,2,6\n",
    ),
    "a dash for minus, and thousands": (
        problem("10000 - x^3", x={"bits": 8}),
        'String,x,f(x)\n10000100,132,"−2,289,968"\n00001010,10,"9,000"\n01100100,100,"{–990,000/–909,000}"\n',
    ),
    "minimising with 1/(1+f)": (
        problem("x", "min", x={"bits": 4}),
        "Chromosome,F_obj,Fitness,P\n0001,1,0.5000,0.5263\n0011,3,0.2500,{0.2632/0.2362}\n0100,4,0.2000,0.2105\n",
    ),
    "OneMax": (problem("ones(x)", x={"bits": 8}), "String,Fitness\n11010010,4\n11111011,{7/6}\n00000100,1\n"),
    "rows left out": (
        SQUARE,
        "String,f,Probability\n01101,169,0.0169\n11000,576,{0.0576/0.0567}\n...,...,...\nTotal,10000,\n",
    ),
    "dispatch": (
        THREE_UNITS,
        "Unit,P (MW),Cost,dC/dP\n1,393.2,3916.6,9.148\n2,334.6,{3153.8/3135.8},9.148\n3,122.2,1123.9,9.148\n"
        "Total,850.0,{8194.3/8176.3},\n",
    ),
    "dispatch with lambda rounded": (
        THREE_UNITS,
        "λ = 9.148\n\n| Unit | Output |\n|-|-|\n| G1 | 393.17 |\n| G2 | {334.60/343.60} |\n| G3 | 122.23 |\n",
    ),
    "dispatch at a trial lambda": (
        THREE_UNITS,
        "Lambda = 8.5\nUnit,Output\n1,185.66\n2,167.53\n3,54.98\nTotal,408.17\nError,{441.83/414.83}\n",
    ),
    "lambda iteration": (
        THREE_UNITS,
        "Lambda,P1,P2,P3,Total,Error\n8.5,185.66,167.53,54.98,408.17,441.83\n9,345.71,296.39,106.85,748.95,{101.05/110.05}\n"
        "10,600,400,200,1200,-350\n",
    ),
    "units across": (THREE_UNITS, "Unit,1,2,3\nPmin,150,100,50\nPmax,600,400,200\nOutput,393.2,{334.6/343.6},122.2\n"),
}


# What has no draw on its sheet, and so can get no tick.
UNDRAWN = {
    "a second generation straight from the children": "parent",
    "a table for each pair": "parent",
    "a pool with no draws": "parent",
    "no site written": "child",
}


def version(template, side):
    return re.sub(r"\{([^{}/]*)/([^{}]*)\}", lambda found: found[side], template), re.findall(
        r"\{[^{}/]*/([^{}]*)\}", template
    )
