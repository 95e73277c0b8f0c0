"""Prices, wherever they come from."""

import os
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias, Unpack

from numpy.typing import ArrayLike

from volkit import _frames, _native
from volkit._errors import SettingError
from volkit._settings import Reading, check_names, encode

if TYPE_CHECKING:
    import pandas as pd
    import polars as pl

Source: TypeAlias = (
    "Data | str | os.PathLike[str] | bytes | ArrayLike"
    " | pd.DataFrame | pd.Series[Any] | pl.DataFrame | pl.LazyFrame"
)


class Data:
    """Prices with the way to read them. `read` and `simulate` make one.

    A pickle holds the source and the settings: for a file, its path and not its contents.
    """

    def __init__(self, source: Any, reading: Mapping[str, object], name: str | None = None) -> None:
        self._source, self._reading, self._name = source, dict(reading), name

    def __reduce__(self) -> tuple[type["Data"], tuple[object, ...]]:
        return type(self), (self._source, self._reading, self._name)

    @cached_property
    def _opened(self) -> tuple[_native.Input, dict[str, object]]:
        """The input, and the settings that it implies."""
        source = self._source
        if isinstance(source, str | os.PathLike):
            return _native.Input.from_path(source), {}
        if isinstance(source, bytes):
            return _native.Input.from_bytes(self._name or "bytes", source), {}
        headings, columns, zone = _frames.columns(source)
        name = self._name or ("data frame" if _frames.library(source) else "array")
        implied: dict[str, object] = {"decimal_mark": "point", "tz": zone}
        return _native.Input.from_columns(name, headings, columns), implied

    def _settings(self) -> dict[str, object]:
        """The settings of reading one series."""
        if self._symbols() is not None:
            raise SettingError("this takes one instrument: give its name as `symbol`")
        return self._shared_settings() | {"symbol": self._reading.get("symbol")}

    def _shared_settings(self) -> dict[str, object]:
        return self._opened[1] | self._reading | {"symbol": None, "all_symbols": None}

    def _symbols(self) -> list[str] | None:
        """The instruments to take in turn: empty for all, and None where one series is read."""
        symbol = self._reading.get("symbol")
        if self._reading.get("all_symbols"):
            if symbol is not None:
                raise SettingError("give either `symbol` or `all_symbols`, not both")
            return []
        if isinstance(symbol, str) or not isinstance(symbol, Iterable):
            return None
        if not (symbols := [str(each) for each in symbol]):
            raise SettingError("the list of symbols is empty")
        return symbols

    @cached_property
    def _series(self) -> _native.Series:
        source = self._source
        is_array = not isinstance(source, str | os.PathLike | bytes) and not _frames.library(source)
        if is_array and self._reading == {"raw": True}:
            return _native.Series.from_raw("array", _frames.floats(source))
        return self._opened[0].read(encode(self._settings()))

    def __len__(self) -> int:
        return self._series.rows

    def __repr__(self) -> str:
        return f"<volkit.Data: {self._series.name}, {len(self)} rows>"

    def to_frame(self) -> "pd.DataFrame":
        """The series as it was read, in a pandas frame with its dates or times as the index."""
        import pandas as pd

        times, zone, columns = self._series.arrays()
        index = (
            None if times is None else pd.DatetimeIndex(times.view("datetime64[us]"), name="time")
        )
        if index is not None and zone is not None:
            index = index.tz_localize("UTC").tz_convert(zone)
        return pd.DataFrame(dict(columns), index=index)


class Simulation(Data):
    """Simulated bars or option quotes, which every analysis takes."""

    def __repr__(self) -> str:
        return f"<volkit.Simulation: {self._name}>"

    def to_csv(self) -> str:
        """The file that `volkit simulate` would write."""
        return bytes(self._source).decode()

    def to_frame(self) -> "pd.DataFrame":
        """That file as a pandas frame. For bars, `true_volatility` is the model's own."""
        frame = _frames.from_csv(self.to_csv())
        return frame.set_index(frame.columns[0])


def as_data(source: Source, reading: Mapping[str, object]) -> Data:
    """`source` with these further settings, still unread."""
    if not isinstance(source, Data):
        return Data(source, reading)
    return Data(source._source, {**source._reading, **reading}, source._name) if reading else source


def prices(source: Source, reading: Mapping[str, object]) -> Data:
    """`as_data`, for settings that must be those of `Reading`."""
    check_names(reading, Reading.__annotations__)
    return as_data(source, reading)


def read(source: Source, **reading: Unpack[Reading]) -> Data:
    """Reads prices once, for several analyses.

    `source` is a file or folder, a file's bytes, a pandas or polars frame or series, or an array.
    The keywords are the command's reading flags.
    """
    data = prices(source, reading)
    len(data)
    return data
