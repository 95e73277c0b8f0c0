use volplot::{Axis, Figure, Panel, Series, significant};
use volscale::FlatStretches;

use super::compute::Curve;
use super::{Moment, Scales, ScalingDetail, ScalingExponent, ScalingLaw, ScalingMethod};
use crate::WarningKind::{Coverage, Data, Fit, LeftOut, OneRow, Unavailable};
use crate::selection::flat_warning;
use crate::{Error, Of, Present, Section, Table, Warning, plots, words};

impl ScalingExponent {
    fn band(&self) -> Option<(f64, f64)> {
        self.null_low.zip(self.null_high)
    }

    fn exceeds_band(&self) -> Option<bool> {
        Some(self.exponent.value() > self.null_high?)
    }
}

impl Present for ScalingLaw {
    fn warnings(&self) -> Vec<Warning> {
        let estimate = self.exponent.exponent.estimate();
        let own = match &self.detail {
            Some(ScalingDetail::Multifractal(fit)) => {
                let windows = words::count(fit.flat_windows, "window");
                LeftOut.when(fit.flat_windows > 0, format!("left out {windows} in which the series is flat"))
            }
            Some(ScalingDetail::Roughness(fit)) => Fit.when(
                fit.at_bound || fit.pathless || estimate.is_some_and(|h| h.high() - h.low() > 0.5),
                "the roughness is at a bound or barely determined: noise may drown the path, or the series may revert too fast",
            ),
            Some(ScalingDetail::Whittle(fit)) => {
                Fit.when(fit.at_bound, "the exponent ended at a bound of its range, 0 to 1.5")
            }
            None => Vec::new(),
        };
        let noisy = estimate.is_some_and(|exponent| exponent.value() > 0.5)
            && self.settings.method != ScalingMethod::Roughness
            && self.selected.of != Some(Of::Returns);
        let wanders = self.selected.of.is_none()
            && self.settings.method != ScalingMethod::Roughness
            && self.exponent.exponent.value() > 1.25;
        let no_bands = match self.settings.resamples {
            0 => "with no resamples there is no interval and no null band",
            _ => {
                "the interval or the null band is missing: too many resamples do not fluctuate at some scale"
            }
        };
        [
            self.selected.warnings.clone(),
            flat_warning(FlatStretches::of(&self.selected.values)),
            OneRow.of(&self.influence),
            Coverage.when(noisy, "the interval is for the exponent of the values as measured; noise in them pulls it towards ½, so that of the volatility or signal behind them may lie above it"),
            Data.when(wanders, "an exponent above 1 means that the series wanders, as a price or another level does; to test for memory, give its differences"),
            own,
            Unavailable.when(estimate.is_none() || self.exponent.band().is_none(), no_bands),
        ]
        .concat()
    }

    fn present(&self) -> Result<Section, Error> {
        let (title, method, drawn) = match self.settings.method {
            ScalingMethod::Dfa => ("Memory", "DFA", "fluctuations"),
            ScalingMethod::Fa => ("Memory", "fluctuation", "fluctuations"),
            ScalingMethod::Mfdfa => {
                ("Memory of calm and wild periods", "multifractal DFA", "fluctuations")
            }
            ScalingMethod::Roughness => ("Roughness", "roughness", "changes"),
            ScalingMethod::Whittle => ("Memory", "local Whittle", "fluctuations"),
        };
        let (series, exponent) =
            (&self.series, self.exponent.exponent.in_words(words::with_interval));
        let finding = format!(
            "The {method} exponent of {series} is {exponent}{}.{}",
            self.verdict(),
            self.sequel()
        );
        let mut figure = Figure::new("Scaling")
            .caption(format!("The {drawn} of {series}."))
            .panel(self.panel()?);
        let mut rows = vec![(method.to_owned(), self.exponent)];
        if let Some(ScalingDetail::Multifractal(fit)) = &self.detail {
            rows = fit
                .moments
                .iter()
                .map(|moment| (format!("h({})", moment.q), moment.exponent))
                .collect();
            rows.push(("width".to_owned(), fit.width));
            figure = figure.panel(by_moment(&fit.moments));
        }
        let row = |(name, each): (String, ScalingExponent)| {
            [name.into(), each.exponent.into(), each.null_low.into(), each.null_high.into()]
        };
        let table = Table::new(
            "Exponents, and the central 95% of those of shuffled series",
            ["quantity", "exponent", "null_low", "null_high"],
        );
        Ok(Section::of(title, finding, self)
            .with_used("of", self.selected.of)
            .with_table(table.with_rows(rows.into_iter().map(row)))
            .with_figure(figure)
            .with_note(format!(
                "Series: {series}, {} values. ± is one standard error, from resampling.",
                self.observations
            )))
    }
}

