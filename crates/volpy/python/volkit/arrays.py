"""Kernels from arrays to arrays.

A contiguous array of float64 is read where it lies, so do not change it from another thread
meanwhile. Anything else is converted first.
"""

import datetime
from collections.abc import Iterable
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from volkit import _native
from volkit._errors import DataError, warn
from volkit._frames import Floats, floats
from volkit._options import Fit, with_fit

__all__ = [
    "autocorrelation",
    "dfa",
    "implied_volatility",
    "price",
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


def _expiries(expiry: Any) -> tuple[Floats, bool]:
    """Years, or days from 1970, and whether they are the latter."""
    values = np.atleast_1d(expiry)
    if values.dtype.kind not in "MOU" or all(isinstance(x, float | int) for x in values.flat):
        return floats(values), False
    try:
        days = values.astype("datetime64[D]")
    except (TypeError, ValueError) as cause:
        raise DataError(f"the expiries must be all years or all dates: {cause}") from cause
    return np.where(np.isnat(days), np.nan, days.astype(np.float64)), True


def price(
    type: Any,
    *,
    strike: ArrayLike,
    expiry: Any,
    surface: Fit | None = None,
    calibration: Fit | None = None,
    vol: float | None = None,
    spot: float | None = None,
    rate: float | None = None,
    dividend: float | None = None,
    date: str | datetime.date | None = None,
    american: bool = False,
    european: bool = False,
    sticky: Literal["strike", "moneyness"] | None = None,
    paths: int | None = None,
    seed: int = 0,
) -> dict[str, NDArray[Any]]:
    """Marks many contracts. Each term is one value, or one for each contract.

    Expiries are years or dates, and the other arguments are those of `volkit.price`. The result has
    `price`, `std_error`, `volatility`, `delta`, `gamma`, `vega`, `theta`, `rho` and `status`. A
    contract that cannot be priced gets NaN and a status. A warning names its index as a line.
    """
    settings = dict(locals())
    del settings["type"], settings["strike"], settings["expiry"]
    types, kinds = np.unique(np.atleast_1d(type).astype(str), return_inverse=True)
    expiries, dated = _expiries(expiry)
    try:
        terms = np.broadcast_arrays(kinds, floats(strike), expiries)
    except ValueError as cause:
        raise DataError("each term must be one value, or one for each contract") from cause
    columns = [floats(term.copy()) for term in terms]
    numbers, statuses, warnings = _native.mark(*with_fit(settings), types.tolist(), columns, dated)
    warn(warnings)
    return {**dict(numbers), "status": np.array(statuses, dtype=object)}
