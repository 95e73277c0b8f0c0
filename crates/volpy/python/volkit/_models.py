"""Option prices, calibration and simulation."""

import datetime
import os
from collections.abc import Mapping
from typing import Literal, Unpack

from volkit import _native
from volkit._data import Simulation, Source, as_data
from volkit._result import Calibration, Result
from volkit._settings import Quotes, check_names, encode


def _chain(source: Source, quotes: Mapping[str, object]) -> tuple[_native.Input, str]:
    check_names(quotes, Quotes.__annotations__)
    data = as_data(source, quotes)
    # A chain is read on its own clock, so a frame's time zone is not passed on.
    return data._opened[0], encode(data._settings() | {"tz": None})


def implied(chain: Source, **quotes: Unpack[Quotes]) -> Result:
    """Each quote's implied volatility and status, in the main table.

    For bare prices, see `volkit.arrays.implied_volatility`.
    """
    return Result._of(_native.implied(*_chain(chain, quotes)))


def calibrate(
    chain: Source,
    *,
    model: Literal["fast", "multiscale"] = "fast",
    vol: float | None = None,
    match_prices: bool = False,
    min_quotes: int | None = None,
    **quotes: Unpack[Quotes],
) -> Calibration:
    """Fits the skew of a chain of European options, date by date."""
    settings = {"model": model, "vol": vol, "match_prices": match_prices, "min_quotes": min_quotes}
    return Calibration._of(_native.calibrate(*_chain(chain, quotes), encode(settings)))


def price(
    type: Literal["call", "put", "binary-call", "binary-put"] = "call",
    *,
    strike: float,
    expiry: float,
    spot: float | None = None,
    rate: float | None = None,
    dividend: float | None = None,
    barrier: str | None = None,
    american: bool = False,
    calibration: Calibration | str | os.PathLike[str] | None = None,
    vol: float | None = None,
    v0: float = 0.0,
    v1: float = 0.0,
    v2: float = 0.0,
    v3: float = 0.0,
    fast_days: float | None = None,
    fast_nu: float | None = None,
    rho: float | None = None,
    paths: int | None = None,
    seed: int = 0,
) -> Result:
    """One option's price under fast mean-reverting volatility. Check its `status`.

    `expiry` is in years, and `barrier` is like "down-out:90". The model is a `calibration`; or
    `vol` with the V's; or `vol` with `fast_days`, `fast_nu` and `rho`.
    """
    settings = dict(locals())
    fitted = settings.pop("calibration")._saved if isinstance(calibration, Calibration) else None
    return Result._of(_native.price(encode(settings), fitted))


def simulate(
    model: Literal["gbm", "exp-ou", "two-factor", "linear", "kac", "fractional", "garch", "rough", "chain"] = "gbm",
    *,
    seed: int = 0,
    **parameters: float | str | datetime.date,
) -> Simulation:
    """Simulated bars, or option chains. The parameters are the flags of `volkit simulate`."""
    text = _native.simulate(encode({"model": model, **parameters}), seed)
    return Simulation(text.encode(), {}, f"simulated {model}")
