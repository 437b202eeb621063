"""Every kind of gene, by the name that a variable gives it."""

from collections.abc import Callable
from typing import NamedTuple

from tracer.errors import KeyProblem
from tracer.genes.bits.strings import BitStrings
from tracer.genes.encoding import Encoding
from tracer.genes.integers import Integers
from tracer.genes.letters import Letters
from tracer.genes.permutations import Permutations
from tracer.genes.reals import Reals
from tracer.model.scenario import MAX_CHROMOSOME_GENES, GeneKind, ProblemSection, Variable


class _Kind(NamedTuple):
    build: Callable[[ProblemSection], Encoding]
    needs: tuple[str, ...]  # keys of a variable
    allows: tuple[str, ...]
    example: str


_KINDS: dict[GeneKind, _Kind] = {
    "bit": _Kind(BitStrings.of, ("bits",), ("min", "max", "count"), "{ bits = 5 }"),
    "integer": _Kind(Integers.of, ("min", "max"), ("count",), '{ kind = "integer", min = 0, max = 30 }'),
    "real": _Kind(Reals.of, ("min", "max"), ("count", "decimals"), '{ kind = "real", min = -5, max = 9.8 }'),
    "letter": _Kind(Letters.of, ("alphabet",), ("count",), '{ kind = "letter", alphabet = "abc ", count = 11 }'),
    "permutation": _Kind(Permutations.of, ("of",), (), '{ kind = "permutation", of = ["A", "B", "C"] }'),
}


def encoding_of(section: ProblemSection) -> Encoding:
    first_name, first = next(iter(section.variables.items()))
    for name, variable in section.variables.items():
        _check_keys(variable, f"problem.variables.{name}")
        if variable.kind != first.kind:
            raise KeyProblem(
                f"problem.variables.{name}",
                f'a chromosome has one kind of gene, but this is "{variable.kind}" and {first_name} is '
                f'"{first.kind}". Give them the same kind.',
            )
    length = sum(_genes_in(variable) for variable in section.variables.values())
    if length > MAX_CHROMOSOME_GENES:
        noun = "bits" if first.bits else "genes"
        raise KeyProblem(
            "problem.variables", f"{length:,} {noun} pass the limit of {MAX_CHROMOSOME_GENES:,}. Use fewer."
        )
    return _KINDS[first.kind].build(section)


def _genes_in(variable: Variable) -> int:
    return len(variable.of) if isinstance(variable.of, list) else (variable.bits or 1) * (variable.count or 1)


def _check_keys(variable: Variable, key: str) -> None:
    kind = _KINDS[variable.kind]
    stated = [name for name in variable.__struct_fields__ if name != "kind" and getattr(variable, name) is not None]
    for name in (name for name in stated if name not in (*kind.needs, *kind.allows)):
        other = next(each for each in _KINDS.values() if name in (*each.needs, *each.allows))
        raise KeyProblem(
            f"{key}.{name}",
            f'a variable of kind "{variable.kind}" has no use for this key. Write it like {kind.example}, or like '
            f"{other.example}.",
        )
    for name in (name for name in kind.needs if name not in stated):
        or_a_kind = ', or a kind: "integer", "real", "letter" or "permutation"' * (variable.kind == "bit")
        raise KeyProblem(key, f"the key '{name}' is missing. Add it, as in {kind.example}{or_a_kind}.")
