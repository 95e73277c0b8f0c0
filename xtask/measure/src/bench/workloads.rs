//! The races: what is run, against whom, to what target, and how the answers must agree.

use std::path::Path;

use anyhow::{Result, ensure};
use volanalysis::ForecastModel;
use voldist::Stable;

use super::kernels::{self, Answer, Job, SCIPY_STRIDE};
use super::limit::Limit;
use super::{files, inputs, options};

/// A further test of the input, our answer and the peer's.
type Check = fn(&[f64], &[f64], &[f64]) -> Result<()>;

#[derive(Clone, Copy)]
pub struct Workload {
    /// The name on the command line, and in `xtask/peers/jobs.py`.
    pub name: &'static str,
    pub title: &'static str,
    pub peer: &'static str,
    /// The peer's time over ours must reach this.
    pub target: f64,
    /// The peer's peak memory over ours must reach this.
    pub memory_target: f64,
    /// Makes the numbers, and any other file in the given folder.
    pub input: fn(&Path) -> Answer,
    pub ours: Job,
    pub rust_peer: Option<Job>,
    /// The threads of each side. With more than one, time is elapsed time.
    pub threads: usize,
    /// The peer takes one input in this many, and its time is multiplied by it.
    pub stride: usize,
    /// The largest relative difference that counts as the same answer.
    pub tolerance: f64,
    pub check: Check,
    pub limit: Option<Limit>,
}

const DFA: Workload = Workload {
    name: "dfa",
    title: "DFA-1, 10⁶ values, 40 scales",
    peer: "MFDFA",
    target: 30.0,
    memory_target: 0.0,
    input: |_| inputs::scales_and_series(),
    ours: kernels::dfa,
    rust_peer: None,
    threads: 1,
    stride: 1,
    tolerance: 1e-10,
    check: |_, _, _| Ok(()),
    limit: Some(Limit::Memory { values: 1_000_000, reads: 80 }),
};

const STABLE_DENSITY: Workload = Workload {
    name: "stable-scipy",
    title: "stable density, 10⁴ points",
    peer: "SciPy",
    target: 1000.0,
    input: |_| Ok(inputs::stable_points()),
    ours: kernels::stable_density,
    stride: SCIPY_STRIDE,
    limit: None,
    ..DFA
};

const WELCH: Workload = Workload {
    name: "welch-512",
    title: "Welch, 10⁷ values, segments of 512",
    peer: "scipy.fft",
    target: 2.0,
    input: |_| inputs::normal(10_000_000),
    ours: kernels::welch::<512>,
    limit: Some(Limit::Transforms { length: 512, count: 39_061 }),
    ..DFA
};

const MEDIAN: Workload = Workload {
    name: "median-11",
    title: "running median, 10⁷ values, window 11",
    peer: "bottleneck",
    target: 5.0,
    ours: kernels::median::<11>,
    tolerance: 0.0,
    limit: None,
    ..WELCH
};

const IMPLIED: Workload = Workload {
    name: "implied-quantlib",
    title: "implied volatility, 10⁶ prices",
    peer: "QuantLib",
    target: 8.0,
    input: |_| inputs::options(),
    ours: kernels::implied,
    tolerance: 1e-9,
    limit: None,
    ..DFA
};

const NIGHTLY: Workload = Workload {
    name: "nightly-gjr",
    title: "GJR fit and forecast, 500 series of ten years",
    peer: "arch",
    target: 10.0,
    input: |_| inputs::panel_returns(),
    ours: |input, watch| kernels::nightly(ForecastModel::Gjr, input, watch),
    tolerance: 1e-3,
    limit: None,
    ..DFA
};

const AMERICAN: Workload = Workload {
    name: "american-fast",
    title: "2,000 American calls and puts",
    peer: "QuantLib, fast",
    target: 2.0,
    input: |_| options::american_options(),
    ours: options::american,
    tolerance: 1e-3,
    ..NIGHTLY
};

const REALIZED: Workload = Workload {
    name: "realized",
    title: "`volkit realized`, 2·10⁶ rows of CSV",
    peer: "polars",
    target: 2.0,
    memory_target: 2.0,
    input: |folder| files::minute_bars(folder, files::PLAIN),
    ours: |input, watch| files::realized(files::PLAIN, input, watch),
    limit: Some(Limit::File),
    ..DFA
};

/// A spelling may take twice the time and the memory of the plain file.
const SPELLING: Workload = Workload {
    name: "realized-quoted",
    title: "the same with quoted dates",
    peer: "volkit, plain file",
    target: 0.5,
    memory_target: 0.5,
    input: |folder| files::minute_bars(folder, files::QUOTED),
    ours: |input, watch| files::realized(files::QUOTED, input, watch),
    rust_peer: Some(REALIZED.ours),
    tolerance: 0.0,
    limit: None,
    ..REALIZED
};

