"""What an analysis returns."""

import html
import io
import json
import os
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self
from urllib.parse import quote

from volkit._frames import from_csv
from volkit._settings import encode

if TYPE_CHECKING:
    import pandas as pd
    import polars as pl

_MOST_LINES = 60


@dataclass(frozen=True, repr=False, kw_only=True)
class Result:
    """An analysis's finding, numbers, tables and figure. `result["name"]` is one of its numbers.

    `result` and `settings` have the fields of the command's JSON, and `input` the file's name and
    SHA-256. Read `warnings` before you trust the numbers.
    """

    title: str
    finding: str
    result: dict[str, Any]
    settings: dict[str, Any]
    warnings: list[str]
    input: dict[str, str | None] | None
    svg: str | None
    _text: str
    _tables: list[list[str]]

    @classmethod
    def _from_json(cls, text: str, reading: Mapping[str, object] | None = None) -> Self:
        """The result in `text`, with the `reading` keywords that were given among its settings."""
        fields = json.loads(text)
        for name, value in json.loads(encode(reading or {})).items():
            if value is not False:
                fields["settings"].setdefault(name, value)
        return cls(**fields)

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

    def to_csv(self, table: int = 0) -> str:
        """A table with every digit. An estimate `x` adds `x_std_error`, `x_low` and `x_high`."""
        return self._tables[table][1]

    def to_frame(self, table: int = 0) -> "pd.DataFrame":
        """A table as a pandas frame."""
        return from_csv(self.to_csv(table))

    def to_polars(self, table: int = 0) -> "pl.DataFrame":
        """A table as a polars frame."""
        import polars as pl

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
