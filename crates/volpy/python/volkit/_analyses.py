"""The analyses of a series. Each keyword is the flag of that name, and None is its default."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeAlias, Unpack

from volkit import _native
from volkit._data import Source, prices
from volkit._result import Report, Result
from volkit._settings import Reading, encode

Of: TypeAlias = Literal["returns", "abs-returns", "volatility", "log-volatility"]


def analyse(name: str, data: Source, **keywords: object) -> Result:
    """Runs an analysis of one series by its name.

    Args:
        name: The name of the command, such as "jumps".
        data: A path, a file's bytes, a frame, a series, an array, or what `read` gives.
        **keywords: The settings of the function of that name, and those of `read`.

    Returns:
        What that function returns.
    """
    reading = {key: keywords.pop(key) for key in Reading.__annotations__ if key in keywords}
    return _analyse(name, {"data": data, "reading": reading, **keywords})


def _analyse(name: str, arguments: Mapping[str, Any]) -> Result:
    """Runs `name` with the `locals()` of the function of that name."""
    settings = dict(arguments)
    found = prices(settings.pop("data"), settings.pop("reading"))
    if (symbols := found._symbols()) is not None:
        reading = encode(found._shared_settings())
        each = _native.analyse_symbols(name, found._opened[0], reading, symbols, encode(settings))
        return Result._of_symbols(each, symbols, found._reading)
    return Result._of(_native.analyse(name, found._series, encode(settings)), found._reading)


def inspect(data: Source, *, lines: bool = False, **reading: Unpack[Reading]) -> Result:
    """Shows how the data was read, and its flaws by line.

    Args:
        data: A path, a file's bytes, a frame, a series, an array, or what `read` gives.
        lines: Lists every flawed stretch of lines, up to 1,000 of each kind.
        **reading: How to read the data, and which symbols to take: see `read`.

    Returns:
        `rows`, `skipped`, `first`, `last`, `first_close` and `last_close`, with the layout and the
        flaws.
    """
    return _analyse("inspect", locals())


def describe(
    data: Source, *, every: str | None = None, seed: int = 0, **reading: Unpack[Reading]
) -> Result:
    """Gives the moments of log returns.

    Args:
        data: A path, a file's bytes, a frame, a series, an array, or what `read` gives.
        every: Describes intraday returns over this interval, such as "5m", and not daily ones.
        seed: The seed of the resampling.
        **reading: How to read the data, and which symbols to take: see `read`.

    Returns:
        The `mean`, `std_dev`, `skewness` and `excess_kurtosis`, not annualised.
    """
    return _analyse("describe", locals())


def estimate(
    data: Source, *, window: int | None = None, last: int | None = None, **reading: Unpack[Reading]
) -> Result:
    """Estimates annualised volatility from closes and ranges, and gives the volatility cone.

    Args:
        data: A path, a file's bytes, a frame, a series, an array, or what `read` gives.
        window: Also gives each estimator over a rolling window of this many bars, as the main
            table.
        last: Uses only this many of the last bars. The cone still shows them all.
        **reading: How to read the data, and which symbols to take: see `read`.

    Returns:
        The estimates `close_to_close`, `parkinson`, `garman_klass`, `rogers_satchell` and
        `yang_zhang`, as fractions.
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
    """Measures each day's variance from intraday prices.

    Args:
        data: A path, a file's bytes, a frame, a series, an array, or what `read` gives.
        every: The spacing of the sampled prices, such as "5m". The default is five minutes, or the
            length of the bars if that is longer.
        method: plain (the default), subsampled, two-scale, kernel, pre-averaging, bipower, medrv,
            downside or upside.
        overnight: Adds the night before each day.
        **reading: How to read the data, and which symbols to take: see `read`.

    Returns:
        `days`, each with its `date` and its `variance`, which is not annualised.
    """
    return _analyse("realized", locals())


def signature(data: Source, **reading: Unpack[Reading]) -> Result:
    """Plots mean realized volatility against the sampling interval, which shows noise in prices.

    Args:
        data: A path, a file's bytes, a frame, a series, an array, or what `read` gives.
        **reading: How to read the data, and which symbols to take: see `read`.

    Returns:
        The volatility at each interval.
    """
    return _analyse("signature", locals())


def jumps(
    data: Source, *, every: str | None = None, seed: int = 0, **reading: Unpack[Reading]
) -> Result:
    """Tests each day of intraday prices for a jump.

    Args:
        data: A path, a file's bytes, a frame, a series, an array, or what `read` gives.
        every: The spacing of the sampled prices, such as "5m". The default is five minutes, or the
            length of the bars if that is longer.
        seed: The seed of the resampling.
        **reading: How to read the data, and which symbols to take: see `read`.

    Returns:
        Each day's test and quarticity.
    """
    return _analyse("jumps", locals())


def profile(
    data: Source, *, every: str | None = None, method: str | None = None, **reading: Unpack[Reading]
) -> Result:
    """Measures volatility by time of day.

    Args:
        data: A path, a file's bytes, a frame, a series, an array, or what `read` gives.
        every: The length of a slot. The default is "5m", or the length of the bars if that is
            longer.
        method: robust (the default, which jumps do not distort), std-dev, root-mean-square or mean-
            absolute.
        **reading: How to read the data, and which symbols to take: see `read`.

    Returns:
        `slots`, each with its `time` and an estimate of its `volatility`.
    """
    return _analyse("profile", locals())


