"""The one table of actions and keys. The bindings, the help and the command palette all come from it."""

from collections.abc import Sequence
from typing import NamedTuple

from textual.binding import Binding, BindingType

from tracer.notation import glossary
from tracer.notation.table import Working, joined, marked


class Action(NamedTuple):
    keys: str  # as Textual names them
    shown: str
    action: str
    title: str


_OPEN_FILE = Action("O", "O", "app.open_file", "Open a file or a sheet")
_CREATE = Action("C", "C", "app.new_problem", "Create your own problem")
_THEME = Action("t", "t", "app.toggle_dark", "Light or dark theme")
_QUIT = Action("q", "q", "app.quit", "Quit")

ACTIONS = {
    "Move": [
        Action("right", "→", "step(1)", "Next event"),
        Action("left", "←", "step(-1)", "Previous event"),
        Action("down", "↓", "move('row', False)", "Next row, past discards"),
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
        Action("greater_than_sign,shift+right", ">", "sideways(1)", "Scroll the table right"),
        Action("less_than_sign,shift+left", "<", "sideways(-1)", "Scroll the table left"),
        Action("r", "r", "rejections", "Rejections, discards only"),
        Action("P", "P", "pseudocode", "Pseudocode, on or off"),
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
    "Your own": [
        Action("m", "m", "app.working", "Type my own working"),
        Action("c", "c", "app.settings", "Change settings, run again"),
        Action("S", "S", "app.save_scenario", "Save as a scenario"),
        _CREATE,
        _OPEN_FILE,
        Action("o", "o", "app.pick", "Open a bundled scenario"),
    ],
    "Program": [
        Action("e", "e", "export(False)", "Export the table in view"),
        Action("E", "E", "export(True)", "Export the whole run"),
        Action("H", "H", "export_page", "Share as a web page"),
        _THEME,
        Action("question_mark,f1", "?", "help", "Help"),
        _QUIT,
    ],
}
ALL_ACTIONS = [action for group in ACTIONS.values() for action in group]

PICKER_ACTIONS = [_OPEN_FILE, _CREATE, _THEME, Action("escape", "Esc", "app.close", "Back"), _QUIT]
_IN_A_LIST = [
    Action("down", "↓", "move(1)", "Next line"),
    Action("up", "↑", "move(-1)", "Previous line"),
    Action("pagedown", "PgDn", "move(10)", "Ten lines on"),
    Action("pageup", "PgUp", "move(-10)", "Ten lines back"),
    Action("escape", "Esc", "dismiss", "Cancel"),
]
FILE_ACTIONS = [
    Action("enter", "Enter", "open", "Open it"),
    *_IN_A_LIST,
    Action("left", "←", "left", "The folder above"),
]
SETTINGS_ACTIONS = [
    Action("enter", "Enter", "run(False)", "Run with these settings"),
    Action("ctrl+s", "Ctrl+S", "run(True)", "Run, and save as a scenario"),
    Action("tab", "Tab", "next_choice(1)", "Next choice"),
    Action("shift+tab", "Shift+Tab", "next_choice(-1)", "Previous choice"),
    *_IN_A_LIST,
]
WORKING_ACTIONS = [
    Action("enter", "Enter", "enter", "Mark it, and go on down"),
    Action("tab", "Tab", "next_cell(1)", "Mark it, and go on right"),
    Action("shift+tab", "Shift+Tab", "next_cell(-1)", "The cell before"),
    Action("down", "↓", "move(1, 0)", "The cell below"),
    Action("up", "↑", "move(-1, 0)", "The cell above"),
    Action("right", "→", "move(0, 1)", "The cell to the right"),
    Action("left", "←", "move(0, -1)", "The cell to the left"),
    Action("pagedown", "PgDn", "turn(1)", "Next table"),
    Action("pageup", "PgUp", "turn(-1)", "Previous table"),
    Action("shift+down", "Shift+↓", "scroll_earlier(2)", "Scroll the upper table on"),
    Action("shift+up", "Shift+↑", "scroll_earlier(-2)", "Scroll the upper table back"),
    Action("backspace", "Backspace", "edit", "Edit the cell"),
    Action("delete", "Del", "clear", "Empty the cell"),
    # These two are typed into the empty field, since further on they may be genes.
    Action("", "?", "ask('?')", "A hint"),
    Action("", "!", "ask('!')", "The answer and its working"),
    Action("f3", "F3", "whole_words", "Read all about the cell"),
    Action("ctrl+n", "Ctrl+N", "add_generation", "Add a generation"),
    Action("ctrl+r", "Ctrl+R", "leave(True)", "Replay it, done right"),
    Action("ctrl+s", "Ctrl+S", "app.save_working", "Save my working"),
    Action("escape", "Esc", "leave(False)", "Back to the replay"),
    Action("f1", "F1", "help", "Rules and keys"),
    Action("ctrl+q", "Ctrl+Q", "app.quit", "Quit"),
]
PRACTICE_ACTIONS = [
    Action("enter", "Enter", "enter", "Mark it, or go on"),
    Action("pagedown", "PgDn", "skip", "Skip this phase"),
    Action("down", "↓", "scroll_table(3)", "Scroll the table on"),
    Action("up", "↑", "scroll_table(-3)", "Scroll the table back"),
    Action("escape", "Esc", "finish", "End, with a score"),
]
_LONGEST_TITLE = max(len(each.title) for each in (*ALL_ACTIONS, *WORKING_ACTIONS))

_WORDS = [
    ("chromosome", "a string of genes, such as bits, that stands for one possible answer"),
    ("fitness", "how good that answer is"),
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
    return [*bindings_of(ALL_ACTIONS), *numbered]


def bindings_of(actions: Sequence[Action]) -> list[BindingType]:
    return [Binding(each.keys, each.action, each.title, show=False) for each in actions]


def key_lines(actions: Sequence[Action], width: int) -> Working:
    room = width // 2 - 11
    entries = [joined(marked(f"{each.shown:>9}", "h"), f" {each.title:<{room}}") for each in actions]
    per_line = 2 if room >= _LONGEST_TITLE else 1
    return [joined(*entries[at : at + per_line]) for at in range(0, len(entries), per_line)]


def help_text(width: int) -> Working:
    lines = [
        line for group, actions in ACTIONS.items() for line in (marked(group, "b"), *key_lines(actions, width), "")
    ]
    return [
        *lines,
        "Ctrl+P lists these by name. Click a tab, a log line, a row, a cell of the sheet or the timeline; "
        "the wheel scrolls.",
        "",
        marked("Words", "b"),
        *(joined(marked(f"{word:>11}", "h"), f" {meaning}") for word, meaning in _WORDS),
        "",
        *glossary.ALL,
    ]
