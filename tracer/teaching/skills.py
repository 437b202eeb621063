"""What practice and worksheets keep a score of."""

from enum import StrEnum


class Skill(StrEnum):
    DECODE = "decode"
    DISPATCH = "dispatch"
    FITNESS = "fitness"
    SELECTION = "selection"
    CROSSOVER = "crossover"
    MUTATION = "mutation"
    SURVIVAL = "survival"
