"""Frames of every kind of column and index go in whole, and results come back on their rows."""

import foothold
import geopandas
import numpy as np
import pandas as pd
import pytest
from shapely import LineString, Point, box

pytestmark = pytest.mark.filterwarnings("error::foothold.ReadingWarning")

TOWNS = pd.DataFrame({"x": [0, 400, 900], "y": [0, 0, 200], "weight": [5, 3, 4]})
TIMES = pd.DataFrame([[1.0, 8.0], [5.0, 4.0], [9.0, 2.0]])


def layer(shapes, **columns):
    return geopandas.GeoDataFrame(columns, geometry=shapes, crs=25832)


def solve(customers, **options):
    return foothold.Market.from_frames(customers, **options).solve(p=1, r=1, rule="huff:2")


@pytest.mark.parametrize(
    "dtype", ["int8", "uint64", "float32", "Int64", "Float64", "object", "string", "category"]
)
def test_weights_may_have_any_type(dtype):
    assert solve(TOWNS.astype({"weight": dtype})).total_demand == 12
    if dtype not in ("int8", "uint64"):
        blank = TOWNS.assign(weight=pd.Series([5, None, 4]).astype(dtype))
        with pytest.raises(foothold.Error, match="row 2, column weight"):
            solve(blank)
        assert solve(blank, blank_weight=1).total_demand == 10


def test_numbers_are_never_read_by_another_columns_decimal_mark():
    assert solve(TOWNS.assign(weight=[1.234, 2.0, 3.0], remark=["1,5", "2,25", ""])).total_demand == 6.234


@pytest.mark.parametrize(
    "index",
    [
        pd.Index([2**60 + 1, 2**60 + 2, -1], name="cell"),
        pd.Index([1.0, 2.5, 3.0]),
        pd.Index([" padded ", "007", "# 3"]),
        pd.MultiIndex.from_tuples([("a", 1), ("a", 2), ("b", 1)], names=["county", "tract"]),
        pd.date_range("2020-01-01", periods=3),
    ],
)
def test_any_index_comes_back_with_its_geometry(index):
    towns = layer([Point(0, 0), Point(400, 0), box(800, 100, 1000, 300)], weight=[5, 3, 4], id=list("ABC"))
    result = solve(towns.set_axis(index))
    assert result.customers.index.equals(index) and result.customers.index.names == index.names
    assert list(result.customers.geometry) == list(towns.geometry)
    assert result.follower_demand == solve(TOWNS).follower_demand


def test_a_column_may_be_named_as_the_id():
    towns = layer([Point(0, 0), Point(400, 0), Point(900, 200)], weight=[5, 3, 4], code=[2, 0, 1])
    plots = layer([Point(0, 50), Point(800, 50)]).set_axis(["West", "East"])
    times = pd.DataFrame(
        {"from": [2, 0, 1] * 2, "to": ["West"] * 3 + ["East"] * 3, "time": TIMES.T.stack().values}
    )
    result = solve(towns, sites=plots, distances=times, id="code")
    assert (
        result.follower_demand
        == foothold.Market.from_matrix(TIMES, [5, 3, 4]).solve(p=1, r=1, rule="huff:2").follower_demand
    )
    assert result.customers.geom_equals(towns).all()
    assert set(result.stores.index) <= {"West", "East"}


@pytest.mark.parametrize("labels", [None, ["West", "East"], [7, 3]])
def test_a_frame_of_distances_is_joined_by_its_labels(labels):
    plots = pd.DataFrame({"name": ["Mill", "Yard"]}, index=labels)
    times = TIMES if labels is None else TIMES.set_axis(labels, axis=1).iloc[::-1, ::-1]
    expected = foothold.Market.from_matrix(TIMES, TOWNS.weight).solve(p=1, r=0, outside=4.5)
    result = foothold.Market.from_frames(TOWNS[["weight"]], sites=plots, distances=times).solve(
        p=1, r=0, outside=4.5
    )
    assert (result.leader_demand, result.leader_sites) == (expected.leader_demand, expected.leader_sites)


def test_chains_that_share_labels_keep_their_own_stores():
    chains = {"Alder": layer([Point(0, 9)]), "Birch": layer([Point(900, 9)])}
    stores = solve(TOWNS, stores=chains, leader_brand="Alder").stores
    existing = stores[stores.store == "existing"]
    assert list(zip(existing.firm, existing.geometry.x, strict=True)) == [("leader", 0), ("follower", 900)]


@pytest.mark.parametrize(
    ("shape", "cause"),
    [(None, "no geometry"), (Point(), "no geometry"), (LineString([(0, 0), (1, 1)]), "a line")],
)
def test_a_row_that_is_no_place_is_named(shape, cause):
    with pytest.raises(foothold.Error, match=f"row 2.*{cause}"):
        solve(layer([Point(0, 0), shape, Point(900, 200)], weight=[5, 3, 4]))


def test_a_matrix_needs_its_own_label_for_each_row_and_some_of_each():
    with pytest.raises(foothold.Error, match="'a' is repeated"):
        foothold.Market.from_matrix(TIMES.set_axis(list("aab")))
    for shape in [(0, 2), (2, 0)]:
        with pytest.raises(foothold.Error, match="there (is|are) no"):
            foothold.Market.from_matrix(np.ones(shape)).solve()


@pytest.mark.parametrize("in_degrees", [False, True])
def test_rows_from_files_keep_their_own_places_beside_a_layer_with_the_same_ids(tmp_path, in_degrees):
    def places(*eastings):
        return layer([Point(500_000 + x, 5_800_000) for x in eastings])

    def saved(name, frame):
        points = frame.geometry.to_crs(4326) if in_degrees else frame.geometry
        axes = ("lon", "lat") if in_degrees else ("x", "y")
        table = pd.DataFrame(dict(zip(axes, (points.x, points.y), strict=True)))
        table.to_csv(tmp_path / name, index_label="id")
        return tmp_path / name

    towns = places(0, 400, 900).assign(weight=1)
    stores = [places(222), saved("shops.csv", places(333))]
    market = foothold.Market.from_frames(towns, sites=saved("plots.csv", places(111)), stores=stores)
    result = market.solve(p=1, r=1)
    assert sorted(result.stores.geometry.x - 500_000) == pytest.approx([111, 111, 222, 333], abs=0.1)
    assert result.stores.crs == towns.crs
