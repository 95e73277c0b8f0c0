//! `volkit._native`: the bridge under the Python package.
//!
//! Settings cross as JSON under the names of the command's flags. A result comes back as JSON,
//! with its tables as typed columns. Arrays are borrowed. All work runs without the GIL.

mod analyses;
mod assets;
mod data;
mod forecasts;
mod found;
mod frames;
mod kernels;
mod prices;
mod runtime;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::analyses::{
        analyse, analyse_symbols, calibrate, defaults, implied, report, simulate, surface,
    };
    #[pymodule_export]
    use crate::assets::Assets;
    #[pymodule_export]
    use crate::data::{Input, Series};
    #[pymodule_export]
    use crate::forecasts::{Forecaster, Regressor};
    #[pymodule_export]
    use crate::kernels::{
        autocorrelation, fluctuations, implied_volatility, realized_variance, running_median,
        stable_values, variogram, welch,
    };
    #[pymodule_export]
    use crate::prices::{mark, price};
    #[pymodule_export]
    use crate::runtime::set_threads;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
