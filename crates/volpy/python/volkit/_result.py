"""What an analysis returns."""

import html
import io
import json
import os
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self
from urllib.parse import quote

import numpy as np
from numpy.typing import NDArray

from volkit._errors import warn
from volkit._frames import from_csv
from volkit._settings import encode

if TYPE_CHECKING:
    import pandas as pd
    import polars as pl

    from volkit._native import _Found, _FoundBySymbol

_MOST_LINES = 60


@dataclass(frozen=True, repr=False, kw_only=True)
class Result:
    """An analysis's finding, numbers, tables and figure. `result["name"]` is one of its numbers.

    `result` and `settings` have the fields of the command's JSON, and `input` the file's name and
    SHA-256. Read `warnings` before you trust the numbers; each is also issued as a `VolkitWarning`.

    A table is chosen by its place in `tables`, or by a word that only its title has. Those of
    `forecast` and `backtest` also have the names that these functions list.

    For several symbols, `result` holds each one's numbers under its name, the table has a `symbol`
    column, and `errors` says why any symbol is missing from them.
    """

    title: str
    finding: str
    result: dict[str, Any]
    settings: dict[str, Any]
    warnings: list[str]
    input: dict[str, str | None] | None
    svg: str | None
    errors: dict[str, str] = field(default_factory=dict)
    _text: str
    _tables: list[list[str]]
    _names: list[str | None] = field(default_factory=list)
    _columns: list[list[tuple[str, NDArray[Any] | list[Any]]]] = field(compare=False)

    @classmethod
    def _of(cls, found: "_Found", reading: Mapping[str, object] | None = None) -> Self:
        """What was `found`, with the `reading` keywords that were given among its settings."""
        fields = json.loads(found[0])
        for name, value in json.loads(encode(reading or {})).items():
            if value is not False:
                fields["settings"].setdefault(name, value)
        warn(fields["warnings"])
        return cls(**fields, _columns=found[1])

    @classmethod
    def _of_symbols(
        cls, found: "_FoundBySymbol", symbols: list[str], reading: Mapping[str, object]
    ) -> Self:
        """`_of` for the `symbols` that were asked for, or for all if there are none."""
        result = cls._of(found[0], {**reading, "symbol": None})
        result.errors.update(found[1])
        result.settings.update({"symbol": symbols} if symbols else {})
        if result.input is not None:
            del result.input["symbol"]
        return result

    def __getitem__(self, name: str) -> Any:
        return self.result[name]

    def __str__(self) -> str:
        return self._text + "".join(f"warning: {warning}\n" for warning in self.warnings)

    def __repr__(self) -> str:
        lines = str(self).splitlines()
        if len(lines) > _MOST_LINES:
            lines[_MOST_LINES // 2 : -_MOST_LINES // 2] = ["  …"]
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        text = f'<pre style="white-space: pre-wrap">{html.escape(repr(self))}</pre>'
        if self.svg is None:
            return text
        picture = f"data:image/svg+xml,{quote(self.svg)}"
        return f'{text}<img alt="{html.escape(self.title)}" src="{picture}">'

    @property
    def tables(self) -> list[str]:
        """The tables' titles, the main one first."""
        return [title for title, _ in self._tables]

    def _place(self, table: int | str) -> int:
        if not isinstance(table, str):
            return table
        if table in self._names:
            return self._names.index(table)
        titles = [title.casefold() for title in self.tables]
        exact = [place for place, title in enumerate(titles) if title == table.casefold()]
        places = exact or [place for place, title in enumerate(titles) if table.casefold() in title]
        if len(places) != 1:
            count = "several tables are" if places else "no table is"
            raise KeyError(f"{count} named {table!r}; the titles are {self.tables}")
        return places[0]

    def _estimates(self, part: str) -> dict[str, Any]:
        def of(result: Mapping[str, Any]) -> dict[str, Any]:
            fitted = result.get("parameters") or result
            return {
                name: each[part]
                for name, each in fitted.items()
                if isinstance(each, dict) and "std_error" in each
            }

        if self.settings.get("all_symbols") or isinstance(self.settings.get("symbol"), list):
            return {symbol: of(result) for symbol, result in self.result.items()}
        return of(self.result)

    @property
    def params(self) -> dict[str, Any]:
        """Each fitted value by its name. For several symbols, the symbol comes first."""
        return self._estimates("value")

    @property
    def std_errors(self) -> dict[str, Any]:
        """The standard error of each of `params`, or None where it has none."""
        return self._estimates("std_error")

    def to_csv(self, table: int | str = 0) -> str:
        """A table with every digit. An estimate `x` adds `x_std_error`, `x_low` and `x_high`."""
        return self._tables[self._place(table)][1]

    def columns(self, table: int | str = 0) -> dict[str, NDArray[Any]]:
        """The columns of `to_csv` as NumPy arrays, with dates as dates and flags as booleans."""
        return {
            name: np.array(values, dtype=object if isinstance(values, list) else None)
            for name, values in self._columns[self._place(table)]
        }

    def to_frame(self, table: int | str = 0, *, typed: bool = False) -> "pd.DataFrame":
        """A table as a pandas frame.

        With `typed` it holds `columns`. Without, it is the CSV as read back, whose flags are the
        words "yes" and "no".
        """
        import pandas as pd

        return pd.DataFrame(self.columns(table)) if typed else from_csv(self.to_csv(table))

    def to_polars(self, table: int | str = 0, *, typed: bool = False) -> "pl.DataFrame":
        """A table as a polars frame. `typed` is as for `to_frame`."""
        import polars as pl

        if typed:
            return pl.DataFrame(dict(self._columns[self._place(table)]), nan_to_null=True)
        return pl.read_csv(
            io.StringIO(self.to_csv(table)), try_parse_dates=True, infer_schema_length=None
        )


@dataclass(frozen=True, repr=False, kw_only=True)
class _Saveable(Result):
    _saved: str

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the file, whole or not at all."""
        target = Path(path)
        with tempfile.TemporaryDirectory(dir=target.parent) as folder:
            draft = Path(folder, target.name)
            draft.write_bytes(self._saved.encode())
            draft.replace(target)


class Calibration(_Saveable):
    """The fit of each date. `save` writes the last, which `price` and the command both read."""


class Surface(_Saveable):
    """The surface of each date. `save` writes the last, which `price` and the command both read."""


class Report(_Saveable):
    """Every analysis of a file. `result` holds each one's numbers, and `save` writes the page."""

    @property
    def html(self) -> str:
        """The page."""
        return self._saved

    def _repr_html_(self) -> str:
        frame = (
            'sandbox="allow-scripts allow-downloads" style="width: 100%; height: 800px; border: 0"'
        )
        return f'<iframe {frame} srcdoc="{html.escape(self.html)}"></iframe>'
