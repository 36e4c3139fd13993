"""Results as frames, with the index, geometry and system of the frames that came in."""

import io
import json
from collections import Counter
from collections.abc import Hashable
from typing import Any

import pandas as pd

from ._tables import PLACES, Table, has_geometry

Row = tuple[Hashable, Any]
"""A row's label and geometry."""


def as_id(value: Any) -> str:
    """A value as the library writes it in a cell."""
    is_whole = isinstance(value, float) and value.is_integer()
    return str(int(value)) if is_whole else str(value).strip()


def as_frame(geojson: str, ids: list[tuple[str, bool]], tables: list[Table]) -> pd.DataFrame:
    """`ids` has each row's own id, and whether it is a store that was open already."""
    result = pd.DataFrame([feature["properties"] for feature in json.loads(geojson)["features"]])
    if result.empty:
        return result
    frames = [
        table.source for table in tables if table.part in PLACES and isinstance(table.source, pd.DataFrame)
    ]
    systems = [frame.crs for frame in frames if has_geometry(frame)]
    system = next((crs for crs in systems if crs is not None), None)
    found = find_rows(ids, tables, system)
    rows = [row or (label, None) for row, label in zip(found, result.pop("id"), strict=True)]
    result.index = pd.Index([label for label, _ in rows])
    names = {tuple(frame.index.names) for frame in frames}
    if len(names) == 1 and result.index.nlevels == frames[0].index.nlevels:
        result.index.names = frames[0].index.names
    return with_geometry(result, [shape for _, shape in rows], geojson, system) if systems else result


def find_rows(ids: list[tuple[str, bool]], tables: list[Table], system: Any) -> list[Row | None]:
    """Each place's row in the frames of its own part, or in the customers' if there is no such part."""

    def rows_of(part: str) -> dict[str, Row]:
        own = [table for table in tables if table.part == part]
        return rows_by_id(own or [table for table in tables if table.part == "customers"], system)

    sites = rows_of("sites")
    # A store from a file may have the id of one from a frame, and then neither can be told from the other.
    uses = Counter(key for key, is_store in ids if is_store)
    stores = {key: row for key, row in rows_of("stores").items() if uses[key] == 1} if uses else {}
    return [(stores if is_store else sites).get(key) for key, is_store in ids]


def with_geometry(result: pd.DataFrame, shapes: list[Any], geojson: str, system: Any) -> pd.DataFrame:
    """A row that came from no layer gets the point at which the library has it."""
    import geopandas

    if any(shape is None for shape in shapes):
        points = geopandas.read_file(io.BytesIO(geojson.encode())).geometry
        # Unless the library has turned the places into degrees, all share one plane.
        if system is not None and points.crs.is_geographic:
            points = points.to_crs(system)
        shapes = [point if shape is None else shape for shape, point in zip(shapes, points, strict=True)]
    layer: pd.DataFrame = geopandas.GeoDataFrame(result, geometry=shapes, crs=system)
    return layer


def rows_by_id(tables: list[Table], system: Any) -> dict[str, Row]:
    rows: dict[str, Row] = {}
    for table in tables:
        frame: Any = table.source
        if table.ids is None:
            continue
        shapes = [None] * len(frame)
        if has_geometry(frame):
            shapes = frame.geometry if frame.crs is None else frame.geometry.to_crs(system)
        rows.update(zip(map(as_id, table.ids), zip(frame.index, shapes, strict=True), strict=True))
    return rows
