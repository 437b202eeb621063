"""The steps by which people decode a bit string, and the other ways in which they do it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from operator import methodcaller

from tracer.genes.bits.segments import Segment
from tracer.genes.encoding import Encoding, HandStep, OtherDecoding
from tracer.notation.rules import Rule

_ONES = Rule("ones", lambda bits: bits.count("1"), lambda bits: f"the 1s in {bits}")


def _in_plain_binary(segment: Segment) -> Rule:
    return Rule(
        f"binary of {segment.name}",
        lambda bits: format(segment.integer_rule.compute(bits), f"0{segment.width}b"),
        lambda bits: f"Gray {segment.part(bits)}, each bit XORed with the binary bit before it",
        str,
    )


def steps(segments: Sequence[Segment]) -> dict[str, HandStep]:
    found = {}
    for segment in segments:
        name = segment.name
        if len(segments) > 1 and segment.width > 1:
            found[f"part:{name}"] = HandStep(Rule(f"bits of {name}", segment.part, "its part of {}".format, str))
        if segment.gray:
            found[f"binary:{name}"] = HandStep(_in_plain_binary(segment))
        if segment.bounds:
            found[f"integer:{name}"] = HandStep(segment.integer_rule)
            found[f"value:{name}"] = HandStep(segment.scale_rule, (f"integer:{name}",))
        else:
            found[f"value:{name}"] = HandStep(segment.integer_rule)
    return found | {"ones": HandStep(_ONES)}


@dataclass(frozen=True)
class _FromTheRight(Segment):
    def part(self, chromosome: str) -> str:
        return super().part(chromosome)[::-1]


def _each(change: Callable[[Segment], Segment]) -> Callable[[Encoding], Encoding]:
    return methodcaller("changed", change)


def other_decodings(segments: Sequence[Segment]) -> Iterator[OtherDecoding]:
    first = segments[0]
    if any(segment.bounds for segment in segments):
        other = "2^n-1" if first.full_divisor else "2^n"
        swap = _each(lambda segment: replace(segment, full_divisor=not segment.full_divisor))
        yield OtherDecoding("divisor", f"divisor {other}", swap, f"divisor={other}")
    if any(segment.bounds and segment.bounds[0] for segment in segments):
        from_zero = _each(lambda own: replace(own, bounds=own.bounds and (0, own.bounds[1] - own.bounds[0])))
        yield OtherDecoding("range", "the minimum not added in decoding", from_zero)
    if any(segment.bounds for segment in segments):
        unscaled = _each(lambda own: replace(own, bounds=own.bounds and (0, own.divisor)))
        yield OtherDecoding("range", "the integer used in place of the scaled value", unscaled)
    turned = _each(lambda s: _FromTheRight(s.name, s.start, s.width, s.bounds, s.full_divisor, s.gray))
    yield OtherDecoding("order", "bits read from the right", turned)
    recoded = _each(lambda segment: replace(segment, gray=not segment.gray))
    if first.gray:
        yield OtherDecoding("coding", "plain binary for Gray code", recoded, "coding=binary")
    else:
        yield OtherDecoding("coding", "Gray code", recoded, "coding=gray", is_one_off=False)
