"""Kernels from arrays to arrays.

A contiguous array of float64 is read where it lies, so do not change it from another thread
meanwhile. Anything else is converted first.
"""

from collections.abc import Iterable
from typing import Literal

from numpy.typing import ArrayLike

from volkit import _native
from volkit._frames import Floats, floats

__all__ = [
    "autocorrelation",
    "dfa",
    "implied_volatility",
    "realized_variance",
    "running_median",
    "stable",
    "variogram",
    "welch",
]


def running_median(values: ArrayLike, window: int) -> Floats:
    """The median of each full window: entry `i` covers `values[i : i + window]`."""
    return _native.running_median(floats(values), window)


def autocorrelation(values: ArrayLike, max_lag: int) -> Floats:
    """The autocorrelation at lags 0 to `max_lag`."""
    return _native.autocorrelation(floats(values), max_lag)


def variogram(values: ArrayLike, max_lag: int) -> Floats:
    """The mean of (x[t + k] − x[t])² at lags 0 to `max_lag`."""
    return _native.variogram(floats(values), max_lag)


def welch(values: ArrayLike, segment: int, *, sample_rate: float = 1.0) -> tuple[Floats, Floats]:
    """The frequencies and the one-sided density, with a Hann window and half overlap."""
    return _native.welch(floats(values), segment, sample_rate)


def dfa(values: ArrayLike, scales: Iterable[int], *, order: int = 1) -> Floats:
    """The detrended fluctuation at each of the rising `scales`, with windows from both ends."""
    return _native.fluctuations(floats(values), list(scales), order)


def realized_variance(
    returns: ArrayLike, *, method: str = "plain", sparse: int = 1
) -> dict[str, float]:
    """One day's variance from its log returns, as an estimate.

    `sparse` is the number of returns in one that is free of noise, for the methods that need it.
    """
    found = _native.realized_variance(floats(returns), method, sparse)
    return dict(zip(["value", "std_error", "low", "high"], found, strict=True))


def stable(
    function: Literal["pdf", "cdf", "sf", "quantile"],
    points: ArrayLike,
    *,
    alpha: float,
    beta: float = 0.0,
    scale: float = 1.0,
    location: float = 0.0,
    parameterization: Literal["s0", "s1"] = "s0",
) -> Floats:
    """A stable law's density, distribution, tail or quantile at each point."""
    return _native.stable_values(
        function, floats(points), [alpha, beta, scale, location], parameterization
    )


def implied_volatility(
    type: Literal["call", "put"],
    price: ArrayLike,
    *,
    spot: ArrayLike,
    strike: ArrayLike,
    expiry: ArrayLike,
    rate: ArrayLike = 0.0,
    dividend: ArrayLike = 0.0,
) -> Floats:
    """Black–Scholes volatilities. Each term is one number, or one for each price.

    A price outside the no-arbitrage bounds raises `DataError`. `volkit.implied` gives such quotes
    a status instead.
    """
    terms = [floats(term) for term in (spot, strike, expiry, rate, dividend)]
    return _native.implied_volatility(type, floats(price), terms)
