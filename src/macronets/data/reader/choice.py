"""Names for the series of a file, and the one that the user asks for."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from itertools import combinations

from macronets.data.reader.words import FREQUENCY, VALUE, fold, is_word
from macronets.errors import InputError

Key = Mapping[str, str]
_MOST_LISTED = 40
_MOST_COMPARED = 5000
_LONGEST_CODE = 35  # one character less than a UUID, which is no name
_MOST_LINES = 6  # over which one heading runs


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _name_of_only(key: Key, fallback: str) -> str:
    """The heading or the id of a file's one series, unless it says no more than "value"."""
    headings = [text for source, text in key.items() if source.startswith("row")]
    ids = [text for source, text in key.items() if source.startswith("id")]
    labels = headings + [text for text in ids if len(text) <= _LONGEST_CODE]
    telling = (text for text in labels if text and not is_word(text.split(":")[0], VALUE))
    return _one_line(next(telling, fallback))


def _telling_labels(keys: Sequence[Key]) -> list[tuple[str, ...]]:
    """For each key, its labels from the sources that tell more series apart. Words come first."""
    chosen: list[tuple[str, ...]] = [()] * len(keys)
    sources = dict.fromkeys(source for key in keys for source in key)
    for source in sorted(sources, key=lambda source: keys[0].get(source, "").isdigit()):
        longer = [(*labels, key.get(source, "")) for labels, key in zip(chosen, keys, strict=True)]
        if len(set(longer)) > len(set(chosen)):
            chosen = longer
    return chosen


def _numbered(names: list[str]) -> list[str]:
    """The names, with a number after each that is empty or shared."""
    counts = Counter(names)
    seen = Counter[str]()
    unique = []
    for name in names:
        seen[name] += 1
        unique.append(name if name and counts[name] == 1 else f"{name or 'series'} #{seen[name]}")
    return unique


def name_series(keys: Sequence[Key], fallback: str) -> list[str]:
    """The fewest labels that tell the series apart, joined by dots."""
    if len(keys) == 1:
        return [_name_of_only(keys[0], fallback)]
    names = []
    for labels, key in zip(_telling_labels(keys), keys, strict=True):
        name = ".".join(filter(None, labels)) or next(filter(None, key.values()), "")
        names.append(_one_line(name))
    return _numbered(names)


def listing(names: Sequence[str], separator: str = "; ") -> str:
    """Names for a message, cut short if there are many."""
    more = f" and {len(names) - _MOST_LISTED} more" if len(names) > _MOST_LISTED else ""
    return separator.join(names[:_MOST_LISTED]) + more


def _whole_labels(key: Key) -> Iterator[str]:
    return map(fold, key.values())


def _phrases(key: Key) -> Iterator[str]:
    """The labels, and the headings that neighbouring rows spell when they are read as one."""
    yield from _whole_labels(key)
    rows = sorted((int(s.split()[1]), fold(text)) for s, text in key.items() if s.startswith("row"))
    lines = [text for _, text in rows if text][-_MOST_LINES:]
    for first, last in combinations(range(len(lines)), 2):
        phrase = " ".join(lines[first : last + 1])
        yield phrase
        if "- " in phrase:  # a word that is broken at the end of a line
            yield phrase.replace("- ", "")
            yield phrase.replace("- ", "-")


def _pieces(key: Key) -> Iterator[str]:
    """Also each label without footnote numbers, and the codes and names that it joins."""
    yield from _phrases(key)
    for label in _whole_labels(key):
        yield re.sub(r"( \d{1,2}\)?)+$", "", label)
        for part in re.split(r"[:;,|()\[\]]| - ", label):
            yield part.strip()
            yield from (code.strip() for code in part.split("."))


def _covers(terms: list[str], labels: Iterable[str]) -> bool:
    """Whether the terms are all labels. A label may itself hold dots, and so span terms."""
    known = set(labels)
    reached = [0]
    for end in range(1, len(terms) + 1):
        if any(".".join(terms[start:end]).strip() in known for start in reached):
            reached.append(end)
    return reached[-1] == len(terms)


def _in_order(terms: list[str], key: Key) -> bool:
    labels = _whole_labels(key)
    return all(term in labels for term in terms)


def _with_labels(terms: list[str], keys: Sequence[Key]) -> list[int]:
    """The keys that hold all the terms, in the strictest sense in which any does."""
    senses: list[Callable[[Key], Iterator[str]]] = [_whole_labels, _phrases, _pieces]
    for labels_of in senses:
        if found := [n for n, key in enumerate(keys) if _covers(terms, labels_of(key))]:
            return found
    return []


def matching(wanted: str, names: Sequence[str], keys: Sequence[Key]) -> list[int]:
    """The series with that name, else with all those labels, else with all those parts."""
    if wanted in names:
        return [names.index(wanted)]
    if not wanted.strip(". "):
        return []
    terms = fold(wanted).split(".")
    found = [n for n, name in enumerate(names) if fold(name) == fold(wanted)]
    found = found or _with_labels(terms, keys)
    if len(set(terms)) < len(terms):  # the same code twice, as in M.M for monthly and male
        return [n for n in found if _in_order(terms, keys[n])] or found
    return found


def no_match(wanted: str, names: Sequence[str]) -> InputError:
    """The refusal of a name that fits no series."""
    close = get_close_matches(wanted, names[:_MOST_COMPARED], n=3)
    hint = f"did you mean {' or '.join(close)}? " if close else ""
    return InputError(f"no series matches {wanted!r}: {hint}the file holds {listing(names)}")


def _without_frequency(key: Key) -> tuple[str, ...]:
    pieces = (piece for label in _whole_labels(key) for piece in re.split("[.:,]", label))
    return tuple(piece for piece in pieces if piece not in FREQUENCY)


def differ_in_frequency_only(keys: Sequence[Key]) -> bool:
    """Whether these are one series at several frequencies."""
    return len(set(map(_without_frequency, keys))) == 1
