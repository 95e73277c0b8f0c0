import numpy as np
import pandas as pd
import polars as pl
import pytest
from skfolio.optimization import MeanRisk
from skfolio.prior import EmpiricalPrior
from sklearn.base import clone
from sklearn.covariance import ledoit_wolf

import volkit
from volkit.estimators import Covariance

PANEL = "fixtures/panel.csv"
pytestmark = pytest.mark.filterwarnings("ignore::volkit.VolkitWarning")


def closes():
    rows = pd.read_csv(PANEL, parse_dates=["date"], float_precision="round_trip")
    return rows.pivot(index="date", columns="symbol", values="close")


def log_returns():
    return np.log(closes()).diff().iloc[1:]


@pytest.mark.parametrize("flags", [{}, {"model": "dcc", "horizon": 5}, {"half_life": 30}])
def test_a_forecast_is_the_commands(command, flags):
    words = [
        word for name, value in flags.items() for word in ("--" + name.replace("_", "-"), value)
    ]
    assert (
        volkit.covariance(PANEL, **flags).result == command("covariance", PANEL, *words)["result"]
    )
    assert volkit.portfolio(PANEL, **flags).result == command("portfolio", PANEL, *words)["result"]


def test_every_shape_of_the_data_gives_one_labelled_matrix():
    wide = closes()
    expected = volkit.covariance(PANEL).covariance.loc[wide.columns, wide.columns]
    for data, reading in [
        (wide, {}),
        (wide[wide.columns[::-1]], {}),
        (pl.read_csv(PANEL, try_parse_dates=True), {}),
        ([wide[symbol].dropna() for symbol in wide], {}),
        (log_returns(), {"kind": "returns"}),
        (wide.pct_change().iloc[1:], {"kind": "returns", "simple_returns": True}),
    ]:
        found = volkit.covariance(data, **reading).covariance
        np.testing.assert_allclose(found.loc[wide.columns, wide.columns], expected, rtol=1e-6)
    assert list(volkit.covariance(wide, symbol=["WILD", "CALM"]).correlation) == ["WILD", "CALM"]
    with pytest.raises(volkit.DataError, match="no dates or symbols"):
        volkit.covariance(wide.to_numpy())


def test_weights_are_a_dict_a_series_or_a_file(tmp_path):
    weights, file = pd.Series({"CALM": 1.2, "WILD": -0.2}), tmp_path / "weights.csv"
    weights.rename_axis("symbol").to_csv(file, header=["weight"])
    matrix = volkit.covariance(PANEL).covariance.loc[weights.index, weights.index]
    for given in [weights, dict(weights), file]:
        found = volkit.portfolio(PANEL, weights=given)
        assert found["volatility"] == pytest.approx(np.sqrt(252 * weights @ matrix @ weights))
        assert found.contributions["volatility"].sum() == pytest.approx(found["volatility"])
        assert found.contributions.loc["WILD", "weight"] == pytest.approx(-0.2)
    with pytest.raises(volkit.DataError, match="NONE"):
        volkit.portfolio(PANEL, weights={"NONE": 1})
    with pytest.raises(volkit.SettingError, match="a number for each symbol"):
        volkit.portfolio(PANEL, weights=[0.5, 0.5])


def test_a_saved_model_goes_on(tmp_path):
    wide, model = closes(), tmp_path / "model.json"
    volkit.covariance(wide[:-20], model="ewma", save=model)
    later = volkit.covariance(wide[-25:], fitted=model)
    np.testing.assert_allclose(later.covariance, volkit.covariance(wide, model="ewma").covariance)


def test_the_estimator_gives_the_forecast_in_the_unit_of_its_returns():
    returns, expected = log_returns(), volkit.covariance(closes(), horizon=5).covariance
    estimator = clone(Covariance(horizon=5))
    np.testing.assert_allclose(estimator.fit(returns).covariance_, expected, rtol=1e-6)
    assert list(estimator.feature_names_in_) == list(returns)
    np.testing.assert_allclose(
        estimator.fit(100 * returns.to_numpy()).covariance_, 1e4 * expected, rtol=1e-6
    )
    assert not hasattr(estimator, "feature_names_in_")


def test_an_asset_without_a_forecast_is_nan_and_is_named():
    returns = log_returns()
    returns.loc[returns.index[-30:], "WILD"] = np.nan
    with pytest.warns(volkit.VolkitWarning, match="no forecast.*WILD"):
        matrix = Covariance().fit(returns).covariance_
    assert np.isnan(np.diag(matrix)).tolist() == [False, False, True]


def test_the_sample_model_is_scikit_learns_ledoit_wolf_of_scaled_returns():
    draws = np.random.default_rng(0).standard_normal((60, 21))
    returns = (draws[:, 1:] + 0.5 * draws[:, :1]) * np.linspace(0.01, 0.03, 20)
    sizes = np.sqrt((returns**2).mean(axis=0))
    shrunk, share = ledoit_wolf(returns / sizes, assume_centered=True)
    assert 0.1 < share < 0.9
    found = Covariance("sample").fit(returns).covariance_
    np.testing.assert_allclose(found, shrunk * np.outer(sizes, sizes), rtol=1e-9)


def test_skfolio_finds_the_least_variance_of_the_forecast():
    returns = log_returns().dropna()
    prior = EmpiricalPrior(covariance_estimator=Covariance())
    weights = (
        MeanRisk(prior_estimator=prior, min_weights=None, max_weights=None).fit(returns).weights_
    )
    expected = np.linalg.solve(Covariance().fit(returns).covariance_, np.ones(3))
    np.testing.assert_allclose(weights, expected / expected.sum(), atol=1e-4)
