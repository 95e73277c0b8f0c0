//! Which law a series follows.

use rayon::prelude::*;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Value, json};
use volcore::Interval;
use voldist::{
    Dependence, Empirical, Family, Hill, Histogram, LawFit, MaximumLikelihood, Parameterization,
    TailFit,
};
use volio::Dataset;
use volnum::{Estimate, stats};
use volplot::{Axis, Figure, Panel, Series};
use volscale::FlatStretches;

use super::influence::{self, Headline};
use super::selection::Selected;
use super::{Analysis, Of, estimate_json, with_convention};
use crate::{Cell, Error, Section, Table, words};

/// How many of the best laws are drawn.
const DRAWN: usize = 3;

/// Fits laws by maximum likelihood and ranks them by AIC, with Hill's tail exponent.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[must_use]
pub struct Distribution {
    #[serde(deserialize_with = "one_or_many")]
    law: Vec<Family>,
    of: Option<Of>,
    every: Option<Interval>,
    beta: Option<f64>,
    parameterization: Parameterization,
    independent: bool,
    tail_size: Option<usize>,
}

fn one_or_many<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Family>, D::Error> {
    let list = match Value::deserialize(deserializer)? {
        Value::Null => json!([]),
        name @ Value::String(_) => json!([name]),
        list => list,
    };
    serde_json::from_value(list).map_err(serde::de::Error::custom)
}

impl Distribution {
    /// Sets the laws to fit (default: all that can hold the values).
    pub fn law(mut self, laws: impl IntoIterator<Item = Family>) -> Self {
        self.law = laws.into_iter().collect();
        self
    }

    /// Sets the series (default: volatility).
    pub fn of(mut self, of: impl Into<Option<Of>>) -> Self {
        self.of = of.into();
        self
    }

    /// Sets the spacing of the series, on intraday prices.
    pub fn every(mut self, interval: impl Into<Option<Interval>>) -> Self {
        self.every = interval.into();
        self
    }

    /// Holds the skewness of the stable and log-stable laws at this value.
    pub fn beta(mut self, beta: impl Into<Option<f64>>) -> Self {
        self.beta = beta.into();
        self
    }

    /// Sets the form of a stable law's location (default S0).
    pub fn parameterization(mut self, parameterization: Parameterization) -> Self {
        self.parameterization = parameterization;
        self
    }

    /// Takes the values as independent draws, which gives the classical, narrower errors.
    pub fn independent(mut self, independent: bool) -> Self {
        self.independent = independent;
        self
    }

    /// Sets how many of the largest values Hill's exponent uses (default `√n`).
    pub fn tail_size(mut self, tail_size: impl Into<Option<usize>>) -> Self {
        self.tail_size = tail_size.into();
        self
    }

    fn dependence(&self) -> Dependence {
        if self.independent { Dependence::Independent } else { Dependence::Serial }
    }

    /// The laws to fit. If any needs positive values, zeros leave the series for all of them, so
    /// that their likelihoods can be compared.
    fn families(&self, series: &mut Selected) -> Vec<Family> {
        let (all, values) = (series.values.len(), &series.values);
        let zeros = values.iter().filter(|&&value| value == 0.0).count();
        let positive = zeros < all && values.iter().all(|&value| value >= 0.0);
        let wanted = |family: &Family| {
            if self.law.is_empty() {
                positive || !family.is_positive()
            } else {
                self.law.contains(family)
            }
        };
        let families: Vec<Family> = Family::ALL.iter().copied().filter(wanted).collect();
        if positive && zeros > 0 && families.iter().any(|family| family.is_positive()) {
            series.keep_positive();
            series.warnings.push(format!("{zeros} of {all} values are zero, and are left out of every fit: a law of positive values cannot hold them"));
        }
        families
    }

    fn fit(&self, family: Family, values: &[f64]) -> Result<LawFit, voldist::Error> {
        let fitter = MaximumLikelihood::new(family)
            .parameterization(self.parameterization)
            .dependence(self.dependence());
        self.beta.map_or(fitter, |beta| fitter.beta(beta)).fit(values)
    }

