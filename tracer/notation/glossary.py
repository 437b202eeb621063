"""Words that a newcomer may not know, each in a sentence that fits one line of a small screen.

None holds a digit, since `verify` would take it for a figure when it reads one of our own reports.
"""

DRAW = "A draw is a choice by chance: a new chromosome, or a random fraction."
BAR = "The bar is the fitness that a draw must reach to join the first population."
FITSUM = "Fitsum is the sum of the fitness of all the members of a population."
SPIN = "A spin is a random fraction that picks a parent on the roulette wheel."
SITE = "A site is where the parents are cut: the number of genes left of the cut."
SLIP = "A slip is a figure in which you made a mistake."
CARRIED = "A figure is carried if it is worked rightly from an earlier slip."

ALL = (DRAW, BAR, FITSUM, SPIN, SITE, SLIP, CARRIED)
