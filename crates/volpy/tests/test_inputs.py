import json
import multiprocessing
import signal
import sys
import threading
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import volkit
from volkit import arrays


def frame(name):
    return pd.read_csv(f"fixtures/{name}.csv", index_col=0, parse_dates=True)


@pytest.mark.parametrize(
    "convert",
    [
        lambda bars: bars,
        lambda bars: bars.reset_index().iloc[::-1],
        lambda bars: bars.tz_localize("Asia/Tokyo"),
        lambda bars: bars.tz_localize("+09:00"),
        lambda bars: bars.set_axis(bars.index.date).astype(object),
        lambda bars: bars.to_period("D"),
        lambda bars: bars.rename(columns=str.title).rename_axis(None),
        lambda bars: bars.reset_index().convert_dtypes(dtype_backend="pyarrow"),
        lambda bars: pl.from_pandas(bars.reset_index()),
        lambda bars: (
            pl.from_pandas(bars.reset_index()).with_columns(pl.col("date").dt.date()).lazy()
        ),
    ],
)
def test_a_daily_frame_gives_the_files_numbers(convert):
    found = volkit.estimate(convert(frame("daily")), window=10)
    assert found.result == volkit.estimate("fixtures/daily.csv", window=10).result


@pytest.mark.parametrize(
    "convert", [lambda bars: bars, lambda bars: pl.from_pandas(bars.reset_index())]
)
def test_a_time_zone_carries_the_session_across_daylight_saving(convert):
    # These days span 10 March 2024, when New York's clocks change and Tokyo's do not.
    bars = frame("intraday").tz_localize("America/New_York")
    expected = volkit.realized("fixtures/intraday.csv")["days"]
    assert volkit.realized(convert(bars))["days"] == expected
    elsewhere = convert(bars.tz_convert("Asia/Tokyo"))
    assert (
        volkit.realized(elsewhere, session="09:30-16:00", session_tz="America/New_York")["days"]
        == expected
    )
    back = volkit.read(convert(bars)).to_frame()
    assert (back.index == bars.index).all() and str(back.index.tz) == "America/New_York"
    assert (back["close"] == bars["close"]).all()


def test_series_arrays_and_lists_are_prices_unless_told_otherwise():
    closes = frame("daily")["close"]
    expected = np.diff(np.log(closes)).std(ddof=1)
    for source in [
        closes,
        closes.rename(None),
        closes.to_numpy(),
        list(closes),
        pl.Series(closes.to_numpy()),
    ]:
        assert volkit.describe(source)["std_dev"] == pytest.approx(expected, rel=1e-12)
    returns = np.diff(np.log(closes))
    assert volkit.describe(returns, kind="returns")["std_dev"] == pytest.approx(expected, rel=1e-12)
    assert volkit.describe(returns, raw=True)["std_dev"] == pytest.approx(expected, rel=1e-12)


def test_a_missing_price_is_counted():
    bars = frame("daily")
    bars.loc[bars.index[5], "close"] = np.nan
    assert volkit.inspect(bars)["skipped"] == 1


@pytest.mark.parametrize("zone", ["America/New_York", "dateutil/America/New_York", "EST5EDT"])
def test_any_kind_of_zone_keeps_the_instants(zone):
    bars = frame("intraday").tz_localize(zone)
    assert (volkit.read(bars).to_frame().index == bars.index).all()


def test_a_frame_has_the_checksum_of_its_content():
    bars = frame("daily")[["close"]]
    checksum = volkit.describe(bars).input["sha256"]
    assert volkit.describe(pl.from_pandas(bars.reset_index())).input["sha256"] == checksum
    bars.iloc[5, 0] *= 1.01
    assert volkit.describe(bars).input["sha256"] != checksum


@pytest.mark.parametrize("zone", ["Asia/Tokyo", "CET", "+05:30", "UTC"])
@pytest.mark.parametrize("writer", ["pandas", "int96", "polars"])
def test_each_parquet_column_keeps_its_own_zone(zone, writer, tmp_path):
    bars, path = frame("daily")[["close"]], tmp_path / "bars.parquet"
    table = bars.tz_localize(zone).reset_index()
    table.insert(0, "loaded", pd.Timestamp("2024-01-01 12:00", tz="America/Los_Angeles"))
    if writer != "polars":
        table.to_parquet(path, use_deprecated_int96_timestamps=writer == "int96")
    elif zone == "+05:30":
        pytest.skip("polars has only named zones")
    else:
        pl.from_pandas(table).write_parquet(path)
    assert (volkit.read(path).to_frame().index == bars.index).all()


@pytest.mark.parametrize("kind", [pa.float32(), pa.decimal128(9, 2), pa.decimal128(38, 20)])
def test_parquet_numbers_keep_their_decimal_value(kind):
    closes = ["100.10", "-99.99", "0.07", "12345.67"]
    table = pd.DataFrame({"value": pd.arrays.ArrowExtensionArray(pa.array(closes).cast(kind))})
    found = volkit.read(table.to_parquet(), raw=True).to_frame()["value"]
    assert list(found) == [float(close) for close in closes]


