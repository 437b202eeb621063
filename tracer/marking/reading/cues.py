"""What the words beside a field suggest, and how much that counts."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.quantities import kind_of
from tracer.sheets.figures import Figure, Kind, folded
from tracer.sheets.series import Field, Series

# In the units of `evidence`. A sure word outweighs one misfit, and loses to a few figures that fit something else.
SURE, LIKELY, LOOSE, AGAINST, FORCED = 8.0, 5.0, 3.0, -3.0, 1000.0
# A word suggests the key, and the values then choose among these.
_ALSO = {
    "cumulative": ("running", "cumulative-from", "running-from"),
    "value": ("integer", "term"),
    "integer": ("value",),
    "fitness": ("sorted-fitness", "weight", "term"),
    "weight": ("rank", "term"),
    "term": ("fitness",),
    "count": ("expected",),
}
_OF_DISPATCH = (
    "loss",
    "incremental-loss",
    "penalty-factor",
    "raw-output",
    "optimum",
    "limit",
    "incremental",
    "lambda",
    "error",
    "demand",
    "total",
    "cost",
    "output",
)
_WEAK = ("label", "generation", "flips", "member", "verdict", "spin")  # words that many headings have in passing
_IS_OF_A_GENE = re.compile(
    r"(?i)(st|nd|rd|th|[ºª°.]|e|ème|eme|-?[йм])?\s(bit|gen|posi|letter|city|town|бит|ген|stelle)|\s?(位|个基因|番目)"
)
_SAID_AFTER = re.compile(r" (on|in|en|im|em) [^\W\d]+")  # 2.75 on average
_INDEXED_NAME = re.compile(r"([^\W\d]+\d+)\s*[=:≈]\s*$")  # x1 =
# A heading such as f/sum or f/average names a figure of each member.
_MAY_MENTION_A_SUMMARY = {"share", "cumulative", "expected", "eq2", "total", "flips", "rank", "weight", "count"}
_ARGUMENT = re.compile(r"(?<![^\W\d])([^\W\d]{1,8})\([^()]*$")
_LONGEST_TITLE_AS_CAPTION = 5  # in words


Roles = tuple[str, ...]


@dataclass(frozen=True)
class Cues:
    sure: Roles = ()  # from its heading, or from the words right before it
    loose: Roles = ()  # from elsewhere in its line
    summaries: Roles = ()
    caption: str = ""
    string_role: str | None = None
    section_role: str | None = None  # what its title suggests for a string
    forced: str | None = None
    is_headed: bool = False  # the words are a column's heading
    unit: int | None = None  # the number of the generating unit that they name
    key: Hashable = None  # under which the meaning of its words is learned

    def has(self, *roles: str) -> bool:
        return any(role in (*self.sure, *self.loose) for role in roles)

    def is_surely(self, role: str) -> bool:
        return self.forced == role if self.forced else role in self.sure[:2]

    @property
    def main(self) -> str | None:
        return self.forced or next((role for role in self.sure if role not in _WEAK), None)

    def allows(self, *roles: str) -> bool:
        return not self.forced or self.forced.rstrip("2") in roles

    def for_string(self, *roles: str) -> float:
        """How much its words say for a string's having one of these roles."""
        if self.forced:
            return FORCED if self.allows(*roles) else -FORCED
        if self.string_role in roles:
            return LIKELY if self.string_role != "chromosome" else 1.0
        in_section = 2.0 * (self.section_role in roles and self.section_role != "chromosome")
        is_silent = self.string_role is None or (self.string_role == "chromosome" and not self.is_headed)
        return in_section + (0 if is_silent else AGAINST / 2 if self.string_role == "chromosome" else AGAINST)


def _matches(cue: str, role: str) -> bool:
    return cue in (role, kind_of(role))


def learned_role(book: Book, cues: Cues) -> str | None:
    votes = book.learned.get(cues.key) if cues.key else None
    return next(iter(votes)) if votes and len(votes) == 1 else None


def support(book: Book, cues: Cues, role: str) -> float:
    """How much the words say for a number's having this role."""
    if cues.forced:
        is_meant = _matches(cues.forced, role) or role in (f"value:{cues.forced}", f"term:{cues.forced}")
        return FORCED if is_meant else -FORCED
    if kind_of(role) == "value" and book.encoding.kind != "bit" and not (cues.is_headed and role in cues.sure):
        return -FORCED  # any small number is some gene, and a line like x1 = 0.73 may be of a child yet to be written
    if learned_role(book, cues) == role and not cues.summaries:
        return SURE
    if cues.summaries:
        return 2 * AGAINST
    if cues.main and _matches(cues.main, role):
        # Which unit's output it is needs saying too.
        return LOOSE if kind_of(role) == "output" and role not in ("output", f"output:{cues.unit}") else SURE
    also = (each for cue in cues.sure for each in _ALSO.get(cue, ()))
    if any(_matches(cue, role) for cue in cues.sure):
        return LIKELY
    if any(_matches(cue, role) for cue in (*cues.loose, *also)):
        return LOOSE
    return AGAINST if cues.main else 0.0