pub const WORKLOADS: [Workload; 30] = [
    DFA,
    Workload {
        name: "dfa-forward",
        title: "DFA-1, forward only, 55 scales",
        peer: "antropy",
        target: 10.0,
        input: |_| inputs::normal(1_000_000),
        ours: kernels::forward_dfa,
        tolerance: 1e-8,
        limit: Some(Limit::Memory { values: 1_000_000, reads: 55 }),
        ..DFA
    },
    Workload {
        name: "mfdfa",
        title: "multifractal DFA, 21 moments",
        target: 20.0,
        ours: kernels::multifractal,
        ..DFA
    },
    STABLE_DENSITY,
    Workload {
        name: "stable-pylevy",
        peer: "pylevy",
        target: 1.5,
        stride: 1,
        tolerance: 5e-3,
        ..STABLE_DENSITY
    },
    Workload {
        name: "stable-fit",
        title: "stable likelihood fit, 2,000 draws",
        peer: "pylevy",
        target: 5.0,
        input: |_| Ok(inputs::stable_law()?.sample(2000, &mut volnum::stream(1, 0))),
        ours: kernels::stable_fit,
        tolerance: 0.05,
        check: likelihood_is_as_high,
        limit: None,
        ..DFA
    },
    Workload {
        name: "garch",
        title: "GARCH(1,1) fit, 5,000 returns",
        peer: "arch",
        target: 10.0,
        input: |_| inputs::garch_returns(),
        ours: kernels::garch,
        tolerance: 1e-3,
        limit: None,
        ..DFA
    },
    NIGHTLY,
    Workload {
        name: "nightly-egarch",
        title: "EGARCH fit and forecast, the same series",
        ours: |input, watch| kernels::nightly(ForecastModel::Egarch, input, watch),
        ..NIGHTLY
    },
    Workload {
        name: "nightly-default",
        title: "the default forecast, the same series",
        peer: "arch's GJR",
        target: 1.0,
        ours: |input, watch| kernels::nightly(ForecastModel::Blend, input, watch),
        tolerance: 0.2,
        ..NIGHTLY
    },
    Workload {
        name: "covariance",
        title: "covariance backtest, 25 stocks over 13 years",
        peer: "cvxcovariance",
        target: 50.0,
        input: |_| inputs::stock_returns(),
        ours: kernels::covariance_backtest,
        tolerance: 0.03,
        ..NIGHTLY
    },
    Workload {
        name: "covariance-500",
        title: "covariance forecast, 500 assets over ten years",
        peer: "skfolio",
        target: 1.0,
        input: |_| inputs::correlated_returns(inputs::PANEL_DAYS, inputs::PANEL_SERIES),
        ours: kernels::covariance,
        tolerance: 0.3,
        ..NIGHTLY
    },
    Workload {
        name: "exp-ou",
        title: "exponential-OU path, 10⁷ steps",
        peer: "numba",
        target: 3.0,
        input: |_| Ok(Vec::new()),
        ours: kernels::exp_ou,
        tolerance: 0.02,
        limit: None,
        ..DFA
    },
    Workload {
        name: "variogram",
        title: "variogram, 10⁶ values, 10⁴ lags",
        target: 3.0,
        input: |_| inputs::autoregression(),
        ours: kernels::variogram,
        limit: Some(Limit::Transforms { length: 1 << 20, count: 1 }),
        ..WELCH
    },
    WELCH,
    Workload {
        name: "welch-4096",
        title: "Welch, segments of 4,096",
        ours: kernels::welch::<4096>,
        limit: Some(Limit::Transforms { length: 4096, count: 4881 }),
        ..WELCH
    },
    MEDIAN,
    Workload {
        name: "median-1001",
        title: "running median, window 1,001",
        target: 1.5,
        ours: kernels::median::<1001>,
        ..MEDIAN
    },
    IMPLIED,
    Workload {
        name: "implied-crate",
        peer: "implied-vol",
        target: 3.0,
        rust_peer: Some(kernels::bare_implied),
        tolerance: 1e-12,
        ..IMPLIED
    },
    Workload {
        name: "surface",
        title: "a day's surface, 30 expiries",
        peer: "QuantLib",
        target: 5.0,
        input: |_| options::chain(),
        ours: options::surface,
        tolerance: 0.05,
        ..NIGHTLY
    },
    AMERICAN,
    Workload { name: "american-accurate", peer: "QuantLib, accurate", tolerance: 2e-5, ..AMERICAN },
    REALIZED,
    Workload {
        name: "realized-two",
        title: "the same on two threads each, in elapsed time",
        threads: 2,
        limit: None,
        ..REALIZED
    },
    SPELLING,
    Workload {
        name: "realized-day-first",
        title: "the same with day-first dates",
        input: |folder| files::minute_bars(folder, files::DAY_FIRST),
        ours: |input, watch| files::realized(files::DAY_FIRST, input, watch),
        ..SPELLING
    },
    Workload {
        name: "realized-commas",
        title: "the same with decimal commas",
        input: |folder| files::minute_bars(folder, files::COMMAS),
        ours: |input, watch| files::realized(files::COMMAS, input, watch),
        ..SPELLING
    },
    Workload {
        name: "realized-parquet",
        title: "the same from Parquet",
        target: 1.5,
        memory_target: 0.0,
        input: |folder| files::minute_bars(folder, files::PARQUET),
        ours: |input, watch| files::realized(files::PARQUET, input, watch),
        limit: None,
        ..REALIZED
    },
    Workload {
        name: "scaling-raw",
        title: "`volkit scaling --raw --resamples 0`, 10⁶ lines",
        peer: "MFDFA, in memory",
        target: 12.0,
        input: files::raw_series,
        ours: files::scaling,
        limit: None,
        ..DFA
    },
];

/// Both fits are judged by the exact density, which `stable-scipy` holds against SciPy's.
fn likelihood_is_as_high(values: &[f64], ours: &[f64], theirs: &[f64]) -> Result<()> {
    let exact = |fit: &[f64]| -> Result<f64> {
        let law = Stable::new(fit[0], fit[1]).scale(fit[2]).location(fit[3]).law()?;
        Ok(values.iter().map(|x| law.log_pdf(*x)).sum())
    };
    let (ours, theirs) = (exact(ours)?, exact(theirs)?);
    ensure!(ours >= theirs, "our log-likelihood is {ours}, below the peer's {theirs}");
    Ok(())
}
