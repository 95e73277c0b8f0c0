"""To and from NumPy, pandas and polars. A frame library is imported only when it is asked for."""

import contextlib
import io
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from volkit._errors import DataError

if TYPE_CHECKING:
    import pandas as pd

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]
# Microseconds since 1970, and the time zone's name or each row's offset from UTC in seconds.
Stamps: TypeAlias = tuple[Ints, str | NDArray[np.int32] | None]
Column: TypeAlias = Floats | Ints | Flags | Stamps | list[str | None]


def floats(values: ArrayLike) -> Floats:
    """`values` itself if it is a contiguous array of float64, and otherwise such a copy."""
    kind = np.asarray(values).dtype
    if kind.kind in "Mmcb":
        raise DataError(f"the array holds {kind} values, but must hold real numbers")
    if np.ma.isMaskedArray(values):
        values = np.ma.filled(np.ma.asarray(values, dtype=np.float64), np.nan)
    array = np.require(np.atleast_1d(values), np.float64, ["C", "A"])
    if array.ndim != 1:
        raise DataError(f"the array has shape {array.shape}, but must have one dimension")
    return array


def library(source: object) -> str | None:
    """The library that `source` comes from, if it is pandas or polars."""
    roots = (kind.__module__.partition(".")[0] for kind in type(source).__mro__)
    return next((root for root in roots if root in ("pandas", "polars")), None)


def _microseconds(stamps: Any) -> Ints:
    return np.ascontiguousarray(
        np.asarray(stamps).astype("datetime64[us]", copy=False).view(np.int64)
    )


def _zoned(zone: str, utc: Any, wall: Callable[[], Any]) -> Stamps:
    """A zone without a name such as Asia/Tokyo is handed over as the offsets of its wall clock."""
    instants = _microseconds(utc)
    if "/" in zone and "(" not in zone:
        return instants, zone
    return instants, ((_microseconds(wall()) - instants) // 1_000_000).astype(np.int32)


def _pandas_column(series: Any) -> Column:
    from pandas.api.types import infer_dtype

    if series.dtype == object:
        holds_dates = infer_dtype(series) == "date"
        series = series.astype("datetime64[us]") if holds_dates else series.infer_objects()
    if series.dtype.name.startswith("period"):
        series = series.dt.to_timestamp()
    if series.dtype.kind == "M":
        zone = getattr(series.dt, "tz", None) if "date32" not in series.dtype.name else None
        if zone is None:
            return _microseconds(series.to_numpy()), None
        utc = series.dt.tz_convert("UTC").dt.tz_localize(None).to_numpy()
        return _zoned(str(zone), utc, lambda: series.dt.tz_localize(None).to_numpy())
    if series.dtype.kind in "iub" and not series.isna().any():
        kind = np.bool_ if series.dtype.kind == "b" else np.int64
        return np.ascontiguousarray(series.to_numpy(kind))
    if series.dtype.kind in "iuf":
        return floats(series.to_numpy(np.float64, na_value=np.nan))
    return [None if gap else str(cell) for cell, gap in zip(series, series.isna(), strict=True)]


def _polars_column(series: Any) -> Column:
    kind = series.dtype.base_type().__name__
    if kind in ("Date", "Datetime"):
        zone = getattr(series.dtype, "time_zone", None)
        if zone is None:
            return _microseconds(series.to_numpy()), None
        return _zoned(zone, series.to_numpy(), lambda: series.dt.replace_time_zone(None).to_numpy())
    if kind == "Boolean" and not series.null_count():
        return np.ascontiguousarray(series.to_numpy(), np.bool_)
    if series.dtype.is_integer() and not series.null_count():
        return np.ascontiguousarray(series.to_numpy(), np.int64)
    if series.dtype.is_numeric():
        return floats(series.cast(float).to_numpy())
    return [None if cell is None else str(cell) for cell in series]


def _pandas_series(source: Any) -> list[tuple[str, Any]]:
    frame = (
        source.to_frame("value" if source.name is None else source.name)
        if source.ndim == 1
        else source
    )
    levels = (frame.index.get_level_values(i) for i in range(frame.index.nlevels))
    # An unnamed index of whole numbers merely counts the rows.
    index = [level for level in levels if level.name is not None or level.dtype.kind not in "iu"]
    named = [(level.name or "date", level.to_series()) for level in index] + list(frame.items())
    return [
        (" ".join(map(str, name)) if isinstance(name, tuple) else str(name), series)
        for name, series in named
    ]


def columns(source: Any) -> tuple[list[str], list[Column], str | None]:
    """The headings and columns of a frame, a series or an array, and its time zone's IANA name."""
    if library(source) == "pandas":
        named, convert = _pandas_series(source), _pandas_column
    elif library(source) == "polars":
        source = source.collect() if hasattr(source, "collect") else source
        each = source.get_columns() if hasattr(source, "get_columns") else [source]
        named, convert = [(series.name or "value", series) for series in each], _polars_column
    else:
        return ["value"], [floats(source)], None
    converted = [convert(series) for _, series in named]
    zones = (column[1] for column in converted if isinstance(column, tuple))
    zone = next((zone for zone in zones if isinstance(zone, str)), None)
    return [name for name, _ in named], converted, zone


def from_csv(text: str) -> "pd.DataFrame":
    """Our own CSV as a pandas frame. Numbers are parsed apart, so that no digit is lost."""
    import pandas as pd

    frame = pd.read_csv(io.StringIO(text), dtype=str, keep_default_na=False, na_values=[""])
    for name, cells in frame.items():
        is_date = name in ("date", "datetime", "quote_date", "expiration", "expiry_date")
        with contextlib.suppress(ValueError):
            whole = cells.str.fullmatch(r"-?[0-9]{1,18}", na=False).all()
            kind = "datetime64[us]" if is_date else "int64" if whole else "float64"
            frame[name] = cells.astype(np.dtype(kind))
    return frame
