//! Figure 3: log-stable against log-normal.

use voldist::{ChiSquare, Family, Histogram, LawFit, MaximumLikelihood};
use volnum::Estimate;
use volplot::{Axis, Figure, Panel, Series};
use volstudy::study::{CONSTANT_VOLATILITY, Claim, Context, Outcome};
use volstudy::{Cell, Error, Table, words};

use crate::data::{Hourly, PAPER_LOG_MOMENTS, READING, blocks};

const IN_AIC: &str = "points of AIC in favour of log-stable";
const RESAMPLES: usize = 120;
/// Two laws whose AICs are closer than this count as a tie. A gap of ten is commonly called decisive.
const TIE: f64 = 10.0;

/// The paper's two laws, fitted to one sample.
struct Rivals {
    stable: LawFit,
    normal: LawFit,
}

impl Rivals {
    fn fit(values: &[f64]) -> Result<Self, voldist::Error> {
        Ok(Self {
            stable: MaximumLikelihood::new(Family::LogStable).beta(0.0).fit(values)?,
            normal: MaximumLikelihood::new(Family::LogNormal).fit(values)?,
        })
    }

    /// `α`, the `γ` of the paper's equation 7, and the log-normal AIC less the log-stable one.
    fn numbers(&self) -> [f64; 3] {
        let [alpha, scale] = ["alpha", "scale"]
            .map(|name| self.stable.parameter(name).map_or(f64::NAN, |found| found.value()));
        // At α = 2 the two laws are one, and differ only by the penalty for α.
        let advantage = if alpha == 2.0 { -2.0 } else { self.normal.aic() - self.stable.aic() };
        [alpha, scale.powf(alpha), advantage]
    }
}

/// The fits to one sample, with a histogram and errors from refits to resampled blocks.
struct Contest {
    name: &'static str,
    rivals: Rivals,
    histogram: Histogram,
    chi_squares: [ChiSquare; 2],
    alpha: Estimate,
    gamma: Estimate,
    advantage: Estimate,
    converged: bool,
}

impl Contest {
    fn hold(
        context: &Context,
        name: &'static str,
        values: &[f64],
        bins: usize,
    ) -> Result<Self, Error> {
        let (rivals, histogram) = (Rivals::fit(values)?, Histogram::new(values, bins)?);
        let refit = |resample: &[f64]| {
            Rivals::fit(resample)
                .ok()
                .filter(|refit| refit.stable.converged())
                .map(|refit| refit.numbers())
        };
        let draws =
            blocks(values.len(), context.seed(name)).resamples(RESAMPLES).draws(values, refit);
        let draws: Vec<[f64; 3]> = draws.into_iter().flatten().collect();
        let [alpha, gamma, advantage] = [0, 1, 2].map(|index| {
            Estimate::from_draws(
                rivals.numbers()[index],
                &draws.iter().map(|draw| draw[index]).collect::<Vec<_>>(),
            )
        });
        let chi_square =
            |fit: &LawFit| histogram.chi_square(fit.law(), fit.fitted_parameters(), 0.0);
        let chi_squares = [chi_square(&rivals.stable)?, chi_square(&rivals.normal)?];
        let converged = rivals.stable.converged() && 10 * draws.len() >= 9 * RESAMPLES;
        Ok(Self { name, rivals, histogram, chi_squares, alpha, gamma, advantage, converged })
    }

    fn panel(&self, y: Axis) -> Panel {
        let (centres, width) = (self.histogram.centres(), self.histogram.width());
        let bins = centres
            .iter()
            .copied()
            .zip(self.histogram.densities())
            .zip(self.histogram.counts())
            .filter(|(_, count)| **count > 0);
        let ((x, density), error): ((Vec<f64>, Vec<f64>), Vec<f64>) =
            bins.map(|(bin, &count)| (bin, (count as f64).sqrt().recip())).unzip();
        let bar = |sign: f64| {
            density
                .iter()
                .zip(&error)
                .map(|(density, error)| density * (sign * error).exp())
                .collect::<Vec<_>>()
        };
        let grid = || {
            (0..=200).map(|step| {
                centres[0] + width * (centres.len() as f64 * f64::from(step) / 200.0 - 0.5)
            })
        };
        Panel::new(Axis::linear("volatility (% a year)"), y)
            .title(format!("{}, {} bins", self.name, centres.len()))
            .series(Series::points("histogram", x, density.clone()).interval(bar(-1.0), bar(1.0)))
            .series(Series::curve("log-stable", grid(), |x| self.rivals.stable.law().pdf(x)))
            .series(
                Series::curve("log-normal", grid(), |x| self.rivals.normal.law().pdf(x)).dashed(),
            )
    }

    /// The body on a linear axis, and the tail on a logarithmic one.
    fn panels(&self) -> [Panel; 2] {
        let densities = self.histogram.densities().into_iter().filter(|density| *density > 0.0);
        let (least, most) = densities.fold((f64::INFINITY, 0.0f64), |(least, most), density| {
            (least.min(density), most.max(density))
        });
        [
            Axis::linear("density (per %)"),
            Axis::log("density (per %)").range(0.02 * least, 2.0 * most),
        ]
        .map(|axis| self.panel(axis))
    }

