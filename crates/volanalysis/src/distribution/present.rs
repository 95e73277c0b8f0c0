use voldist::{Empirical, Histogram, LawFit};
use volnum::stats;
use volplot::{Axis, Figure, Panel, Series};

use super::{LawRanking, RankedLaw};
use crate::WarningKind::{Coverage, Fit, LeftOut, OneRow, Unavailable};
use crate::selection::{Selected, flat_warning};
use crate::{Error, Of, Present, Section, Table, Warning, words};

/// How many of the best laws are drawn.
const DRAWN: usize = 3;

impl Present for LawRanking {
    fn warnings(&self) -> Vec<Warning> {
        let (zeros, all) = (self.zeros, self.zeros + self.observations);
        let remembers = match self.independent {
            true => {
                "the values are not independent, so the intervals are too narrow; leave out --independent"
            }
            false => {
                "the values remember for a good part of the sample, so the intervals may be too narrow for the long-run law"
            }
        };
        [
            self.selected.warnings.clone(),
            LeftOut.when(zeros > 0, format!("{zeros} of {all} values are zero, and are left out of every fit: a law of positive values cannot hold them")),
            Fit.of(&self.failures),
            Fit.of(self.fits.iter().filter_map(|ranked| doubt(&ranked.fit))),
            Unavailable.when(self.selected.of == Some(Of::LogVolatility), "a logarithm has no tail exponent; --of volatility gives one"),
            Unavailable.of(self.tail_failure.iter().map(|error| format!("there is no tail exponent: {error}"))),
            Coverage.when(self.hill.is_some_and(|tail| tail.bends), "the tail exponent changes with the number of values taken, so this is no pure power law, and its interval leaves out a bias"),
            Coverage.when(self.remembers, remembers),
            OneRow.of(&self.influence),
            flat_warning(self.flat),
        ]
        .concat()
    }

    fn present(&self) -> Result<Section, Error> {
        let Self { fits, series, observations, .. } = self;
        let columns = ["law", "log_likelihood", "aic", "aic_above_best", "kolmogorov_distance"];
        let row = |fit: &RankedLaw| {
            [
                fit.law.name().into(),
                fit.log_likelihood.into(),
                fit.aic.into(),
                fit.aic_above_best.into(),
                fit.kolmogorov_distance.into(),
            ]
        };
        let parameters = fits.iter().flat_map(|fit| {
            fit.parameters
                .iter()
                .map(|&(name, value)| [fit.law.name().into(), name.into(), value.into()])
        });
        let extremes = self.hill.map(|tail| {
            format!(
                "Over the {} largest values, the chance of an extreme falls about as its size to the power {}. A lower power is a heavier tail, but any law gives some power. ",
                tail.tail_size,
                words::with_interval(tail.exponent)
            )
        });
        let errors = if self.independent {
            "take the values as independent"
        } else {
            "allow for serial dependence"
        };
        let section = Section::of(
            "Distribution",
            extremes.unwrap_or_default() + &ranking(series, fits),
            self,
        )
        .with_used("of", self.selected.of)
        .with_table(Table::new("Laws, the best first", columns).with_rows(fits.iter().map(row)))
        .with_table(Table::new("Parameters", ["law", "parameter", "value"]).with_rows(parameters))
        .with_figure(figure(&self.selected, fits)?)
        .with_note(format!("Series: {series}, {observations} values. The errors {errors}."));
        Ok(match self.selected.of {
            Some(Of::Volatility | Of::LogVolatility) => section.with_convention(self.year),
            _ => section,
        })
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

/// The best law against the nearest one that is not the same law under another name.
fn ranking(series: &str, fits: &[RankedLaw]) -> String {
    let best = fits[0].law;
    if fits.len() == 1 {
        let parameters = fits[0].parameters.iter();
        let parameters =
            parameters.map(|(name, value)| format!("{name} {}", value.in_words(words::with_error)));
        return format!(
            "The {best} law of {series} has {}.",
            parameters.collect::<Vec<_>>().join(", ")
        );
    }
    let (same, others): (Vec<&RankedLaw>, Vec<_>) =
        fits[1..].iter().partition(|fit| fit.amounts_to == best);
    let contest = others.first().map_or(String::new(), |second| {
        // A law that holds the best one as a special case can only lose by AIC's penalty.
        let clear =
            second.aic_above_best.low() > 0.0 && second.log_likelihood < fits[0].log_likelihood;
        let lead = if clear { "clearly ahead of" } else { "but the sample cannot tell it from" };
        format!(
            ", {lead} the {}, whose AIC is higher by {}",
            second.law,
            words::with_interval(second.aic_above_best)
        )
    });
    let twins: String =
        same.iter().map(|fit| format!(" The {} fit ends at that same law.", fit.law)).collect();
    format!("Of {} laws, the {best} fits {series} best{contest}.{twins}", fits.len())
}

fn figure(series: &Selected, fits: &[RankedLaw]) -> Result<Figure, Error> {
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
    let positive = fits.iter().any(|fit| fit.law.is_positive());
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
        shown(empirical.qq_points(fits[0].fit.law()).iter().map(|point| point.1).collect())
            .collect();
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
        let (name, law) = (fit.law.name(), fit.fit.law());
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
