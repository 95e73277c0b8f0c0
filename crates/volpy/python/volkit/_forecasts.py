"""Forecasts and backtests. Each keyword is the flag of that name, and None is its default."""

import datetime
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal, TypeAlias, Unpack, cast

from volkit import _native
from volkit._data import Data, Source, prices
from volkit._errors import SettingError
from volkit._result import Result
from volkit._settings import Reading, encode


class Regressor:
    """A dated series that a forecast reads beside its own, with the way to read and join it.

    Args:
        source: Anything that `read` takes. For a calendar of events, a list of dates will do.
        kind: implied for an index such as the VIX, market for another market's variances, bars or
            intraday prices, or events. By default it is told from the data.
        lag: The days after its date from which a value counts. 0 says that it is known by the close
            of the market that is forecast. By default the clocks decide if both are known, and
            otherwise it is 0 for an index and 1 for a market.
        name: What its parameters are listed under.
        **reading: How to read it: see `read`.
    """

    def __init__(
        self,
        source: "Source | Iterable[datetime.date]",
        *,
        kind: Literal["implied", "market", "events"] | None = None,
        lag: int | None = None,
        name: str | None = None,
        **reading: Any,
    ) -> None:
        if lag is not None and lag < 0:
            raise SettingError(f"lag is {lag}, but must be 0 or more")
        calendar = _calendar(source)
        self._data = prices(
            Data(calendar, {}, "events") if calendar else cast("Source", source), reading
        )
        self._joining = kind, lag, name

    def _read(self) -> _native.Regressor:
        data = self._data
        return _native.Regressor.read(data._opened[0], encode(data._settings()), *self._joining)


Regressors: TypeAlias = "Source | Regressor | Sequence[Source | Regressor]"


def _calendar(source: Any) -> bytes | None:
    """A list or an index of dates, as a file's contents."""
    is_listed = isinstance(source, list | tuple) or type(source).__name__ == "DatetimeIndex"
    dates = list(source) if is_listed else []
    if not dates or not all(isinstance(date, datetime.date) for date in dates):
        return None
    return "".join(["date\n", *(f"{date:%Y-%m-%d}\n" for date in dates)]).encode()


def _regressors(given: Any) -> list[_native.Regressor]:
    is_list = isinstance(given, list | tuple) and _calendar(given) is None
    return [
        (each if isinstance(each, Regressor) else Regressor(each))._read()
        for each in (given if is_list else [given])
    ]


def _run(
    arguments: Mapping[str, Any], prepare: Callable[..., _native.Forecaster], *others: object
) -> Result:
    """Runs the task that `prepare` makes from the `locals()` of the calling function."""
    settings = {name: value for name, value in arguments.items() if name not in _NOT_SETTINGS}
    data: Data = prices(arguments["data"], arguments["reading"])
    columns = {name: arguments[name] for name in ("variance_column", "return_column")}
    task = prepare(encode(settings), _regressors(arguments["with_"]), *others)
    if (symbols := data._symbols()) is not None:
        reading = encode(data._shared_settings())
        each = task.run_symbols(data._opened[0], reading, symbols, **columns)
        return Result._of_symbols(each, symbols, data._reading | columns)
    if any(columns.values()):
        series, beside = data._opened[0].read_measures(encode(data._settings()), **columns)
    else:
        series, beside = data._series, []
    return Result._of(task.run(series, beside), data._reading | columns)


_NOT_SETTINGS = {
    "data",
    "reading",
    "variance_column",
    "return_column",
    "with_",
    "rivals",
    "save",
    "fitted",
}


