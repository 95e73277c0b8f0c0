//! Each method's exponent, as a section.

use serde_json::{Value, json};
use volio::Dataset;
use volnum::Estimate;
use volplot::{Axis, Figure, Panel, Series};
use volscale::{
    Dfa, Exponent, FlatStretches, FluctuationAnalysis, LocalWhittle, MultifractalDfa, Roughness,
    ScalingFit,
};

use super::{Scaling, ScalingMethod};
use crate::analysis::influence::{self, Headline};
use crate::analysis::selection::Selected;
use crate::analysis::{Analysis, Of, estimate_json};
use crate::{Cell, Error, Section, Table, plots, words};

/// The longest series that gets an interval. Two threads then take under 3 GB.
const MOST_RESAMPLED: usize = 5_000_000;

impl Scaling {
    /// Hands the scales, if there are any, to a builder's setter.
    fn scaled<T>(&self, builder: T, set: fn(T, Vec<usize>) -> T) -> T {
        self.scales.clone().into_iter().fold(builder, set)
    }

    fn dfa(&self) -> Dfa {
        let dfa = Dfa::default().order(self.order).both_ends(!self.forward_only);
        self.scaled(dfa.resamples(self.resamples).seed(self.seed), Dfa::scales)
    }

    fn measure(&self, series: &Selected) -> Result<Measured, Error> {
        match self.method {
            ScalingMethod::Dfa => {
                Measured::of_curve("DFA", &self.dfa().fit(&series.values)?, series)
            }
            ScalingMethod::Fa => {
                let plain =
                    FluctuationAnalysis::default().resamples(self.resamples).seed(self.seed);
                let fit = self.scaled(plain, FluctuationAnalysis::scales).fit(&series.values)?;
                Measured::of_curve("fluctuation", &fit, series)
            }
            ScalingMethod::Mfdfa => self.multifractal(series),
            ScalingMethod::Roughness => self.roughness(series),
            ScalingMethod::Whittle => self.whittle(series),
        }
    }

    /// A warning if the exponent, or the multifractal width, hangs on one row.
    fn influence(&self, series: &Selected, measured: &Measured) -> Option<String> {
        let rows = influence::wildest(&series.values)?;
        let values = influence::tamed(&series.values, rows.clone());
        let without = self.measure(&Selected { values, ..series.clone() }).ok()?;
        let place = influence::label(&series.dates, rows.start);
        let check = |name: &str, with: Exponent, without: Exponent| {
            let without = without.estimate().unwrap_or(Estimate::exact(without.value()));
            Headline::exponent(name, with.value()).against(without, &place)
        };
        check("the exponent", measured.exponent, without.exponent)
            .or_else(|| check("the width", measured.others.last()?.1, without.others.last()?.1))
    }