    /// A warning if the tail exponent, or a parameter of the best law, hangs on one row.
    fn influence(&self, series: &Selected, best: &LawFit, tail: Option<TailFit>) -> Option<String> {
        let rows = influence::wildest(&series.values)?;
        let place = influence::label(&series.dates, rows.start);
        let mut tamed =
            Selected { values: influence::tamed(&series.values, rows), ..series.clone() };
        let of_tail = tail.zip(self.tail(&mut tamed).ok().flatten()).and_then(|(with, without)| {
            Headline::number("the tail exponent", with.exponent().value())
                .against(without.exponent(), &place)
        });
        of_tail.or_else(|| {
            let without = self.fit(best.family(), &tamed.values).ok()?;
            best.parameters().iter().zip(without.parameters()).find_map(|(with, without)| {
                let name = format!("the {} law's {}", best.family(), with.name());
                Headline::number(name, with.value()).against(without.estimate()?, &place)
            })
        })
    }

    /// The fits that could be made, the best first.
    fn fits(&self, series: &mut Selected) -> Result<Vec<LawFit>, Error> {
        let attempts: Vec<_> = self
            .families(series)
            .par_iter()
            .map(|family| self.fit(*family, &series.values))
            .collect();
        let any_fit = attempts.iter().any(Result::is_ok);
        let mut fits = Vec::new();
        for attempt in attempts {
            match attempt {
                Ok(fit) => fits.push(fit),
                Err(error @ voldist::Error::NoMaximum(_)) if any_fit => {
                    series.warnings.push(error.to_string())
                }
                Err(error) => return Err(error.into()),
            }
        }
        fits.sort_by(|a, b| b.converged().cmp(&a.converged()).then(a.aic().total_cmp(&b.aic())));
        series.warnings.extend(fits.iter().filter_map(doubt));
        Ok(fits)
    }

    /// Hill's exponent of the sizes. A logarithm has no power tail to measure.
    fn tail(&self, series: &mut Selected) -> Result<Option<TailFit>, Error> {
        if series.of == Some(Of::LogVolatility) {
            series
                .warnings
                .push("a logarithm has no tail exponent; --of volatility gives one".to_owned());
            return Ok(None);
        }
        let hill = Hill::default().dependence(self.dependence());
        let sizes: Vec<f64> = series.values.iter().map(|value| value.abs()).collect();
        match self.tail_size {
            Some(tail_size) => Ok(Some(hill.tail_size(tail_size).fit(&sizes)?)),
            None => Ok(hill
                .fit(&sizes)
                .map_err(|error| {
                    series.warnings.push(format!("there is no tail exponent: {error}"))
                })
                .ok()),
        }
    }
}

fn doubt(fit: &LawFit) -> Option<String> {
    if !fit.converged() {
        return Some(format!("the {} fit did not converge, and is ranked last", fit.family()));
    }
    let bounded = fit.parameters().iter().filter(|parameter| parameter.at_bound());
    let bounded: Vec<String> = bounded
        .map(|parameter| format!("{} = {}", parameter.name(), words::number(parameter.value())))
        .collect();
    fit.at_bound().then(|| {
        format!(
            "the {} fit ended at a bound, where there is no error bar: {}",
            fit.family(),
            bounded.join(", ")
        )
    })
}

/// The simpler law that a fit amounts to, where its shape ended at the normal limit.
fn reduced(fit: &LawFit) -> Family {
    let reaches =
        |name: &str, limit: f64| fit.parameter(name).is_some_and(|found| found.value() >= limit);
    match fit.family() {
        Family::Stable if reaches("alpha", 1.995) => Family::Normal,
        Family::LogStable if reaches("alpha", 1.995) => Family::LogNormal,
        Family::StudentT if reaches("dof", 200.0) => Family::Normal,
        family => family,
    }
}

/// The best law against the nearest one that is not the same law under another name.
fn ranking(series: &str, fits: &[LawFit], behind: &[Estimate]) -> String {
    let best = fits[0].family();
    let (same, others): (Vec<_>, Vec<_>) =
        fits.iter().zip(behind).skip(1).partition(|(fit, _)| reduced(fit) == best);
    // A law that holds the best one as a special case can only lose by AIC's penalty.
    let holds_best = |fit: &LawFit| fit.log_likelihood() >= fits[0].log_likelihood();
    let contest = others.first().map_or(String::new(), |(second, gap)| {
        format!(
            ", {} the {}, whose AIC is higher by {}",
            if gap.low() > 0.0 && !holds_best(second) {
                "clearly ahead of"
            } else {
                "but the sample cannot tell it from"
            },
            second.family(),
            words::with_interval(**gap)
        )
    });
    let twins =
        same.iter().map(|(fit, _)| format!(" The {} fit ends at that same law.", fit.family()));
    format!(
        "Of {} laws, the {best} fits {series} best{contest}.{}",
        fits.len(),
        twins.collect::<String>()
    )
}

