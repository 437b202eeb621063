"""One table of a sheet, set into the calculation in the order in which a generation is worked."""

from collections.abc import Sequence

from tracer.verify.bit_roles import read_bit_roles
from tracer.verify.book import Book
from tracer.verify.cells import Cell
from tracer.verify.counting import read_counts, settle_counts
from tracer.verify.crossing import crossed_children, mutated_children, paired_as_planned
from tracer.verify.dispatching import is_unit_table, mark_units
from tracer.verify.draw_roles import read_draw_roles
from tracer.verify.headings import bit_hint
from tracer.verify.members import Group, Member
from tracer.verify.offers import Offer, eq2_offers, member_offers, place_columns, take, wheel_offers
from tracer.verify.populating import admission_offers, listed_population, unlisted_population
from tracer.verify.replacing import mark_replacement_table
from tracer.verify.selecting import drawn_picks, elite_members, picked_pool
from tracer.verify.sheet import SheetColumn, SheetTable
from tracer.verify.slots import Slot
from tracer.verify.summaries import Totals, place_statements
from tracer.verify.surviving import compared_parents, survivors

_INPUT_ROLES = (
    "spin",
    "contestants",
    "crossover-draw",
    "site",
    "mate",
    "flips",
    "discards",
    "mask",
    "flip-mask",
    "mutation-draw",
)


