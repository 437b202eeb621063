"""Go through a sheet in order, and give each field the reading that has the most evidence."""

from collections.abc import Iterator, Sequence
from itertools import chain, groupby

from tracer.marking import words
from tracer.marking.book import Book, Placed
from tracer.marking.reading import dispatch
from tracer.marking.reading.admissions import read_start
from tracer.marking.reading.counts import read_counts, settle_counts
from tracer.marking.reading.crossings import crossing_options
from tracer.marking.reading.cues import cues_of, is_apart
from tracer.marking.reading.evidence import Option, best, is_counting, mostly
from tracer.marking.reading.generations import best_string_options, doubt_what_is_beyond
from tracer.marking.reading.listings import listing_options
from tracer.marking.reading.masks import read_masks
from tracer.marking.reading.mutations import mutation_options, read_table_of_positions
from tracer.marking.reading.naming import learn_names
from tracer.marking.reading.numbers import place_fields
from tracer.marking.reading.offers import offers_for
from tracer.marking.reading.picks import pick_options, read_eq2_alone, read_named_pool
from tracer.marking.reading.recodings import recoding_options
from tracer.marking.reading.replacements import candidate_options, read_ranking, replaced_options
from tracer.marking.reading.row_notes import read_row_notes
from tracer.marking.reading.subjects import Subject, subjects_of
from tracer.marking.reading.summaries import Context, context_of, place_alone
from tracer.marking.reading.survivors import read_verdicts, survivor_options
from tracer.marking.reading.unlisted import read_own_weights, read_unlisted
from tracer.sheets.figures import Figure, Kind, stem
from tracer.sheets.series import Field, Series

STRING_ROLES = (
    "chromosome",
    "elite",
    "parent",
    "parent2",
    "mask",
    "child",
    "child2",
    "flip-mask",
    "mutated",
    "survivor",
)
_STRING_READINGS = (
    listing_options,
    pick_options,
    crossing_options,
    mutation_options,
    survivor_options,
    candidate_options,
    replaced_options,
    recoding_options,
    best_string_options,
)
_OF_NUMBERS = ("fitness", "integer", "value", "count", "expected", "share", "discards", "site", "ones", "term", "rank")
_NEARLY_ALL = 0.6  # of the evidence that a field could give
_RECENT = 600
NOTHING = Placed("", ())


def _counts_marks(figure: Figure) -> bool:
    """As the 3 of [3 marks] does."""
    return figure.before.endswith(("[", "(")) and words.mentions(words.MARKS, figure.after)


