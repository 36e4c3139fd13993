"""Refusals and warnings, with their remedies as keywords."""

import sys
import warnings
from collections.abc import Iterable, Sequence

Remedy = tuple[str, str, str]
"""What it does, its keyword, and its value, which is empty for a switch."""


def with_remedies(cause: str, remedies: Sequence[Remedy]) -> str:
    offers = [
        f"{title[:1].lower()}{title[1:]} with {keyword}={value or True!r}"
        for title, keyword, value in remedies
    ]
    return f"{cause}; {', or '.join(offers)}" if offers else cause


class Error(ValueError):
    """Bad or ambiguous input. Each of its `remedies` is keywords to add to the call."""

    def __init__(self, cause: str, remedies: Sequence[Remedy] = ()) -> None:
        super().__init__(with_remedies(cause, remedies))
        self.remedies: list[dict[str, str | bool]] = [
            {keyword: value or True} for _, keyword, value in remedies
        ]


class ReadingWarning(UserWarning):
    """If the data was meant otherwise than it was read, the answer may differ."""


def warn_of(doubts: Iterable[tuple[str, Sequence[Remedy]]]) -> None:
    """Each warning points at the user's own line, however deep in this package it arises."""
    level = 1
    while sys._getframe(level - 1).f_globals.get("__package__") == __package__:
        level += 1
    for text, remedies in doubts:
        warnings.warn(with_remedies(text, remedies), ReadingWarning, stacklevel=level)
