"""Simulation."""

import datetime
import os
from typing import Literal

from volkit import _native
from volkit._data import Simulation
from volkit._settings import encode


def simulate(
    model: Literal[
        "gbm", "exp-ou", "two-factor", "linear", "kac", "fractional", "garch", "rough", "chain"
    ] = "gbm",
    *,
    seed: int = 0,
    **parameters: float | str | datetime.date | os.PathLike[str],
) -> Simulation:
    """Simulates bars, option chains, or a saved model's scenarios.

    Args:
        model: What to simulate.
        seed: The same seed gives the same prices.
        **parameters: The flags of `volkit simulate`, such as `days`, `bars_per_day`, `vol` and the
            model's own. In place of a model, `fitted` names a file that `forecast` saved, and
            `paths` is the number of paths to draw onward from its last day.

    Returns:
        A `Simulation`, which every analysis takes.
    """
    # A saved model stands in place of the default one.
    named = None if parameters.get("fitted") is not None and model == "gbm" else model
    text = _native.simulate(encode({"model": named, **parameters}), seed)
    return Simulation(text.encode(), {}, f"simulated {named or 'scenarios'}")
