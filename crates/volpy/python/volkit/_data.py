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

    What is not given is worked out from the data. Every analysis takes the same keywords.

    Args:
        source: A file or folder, a file's bytes, a pandas or polars frame or series, or an array.
        symbol: The instrument to take from data that hold several. An analysis also takes a list,
            and then runs on each.
        all_symbols: Makes an analysis run on every instrument.
        column: The column to analyse: a heading, or a position counted from 1.
        kind: What that column holds: prices, returns or variance.
        unit: The unit of returns or variances: fraction or percent.
        raw: Takes the column as it stands. It needs no dates, and may be negative.
        from_: Leaves out the rows before this date.
        to: Leaves out the rows after this date.
        date_column: The column that dates the rows.
        date_format: A pattern such as "%d/%m/%Y"; or unix, unix-ms, unix-us, unix-ns, excel, s-of-
            day or ms-of-day.
        tz: The time zone of the stamps, such as "America/New_York".
        session: The trading hours, such as "09:30-16:00" or "09:00-11:30,12:30-15:00".
        session_tz: The time zone of those hours.
        stamp: Which end of a bar its stamp names: start or end.
        shift: Moves every stamp, as in "1m" or "-1h".
        duplicates: Which of several bars with one stamp to keep: first or last.
        periods_per_year: The days, or rows, in a year.
        decimal_mark: point or comma.
        separator: The character between cells.
        encoding: The text encoding, such as "windows-1251".
        sheet: The sheet of a workbook, or the file in a zip archive.

    Returns:
        `Data`, which every analysis takes.
    """
    data = prices(source, reading)
    len(data)
    return data
