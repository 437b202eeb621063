"""From bits to values to fitness: the columns and the working that several tables share."""

from tracer.model.events import Generated
from tracer.notation.figures import fixed, short
from tracer.notation.table import Column, Working
from tracer.problems.encoding import Gene
from tracer.problems.problem import LAMBDA, Problem
from tracer.tables import rules

FITNESS = Column("fitness", "Fitness", width=8)


def bits_column(problem: Problem, role: str, heading: str, derived: bool = True) -> Column:
    return Column(role, heading, "bits", derived, problem.encoding.length)


def decoded_genes(problem: Problem) -> list[Gene]:
    """A variable that only has its ones counted has no value worth showing."""
    return [gene for gene in problem.encoding.genes if not problem.formula or gene.name in problem.formula.names]


def decoding_columns(problem: Problem) -> list[Column]:
    columns = []
    for gene in decoded_genes(problem):
        if gene.bounds:
            heading = "Integer" if len(problem.encoding.genes) == 1 else f"Integer {gene.name}"
            columns.append(Column(f"integer:{gene.name}", heading))
        columns.append(Column(f"value:{gene.name}", rules.symbol(gene), width=9 if gene.bounds else 0))
    return [*columns, FITNESS]


def decoding_cells(problem: Problem, member: Generated) -> list[str]:
    cells = []
    for gene in decoded_genes(problem):
        integer = gene.integer(member.bits)
        cells += [str(integer), short(gene.scale(integer))] if gene.bounds else [str(integer)]
    return [*cells, fixed(member.fitness)]


def value_working(problem: Problem, bits: str) -> list[str]:
    genes = decoded_genes(problem)
    if len(genes) > 1 and all(gene.width == 1 and not gene.bounds for gene in genes):
        return [", ".join(f"{gene.name} = {gene.part(bits)}" for gene in genes)]
    lines = []
    for gene in genes:
        line = rules.integer_rule(gene).working(bits)
        if gene.bounds:
            line = f"{line.removeprefix('integer = ')}, so {rules.scale_rule(gene).working(gene.integer(bits))}"
        lines.append(line)
    return lines


def decoding_working(problem: Problem, member: Generated) -> Working:
    lines: Working = [*value_working(problem, member.bits)]
    values = problem.encoding.values(member.bits)
    if problem.dispatch:
        total = problem.dispatch.schedule(values[LAMBDA]).total
        lines.append(f"The units give {rules.megawatts(total)} MW; {rules.error_rule(problem.dispatch).working(total)}")
    if problem.formula and problem.counts_ones:
        lines.append(f"{member.bits} has {member.bits.count('1')} ones, and fitness is {problem.formula.written()}")
    return [*lines, rules.fitness_rule(problem).working(member.bits, *values.values(), result=member.fitness)]