impl ScalingLaw {
    fn verdict(&self) -> String {
        let (exponent, roughness) =
            (self.exponent.exponent, self.settings.method == ScalingMethod::Roughness);
        match (self.exponent.band(), exponent.estimate()) {
            _ if matches!(&self.detail, Some(ScalingDetail::Roughness(fit)) if fit.pathless) => {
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
        }
    }

    /// The sentence that a method adds to the finding.
    fn sequel(&self) -> String {
        match &self.detail {
            Some(ScalingDetail::Multifractal(fit)) => {
                let beyond = match fit.width.exceeds_band() {
                    Some(true) => {
                        ", more than in shuffled series. That does not show a multifractal law, since volatility with one short time scale reads so too"
                    }
                    Some(false) => ", no more than in shuffled series",
                    None => "",
                };
                let width = fit.width.exponent.in_words(words::with_interval);
                format!(" The lowest moment's exponent less the highest's is {width}{beyond}.")
            }
            Some(ScalingDetail::Roughness(fit)) => {
                format!(
                    " Without the correction for measurement noise it reads {}.",
                    significant(fit.uncorrected, 3)
                )
            }
            _ => String::new(),
        }
    }

    fn panel(&self) -> Result<Panel, Error> {
        let (unit, step) = self.selected.unit();
        let panel = |x: &str, y: &str| Panel::new(Axis::log(format!("{x} ({unit})")), Axis::log(y));
        Ok(match (&self.curve, &self.scales) {
            (Curve::PowerLaw(fit), _) => panel("scale", "fluctuation F")
                .all_series(plots::fluctuations(fit, step))
                .series(plots::power_law("fit", fit, .., step)?),
            (Curve::Values(fitted), Scales::Steps(lags)) => {
                let lags = || lags.iter().map(|lag| *lag as f64 * step);
                panel("lag", "root mean square change")
                    .series(Series::points("measured", lags(), self.fluctuations.clone()))
                    .series(Series::line("path plus noise, fitted", lags(), fitted.clone()))
            }
            (Curve::Values(fitted), Scales::Periods(periods)) => {
                let periods = || periods.iter().map(|period| period * step);
                panel("period", "square root of the periodogram")
                    .series(Series::points("measured", periods(), self.fluctuations.clone()).grey())
                    .series(Series::line("fit", periods(), fitted.clone()))
            }
        })
    }
}

fn by_moment(moments: &[Moment]) -> Panel {
    let (q, exponents) =
        (|| moments.iter().map(Moment::q), || moments.iter().map(Moment::exponent));
    let shuffled = exponents().map(|each| each.band()).collect::<Option<Vec<_>>>().map(|bands| {
        Series::line(
            "shuffled, central 95%",
            q(),
            bands.iter().map(|(low, high)| 0.5 * (low + high)),
        )
        .interval(bands.iter().map(|band| band.0), bands.iter().map(|band| band.1))
        .grey()
    });
    let measured =
        match exponents().map(|each| each.exponent.estimate()).collect::<Option<Vec<_>>>() {
            Some(estimates) => plots::error_bars("measured", q(), &estimates, 1.0),
            None => Series::points("measured", q(), exponents().map(|each| each.exponent.value())),
        };
    Panel::new(Axis::linear("moment q"), Axis::linear("h(q)")).all_series(shuffled).series(measured)
}