def is_of_mutation(field: Field) -> bool:
    """Whether it stands in a line that speaks of mutation and of no other step, if only through its title."""
    if field.first.is_in_table:
        return False
    line = field.first.cell.text
    if words.mentions(words.POSITION + r"|\b(bit|gene?)\b", line):
        line = " ".join([line, *field.series.titles[:1]])
    return words.mentions(words.MUTATION, line) and not words.mentions(words.CROSSOVER, line)


def is_a_childs_parent(book: Book, field: Field) -> bool:
    """Whether its heading says parent, and a column to its left holds the children."""
    cues, roles = cues_of(book, field), (book.marks[each.first].role for each in field.to_the_left)
    return cues.is_headed and cues.string_role == "parent" and "child" in roles


def is_apart(series: Series) -> bool:
    """Whether it is one row under the body of a table, as a summary row is."""
    first = series.records[0][0].cell
    return series.passage.is_table and len(series) == 1 and first not in series.passage.rows[0]


def cues_of(book: Book, field: Field) -> Cues:
    first = field.first
    return book.remembered(field, lambda: figure_cues(book, first, field.series, field.rows[first]))


def figure_cues(book: Book, figure: Figure, series: Series, row: int) -> Cues:
    heading, caption, lead = figure.cell.heading, _caption(figure, series, row), series.leads[row]
    argument = _ARGUMENT.search(caption)
    is_an_argument = bool(argument and "fitness" in words.roles(argument[1]))  # the 13 of f(13)
    caption = "" if is_an_argument else caption
    own = words.key_words(caption)
    sure = ("value",) if is_an_argument else _said_before(book, caption) or _said_above(book, heading)
    summaries = _summaries(book, figure, own, lead if is_apart(series) else "", sure)
    sure = _said_after(figure, caption, sure) or sure
    if not figure.is_in_table:
        sure = _in_its_line(figure, series, sure)
    previous = series.records[row][: series.records[row].index(figure)][-1:]
    follows_a_string = bool(previous and previous[0].kind is Kind.STRING and not heading)
    # What follows a chromosome with no word between is nearly always its value or its fitness.
    beside = ("integer", "value", "fitness") if follows_a_string and not own else ()
    # A string with a cell for each gene has only the genes' names over it.
    is_spread = figure.kind is Kind.STRING and book.encoding.are_gene_names(heading.split())
    row_name = lead if is_spread else ""
    return Cues(
        sure=_applicable(book, sure),
        loose=_applicable(book, (*words.roles(caption), *words.roles(heading), *words.roles(lead), *beside)),
        summaries=() if sure == ("tally",) else summaries,
        caption=caption or lead,
        string_role=next(filter(None, map(words.string_role, (" ".join(own), heading, caption, row_name))), None),
        section_role=next(filter(None, map(words.string_role, series.titles[:2])), None),
        forced=book.scheme.role_of(heading or book.marks[figure].heading),
        is_headed=bool(heading),
        unit=words.unit_number(heading or " ".join(caption.strip(" =:≈").split()[-1:]))
        if book.problem.dispatch
        else None,
        key=(folded(heading), own[-2:]) if heading or own else figure.before.strip() if follows_a_string else None,
    )


def _said_before(book: Book, caption: str) -> Roles:
    if (indexed := _INDEXED_NAME.search(caption)) and (named := _named(book, indexed[1], indexed[1])):
        return named
    own = words.key_words(caption)
    last = " ".join(own[-2:])
    return (*_named(book, last, own[-1]), *words.roles(last)) if own and _is_known(book, own[-1]) else ()


def _said_above(book: Book, heading: str) -> Roles:
    return (*_named(book, heading, heading), *words.roles(heading))


def _said_after(figure: Figure, caption: str, so_far: Roles) -> Roles:
    """As in `the 3rd bit`, `the third child` and `40 members`."""
    is_attached = figure.is_spelled or figure.after[:1] != " " or figure.after[1:2] == "位"
    if _IS_OF_A_GENE.match(figure.after) and is_attached:
        is_a_gene = figure.whole is not None and "site" not in so_far
        return () if not is_a_gene else ("site", "flips") if "site" in words.roles(caption) else ("flips",)
    if figure.is_spelled:
        return ("label",)
    if figure.text.endswith("%") and so_far[:1] == ("cost",):  # a gap or a saving
        return ("other",)
    if re.match(rf" ({words.MEASURE})", folded(f".{figure.after}")[1:]) and not so_far:
        return ("measure",)
    is_a_tally = figure.after[:1] == " " and words.mentions(words.COUNTED, figure.after)
    return ("tally",) if is_a_tally and not {"site", "flips"} & {*words.roles(caption)} else ()


