"""A market, from frames, files or a matrix, and the questions that it answers."""

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from . import _native
from ._errors import Error, warn_of
from ._frames import INDEX, Source, as_table
from ._results import Fit, Ranking, Result

Keywords = list[tuple[str, list[str]]]
Progress = bool | Callable[[str], object]

PLACES = ("customers", "sites", "stores")
OTHER_PARTS = ("distances", "demand", "roads")


def as_texts(value: Any) -> list[str]:
    if isinstance(value, bool | np.bool_):
        return [str(value).lower()]
    if isinstance(value, Mapping):
        return [",".join(f"{field}={column}" for field, column in value.items())]
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [str(item) for item in value]
    return [str(value)]


def as_keywords(given: Mapping[str, Any]) -> Keywords:
    return [(keyword, as_texts(value)) for keyword, value in given.items() if value is not None]


def as_read_options(given: Mapping[str, Any]) -> Keywords:
    """A field's keyword, as in `weight="population"`, names its column. An unset switch is left out."""
    fields = _native.fields()
    chosen = as_keywords({keyword: value for keyword, value in given.items() if value is not False})
    return [("columns", [f"{key}={values[0]}"]) if key in fields else (key, values) for key, values in chosen]


def as_callback(progress: Progress) -> Callable[[str], object] | None:
    if callable(progress):
        return progress
    return (lambda text: print(text, end="\r", file=sys.stderr)) if progress else None


def named_sources(part: str, given: Any) -> list[tuple[str, Source]]:
    """There may be a frame or a file of stores for each chain, in a list or under its brand."""
    if isinstance(given, Mapping):
        return [(f"{brand}.frame", source) for brand, source in given.items()]
    if isinstance(given, list | tuple):
        return [(f"{part} {number}", source) for number, source in enumerate(given, 1)]
    return [] if given is None else [(part, given)]


class Market:
    """Customers, candidate sites, stores that are already open, and the distances between them.

    Keywords are the command line's flags, with underscores. Bad input raises `Error`.
    """

    def __init__(self, native: _native.Market, frames: dict[str, list[pd.DataFrame]]) -> None:
        self._native = native
        self._frames = frames
        warn_of(self._native.warnings(None))

    @classmethod
    def read(cls, customers: Source, **options: Any) -> "Market":
        """Reads files of any format that Foothold knows, or frames, or some of each.

        `sites`, `stores`, `distances`, `demand` and `roads` are the other parts. A frame's index is its id.
        """
        sources = {
            "customers": customers,
            **{part: options.pop(part, None) for part in PLACES[1:] + OTHER_PARTS},
        }
        tables = []
        ids = []
        frames: dict[str, list[pd.DataFrame]] = {}
        for part, given in sources.items():
            for name, source in named_sources(part, given):
                lists_places = part in PLACES
                tables.append((part, as_table(source, name, lists_places)))
                if lists_places and isinstance(source, pd.DataFrame):
                    frames.setdefault(part, []).append(source)
                    ids.append(f"{part}:id={INDEX}")
        return cls(
            _native.Market.read(tables, [("columns", ids), *as_read_options(options)]),
            frames,
        )

    @classmethod
    def from_frames(cls, customers: pd.DataFrame, **options: Any) -> "Market":
        """Joins DataFrames or GeoDataFrames, with points or polygons in any systems, as `read` does."""
        return cls.read(customers, **options)

    @classmethod
    def from_matrix(
        cls,
        distances: ArrayLike,
        weights: ArrayLike | None = None,
        *,
        cutoff: float | None = None,
    ) -> "Market":
        """Takes a row for each customer and a column for each candidate. NaN is out of reach.

        A DataFrame's labels are the ids, and otherwise the numbers from 0.
        A Series of weights is matched by its index.
        """
        try:
            matrix = pd.DataFrame(distances, dtype=float)  # type: ignore[arg-type]
            if isinstance(weights, pd.Series) and isinstance(distances, pd.DataFrame):
                weights = weights.reindex(matrix.index)
            demand = np.ones(len(matrix)) if weights is None else np.asarray(weights, dtype=float)
        except (TypeError, ValueError) as error:
            raise Error(
                f"the distances must be a table of numbers, and the weights a list of them: {error}"
            ) from None
        if np.ndim(distances) != 2 or demand.shape != (len(matrix),):
            raise Error(f"distances of shape {np.shape(distances)} need two axes, and a weight for each row")
        ids = [str(label) for label in [*matrix.index, *matrix.columns]]
        native = _native.Market.from_matrix(matrix.to_numpy().tolist(), demand.tolist(), ids, cutoff)
        return cls(
            native,
            {
                "customers": [pd.DataFrame(index=matrix.index)],
                "sites": [pd.DataFrame(index=matrix.columns)],
            },
        )

    def solve(self, *, progress: Progress = False, **settings: Any) -> Result:
        """Finds the leader's best sites, as in `solve(p=5, r=5, rule="huff:2", time_limit=10)`.

        Ctrl-C returns the best so far. `progress` is True to print it, or a function that takes text.
        """
        keywords = as_keywords(settings)
        warn_of(self._native.warnings(keywords))
        return Result(self._native.solve(keywords, None, as_callback(progress)), self._frames)

    def evaluate(self, leader: Sequence[Any], *, progress: Progress = False, **settings: Any) -> Result:
        """Finds the follower's best reply to the sites with these ids."""
        keywords = as_keywords(settings)
        warn_of(self._native.warnings(keywords))
        return Result(
            self._native.solve(keywords, as_texts(leader), as_callback(progress)),
            self._frames,
        )

    def rank(self, *, progress: Progress = False, **settings: Any) -> Ranking:
        """Says what each candidate is worth: the best plan with it, against the best without."""
        keywords = as_keywords(settings)
        warn_of(self._native.warnings(keywords))
        return Ranking(self._native.rank(keywords, as_callback(progress)))

    def fit(
        self,
        visits: Source,
        rule: str = "huff",
        *,
        size_power: float | None = None,
        **options: Any,
    ) -> Fit:
        """Fits `huff` or `mnl` to a table of who went to which store. A given `size_power` is held."""
        fit, doubts = self._native.fit(
            as_table(visits, "visits", False),
            rule,
            size_power,
            as_read_options(options),
        )
        warn_of(doubts)
        return Fit(fit)

    def __repr__(self) -> str:
        return self._native.summary
