"""A chromosome's family tree for Graphviz."""

from collections.abc import Iterator

from tracer.errors import excerpt
from tracer.files.text import one_line
from tracer.model.scenario import heading_of
from tracer.notation.figures import fixed
from tracer.trace.lineage import Lineage
from tracer.trace.trace import Trace


def _quoted(text: str) -> str:
    return one_line(text).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")


def family_dot(trace: Trace, number: int) -> Iterator[bytes]:
    lineage = Lineage(trace)
    lineage.birth(number)
    title, encoding = _quoted(f"{heading_of(trace.scenario)}: the family of #{number}"), trace.problem.encoding
    yield f'digraph family {{\n  label="{title}"; labelloc=t;\n  node [shape=box, fontname=monospace];\n'.encode()
    for birth in lineage.family(number):
        member = birth.member
        genes = _quoted(excerpt(encoding.shown(member.bits), 130))
        label = f"#{member.id}, generation {birth.generation}\\n{genes}\\n{fixed(member.fitness)}"
        label += f"\\n{_quoted(excerpt(birth.mutation, 72))}" if birth.mutation else ""
        style = ", penwidth=3" if member.id == number else "" if birth.parents else ", style=filled"
        edges = (
            f'  c{parent} -> c{member.id} [label=" {count} {encoding.gene}s"];\n'
            for parent, count in birth.shares().items()
        )
        yield f'  c{member.id} [label="{label}"{style}];\n{"".join(edges)}'.encode()
    yield b"}\n"
