use volio::Dataset;
use volnum::Estimate;
use volscale::{
    Dfa, Exponent, FlatStretches, FluctuationAnalysis, LocalWhittle, MultifractalDfa, Roughness,
    ScalingFit,
};

use super::{Scaling, ScalingMethod};
use crate::influence::{self, Headline, Influence};
use crate::result::result;
use crate::selection::Selected;
use crate::{Compute, Error, Of, PointEstimate};

/// The longest series that gets an interval. Two threads then take under 3 GB.
const MOST_RESAMPLED: usize = 5_000_000;

result! {
    /// How the fluctuations of a series grow with the scale.
    pub struct ScalingLaw {
        /// The exponent; for multifractal DFA, that of the second moment.
        #[serde(flatten)]
        exponent: ScalingExponent,
        /// Whether it lies outside the band of shuffled series. Roughness has no such test.
        memory: Option<bool>,
        /// The scales.
        scales: Scales => borrowed,
        /// The fluctuation at each.
        fluctuations: Vec<f64>,
        /// What the series is.
        series: String,
        /// Its length.
        observations: usize,
        /// Where it does not move.
        flat_stretches: Flatness,
        /// What is particular to the method, if it is not plain fluctuation analysis or DFA.
        #[serde(flatten)]
        detail: Option<ScalingDetail> => borrowed,
    } and {
        settings: Scaling,
        selected: Selected,
        curve: Curve,
        influence: Option<Influence>,
    }

    /// An exponent, with the central 95% of those of shuffled series.
    #[derive(Copy)]
    pub struct ScalingExponent {
        /// The exponent. Without resamples it has no error bar.
        exponent: PointEstimate,
        /// The lower end of the band.
        null_low: Option<f64>,
        /// The upper end.
        null_high: Option<f64>,
    }

    /// The runs of equal values in a series; see [`FlatStretches`].
    #[derive(Copy)]
    pub struct Flatness {
        /// How many there are.
        count: usize,
        /// The values in all of them.
        values: usize,
        /// The values in the longest.
        longest: usize,
    }

    /// Multifractal DFA; see [`MultifractalDfa`].
    pub struct Multifractal {
        /// Each moment, the lowest first.
        moments: Vec<Moment>,
        /// The lowest moment's exponent less the highest's.
        width: ScalingExponent,
        /// The windows left out for being flat.
        flat_windows: usize,
    }

    /// One moment's scaling.
    pub struct Moment {
        /// The moment.
        q: f64,
        /// Its fluctuation at each scale.
        fluctuations: Vec<f64>,
        /// Its exponent `h(q)`.
        #[serde(flatten)]
        exponent: ScalingExponent,
    }

    /// The roughness of a path that is seen through noise; see [`Roughness`].
    pub struct PathRoughness {
        /// The exponent without the correction for noise.
        uncorrected: f64,
        /// The noise that sampling alone puts into log realized volatility.
        sampling_noise_std_dev: Option<f64>,
        /// The fitted noise.
        noise_std_dev: f64,
        /// Whether the fit stopped on a bound.
        at_bound: bool,
    } and {
        /// Whether the series looks like independent noise.
        pathless: bool,
    }

    /// Long memory from the low frequencies; see [`LocalWhittle`].
    pub struct SpectralMemory {
        /// The order of fractional integration: the exponent less ½.
        d: f64,
        /// The frequencies used.
        bandwidth: usize,
        /// Whether the fit stopped on a bound.
        at_bound: bool,
    }
}

/// The scales of a [`ScalingLaw`], in steps of the series.
#[derive(Clone, Debug, serde::Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Scales {
    /// Lags, or lengths of windows.
    Steps(Vec<usize>),
    /// The periods of local Whittle's cycles.
    Periods(Vec<f64>),
}

/// The details of a [`ScalingLaw`], by method.
#[derive(Clone, Debug, serde::Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum ScalingDetail {
    /// By multifractal DFA.
    Multifractal(Multifractal),
    /// By the roughness method.
    Roughness(PathRoughness),
    /// By local Whittle.
    Whittle(SpectralMemory),
}

