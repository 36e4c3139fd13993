"""Results as frames, with the index, geometry and system of the frames that came in."""

import json
from collections.abc import Hashable
from typing import Any

import pandas as pd

from ._tables import Table, has_geometry

Rows = dict[str, tuple[Hashable, Any]]
"""Each row's label and geometry, by its id."""


def as_id(value: Any) -> str:
    """A value as the library writes it in a cell."""
    is_whole = isinstance(value, float) and value.is_integer()
    return str(int(value)) if is_whole else str(value).strip()


def as_frame(geojson: str, ids: list[tuple[str, bool]], tables: list[Table]) -> pd.DataFrame:
    """`ids` has each row's own id, and whether it is a store that was open already."""
    result = pd.DataFrame([feature["properties"] for feature in json.loads(geojson)["features"]])
    if result.empty:
        return result
    places = [table for table in tables if table.part in ("customers", "sites")]
    stores = [table for table in tables if table.part == "stores"]
    frames = [table.source for table in places + stores if isinstance(table.source, pd.DataFrame)]
    systems = [frame.crs for frame in frames if has_geometry(frame)]
    system = next((crs for crs in systems if crs is not None), None)
    rows_of_places = rows_by_id(places, system)
    rows_of_stores = rows_of_places | rows_by_id(stores, system)
    rows = [
        (rows_of_stores if is_store else rows_of_places).get(key, (label, None))
        for (key, is_store), label in zip(ids, result.pop("id"), strict=True)
    ]
    result.index = pd.Index([label for label, _ in rows])
    names = {tuple(frame.index.names) for frame in frames}
    if len(names) == 1 and result.index.nlevels == frames[0].index.nlevels:
        result.index.names = frames[0].index.names
    if not systems:
        return result
    import geopandas

    layer: pd.DataFrame = geopandas.GeoDataFrame(result, geometry=[shape for _, shape in rows], crs=system)
    return layer


def rows_by_id(tables: list[Table], system: Any) -> Rows:
    """Of two tables with one id, the last counts."""
    rows: Rows = {}
    for table in tables:
        frame: Any = table.source
        if table.ids is None:
            continue
        shapes = [None] * len(frame)
        if has_geometry(frame):
            shapes = frame.geometry if frame.crs is None else frame.geometry.to_crs(system)
        rows.update(zip(map(as_id, table.ids), zip(frame.index, shapes, strict=True), strict=True))
    return rows
