"""Refusals and warnings, with their remedies as keywords."""

from collections.abc import Sequence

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
