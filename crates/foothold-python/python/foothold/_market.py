"""A market, from frames, files or a matrix, and the questions that it answers."""

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from . import _native
from ._errors import Error, warn_of
from ._frames import as_id
from ._results import Fit, Ranking, Result
from ._tables import INDEX, Source, Table, checked_ids, tables_of

Keywords = list[tuple[str, list[str]]]
Progress = bool | Callable[[str], object]

OTHER_PARTS = ("sites", "stores", "distances", "demand", "roads")


def as_texts(value: Any) -> list[str]:
    if isinstance(value, bool | np.bool_):
        return [str(value).lower()]
    if isinstance(value, Mapping):
        return [",".join(f"{field}={column}" for field, column in value.items())]
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [as_id(item) for item in value]
    return [as_id(value)]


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


class Market:
    """Customers, candidate sites, stores that are already open, and the distances between them.

    Keywords are the command line's flags, with underscores. Bad input raises `Error`.
    """

    def __init__(self, native: _native.Market, tables: list[Table]) -> None:
        self._native = native
        self._tables = tables
        warn_of(self._native.warnings(None))

    @classmethod
    def read(cls, customers: Source, **options: Any) -> "Market":
        """Reads files of any format that Foothold knows, or frames, or some of each.

        `sites`, `stores`, `distances`, `demand` and `roads` are the other parts. A frame's index is its id.
        """
        tables = tables_of("customers", customers)
        for part in OTHER_PARTS:
            tables += tables_of(part, options.pop(part, None))
        native = _native.Market.read([table.as_native() for table in tables], as_read_options(options))
        for table in tables:
            # The user may have named another column as the id.
            heading = native.id_heading(table.name)
            if table.ids is not None and heading != INDEX:
                table.ids = table.column(heading)
        return cls(native, tables)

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
        tables = [
            Table(part, part, pd.DataFrame(index=labels), checked_ids(labels, part))
            for part, labels in [("customers", matrix.index), ("sites", matrix.columns)]
        ]
        ids = [as_id(label) for table in tables for label in table.ids]
        native = _native.Market.from_matrix(matrix.to_numpy().tobytes(), demand.tobytes(), ids, cutoff)
        return cls(native, tables)

    def solve(self, *, progress: Progress = False, **settings: Any) -> Result:
        """Finds the leader's best sites, as in `solve(p=5, r=5, rule="huff:2", time_limit=10)`.

        Ctrl-C returns the best so far. `progress` is True to print it, or a function that takes text.
        """
        keywords = self._keywords_for_run(settings)
        return Result(self._native.solve(keywords, None, as_callback(progress)), self._tables, is_reply=False)

    def evaluate(self, leader: Sequence[Any], *, progress: Progress = False, **settings: Any) -> Result:
        """Finds the follower's best reply to the sites with these ids."""
        keywords = self._keywords_for_run(settings)
        solved = self._native.solve(keywords, as_texts(leader), as_callback(progress))
        return Result(solved, self._tables, is_reply=True)

    def rank(self, *, progress: Progress = False, **settings: Any) -> Ranking:
        """Says what each candidate is worth: the best plan with it, against the best without."""
        keywords = self._keywords_for_run(settings)
        return Ranking(*self._native.rank(keywords, as_callback(progress)), self._tables)

    def fit(
        self,
        visits: Source,
        rule: str = "huff",
        *,
        size_power: float | None = None,
        **options: Any,
    ) -> Fit:
        """Fits `huff` or `mnl` to a table of who went to which store. A given `size_power` is held."""
        tables = [table.as_native() for table in tables_of("visits", visits)]
        fit, doubts = self._native.fit(tables, rule, size_power, as_read_options(options))
        warn_of(doubts)
        return Fit(fit)

    def _keywords_for_run(self, settings: Mapping[str, Any]) -> Keywords:
        """Also gives the warnings that these settings bring."""
        keywords = as_keywords(settings)
        warn_of(self._native.warnings(keywords))
        return keywords

    def __repr__(self) -> str:
        return self._native.summary
