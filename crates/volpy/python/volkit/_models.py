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
    """Finds the implied volatility of every quote in a chain.

    For bare prices, see `volkit.arrays.implied_volatility`.

    Args:
        chain: European options: a path, a file's bytes, a frame, or what `simulate` gives.
        **quotes: How to read and choose the quotes: see `calibrate`.

    Returns:
        Each quote's volatility and status, in the main table.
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
    """Fits the skew of a chain, date by date.

    Args:
        chain: European options: a path, a file's bytes, a frame, or what `simulate` gives.
        model: fast is one line for all expiries, and multiscale adds a slow factor.
        vol: The historical volatility at which to give V2 and V3. The default is the fit's σ*.
        match_prices: Fits corrected prices in place of implied volatilities.
        min_quotes: The fewest usable quotes for a date to be fitted, by default 5.
        **quotes: How to read and choose the quotes. `spot`, `rate` and `dividend` replace what the
            file and put-call parity give. `symbol`, `date`, `expiry_date`, `from_` and `to` choose
            rows, and `time` and `tz` place them on the clock. `min_expiry` (in years), `max_spread`
            (a fraction of the mid), `max_wing` (in standard deviations), `max_moneyness` and
            `calls_only` leave quotes out. `parity_band` and `parity_strikes` choose the strikes for
            parity. The spelling of the file is given as for `read`.

    Returns:
        A `Calibration`, whose `dates` each have `a`, `b`, `sigma_star`, `v2`, `v3` and `rmse`.
    """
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
    """Prices one option under fast mean-reverting volatility.

    The model is a `calibration`; or `vol` with the V's; or `vol` with `fast_days`, `fast_nu` and
    `rho`.

    Args:
        type: The payoff.
        strike: The strike price.
        expiry: The years to expiry.
        spot: The price of the underlying, by default the calibration's.
        rate: The continuous interest rate, as a fraction. The default is the calibration's, or 0.
        dividend: The continuous dividend yield, with the same default.
        barrier: down-out, down-in, up-out or up-in with its level, as in "down-out:90".
        american: Allows a put to be exercised early.
        calibration: What `calibrate` gives, or the path of a saved one.
        vol: The annualised volatility, as a fraction.
        v0: The slow factor's V0.
        v1: The slow factor's V1.
        v2: The fast factor's V2, which lowers the level of volatility.
        v3: The fast factor's V3. Above zero, implied volatility falls with the strike.
        fast_days: The time scale of exponential-OU volatility, in trading days.
        fast_nu: The deviation of its logarithm.
        rho: Its correlation with the price.
        paths: Also prices that model by Monte Carlo, with this many paths.
        seed: The seed of those paths.

    Returns:
        The `price`, its parts `black_scholes` and `correction`, and a `status` that says where the
        expansion fails.
    """
    settings = dict(locals())
    fitted = settings.pop("calibration")._saved if isinstance(calibration, Calibration) else None
    return Result._of(_native.price(encode(settings), fitted))


def simulate(
    model: Literal[
        "gbm", "exp-ou", "two-factor", "linear", "kac", "fractional", "garch", "rough", "chain"
    ] = "gbm",
    *,
    seed: int = 0,
    **parameters: float | str | datetime.date | os.PathLike[str],
) -> Simulation:
    """Simulates bars, option chains, or a saved model's scenarios.

    Args:
        model: What to simulate.
        seed: The same seed gives the same prices.
        **parameters: The flags of `volkit simulate`, such as `days`, `bars_per_day`, `vol` and the
            model's own. In place of a model, `fitted` names a file that `forecast` saved, and
            `paths` is the number of paths to draw onward from its last day.

    Returns:
        A `Simulation`, which every analysis takes.
    """
    # A saved model stands in place of the default one.
    named = None if parameters.get("fitted") is not None and model == "gbm" else model
    text = _native.simulate(encode({"model": named, **parameters}), seed)
    return Simulation(text.encode(), {}, f"simulated {named or 'scenarios'}")
