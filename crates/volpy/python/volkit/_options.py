"""Implied volatilities, surfaces, calibration and option prices."""

import datetime
import os
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeAlias, Unpack

from volkit import _native
from volkit._data import Source, as_data
from volkit._errors import SettingError
from volkit._result import Calibration, Result, Surface
from volkit._settings import Quotes, Spelling, check_names, encode

Fit: TypeAlias = Calibration | Surface | str | os.PathLike[str]


def _chain(source: Source, quotes: Mapping[str, object]) -> tuple[_native.Input, str]:
    check_names(quotes, Quotes.__annotations__)
    data = as_data(source, quotes)
    # A chain is read on its own clock, so a frame's time zone is not passed on.
    return data._opened[0], encode(data._settings() | {"tz": None})


def implied(chain: Source, **quotes: Unpack[Quotes]) -> Result:
    """Finds the implied volatility of every quote in a chain.

    For bare prices, see `volkit.arrays.implied_volatility`.

    Args:
        chain: Option quotes: a path, a file's bytes, a frame, or what `simulate` gives.
        **quotes: How to read and choose the quotes: see `calibrate`.

    Returns:
        Each quote's volatility and status, in the main table.
    """
    return Result._of(_native.implied(*_chain(chain, quotes)))


def calibrate(
    chain: Source,
    *,
    model: Literal["fast", "multiscale", "second-order", "two-factor"] = "fast",
    vol: float | None = None,
    match_prices: bool = False,
    min_quotes: int | None = None,
    seed: int = 0,
    **quotes: Unpack[Quotes],
) -> Calibration:
    """Fits the skew of a chain, date by date.

    Args:
        chain: Option quotes: a path, a file's bytes, a frame, or what `simulate` gives.
        model: fast is one line for all expiries, and multiscale adds a slow factor. second-order
            adds curvature, and two-factor is the model itself, with its two time scales.
        vol: The historical volatility at which to give V2 and V3. The default is the fit's σ*.
        match_prices: Fits corrected prices in place of implied volatilities.
        min_quotes: The fewest usable quotes for a date to be fitted, by default 5.
        seed: The seed of the two-factor model's paths.
        **quotes: How to read and choose the quotes. `spot`, `rate` and `dividend` replace what the
            file and put-call parity give. `symbol`, `date`, `expiry_date`, `from_` and `to` choose
            rows, and `time` and `tz` place them on the clock. `min_expiry` (in years), `max_spread`
            (a fraction of the mid), `max_wing` (in standard deviations), `max_moneyness` and
            `calls_only` leave quotes out. `parity_band` and `parity_strikes` choose the strikes for
            parity. `american` takes off the premiums of early exercise, and `european` keeps the
            models beyond first order from looking for them. The spelling is given as for `read`.

    Returns:
        A `Calibration`, whose `dates` each have `a`, `b`, `sigma_star`, `v2`, `v3` and `rmse`.
        Beyond first order, they have `rmse` and the model's own parameters as estimates.
    """
    settings = {"model": model, "vol": vol, "match_prices": match_prices, "min_quotes": min_quotes}
    return Calibration._of(
        _native.calibrate(*_chain(chain, quotes), encode(settings | {"seed": seed}))
    )


def surface(
    chain: Source,
    *,
    table: Literal["dates", "maturities", "expiries", "quotes", "arbitrage", "density"] = "dates",
    maturities: Sequence[float] | None = None,
    min_quotes: int = 5,
    **quotes: Unpack[Quotes],
) -> Surface:
    """Fits a surface that is free of arbitrage to a chain, date by date.

    Args:
        chain: Option quotes: a path, a file's bytes, a frame, or what `simulate` gives.
        table: The main table. Those named dates, maturities, expiries and arbitrage are always
            there, and quotes and density only when they are asked for.
        maturities: The fixed maturities in calendar days, by default 30, 60, 90, 180 and 365.
        min_quotes: The fewest usable quotes for a date to be fitted.
        **quotes: How to read and choose the quotes: see `calibrate`. Early exercise is looked for
            unless `american` or `european` is given.

    Returns:
        A `Surface`, whose `dates` each have `inside_spread`, `rmse`, `variance_index`, `expiries`
        and `maturities`.
    """
    settings = {"table": table, "maturities": maturities, "min_quotes": min_quotes}
    return Surface._of(_native.surface(*_chain(chain, quotes), encode(settings)))