class Reader:
    def __init__(self, book: Book) -> None:
        self.book = book
        # What is still unplaced is tried again at the end, when the writer's words have been learned.
        self.unplaced: list[tuple[int, Series, list[Subject], list[Context]]] = []

    def read(self) -> None:
        book = self.book
        all_series = [each for each in book.sheet.series if not each.passage.note_on]
        for at, series in enumerate(all_series):
            last = series.records[-1][-1].cell
            book.ahead = [
                each for each in all_series[at + 1 : at + 4] if each.records[0][0].cell is last and last.column is None
            ]
            if series.opens_a_later_block and not (book.round.members and book.round.couples):
                book.start_afresh()
            if not dispatch.read_units(book, series, all_series[at + 1 : at + 8]):
                self._series(series)
            book.behind.append(series)
            book.graph.settle()
        for own in book.rounds:
            settle_counts(book, own)
        for written, series, subjects, contexts in self.unplaced:
            book.graph.settle(written)
            fields = [each for each in series.fields if not self._is_another_members(each)]
            place_fields(book, fields, lambda: offers_for(book, subjects), trust_words=True)  # noqa: B023
            self._alone(series, contexts, widely=True)
        read_row_notes(book)
        doubt_what_is_beyond(book)
        book.graph.settle()

    def _series(self, series: Series) -> None:
        book = self.book
        fields = [each for each in series.fields if cues_of(book, each).forced not in ("ignore", "label")]
        for field in filter(self._numbers_its_rows, fields):
            book.take_as_input(field.filled, "label")
        book.take_as_input((each for record in series.records for each in record if _counts_marks(each)), "label")
        behind = len(book.behind)
        for part in self._parts(series):
            self._mentions(part)
            book.behind.append(part)
        del book.behind[behind:]
        book.graph.settle()
        read_table_of_positions(book, series)
        read_eq2_alone(book, series)
        fields = [each for each in fields if not self._is_another_members(each)]
        subjects = subjects_of(book, series)
        place_fields(book, fields, lambda: offers_for(book, subjects), trust_words=False)
        if not any(each.has_genes for each in subjects):
            subjects = read_unlisted(book, series) or subjects
        read_own_weights(book, series, subjects)
        read_counts(book, series, subjects)
        place_fields(book, fields, lambda: offers_for(book, subjects), trust_words=True)
        read_own_weights(book, series, subjects)
        decisions = next((each for each in fields if book.is_free(each) and self._holds_verdicts(each)), None)
        if fields:
            read_ranking(book, fields)
        if not (decisions and book.is_free(decisions) and read_verdicts(book, decisions)):
            read_start(book, series, decisions)
        if (
            any(book.is_free(figure) and figure.kind is Kind.NUMBER for record in series.records for figure in record)
            or len(series) == 1
        ):
            contexts = [context_of(book, series, row) for row in range(min(len(series), _RECENT))]
            self._alone(series, contexts, widely=False)
            self.unplaced.append((len(book.graph.written), series, subjects, contexts))

    def _is_another_members(self, field: Field) -> bool:
        """A bar, and the f(i) of Eq. 2, are the fitness of some member in another row."""
        cues = cues_of(self.book, field)
        has_eq2 = any(cues_of(self.book, each).has("eq2") for each in field.series.fields)
        return cues.is_surely("bar") or (cues.is_surely("sorted-fitness") and has_eq2)

    def _numbers_its_rows(self, field: Field) -> bool:
        cues = cues_of(self.book, field)
        fields = field.series.fields
        is_said = bool({"label", "generation"} & {*cues.sure}) and all(f.whole is not None for f in field.filled)
        is_first = field is fields[0] and (len(fields) > 1 or is_said)
        is_a_counter = (is_counting(field) and (is_first or is_said)) or (is_first and is_said)
        return field.series.passage.is_table and is_a_counter and not cues.main

    def _alone(self, series: Series, contexts: Sequence[Context], widely: bool) -> None:
        book = self.book
        for field in series.fields:
            cues = cues_of(book, field)
            if series.passage.is_title and not cues.summaries:
                continue
            is_a_column = len(field.filled) > 3 and not cues.summaries and not words.summaries(series.leads[0])
            if (is_counting(field) and field is series.fields[0]) or (is_a_column and not widely):
                continue
            for figure, context in zip(field.figures, contexts, strict=False):
                if (
                    figure
                    and book.is_free(figure)
                    and not (figure.is_name or figure.is_spelled)
                    and figure.kind is not Kind.WORD
                ):
                    if figure.kind is not Kind.BLANK or (
                        context.above.get(figure.cell.column, NOTHING).role == "fitness" and not widely
                    ):
                        place_alone(book, figure, context, widely)

    # Chromosomes, and the labels that stand for them.

    def _holds_strings(self, field: Field) -> bool:
        book, cues = self.book, cues_of(self.book, field)
        if cues.forced:
            return cues.forced in STRING_ROLES
        filled = [each for each in field.filled if each.kind is not Kind.WORD]
        is_said_a_number = bool(cues.main) and (cues.main or "").startswith(_OF_NUMBERS)
        if not filled:
            is_a_draw = (
                cues.main
                or words.mentions(words.POSITION + "|bit|member|^selected$", field.heading)
                or cues.sure[:1] == ("label",)
            )
            return (
                not field.filled
                and not is_apart(field.series)
                and bool(field.first.cell.heading and cues.string_role)
                and not is_a_draw
            )
        is_typed_so = any(each.kind is Kind.STRING and not each.numbers for each in filled)
        if mostly([each.kind is Kind.STRING or book.is_cut_short(each) for each in filled]):
            is_long = book.encoding.length > 3 and (
                len(filled) > 1 or not (is_said_a_number or cues.summaries[:1] in (("sum",), ("average",)))
            )
            is_whole = any(book.genes(each) or book.is_cut_short(each) for each in filled) or bool(book.round.members)
            return is_whole and (is_typed_so or is_long or (bool(cues.string_role) and not is_said_a_number))
        # A spreadsheet drops leading zeros, which leaves strings of many lengths.
        lengths = {len(each.text) for each in filled}
        is_known = bool(book.by_genes) or len(lengths) > 1 or len(filled) < 4
        is_long = max(lengths) > 3 or (max(lengths) > 1 and bool(cues.string_role) and not cues.has("flips"))
        are_all_strings = all(book.genes(each) or book.is_cut_short(each) for each in filled)
        return are_all_strings and is_long and is_known and not is_said_a_number

    def _holds_verdicts(self, field: Field) -> bool:
        cues = cues_of(self.book, field)
        if not field.filled:
            return (
                not is_apart(field.series)
                and cues.is_surely("verdict")
                and (cues.string_role != "survivor" or bool(cues.forced))
            )
        is_of_a_draw = words.mentions(f"{words.MUTATION}|{words.CROSSOVER}", field.heading)
        return (
            mostly([each.kind is Kind.WORD and words.yes_or_no(each.text) for each in field.filled])
            and not is_of_a_draw
            and cues.main not in ("bar", "site")
        )

    def _could_be_picks(self, field: Field) -> bool:
        cues = cues_of(self.book, field)
        if field.series.passage.is_title or field.first.is_spelled or (not field.filled and is_apart(field.series)):
            return False
        if "generation" in cues.sure and not field.first.cell.heading:
            return False
        if not field.filled:
            return cues.is_surely("member") or cues.is_surely("replaced-member")
        is_first = field is field.series.fields[0] and len(field.series.fields) > 1
        is_a_counter = is_first and (is_counting(field) or (field.first.is_name and field.first.kind is Kind.NUMBER))
        is_mixed = (
            len({stem(each.before) for each in field.filled if each.cell.heading and each.kind is Kind.NUMBER}) > 1
        )
        is_defined_here = all(
            each.kind is Kind.LABEL and each.name not in self.book.names and each.after.lstrip()[:1] == "="
            for each in field.filled
        )
        return (
            mostly([each.name for each in field.filled]) and not is_defined_here and not is_a_counter and not is_mixed
        )

    def _parts(self, series: Series) -> Iterator[Series]:
        """One series may list parents and then children. It is read in parts unless it is well explained whole."""
        book = self.book
        first = next(filter(self._holds_strings, series.fields), None)
        if first is None or len(series) < 2:
            yield series
            return
        runs = [list(rows) for _, rows in groupby(range(len(series)), lambda row: self._kind_of_record(first, row))]
        if len(runs) == 1 and not series.passage.is_table and len(series) > 2 and not book.round.is_open:
            runs = [list(range(at, min(at + 2, len(series)))) for at in range(0, len(series), 2)]
        whole = best(self._string_options(first)) if len(runs) > 1 else None
        most = book.encoding.information * len(first.filled)
        if whole is None or whole.evidence > _NEARLY_ALL * most - 2 or self._are_names(runs, first):
            yield series
        else:
            yield from map(series.part, runs)

    def _are_names(self, runs: Sequence[Sequence[int]], first: Field) -> bool:
        """Alice, Bob and Carol are one list."""
        kinds = [self._kind_of_record(first, rows[0]) for rows in runs]
        return all(len(rows) == 1 for rows in runs) and len(runs) > 2 and not any(role for role, _ in kinds)

    def _kind_of_record(self, field: Field, row: int) -> tuple[str | None, str]:
        record, figure = field.series.records[row], field.figures[row]
        lead = field.series.leads[row] if figure is not record[0] or figure.cell.column is None else ""
        is_a_capital = record[0].kind is Kind.LABEL and record[0].index is None and not stem(record[0].before)
        role = words.string_role(lead)
        word = "" if is_a_capital else stem(record[0].before if record[0].index is None and record[0].is_name else lead)
        return None if role == "chromosome" else role, word + "'" * record[0].name.count("'")

    def _string_options(self, field: Field) -> Iterator[Option]:
        return chain.from_iterable(find(self.book, field) for find in _STRING_READINGS)

    def _in_working_order(self, series: Series) -> list[Field]:
        """From left to right, except where the children stand to the left of their parents."""
        fields, book = series.fields, self.book
        strings = [each for each in fields if self._holds_strings(each)]
        roles = [cues_of(book, each).forced or cues_of(book, each).string_role for each in strings]
        has_a_cut = any(cues_of(book, each).has("site", "mate") for each in fields) or "mask" in roles
        if (
            len(strings) > 1
            and has_a_cut
            and "parent" in roles[1:]
            and roles[0] != "parent"
            and not book.round.children
        ):
            is_a_population = (
                any(cues_of(book, each).has("spin", "share", "cumulative") for each in fields) and roles[0] != "child"
            )
            if not is_a_population:
                return sorted(fields, key=lambda each: not (each in strings and roles[strings.index(each)] == "parent"))
        return fields

    def _mentions(self, series: Series) -> None:
        book = self.book
        fields = self._in_working_order(series)
        read_masks(book, [each for each in fields if self._holds_strings(each)])
        for at, field in enumerate(fields):
            if not book.is_free(field) or cues_of(book, field).forced in ("ignore", "label"):
                continue
            if self._holds_strings(field):
                self._place_numbers_before(series, fields[:at])
                chosen = best(self._string_options(field))
                assert chosen
                chosen.commit()
            elif self._could_be_picks(field) and book.round.members:
                self._place_numbers_before(series, fields[:at] if any(each.first.genes for each in fields[:at]) else [])
                if not book.is_free(field):
                    continue
                chosen = best(chain(pick_options(book, field), replaced_options(book, field)))
                if chosen and chosen.evidence > 0:
                    chosen.commit()
                elif not any(map(self._holds_strings, fields[at + 1 : at + 2])) or cues_of(book, field).is_surely(
                    "member"
                ):
                    read_named_pool(book, field, series)
            elif self._holds_verdicts(field) and any(map(self._holds_strings, fields[at + 1 :])):
                self._place_numbers_before(series, fields[:at])
                read_verdicts(book, field)
        for field in fields:
            if self._holds_strings(field):
                learn_names(book, field)
        self._remember(series)

    def _place_numbers_before(self, series: Series, fields: Sequence[Field]) -> None:
        """A pick or a survivor may follow from figures on its left as they are written."""
        book = self.book
        first = next((at for at, each in enumerate(fields) if each.first in book.member_of), len(fields))
        numbers = [
            each
            for each in fields[first:]
            if not self._is_another_members(each)
            and not self._may_be_positions(each)
            and cues_of(book, each).main not in ("site", "mate")
            and not cues_of(book, each).has("flips", "spin")
        ]
        place_fields(book, numbers, lambda: offers_for(book, subjects_of(book, series)), trust_words=False)

    def _may_be_positions(self, field: Field) -> bool:
        """Small whole numbers fit many things by chance, and the step that follows may want them as its draws."""
        are_small = all(each.whole is not None and each.whole <= self.book.encoding.length for each in field.filled)
        return are_small and not cues_of(self.book, field).main

    def _remember(self, series: Series) -> None:
        book = self.book
        for record in series.records:
            figures: list[Figure] = [each for each in record if each in book.member_of and each.kind is not Kind.BLANK]
            figures = [each for each in figures if not each.name] or figures
            named = [book.named(each) for each in record if each.kind is Kind.LABEL]
            members = [book.member_of[each] for each in figures] or (named if len(named) == 2 else [])
            book.recent += filter(None, members)
        del book.recent[:-_RECENT]
