"""Each peer's fastest known way to do a workload.

A job imports its own peer, so that a process holds no other, and times only the work.
"""

import math
import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


@dataclass
class Race:
    """A job's input, and what the job has used so far."""

    values: Array
    folder: Path
    best_seconds: float = math.inf
    peak_bytes: int = 0

    @contextmanager
    def timed(self) -> Iterator[None]:
        # On several threads, what counts is how long a user waits.
        clock = time.process_time if os.environ["POLARS_MAX_THREADS"] == "1" else time.perf_counter
        start = clock()
        yield
        self.best_seconds = min(self.best_seconds, clock() - start)
        status = Path("/proc/self/status").read_text()
        self.peak_bytes = 1024 * int(status.split("VmHWM:")[1].split()[0])


def dfa(moments: Array, race: Race) -> Any:
    from MFDFA import MFDFA

    scales, series = np.split(race.values[1:], [int(race.values[0])])
    with race.timed():
        _, fluctuations = MFDFA(series, lag=scales.astype(int), q=moments, order=1)
    return fluctuations.T.ravel()


def forward_dfa(race: Race) -> Any:
    from antropy import detrended_fluctuation

    with race.timed():
        return [detrended_fluctuation(race.values)]


def scipy_density(race: Race) -> Any:
    from scipy.stats import levy_stable

    levy_stable.parameterization = "S0"
    with race.timed():
        return levy_stable.pdf(race.values, 1.6, 0.3)


def pylevy_density(race: Race) -> Any:
    from levy import levy

    with race.timed():
        return levy(race.values, 1.6, 0.3)


def stable_fit(race: Race) -> Any:
    from levy import fit_levy

    with race.timed():
        fit, _ = fit_levy(race.values)
    alpha, beta, location, scale = fit.get("0")
    return [alpha, beta, scale, location]


def garch(race: Race) -> Any:
    from arch import arch_model

    with race.timed():
        fit = arch_model(race.values).fit(disp="off")
    return fit.params


def nightly(model: str, race: Race) -> Any:
    from arch import arch_model

    def next_day(returns: Array) -> float:
        fit = arch_model(returns, vol=model, o=1).fit(disp="off")
        return math.sqrt(fit.forecast(horizon=1).variance.iloc[-1, 0])

    with race.timed():
        volatilities = [next_day(returns) for returns in race.values.reshape(500, -1)]
    return [np.mean(volatilities), np.std(volatilities, ddof=1)]


def covariance_backtest(race: Race) -> Any:
    import pandas as pd
    from cvx.covariance.combination import from_ewmas

    returns, window = race.values.reshape(-1, 25), 1000
    half_lives = [(10, 21), (21, 63), (63, 125), (125, 250), (250, 500)]
    with race.timed():
        experts = from_ewmas(pd.DataFrame(returns), half_lives, min_periods_cov=75, clip_at=4.2)
        # The matrix of one day is the forecast for the next.
        forecasts = experts.solve(window=10, times=range(window - 1, len(returns) - 1))
        matrices = np.array([forecast.covariance.to_numpy() for forecast in forecasts])
        days = returns[window:]
        solved = np.linalg.solve(matrices, np.stack([days, np.ones_like(days)], axis=2))
        distances, gains = np.einsum("da,dak->kd", days, solved)
        log_loss = np.mean(np.linalg.slogdet(matrices)[1] + distances) / (2 * days.shape[1])
        return [log_loss, np.sqrt(np.mean((gains / solved[:, :, 1].sum(axis=1)) ** 2))]


def covariance(race: Race) -> Any:
    from skfolio.moments import RegimeAdjustedEWCovariance

    with race.timed():
        matrix = RegimeAdjustedEWCovariance().fit(race.values.reshape(-1, 500)).covariance_
    return [np.sqrt(np.diag(matrix).mean())]


