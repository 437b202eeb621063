"""The one table of actions and keys. The bindings, the help and the command palette all come from it."""

from typing import NamedTuple

from textual.binding import Binding, BindingType

from tracer.notation.table import Working, joined, marked


class Action(NamedTuple):
    keys: str  # as Textual names them
    shown: str
    action: str
    title: str


ACTIONS = {
    "Move": [
        Action("right", "→", "step(1)", "Next event"),
        Action("left", "←", "step(-1)", "Previous event"),
        Action("down", "↓", "move('row', False)", "Next row, past any discards"),
        Action("up", "↑", "move('row', True)", "Previous table row"),
        Action("pagedown,full_stop", "PgDn .", "move('phase', False)", "Next phase"),
        Action("pageup,comma", "PgUp ,", "move('phase', True)", "Previous phase"),
        Action("right_square_bracket", "]", "move('generation', False)", "Next generation"),
        Action("left_square_bracket", "[", "move('generation', True)", "Previous generation"),
        Action("home", "Home", "first", "First step"),
        Action("end", "End", "last", "Last step"),
        Action("g", "g", "go_to", "Go to a step"),
        Action("b,backspace", "b", "back", "Back from the last jump"),
        Action("space", "Space", "play", "Play or pause"),
        Action("plus,equals_sign", "+", "speed(1)", "Play faster"),
        Action("minus", "-", "speed(-1)", "Play slower"),
    ],
    "Look": [
        Action("tab", "Tab", "turn_tab(1)", "Next tab (or 1 to 9, 0)"),
        Action("shift+tab", "Shift+Tab", "turn_tab(-1)", "Previous tab"),
        Action("escape", "Esc", "follow", "This step's own table"),
        Action("j,shift+down", "j", "focus_row(1)", "Focus the row below"),
        Action("k,shift+up", "k", "focus_row(-1)", "Focus the row above"),
        Action("enter", "Enter", "open_row", "Go to the focused row"),
        Action("greater_than_sign,shift+right", ">", "sideways(12)", "Scroll the table right"),
        Action("less_than_sign,shift+left", "<", "sideways(-12)", "Scroll the table left"),
        Action("r", "r", "rejections", "Rejections only, on or off"),
        Action("w", "w", "whole_working", "Read the whole working"),
        Action("s", "s", "sheet", "Printed sheet, on or off"),
        Action("n", "n", "slip(False)", "Next slip in the sheet"),
        Action("N", "N", "slip(True)", "Previous slip in the sheet"),
    ],
    "Ask": [
        Action("a", "a", "ancestry", "Where did this come from?"),
        Action("y", "y", "why('fitsum')", "Why did fitsum change?"),
        Action("u", "u", "why('stuck')", "Why is it stuck?"),
        Action("p", "p", "practice", "Practice"),
        Action("i", "i", "what_if", "What if?"),
        Action("x", "x", "swap", "Swap what-if and original"),
        Action("slash", "/", "find", "Find"),
        Action("l", "l", "filter", "Filter the log"),
        Action("f", "f", "find_next(False)", "Find the next"),
        Action("F", "F", "find_next(True)", "Find the previous"),
    ],
    "Program": [
        Action("e", "e", "export(False)", "Export the table in view"),
        Action("E", "E", "export(True)", "Export the whole run"),
        Action("t", "t", "app.toggle_dark", "Light or dark theme"),
        Action("o", "o", "app.pick", "Open another scenario"),
        Action("question_mark,f1", "?", "help", "Help"),
        Action("q", "q", "app.quit", "Quit"),
    ],
}
ALL_ACTIONS = [action for group in ACTIONS.values() for action in group]

_WORDS = [
    ("chromosome", "a string of genes, such as bits, that stands for one possible answer"),
    ("fitness", "how good that answer is; fitsum is its sum over a population"),
    ("population", "the chromosomes alive at one time; each new one is a generation"),
    ("selection", "picking parents, the fitter more often; elites go on unchanged"),
    ("crossover", "two parents mix their genes to make two children"),
    ("mutation", "a gene changes by chance"),
    ("survival", "whether a child or its parent goes on"),
    ("#9", "a chromosome's id in the log; member 3 is its place in a population"),
]


def tab_key(number: int) -> str:
    """The tenth tab has 0, which follows 9 on a keyboard."""
    return str(number % 10)


def bindings() -> list[BindingType]:
    numbered = [Binding(tab_key(number), f"pick_tab({number})", show=False) for number in range(1, 11)]
    return [*(Binding(each.keys, each.action, each.title, show=False) for each in ALL_ACTIONS), *numbered]


def help_text(width: int) -> Working:
    lines: Working = []
    for group, actions in ACTIONS.items():
        entries = [joined(marked(f"{each.shown:>9}", "h"), f" {each.title:<{width // 2 - 11}}") for each in actions]
        per_line = 2 if width // 2 - 11 >= max(len(each.title) for each in ALL_ACTIONS) else 1
        lines += [
            marked(group, "b"),
            *(joined(*entries[at : at + per_line]) for at in range(0, len(entries), per_line)),
            "",
        ]
    return [
        *lines,
        "Ctrl+P lists these by name. Click a tab, a log line, a row, a cell of the sheet or the timeline; "
        "the wheel scrolls.",
        "",
        marked("Words", "b"),
        *(joined(marked(f"{word:>11}", "h"), f" {meaning}") for word, meaning in _WORDS),
    ]
