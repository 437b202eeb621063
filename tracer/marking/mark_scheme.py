"""What a sheet is marked against."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial

from tracer.marking import words
from tracer.marking.quantities import Quantities, quantities
from tracer.marking.strings import strings_in
from tracer.model.events import Changed
from tracer.operators.plan import SURVIVAL, Plan
from tracer.operators.survival.base import Survival
from tracer.problems.dispatch.dispatch import ByOutputs
from tracer.problems.formulas.syntax import FUNCTIONS
from tracer.sheets.figures import Lexicon, folded


@dataclass(frozen=True)
class MarkScheme:
    plan: Plan
    roles: Mapping[str, str] = field(default_factory=dict)  # of some headings, as the user gives them
    changes: Sequence[Changed] = ()  # the what-ifs of the run that the sheet is of
    open_keys: frozenset[str] = frozenset()  # of [ga]: nobody has stated them, so their values bind no sheet
    stated: Sequence[str] = ()  # what was read off the sheet for want of a scenario

    @cached_property
    def steps(self) -> Quantities:
        return quantities(self.plan.problem)

    @cached_property
    def member_roles(self) -> list[str]:
        """Those of the steps, and the fitness even where nothing works it out."""
        return list(dict.fromkeys([*self.steps, "fitness"]))

    @cached_property
    def lexicon(self) -> Lexicon:
        problem, encoding = self.plan.problem, self.plan.problem.encoding
        names = {*encoding.shapes, *problem.terms, *problem.data}
        names |= {re.sub(r"[\[\]]", "", name) for name in encoding.number_names if encoding.kind != "bit"}
        return Lexicon(
            find_strings=partial(strings_in, encoding),
            restore=encoding.from_cell,
            widths=encoding.widths,
            join_cells=encoding.from_cells,
            are_gene_names=encoding.are_gene_names,
            names_a_string=lambda label: bool(words.string_role(label)),
            names=names,
            functions=FUNCTIONS,
            spelled_numbers=partial(words.ordinals, last=encoding.length),
            is_margin=words.is_generation,
            is_quantity=words.is_quantity,
            # Outputs that follow from a lambda are no genes, although they have the genes' names.
            rules_out_strings=lambda heading: (
                isinstance(problem.dispatch, ByOutputs) and "lambda" in words.roles(heading)
            ),
        )

    @cached_property
    def survivals(self) -> list[Survival]:
        """The scenario's rule, and any that a what-if changed it to on the way."""
        later = (self.plan.survival_named(change.value) for change in self.changes if change.what == SURVIVAL)
        return [self.plan.survival, *later]

    @cached_property
    def _roles(self) -> dict[str, str]:
        return {folded(heading): role for heading, role in self.roles.items()}

    def role_of(self, heading: str) -> str | None:
        return self._roles.get(folded(heading))

    def rate(self, key: str) -> float | None:
        return None if key in self.open_keys else float(getattr(self.plan.ga, key))
