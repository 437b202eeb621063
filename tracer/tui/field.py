"""A line to type in, which also takes its screen's keys."""

from collections.abc import Callable, Sequence

from textual import events
from textual.binding import Binding
from textual.widgets import Input

from tracer.files.text import MAX_TYPED
from tracer.tui.actions import Action

_EDITING = {key: each.action for each in Input.BINDINGS if isinstance(each, Binding) for key in each.key.split(",")}


class Field(Input):
    """Every key is dealt with here, in the order in which it was pressed.

    Bindings and messages each take their own way through the app. With those, someone who types ahead of a slow
    screen would have Enter overtake the text before it, and that text land in the next cell.
    """

    def __init__(self, actions: Sequence[Action], on_typed: Callable[[str], None]) -> None:
        """`on_typed` is told the text after each key that changes it."""
        self._on_typed, self._is_being_set = on_typed, True
        super().__init__(compact=True, max_length=MAX_TYPED, id="field", select_on_focus=False)
        self._actions = {key: each.action for each in actions for key in each.keys.split(",")}
        self._is_being_set = False

    def put(self, text: str, placeholder: str = "") -> None:
        """As if it had been there all along, and not typed."""
        self._is_being_set = True
        self.value = text
        self._is_being_set = False
        self.placeholder, self.cursor_position = placeholder, len(text)

    def watch_value(self, old: str, new: str) -> None:
        if old != new and not self._is_being_set:
            self._on_typed(new)

    async def on_key(self, event: events.Key) -> None:
        is_elsewhere = not self.screen.is_current or self.screen is not self.app.screen
        if not is_elsewhere and event.key not in self._actions and event.key not in _EDITING:
            return
        event.stop()
        event.prevent_default()
        if is_elsewhere:  # an earlier key has opened a dialog, or closed this screen
            self.app.post_message(events.Key(event.key, event.character))
        elif event.key in self._actions:
            await self.screen.run_action(self._actions[event.key])
        else:
            await self.run_action(_EDITING[event.key])
