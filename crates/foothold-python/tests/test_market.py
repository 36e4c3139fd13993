import json
import os
import re
import signal
import subprocess
import threading
from pathlib import Path

import foothold
import geopandas
import numpy as np
import pandas as pd
import pulp
import pytest
from spopt.locate import MCLP

ROOT = Path(__file__).parents[3]
SAMPLES = ROOT / "docs/samples"
FILES = "tracts.csv --sites sites.csv --stores stores.csv --leader-brand Alder"


def command(arguments):
    binary = os.environ.get("FOOTHOLD_BINARY", ROOT / "target/debug/foothold")
    run = subprocess.run(
        [binary, *arguments.split(), "--json"],
        cwd=SAMPLES,
        capture_output=True,
        check=True,
    )
    return json.loads(run.stdout)


def sample(name):
    return pd.read_csv(SAMPLES / f"{name}.csv", index_col=0, dtype={"GEOID": str})


def sample_market(convert=lambda frame, _: frame, **options):
    frames = {name: convert(sample(name), name) for name in ("tracts", "sites", "stores")}
    return foothold.Market.from_frames(frames.pop("tracts"), **frames, leader_brand="Alder", **options)


def towns(**columns):
    return pd.DataFrame({"x": [0, 4, 9], "y": [0, 0, 2], "weight": [5, 3, 4], **columns})


def test_every_question_has_the_command_lines_answer():
    market = sample_market(distances=pd.read_csv(SAMPLES / "times.csv", dtype={"from_id": str}))
    files = f"{FILES} --distances times.csv"
    result = market.solve(p=2, r=1, rule="huff:2", require=["C5"])
    expected = command(f"solve {files} -p 2 -r 1 --rule huff:2 --require C5")
    assert (result.status, result.leader, result.follower_demand) == (
        "optimal",
        expected["leader"],
        expected["follower_demand"],
    )
    assert command(f"solve {result.link()}")["follower_demand"] == result.follower_demand
    assert result.customers.index.equals(sample("tracts").index)
    assert result.stores["demand_won"].sum() == pytest.approx(result.total_demand)

    reply = command(f"evaluate {files} --leader C3,C7 -r 2")
    evaluated = market.evaluate(leader=["C3", "C7"], r=2)
    assert evaluated.follower_demand == reply["follower_demand"]
    assert "sites=3,7&view=play" in evaluated.link()
    ranking = market.rank(p=2, r=1)
    ranked = command(f"rank {files} -p 2 -r 1")["sites"]
    assert ranking.to_dict()["sites"] == ranked
    assert ranking.sites.worth.is_monotonic_decreasing
    assert ranking.sites.worth.to_dict() == {
        site["id"]: site["without"]["follower_demand"] - site["with"]["follower_demand"] for site in ranked
    }
    fit = market.fit(pd.read_csv(SAMPLES / "visits.csv", dtype=str))
    assert fit.decay == pytest.approx(command(f"fit {files} --visits visits.csv")["decay"])
    assert market.solve(p=2, r=1, rule=fit.rule, size_power=fit.size_power).leader == [
        "C3",
        "C5",
    ]


