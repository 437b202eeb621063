"""Which table and row each step belongs to, its line in the log, and its working."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from tracer.errors import InputError, suggest
from tracer.genes.encoding import Encoding
from tracer.model import events as ev
from tracer.model.events import Event, Generated
from tracer.notation.figures import fixed, listed
from tracer.notation.table import Marked, Row, Table, Working, marked
from tracer.operators.mutation.base import Mutation
from tracer.operators.mutation.rearranging import Rearranging
from tracer.operators.plan import Plan
from tracer.problems.dispatch.working import megawatts
from tracer.tables import summary
from tracer.tables.dispatch import dispatch_table
from tracer.tables.iteration import iteration_table, why_no_iteration
from tracer.tables.new_words import words_new_at
from tracer.tables.population import generation_working, population_table
from tracer.tables.selection import elites_table, selection_table
from tracer.tables.start import start_table
from tracer.tables.survival import rejections_table, survival_table
from tracer.tables.variation import crossover_table, mutation_table
from tracer.trace.outcome import Outcome
from tracer.trace.state import State
from tracer.trace.trace import Trace

_BUILDERS: dict[str, Callable[[State], Table]] = {
    "start": start_table,
    "elites": elites_table,
    "selection": selection_table,
    "crossover": crossover_table,
    "mutation": mutation_table,
    "survival": survival_table,
    "rejections": rejections_table,
    "population": population_table,
}
TABLE_NAMES = (*_BUILDERS, "dispatch", "iteration")
PHASE_TABS = ("start", "population", "selection", "crossover", "mutation", "survival")


def table(name: str, state: State, member: Generated | None = None) -> Table:
    """`member` is the chromosome for the dispatch table; by default the one in focus."""
    if name == "dispatch":
        return dispatch_table(state.problem, member or in_focus(state), state.step)
    if name == "iteration":
        return iteration_table(state.plan)
    return _with_genes_shown(_BUILDERS[name](state), state.problem.encoding)


def tabs(plan: Plan, picture: str | None) -> tuple[str, ...]:
    """Of a replay, in the order of their number keys. `picture` is the name of the problem's own, if it has one."""
    pictured = [picture] if picture else []
    if not plan.problem.dispatch:
        return (*PHASE_TABS, "plot", *pictured, "curve")
    iteration = [] if why_no_iteration(plan) else ["iteration"]
    return (*PHASE_TABS, "plot", "curve", "dispatch", *pictured, *iteration)


def tab_of(phase: str) -> str:
    return "selection" if phase == "elites" else phase


def _with_genes_shown(found: Table, encoding: Encoding) -> Table:
    def row(at: int) -> Row:
        own = found.row(at)
        cells = zip(own.cells, found.columns, strict=False)
        return own._replace(cells=[shown(cell) if column.kind == "genes" else cell for cell, column in cells])

    def shown(cell: str | Marked) -> str | Marked:
        return encoding.shown(cell) if isinstance(cell, str) else cell._replace(text=encoding.shown(cell.text))

    return replace(found, row=row)


def place_of(state: State) -> tuple[str, int | None]:
    """The table that this step writes in, and the row."""
    event, start = state.event, state.start
    if isinstance(event, ev.Ended | ev.Balanced) and state.problem.dispatch:
        return "dispatch", None
    if isinstance(event, ev.Generation | ev.Ended) and state.population:
        return "population", None
    if not state.round:
        at = len(start.accepted) - isinstance(event, ev.Accepted)
        return "start", None if isinstance(event, ev.Started | ev.Ended) else at
    if isinstance(event, ev.Elite):
        return "elites", len(state.round.elites) - 1
    if isinstance(event, ev.Selected):
        return "selection", event.pick - 1
    if isinstance(event, ev.Tested | ev.Crossed):
        return "crossover", state.plan.pairing.row_of(event)
    if isinstance(event, ev.Mutated | ev.Spared):
        return "mutation", event.child - 1
    if isinstance(event, ev.Changed):
        return state.plan.knobs[event.what].table, None
    if isinstance(event, ev.Stayed | ev.Dropped):
        return "survival", event.place - 1
    so_far = state.round.verdicts if isinstance(event, ev.Kept | ev.Rejected) else state.round.children
    return "survival", state.survival().first_child_row + len(so_far) - 1


def in_focus(state: State) -> Generated | None:
    """The chromosome that this step is about; between generations, the best."""
    if isinstance(state.event, ev.Balanced):
        return state.round.children[-1].event if state.round else state.start.latest
    name, at = place_of(state)
    member = None if at is None else _BUILDERS[name](state).row(at).member
    if not member and isinstance(state.event, ev.Mutated | ev.Spared) and state.round:
        return state.round.parent(state.event.child)
    return member or Outcome.of(state).best


def working(state: State) -> Working:
    """Of this step. Any word that it is the first to use is explained on top, where a small screen has room for it."""
    return [*(marked(sentence, "d") for sentence in words_new_at(state)), *_working(state)]