/// What was fitted to the fluctuations.
#[derive(Clone, Debug)]
pub(crate) enum Curve {
    PowerLaw(ScalingFit),
    /// The fitted value at each scale.
    Values(Vec<f64>),
}

impl From<Exponent> for ScalingExponent {
    fn from(exponent: Exponent) -> Self {
        let (null_low, null_high) = exponent.null_band().unzip();
        Self {
            exponent: PointEstimate::new(exponent.value(), exponent.estimate()),
            null_low,
            null_high,
        }
    }
}

/// What any of the methods finds.
struct Measured {
    exponent: Exponent,
    scales: Scales,
    fluctuations: Vec<f64>,
    curve: Curve,
    detail: Option<ScalingDetail>,
}

impl Measured {
    fn of(fit: ScalingFit, detail: Option<ScalingDetail>) -> Self {
        let (scales, fluctuations) =
            (Scales::Steps(fit.scales().to_vec()), fit.fluctuations().to_vec());
        Self { exponent: fit.exponent(), scales, fluctuations, curve: Curve::PowerLaw(fit), detail }
    }

    fn width(&self) -> Option<PointEstimate> {
        let Some(ScalingDetail::Multifractal(detail)) = &self.detail else { return None };
        Some(detail.width.exponent)
    }
}

impl Scaling {
    /// Hands the scales, if there are any, to a builder's setter.
    fn scaled<T>(&self, builder: T, set: fn(T, Vec<usize>) -> T) -> T {
        self.scales.clone().into_iter().fold(builder, set)
    }

    fn dfa(&self) -> Dfa {
        let dfa = Dfa::default().order(self.order).both_ends(!self.forward_only);
        self.scaled(dfa.resamples(self.resamples).seed(self.seed), Dfa::scales)
    }

    fn measure(&self, series: &Selected, values: &[f64]) -> Result<Measured, Error> {
        match self.method {
            ScalingMethod::Dfa => Ok(Measured::of(self.dfa().fit(values)?, None)),
            ScalingMethod::Fa => {
                let plain =
                    FluctuationAnalysis::default().resamples(self.resamples).seed(self.seed);
                Ok(Measured::of(self.scaled(plain, FluctuationAnalysis::scales).fit(values)?, None))
            }
            ScalingMethod::Mfdfa => self.multifractal(values),
            ScalingMethod::Roughness => self.roughness(series, values),
            ScalingMethod::Whittle => self.whittle(values),
        }
    }

    /// The row on which the exponent, or the multifractal width, hangs.
    fn influence(&self, series: &Selected, measured: &Measured) -> Option<Influence> {
        let rows = influence::wildest(&series.values)?;
        let without = self.measure(series, &influence::tamed(&series.values, rows.clone())).ok()?;
        let place = influence::label(&series.dates, rows.start);
        let check = |name: &str, with: f64, without: PointEstimate| {
            let without = without.estimate().unwrap_or(Estimate::exact(without.value()));
            Headline::exponent(name, with).against(without, &place)
        };
        check(
            "the exponent",
            measured.exponent.value(),
            ScalingExponent::from(without.exponent).exponent,
        )
        .or_else(|| check("the width", measured.width()?.value(), without.width()?))
    }

    fn multifractal(&self, values: &[f64]) -> Result<Measured, Error> {
        let mut moments = self.moments.clone().unwrap_or_else(|| (-4..=4).map(f64::from).collect());
        moments.push(2.0);
        moments.sort_by(f64::total_cmp);
        moments.dedup();
        let fit = MultifractalDfa::new(self.dfa()).moments(moments.clone()).fit(values)?;
        let moment = |(&q, curve): (&f64, &ScalingFit)| Moment {
            q,
            fluctuations: curve.fluctuations().to_vec(),
            exponent: curve.exponent().into(),
        };
        let detail = Multifractal {
            moments: moments.iter().zip(fit.fits()).map(moment).collect(),
            width: fit.width().into(),
            flat_windows: fit.flat_windows(),
        };
        let second = fit.fits()[moments.partition_point(|&q| q < 2.0)].clone();
        Ok(Measured::of(second, Some(ScalingDetail::Multifractal(detail))))
    }

