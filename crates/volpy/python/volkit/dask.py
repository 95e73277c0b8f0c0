"""One analysis over many symbols, on any Dask cluster. It needs `pip install volkit[dask]`.

The work runs on the current `distributed` client, or else on Dask's threads. Every worker needs
volkit, and must see the same paths. An address such as `s3://…` is opened with fsspec.
"""

import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any
from urllib.parse import unquote

import fsspec
import pandas as pd
from dask.base import compute
from dask.delayed import delayed
from fsspec.utils import get_protocol

from volkit._data import Data
from volkit._errors import DataError, SettingError
from volkit._result import Result

__all__ = ["map_files", "map_symbols"]


def _source(path: str) -> Any:
    """A local path as it is, and a remote file or folder in memory."""
    if get_protocol(path) == "file":
        return path.removeprefix("file://")
    system, inner = fsspec.url_to_fs(path)
    if system.isdir(inner):
        return pd.read_parquet(inner, filesystem=system, partitioning=None)
    return Data(system.cat_file(inner), {}, path)


def _rows(analysis: Callable[..., Result], path: str, settings: Mapping[str, Any]) -> pd.DataFrame:
    try:
        result = analysis(_source(path), **settings)
    except SettingError:
        raise
    except (ValueError, OSError) as error:  # DataError, or pyarrow's for a damaged remote file
        return pd.DataFrame({"error": [str(error)]})
    return result.to_frame().assign(warnings="; ".join(result.warnings))


def _table(
    analysis: Callable[..., Result], key: str, paths: Mapping[str, str], settings: Mapping[str, Any]
) -> pd.DataFrame:
    if not paths:
        raise DataError(f"there is no {key} to analyse")
    tasks = [delayed(_rows)(analysis, path, settings) for path in paths.values()]
    parts = [part.assign(**{key: name}) for name, part in zip(paths, compute(*tasks), strict=True)]
    table: pd.DataFrame = pd.concat(parts, ignore_index=True)
    ends = ["warnings", "error"]
    return table.reindex(
        columns=[key, *(name for name in table if name not in (key, *ends)), *ends]
    )


def map_files(
    analysis: Callable[..., Result], files: Iterable[str | os.PathLike[str]], **settings: Any
) -> pd.DataFrame:
    """Runs `analysis(file, **settings)` on each file, and joins the main tables.

    The columns are `file`, the table's own, `warnings` and `error`. A bad file gives one row with
    its error. A bad setting raises.
    """
    if isinstance(files, str):
        raise TypeError("files must be a list of paths")
    return _table(analysis, "file", {os.fspath(file): os.fspath(file) for file in files}, settings)


def map_symbols(
    analysis: Callable[..., Result],
    dataset: str | os.PathLike[str],
    *,
    partition: str = "symbol",
    **settings: Any,
) -> pd.DataFrame:
    """`map_files` over a Parquet data set with one folder a symbol, such as `symbol=SPY/`."""
    system, root = fsspec.url_to_fs(os.fspath(dataset))
    folders = sorted(path.rstrip("/") for path in system.ls(root, detail=False))
    named = ((folder.rpartition("/")[2].partition("="), folder) for folder in folders)
    paths = {
        unquote(value): system.unstrip_protocol(folder)
        for (key, _, value), folder in named
        if key == partition
    }
    return _table(analysis, partition, paths, settings)
