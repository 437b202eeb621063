"""Check that given draws fit the GA that will use them."""

from tracer.errors import KeyProblem, excerpt
from tracer.model.scenario import GivenGeneration
from tracer.notation.figures import either
from tracer.operators.given import check_count, check_places
from tracer.operators.plan import Plan
from tracer.operators.table import OPERATORS


def check_given(plan: Plan) -> None:
    given, ga = plan.scenario.given, plan.ga
    for at, chromosome in enumerate(given.population, 1):
        key = f"given.population[{at}]"
        if (text := plan.problem.encoding.given(chromosome, key)) != chromosome:  # only in a scenario not from a file
            raise KeyProblem(key, f'write it as "{excerpt(text)}".')
    if given.population and ga.start == "random":
        other_cure = ', or drop the given draws with --set "given={}"'
        check_count(given.population, ga.population, "given.population", "ga.population asks for", other_cure)
    if given.discards:
        if ga.start == "random":
            raise KeyProblem("given.discards", "a random start discards nothing. Remove this, or change ga.start.")
        check_count(given.discards, len(given.population), "given.discards", "one for each given chromosome makes")
    check_places(given.filled, len(given.population), "given.filled", "given chromosome")
    if len(given.generations) > ga.generations:
        raise KeyProblem(
            f"given.generations[{ga.generations + 1}]",
            f"ga.generations allows only {ga.generations} round(s) of breeding. Raise it, or remove these draws.",
        )
    for at, draws in enumerate(given.generations, 1):
        key = f"given.generations[{at}]"
        _refuse_other_operators_keys(plan, draws, key)
        for step in plan.steps:
            step.check_given(draws, key)


def _refuse_other_operators_keys(plan: Plan, draws: GivenGeneration, key: str) -> None:
    for setting, chosen in plan.operators.items():
        kinds = [kind for kind in OPERATORS[setting].values() if plan.problem.encoding.kind in kind.suits]
        for name in GivenGeneration.__struct_fields__:
            is_of_this_step = any(name in kind.given_keys for kind in OPERATORS[setting].values())
            if is_of_this_step and name not in chosen.given_keys and getattr(draws, name) is not None:
                takers = [f'"{kind.name}"' for kind in kinds if name in kind.given_keys]
                cure = f", or set {setting} = {either(takers)}" if takers else ""
                raise KeyProblem(
                    f"{key}.{name}",
                    f'{setting} = "{chosen.name}" takes {either(chosen.given_keys)}. Remove this key{cure}.',
                )
