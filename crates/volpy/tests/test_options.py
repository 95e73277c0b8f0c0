import datetime
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest

import volkit

FIXTURES = Path(__file__).parents[3] / "fixtures"
BOOK = FIXTURES / "book.csv"
NUMBERS = ["price", "volatility", "delta", "gamma", "vega", "theta", "rho"]

pytestmark = pytest.mark.filterwarnings("ignore::volkit.VolkitWarning")


@pytest.fixture(scope="module")
def surface():
    return volkit.surface(FIXTURES / "chain.csv")


def test_a_surface_has_its_tables_and_is_saved(surface, tmp_path):
    assert list(surface.to_frame("maturities")["days"][:5]) == [30, 60, 90, 180, 365]
    quotes = volkit.surface(FIXTURES / "chain.csv", table="quotes").to_frame(typed=True)
    assert (quotes["inside_spread"] == quotes["price"].between(quotes["bid"], quotes["ask"])).all()
    assert (quotes["status"] == "ok").sum() == sum(date["used"] for date in surface["dates"])
    surface.save(tmp_path / "surface.json")
    saved = volkit.price(book=BOOK, surface=tmp_path / "surface.json")
    assert saved.result == volkit.price(book=BOOK, surface=surface).result


def test_a_file_a_frame_and_arrays_give_the_same_marks(surface):
    expected = volkit.price(book=BOOK, surface=surface).to_frame(typed=True)
    frame = pd.read_csv(BOOK, parse_dates=["expiry"])
    for book in [frame, pd.read_csv(BOOK), pl.read_csv(BOOK, try_parse_dates=True)]:
        assert volkit.price(book=book, surface=surface).to_frame(typed=True).equals(expected)
    dates = frame["expiry"]
    for expiry in [dates, list(dates.dt.date), list(dates.astype(str)), expected["expiry"]]:
        marks = volkit.arrays.price(
            frame["type"], strike=frame["strike"], expiry=expiry, surface=surface
        )
        assert all(np.array_equal(marks[name], expected[name]) for name in NUMBERS)
    one = volkit.price(strike=100, expiry=datetime.date(2024, 3, 15), surface=surface)
    assert one["price"] == expected["price"][0]


def test_a_bad_contract_in_an_array_gets_a_status_and_a_warning():
    terms = {"spot": 100, "vol": 0.2, "rate": 0.05}
    with pytest.warns(volkit.VolkitWarning, match="line . has no mark"):
        marks = volkit.arrays.price(
            ["call", "cal", "put", "put"],
            strike=[100, 100, np.nan, 90],
            expiry=[1, 1, 1, 0],
            **terms,
        )
    assert list(marks["status"]) == ["ok", "invalid_input", "invalid_input", "expired"]
    assert marks["price"][0] == pytest.approx(10.4505835721856)
    assert np.isnan(marks["price"][1:]).all()
    with pytest.raises(volkit.DataError, match="one for each"):
        volkit.arrays.price("call", strike=[1, 2], expiry=[1, 2, 3], **terms)


def test_the_two_factor_model_prices_a_barrier_with_an_error(surface):
    fit = volkit.calibrate(FIXTURES / "chain.csv", model="two-factor", from_="2024-01-04", seed=1)
    assert fit.settings["seed"] == 1
    terms = {"strike": 100, "expiry": 0.2, "calibration": fit, "paths": 4096}
    barrier = volkit.price(barrier="up-out:110", **terms)
    assert 0 < barrier["std_error"] < barrier["price"] < volkit.price(**terms)["price"]
    with pytest.raises(volkit.SettingError, match="one fit"):
        volkit.price(surface=surface, **terms)
