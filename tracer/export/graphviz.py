"""A chromosome's family tree for Graphviz."""

from collections.abc import Iterator

from tracer.errors import excerpt
from tracer.files.text import one_line
from tracer.notation.figures import fixed, listed
from tracer.trace.lineage import Lineage
from tracer.trace.trace import Trace


def family_dot(trace: Trace, number: int) -> Iterator[bytes]:
    lineage = Lineage(trace)
    lineage.birth(number)
    title = one_line(f"{trace.scenario.title}: the family of #{number}")
    title = title.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
    yield f'digraph family {{\n  label="{title}"; labelloc=t;\n  node [shape=box, fontname=monospace];\n'.encode()
    for birth in lineage.family(number):
        member = birth.member
        label = f"#{member.id}, generation {birth.generation}\\n{excerpt(member.bits, 130)}\\n{fixed(member.fitness)}"
        label += f"\\nbit {excerpt(listed(birth.flips))} flipped" if birth.flips else ""
        style = ", penwidth=3" if member.id == number else "" if birth.parents else ", style=filled"
        edges = (f'  c{parent} -> c{member.id} [label=" {count} bits"];\n' for parent, count in birth.shares().items())
        yield f'  c{member.id} [label="{label}"{style}];\n{"".join(edges)}'.encode()
    yield b"}\n"