    fn roughness(&self, series: &Selected, values: &[f64]) -> Result<Measured, Error> {
        let roughness = Roughness::default().resamples(self.resamples).seed(self.seed);
        let fit = self.scaled(roughness, Roughness::scales).fit(values)?;
        let returns = series.returns_per_value.filter(|_| series.of == Some(Of::LogVolatility));
        Ok(Measured {
            exponent: fit.exponent(),
            scales: Scales::Steps(fit.scales().to_vec()),
            fluctuations: fit.fluctuations().to_vec(),
            curve: Curve::Values(fit.fitted_fluctuations()),
            detail: Some(ScalingDetail::Roughness(PathRoughness {
                uncorrected: fit.uncorrected(),
                // A realized variance of m normal returns errs by √(2/m), and the log of its root by half that.
                sampling_noise_std_dev: returns.map(|count| (0.5 / count).sqrt()),
                noise_std_dev: fit.noise_std_dev(),
                at_bound: fit.at_bound(),
                pathless: volspec::ljung_box(values, 10)?.p_value() > 0.01,
            })),
        })
    }

    fn whittle(&self, values: &[f64]) -> Result<Measured, Error> {
        let mut whittle = LocalWhittle::default().resamples(self.resamples).seed(self.seed);
        if let Some(&shortest) = self.scales.iter().flatten().min() {
            if shortest < 3 {
                return Err(Error::InvalidSetting(format!(
                    "the smallest scale is {shortest}, but must be at least 3"
                )));
            }
            whittle = whittle.bandwidth((values.len() / shortest).max(8));
        }
        let fit = whittle.fit(values)?;
        let periods: Vec<f64> =
            fit.frequencies().iter().rev().map(|frequency| frequency.recip()).collect();
        let amplitudes =
            |power: &[f64]| power.iter().rev().map(|power| power.sqrt()).collect::<Vec<_>>();
        let (d, bandwidth) = (fit.exponent().value() - 0.5, periods.len());
        Ok(Measured {
            exponent: fit.exponent(),
            scales: Scales::Periods(periods),
            fluctuations: amplitudes(fit.power()),
            curve: Curve::Values(amplitudes(&fit.fitted_power())),
            detail: Some(ScalingDetail::Whittle(SpectralMemory {
                d,
                bandwidth,
                at_bound: fit.at_bound(),
            })),
        })
    }
}

impl Compute<&Dataset> for Scaling {
    type Output = ScalingLaw;

    fn compute(&self, data: &Dataset) -> Result<ScalingLaw, Error> {
        let roughness = self.method == ScalingMethod::Roughness;
        let usual = if roughness { Of::LogVolatility } else { Of::Volatility };
        let series = Selected::new(data, self.of, usual, self.every)?;
        if self.resamples > 0 && series.values.len() > MOST_RESAMPLED {
            let cause = format!(
                "the series has {} values, but at most {MOST_RESAMPLED} can be resampled",
                series.values.len()
            );
            return Err(Error::unsuitable_with_help(
                cause,
                "use --resamples 0, or a longer --every",
            ));
        }
        let measured = self.measure(&series, &series.values)?;
        let flat = FlatStretches::of(&series.values);
        Ok(ScalingLaw {
            influence: self.influence(&series, &measured),
            exponent: measured.exponent.into(),
            memory: measured.exponent.differs_from_null().filter(|_| !roughness),
            scales: measured.scales,
            fluctuations: measured.fluctuations,
            series: series.name.clone(),
            observations: series.values.len(),
            flat_stretches: Flatness {
                count: flat.count(),
                values: flat.values(),
                longest: flat.longest(),
            },
            detail: measured.detail,
            settings: self.clone(),
            selected: series,
            curve: measured.curve,
        })
    }
}