fn finding(series: &str, fits: &[LawFit], behind: &[Estimate], tail: Option<TailFit>) -> String {
    let best = fits[0].family();
    let ranking = match fits.get(1) {
        Some(_) => ranking(series, fits, behind),
        None => {
            let parameter = |parameter: &voldist::Parameter| {
                format!(
                    "{} {}",
                    parameter.name(),
                    parameter
                        .estimate()
                        .map_or_else(|| words::number(parameter.value()), words::with_error)
                )
            };
            format!(
                "The {best} law of {series} has {}.",
                fits[0].parameters().iter().map(parameter).collect::<Vec<_>>().join(", ")
            )
        }
    };
    let extremes = tail.map(|tail| {
        format!(
            "Over the {} largest values, the chance of an extreme falls about as its size to the power {}. A lower power is a heavier tail, but any law gives some power. ",
            tail.tail_size(),
            words::with_interval(tail.exponent())
        )
    });
    extremes.unwrap_or_default() + &ranking
}

fn figure(series: &Selected, fits: &[LawFit]) -> Result<Figure, Error> {
    let (factor, label) = match series.of {
        Some(Of::Volatility) => (100.0, "volatility (% a year)"),
        Some(Of::Returns) => (100.0, "return (%)"),
        Some(Of::AbsReturns) => (100.0, "size of return (%)"),
        Some(Of::LogVolatility) => (1.0, "ln(volatility)"),
        None => (1.0, "value"),
    };
    let empirical = Empirical::new(&series.values)?;
    let [low, high] = stats::quantiles(&series.values, [0.005, 0.995]);
    let bins = series.values.len().isqrt().clamp(8, 60);
    let histogram = Histogram::between(&series.values, bins, low, high)
        .or_else(|_| Histogram::new(&series.values, bins))?;
    let shown = |values: Vec<f64>| values.into_iter().map(move |value| factor * value);
    let grid = || (0..=160).map(|step| factor * (low + (high - low) * f64::from(step) / 160.0));
    let (tail, shares): (Vec<f64>, Vec<f64>) =
        empirical.tail_points().into_iter().filter(|point| point.0 > 0.0 || high <= 0.0).unzip();
    let rarest = 0.5 / series.values.len() as f64;

    let mut density = Panel::new(Axis::linear(label), Axis::linear("density"))
        .title("Density, central 99%")
        .series(
            Series::bars(
                "histogram",
                shown(histogram.centres()),
                histogram.densities().iter().map(|density| density / factor),
            )
            .grey(),
        );
    let positive = fits.iter().any(|fit| fit.family().is_positive());
    let axis = |label: &str, logarithmic: bool| {
        if logarithmic { Axis::log(label) } else { Axis::linear(label) }
    };
    let mut tails = Panel::new(
        axis(label, high > 0.0),
        Axis::log("share of values above").range(0.2 * rarest, 1.0),
    )
    .title("Upper tail")
    .series(Series::points("measured", shown(tail.clone()), shares).grey());
    let ordered: Vec<f64> =
        shown(empirical.qq_points(fits[0].law()).iter().map(|point| point.1).collect()).collect();
    let (least, most) = (ordered[0], ordered[ordered.len() - 1]);
    let reach = if positive {
        (least / 2.0, 2.0 * most)
    } else {
        (1.25 * least - 0.25 * most, 1.25 * most - 0.25 * least)
    };
    let mut quantiles = Panel::new(
        axis(&format!("measured {label}"), positive),
        axis("the law's quantile", positive).range(reach.0, reach.1),
    )
    .title("Quantiles")
    .series(Series::line("a perfect fit", [least, most], [least, most]).grey());
    for (colour, fit) in fits.iter().take(DRAWN).enumerate() {
        let (name, law) = (fit.family().name(), fit.law());
        density = density
            .series(Series::curve(name, grid(), |x| law.pdf(x / factor) / factor).colour(colour));
        tails = tails.series(
            Series::curve(name, shown(tail.clone()), |x| law.sf(x / factor).max(1e-30))
                .colour(colour),
        );
        let expected = empirical.qq_points(law).iter().map(|point| point.0).collect();
        quantiles =
            quantiles.series(Series::points(name, ordered.clone(), shown(expected)).colour(colour));
    }
    let caption = format!("The distribution of {}, with the laws that fit best.", series.name);
    Ok(Figure::new("Distribution").caption(caption).all_panels([density, tails, quantiles]))
}

