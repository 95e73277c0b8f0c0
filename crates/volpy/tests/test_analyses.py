import datetime
import inspect
import json
import os
import pickle
import re
from pathlib import Path

import pytest

import volkit

DAILY, INTRADAY, CHAIN = (f"fixtures/{name}.csv" for name in ["daily", "intraday", "chain"])


def flags(settings):
    for name, value in settings.items():
        text = ",".join(map(str, value)) if isinstance(value, list) else value
        yield f"--{name.rstrip('_').replace('_', '-')}" + ("" if value is True else f"={text}")


@pytest.mark.parametrize(
    ("name", "file", "settings"),
    [
        ("inspect", DAILY, {"from_": "2021-01-01"}),
        ("describe", DAILY, {"seed": 3}),
        ("estimate", DAILY, {"window": 20, "periods_per_year": 260}),
        ("realized", INTRADAY, {"method": "medrv", "overnight": True}),
        ("signature", INTRADAY, {}),
        ("jumps", INTRADAY, {"every": "10m"}),
        ("profile", INTRADAY, {"every": "30m", "session": "10:00-15:00"}),
        ("variogram", DAILY, {"max_lag": 30, "of": "abs-returns"}),
        ("spectrum", DAILY, {"segment": 128}),
        ("timescale", INTRADAY, {}),
        ("scaling", DAILY, {"scales": [8, 16, 32, 64], "order": 2, "seed": 1}),
        ("distribution", DAILY, {"law": ["log-normal", "inverse-gamma"]}),
        ("facts", DAILY, {"model": ["garch", "exp-ou"], "paths": 99, "seed": 2}),
        ("forecast", DAILY, {"model": "gjr", "errors": "t", "horizon": 5}),
        ("forecast", DAILY, {"model": "har", "variance_column": "true_volatility"}),
        ("backtest", DAILY, {"model": ["ewma", "har"], "horizon": [1, 5]}),
        ("calibrate", CHAIN, {"model": "multiscale", "max_wing": 1.5}),
        ("report", DAILY, {}),
        ("report", CHAIN, {}),
    ],
)
def test_each_analysis_gives_the_commands_numbers(command, name, file, settings):
    found, expected = getattr(volkit, name)(file, **settings), command(name, file, *flags(settings))
    assert found.result == expected["result"]
    assert (found.warnings, found.input) == (expected["warnings"], expected["input"])
    assert pickle.loads(pickle.dumps(found)) == found
    assert len(found.to_frame()) == len(found.to_polars()) > 0
    assert found.to_frame(typed=True).shape == found.to_polars(typed=True).shape
    assert found.to_frame(typed=True).shape == found.to_frame().shape


@pytest.mark.skipif("VOLKIT_SHARED" not in os.environ, reason="needs VOLKIT_SHARED")
def test_a_real_file_gives_the_commands_numbers(command):
    file = Path(os.environ["VOLKIT_SHARED"], "data", "spx_1min_2018.csv.gz")
    found = volkit.timescale(file, session="09:30-16:00")
    assert found.result == command("timescale", file, "--session=09:30-16:00")["result"]


def test_a_price_matches_the_reference_and_a_saved_calibration_prices_alike(command, tmp_path):
    found = volkit.price(
        "call", spot=100, strike=100, expiry=0.5, rate=0.05, vol=0.2, v2=-0.00134, v3=0.00024
    )
    assert found["price"] == pytest.approx(7.16231516333283, rel=1e-9)
    fit = volkit.calibrate(CHAIN)
    fit.save(tmp_path / "fit.json")
    terms = {"strike": 95, "expiry": 0.5, "barrier": "down-out:85"}
    expected = command(
        "price", "--type=call", "--calibration", tmp_path / "fit.json", *flags(terms)
    )
    assert volkit.price("call", calibration=fit, **terms).result == expected["result"]
    assert "ok" in set(volkit.implied(CHAIN).to_frame()["status"])


def test_a_simulation_is_labelled_and_has_its_volatility():
    prices = volkit.simulate("gbm", days=2000, vol=0.3, seed=1)
    found = volkit.estimate(pickle.loads(pickle.dumps(prices)))
    assert abs(found["parkinson"]["value"] - 0.3) < 4 * found["parkinson"]["std_error"]
    assert any("simulated" in warning for warning in found.warnings)
    assert set(prices.to_frame()["true_volatility"]) == {0.3}
    assert volkit.calibrate(volkit.simulate("chain", days=2))["dates"][1]["status"] == "ok"


def test_a_result_prints_and_shows_its_figure(tmp_path):
    named = tmp_path / "<b>.csv"
    named.write_bytes(Path(DAILY).read_bytes())
    found = volkit.estimate(named, window=5)
    assert repr(found).startswith(found.finding) and len(repr(found).splitlines()) < 70
    assert "data:image/svg+xml" in found._repr_html_() and "<b>" not in found._repr_html_()
    volkit.report(named).save(tmp_path / "page.html")
    assert "&lt;b&gt;.csv" in (tmp_path / "page.html").read_text()