def exp_ou_steps(rng: np.random.Generator, steps: int) -> tuple[Array, Array]:
    volatility, nu, rho, years = 0.07, 0.26, -0.5, 1 / (252 * 100)
    decay = math.exp(-1 / (1.5 * 100))
    kick, own, root = nu * math.sqrt(1 - decay**2), math.sqrt(1 - rho**2), math.sqrt(years)
    level = math.log(volatility) - nu**2
    log_prices, sigmas = np.empty(steps), np.empty(steps)
    log_price, factor = 0.0, nu * rng.standard_normal()
    for step in range(steps):
        shared, alone = rng.standard_normal(), rng.standard_normal()
        sigma = math.exp(level + factor)
        log_prices[step], sigmas[step] = log_price, sigma
        log_price += sigma * (root * (rho * shared + own * alone) - 0.5 * sigma * years)
        factor = decay * factor + kick * shared
    return log_prices, sigmas


@cache
def compiled_exp_ou() -> Any:
    from numba import njit

    return njit(exp_ou_steps)


def exp_ou(race: Race) -> Any:
    simulate, rng = compiled_exp_ou(), np.random.default_rng(1)
    with race.timed():
        log_prices, sigmas = simulate(rng, 10_000_000)
    returns, changes = np.diff(log_prices), np.diff(np.log(sigmas[:1_000_000]))
    leverage = np.corrcoef(changes, returns[: len(changes)])[0, 1]
    return [returns.std(), sigmas.mean(), sigmas.std(), changes.std(), leverage]


def variogram(race: Race) -> Any:
    from scipy import fft

    count, lags = len(race.values), 10_000
    with race.timed():
        centred = race.values - race.values.mean()
        length = fft.next_fast_len(count + lags, real=True)
        transform = fft.rfft(centred, length)
        products = fft.irfft(transform.real**2 + transform.imag**2, length)[: lags + 1]
        unpaired = np.cumsum(centred[:lags] ** 2 + centred[: -lags - 1 : -1] ** 2)
        return (2 * (products[0] - products[1:]) - unpaired) / (count - np.arange(1, lags + 1))