def forecast(
    data: Source,
    *,
    model: str | None = None,
    horizon: int | None = None,
    errors: Literal["normal", "t"] | None = None,
    measure: str | None = None,
    last: int | None = None,
    level: float | Sequence[float] | None = None,
    value: float | None = None,
    history: bool = False,
    no_intervals: bool = False,
    start: Literal["backcast", "sample"] | None = None,
    panel: Literal["same-date", "day-before", "off"] | None = None,
    with_: Regressors = (),
    save: str | os.PathLike[str] | None = None,
    fitted: str | os.PathLike[str] | None = None,
    seed: int = 0,
    variance_column: str | None = None,
    return_column: str | None = None,
    **reading: Unpack[Reading],
) -> Result:
    """Forecasts volatility and value at risk.

    Args:
        data: A path, a file's bytes, a frame, a series, an array, or what `read` gives.
        model: blend, ewma, garch, gjr, egarch, har, log-har, leverage-har, scaled-har, harq or
            multiscale. The default is blend, or ewma where the history is too short.
        horizon: The days ahead, by default 22.
        errors: The law of the shocks in garch, gjr and egarch. The default is normal.
        measure: A day's variance from prices: session, whole-day, range or returns. The default is
            the first that the prices allow.
        last: Uses only this many of the last days.
        level: The levels of value at risk and expected shortfall, by default 0.95 and 0.99.
        value: The value of the position, to give its losses as amounts of money.
        history: Gives each past day's volatility and residual, and tests what is left in them.
        no_intervals: Leaves out the intervals, which take most of the time.
        start: Where garch, gjr and egarch start: from the first returns (backcast, the default), or
            from the mean squared residual (sample).
        panel: With `all_symbols`, the date of the panel's common volatility that the default model
            reads. The default is day-before if the measure covers the night, and otherwise same-
            date.
        with_: A regressor or a list of them: an index of implied volatility, another market's
            variances, or the dates of events. Give a `Regressor` to say how one is read and joined.
        save: The file to save the model to, with its last days. For several symbols it is a folder.
        fitted: A saved model to go on from, without refitting. `data` then holds the new days, and
            may repeat old ones.
        seed: The seed of the simulation behind the intervals.
        variance_column: The column of daily variances, not annualised.
        return_column: The column of daily log returns. By default they come from the data's closes.
        **reading: How to read the data, and which symbols to take: see `read`.

    Returns:
        The `forecasts`, each with its `date` and annualised `volatility`, and the `parameters` and
        `risk`. The tables are named forecasts, parameters, risk and position, and with `history`
        also history and diagnostics.
    """
    return _run(locals(), _native.Forecaster.forecast, save, fitted)


def backtest(
    data: Source,
    *,
    model: str | Sequence[str] | None = None,
    horizon: int | Sequence[int] | None = None,
    errors: Literal["normal", "t"] | None = None,
    measure: str | None = None,
    last: int | None = None,
    window: int | None = None,
    expanding: bool = False,
    refit_every: int | None = None,
    level: float | None = None,
    history: bool = False,
    start: Literal["backcast", "sample"] | None = None,
    panel: Literal["same-date", "day-before", "off"] | None = None,
    with_: Regressors = (),
    seed: int = 0,
    variance_column: str | None = None,
    return_column: str | None = None,
    rivals: Sequence[Source] = (),
    **reading: Unpack[Reading],
) -> Result:
    """Ranks forecasts on days that they had not seen.

    Args:
        data: A path, a file's bytes, a frame, a series, an array, or what `read` gives.
        model: Some of blend, ewma, garch, gjr, egarch, har, log-har, leverage-har, scaled-har, harq
            and multiscale. The default is all that the data can feed.
        horizon: The days over which a forecast is averaged, by default 1.
        errors: The law of the shocks in garch, gjr and egarch. The default is normal.
        measure: A day's variance from prices: session, whole-day, range or returns. The default is
            the first that the prices allow.
        last: Uses only this many of the last days. The default is 5040, or all if `window` is
            given.
        window: The days of the first fit. The default is half, and at most 2520.
        expanding: Lets the window grow, and not roll.
        refit_every: The days between fits, by default 22.
        level: The level of the value at risk, by default 0.99.
        history: Gives every forecast with its outcome, its value at risk and any breach.
        start: Where garch, gjr and egarch start: from the first returns (backcast, the default), or
            from the mean squared residual (sample).
        panel: With `all_symbols`, the date of the panel's common volatility that the default model
            reads. The default is day-before if the measure covers the night, and otherwise same-
            date.
        with_: A regressor or a list of them: an index of implied volatility, another market's
            variances, or the dates of events. Give a `Regressor` to say how one is read and joined.
        seed: The seed of the model confidence set's resampling.
        variance_column: The column of daily variances, not annualised.
        return_column: The column of daily log returns. By default they come from the data's closes.
        rivals: Dated series of someone else's forecasts, such as the VIX.
        **reading: How to read the data, and which symbols to take: see `read`.

    Returns:
        The `models`, best first, each with its `qlike` and `mse`. The tables are named models and
        risk, and with `history` also history.
    """
    return _run(
        locals(), _native.Forecaster.backtest, [prices(each, {})._series for each in rivals]
    )
