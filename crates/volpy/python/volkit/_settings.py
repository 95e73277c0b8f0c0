"""Keyword arguments as the JSON that the Rust side reads."""

import datetime
import json
import os
from collections.abc import Mapping, Sequence
from typing import Literal, TypedDict

import numpy as np

from volkit._errors import SettingError


class Spelling(TypedDict, total=False):
    """How a file is written, and which rows to take. `from_` is the command's `--from`."""

    from_: str | datetime.date
    to: str | datetime.date
    date_format: str
    decimal_mark: Literal["point", "comma"]
    separator: str
    encoding: str
    sheet: str


class Reading(Spelling, total=False):
    """How to read prices. What is not given is worked out from the data.

    With a list for `symbol`, or with `all_symbols`, an analysis takes each instrument in turn.
    """

    symbol: str | Sequence[str]
    all_symbols: bool
    column: str
    kind: Literal["prices", "returns", "variance"]
    unit: Literal["fraction", "percent"]
    raw: bool
    date_column: str
    tz: str
    session: str
    session_tz: str
    stamp: Literal["start", "end"]
    shift: str
    duplicates: Literal["first", "last"]
    periods_per_year: float


class Quotes(Spelling, total=False):
    """How to read an option chain, and which of its quotes to use."""

    symbol: str
    date: str | datetime.date
    time: str | datetime.time
    tz: str
    expiry_date: str | datetime.date
    spot: float
    rate: float
    dividend: float
    min_expiry: float
    max_spread: float
    max_wing: float
    max_moneyness: float
    calls_only: bool
    american: bool
    european: bool
    parity_band: float
    parity_strikes: int


def _plain(value: object) -> object:
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    if isinstance(value, datetime.datetime):
        return value.date().isoformat()
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, range):
        return list(value)
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    raise SettingError(f"a setting cannot be a {type(value).__name__}")


def encode(settings: Mapping[str, object]) -> str:
    """The settings that are not None, as JSON."""
    given = {name.rstrip("_"): value for name, value in settings.items() if value is not None}
    for name, value in given.items():
        if isinstance(value, float) and not np.isfinite(value):
            raise SettingError(f"{name} is {value}, but must be finite")
    return json.dumps(given, default=_plain)


def check_names(given: Mapping[str, object], known: Mapping[str, object]) -> None:
    """Refuses a misspelt keyword, as Python would."""
    for name in given:
        if name not in known:
            raise TypeError(f"unexpected keyword argument {name!r}")