def _in_its_line(figure: Figure, series: Series, sure: Roles) -> Roles:
    """The rest of a line can change what the nearest words mean."""
    if words.mentions(words.EXACT, sentence_before(figure)):
        return ("ideal",)
    if sure[:1] != ("flips",):
        return sure
    around = " ".join([figure.cell.text, *series.titles[:1]])
    is_of_crossover = words.mentions(words.CROSSOVER, around) and not words.mentions(words.MUTATION, around)
    return ("site",) if is_of_crossover else sure


def _summaries(book: Book, figure: Figure, own: Sequence[str], row_label: str, sure: Roles) -> Roles:
    heading, after = figure.cell.heading, None if own else _SAID_AFTER.match(figure.after)
    is_of_each_member = _MAY_MENTION_A_SUMMARY & {*sure} or _named(book, heading, heading)
    texts = (" ".join(own), row_label, after[0] if after else "", "" if is_of_each_member else heading)
    return next(filter(None, map(words.summaries, texts)), ())


def sentence_before(figure: Figure) -> str:
    return re.split(r"[.;。] ", figure.cell.plain[max(figure.start - 200, 0) : figure.start])[-1]


def _caption(figure: Figure, series: Series, row: int) -> str:
    """The first figure of a record may take its words from the cell on its left, or from the line above."""
    record = series.records[row]
    values = [each for each in record if each.kind in (Kind.NUMBER, Kind.STRING) and not each.is_operand]
    is_first = not values or figure is next((each for each in values if not each.is_name), values[0])
    if re.search(r"[^\W\d]", figure.caption) or figure.cell.heading:
        return figure.caption
    if not is_first:
        previous = record[max(record.index(figure) - 1, 0)]
        return previous.text if previous.kind is Kind.WORD and figure.kind is Kind.NUMBER else figure.caption
    left = [each.cell.text for each in record[: record.index(figure)] if each.cell is not figure.cell]
    if left and re.search(r"[^\W\d]", "".join(left)):
        return " ".join(dict.fromkeys(filter(None, left)))
    title = series.titles[0] if series.titles else ""
    is_caption = len(values) < 2 and (title.endswith(":") or len(title.split()) <= _LONGEST_TITLE_AS_CAPTION)
    return title if is_caption else ""


def _is_known(book: Book, word: str) -> bool:
    return bool(words.roles(word) or _named(book, word, word) or word in ("count", "total", "point"))


def _named(book: Book, text: str, last: str) -> Roles:
    """The scenario's own names. A term may be called weight or count, and is then not what that word usually heads."""
    bare = re.sub(r"[\s_]", "", folded(last).replace("λ", "lambda"))
    for name in book.problem.terms:
        if bare in (folded(name).replace("_", ""), f"{folded(name)}(x)"):
            return (f"term:{name}",)
    said = {bare, *re.findall(r"[^\W_]+(?:\[\d+\])?", folded(text).replace("_", ""))}
    others = {"fitness", "share", "expected", "cumulative", "other"} & {*words.roles(text)}
    names = [name for name in book.encoding.number_names if folded(name).replace("_", "") in said and not others]
    if len(names) != 1:
        return ()
    is_unscaled = "integer" in words.roles(text) and f"integer:{names[0]}" in book.scheme.steps
    return (f"{'integer' if is_unscaled else 'value'}:{names[0]}",)


def _applicable(book: Book, roles: Roles) -> Roles:
    """Without the roles that this problem has no use for."""
    kinds = set(map(kind_of, book.scheme.steps))
    instead = {} if "integer" in kinds else {"integer": "value"}
    if not book.problem.dispatch:
        instead |= dict.fromkeys(_OF_DISPATCH, "") | {"cost": "fitness", "optimum": "ideal"}
    if book.encoding.kind == "bit":
        instead |= dict.fromkeys(("measure", "mix", "detail"), "")
    else:  # a tour's length, or the queens' attacks
        instead["measure"] = "term" if "term" in kinds else "fitness"
    if "value" not in kinds:
        instead |= {"value": "", "integer": ""}
    return tuple(dict.fromkeys(filter(None, (instead.get(role, role) for role in roles))))
