"""The covariance forecast as an estimator in scikit-learn's manner."""

from importlib import import_module
from importlib.util import find_spec
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from volkit import _frames, _native
from volkit._errors import DataError, warn
from volkit._settings import encode

__all__ = ["Covariance"]

# skfolio takes only subclasses of its own base, which is one of scikit-learn's.
_Base: Any = object
if find_spec("skfolio"):
    _Base = import_module("skfolio.moments").BaseCovariance
elif find_spec("sklearn"):
    _Base = import_module("sklearn.base").BaseEstimator


def _days(table: Any, count: int) -> list[int]:
    """The days since 1970 of a frame's dates, or of weekdays that stand in for them."""
    index = getattr(table, "index", None)
    if type(index).__name__ == "DatetimeIndex":
        dates = np.asarray(table.index.tz_localize(None), dtype="datetime64[D]")
        if np.isnat(dates).any():
            raise DataError("a row of the returns has no date")
    else:
        dates = np.busday_offset(np.datetime64("2000-01-03"), np.arange(count))
    return [int(day) for day in dates.astype(np.int64)]


class Covariance(_Base):  # type: ignore[misc]
    """Forecasts the covariance of the days that follow a table of returns.

    It gives the numbers of `volkit.covariance`. Where scikit-learn or skfolio is installed, it is
    one of their estimators.

    Args:
        model: multiscale, ewma, dcc or sample.
        horizon: The days ahead over which the daily covariance is averaged.
        half_life: The half-life of ewma in days, by default 125.

    Attributes:
        covariance_: The daily covariance, in the square of the returns' unit. An asset that has
            ended or has barely begun has NaN in its row and column, and a warning names it.
        location_: Zeros, since the returns are taken to have no mean.
        n_features_in_: The number of assets.
        feature_names_in_: Their names, if the table has any.
    """

    assume_centered = True

    def __init__(
        self, model: str = "multiscale", *, horizon: int = 1, half_life: float | None = None
    ) -> None:
        self.model, self.horizon, self.half_life = model, horizon, half_life

    def fit(self, X: ArrayLike, y: object = None) -> Self:
        """Fits the model.

        Args:
            X: Returns, with a row for each day, the oldest first, and a column for each asset. NaN
                marks a missing one. Without dates, warnings count weekdays from 3 January 2000.
            y: Ignored.
        """
        table: Any = X
        try:
            returns = np.asarray(X, dtype=np.float64)
        except (TypeError, ValueError) as cause:
            raise DataError(f"every column must hold returns: {cause}") from cause
        if returns.ndim != 2:
            raise DataError(f"the returns have shape {returns.shape}, but must be days by assets")
        days, count = returns.shape
        labels = list(table.columns) if _frames.library(X) else list(range(count))
        names = [str(label) for label in labels]
        assets = _native.Assets.from_returns(names, _days(X, days), returns)
        settings = {"model": self.model, "horizon": self.horizon, "half_life": self.half_life}
        symbols, matrix, warnings = assets.matrix(encode(settings))
        warn(warnings)
        places = [names.index(symbol) for symbol in symbols]
        self.covariance_ = np.full((count, count), np.nan)
        self.covariance_[np.ix_(places, places)] = matrix
        self.location_, self.n_features_in_ = np.zeros(count), count
        if hasattr(self, "feature_names_in_"):
            delattr(self, "feature_names_in_")
        if labels == names:
            self.feature_names_in_ = np.array(names, dtype=object)
        return self
