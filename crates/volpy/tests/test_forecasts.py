import datetime

import pandas as pd
import pytest

import volkit

DAILY, PANEL = "fixtures/daily.csv", "fixtures/panel.csv"


def bars():
    return pd.read_csv(DAILY, index_col=0, parse_dates=True)


def test_a_saved_model_goes_on_as_in_the_command(command, tmp_path):
    model, days = tmp_path / "model.json", bars()
    volkit.forecast(days[:900], save=model, no_intervals=True)
    later = volkit.forecast(days[895:], fitted=model, level=0.975, value=1e6)
    flags = ["--fitted", model, "--level", 0.975, "--value", 1e6, "--from", days.index[900].date()]
    assert later.result == command("forecast", DAILY, *flags)["result"]
    assert later["days_since_fit"] == 100
    assert set(later.to_frame("position")["side"]) == {"long", "short"}
    with pytest.raises(volkit.DataError, match=r"gap|missing"):
        volkit.forecast(days[950:], fitted=model)
    paths = volkit.simulate(fitted=model, paths=3, days=5).to_frame()
    assert list(paths["path"]) == [1] * 5 + [2] * 5 + [3] * 5
    assert paths.index[0] == days.index[900]


def test_each_symbol_has_its_own_saved_model(tmp_path):
    first = volkit.forecast(PANEL, all_symbols=True, save=tmp_path / "models", to="2022-10-31")
    later = volkit.forecast(PANEL, all_symbols=True, fitted=tmp_path / "models")
    assert later.params == first.params and list(later.params) == ["CALM", "LATE", "WILD"]
    assert later["WILD"]["origin"] > first["WILD"]["origin"]


def test_a_regressor_is_a_file_a_series_or_a_list_of_dates(command, tmp_path):
    days, calendar = bars(), tmp_path / "events.csv"
    dates = days.index[::21]
    calendar.write_text("date\n" + "".join(f"{date:%Y-%m-%d}\n" for date in dates))
    flags = ["--with", DAILY, "--with", calendar, "--with-column", "true_volatility"]
    expected = command("forecast", DAILY, *flags, "--with-column", "auto")["result"]["forecasts"]
    from_file = volkit.Regressor(DAILY, column="true_volatility")
    for given in [
        [from_file, calendar],
        [days["true_volatility"], dates],
        [from_file, [datetime.date.fromisoformat(f"{date:%Y-%m-%d}") for date in dates]],
    ]:
        assert volkit.forecast(DAILY, with_=given)["forecasts"] == expected
    assert volkit.forecast(DAILY, with_=from_file)["forecasts"] != expected
    ranked = volkit.backtest(DAILY, model="log-har", with_=from_file).to_frame("models")
    assert list(ranked["model"]) == ["log-har-x", "log-har"]


def test_histories_are_dated_tables():
    past = volkit.forecast(DAILY, model="gjr", history=True).to_frame("history", typed=True)
    assert past["date"].iloc[-1] == bars().index[-1]
    assert past["residual"].std() == pytest.approx(1, abs=0.05)
    tested = volkit.backtest(DAILY, model="har", history=True)
    days = tested.to_frame("history", typed=True).query("model == 'har'")
    score = next(each for each in tested["models"] if each["model"] == "har")
    assert ((days["forecast"] - days["outcome"]) ** 2).mean() == pytest.approx(score["mse"])