fn parameter_table(fits: &[LawFit]) -> Table {
    let rows = fits.iter().flat_map(|fit| {
        fit.parameters().iter().map(|parameter| {
            [
                fit.family().name().into(),
                parameter.name().into(),
                parameter.estimate().map_or(parameter.value().into(), Cell::from),
            ]
        })
    });
    Table::new("Parameters", ["law", "parameter", "value"]).with_rows(rows)
}

impl Analysis for Distribution {
    fn analyse(&self, data: &Dataset) -> Result<Section, Error> {
        let mut series = Selected::new(data, self.of, Of::Volatility, self.every)?;
        let flat = FlatStretches::of(&series.values);
        let (fits, tail) = (self.fits(&mut series)?, self.tail(&mut series)?);
        let behind =
            fits.iter().map(|fit| fits[0].aic_advantage(fit)).collect::<Result<Vec<_>, _>>()?;
        let empirical = Empirical::new(&series.values)?;

        let mut ranking = Table::new(
            "Laws, the best first",
            ["law", "log_likelihood", "aic", "aic_above_best", "kolmogorov_distance"],
        );
        let mut described = Vec::new();
        for (fit, &behind) in fits.iter().zip(&behind) {
            let distance = empirical.distance_to(fit.law());
            ranking.push([
                fit.family().name().into(),
                fit.log_likelihood().into(),
                fit.aic().into(),
                behind.into(),
                distance.into(),
            ]);
            let parameters = fit.parameters().iter().map(|parameter| {
                (parameter.name(), estimate_json(parameter.value(), parameter.estimate()))
            });
            described.push(json!({
                "law": fit.family(),
                "parameters": parameters.collect::<Value>(),
                "log_likelihood": fit.log_likelihood(),
                "aic": fit.aic(),
                "aic_above_best": behind,
                "kolmogorov_distance": distance,
                "converged": fit.converged(),
                "at_bound": fit.at_bound(),
            }));
        }
        let hill = tail.map(|tail| json!({"exponent": tail.exponent(), "tail_size": tail.tail_size(), "threshold": tail.threshold()}));
        let result = json!({"fits": described, "hill": hill, "series": series.name, "observations": series.values.len()});
        let errors = if self.independent {
            "take the values as independent"
        } else {
            "allow for serial dependence"
        };
        let mut section =
            Section::new("Distribution", finding(&series.name, &fits, &behind, tail), result)
                .with_setting("of", json!(series.of))
                .with_table(ranking)
                .with_table(parameter_table(&fits))
                .with_figure(figure(&series, &fits)?)
                .with_note(format!(
                    "Series: {}, {} values. The errors {errors}.",
                    series.name,
                    series.values.len()
                ));
        if matches!(series.of, Some(Of::Volatility | Of::LogVolatility)) {
            section = with_convention(section, data);
        }
        let hangs = self.influence(&series, &fits[0], tail);
        let bends = tail.is_some_and(|tail| tail.bends()).then_some(
            "the tail exponent changes with the number of values taken, so this is no pure power law, and its interval leaves out a bias",
        );
        let remembers = (!self.dependence().suits(&series.values)).then_some(if self.independent {
            "the values are not independent, so the intervals are too narrow; leave out --independent"
        } else {
            "the values remember for a good part of the sample, so the intervals may be too narrow for the long-run law"
        });
        Ok(section
            .with_warnings(series.warnings)
            .with_warnings([bends, remembers].into_iter().flatten())
            .with_warnings(hangs)
            .with_warnings(super::scaling::flat_warning(flat)))
    }
}
