import os
from pathlib import Path

import dask
import fsspec
import pandas as pd
import pytest
from distributed import Client, LocalCluster

import volkit
from volkit.dask import map_files, map_symbols


def symbols(count):
    bars = {
        f"S{n:03}": volkit.simulate("exp-ou", days=300, seed=n).to_frame() for n in range(count)
    }
    bars["S001"].iloc[7, 3] = -1.0
    return pd.concat(bars, names=["symbol"]).reset_index()


def test_a_cluster_that_loses_a_worker_gives_the_table_of_one_process(tmp_path):
    symbols(200).to_parquet(tmp_path / "bars", partition_cols=["symbol"])
    with dask.config.set(scheduler="synchronous"):
        expected = map_symbols(volkit.estimate, tmp_path / "bars")
    assert expected["symbol"].nunique() == 200 and len(expected) == 199 * 5 + 1
    assert list(expected.dropna(subset="error")["symbol"]) == ["S001"]

    log, stopped = tmp_path / "log", tmp_path / "stopped"

    def estimate_and_stop_once(source):
        with log.open("a") as lines:
            lines.write(f"{os.getpid()}\n")
        if len(log.read_text().split()) >= 100:
            try:
                stopped.touch(exist_ok=False)
            except FileExistsError:
                pass
            else:
                os._exit(1)
        return volkit.estimate(source)

    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    with LocalCluster(**options) as cluster, Client(cluster):
        found = map_symbols(estimate_and_stop_once, tmp_path / "bars")
    calls = log.read_text().split()
    assert stopped.exists() and len(calls) > 200
    assert len(set(calls)) >= 2 and str(os.getpid()) not in calls
    pd.testing.assert_frame_equal(found, expected)


def test_a_bad_file_gives_a_row_and_a_bad_setting_raises():
    table = map_files(volkit.describe, ["missing.csv", Path("fixtures/daily.csv")])
    assert "missing.csv" in table["error"][0] and table["error"][1:].isna().all()
    assert list(table.columns[:2]) == ["file", "statistic"]
    with pytest.raises(volkit.SettingError):
        map_files(volkit.estimate, ["fixtures/daily.csv"], window=1)


def test_other_file_systems_give_the_same_numbers(tmp_path):
    bars = symbols(3)
    bars.to_parquet(tmp_path / "bars", partition_cols=["symbol"])
    fsspec.filesystem("memory").put(str(tmp_path / "bars"), "/bars", recursive=True)
    remote, local = (
        map_symbols(volkit.estimate, root) for root in ["memory://bars", tmp_path / "bars"]
    )
    pd.testing.assert_series_equal(remote["volatility"], local["volatility"])
    fsspec.filesystem("memory").put("fixtures/daily.csv", "/daily.csv")
    found = map_files(volkit.estimate, ["memory://daily.csv"])["volatility"]
    pd.testing.assert_series_equal(
        found, volkit.estimate("fixtures/daily.csv").to_frame()["volatility"]
    )
