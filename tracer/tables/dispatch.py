"""What every unit does for one chromosome. For lambda it has the form of the paper's Table 5."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator

from tracer.model.events import Generated
from tracer.notation.figures import fixed, short, typed
from tracer.notation.table import Column, Row, Table, Working, label_column
from tracer.problems.dispatch import working as by_hand
from tracer.problems.dispatch.dispatch import ByOutputs, Dispatch
from tracer.problems.dispatch.gap import gap
from tracer.problems.dispatch.working import megawatts, money
from tracer.problems.problem import Problem
from tracer.problems.working import decoding_working

_OUTPUT = Column("output", "Output", width=9)
_LIMIT = Column("limit", "Limit", "word")
_COST = Column("cost", "Cost", width=9)
_OPTIMUM = Column("optimum", "Optimum", width=8)
_INCREMENTAL_LOSS = Column("incremental-loss", "∂Loss/∂P", width=8)
_PENALTY_FACTOR = Column("penalty-factor", "Penalty factor", width=8)

Cells = dict[str, str]  # by the role of their column


def dispatch_table(problem: Problem, member: Generated | None, step: int) -> Table:
    dispatch = problem.dispatch
    assert dispatch
    form = _OfOutputs if isinstance(dispatch, ByOutputs) else _OfLambda
    columns = [label_column("Unit"), *_limit_columns(dispatch), *form.columns(dispatch), _COST]
    columns += [_OPTIMUM] * bool(dispatch.exact)
    if member is None:
        return Table("dispatch", "Dispatch", columns, 0, lambda at: Row([]), 0, lesson=form.lesson(dispatch))
    worked = form(problem, member)

    def as_row(cells: Cells, working: Working) -> Row:
        return Row([cells.get(column.role, "") for column in columns], step, member, lambda: working)

    def row(at: int) -> Row:
        return as_row(*worked.unit_row(at))

    size, title = len(dispatch.system.units), f"Dispatch for #{member.id}" + worked.name
    summaries = [as_row(*each) for each in worked.summaries()]
    notes = [gap(dispatch, worked.found)]
    return Table("dispatch", title, columns, size, row, size, summaries, form.lesson(dispatch), notes)


def _limit_columns(dispatch: Dispatch) -> list[Column]:
    """A ramp or a zone can make a unit's limits narrower than its own."""
    units = dispatch.system.units
    if all((unit.low, unit.high) == (0, math.inf) and "Pmin" not in unit.columns for unit in units):
        return []
    low, high = ("Pmin", "Pmax") if all(unit.keeps_its_limits for unit in units) else ("Lowest", "Highest")
    return [Column("unit:Pmin", low, derived=False), Column("unit:Pmax", high, derived=False)]


class _Worked(ABC):
    """One chromosome's rows, each as its cells and its working."""

    def __init__(self, problem: Problem, member: Generated) -> None:
        assert problem.dispatch
        self.problem, self.member, self.dispatch = problem, member, problem.dispatch
        self.system, self.found = self.dispatch.system, problem.schedule(member.bits)

    @staticmethod
    @abstractmethod
    def columns(dispatch: Dispatch) -> list[Column]:
        """Those between the limits and the cost."""

    @staticmethod
    @abstractmethod
    def lesson(dispatch: Dispatch) -> str: ...

    @property
    @abstractmethod
    def name(self) -> str:
        """What follows the chromosome's id in the title."""

    @abstractmethod
    def _to_its_output(self, at: int) -> tuple[Cells, Working]:
        """The cells under `columns` for one unit, and the working as far as its output."""

    @abstractmethod
    def _own_summary(self) -> tuple[Cells, Working]:
        """The one row under the total that differs with the encoding."""

    def unit_row(self, at: int) -> tuple[Cells, Working]:
        unit, output, exact = self.system.units[at], self.found.outputs[at], self.dispatch.exact
        cells, working = self._to_its_output(at)
        cells |= {"label": unit.name, "output": megawatts(output), "cost": money(unit.cost(output))}
        cells |= {"unit:Pmin": typed(unit.low), "unit:Pmax": typed(unit.high) if unit.high < math.inf else "none"}
        cells |= {"optimum": megawatts(exact.outputs[at])} if exact else {}
        cost = by_hand.cost_rule(self.system.costing, unit).working(output)
        return cells, [*by_hand.limits_working(self.system.costing, unit), *working, cost]

    def summaries(self) -> Iterator[tuple[Cells, Working]]:
        found, exact, losses = self.found, self.dispatch.exact or self.found, self.system.losses
        yield (
            {"label": "Total", "output": megawatts(found.total), "cost": money(found.cost)}
            | {"optimum": megawatts(exact.total)},
            [by_hand.TOTAL.working(*found.outputs), gap(self.dispatch, found)],
        )
        if losses:
            yield (
                {"label": "Loss", "output": megawatts(found.loss), "optimum": megawatts(exact.loss)},
                [*by_hand.per_unit_in_words(losses), by_hand.loss_rule(losses).working(*found.outputs)],
            )
        yield self._own_summary()
        error = by_hand.error_rule(self.system).working(found.total, found.loss)
        yield {"label": "Error", "output": megawatts(found.error)}, [error]
        yield {"label": "Fitness", "output": fixed(self.member.fitness)}, decoding_working(self.problem, self.member)


