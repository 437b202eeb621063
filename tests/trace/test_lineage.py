"""Where each gene came from, against the log read forwards with a tag on every gene."""

from helpers import log_of, scenario_of, trace_of
from hypothesis import given, settings
from naive_genes import CROSSOVERS, REARRANGING, Genes, cycle_numbers, rearranged
from strategies import runs

from tracer.trace.lineage import Lineage


def inherited(name, event, step, own, mate, child):
    """The step behind each gene of a child. A parent is a list of genes, each with its own step."""
    field, rule = CROSSOVERS.get(name, ("mix", None))
    if field not in event:
        return [made for _, made in own]
    if field == "mix":  # a new number, unless it comes out as a parent's
        return [dict([theirs, mine]).get(gene, step) for gene, mine, theirs in zip(child, own, mate, strict=True)]
    if field == "start":
        numbers = cycle_numbers([gene for gene, _ in own], [gene for gene, _ in mate], event["start"])
        is_own = [number == 0 or (name == "cycle" and number % 2 == 0) for number in numbers]
    elif name in ("pmx", "order", "order-left"):
        is_own = [at in range(*event["sites"]) for at in range(len(child))]
    else:
        return [made for _, made in rule(own, mate, event[field])]
    return [dict(own if kept else mate)[item] for item, kept in zip(child, is_own, strict=True)]


def struck(name, event):
    """The positions, from 1, that a mutation set."""
    if name not in REARRANGING:
        return set(event["positions"])
    found = set()
    for position, detail in zip(event["positions"], event["details"], strict=True):
        places = range(1, max([position, *detail] if name == "scramble" else [position, detail]) + 1)
        found |= {at for at, old in zip(places, rearranged(name, places, position, detail), strict=True) if at != old}
    return found


@settings(max_examples=2 * settings().max_examples)
@given(runs(start="random", generations=3, stop_on_convergence=False))
def test_each_gene_goes_back_to_the_draw_mutation_or_blend_that_set_it(run):
    scenario, ga, genes = scenario_of(run[0]), run[0]["ga"], Genes(run[0]["problem"])
    tagged, pending, mutations, pool = {}, {}, {}, []
    for step, event in enumerate(log_of(scenario), 1):
        if event["type"] == "generation":
            pending, pool = {}, []
        elif event["type"] == "selected":
            pool.append(event["id"])
        elif event["type"] == "crossed":
            parents = [tagged[parent] for parent in event["parents"]]
            numbers = event.get("picks", [len(pending) + 1, len(pending) + 2])
            for side, child in enumerate(map(genes.read, event["children"])):
                pending[numbers[side]] = inherited(
                    ga["crossover"], event, step, parents[side], parents[1 - side], child
                )
        elif event["type"] == "mutated":
            mutations[event["id"]] = dict.fromkeys(struck(ga["mutation"], event), step)
        elif event["type"] == "generated":
            steps, child = [step] * genes.length, event.get("child")
            if child:
                steps = pending.get(child) or [made for _, made in tagged[pool[child - 1]]]
            steps = [mutations.get(event["id"], {}).get(at, made) for at, made in enumerate(steps, 1)]
            tagged[event["id"]] = list(zip(genes.read(event["bits"]), steps, strict=True))
    lineage = Lineage(trace_of(scenario))
    for number, expected in tagged.items():
        assert [origin.step for origin in lineage.origins(number)] == [made for _, made in expected]


def test_an_item_is_followed_to_where_it_stood_in_its_ancestor():
    data = {
        "problem": {"fitness": "p[1]", "variables": {"p": {"kind": "permutation", "of": 9}}},
        "ga": {"elitism": 0, "generations": 1, "mutation": "swap"},
        "given": {
            "population": ["123456789", "937826514"],
            "generations": [{"picks": [1, 2], "sites": [[3, 7]], "mutations": [[1, 1, 9]]}],
        },
    }
    lineage = Lineage(trace_of(scenario_of(data)))
    # Order crossover gives 382|4567|19, and then its ends are swapped.
    assert (lineage.birth(3).member.bits, lineage.birth(3).marks) == ("9 8 2 4 5 6 7 1 3", "mbbaaaabm")
    found = [(origin.birth.member.id, origin.at + 1) for origin in lineage.origins(3)]
    assert found == [(3, 1), (2, 4), (2, 5), (1, 4), (1, 5), (1, 6), (1, 7), (2, 8), (3, 9)]
    assert lineage.birth(3).shares() == {1: 4, 2: 5}