    fn rows(&self) -> impl Iterator<Item = [Cell; 7]> {
        [&self.rivals.stable, &self.rivals.normal].into_iter().zip(self.chi_squares).map(
            |(fit, test)| {
                let (law, bins) =
                    (fit.family().name().into(), self.histogram.counts().len().into());
                [
                    self.name.into(),
                    law,
                    bins,
                    test.statistic().into(),
                    test.dof().into(),
                    test.p_value().into(),
                    fit.aic().into(),
                ]
            },
        )
    }

    fn chi_square_note(&self, paper: &str) -> String {
        let [stable, normal] = self.chi_squares.map(|test| words::number(test.statistic()));
        format!(
            "With {} bins, χ² is {stable} for log-stable and {normal} for log-normal; the paper has {paper}.",
            self.histogram.counts().len()
        )
    }

    fn checked(&self, claim: Claim) -> Claim {
        claim.inconclusive_if(!self.converged, "the log-stable fit did not converge")
    }
}

fn without_two_largest(values: &[f64]) -> Vec<f64> {
    let mut rest = values.to_vec();
    for _ in 0..2 {
        let largest = (0..rest.len()).max_by(|&a, &b| rest[a].total_cmp(&rest[b]));
        rest.remove(largest.unwrap_or(0));
    }
    rest
}

pub fn rerun(context: &Context, hourly: &Hourly, outcome: &mut Outcome) -> Result<(), Error> {
    context.step("fitting the laws");
    let (input, values) = (&hourly.input, hourly.values());
    let all = Contest::hold(context, "All values", &values, 50)?;
    let trimmed =
        Contest::hold(context, "Without the two largest", &without_two_largest(&values), 20)?;

    let caption = "Symmetric log-stable and log-normal laws, fitted by maximum likelihood. The bars are one standard error of a count of independent values; empty bins are not drawn.";
    outcome.figure(
        3,
        &[input],
        Figure::new("The density of hourly volatility")
            .caption(caption)
            .all_panels(all.panels())
            .all_panels(trimmed.panels()),
    );
    outcome.preview(3, 1);
    let columns = ["sample", "law", "bins", "chi_square", "dof", "p_value_if_independent", "aic"];
    outcome.table(
        1,
        &[input],
        Table::new("Goodness of fit", columns).with_rows(all.rows().chain(trimmed.rows())),
    );

    let mut parameters =
        Table::new("The laws of ln(volatility in per cent)", ["law", "parameter", "paper", "ours"]);
    parameters.push(["log-stable".into(), "alpha".into(), 1.6.into(), all.alpha.into()]);
    parameters.push(["log-stable".into(), "gamma".into(), 0.13.into(), all.gamma.into()]);
    for (parameter, paper) in
        all.rivals.normal.parameters().iter().zip(<[f64; 2]>::from(PAPER_LOG_MOMENTS))
    {
        parameters.push([
            "log-normal".into(),
            parameter.name().into(),
            paper.into(),
            parameter.estimate().into(),
        ]);
    }
    outcome.table(2, &[input], parameters);

    let bound = if all.rivals.stable.at_bound() {
        "The fit ended at a bound: at α = 2 the log-stable law is the log-normal one."
    } else {
        ""
    };
    let quantity = "the log-normal AIC less the log-stable AIC";
    let claims = [
        all.checked(
            Claim::market("stable-alpha", "Log volatility is stable with α = 1.6.", input)
                .number(1.6, all.alpha)
                .no_effect("a log-normal law", 2.0)
                .unit("the index α, which is 2 for a log-normal law")
                .note(bound),
        ),
        all.checked(
            Claim::market("stable-gamma", "Its width is γ = 0.13.", input)
                .number(0.13, all.gamma)
                .unit("γ, the scale of ln volatility to the power α")
                .note(bound),
        ),
        all.checked(
            Claim::market(
                "stable-beats-log-normal",
                "A log-stable law fits better than a log-normal one.",
                input,
            )
            .above(quantity, all.advantage, 0.0)
            .no_effect("a tie", 0.0)
            .unit(IN_AIC)
            .note(all.chi_square_note("75 and about 10,000")),
        ),
        trimmed.checked(
            Claim::market(
                "tie-without-outliers",
                "Without the two largest values, neither law fits better.",
                input,
            )
            .between(quantity, trimmed.advantage, [-TIE, TIE])
            .unit(IN_AIC)
            .note(trimmed.chi_square_note("29.2 and 28.7")),
        ),
    ];
    let clusters = hourly.clusters();
    for claim in claims {
        outcome.claim(claim.no_effect_model(CONSTANT_VOLATILITY, clusters));
    }
    outcome.note(
        READING,
        format!(
            "Volatility values are not independent, so the p-values of χ² are too small. The verdicts rest on the AIC, with both laws fitted again to {RESAMPLES} resamples of blocks, each a twelfth of the series. As in the paper, no bins are pooled, so one far value can decide a χ². The log-stable law has one degree of freedom less than in the paper, since its location is fitted too."
        ),
    );
    Ok(())
}