def variogram(
    data: Source,
    *,
    of: Of | None = None,
    every: str | None = None,
    max_lag: int | None = None,
    **reading: Unpack[Reading],
) -> Result:
    """Gives the variogram and the autocorrelation.

    Args:
        data: A path, a file's bytes, a frame, a series, an array, or what `read` gives.
        of: The series to analyse. The default is log volatility.
        every: The spacing of the series on intraday prices. The default is "30m" for volatility and
            "5m" for returns.
        max_lag: The longest lag, in values. The default is 100, or ten days if that is more, and at
            most a quarter of the series.
        **reading: How to read the data, and which symbols to take: see `read`.

    Returns:
        The `lags` and their `values`.
    """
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
    """Estimates the power spectrum.

    Args:
        data: A path, a file's bytes, a frame, a series, an array, or what `read` gives.
        of: The series to analyse. The default is log volatility.
        every: The spacing of the series on intraday prices. The default is "30m" for volatility and
            "5m" for returns.
        method: welch or correlogram. The default is welch, unless `max_lag` is given.
        segment: The values in one of Welch's segments. The default is about an eighth of the
            series, and at most 4096.
        max_lag: The correlogram's longest lag, in values.
        **reading: How to read the data, and which symbols to take: see `read`.

    Returns:
        The `frequencies` and their `power`.
    """
    return _analyse("spectrum", locals())


def timescale(
    data: Source,
    *,
    method: str | None = None,
    every: str | None = None,
    factors: int | None = None,
    max_lag_days: int | None = None,
    near: float | None = None,
    seed: int = 0,
    **reading: Unpack[Reading],
) -> Result:
    """Measures how fast volatility reverts to its mean.

    Args:
        data: A path, a file's bytes, a frame, a series, an array, or what `read` gives.
        method: whittle (the default, a likelihood fit), or the published recipes variogram and
            spectrum.
        every: The spacing of the sampled prices, such as "5m". The default is five minutes, or the
            length of the bars if that is longer.
        factors: Makes Whittle's method fit 1 to 4 factors, and not as many as the data support.
        max_lag_days: The variogram method's longest lag, by default 5 days.
        near: Tests by simulation whether a time scale near this many days stands out from a
            continuum.
        seed: The seed of that simulation.
        **reading: How to read the data, and which symbols to take: see `read`.

    Returns:
        The estimates `fast_days` and `fast_nu`, and `slow_days` and `slow_nu` or None, from a fit
        of at most two factors. `factors` has all that the data support, and `models` compares one
        to four factors with a power law.
    """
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
    """Measures memory by a scaling exponent.

    Args:
        data: A path, a file's bytes, a frame, a series, an array, or what `read` gives.
        method: dfa (detrended fluctuation analysis, the default), fa (the same without detrending),
            mfdfa (its multifractal form), roughness or whittle.
        of: The series to analyse. The default is volatility, or its log for roughness.
        every: The spacing of the series on intraday prices. The default is "30m" for volatility and
            "5m" for returns.
        order: The degree of the trend that is removed from each window, by default 1.
        scales: The scales, in steps of the series. By default they follow from its length.
        moments: The moments of mfdfa, by default from -4 to 4.
        forward_only: Lays the windows from the start only, and not from both ends.
        resamples: The series behind the interval and behind the null band, by default 200. With 0
            both are left out.
        seed: The seed of the resampling.
        **reading: How to read the data, and which symbols to take: see `read`.

    Returns:
        The `scales`, their `fluctuations` and the estimate `exponent`. Shuffled series give
        exponents from `null_low` to `null_high`.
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
    """Fits probability laws and ranks them.

    Args:
        data: A path, a file's bytes, a frame, a series, an array, or what `read` gives.
        law: Any of normal, log-normal, stable, log-stable, student-t and inverse-gamma. The default
            is all that apply.
        of: The series to analyse. The default is volatility.
        every: The spacing of the series on intraday prices. The default is "30m" for volatility and
            "5m" for returns.
        beta: Holds the stable laws' skewness at this value.
        parameterization: s0 (the default) or s1: the form of a stable law's location.
        independent: Gives the classical errors, which are too small for a time series.
        tail_size: How many of the largest values Hill's exponent uses. The default is the square
            root of their count.
        **reading: How to read the data, and which symbols to take: see `read`.

    Returns:
        `fits`, each with its `law`, `parameters`, `log_likelihood` and `aic`.
    """
    return _analyse("distribution", locals())


def facts(
    data: Source,
    *,
    model: str | Sequence[str] | None = None,
    paths: int | None = None,
    every: str | None = None,
    seed: int = 0,
    **reading: Unpack[Reading],
) -> Result:
    """Fits models of volatility, and shows which stylised facts each one reproduces.

    Args:
        data: A path, a file's bytes, a frame, a series, an array, or what `read` gives.
        model: Any of constant, garch, exp-ou and rough. The default is all four.
        paths: The paths to simulate from each fitted model, by default 399.
        every: The spacing of intraday returns. The default is "5m", or up to "1h" to keep within
            40,000 returns.
        seed: The seed of the simulations.
        **reading: How to read the data, and which symbols to take: see `read`.

    Returns:
        `facts`, each with its `observed` value and each model's band, and `models`, each with its
        `parameters`, a `p_value` for all the facts together, and whether it is `consistent`.
    """
    return _analyse("facts", locals())


def report(data: Source, *, seed: int = 0, **reading: Unpack[Reading]) -> Report:
    """Runs every analysis that prices or an option chain support.

    Args:
        data: A path, a file's bytes, a frame, a series, an array, or what `read` gives.
        seed: The seed of every simulation and resample.
        **reading: How to read the data: see `read`.

    Returns:
        A `Report`, whose `save` writes one HTML page.
    """
    found = prices(data, reading)
    result = _native.report(found._opened[0], encode(found._settings()), seed)
    return Report._of(result, found._reading)
