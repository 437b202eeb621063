"""The replay's debugging and teaching tools, each one key away. They load only when first used."""

import asyncio
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

from tracer.errors import InputError
from tracer.notation.table import Table
from tracer.pictures.choice import PICTURE_NAMES
from tracer.trace.search import Search, guide
from tracer.tui.browser import Browser, Listing
from tracer.tui.dialogs import Prompt, check_typed_target, typed_target
from tracer.tui.replay import READING_SECONDS, Replay
from tracer.tui.session import CHART_TABS, Session


def _figure(session: Session) -> str:
    """What a figure's file holds, whichever chart is in view."""
    return f"the {session.picture.subject} and the fitsum chart" if session.picture else "the fitsum chart"


class Workbench(Replay):
    _search: Search | None = None

    def _browse(self, *listings: Listing) -> None:
        self.app.push_screen(Browser(*listings), lambda step: self.go(step, jump=True) if step else None)

    def action_ancestry(self) -> None:
        from tracer.trace.lineage import Lineage
        from tracer.tui.family import family_tree, gene_origins

        number = self.session.chromosome
        if number is None:
            self.tell("No chromosome exists yet. Take a step first.")
            return
        lineage = Lineage(self.session.trace)
        self._browse(family_tree(lineage, number), gene_origins(lineage, number))

    def action_why(self, question: str) -> None:
        from tracer.tui.diagnosis import diversity_listing, fitsum_listing

        trace = self.session.trace
        listing, needed = (fitsum_listing, 2) if question == "fitsum" else (diversity_listing, 1)
        if len(trace.summaries) < needed:
            self.tell(f"This run has no {'bred generation' if needed == 2 else 'complete population'} to explain.")
        else:
            self._browse(listing(trace, self.session.state.generation))

    def action_find(self) -> None:
        def answer(text: str) -> Callable[[], None]:
            self._search = Search(self.session.trace, text)
            return partial(self.action_find_next, False)

        title = "Find (then f for the next, F for the previous)"
        self.app.push_screen(
            Prompt(title, guide(self.session.trace), answer, self._search.text if self._search else "")
        )

    def action_find_next(self, backward: bool) -> None:
        if not self._search:
            self.action_find()
            return
        if self._search.trace is not self.session.trace:
            self._search = Search(self.session.trace, self._search.text)
        self.run_worker(self._find(self._search, backward), group="find", exclusive=True)

    async def _find(self, search: Search, backward: bool) -> None:
        session, step = self.session, self.session.step
        await self._scan(search, lambda: search.settled(step, backward))
        found, wrapped = search.nearest(step, backward), ""
        if not found:
            await self._scan(search, lambda: search.done)
            found = search.steps[-backward] if search.steps else None
            wrapped = "Went round to the last match." if backward else "Went round to the first match."
        if self.session is not session or session.step != step:  # the viewer has moved on meanwhile
            return
        if not found:
            self.tell(f"This run has no '{search.text}'.")
        elif found == step:
            self.tell(f"This is the only '{search.text}'.")
        else:
            self.go(found, jump=True)
            self.tell(wrapped)

    async def _scan(self, search: Search, enough: Callable[[], bool]) -> None:
        pieces = 0
        while not enough():
            search.advance()
            pieces += 1
            if pieces % 30 == 0:
                self.draw_position(f"searched {search.scanned:,}")
            await self.stand_aside()
        self.draw_position()

    def action_filter(self) -> None:
        session = self.session

        def answer(text: str) -> None:
            search = session.filter = Search(session.trace, text) if text else None
            self.workers.cancel_group(self, "filter")
            if search:
                self.run_worker(self._scan(search, lambda: search.done), group="filter")
            self.draw()

        text = session.filter.text if session.filter else ""
        self.app.push_screen(
            Prompt("Filter the log (leave it empty to see everything)", guide(self.session.trace), answer, text)
        )

    def action_what_if(self) -> None:
        from tracer.study import what_if

        old = self.session
        try:
            what_if.check_changeable(old.trace, what_if.generation_to_change(old.state))
        except InputError as error:
            self.tell(str(error))
            return

        def answer(text: str) -> None:
            trace, step = what_if.branch(old.trace, what_if.parse_change(text, old.state))
            trace.load_for(seconds=0.15)
            new = Session(trace, old.sheet, old.inputs)
            new.original = old.original or old
            new.original.what_if, new.chosen_tab = new, "plot"
            self.open(new, step)

        self.app.push_screen(Prompt("What if?", what_if.guide(old.state), answer, what_if.suggestion(old.state)))

    def action_swap(self) -> None:
        if other := self.session.original or self.session.what_if:
            self.open(other, other.step)
        else:
            self.tell("There is no what-if yet. Press i to make one.")

    def action_practice(self) -> None:
        from tracer.teaching.practice.session import Practice
        from tracer.tui.practice import PracticePanel

        session = self.session
        practice = Practice(session.trace, session.step)
        if not practice.question:
            self.tell("There is nothing left to ask. Press Home, then p.")
            return

        def show(step: int, tab: str | None, covered: Table | None) -> None:
            session.go(step)
            session.choose_tab(tab)
            session.covered = covered
            self.draw()

        def practise(on: bool) -> None:
            session.practising, session.covered, session.rejections_only = on, None, False
            self.set_class(on, "practising")
            self.draw()

        self.pause()
        practise(True)
        self.app.push_screen(PracticePanel(practice, show, self.panes.table), lambda _: practise(False))

    def action_export(self, whole: bool) -> None:
        from tracer.export import runs
        from tracer.export.formats import FIGURES, suffix_of

        session = self.session
        table: Table | None = None
        suffixes: tuple[str, ...]
        if whole:
            what, suffixes, name = "the whole run", runs.SUFFIXES, "what-if.jsonl" if session.original else "run.html"
        elif session.tab in CHART_TABS:
            stem = session.tab if session.tab in PICTURE_NAMES else "fitsum"
            what, suffixes, name = _figure(session), FIGURES, f"{stem}.png"
        else:
            table = session.table
            what, suffixes, name = "this table, as it stands", (*runs.TABLE_SUFFIXES, ".dot"), f"{table.name}.md"

        def answer(text: str) -> None:
            path, force = typed_target(text)
            suffix = suffix_of(path, suffixes)
            check_typed_target(path, session.inputs, force)
            if suffix == ".dot":
                job = partial(runs.export_run, session.trace, path, chromosome=session.chromosome)
            elif table:
                job = partial(runs.export_table, session.trace, table, path)
            else:
                job = partial(runs.export_run, session.trace, path)
            self.run_worker(self._export(session, job, path), group="export")

        guide = f"A file name that ends in {', '.join(suffixes)}."
        guide += " A .dot file gets the family of the chromosome in focus." * (".dot" in suffixes)
        if session.picture and not (whole or table):
            guide += f" {session.picture.of_run_in_words}"
        self.app.push_screen(Prompt(f"Export {what}", guide, answer, name))

    def action_export_page(self) -> None:
        from tracer.export import runs
        from tracer.export.formats import suffix_of

        session = self.session

        def answer(text: str) -> None:
            option = re.search(r"\s--generation[ =]\s*([0-9]{1,9})\b", text)
            path, force = typed_target(text.replace(option[0], "") if option else text)
            suffix_of(path, (".html",))
            check_typed_target(path, session.inputs, force)
            job = partial(runs.export_run, session.trace, path, generation=option and int(option[1]), replay=True)
            self.run_worker(self._export(session, job, path), group="export")

        guide = "One file that steps through this run in any browser, offline. For one generation, add: --generation 3"
        self.app.push_screen(Prompt("Share as a web page", guide, answer, "replay.html"))

    async def _export(self, session: Session, job: Callable[[], None], path: Path) -> None:
        self.tell(f"Writing {path}…")
        try:
            while session.trace.loading:
                session.trace.load_for(seconds=READING_SECONDS)
                await self.stand_aside()
            await asyncio.to_thread(job)
        except InputError as error:
            self.tell(str(error), bad=True)
        else:
            self.tell(f"Wrote {path}.")