def test_a_chain_may_be_a_frame():
    expected = volkit.calibrate("fixtures/chain.csv").result
    assert (
        volkit.calibrate(pd.read_csv("fixtures/chain.csv", parse_dates=[0, 1])).result == expected
    )
    assert volkit.calibrate(pl.read_csv("fixtures/chain.csv")).result == expected


def test_kernels_meet_the_reference_values():
    values = np.loadtxt("fixtures/reference/series.csv", skiprows=1)
    expected = json.loads(Path("fixtures/reference/series-expected.json").read_text())
    lags = expected["variogram"]["lags"]
    for found, wanted in [
        (arrays.dfa(values, expected["dfa"]["scales"]), expected["dfa"]["order1_both_ends"]),
        (arrays.welch(values, 512)[1], expected["welch"]["psd"]),
        (arrays.variogram(values, max(lags))[lags], expected["variogram"]["values"]),
        (arrays.autocorrelation(values, max(lags))[lags], expected["autocorrelation"]["values"]),
        (arrays.running_median(values, 11)[:30], expected["running_median"]["window11"]),
        (arrays.stable("cdf", [-1, 0], alpha=1), [0.25, 0.5]),
        (
            arrays.implied_volatility(
                "call", 10.4505835721856, spot=100, strike=100, expiry=1, rate=0.05
            ),
            [0.2],
        ),
        (arrays.realized_variance([0.01, -0.02])["value"], 5e-4),
    ]:
        np.testing.assert_allclose(found, wanted, rtol=1e-9)
    np.testing.assert_array_equal(arrays.running_median(np.arange(20)[::2], 3), np.arange(2, 17, 2))
    with pytest.raises(volkit.DataError, match="index 1"):
        arrays.implied_volatility("call", [10, 200], spot=100, strike=100, expiry=1)


def test_an_array_is_read_where_it_lies():
    values = np.random.default_rng(0).standard_normal(1_000_000)

    def peak(array):
        tracemalloc.start()
        arrays.variogram(array, 10)
        used = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return used

    assert peak(values) < 100_000 < peak(values[::-1])


def test_other_threads_run_during_an_analysis():
    data, done, turns = volkit.read("fixtures/daily.csv"), threading.Event(), []

    def count():
        while not done.wait(0.001):
            turns.append(1)

    # With so long an interval, the counter runs only when the analysis gives up the GIL.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    counter = threading.Thread(target=count)
    counter.start()
    before = len(turns)
    volkit.scaling(data, resamples=2000)
    during = len(turns) - before
    sys.setswitchinterval(interval)
    done.set()
    counter.join()
    assert during > 0


@pytest.mark.filterwarnings("ignore:.*fork")
@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
def test_threads_and_forks_change_nothing():
    volkit.set_threads(1)
    expected = volkit.scaling("fixtures/daily.csv")
    volkit.set_threads(0)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(volkit.scaling, ["fixtures/daily.csv"]).get(60) == expected


def test_dates_and_huge_returns_are_refused():
    with pytest.raises(volkit.DataError, match="datetime64"):
        volkit.estimate(np.arange(1, 500).astype("M8[D]"))
    with pytest.raises(volkit.DataError, match="another unit"):
        arrays.realized_variance([1e300, -1e300, 1e300])


def test_the_settings_hold_the_reading_keywords():
    found = volkit.estimate("fixtures/daily.csv", from_="2020-06-01", column="high")
    assert (found.settings["from"], found.settings["column"]) == ("2020-06-01", "high")


def test_ctrl_c_stops_the_work_and_the_next_call_runs():
    # A process that was started in the background ignores the signal.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
    model = {"vol": 0.2, "fast_days": 1.5, "fast_nu": 0.26, "rho": 0}
    with pytest.raises(KeyboardInterrupt):
        volkit.price("call", spot=100, strike=100, expiry=1, paths=10_000_000, **model)
    assert volkit.describe("fixtures/daily.csv")["observations"] > 0


@pytest.mark.parametrize("analysis", [volkit.describe, volkit.forecast])
def test_each_symbol_of_a_frame_gets_the_result_of_its_own_run(analysis):
    closes = {
        name: volkit.simulate("exp-ou", days=400, seed=seed).to_frame()["close"]
        for seed, name in enumerate(["KO", "T"])
    }
    wide = pd.DataFrame(closes).assign(BAD=-1.0)
    long = wide.melt(var_name="symbol", value_name="close", ignore_index=False)
    for frame in (wide, long):
        found = analysis(frame, all_symbols=True)
        assert list(found.errors) == ["BAD"] and found.errors["BAD"] in found.warnings
        assert found.result == {name: analysis(frame, symbol=name).result for name in closes}
        assert list(found.to_frame()["symbol"].unique()) == ["KO", "T"]
        assert list(analysis(frame, symbol=["T"]).result) == ["T"]
    with pytest.raises(volkit.DataError, match="BAD"):
        analysis(wide, symbol=["BAD", "NONE"])
    with pytest.raises(volkit.SettingError, match="one instrument"):
        volkit.read(wide, all_symbols=True)
