"""What a market answers."""

import base64
import html
import json
from functools import cached_property
from typing import Any

import pandas as pd

from . import _native
from ._frames import as_frame
from ._tables import Table


class Fields:
    """The fields of the command line's JSON, as attributes."""

    def __init__(self, text: str) -> None:
        self._fields: dict[str, Any] = json.loads(text)

    def __getattr__(self, name: str) -> Any:
        try:
            return self.__dict__["_fields"][name]
        except KeyError:
            raise AttributeError(f"{type(self).__name__} has no field {name!r}") from None

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._fields]

    def to_dict(self) -> dict[str, Any]:
        """All the fields, as the command line's `--json` has them."""
        return dict(self._fields)


class Result(Fields):
    """Both firms' sites, their demand, and the bounds. The `status` is "optimal" only if that is proven."""

    status: str
    leader: list[str]
    follower: list[str]
    leader_demand: float
    follower_demand: float
    lower_bound: float
    upper_bound: float

    def __init__(self, solved: _native.Solved, tables: list[Table], *, is_reply: bool) -> None:
        super().__init__(solved.outcome())
        self._solved = solved
        self._tables = tables
        self._is_reply = is_reply

    @cached_property
    def customers(self) -> pd.DataFrame:
        """How each customer's demand is split, and its nearest store of each firm."""
        return as_frame(
            *self._solved.customers(), [table for table in self._tables if table.part == "customers"]
        )

    @cached_property
    def stores(self) -> pd.DataFrame:
        """The demand of each store, new or existing."""
        return as_frame(*self._solved.stores(), self._tables)

    def link(self, base: str = "http://127.0.0.1:8080/") -> str:
        """The address that opens this experiment on the page at `base`."""
        return f"{base.partition('#')[0]}#{self._solved.fragment(self._is_reply)}"

    def __repr__(self) -> str:
        share = 100 * self.leader_demand / self.total_demand
        leader = ", ".join(self.leader) or "no new site"
        follower = ", ".join(self.follower) or "no new site"
        return f"{self.status}: the leader keeps {share:.2f}% at {leader}; the follower opens {follower}"

    def _repr_html_(self) -> str:
        # As an image the map can run nothing, whatever its labels say.
        picture = base64.b64encode(self._solved.map_svg().encode()).decode()
        image = f'<img alt="The map" width="640" src="data:image/svg+xml;base64,{picture}">'
        return f"<p>{html.escape(repr(self))}</p>{image}"


class Ranking(Fields):
    """What each candidate is worth to the leader."""

    def __init__(self, text: str, rows: tuple[str, list[tuple[str, bool]]], tables: list[Table]) -> None:
        super().__init__(text)
        self._rows = rows
        self._tables = [table for table in tables if table.part != "stores"]

    @cached_property
    def sites(self) -> pd.DataFrame:
        """A row for each candidate, the most valuable first. `worth` is the demand that having it gains."""
        return as_frame(*self._rows, self._tables).sort_values("worth", ascending=False, kind="stable")

    def _repr_html_(self) -> str:
        return self.sites.to_html(max_rows=20, escape=True)


class Fit(Fields):
    """A rule that was fitted to visits. Solve with its `rule` and its `size_power`."""

    rule: str
    decay: float
    size_power: float

    def __repr__(self) -> str:
        return f"Fit(rule={self.rule!r}, size_power={self.size_power!r})"
