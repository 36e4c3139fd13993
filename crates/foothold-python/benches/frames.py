"""Times one market from its files and from frames, by turns.

Takes the CSV files of its customers, its sites and its stores.
"""

import sys
import time
from statistics import median
from typing import Any

import foothold
import geopandas
import pandas as pd

ROUNDS = 21
STORES = 50


def as_frame(path: str) -> pd.DataFrame:
    frame = pd.read_csv(path)
    return frame.set_index("id") if "id" in frame else frame


def as_layer(frame: pd.DataFrame) -> Any:
    points = geopandas.points_from_xy(frame.longitude, frame.latitude)
    return geopandas.GeoDataFrame(frame.drop(columns=["longitude", "latitude"]), geometry=points, crs=4326)


def main(paths: list[str]) -> None:
    frames = [as_frame(path) for path in paths]
    sources: dict[str, list[Any]] = {
        "files": paths,
        "DataFrames": frames,
        "GeoDataFrames": list(map(as_layer, frames)),
    }
    until_read: dict[str, list[float]] = {name: [] for name in sources}
    until_proven: dict[str, list[float]] = {name: [] for name in sources}
    answers = set()
    for _ in range(ROUNDS):
        for name, (customers, sites, stores) in sources.items():
            started = time.perf_counter()
            market = foothold.Market.read(customers, sites=sites, stores=stores, leader_brand="Alder")
            until_read[name].append(time.perf_counter() - started)
            result = market.solve(p=STORES, r=STORES)
            until_proven[name].append(time.perf_counter() - started)
            answers.add((result.status, result.follower_demand))
    if len(answers) > 1:
        sys.exit(f"the answers differ: {answers}")
    for name in sources:
        read = median(until_read[name])
        proven = median(until_proven[name])
        print(f"{name}\tread in {read:.3f} s, proven after {proven:.3f} s")


if __name__ == "__main__":
    main(sys.argv[1:])