class Wiring:
    def __init__(self, table: SheetTable, book: Book) -> None:
        self.table = table
        self.book = book
        self.offers: list[Offer] = []
        self.totals = Totals(book)
        self.rows: dict[SheetColumn | None, list[Member]] = {}

    def wire(self) -> list[Offer]:
        table, book = self.table, self.book
        if mark_replacement_table(table, book):
            return []
        read_bit_roles(table, book)
        if is_unit_table(table, book):
            return mark_units(table, book)
        if table.size:
            read_draw_roles(table, book)
            self._population()
            if table.column("survivor") or (
                table.column("verdict") and not table.column("chromosome") and self._compares()
            ):
                self._survival()
            else:
                self._breeding()
            for column in table.columns:
                if column.role == "another-chromosome":
                    self._list(column, [book.member(cell) for cell in column.cells], as_population=True)
            place_columns(table, self.offers, trust_headings=True)
        elif book.population:
            self.offers += member_offers(book.population, None)
        place_statements(table.statements, self.offers, self.totals)
        self._remember()
        return self.offers

    def _compares(self) -> bool:
        return bool(self.table.column("child") or self.table.column("mutated")) or not self.rows

    def _list(self, column: SheetColumn | None, members: list[Member], as_population: bool = False) -> Group:
        """Let the table's other columns describe these members."""
        group = self.book.group(members)
        self._offer(column, group, as_population)
        return group

    def _offer(self, column: SheetColumn | None, group: Group, as_population: bool) -> None:
        self.rows[column] = group.members
        self.offers += member_offers(group, column)
        if as_population:
            self.offers += wheel_offers(group, column)
            self.book.latest_listing = group

    def _population(self) -> None:
        table, book = self.table, self.book
        column = table.column("chromosome")
        if column:
            group = listed_population(table, book, column)
        elif self._lists_members_without_bits():
            group = unlisted_population(table, book)
        else:
            return
        labels = table.column("label")
        group.labels = [cell.key for cell in labels.cells] if labels else group.twin.labels if group.twin else []
        self._offer(column, group, as_population=True)
        self.offers += admission_offers(table, book, group)
        if not group.twin:
            settle_counts(book)
            book.begin_generation(group)
        book.population = group
        if any(column.hints[:1] == ("count",) for column in table.unread):
            self.offers += read_counts(table, book, group)
        # The sum comes before the shares, which may follow from it as it is written.
        decoding = [offer for offer in self.offers if offer.kind in ("integer", "value", "term", "fitness")]
        others = [each for each in table.unread if {*each.hints[:1]} - {"integer", "value", "fitness", each.term}]
        place_columns(table, decoding, trust_headings=False, leaving=others)
        sums = [
            each for each in table.statements if each.kind == "sum" and each.column and each.column.role == "fitness"
        ]
        place_statements(sums, decoding, self.totals)
        place_columns(table, self.offers, trust_headings=False)
        self.offers += read_counts(table, book, group)

    def _lists_members_without_bits(self) -> bool:
        table, earlier = self.table, self.book.population
        if any(table.column(role) for role in ("parent", "child", "mutated", "survivor", "elite")):
            return False
        hints = {column.hints[0] for column in table.unread if column.hints}
        picks = any(table.column(role) for role in ("spin", "member", "contestants")) or {"j", "eq2"} & hints
        fitness_pair = sum("fitness" in column.hints for column in table.unread) > 1 and table.column("verdict")
        if fitness_pair:
            return False
        return not earlier or not picks or (table.size == len(earlier) and bool({"share", "cumulative"} & hints))

    def _both(self, role: str) -> list[Cell]:
        """The cells of a role in pair order, where each row holds a whole pair."""
        columns = [column for name in (role, role + "2") if (column := self.table.column(name))]
        return [cell for cells in zip(*(column.cells for column in columns), strict=True) for cell in cells]

    def _list_both(self, role: str, members: list[Member]) -> None:
        if second := self.table.column(role + "2"):
            self._list(self.table.column(role), members[::2])
            self._list(second, members[1::2])
        else:
            self._list(self.table.column(role), members, as_population=role != "parent")

    def _breed_on(self) -> None:
        """Books often pick the next parents straight from the table of children, without listing them again."""
        table, book = self.table, self.book
        group = book.latest_listing
        if not group or not book.population or group.members != book.brood or len(group) < len(book.population):
            return
        parents = book.strings(SheetColumn("", self._both("parent")))
        is_drawn = any(table.column(role) for role in ("spin", "member", "contestants"))
        is_new_pool = parents and parents != [member.written for member in book.pool]
        if (is_drawn or is_new_pool) and (
            book.stage == "survivor" or (book.plan.survival.child_by_child and not book.plan.survival.compares)
        ):
            settle_counts(book)
            book.begin_generation(group)

    def _pool(self) -> list[Member]:
        self._breed_on()
        table, book, group = self.table, self.book, self.book.population
        cells = self._both("parent")
        picks: list[Slot] = []
        if group and not book.brood and not table.column("elite"):
            picks, offers = drawn_picks(table, book, group)
            self.offers += offers
            if "eq2" in book.plan.selection.roles or any({"j", "eq2"} & {*c.hints} for c in table.unread):
                offers = list(eq2_offers(group))
                place_columns(table, offers, trust_headings=False)
                self.offers += offers
        if table.column("elite") or not (cells or table.column("member")):
            book.picks = picks or book.picks
            return []
        listed = SheetColumn("", cells)
        earlier = book.pool
        known = {member.written for member in group.members} if group else set()
        strings = [bits for bits in book.strings(listed) if bits]
        drawn_here = sum(bits in known for bits in strings) >= len(strings) / 2
        if (
            earlier
            and cells
            and not table.column("member")
            and not picks
            and (not book.brood or len(cells) < len(earlier) or len(book.brood) < len(earlier))
        ):
            pool = book.relist(listed, earlier, "as in the mating pool")
        elif group and (drawn_here or picks) and not (book.brood and book.stage != "child"):
            pool = book.pool = picked_pool(table, book, group, picks, cells or [None] * table.size)
        else:
            pool = book.pool = [book.member(cell) for cell in cells]
            book.brood, book.stage = [], ""
            if references := table.column("member"):  # to a population that the sheet does not show
                references.take_as_input()
        self._list_both("parent", pool)
        return pool

    def _breeding(self) -> None:
        table, book = self.table, self.book
        if column := table.column("elite"):
            group = book.population
            if not group and (references := table.column("member")):
                references.take_as_input()
            book.elites = elite_members(table, book, group, column) if group else list(map(book.member, column.cells))
            self._list(column, book.elites)
        pool = self._pool()
        cells = self._both("child")
        if pool and not cells:
            book.crossing_table = table
        children = self._children(pool, cells) if cells else []
        if column := table.column("mutated"):
            self._mutation(column, children)

    def _children(self, pool: list[Member], cells: list[Cell]) -> list[Member]:
        table, book = self.table, self.book
        listed = SheetColumn("", cells)
        if not pool and book.stage == "child":
            earlier = self._unspared(len(cells))
            if len(cells) == len(earlier) == book.scenario.ga.children == 1:  # it has no other that it could stand for
                children = [book.copy(cells[0], earlier[0], "as it was bred")]
            else:
                children = book.relist(listed, earlier, "as it was bred")
            self._list_both("child", children)
            return children
        pair_rows = bool(table.column("parent2"))
        parents = pool or ([] if book.brood else book.pool)
        if found := paired_as_planned(table, book, parents, cells):
            children = found
        elif len(parents) - len(cells) in (0, 1) and not (pair_rows and len(parents) != len(cells)):
            children = crossed_children(table, book, parents, cells, pair_rows or bool(table.column("child2")))
        else:
            children = [book.member(cell) for cell in cells]
        # A sheet may give each pair a table of its own.
        so_far = (
            book.brood if book.stage == "child" and book.population and len(book.brood) < len(book.population) else []
        )
        book.brood, book.stage, book.crossing_table = so_far + children, "child", None
        self._list_both("child", children)
        return children

    def _unspared(self, count: int) -> Sequence[Member]:
        """The children, without the spare one that an odd number leaves."""
        brood = self.book.brood
        return brood[:count] if len(brood) == count + 1 and count % 2 else brood

    def _mutation(self, column: SheetColumn, children: list[Member]) -> None:
        book = self.book
        if len(children) != len(column.cells):
            children = list(self._unspared(len(column.cells))) if not children else []
        if len(children) == len(column.cells):
            mutants = mutated_children(self.table, book, children, column)
        else:
            mutants = [book.member(cell) for cell in column.cells]
        if len(mutants) >= len(self._unspared(len(mutants))):
            book.brood, book.stage = mutants, "mutated"
        else:  # only the mutated children are listed
            for child, mutant in zip(children, mutants, strict=False):
                at = next((at for at, each in enumerate(book.brood) if each.written == child.written), None)
                if at is not None:
                    book.brood[at] = mutant
        self._list(column, mutants, as_population=True)

    def _survival(self) -> None:
        table, book = self.table, self.book
        own, theirs = table.column("mutated") or table.column("child"), table.column("parent")
        if theirs and table.column("child") and any(table.column(role) for role in ("site", "mask", "mutated")):
            self._breeding()
            children, parents = self.rows[own], self.rows[theirs]
        else:
            strict = book.stage == "mutated" or book.scenario.ga.mutation_rate == 0
            brood = self._unspared(table.size) if book.stage != "survivor" else []
            if own:
                children = book.relist(own, brood, "as it was bred", strict)
            else:
                children = (
                    [book.copy(None, child) for child in brood] if len(brood) == table.size else self._unknown("child")
                )
            if len(children) == len(brood):
                for child, bred in zip(children, brood, strict=True):
                    child.parent, child.mate = child.parent or bred.parent, child.mate or bred.mate
            if theirs:
                parents = compared_parents(book, theirs.cells, children)
            elif all(child.parent for child in children):
                parents = [book.copy(None, child.parent) for child in children if child.parent]
            else:
                parents = self._unknown("parent")
            self._list(own, children)
            self._list(theirs, parents)
        place_columns(table, self.offers, trust_headings=False)
        found = survivors(table, book, children, parents)
        if len(found) >= len(self._unspared(len(found))):
            book.brood, book.stage = found, "survivor"
        self._list(table.column("survivor"), found, as_population=True)

    def _unknown(self, role: str) -> list[Member]:
        """Members that the table gives by their fitness alone."""
        members = [self.book.member(None) for _ in range(self.table.size)]
        for column in self.table.unread:
            if "fitness" in column.hints and bit_hint(column.heading) == role:
                take(column, Offer("fitness", tuple), "heading", [member.fitness for member in members])
                break
        return members

    def _remember(self) -> None:
        table, book = self.table, self.book
        for column in table.columns:
            if column.role in _INPUT_ROLES:
                column.take_as_input()
            for cell in column.filled:
                if cell.text == "given" or (cell.text == "none" and column.role == "bar"):
                    cell.verdict = "input"
        for anchor, members in self.rows.items():
            book.remember(members)
            at = table.columns.index(anchor) if anchor else len(table.columns)
            labels = [each for each in table.columns[:at] if each.role == "label"]
            for each in labels if anchor is None or anchor.role == "chromosome" else labels[1:]:
                book.by_label |= {cell.key: member for cell, member in zip(each.cells, members, strict=False)}