    fn multifractal(&self, series: &Selected) -> Result<Measured, Error> {
        let mut moments = self.moments.clone().unwrap_or_else(|| (-4..=4).map(f64::from).collect());
        moments.push(2.0);
        moments.sort_by(f64::total_cmp);
        moments.dedup();
        let fit = MultifractalDfa::new(self.dfa()).moments(moments.clone()).fit(&series.values)?;
        let exponents: Vec<Exponent> = fit.fits().iter().map(ScalingFit::exponent).collect();
        let mut measured = Measured::of_curve(
            "multifractal DFA",
            &fit.fits()[moments.partition_point(|&q| q < 2.0)],
            series,
        )?;

        let describe = |(q, curve): (&f64, &ScalingFit)| {
            merged(
                json!({"q": q, "fluctuations": curve.fluctuations()}),
                exponent_json(curve.exponent()),
            )
        };
        measured.extra = json!({
            "moments": moments.iter().zip(fit.fits()).map(describe).collect::<Value>(),
            "width": exponent_json(fit.width()),
            "flat_windows": fit.flat_windows(),
        });
        measured.others =
            moments.iter().map(|q| format!("h({q})")).zip(exponents.iter().copied()).collect();
        measured.others.push(("width".to_owned(), fit.width()));
        let beyond = fit.width().null_band().map_or("", |(_, high)| {
            if fit.width().value() > high {
                ", more than in shuffled series. That does not show a multifractal law, since volatility with one short time scale reads so too"
            } else {
                ", no more than in shuffled series"
            }
        });
        measured.sequel = format!(
            " The lowest moment's exponent less the highest's is {}{beyond}.",
            in_words(fit.width())
        );

        let mut by_moment = Panel::new(Axis::linear("moment q"), Axis::linear("h(q)"));
        if let Some(bands) = exponents.iter().map(Exponent::null_band).collect::<Option<Vec<_>>>() {
            let middle = Series::line(
                "shuffled, central 95%",
                moments.clone(),
                bands.iter().map(|band| 0.5 * (band.0 + band.1)),
            );
            by_moment = by_moment.series(
                middle
                    .interval(bands.iter().map(|band| band.0), bands.iter().map(|band| band.1))
                    .grey(),
            );
        }
        measured.panels.push(by_moment.series(
            match exponents.iter().map(Exponent::estimate).collect::<Option<Vec<_>>>() {
                Some(estimates) => plots::error_bars("measured", moments, &estimates, 1.0),
                None => Series::points("measured", moments, exponents.iter().map(Exponent::value)),
            },
        ));
        measured.warning = (fit.flat_windows() > 0).then(|| {
            format!(
                "left out {} in which the series is flat",
                words::count(fit.flat_windows(), "window")
            )
        });
        Ok(measured)
    }

    fn roughness(&self, series: &Selected) -> Result<Measured, Error> {
        let fit = self
            .scaled(
                Roughness::default().resamples(self.resamples).seed(self.seed),
                Roughness::scales,
            )
            .fit(&series.values)?;
        let scales: Vec<f64> = fit.scales().iter().map(|&lag| lag as f64).collect();
        let panel = Panel::new(scale_axis("lag", series), Axis::log("root mean square change"))
            .series(Series::points(
                "measured",
                in_unit(&scales, series),
                fit.fluctuations().to_vec(),
            ))
            .series(Series::line(
                "path plus noise, fitted",
                in_unit(&scales, series),
                fit.fitted_fluctuations(),
            ));
        let vague = fit
            .exponent()
            .estimate()
            .is_some_and(|estimate| estimate.high() - estimate.low() > 0.5);
        // A realized variance of m normal returns errs by √(2/m), and the log of its root by half that.
        let sampling_noise = series
            .returns_per_value
            .filter(|_| series.of == Some(Of::LogVolatility))
            .map(|count| (0.5 / count).sqrt());
        let pathless = volspec::ljung_box(&series.values, 10)?.p_value() > 0.01;
        Ok(Measured {
pathless,
extra: json!({"uncorrected": fit.uncorrected(), "sampling_noise_std_dev": sampling_noise, "noise_std_dev": fit.noise_std_dev(), "at_bound": fit.at_bound()}),
            sequel: format!(" Without the correction for measurement noise it reads {}.", volplot::significant(fit.uncorrected(), 3)),
            warning: (fit.at_bound() || vague || pathless).then(|| "the roughness is at a bound or barely determined: noise may drown the path, or the series may revert too fast".to_owned()),
            ..Measured::new("roughness", fit.exponent(), json!(fit.scales()), fit.fluctuations().to_vec(), panel)
        })
    }

