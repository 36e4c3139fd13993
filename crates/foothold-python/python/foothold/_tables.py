"""Frames and paths, as the tables that the library reads."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from . import _native
from ._errors import Error

Source = pd.DataFrame | str | os.PathLike[str]
"""A frame, or the path of a file."""

PLACES = ("customers", "sites", "stores")
"""The parts that have a row for each place."""

INDEX = "id_"
"""The heading of a frame's index. The reader ignores the underscore, and takes the first column of ids."""

POINT = 0
"""Shapely's number for that kind of geometry."""


@dataclass
class Table:
    """A frame or a file, with the name by which messages know it."""

    part: str
    name: str
    source: Source
    ids: Any = None
    """For a frame of places: what the library knows each row by."""

    def as_native(self) -> tuple[str, _native.Frame | str]:
        if not isinstance(self.source, pd.DataFrame):
            return self.part, os.fspath(self.source)
        frame = _native.Frame(self.name)
        for heading, values in self._columns(self.source):
            add_column(frame, "" if heading is None else str(heading), values)
        if has_geometry(self.source) and self.part in PLACES:
            add_geometries(frame, self.source.geometry)
        return self.part, frame

    def column(self, heading: str | None) -> Any:
        """The frame's first column that the library knows by this heading, if there is one."""
        columns = self.source.items() if isinstance(self.source, pd.DataFrame) else []
        return next((values for name, values in columns if str(name).strip() == heading), None)

    def _columns(self, frame: pd.DataFrame) -> list[tuple[Any, Any]]:
        columns = [(heading, values) for heading, values in frame.items() if values.dtype.name != "geometry"]
        if self.ids is not None:
            return [(INDEX, self.ids), *columns]
        if (
            frame.index.name is None
            and frame.index.equals(pd.RangeIndex(len(frame)))
            and not isinstance(frame.columns, pd.RangeIndex)
        ):
            # The index only counts the rows. In a bare matrix it labels them, as the columns' numbers do.
            return columns
        levels = [(name, frame.index.get_level_values(level)) for level, name in enumerate(frame.index.names)]
        return levels + columns


def tables_of(part: str, given: Any) -> list[Table]:
    """There may be a frame or a file of stores for each chain, in a list or under its brand."""
    if isinstance(given, Mapping):
        # A file's name without its extension is the brand of its stores.
        tables = [Table(part, f"{brand}.frame", source) for brand, source in given.items()]
    elif isinstance(given, list | tuple):
        tables = [Table(part, f"{part} {number}", source) for number, source in enumerate(given, 1)]
    else:
        tables = [] if given is None else [Table(part, part, given)]
    for table in tables:
        if not isinstance(table.source, pd.DataFrame | str | os.PathLike):
            raise Error(f"{table.name} must be a DataFrame or a path, not {type(table.source).__name__}")
        if part in PLACES and isinstance(table.source, pd.DataFrame):
            table.ids = checked_ids(table.source.index, table.name)
    tell_ids_apart([table for table in tables if table.ids is not None])
    return tables


def checked_ids(index: Any, name: str) -> Any:
    if index.has_duplicates:
        repeated = index[index.duplicated()].tolist()[0]
        raise Error(f"{name}: the id {repeated!r} is repeated in the index: give each row its own")
    return index.to_flat_index()


def tell_ids_apart(tables: list[Table]) -> None:
    """Where the frames of several chains share labels, each id starts with its frame's name."""
    if len(tables) > 1 and tables[0].ids.append([table.ids for table in tables[1:]]).has_duplicates:
        for table in tables:
            table.ids = pd.Index([f"{table.name.removesuffix('.frame')} {label}" for label in table.ids])


def has_geometry(frame: pd.DataFrame) -> bool:
    return getattr(frame, "active_geometry_name", None) is not None


def add_column(frame: _native.Frame, heading: str, values: Any) -> None:
    if values.dtype.kind == "f":
        frame.add_numbers(heading, values.to_numpy(np.float64, na_value=np.nan).tobytes())
    elif values.dtype.kind == "i" and not values.hasnans:
        frame.add_integers(heading, values.to_numpy(np.int64).tobytes())
    else:
        cells = np.where(values.isna(), "", values.to_numpy(object))
        frame.add_texts(heading, list(map(str, cells)))


def add_geometries(frame: _native.Frame, geometries: Any) -> None:
    import shapely

    system = name_of_system(geometries.crs)
    shapes = np.asarray(geometries.array)
    # Coordinates are much quicker to get than a binary for each point. An empty point has none.
    if (shapely.get_type_id(shapes) == POINT).all():
        coordinates = shapely.get_coordinates(shapes)
        if len(coordinates) == len(shapes):
            frame.set_points(coordinates.tobytes(), system)
            return
    frame.set_shapes(shapely.to_wkb(shapes).tolist(), system)


def name_of_system(crs: Any) -> str | None:
    if crs is None:
        return None
    code = crs.to_epsg()
    return f"EPSG:{code}" if code else str(crs.to_wkt("WKT1_GDAL") or crs.to_wkt())
