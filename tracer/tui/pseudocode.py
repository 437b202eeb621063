"""The pane for the run's algorithm, with the line of this step lit."""

from tracer.notation.table import Marked, marked
from tracer.tables.pseudocode import current_statement, pseudocode
from tracer.trace.state import State
from tracer.tui.lines import Lines, wrapped


class PseudocodePane(Lines):
    def show_pseudocode(self, state: State) -> None:
        now, current = current_statement(state), None
        lines: list[Marked] = []
        for at, statement in enumerate(pseudocode(state.plan)):
            indent = "  " * statement.depth
            current = len(lines) if at == now else current
            for part, piece in enumerate(wrapped([statement.text], self.size.width - len(indent) - 2)):
                pointer = "▶" if at == now and not part else " "
                lines.append(marked(f"{pointer}{indent}{' ' * bool(part)}{piece.text}", "h" if at == now else " "))
        self.set_title("Algorithm")
        self.show(len(lines), lines.__getitem__, current)

    def hints(self) -> list[str]:
        return []
