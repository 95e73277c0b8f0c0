"""The analyses of a series. Each keyword is the flag of that name, and None is its default."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeAlias, Unpack

from volkit import _native
from volkit._data import Data, Source, prices
from volkit._result import Report, Result
from volkit._settings import Reading, encode

Of: TypeAlias = Literal["returns", "abs-returns", "volatility", "log-volatility"]


def analyse(name: str, data: Source, **keywords: object) -> Result:
    """Runs the analysis of one series that has this `name`, such as "jumps".

    The keywords are its settings, and those of `read`.
    """
    reading = {key: keywords.pop(key) for key in Reading.__annotations__ if key in keywords}
    return _analyse(name, {"data": data, "reading": reading, **keywords})


def _analyse(name: str, arguments: Mapping[str, Any]) -> Result:
    """Runs `name` with the `locals()` of the function of that name."""
    settings = dict(arguments)
    found = prices(settings.pop("data"), settings.pop("reading"))
    if (symbols := found._symbols()) is not None:
        return _by_symbol(name, found, symbols, settings)
    return Result._of(_native.analyse(name, found._series, encode(settings)), found._reading)


def _by_symbol(
    name: str,
    data: Data,
    symbols: list[str],
    settings: Mapping[str, object],
    measures: tuple[str | None, str | None, list[_native.Series] | None] | None = None,
) -> Result:
    reading = encode(data._shared_settings())
    found, errors = _native.by_symbol(
        name, data._opened[0], reading, symbols, encode(settings), measures
    )
    result = Result._of(found, data._reading | {"symbol": symbols or None})
    result.errors.update(errors)
    if result.input is not None:
        del result.input["symbol"]
    return result


def _forecast(arguments: Mapping[str, Any]) -> Result:
    """A forecast, or a backtest if the `locals()` of the calling function have rivals."""
    settings = dict(arguments)
    found = prices(settings.pop("data"), settings.pop("reading"))
    columns = {name: settings.pop(name) for name in ("variance_column", "return_column")}
    rivals = settings.pop("rivals", None)
    others = None if rivals is None else [prices(rival, {})._series for rival in rivals]
    if (symbols := found._symbols()) is not None:
        measures = columns["variance_column"], columns["return_column"], others
        return _by_symbol("forecast", found, symbols, settings, measures)
    if any(columns.values()):
        series, beside = found._opened[0].read_measures(encode(found._settings()), **columns)
    else:
        series, beside = found._series, []
    result = _native.forecast(series, beside, others, encode(settings))
    return Result._of(result, found._reading | columns)


def inspect(data: Source, *, lines: bool = False, **reading: Unpack[Reading]) -> Result:
    """How the data was read, and its flaws by line."""
    return _analyse("inspect", locals())


def describe(
    data: Source, *, every: str | None = None, seed: int = 0, **reading: Unpack[Reading]
) -> Result:
    """The mean, deviation, skewness and kurtosis of log returns: daily, or over `every`."""
    return _analyse("describe", locals())


def estimate(
    data: Source, *, window: int | None = None, last: int | None = None, **reading: Unpack[Reading]
) -> Result:
    """Annualised volatility by five close and range estimators, and the volatility cone.

    `window` adds rolling values, as the main table; `last` keeps only the last bars.
    """
    return _analyse("estimate", locals())


def realized(
    data: Source,
    *,
    every: str | None = None,
    method: str | None = None,
    overnight: bool = False,
    **reading: Unpack[Reading],
) -> Result:
    """Each day's variance from intraday prices, not annualised.

    `method` is plain, subsampled, two-scale, kernel, pre-averaging, bipower, medrv, downside or
    upside. `every` is the sampling interval, such as "5m".
    """
    return _analyse("realized", locals())


def signature(data: Source, **reading: Unpack[Reading]) -> Result:
    """Mean realized volatility against the sampling interval."""
    return _analyse("signature", locals())


def jumps(
    data: Source, *, every: str | None = None, seed: int = 0, **reading: Unpack[Reading]
) -> Result:
    """A jump test and the quarticity of each day."""
    return _analyse("jumps", locals())


def profile(
    data: Source, *, every: str | None = None, method: str | None = None, **reading: Unpack[Reading]
) -> Result:
    """Volatility by time of day. `method` is robust, std-dev, root-mean-square or mean-absolute."""
    return _analyse("profile", locals())


def variogram(
    data: Source,
    *,
    of: Of | None = None,
    every: str | None = None,
    max_lag: int | None = None,
    **reading: Unpack[Reading],
) -> Result:
    """The variogram and autocorrelation, by default of log volatility."""
    return _analyse("variogram", locals())


def spectrum(
    data: Source,
    *,
    of: Of | None = None,
    every: str | None = None,
    method: str | None = None,
    segment: int | None = None,
    max_lag: int | None = None,
    **reading: Unpack[Reading],
) -> Result:
    """The spectrum, by default of log volatility. `method` is welch or correlogram."""
    return _analyse("spectrum", locals())


def timescale(
    data: Source,
    *,
    method: str | None = None,
    every: str | None = None,
    factors: int | None = None,
    max_lag_days: int | None = None,
    **reading: Unpack[Reading],
) -> Result:
    """How fast volatility reverts to its mean. `method` is whittle, variogram or spectrum."""
    return _analyse("timescale", locals())


def scaling(
    data: Source,
    *,
    method: str | None = None,
    of: Of | None = None,
    every: str | None = None,
    order: int | None = None,
    scales: Sequence[int] | None = None,
    moments: Sequence[float] | None = None,
    forward_only: bool = False,
    resamples: int | None = None,
    seed: int = 0,
    **reading: Unpack[Reading],
) -> Result:
    """A scaling exponent with its interval and its band from shuffled series.

    `method` is dfa, fa, mfdfa, roughness or whittle. `resamples=0` leaves out the bands.
    """
    return _analyse("scaling", locals())


def distribution(
    data: Source,
    *,
    law: str | Sequence[str] | None = None,
    of: Of | None = None,
    every: str | None = None,
    beta: float | None = None,
    parameterization: str | None = None,
    independent: bool = False,
    tail_size: int | None = None,
    **reading: Unpack[Reading],
) -> Result:
    """Fits and ranks laws, by default of volatility.

    `law` is any of normal, log-normal, stable, log-stable, student-t and inverse-gamma.
    """
    return _analyse("distribution", locals())


def forecast(
    data: Source,
    *,
    model: str | None = None,
    horizon: int | None = None,
    errors: Literal["normal", "t"] | None = None,
    measure: str | None = None,
    last: int | None = None,
    seed: int = 0,
    variance_column: str | None = None,
    return_column: str | None = None,
    **reading: Unpack[Reading],
) -> Result:
    """Forecasts of volatility for 1 to `horizon` days, with intervals and value at risk.

    `model` is blend, ewma, garch, gjr, egarch, har, log-har, leverage-har, scaled-har, harq or
    multiscale.
    """
    return _forecast(locals())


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
    seed: int = 0,
    variance_column: str | None = None,
    return_column: str | None = None,
    rivals: Sequence[Source] = (),
    **reading: Unpack[Reading],
) -> Result:
    """Ranks forecasts out of sample. Each rival is a dated series of someone else's forecasts."""
    return _forecast(locals())


def report(data: Source, *, seed: int = 0, **reading: Unpack[Reading]) -> Report:
    """Every analysis that prices or an option chain support, as one HTML page."""
    found = prices(data, reading)
    result = _native.report(found._opened[0], encode(found._settings()), seed)
    return Report._of(result, found._reading)
