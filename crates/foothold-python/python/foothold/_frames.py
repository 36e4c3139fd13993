"""Frames as the tables that the library reads, and its results as frames again."""

import json
import os
from collections.abc import Hashable, Mapping
from typing import Any

import pandas as pd

from ._errors import Error

Source = pd.DataFrame | str | os.PathLike[str]
"""A frame, or the path of a file."""

INDEX = "index"
"""The heading under which a frame's index is written."""


def has_geometry(frame: pd.DataFrame) -> bool:
    return getattr(frame, "active_geometry_name", None) is not None


def as_table(source: Source, name: str, lists_places: bool) -> str | tuple[str, bytes]:
    """A path, or a frame's name and bytes."""
    if isinstance(source, str | os.PathLike):
        return os.fspath(source)
    if not isinstance(source, pd.DataFrame):
        raise Error(f"{name} must be a DataFrame or a path, not {type(source).__name__}")
    if not lists_places:
        has_labels = not isinstance(source.index, pd.RangeIndex)
        return name, source.to_csv(index=has_labels).encode()
    if source.index.has_duplicates:
        repeated = source.index[source.index.duplicated()][0]
        raise Error(f"{name}: the id {repeated!r} is repeated in the index: give each row its own")
    frame = source.rename(columns={INDEX: f"{INDEX}_column"})
    frame.insert(0, INDEX, [str(label) for label in source.index])
    if has_geometry(frame):
        return name, as_geojson(frame).encode()
    # An id that starts with # would pass for a comment in the first column.
    reordered = frame.iloc[:, [*range(1, frame.shape[1]), 0]]
    return name, ("sep=,\n" + reordered.to_csv(index=False)).encode()


def as_geojson(frame: Any) -> str:
    collection = frame.to_geo_dict(na="null", drop_id=True)
    if frame.crs is None:
        collection["crs"] = "planar"
    elif code := frame.crs.to_epsg():
        collection["crs"] = f"EPSG:{code}"
    else:
        collection["crs"] = frame.crs.to_wkt("WKT1_GDAL") or frame.crs.to_wkt()
    return json.dumps(collection, default=str)


def as_frame(
    geojson: str,
    ids: list[tuple[str, bool]],
    places: list[pd.DataFrame],
    stores: list[pd.DataFrame],
) -> pd.DataFrame:
    """A table of results, with the index, geometry and system of the frames that its rows came from."""
    table = pd.DataFrame([feature["properties"] for feature in json.loads(geojson)["features"]])
    if table.empty or not places:
        return table if table.empty else table.set_index("id")
    frames = [*stores, *places]
    system = next((frame.crs for frame in reversed(frames) if has_geometry(frame)), None)
    rows_of_places = rows_by_id(places, system)
    rows_of_stores = {**rows_of_places, **rows_by_id(stores, system)}
    rows = [(rows_of_stores if is_store else rows_of_places).get(key, (key, None)) for key, is_store in ids]
    table = table.drop(columns="id")
    table.index = pd.Index([label for label, _ in rows])
    if table.index.nlevels == places[0].index.nlevels:
        table.index.names = places[0].index.names
    if not any(has_geometry(frame) for frame in frames):
        return table
    import geopandas

    layer: pd.DataFrame = geopandas.GeoDataFrame(table, geometry=[shape for _, shape in rows], crs=system)
    return layer


def rows_by_id(frames: list[Any], system: Any) -> Mapping[str, tuple[Hashable, Any]]:
    """Each row's label and geometry. Of two frames with one id, the first counts."""
    rows: dict[str, tuple[Hashable, Any]] = {}
    for frame in reversed(frames):
        shapes = [None] * len(frame)
        if has_geometry(frame):
            can_convert = frame.crs is not None and system is not None
            shapes = frame.geometry.to_crs(system) if can_convert else frame.geometry
        rows.update((str(label), (label, shape)) for label, shape in zip(frame.index, shapes, strict=True))
    return rows
