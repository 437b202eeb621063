"""What sort of thing a field holds, before anything is known of its meaning."""

from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.reading.cues import cues_of, is_apart
from tracer.marking.reading.evidence import is_counting, mostly
from tracer.sheets.figures import Figure, Kind, stem
from tracer.sheets.series import Field

STRING_ROLES = (
    *("chromosome", "elite", "parent", "parent2", "mask"),
    *("child", "child2", "flip-mask", "mutated", "survivor"),
)
_OF_NUMBERS = ("fitness", "integer", "value", "count", "expected", "share", "discards", "site", "ones", "term", "rank")
_LONGEST_LIKE_A_NUMBER = 3  # 100 is an ordinary number, and 1001 is seldom one


def holds_strings(book: Book, field: Field) -> bool:
    cues = cues_of(book, field)
    if cues.forced:
        return cues.forced in STRING_ROLES
    filled = [each for each in field.filled if each.kind is not Kind.WORD]
    if not filled:
        return _awaits_strings(book, field)
    is_said_a_number = (cues.main or "").startswith(_OF_NUMBERS)
    are_whole = [bool(book.genes(each)) or book.is_cut_short(each) for each in filled]
    if mostly([each.kind is Kind.STRING or book.is_cut_short(each) for each in filled]):
        is_no_number = any(each.kind is Kind.STRING and not each.numbers for each in filled)
        is_a_lone_number = len(filled) == 1 and (is_said_a_number or cues.summaries[:1] in (("sum",), ("average",)))
        is_long = book.encoding.length > _LONGEST_LIKE_A_NUMBER and not is_a_lone_number
        is_said = bool(cues.string_role) and not is_said_a_number
        return (any(are_whole) or bool(book.round.members)) and (is_no_number or is_long or is_said)
    # A spreadsheet drops leading zeros, which leaves strings of many lengths.
    lengths = {len(each.text) for each in filled}
    could_be_shortened = bool(book.by_genes) or len(lengths) > 1 or len(filled) < 4
    is_said = max(lengths) > 1 and bool(cues.string_role) and not cues.has("flips")
    is_likely = (max(lengths) > _LONGEST_LIKE_A_NUMBER or is_said) and not is_said_a_number
    return all(are_whole) and could_be_shortened and is_likely


def _awaits_strings(book: Book, field: Field) -> bool:
    """Whether it is an empty column with a heading for chromosomes."""
    cues = cues_of(book, field)
    is_for_positions = words.mentions(words.POSITION + "|bit|member|^selected$", field.heading)
    is_for_numbers = cues.main or is_for_positions or cues.sure[:1] == ("label",)
    is_headed_so = cues.is_headed and bool(cues.string_role) and not is_for_numbers
    return is_headed_so and not field.filled and not is_apart(field.series)


def holds_verdicts(book: Book, field: Field) -> bool:
    """Such as kept and rejected."""
    cues = cues_of(book, field)
    if not field.filled:
        is_for_strings = cues.string_role == "survivor" and not cues.forced
        return cues.is_surely("verdict") and not is_for_strings and not is_apart(field.series)
    is_of_a_draw = words.mentions(words.CROSSOVER_OR_MUTATION, field.heading) or cues.main in ("bar", "site")
    return mostly([each.kind is Kind.WORD and words.yes_or_no(each.text) for each in field.filled]) and not is_of_a_draw


def could_name_members(book: Book, field: Field) -> bool:
    cues, first = cues_of(book, field), field.first
    if field.series.passage.is_title or first.is_spelled or ("generation" in cues.sure and not cues.is_headed):
        return False
    if not field.filled:
        return (cues.is_surely("member") or cues.is_surely("replaced-member")) and not is_apart(field.series)
    is_first = not field.to_the_left and bool(field.to_the_right)
    is_a_counter = is_first and (is_counting(field) or (first.is_name and first.kind is Kind.NUMBER))
    # As a column of member 1, member 2, child 1 is.
    is_mixed = len({stem(each.before) for each in field.filled if cues.is_headed and each.kind is Kind.NUMBER}) > 1
    is_defined_here = all(_is_being_defined(book, each) for each in field.filled)
    return mostly([each.name for each in field.filled]) and not (is_a_counter or is_mixed or is_defined_here)


def _is_being_defined(book: Book, figure: Figure) -> bool:
    return figure.kind is Kind.LABEL and figure.name not in book.names and figure.after.lstrip()[:1] == "="


def numbers_its_rows(book: Book, field: Field) -> bool:
    cues = cues_of(book, field)
    is_said = bool({"label", "generation"} & {*cues.sure}) and all(each.whole is not None for each in field.filled)
    is_first = not field.to_the_left and (bool(field.to_the_right) or is_said)
    is_a_counter = (is_counting(field) and (is_first or is_said)) or (is_first and is_said)
    return field.series.passage.is_table and is_a_counter and not cues.main


def is_of_another_row(book: Book, field: Field) -> bool:
    """A bar, and the f(i) of Eq. 2, are the fitness of some other member than the row's."""
    cues = cues_of(book, field)
    has_eq2 = any(cues_of(book, each).has("eq2") for each in field.series.fields)
    return cues.is_surely("bar") or (cues.is_surely("sorted-fitness") and has_eq2)


def may_be_draws(book: Book, field: Field) -> bool:
    """Small whole numbers fit many things by chance, and the step that follows may want them."""
    cues = cues_of(book, field)
    are_small = all(each.whole is not None and each.whole <= book.encoding.length for each in field.filled)
    return cues.main in ("site", "mate") or cues.has("flips", "spin") or (are_small and not cues.main)


def counts_marks(figure: Figure) -> bool:
    """As the 3 of [3 marks] does."""
    return figure.before.endswith(("[", "(")) and words.mentions(words.MARKS, figure.after)