class _OfLambda(_Worked):
    @staticmethod
    def columns(dispatch: Dispatch) -> list[Column]:
        of_losses = [_INCREMENTAL_LOSS, _PENALTY_FACTOR] * bool(dispatch.system.losses)
        return [Column("raw-output", "Raw output", width=10), _OUTPUT, _LIMIT, *of_losses]

    @staticmethod
    def lesson(dispatch: Dispatch) -> str:
        more = "one more MW that reaches the load" if dispatch.system.losses else "one more MW"
        return f"The chromosome is λ. Each unit runs where {more} would cost λ, unless a limit stops it first."

    @property
    def name(self) -> str:
        return f", {self.member.bits}"

    def _to_its_output(self, at: int) -> tuple[Cells, Working]:
        unit, losses, outputs = self.system.units[at], self.system.losses, self.found.outputs
        solving = by_hand.raw_output_rule(self.system, at)
        raw = solving.compute(self.found.lam, *outputs)
        cells = {"raw-output": megawatts(raw), "limit": by_hand.limit_rule(unit).compute(raw)}
        working: Working = [
            f"Unit {unit.name}: the cost's slope is {by_hand.slope_in_words(unit)}. Set it to λ"
            + (" × (1 − incremental loss):" if losses else ":"),
            solving.working(self.found.lam, *outputs),
            by_hand.output_rule(unit).working(raw),
        ]
        if not losses:
            return cells, working
        if self.system.is_coupled:
            working.insert(1, "The loss ties the units together, so their equations are solved at once.")
        slope = by_hand.incremental_loss_rule(losses, at)
        lost = slope.compute(*outputs)
        factor = by_hand.PENALTY_FACTOR.compute(lost)
        cells |= {_INCREMENTAL_LOSS.role: short(lost), _PENALTY_FACTOR.role: short(factor)}
        return cells, [
            *by_hand.per_unit_in_words(losses),
            *working,
            slope.working(*outputs),
            by_hand.PENALTY_FACTOR.working(lost),
            by_hand.PENALISED.working(unit.incremental_cost(outputs[at]), factor),
        ]

    def _own_summary(self) -> tuple[Cells, Working]:
        exact = self.dispatch.exact or self.found
        cells = {"label": "Lambda", "output": short(self.found.lam or 0), "optimum": short(exact.lam or 0)}
        return cells, [*self.problem.encoding.working(self.member.bits, self.problem.used)]


class _OfOutputs(_Worked):
    def __init__(self, problem: Problem, member: Generated) -> None:
        super().__init__(problem, member)
        assert isinstance(problem.dispatch, ByOutputs)
        self.balance = problem.dispatch.balance
        self.genes = problem.dispatch.genes(problem.encoding.values(member.bits))
        self.gene_of = dict(zip(self.balance.coded, self.genes.tolist(), strict=True))

    @staticmethod
    def columns(dispatch: Dispatch) -> list[Column]:
        return [Column("gene", "Gene", width=9), _OUTPUT, _LIMIT]

    @staticmethod
    def lesson(dispatch: Dispatch) -> str:
        return f"The chromosome is the units' outputs. {dispatch.instruction}"

    @property
    def name(self) -> str:
        return ""

    def _to_its_output(self, at: int) -> tuple[Cells, Working]:
        unit, output = self.system.units[at], self.found.outputs[at]
        cells = {"gene": megawatts(self.gene_of[at]) if at in self.gene_of else "", "limit": unit.held_by(output)}
        return cells, [*self.balance.unit_working(self.genes, at)]

    def _own_summary(self) -> tuple[Cells, Working]:
        label, figure = self.balance.result(self.genes)
        return {"label": label, "output": figure}, [*self.balance.working(self.genes)]