def test_layers_in_any_systems_come_back_as_they_were():
    def layer(frame, name):
        points = geopandas.GeoDataFrame(
            frame.drop(columns=["lon", "lat"]),
            geometry=geopandas.points_from_xy(frame.lon, frame.lat),
            crs=4326,
        )
        if name != "tracts":
            return points
        projected = points.to_crs(points.estimate_utm_crs())
        return projected.set_geometry(projected.buffer(50))

    result = sample_market(layer).solve(p=2, r=1, rule="huff:2")
    assert result.follower_demand == pytest.approx(
        sample_market().solve(p=2, r=1, rule="huff:2").follower_demand, rel=1e-5
    )
    tracts = layer(sample("tracts"), "tracts")
    assert result.customers.crs == result.stores.crs == tracts.crs
    assert result.customers.geom_equals(tracts).all()


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_covering_agrees_with_spopt():
    random = np.random.default_rng(1)
    times = random.uniform(1, 30, (40, 12))
    weights = random.integers(1, 100, 40)
    covering = MCLP.from_cost_matrix(times, weights, service_radius=8, p_facilities=3).solve(
        pulp.HiGHS(msg=False)
    )
    result = foothold.Market.from_matrix(times, weights).solve(p=3, r=0, outside=8)
    assert result.leader_demand == pytest.approx(pulp.value(covering.problem.objective))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: foothold.Market.from_matrix([1, 2], [1, 2]), "two axes"),
        (
            lambda: foothold.Market.from_matrix([[1, 2]], [1, 2]),
            "a weight for each row",
        ),
        (lambda: foothold.Market.from_matrix([["a"]]), "table of numbers"),
        (
            lambda: foothold.Market.from_matrix([[1]], [np.nan]),
            "weight must be a finite number",
        ),
        (
            lambda: foothold.Market.from_frames(towns(), weight="people"),
            'no column "people"',
        ),
        (
            lambda: foothold.Market.from_frames(towns(weight=[1, np.nan, 2])),
            "blank_weight=",
        ),
        (
            lambda: foothold.Market.from_frames(towns().set_axis(list("aab"))),
            "'a' is repeated",
        ),
        (lambda: foothold.Market.from_frames(towns(), cutof=3), "unknown keyword"),
        (lambda: foothold.Market.from_frames([1]), "must be a DataFrame"),
        (lambda: foothold.Market.read("no such file"), "can't read"),
        (
            lambda: foothold.Market.from_frames(towns()).solve(stores=3),
            "unknown setting",
        ),
        (lambda: foothold.Market.from_frames(towns()).solve(p=-1), "p=-1"),
        (
            lambda: foothold.Market.from_frames(towns()).evaluate(["Z"]),
            "no candidate site",
        ),
    ],
)
def test_bad_input_is_refused_with_its_cause(call, cause):
    with pytest.raises(foothold.Error, match=cause):
        call()


def test_remedies_are_keywords_and_doubts_are_warnings():
    stores = towns(status=["open", "closed", "open"]).drop(columns="weight")
    with pytest.raises(foothold.Error) as refusal:
        foothold.Market.from_frames(towns(), stores=stores)
    assert "2 stores already open" in repr(
        foothold.Market.from_frames(towns(), stores=stores, **refusal.value.remedies[0])
    )
    with pytest.warns(foothold.ReadingWarning, match="every weight is 1") as caught:
        foothold.Market.from_frames(towns().rename(columns={"weight": "households"}))
    assert caught[0].filename == __file__


def test_a_fit_warns_of_its_visits_and_its_offset_and_takes_no_option_about_the_market():
    times = pd.read_csv(SAMPLES / "times.csv", dtype={"from_id": str})
    market = sample_market(distances=times.assign(travel_time=times.travel_time / 60))
    visits = pd.read_csv(SAMPLES / "visits.csv", dtype={"customer": str})
    visits.loc[0, "customer"] = "elsewhere"
    with pytest.warns(foothold.ReadingWarning) as caught:
        market.fit(visits)
    outsider, offset = (str(warning.message) for warning in caught)
    assert "elsewhere" in outsider and "offset swamps" in offset
    with pytest.raises(foothold.Error, match="when the market is read"):
        market.fit(visits, cutoff=3)
    with pytest.raises(foothold.Error, match='no column "trips"'):
        market.fit(visits, columns="visits=trips")


def test_users_text_stays_text():
    labels = ["<script>1</script>", "# 2", '=3,"']
    market = foothold.Market.from_frames(towns().set_axis(labels))
    result = market.solve(p=3, r=1)
    assert list(result.customers.index) == labels
    assert "<script>" not in result._repr_html_() + market.rank(p=1, r=1)._repr_html_()


@pytest.mark.skipif(os.name == "nt", reason="Windows can't send a process its own Ctrl-C")
def test_a_run_leaves_other_threads_free_and_stops_on_ctrl_c(request):
    # A shell starts a background job with Ctrl-C ignored.
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, handler))
    market = foothold.Market.from_frames(
        pd.DataFrame(np.random.default_rng(1).uniform(0, 1000, (500, 2)), columns=["x", "y"])
    )
    has_started = threading.Event()
    threading.Thread(
        target=lambda: has_started.wait() and signal.raise_signal(signal.SIGINT),
        daemon=True,
    ).start()
    result = market.solve(p=12, r=12, time_limit=120, progress=lambda _: has_started.set())
    assert result.stopped and len(result.leader) == 12
    assert result.seconds < 120, "only the time limit stopped it"


def test_the_manuals_code_runs(monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {}
    exec(
        "".join(re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)),
        names,
    )
    assert names["result"].leader == ["C3", "C7"]
