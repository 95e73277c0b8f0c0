from collections.abc import Sequence
from os import PathLike
from typing import Any, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

_Floats: TypeAlias = NDArray[np.float64]
_Ints: TypeAlias = NDArray[np.int64]
_Flags: TypeAlias = NDArray[np.bool_]
_Stamps: TypeAlias = tuple[_Ints, str | NDArray[np.int32] | None]
_Column: TypeAlias = _Floats | _Ints | _Flags | _Stamps | list[str | None]
_Found: TypeAlias = tuple[str, list[list[tuple[str, NDArray[Any] | list[Any]]]]]
_FoundBySymbol: TypeAlias = tuple[_Found, list[tuple[str, str]]]

__all__ = [
    "VERSION",
    "Assets",
    "Forecaster",
    "Input",
    "Regressor",
    "Series",
    "analyse",
    "analyse_symbols",
    "autocorrelation",
    "calibrate",
    "defaults",
    "fluctuations",
    "implied",
    "implied_volatility",
    "mark",
    "price",
    "realized_variance",
    "report",
    "running_median",
    "set_threads",
    "simulate",
    "stable_values",
    "surface",
    "variogram",
    "welch",
]

VERSION: str

@final
class Series:
    @staticmethod
    def from_raw(name: str, values: _Floats) -> Series: ...
    @property
    def name(self) -> str: ...
    @property
    def rows(self) -> int: ...
    def arrays(self) -> tuple[_Ints | None, str | None, list[tuple[str, _Floats]]]: ...

@final
class Input:
    @staticmethod
    def from_path(path: str | PathLike[str]) -> Input: ...
    @staticmethod
    def from_bytes(name: str, contents: bytes) -> Input: ...
    @staticmethod
    def from_columns(name: str, headings: Sequence[str], columns: Sequence[_Column]) -> Input: ...
    def read(self, reading: str) -> Series: ...
    def read_measures(
        self, reading: str, variance_column: str | None, return_column: str | None
    ) -> tuple[Series, list[Series]]: ...

@final
class Regressor:
    @staticmethod
    def read(
        input: Input, reading: str, kind: str | None, lag: int | None, name: str | None
    ) -> Regressor: ...

@final
class Forecaster:
    @staticmethod
    def forecast(
        settings: str,
        with_: Sequence[Regressor],
        save: str | PathLike[str] | None,
        fitted: str | PathLike[str] | None,
    ) -> Forecaster: ...
    @staticmethod
    def backtest(
        settings: str, with_: Sequence[Regressor], rivals: Sequence[Series]
    ) -> Forecaster: ...
    def run(self, series: Series, beside: Sequence[Series]) -> _Found: ...
    def run_symbols(
        self,
        input: Input,
        reading: str,
        symbols: Sequence[str],
        variance_column: str | None,
        return_column: str | None,
    ) -> _FoundBySymbol: ...

@final
class Assets:
    @staticmethod
    def read(inputs: Sequence[tuple[Input, str]], symbols: Sequence[str]) -> Assets: ...
    @staticmethod
    def from_returns(symbols: Sequence[str], days: Sequence[int], returns: _Floats) -> Assets: ...
    def covariance(
        self, settings: str, save: str | PathLike[str] | None, fitted: str | PathLike[str] | None
    ) -> _Found: ...
    def matrix(self, settings: str) -> tuple[list[str], _Floats, list[str]]: ...
    def portfolio(
        self,
        settings: str,
        weights: Input | Sequence[tuple[str, float]] | None,
        save: str | PathLike[str] | None,
        fitted: str | PathLike[str] | None,
    ) -> _Found: ...

def set_threads(count: int) -> None: ...
def defaults() -> list[tuple[str, str]]: ...
def analyse(name: str, series: Series, settings: str) -> _Found: ...
def analyse_symbols(
    name: str, input: Input, reading: str, symbols: Sequence[str], settings: str
) -> _FoundBySymbol: ...
def calibrate(input: Input, quotes: str, settings: str) -> _Found: ...
def implied(input: Input, quotes: str) -> _Found: ...
def surface(input: Input, quotes: str, settings: str) -> _Found: ...
def price(settings: str, fitted: str | None, book: tuple[Input, str] | None) -> _Found: ...
def mark(
    settings: str, fitted: str | None, types: Sequence[str], terms: Sequence[_Floats], dated: bool
) -> tuple[list[tuple[str, _Floats]], list[str], list[str]]: ...
def simulate(settings: str, seed: int) -> str: ...
def report(input: Input, reading: str, seed: int) -> _Found: ...
def running_median(values: _Floats, window: int) -> _Floats: ...
def autocorrelation(values: _Floats, max_lag: int) -> _Floats: ...
def variogram(values: _Floats, max_lag: int) -> _Floats: ...
def welch(values: _Floats, segment: int, sample_rate: float) -> tuple[_Floats, _Floats]: ...
def fluctuations(values: _Floats, scales: Sequence[int], order: int) -> _Floats: ...
def realized_variance(returns: _Floats, method: str, sparse: int) -> list[float]: ...
def stable_values(
    function: str, points: _Floats, parameters: Sequence[float], parameterization: str
) -> _Floats: ...
def implied_volatility(payoff: str, prices: _Floats, terms: Sequence[_Floats]) -> _Floats: ...
