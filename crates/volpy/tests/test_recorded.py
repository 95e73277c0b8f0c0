"""Every function's whole output on the fixtures, against `fixtures/recorded/python.jsonl`.

An output may gain fields. After a correction, `VOLKIT_RECORD=1` records anew.
"""

import json
import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import volkit
import volkit.dask
from volkit import arrays

RECORD = Path(__file__).parents[3] / "fixtures/recorded/python.jsonl"
DAILY, INTRADAY, CHAIN = (f"fixtures/{name}.csv" for name in ["daily", "intraday", "chain"])
WAVE = np.sin(np.arange(200.0) ** 2)
CALLS = {
    "read": lambda: volkit.read(INTRADAY, tz="America/New_York"),
    "inspect": lambda: volkit.inspect(DAILY),
    "describe": lambda: volkit.describe(DAILY),
    "estimate": lambda: volkit.estimate(DAILY, window=20, last=30),
    "realized": lambda: volkit.realized(INTRADAY),
    "signature": lambda: volkit.signature(INTRADAY),
    "jumps": lambda: volkit.jumps(INTRADAY),
    "profile": lambda: volkit.profile(INTRADAY),
    "variogram": lambda: volkit.variogram(DAILY),
    "spectrum": lambda: volkit.spectrum(DAILY),
    "timescale": lambda: volkit.timescale(INTRADAY),
    "scaling": lambda: volkit.scaling(DAILY),
    "distribution": lambda: volkit.distribution(DAILY),
    "facts": lambda: volkit.facts(DAILY),
    "forecast": lambda: volkit.forecast(DAILY),
    "backtest": lambda: volkit.backtest(DAILY, model=["ewma", "har"]),
    "covariance": lambda: volkit.covariance("fixtures/panel.csv"),
    "portfolio": lambda: volkit.portfolio("fixtures/panel.csv", weights="fixtures/weights.csv"),
    "report": lambda: volkit.report(CHAIN),
    "implied": lambda: volkit.implied(CHAIN),
    "calibrate": lambda: volkit.calibrate(CHAIN),
    "price": lambda: volkit.price("put", spot=100, strike=90, expiry=0.5, vol=0.2, v3=0.0004),
    "simulate": lambda: volkit.simulate("exp-ou", days=3),
    "simulate chain": lambda: volkit.simulate("chain"),
    "a frame": lambda: volkit.estimate(pd.read_csv(DAILY, index_col=0, parse_dates=True)).result,
    "map_files": lambda: volkit.dask.map_files(volkit.estimate, [DAILY]),
    "running_median": lambda: arrays.running_median(WAVE[:20], 5),
    "autocorrelation": lambda: arrays.autocorrelation(WAVE, 5),
    "arrays.variogram": lambda: arrays.variogram(WAVE, 5),
    "welch": lambda: arrays.welch(WAVE, 16),
    "dfa": lambda: arrays.dfa(WAVE, [8, 16]),
    "realized_variance": lambda: arrays.realized_variance(WAVE / 100),
    "stable": lambda: arrays.stable("cdf", [0, 1], alpha=1.5),
    "implied_volatility": lambda: arrays.implied_volatility(
        "call", [8, 9], spot=100, strike=100, expiry=1
    ),
    "surface": lambda: volkit.surface(CHAIN, from_="2024-01-04"),
    "arrays.price": lambda: arrays.price("put", strike=[90, 100], expiry=1, spot=100, vol=0.2),
}


def plain(value):
    """`value` as JSON. A frame keeps the kind of each column, its length, and its first 30 rows."""
    if isinstance(value, volkit.Result):
        names = ["title", "finding", "result", "settings", "warnings", "input", "tables"]
        places = range(len(value.tables))
        return plain({name: getattr(value, name) for name in names}) | {
            "pandas": [plain(value.to_frame(place)) for place in places],
            "polars": [list(map(str, value.to_polars(place).schema.items())) for place in places],
        }
    if isinstance(value, volkit.Data):
        return plain(value.to_frame().reset_index())
    if isinstance(value, pd.DataFrame):
        return {
            name: [cells.dtype.kind, len(cells), plain(cells[:30].tolist())]
            for name, cells in value.items()
        }
    if isinstance(value, dict):
        return {name: plain(each) for name, each in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [plain(each) for each in value]
    if isinstance(value, float):
        return None if np.isnan(value) else float(f"{value:.6e}")
    return str(value) if isinstance(value, pd.Timestamp | type(pd.NaT)) else value


def assert_holds(recorded, found, path):
    if isinstance(recorded, dict):
        for name, value in recorded.items():
            assert_holds(value, found[name], f"{path}.{name}")
    elif isinstance(recorded, list):
        for place, pair in enumerate(zip(recorded, found, strict=True)):
            assert_holds(*pair, f"{path}[{place}]")
    elif isinstance(recorded, float):
        assert found == pytest.approx(recorded, rel=1e-4), path
    else:
        assert (type(found), found) == (type(recorded), recorded), path


def test_every_function_has_a_record():
    if os.environ.get("VOLKIT_RECORD"):
        lines = (json.dumps([name, plain(call())]) + "\n" for name, call in CALLS.items())
        RECORD.write_text("".join(lines))
    functions = {name for name in volkit.__all__ + arrays.__all__ if name.islower()}
    assert functions - set(CALLS) == {"analyse", "arrays", "set_threads"}


@pytest.mark.parametrize("name", CALLS)
def test_each_function_gives_its_recorded_output(name):
    recorded = dict(map(json.loads, RECORD.read_text().splitlines()))
    assert_holds(recorded[name], plain(CALLS[name]()), name)