def welch(length: int, race: Race) -> Any:
    from scipy import fft

    with race.timed():
        window = np.sin(np.pi * np.arange(length) / length) ** 2
        segments = np.lib.stride_tricks.sliding_window_view(race.values, length)[:: length // 2]
        total, size = np.zeros(length + 2), 65_536 // length  # A batch stays in the cache.
        for start in range(0, len(segments), size):
            batch = segments[start : start + size]
            batch = batch - batch.mean(axis=1, keepdims=True)
            batch *= window
            parts = fft.rfft(batch, overwrite_x=True).view(np.float64)
            total += np.einsum("ij,ij->j", parts, parts)
        power = (total[::2] + total[1::2]) / (len(segments) * (window @ window))
        power[1:-1] *= 2
        return power


def median(window: int, race: Race) -> Any:
    from bottleneck import move_median

    with race.timed():
        return move_median(race.values, window)[window - 1 :]


def implied(race: Race) -> Any:
    from QuantLib import Option, blackFormulaImpliedStdDev, nullDouble

    strikes, expiries, prices = race.values.reshape(-1, 3).T
    kinds = np.where(strikes >= 1, Option.Call, Option.Put)
    options, no_guess = (kinds.tolist(), strikes.tolist(), prices.tolist()), nullDouble()
    with race.timed():
        deviations = [
            blackFormulaImpliedStdDev(kind, strike, 1.0, price, 1.0, 0.0, no_guess, 1e-12, 100)
            for kind, strike, price in zip(*options, strict=True)
        ]
        return np.array(deviations) / np.sqrt(expiries)


def _flat_curves(*rates: float) -> list[Any]:
    """Flat curves from QuantLib's today, in years of 365 days."""
    import QuantLib as ql

    today = ql.Settings.instance().evaluationDate
    curves = (ql.FlatForward(today, rate, ql.Actual365Fixed()) for rate in rates)
    return [ql.YieldTermStructureHandle(curve) for curve in curves]


def surface(race: Race) -> Any:
    import QuantLib as ql

    rows = [row for row in race.values.reshape(-1, 6).tolist() if row[5] > 0]
    today, quotes = ql.Settings.instance().evaluationDate, ql.CalibrationSet()
    for sign, strike, days, _, _, volatility in rows:
        payoff = ql.PlainVanillaPayoff(int(sign), strike)
        option = ql.VanillaOption(payoff, ql.EuropeanExercise(today + int(days)))
        quotes.push_back((option, ql.SimpleQuote(volatility)))
    spot, curves = ql.QuoteHandle(ql.SimpleQuote(3000.0)), _flat_curves(0.025, 0.02)
    with race.timed():
        fitted = ql.AndreasenHugeVolatilityInterpl(quotes, spot, *curves)
        fitted.calibrationError()
    volatilities = ql.AndreasenHugeVolatilityAdapter(fitted)
    return np.array([volatilities.blackVol(row[2] / 365, row[1], True) for row in rows])


def american(scheme: str, race: Race) -> Any:
    import QuantLib as ql

    today, options = ql.Settings.instance().evaluationDate, []
    spot, steps = ql.QuoteHandle(ql.SimpleQuote(100.0)), getattr(ql.QdFpAmericanEngine, scheme)()
    for sign, strike, days, rate, dividend, volatility in race.values.reshape(-1, 6).tolist():
        flat = ql.BlackConstantVol(today, ql.NullCalendar(), volatility, ql.Actual365Fixed())
        process = ql.BlackScholesMertonProcess(
            spot, *_flat_curves(dividend, rate), ql.BlackVolTermStructureHandle(flat)
        )
        exercise = ql.AmericanExercise(today, today + int(days))
        options.append(ql.VanillaOption(ql.PlainVanillaPayoff(int(sign), strike), exercise))
        options[-1].setPricingEngine(ql.QdFpAmericanEngine(process, steps))
    with race.timed():
        return np.array([option.NPV() for option in options])


def realized(name: str, race: Race) -> Any:
    import polars as pl

    prices, stamp = race.folder / name, pl.col("timestamp")
    scan: Callable[[Path], Any] = pl.scan_parquet
    if prices.suffix == ".csv":
        scan, stamp = pl.scan_csv, stamp.str.to_datetime("%Y-%m-%dT%H:%M:%S", cache=False)
    with race.timed():
        days = (
            scan(prices)
            .select(stamp.set_sorted(), "close")
            .group_by_dynamic("timestamp", every="5m")
            .agg(pl.col("close").last().log())
            .group_by_dynamic("timestamp", every="1d")
            .agg(variance=pl.col("close").diff().pow(2).sum(), first=pl.col("close").first())
            .collect()
        )
    # volkit also counts the return from the day's open. Polars is not charged for that column.
    opens = scan(prices).select("open").gather_every(24 * 60).collect()["open"]
    return (days["variance"] + (days["first"] - opens.log()) ** 2).to_numpy()


JOBS: dict[str, Callable[[Race], Any]] = {
    "dfa": partial(dfa, np.array([2.0])),
    "dfa-forward": forward_dfa,
    "mfdfa": partial(dfa, np.linspace(-5, 5, 21)),
    "stable-scipy": scipy_density,
    "stable-pylevy": pylevy_density,
    "stable-fit": stable_fit,
    "garch": garch,
    "nightly-gjr": partial(nightly, "GARCH"),
    "nightly-egarch": partial(nightly, "EGARCH"),
    "nightly-default": partial(nightly, "GARCH"),
    "covariance": covariance_backtest,
    "covariance-500": covariance,
    "exp-ou": exp_ou,
    "variogram": variogram,
    "welch-512": partial(welch, 512),
    "welch-4096": partial(welch, 4096),
    "median-11": partial(median, 11),
    "median-1001": partial(median, 1001),
    "implied-quantlib": implied,
    "surface": surface,
    "american-fast": partial(american, "fastScheme"),
    "american-accurate": partial(american, "accurateScheme"),
    "realized": partial(realized, "prices.csv"),
    "realized-two": partial(realized, "prices.csv"),
    "realized-parquet": partial(realized, "prices.parquet"),
    "scaling-raw": partial(dfa, np.array([2.0])),
}
