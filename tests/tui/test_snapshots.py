"""Pictures of the screen. After a wanted change: run this file with --snapshot-update, and look at them."""

import pytest
from helpers import ROOT
from screen import app_for

SHOTS = {
    "survival": ("paper-table-3", (120, 40), ["g", "3", "4", "enter"]),
    "start-small": ("paper-table-1", (80, 24), ["down"] * 5),
    "wheel-small": ("two-variables", (80, 24), ["]", *["down"] * 5]),
    "crossover-light": ("x-squared", (120, 40), ["t", *["pagedown"] * 4]),
    "plot": ("sine-conventional", (120, 40), ["end", "7"]),
    "dispatch": ("dispatch-best-random-stop", (120, 40), ["end"]),
    "terms": ("knapsack", (120, 40), ["]", "j"]),
    "by-draw": (ROOT / "tests/samples/format-2-by-draw.toml", (120, 40), ["g", "2", "3", "enter"]),
    "replace-worst-small": ("replace-worst", (80, 24), ["]", "]", "left", "i"]),
    "map": ("tour", (120, 40), ["8", "g", "3", "3", "enter"]),
    "board": ("queens", (120, 40), ["8", "g", "1", "7", "enter"]),
    "board-small": ("queens", (80, 24), ["8", "g", "1", "5", "enter"]),
    "first-screen": ("x-squared", (120, 40), []),
    "discards-small": ("paper-table-1", (80, 24), ["end", "7"]),
    "pseudocode-small": ("knapsack", (80, 24), ["P", "]", ".", "."]),
    "working-small": ("x-squared", (80, 24), ["m", "1", "3", "enter", "3", "tab", "9", "tab", "left", "left"]),
    "working": ("equation", (120, 40), ["m", "pagedown", "2", "enter", "pagedown"]),
    "settings-small": ("x-squared", (80, 24), ["c", *["down"] * 8, "7"]),
    "practice-small": ("x-squared", (80, 24), ["g", "9", "enter", "p", *"!!!!", "enter"]),
    "surface": ("real-surface", (120, 40), ["8", "g", "3", "4", "enter"]),
}


@pytest.mark.parametrize("shot", SHOTS)
def test_screen(snap_compare, shot):
    name, size, keys = SHOTS[shot]
    assert snap_compare(app_for(name), press=keys, terminal_size=size)


def test_costs_and_lambda(snap_compare, with_losses):
    assert snap_compare(app_for(with_losses), press=["0", "right"], terminal_size=(80, 24))


def test_costs_on_tiles(snap_compare, with_valves):
    assert snap_compare(app_for(with_valves(6)), press=["0", "right", "right"], terminal_size=(120, 40))
