"""Measures, models and prices market volatility.

Each function is the `volkit` command of that name, with its flags as keywords, and gives the same
numbers. `volkit.arrays` has bare kernels, `volkit.dask` runs an analysis over many symbols, and
`volkit.estimators` has the covariance forecast in scikit-learn's manner.
"""

from volkit import arrays
from volkit._analyses import (
    analyse,
    describe,
    distribution,
    estimate,
    facts,
    inspect,
    jumps,
    profile,
    realized,
    report,
    scaling,
    signature,
    spectrum,
    timescale,
    variogram,
)
from volkit._assets import Covariance, Portfolio, covariance, portfolio
from volkit._data import Data, Simulation, read
from volkit._errors import DataError, SettingError, VolkitError, VolkitWarning
from volkit._forecasts import Regressor, backtest, forecast
from volkit._native import VERSION as _VERSION
from volkit._native import set_threads
from volkit._options import calibrate, implied, price, surface
from volkit._result import Calibration, Report, Result, Surface
from volkit._simulate import simulate

__version__ = _VERSION

__all__ = [
    "Calibration",
    "Covariance",
    "Data",
    "DataError",
    "Portfolio",
    "Regressor",
    "Report",
    "Result",
    "SettingError",
    "Simulation",
    "Surface",
    "VolkitError",
    "VolkitWarning",
    "analyse",
    "arrays",
    "backtest",
    "calibrate",
    "covariance",
    "describe",
    "distribution",
    "estimate",
    "facts",
    "forecast",
    "implied",
    "inspect",
    "jumps",
    "portfolio",
    "price",
    "profile",
    "read",
    "realized",
    "report",
    "scaling",
    "set_threads",
    "signature",
    "simulate",
    "spectrum",
    "surface",
    "timescale",
    "variogram",
]