    fn whittle(&self, series: &Selected) -> Result<Measured, Error> {
        let mut whittle = LocalWhittle::default().resamples(self.resamples).seed(self.seed);
        if let Some(&shortest) = self.scales.iter().flatten().min() {
            if shortest < 3 {
                return Err(Error::InvalidSetting(format!(
                    "the smallest scale is {shortest}, but must be at least 3"
                )));
            }
            whittle = whittle.bandwidth((series.values.len() / shortest).max(8));
        }
        let fit = whittle.fit(&series.values)?;
        let periods: Vec<f64> =
            fit.frequencies().iter().rev().map(|frequency| frequency.recip()).collect();
        let amplitudes =
            |power: &[f64]| power.iter().rev().map(|power| power.sqrt()).collect::<Vec<_>>();
        let panel =
            Panel::new(scale_axis("period", series), Axis::log("square root of the periodogram"))
                .series(
                    Series::points("measured", in_unit(&periods, series), amplitudes(fit.power()))
                        .grey(),
                )
                .series(Series::line(
                    "fit",
                    in_unit(&periods, series),
                    amplitudes(&fit.fitted_power()),
                ));
        Ok(Measured {
            extra: json!({"d": fit.exponent().value() - 0.5, "bandwidth": periods.len(), "at_bound": fit.at_bound()}),
            warning: fit
                .at_bound()
                .then(|| "the exponent ended at a bound of its range, 0 to 1.5".to_owned()),
            ..Measured::new(
                "local Whittle",
                fit.exponent(),
                json!(periods),
                amplitudes(fit.power()),
                panel,
            )
        })
    }
}

/// What any of the methods finds.
struct Measured {
    method: &'static str,
    exponent: Exponent,
    scales: Value,
    fluctuations: Vec<f64>,
    panels: Vec<Panel>,
    /// More fields of the result, more rows of the table, and more words of the finding.
    extra: Value,
    others: Vec<(String, Exponent)>,
    sequel: String,
    warning: Option<String>,
    /// Whether a series whose roughness was asked for looks like independent noise.
    pathless: bool,
}

impl Measured {
    fn new(
        method: &'static str,
        exponent: Exponent,
        scales: Value,
        fluctuations: Vec<f64>,
        panel: Panel,
    ) -> Self {
        Self {
            method,
            exponent,
            scales,
            fluctuations,
            panels: vec![panel],
            extra: json!({}),
            others: Vec::new(),
            sequel: String::new(),
            warning: None,
            pathless: false,
        }
    }

    fn of_curve(method: &'static str, fit: &ScalingFit, series: &Selected) -> Result<Self, Error> {
        let (_, step) = series.unit();
        let panel = Panel::new(scale_axis("scale", series), Axis::log("fluctuation F"))
            .all_series(plots::fluctuations(fit, step))
            .series(plots::power_law("fit", fit, .., step)?);
        Ok(Self::new(
            method,
            fit.exponent(),
            json!(fit.scales()),
            fit.fluctuations().to_vec(),
            panel,
        ))
    }

    fn finding(&self, series: &str, roughness: bool) -> String {
        let Self { method, exponent, sequel, .. } = self;
        let verdict = match (exponent.null_band(), exponent.estimate()) {
            _ if self.pathless => {
                ", but the values look like independent noise, so there is no path to measure"
                    .to_owned()
            }
            (_, Some(estimate)) if roughness && estimate.high() < 0.5 => {
                ": over these lags its path is rougher than a random walk's ½. That does not show rough volatility, since a short-memory model with a fast time scale reads so too".to_owned()
            }
            (_, Some(estimate)) if roughness && estimate.low() > 0.5 => {
                ": its path is smoother than a random walk's ½".to_owned()
            }
            (_, Some(_)) if roughness => {
                ": its path cannot be told from a random walk's ½".to_owned()
            }
            (Some((low, high)), _) => {
                let meaning = match exponent.value() {
                    value if value > high => "so it has memory: high values follow high ones. It need not be long memory, since a short-memory model with a slow time scale reads so too",
                    value if value < low => {
                        "so it has memory of a reversing kind: low values follow high ones"
                    }
                    _ => "so there is no evidence of memory",
                };
                format!(". In a random order the same values give {low:.2} to {high:.2}, {meaning}")
            }
            _ => String::new(),
        };
        format!("The {method} exponent of {series} is {}{verdict}.{sequel}", in_words(*exponent))
    }
}

fn in_words(exponent: Exponent) -> String {
    exponent.estimate().map_or_else(|| words::number(exponent.value()), words::with_interval)
}