def _working(state: State) -> Working:
    event = state.event
    if isinstance(event, ev.Started):
        pairs = summary.settings(state.plan)
        return [*filter(None, [state.scenario.description]), *(f"{name}: {text}" for name, text in pairs)]
    if isinstance(event, ev.Ended):
        return [f"{name}: {text}" for name, text in summary.result(state.scenario, Outcome.of(state))]
    if isinstance(event, ev.Generation):
        return generation_working(state)
    if isinstance(event, ev.Balanced) and state.problem.dispatch and (member := in_focus(state)):
        return [*state.problem.dispatch.working(state.problem.encoding.values(member.bits))]
    if isinstance(event, ev.Changed):
        change = state.plan.knobs[event.what].in_words(event)
        return [f"What if {change}? The steps before this one are as they were; the rest are run anew."]
    name, at = place_of(state)
    return [] if at is None else _BUILDERS[name](state).row(at).working()


def _where(event: ev.Mutated, mutation: Mutation) -> str:
    """Short enough for the log pane."""
    gene = mutation.encoding.gene
    if not isinstance(mutation, Rearranging):
        return f"{gene} {listed(event.positions)}"
    pairs = ((at, mutation.second(at, detail)) for at, detail in zip(event.positions, event.details or (), strict=True))
    return f"{gene}s " + "; ".join(
        listed(pair) if mutation.takes_pairs else "{}–{}".format(*sorted(pair)) for pair in pairs
    )


def log_line(event: Event, plan: Plan) -> str:
    """What follows the event's type in the log."""
    match event:
        case ev.Generated():
            return f"#{event.id} {plan.problem.encoding.shown(event.bits)}"
        case ev.Kept() | ev.Rejected() | ev.Stayed() | ev.Dropped() if event.rank:
            return f"#{event.id} rank {event.rank}"
        case ev.Kept() if event.replaces:
            return f"#{event.id} as member {event.replaces}"
        case ev.Balanced():
            return f"#{event.id}" + f" misses by {megawatts(abs(event.error))} MW" * bool(event.error)
        case ev.Tested():
            return f"#{event.id} {'passes' if event.passed else 'does not pass'}"
        case ev.Accepted() | ev.Discarded() | ev.Kept() | ev.Spared() | ev.Stayed() | ev.Dropped():
            return f"#{event.id}"
        case ev.Elite() | ev.Selected():
            return f"#{event.id} member {event.place}"
        case ev.Crossed():
            return f"#{event.parents[0]} × #{event.parents[1]}" if event.is_crossed else f"no: copies pair {event.pair}"
        case ev.Mutated():
            return f"#{event.id} {_where(event, plan.mutation)}"
        case ev.Rejected():
            return f"#{event.id} keeps #{event.parent}"
        case ev.Generation():
            return f"{event.number} sum {fixed(event.fitsum, 3)}"
        case ev.Changed():
            return f"{event.what} {event.at}"
        case ev.Ended():
            return event.reason
    return f"seed {event.scenario.seed}"


def check_table_name(trace: Trace, name: str) -> None:
    if name not in TABLE_NAMES:
        raise InputError(f"--table {name}: there is no such table. {suggest(name, TABLE_NAMES)}")
    if name == "dispatch" and not trace.problem.dispatch:
        raise InputError("--table dispatch: this is not a dispatch problem. Choose another table.")
    if name == "iteration" and (why := why_no_iteration(trace.plan)):
        raise InputError(f"--table iteration: {why}. Choose another table.")


def generations_of(trace: Trace, only: int | None = None) -> range:
    last = trace.generation_of(len(trace))
    if only is None:
        return range(last + 1)
    if not 0 <= only <= last:
        raise InputError(f"--generation {only}: this run has generations 0 to {last}. Choose one of those.")
    return range(only, only + 1)


def finished_tables(trace: Trace, generation: int, only: str | None = None) -> Iterator[Table]:
    """The tables of one generation as they stand at its end, in the order in which they are worked."""
    state = trace.state_at_end_of(generation)
    names = ["elites", "selection", "crossover", "mutation", "survival"] if generation else ["start"]
    if only == "rejections" and generation:
        names.append(only)
    if state.population and state.population.number == generation:
        names.append("population")
    if state.problem.dispatch:
        names.append("dispatch")
    for name in names:
        if only not in (None, name):
            continue
        found = table(name, state, Outcome.of(state).best)
        # The start's last row may be a draw that was not accepted.
        found = replace(found, filled=len(state.start.accepted)) if name == "start" else found
        if found.filled:
            yield found


def closing_tables(trace: Trace, generation: int | None, only: str | None) -> Iterator[Table]:
    """Those that belong to no generation: if they are asked for, or else after a whole run."""
    is_wanted = only == "iteration" or (only is None and generation is None)
    if is_wanted and not why_no_iteration(trace.plan):
        yield iteration_table(trace.plan)
