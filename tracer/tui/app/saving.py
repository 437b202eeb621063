"""Saving, and asking before anything that was typed is lost."""

import asyncio
import signal
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from tracer.tui.app import unsaved
from tracer.tui.app.opening import Opened
from tracer.tui.app.watching import WatchingApp
from tracer.tui.dialogs import Choice

if TYPE_CHECKING:
    from tracer.teaching.working.own import OwnWorking


class SavingApp(WatchingApp):
    def __init__(self, opened: Opened | None) -> None:
        super().__init__(opened)
        self.working: OwnWorking | None = None
        self._rescued: list[str] = []

    def on_mount(self) -> None:
        for name in () if self.is_headless else ("SIGHUP", "SIGTERM"):
            with suppress(AttributeError, NotImplementedError):  # on Windows
                asyncio.get_running_loop().add_signal_handler(getattr(signal, name), self._end_at_once)

    def _tell(self, message: str, bad: bool = False) -> None:
        getattr(self.screen, "tell", lambda *_: None)(message, bad)

    def _unsaved_working(self) -> list[unsaved.Unsaved]:
        return [unsaved.of_working(self.working)] if self.working and not self.working.is_saved else []

    def _scenario(self) -> unsaved.Unsaved:
        assert self.opened
        return unsaved.of_scenario(
            self.opened.source.plan.scenario, partial(setattr, self.opened, "is_saved", True), self.working
        )

    def _unsaved_scenario(self) -> list[unsaved.Unsaved]:
        return [self._scenario()] if self.opened and not self.opened.is_saved else []

    @property
    def _inputs(self) -> list[Path]:
        return self.opened.source.files if self.opened else []

    def _after_asking(self, items: list[unsaved.Unsaved], then: Callable[[], object]) -> None:
        unsaved.ask_about(self, items, self._inputs, then)

    def _enter_what_is_typed(self) -> bool:
        return bool(getattr(self.screen, "commit", lambda: True)())

    async def action_quit(self) -> None:
        self._enter_what_is_typed()
        items = [*self._unsaved_working(), *self._unsaved_scenario()]
        if not (items and isinstance(self.screen, Choice)):
            self._after_asking(items, self.exit)

    def rescue(self) -> list[str]:
        """Saves whatever the viewer was not asked about, and gives what to tell them."""
        self._rescued += unsaved.rescue([*self._unsaved_working(), *self._unsaved_scenario()])
        return self._rescued

    def _end_at_once(self) -> None:
        self.rescue()
        self.exit(return_code=1)

    def action_save_scenario(self) -> None:
        unsaved.save(self, self._scenario(), self._inputs, self._tell)

    def action_save_working(self) -> None:
        if self._enter_what_is_typed() and self.working:
            unsaved.save(self, unsaved.of_working(self.working), self._inputs, self._tell)