def test_errors_are_exceptions_with_the_rust_message():
    with pytest.raises(volkit.DataError, match=r"line 3.*-5") as caught:
        volkit.estimate(b"Date,Close\n2024-03-04,100\n2024-03-05,-5\n2024-03-06,101\n")
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)
    with pytest.raises(volkit.DataError, match=r"missing\.csv"):
        volkit.read("missing.csv")
    with pytest.raises(volkit.SettingError, match="window"):
        volkit.estimate(DAILY, window=1)
    with pytest.raises(volkit.SettingError, match="kernel"):
        volkit.realized(INTRADAY, method="colonel")
    with pytest.raises(TypeError, match="windwo"):
        volkit.estimate(DAILY, windwo=5)


def test_the_manuals_examples_run(tmp_path, monkeypatch):
    pages = [
        Path(name).read_text()
        for name in ["docs/python.md", "docs/nightly.md", "crates/volpy/README.md"]
    ]
    (tmp_path / "fixtures").symlink_to(Path("fixtures").resolve())
    monkeypatch.chdir(tmp_path)
    examples = re.findall(r"```python\n(.*?)```", "".join(pages), re.DOTALL)
    assert len(examples) > 3
    exec("\n".join(examples), {})


@pytest.mark.parametrize(("name", "text"), volkit._native.defaults())
def test_a_signature_has_the_settings_of_its_analysis_and_no_other_default(name, text):
    if not hasattr(volkit, name):
        pytest.skip("only `analyse` runs it")
    defaults = json.loads(text)
    found = inspect.signature(getattr(volkit, name)).parameters
    data = {"data", "chain", "reading", "quotes", "variance_column", "return_column", "rivals"}
    data |= {"with_", "save", "fitted"}
    data |= {"seed"} if name == "calibrate" else set()
    quotes = volkit._settings.Quotes.__annotations__ if name in ("calibrate", "surface") else {}
    assert set(found) - data == set(defaults) - set(quotes)
    for key in set(found) - data - {"type"}:
        assert found[key].default in (None, inspect.Parameter.empty, defaults[key]), key


def test_an_analysis_runs_by_its_name():
    found = volkit.analyse("jumps", INTRADAY, every="10m", session="10:00-15:00")
    assert found == volkit.jumps(INTRADAY, every="10m", session="10:00-15:00")
    with pytest.raises(volkit.SettingError, match="must be one of inspect"):
        volkit.analyse("jump", INTRADAY)
    with pytest.raises(volkit.SettingError, match="evry"):
        volkit.analyse("jumps", INTRADAY, evry="10m")


def test_typed_tables_have_dates_flags_and_every_digit():
    found = volkit.jumps(INTRADAY)
    days, pandas, polars = found["days"], found.to_frame(typed=True), found.to_polars(typed=True)
    assert list(pandas) == polars.columns == list(found.to_frame())
    assert [pandas[name].dtype.kind for name in ["date", "jump", "variance"]] == ["M", "b", "f"]
    assert polars["date"].to_list() == [datetime.date.fromisoformat(day["date"]) for day in days]
    for name in ["jump", "variance"]:
        assert pandas[name].tolist() == polars[name].to_list() == [day[name] for day in days]
    forecast = volkit.forecast(DAILY, horizon=1)
    assert forecast.columns()["origin"].tolist() == [
        datetime.date.fromisoformat(forecast["origin"])
    ]
    assert volkit.timescale(INTRADAY).columns()["factor"][0] == "fast"


def test_a_warning_is_issued_from_the_line_of_the_call():
    with pytest.warns(volkit.VolkitWarning, match="simulated") as issued:
        found = volkit.describe("fixtures/daily.csv")
    assert [str(each.message) for each in issued] == found.warnings
    assert {each.filename for each in issued} == {__file__}


def test_parameters_and_tables_go_by_name():
    fit = volkit.forecast(volkit.simulate("garch", days=8000, alpha=0.1, beta=0.85), model="garch")
    for name, truth in [("alpha", 0.1), ("beta", 0.85)]:
        assert abs(fit.params[name] - truth) < 3 * fit.std_errors[name] < 0.06
    assert "beta" in set(fit.to_frame("parameters").iloc[:, 0])
    assert fit.to_csv(fit.tables[0]) == fit.to_csv()
    with pytest.raises(KeyError, match="the titles are"):
        fit.columns("smile")
    each = volkit.estimate("fixtures/panel.csv", symbol=["WILD"])
    assert each.params == {"WILD": volkit.estimate("fixtures/panel.csv", symbol="WILD").params}
    assert each.params["WILD"]["close_to_close"] == each["WILD"]["close_to_close"]["value"]