def with_fit(settings: dict[str, Any]) -> tuple[str, str | None]:
    """The settings of `price` as JSON, and apart from them the text of a fit that is in memory."""
    names = [name for name in ("calibration", "surface") if isinstance(settings[name], Result)]
    fits = [settings.pop(name) for name in names[:1]]
    if len(names) > 1 or not all(isinstance(fit, Calibration | Surface) for fit in fits):
        raise SettingError("give one fit: what `calibrate` or `surface` gives, or its file")
    return encode(settings), fits[0]._saved if fits else None


def price(
    type: Literal["call", "put", "binary-call", "binary-put", "variance-swap"] = "call",
    *,
    strike: float | None = None,
    expiry: float | str | datetime.date | None = None,
    book: "Source | None" = None,
    date: str | datetime.date | None = None,
    spot: float | None = None,
    rate: float | None = None,
    dividend: float | None = None,
    barrier: str | None = None,
    american: bool = False,
    european: bool = False,
    calibration: Fit | None = None,
    surface: Fit | None = None,
    sticky: Literal["strike", "moneyness"] | None = None,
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
    **reading: Unpack[Spelling],
) -> Result:
    """Prices one option, or marks a book of them.

    The model is a `surface` or a `calibration`; or `vol` with the V's; or `vol` with `fast_days`,
    `fast_nu` and `rho`. For bare arrays, see `volkit.arrays.price`.

    Args:
        type: The payoff.
        strike: The strike price. That of a variance swap is a volatility.
        expiry: The years to expiry, or its date.
        book: A file or a frame with the columns type, strike, expiry and, if you like, quantity.
        date: The day from which an expiry's date is counted, by default that of the fit.
        spot: The price of the underlying, by default the fit's.
        rate: The continuous interest rate, as a fraction. The default is the fit's, or 0.
        dividend: The continuous dividend yield, with the same default.
        barrier: down-out, down-in, up-out or up-in with its level, as in "down-out:90".
        american: Allows a call or a put to be exercised early, as the surface of American options
            does by itself.
        european: Allows no early exercise, even on such a surface.
        calibration: What `calibrate` gives, or the path of a saved one.
        surface: What `surface` gives, or the path of a saved one.
        sticky: Whose volatility stays fixed on a surface as the spot moves, by default strike.
        vol: The annualised volatility, as a fraction.
        v0: The slow factor's V0.
        v1: The slow factor's V1.
        v2: The fast factor's V2, which lowers the level of volatility.
        v3: The fast factor's V3. Above zero, implied volatility falls with the strike.
        fast_days: The time scale of exponential-OU volatility, in trading days.
        fast_nu: The deviation of its logarithm.
        rho: Its correlation with the price.
        paths: Also prices that model by Monte Carlo, with this many paths. A two-factor fit takes
            50,000 by default.
        seed: The seed of those paths.
        **reading: How the book is written, as for `read`.

    Returns:
        The `price` and a `status`. To first order, also its parts `black_scholes` and `correction`.
        For a book, `positions` with each line's price, volatility and five Greeks, and `totals`.
    """
    settings = dict(locals())
    del settings["book"], settings["reading"]
    check_names(reading, Spelling.__annotations__)
    if book is None:
        return Result._of(_native.price(*with_fit(settings), None))
    data = as_data(book, reading)
    spelling = encode(data._settings() | {"tz": None})
    return Result._of(_native.price(*with_fit(settings), (data._opened[0], spelling)), reading)