fn scale_axis(name: &str, series: &Selected) -> Axis {
    Axis::log(format!("{name} ({})", series.unit().0))
}

fn in_unit(steps: &[f64], series: &Selected) -> Vec<f64> {
    steps.iter().map(|steps| steps * series.unit().1).collect()
}

fn exponent_json(exponent: Exponent) -> Value {
    let (null_low, null_high) = exponent.null_band().unzip();
    json!({"exponent": estimate_json(exponent.value(), exponent.estimate()), "null_low": null_low, "null_high": null_high})
}

fn merged(mut object: Value, more: Value) -> Value {
    if let (Value::Object(object), Value::Object(more)) = (&mut object, more) {
        object.extend(more);
    }
    object
}

pub(crate) fn flat_warning(flat: FlatStretches) -> Option<String> {
    let (runs, values, longest) =
        (words::count(flat.count(), "run"), flat.values(), flat.longest());
    (values > 0).then(|| format!("the series is flat, as in a halt, in {runs} ({values} values in all, {longest} in the longest), which can bias the result"))
}

impl Analysis for Scaling {
    fn analyse(&self, data: &Dataset) -> Result<Section, Error> {
        let roughness = self.method == ScalingMethod::Roughness;
        let series = Selected::new(
            data,
            self.of,
            if roughness { Of::LogVolatility } else { Of::Volatility },
            self.every,
        )?;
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
        let measured = self.measure(&series)?;
        let (finding, exponent) = (measured.finding(&series.name, roughness), measured.exponent);

        let hangs = self.influence(&series, &measured);
        let remembers = exponent.value() > 0.5 && exponent.estimate().is_some();
        let noisy = (remembers && !roughness && series.of != Some(Of::Returns)).then_some(
            "the interval is for the exponent of the values as measured; noise in them pulls it towards ½, so that of the volatility or signal behind them may lie above it",
        );
        let flat = FlatStretches::of(&series.values);
        let common = json!({
            "memory": exponent.differs_from_null().filter(|_| !roughness),
            "scales": measured.scales,
            "fluctuations": measured.fluctuations,
            "series": series.name,
            "observations": series.values.len(),
            "flat_stretches": {"count": flat.count(), "values": flat.values(), "longest": flat.longest()},
        });
        let result = merged(merged(exponent_json(exponent), common), measured.extra);
        let row = |(name, exponent): (String, Exponent)| {
            let (low, high) = exponent.null_band().unzip();
            [
                name.into(),
                exponent.estimate().map_or(exponent.value().into(), Cell::from),
                low.into(),
                high.into(),
            ]
        };
        let rows = if measured.others.is_empty() {
            vec![(measured.method.to_owned(), exponent)]
        } else {
            measured.others
        };
        let table = Table::new(
            "Exponents, and the central 95% of those of shuffled series",
            ["quantity", "exponent", "null_low", "null_high"],
        );
        let no_bands = (exponent.estimate().is_none() || exponent.null_band().is_none()).then_some(match self.resamples {
            0 => "with no resamples there is no interval and no null band",
            _ => "the interval or the null band is missing: too many resamples do not fluctuate at some scale",
        });
        let caption = format!(
            "The {} of {}.",
            if roughness { "changes" } else { "fluctuations" },
            series.name
        );
        let title = match self.method {
            ScalingMethod::Roughness => "Roughness",
            ScalingMethod::Mfdfa => "Memory of calm and wild periods",
            _ => "Memory",
        };
        Ok(Section::new(title, finding, result)
            .with_setting("of", json!(series.of))
            .with_table(table.with_rows(rows.into_iter().map(row)))
            .with_figure(Figure::new("Scaling").caption(caption).all_panels(measured.panels))
            .with_note(format!(
                "Series: {}, {} values. ± is one standard error, from resampling.",
                series.name,
                series.values.len()
            ))
            .with_warnings(series.warnings)
            .with_warnings(flat_warning(flat))
            .with_warnings(hangs)
            .with_warnings(noisy)
            .with_warnings(measured.warning)
            .with_warnings(no_bands))
    }
}
