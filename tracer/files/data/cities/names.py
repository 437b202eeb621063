"""Which of a file's labels is which of a scenario's cities."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from functools import lru_cache

from tracer.errors import InputError, excerpt
from tracer.files.data.tables import as_a_name, counts_up

PREFIX = r"city|town|node|point|stop|site|location|place|customer|job|stadt|ort|ciudad|cidade|ville|kota"

# Unicode does not take these apart into a letter and an accent.
_LETTERS = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "ß": "ss", "æ": "ae"})
_PREFIXED = re.compile(rf"[^\W\d]*?0*(\d+)|(?:{PREFIX})_?([^\W\d])")
_DEPOTS = ("depot", "warehouse", "home", "base", "start")
_MOST_WORDS_IN_A_NAME = 5


@lru_cache(maxsize=4096)
def key(label: str) -> str:
    """The same for `São Paulo` and `sao_paulo`."""
    return as_a_name(label).translate(_LETTERS).replace("_", "")


def stem(label: str) -> str:
    """The same for `City 3`, `C3` and `3`."""
    found = _PREFIXED.fullmatch(key(label))
    return found[1] or found[2] if found else key(label)


def cities_in_common(labels: Sequence[str], others: Sequence[str]) -> int:
    return len(set(map(stem, labels)) & set(map(stem, others)))


def is_whole(text: str) -> bool:
    return bool(re.fullmatch(r"[0-9]{1,9}", text))


def are_consecutive(texts: Sequence[str]) -> bool:
    """Whole numbers without a gap or a repeat, in any order."""
    numbers = {int(text) for text in texts if is_whole(text)}
    return bool(texts) and len(numbers) == len(texts) and max(numbers) - min(numbers) == len(texts) - 1


def regrouped(words: Sequence[str], keys: Collection[str]) -> list[str]:
    """Make one cell of words that spell a known name, such as New and York."""
    cells, at = [], 0
    while at < len(words):
        ends = range(min(at + _MOST_WORDS_IN_A_NAME, len(words)), at + 1, -1) if words[at][:1].isalpha() else ()
        end = next((end for end in ends if words[end - 1].isalpha() and key(" ".join(words[at:end])) in keys), at + 1)
        cells.append(" ".join(words[at:end]))
        at = end
    return cells


def listed(labels: Sequence[str]) -> str:
    return excerpt(", ".join(labels), 100)


def file_order(labels: Sequence[str] | None, size: int, cities: Sequence[str], depot: int | None) -> list[int]:
    """For each row of the result, its place among the file's `size` cities."""
    if labels is None:
        _check_size(size, cities, depot, "")
        return list(range(size))
    if twice := [label for label, count in Counter(labels).items() if count > 1]:
        raise InputError(f"more than one city is called {listed(twice)}. Give each its own name.")
    # The strictest spelling wins a tie, so that `a` and `A` can be two cities.
    places = max((_places(labels, cities, spelling) for spelling in (str, key, stem)), key=len)
    taken = set(places.values())
    others = [at for at in range(size) if at not in taken]
    odd = _odd_ones([city for city in cities if city not in places], [labels[at] for at in others])
    _check_size(size, cities, depot, odd if places else "")
    if len(places) == len(cities):
        return _with_depot([places[city] for city in cities], others, depot)
    if not _order_counts(labels, cities, bool(places)):
        raise InputError(f"its cities are not the scenario's.{odd} Use the same names in both.")
    named = [at for at, label in enumerate(labels) if depot and key(label) in _DEPOTS][:1]
    return _with_depot([at for at in range(size) if at not in named], named, depot)


def _places(labels: Sequence[str], cities: Sequence[str], spelling: Callable[[str], str]) -> dict[str, int]:
    """Where each city is among the labels, if its spelling leaves no doubt."""
    in_file, in_scenario = Counter(map(spelling, labels)), Counter(map(spelling, cities))
    at = {spelling(label): place for place, label in enumerate(labels)}
    return {city: at[spelling(city)] for city in cities if in_file[spelling(city)] == in_scenario[spelling(city)] == 1}


def _order_counts(labels: Sequence[str], cities: Sequence[str], some_match: bool) -> bool:
    """Whether one side merely numbers its cities, and so says nothing against the other's order."""
    if some_match:  # only one side may count from 0
        return counts_up([stem(label) for label in labels]) and counts_up(cities)
    return counts_up(labels) or are_consecutive(cities)


def _with_depot(order: list[int], depots: list[int], depot: int | None) -> list[int]:
    return order if depot is None else order[: depot - 1] + depots + order[depot - 1 :]


def _odd_ones(only_in_scenario: Sequence[str], only_in_file: Sequence[str]) -> str:
    sides = (("file", only_in_file), ("scenario", only_in_scenario))
    return "".join(f" Only the {side} has {listed(labels)}." for side, labels in sides if labels)


def _check_size(size: int, cities: Sequence[str], depot: int | None, odd: str) -> None:
    if size != len(cities) + (depot is not None):
        start = "" if depot is None else " and a fixed start"
        raise InputError(
            f"it has {size} cities, but the scenario has {len(cities)}{start}.{odd} List the same cities in both."
        )
