"""Covariance and portfolios. Each keyword is the flag of that name, and None is its default."""

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias, Unpack

from volkit import _frames, _native
from volkit._data import Data, Source, prices
from volkit._errors import DataError, SettingError
from volkit._result import Result
from volkit._settings import Reading, encode

if TYPE_CHECKING:
    import pandas as pd

Weights: TypeAlias = "Mapping[str, float] | pd.Series[float] | str | os.PathLike[str]"


class Covariance(Result):
    """A covariance, forecast or measured, or the backtest of its models."""

    def _square(self, name: str) -> "pd.DataFrame":
        import pandas as pd

        if name not in self.result:
            raise AttributeError(f"a backtest has no {name}; its scores are in to_frame('models')")
        return pd.DataFrame(self[name], index=self["symbols"], columns=self["symbols"])

    @property
    def covariance(self) -> "pd.DataFrame":
        """The covariance of daily log returns, not annualised, labelled by symbol."""
        return self._square("covariance")

    @property
    def correlation(self) -> "pd.DataFrame":
        """The correlations in it."""
        return self._square("correlation")


class Portfolio(Result):
    """A portfolio's risk, or its backtest."""

    @property
    def contributions(self) -> "pd.DataFrame":
        """Each symbol's `weight`, its part of the `volatility`, and that as a `share`."""
        if "contributions" not in self.result:
            raise AttributeError("a backtest has no contributions; see to_frame('models')")
        return self.to_frame("contributions", typed=True).set_index("symbol")


def _read(data: Any, reading: Mapping[str, object]) -> _native.Assets:
    sources = data if isinstance(data, list | tuple) else [data]
    for source in sources:
        if not isinstance(source, Data | str | os.PathLike | bytes) and not _frames.library(source):
            raise DataError(
                f"a {type(source).__name__} has no dates or symbols to line the assets up by\n"
                "help: give files or frames, or give an array to volkit.estimators.Covariance"
            )
    each = [prices(source, reading) for source in sources]
    symbol = each[0]._reading.get("symbol") if len(each) == 1 else reading.get("symbol")
    symbols = [symbol] if isinstance(symbol, str) else (each and each[0]._symbols()) or []
    inputs = [(data._opened[0], encode(data._shared_settings())) for data in each]
    return _native.Assets.read(inputs, symbols)


def _settings(arguments: Mapping[str, Any]) -> str:
    """The settings among the `locals()` of the calling function."""
    others = ("data", "reading", "weights", "save", "fitted")
    return encode({name: value for name, value in arguments.items() if name not in others})


def _weights(given: Any) -> _native.Input | list[tuple[str, float]] | None:
    if given is None:
        return None
    if isinstance(given, str | os.PathLike):
        return _native.Input.from_path(given)
    try:
        return [(str(symbol), float(weight)) for symbol, weight in given.items()]
    except (AttributeError, TypeError, ValueError) as cause:
        raise SettingError("weights must be a file, or give a number for each symbol") from cause


def covariance(
    data: "Source | Sequence[Source]",
    *,
    model: str | Sequence[str] | None = None,
    half_life: float | None = None,
    horizon: int | None = None,
    realized: bool = False,
    backtest: bool = False,
    window: int | None = None,
    simple_returns: bool = False,
    save: str | os.PathLike[str] | None = None,
    fitted: str | os.PathLike[str] | None = None,
    seed: int = 0,
    **reading: Unpack[Reading],
) -> Covariance:
    """Forecasts the covariance of several assets' returns.

    Args:
        data: A wide or a long file or frame, or a list of them, or a list of named series.
        model: multiscale (the default), ewma, dcc or sample. A backtest takes several, and by
            default all.
        half_life: The half-life of ewma in days, by default 125. It also selects that model.
        horizon: The days ahead over which the daily covariance is averaged, by default 1.
        realized: Measures the past covariance from intraday prices, and does not forecast.
        backtest: Ranks the models on days that they had not seen.
        window: The first days of a backtest, which are not scored. The default is half, and at most
            1000.
        simple_returns: Says that columns of returns hold simple returns, and not log returns.
        save: The file to save the model to, with all its days.
        fitted: A saved model to go on from, without refitting. `data` then holds the new days, and
            may repeat old ones.
        seed: The seed of the model confidence set's resampling.
        **reading: How to read the data, and which symbols to take: see `read`.

    Returns:
        The `symbols` and their `volatilities`, with `.covariance` and `.correlation` as labelled
        frames. A backtest gives the `models`, best first.
    """
    settings = _settings(locals())
    return Covariance._of(_read(data, reading).covariance(settings, save, fitted), reading)


def portfolio(
    data: "Source | Sequence[Source]",
    *,
    weights: "Weights | None" = None,
    model: str | Sequence[str] | None = None,
    half_life: float | None = None,
    horizon: int | None = None,
    level: float | Sequence[float] | None = None,
    value: float | None = None,
    backtest: bool = False,
    window: int | None = None,
    simple_returns: bool = False,
    save: str | os.PathLike[str] | None = None,
    fitted: str | os.PathLike[str] | None = None,
    seed: int = 0,
    **reading: Unpack[Reading],
) -> Portfolio:
    """Forecasts a portfolio's volatility and value at risk.

    Args:
        data: A wide or a long file or frame, or a list of them, or a list of named series.
        weights: Each symbol's share of the value, as a dict, a pandas series or a file of
            `symbol,weight` rows. By default they are equal.
        model: multiscale (the default), ewma, dcc or sample. A backtest takes several, and by
            default all.
        half_life: The half-life of ewma in days, by default 125. It also selects that model.
        horizon: The days ahead, by default 1.
        level: The levels of value at risk and expected shortfall, by default 0.95 and 0.99. A
            backtest tests the highest.
        value: The value of the portfolio, to give its losses as amounts of money.
        backtest: Ranks the models, and tests their value at risk, on days that they had not seen.
        window: The first days of a backtest, which are not scored. The default is half, and at most
            1000.
        simple_returns: Says that columns of returns hold simple returns, and not log returns.
        save: The file to save the model to, with all its days.
        fitted: A saved model to go on from, without refitting. `data` then holds the new days, and
            may repeat old ones.
        seed: The seed of the model confidence set's resampling.
        **reading: How to read the data, and which symbols to take: see `read`.

    Returns:
        The annualised `volatility`, the `risk` and the `worst_days`, with `.contributions` as a
        labelled frame. A backtest gives the `models`, best first, and the tests of their `risk`.
    """
    settings = _settings(locals())
    found = _read(data, reading).portfolio(settings, _weights(weights), save, fitted)
    return Portfolio._of(found, reading)
