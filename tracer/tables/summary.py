"""A run in words: its settings before, and its result after."""

from tracer.model.events import Generated
from tracer.model.scenario import Scenario
from tracer.notation.figures import counted, fixed, short, typed
from tracer.problems.problem import LAMBDA, Problem
from tracer.tables.decoding import decoded_genes
from tracer.tables.dispatch import gap
from tracer.tables.rules import megawatts, money, symbol
from tracer.trace.outcome import Outcome

INCOMPLETE = "This trace is incomplete: its run was cut short. It holds every whole event up to then."


def settings(scenario: Scenario, problem: Problem) -> list[tuple[str, str]]:
    """Enough to work the run by hand."""
    ga = scenario.ga
    bar = f"{ga.threshold} of the known best" if ga.threshold_fitness is None else f"fitness {ga.threshold_fitness:g}"
    selection = {"indexed": "the paper's Eq. 2", "tournament": f"tournament of {ga.tournament_size}"}
    return [
        *problem_settings(scenario, problem),
        ("Population", f"{ga.population:,}, with {counted(ga.elites, 'elite')}"),
        ("Start", f"threshold, at {bar}" if ga.start == "threshold" else ga.start),
        ("Selection", selection.get(ga.selection, ga.selection)),
        ("Crossover", f"{ga.crossover}, at rate {ga.crossover_rate:g} a pair"),
        ("Mutation", f"rate {ga.mutation_rate:g} a bit"),
        ("Survival", "the better of child and parent" if ga.survival == "better" else "the child, always"),
        ("Seed", str(scenario.seed)),
    ]


def problem_settings(scenario: Scenario, problem: Problem) -> list[tuple[str, str]]:
    lines = []
    if dispatch := problem.dispatch:
        units = counted(len(dispatch.units), "unit")
        lines.append(
            ("Problem", f"meet {typed(dispatch.demand)} MW with {units}, each costing {dispatch.cost.written()}")
        )
        lines.append(("Fitness", f"1/(1 + {typed(dispatch.k)} × |demand − total output|)"))
    elif scenario.problem:
        formula = problem.formula.written() if problem.formula else scenario.problem.fitness
        lines.append(("Problem", f"{'maximise' if problem.maximise else 'minimise'} {formula}"))
    for gene in problem.encoding.genes:
        text = counted(gene.width, "bit") + (" of Gray code" if gene.gray else "")
        if gene.bounds:
            text += f", from {short(gene.bounds[0])} to {short(gene.bounds[1])}, with divisor {gene.divisor}"
        lines.append((f"Variable {symbol(gene)}", text if gene.bounds else f"{text}, as a plain integer"))
    if problem.known_best is not None:
        lines.append(("Known best", known_best(scenario, problem)))
    return lines


def known_best(scenario: Scenario, problem: Problem) -> str:
    text = short(problem.known_best or 0)
    if scenario.dispatch and scenario.dispatch.known_best is None:
        return f"{text}, the best fitness that {scenario.dispatch.bits} bits can reach"
    return text


def _member(problem: Problem, member: Generated) -> str:
    values = problem.encoding.values(member.bits)
    parts = [member.bits, *(f"{symbol(gene)} = {short(values[gene.name])}" for gene in decoded_genes(problem))]
    return f"{', '.join(parts)}, fitness {fixed(member.fitness)}"


def result(scenario: Scenario, outcome: Outcome) -> list[tuple[str, str]]:
    problem, best, ended = outcome.problem, outcome.best, outcome.ended
    lines = [
        ("Stop", f"{ended.reason}. {ended.message}" if ended else INCOMPLETE),
        ("Work", f"{counted(outcome.generations, 'generation')}, {counted(outcome.evaluations, 'evaluation')}"),
        ("Fitsum", f"{fixed(outcome.fitsum)} over {counted(len(outcome.members), 'member')}"),
    ]
    if best:
        lines.append(("Best", _member(problem, best)))
    if best and outcome.best_ever and outcome.best_ever.fitness != best.fitness:
        lines.append(("Best ever", f"{_member(problem, outcome.best_ever)}, since lost"))
    if best and (dispatch := problem.dispatch):
        found = dispatch.schedule(problem.encoding.values(best.bits)[LAMBDA])
        lines += [
            ("Gap", gap(dispatch, found)),
            ("Outputs", f"{', '.join(map(megawatts, found.outputs))} MW, costing {money(found.cost)}"),
            ("Optimum", f"{', '.join(map(megawatts, dispatch.exact.outputs))} MW"),
            ("Known best", known_best(scenario, problem)),
        ]
    return lines
