"""Check that given draws fit the GA that will use them."""

from collections.abc import Sequence, Sized

from tracer.errors import KeyProblem
from tracer.genes.bits.arrays import check_bits
from tracer.model.scenario import Given, GivenGeneration, Settings

WHEELS = ("roulette", "rank", "sus")


def check_given(given: Given, ga: Settings, length: int) -> None:
    for at, bits in enumerate(given.population, 1):
        check_bits(bits, length, f"given.population[{at}]")
    if given.population and ga.start == "random":
        other_cure = ", or drop the given draws with --set 'given={}'"
        _count(given.population, ga.population, "given.population", "ga.population asks for", other_cure)
    if given.discards:
        if ga.start == "random":
            raise KeyProblem("given.discards", "a random start discards nothing. Remove this, or change ga.start.")
        _count(given.discards, len(given.population), "given.discards", "one for each given chromosome makes")
    _places(given.filled, len(given.population), "given.filled", "given chromosome")
    if len(given.generations) > ga.generations:
        raise KeyProblem(
            f"given.generations[{ga.generations + 1}]",
            f"ga.generations allows only {ga.generations} round(s) of breeding. Raise it, or remove these draws.",
        )
    for at, draws in enumerate(given.generations, 1):
        key = f"given.generations[{at}]"
        _check_selection(draws, ga, key)
        _check_crossover(draws, ga, length, key)
        _check_mutation(draws, ga, length, key)


def check_sites(sites: Sequence[int], ga: Settings, length: int, key: str) -> None:
    """Sites of 0 stand for a pair that is not crossed."""
    if list(sites) == [0]:
        return
    if len(sites) != ga.cuts:
        example = "one site for each pair, like 2" if ga.cuts == 1 else "two sites for each pair, like [1, 2]"
        raise KeyProblem(key, f"{ga.crossover} crossover needs {example}.")
    if not all(1 <= site < length for site in sites):
        raise KeyProblem(
            key,
            f"{', '.join(map(str, sites))} is out of range. A site is the number of bits kept on the left: "
            f"1 to {length - 1}, or 0 for no crossover.",
        )
    if len(sites) == 2 and sites[0] >= sites[1]:
        raise KeyProblem(key, f"site {sites[0]} is not left of site {sites[1]}. Give two different sites, lower first.")


def _count(entries: Sized, wanted: int, key: str, why: str, other_cure: str = "") -> None:
    if len(entries) != wanted:
        raise KeyProblem(key, f"has {len(entries)} entries, but {why} {wanted}. Give exactly {wanted}{other_cure}.")


def _places(places: Sequence[int], most: int, key: str, noun: str) -> None:
    for at, place in enumerate(places, 1):
        if place > most:
            raise KeyProblem(f"{key}[{at}]", f"there is no {noun} {place}. Count from 1 to {most}.")


def _one_of(draws: GivenGeneration, names: Sequence[str], key: str) -> None:
    present = [name for name in names if getattr(draws, name) is not None]
    if len(present) > 1:
        raise KeyProblem(f"{key}.{present[1]}", f"{' and '.join(present)} decide the same thing. Keep one.")


def _check_selection(draws: GivenGeneration, ga: Settings, key: str) -> None:
    _one_of(draws, ("picks", "spins", "contestants"), key)
    parents = 2 * ga.pairs
    why = f"a population of {ga.population} with {ga.elites} elite(s) needs parents in pairs, so"
    if draws.picks is not None:
        _count(draws.picks, parents, f"{key}.picks", why)
        _places(draws.picks, ga.population, f"{key}.picks", "member")
    if draws.spins is not None:
        if ga.selection not in WHEELS:
            raise KeyProblem(f"{key}.spins", f"{ga.selection} selection spins no wheel. Give picks instead.")
        wanted, reason = (1, "sus spins once, so") if ga.selection == "sus" else (parents, why)
        _count(draws.spins, wanted, f"{key}.spins", reason)
    if draws.contestants is not None:
        if ga.selection != "tournament":
            raise KeyProblem(f"{key}.contestants", 'these need selection = "tournament". Set it, or give picks.')
        _count(draws.contestants, parents, f"{key}.contestants", why)
        for at, group in enumerate(draws.contestants, 1):
            _count(group, ga.tournament_size, f"{key}.contestants[{at}]", "ga.tournament_size is")
            _places(group, ga.population, f"{key}.contestants[{at}]", "member")


def _check_crossover(draws: GivenGeneration, ga: Settings, length: int, key: str) -> None:
    if draws.masks is not None and ga.cuts:
        raise KeyProblem(f"{key}.masks", f'{ga.crossover} crossover takes sites. Give those, or use "uniform".')
    if draws.sites is not None and not ga.cuts:
        raise KeyProblem(f"{key}.sites", 'uniform crossover takes masks. Give those, or set crossover = "one-point".')
    for name in ("crossover_draws", "sites", "masks"):
        if (entries := getattr(draws, name)) is not None:
            _count(entries, ga.pairs, f"{key}.{name}", "one for each pair of parents makes")
    for at, mask in enumerate(draws.masks or (), 1):
        check_bits(mask, length, f"{key}.masks[{at}]")
    for at, sites in enumerate(draws.sites or (), 1):
        check_sites([sites] if isinstance(sites, int) else sites, ga, length, f"{key}.sites[{at}]")


def _check_mutation(draws: GivenGeneration, ga: Settings, length: int, key: str) -> None:
    _one_of(draws, ("flips", "mutation_draws"), key)
    seen = set()
    for at, (child, bit) in enumerate(draws.flips or (), 1):
        if child > ga.children or bit > length:
            raise KeyProblem(
                f"{key}.flips[{at}]",
                f"[{child}, {bit}] is out of range. Give [child, bit], with child 1 to {ga.children} and bit 1 to "
                f"{length}.",
            )
        if (child, bit) in seen:
            raise KeyProblem(f"{key}.flips[{at}]", f"[{child}, {bit}] is listed twice. Remove one.")
        seen.add((child, bit))
    if draws.mutation_draws is not None:
        _count(draws.mutation_draws, ga.children, f"{key}.mutation_draws", "one list for each child makes")
        for at, row in enumerate(draws.mutation_draws, 1):
            _count(row, length, f"{key}.mutation_draws[{at}]", "one draw for each bit makes")
