//! The recipe's variants on the same prices: figures 12 to 14.

use volplot::{Figure, Panel};
use volstudy::study::{Claim, Outcome};
use volstudy::{Error, Table};

use crate::drawing;
use crate::period::{DAYS_UNIT, Period, fit_row, rising};
use crate::sample::{Sample, Sampling};

struct Variant {
    id: &'static str,
    /// Completes "the time scale is … days".
    name: &'static str,
    sampling: Sampling,
    median_window: usize,
    paper: f64,
    with_spectrum: bool,
}

const VARIANTS: [Variant; 4] = [
    Variant {
        id: "no-median",
        name: "Without the median filter",
        sampling: Sampling::Averaged(5),
        median_window: 1,
        paper: 1.5,
        with_spectrum: true,
    },
    Variant {
        id: "average-after",
        name: "Averaging after differencing",
        sampling: Sampling::Differenced(5),
        median_window: 10,
        paper: 1.4,
        with_spectrum: true,
    },
    Variant {
        id: "ten-minute",
        name: "With 10-minute averages",
        sampling: Sampling::Averaged(10),
        median_window: 10,
        paper: 1.5,
        with_spectrum: false,
    },
    Variant {
        id: "short-average",
        name: "With 3-minute averages",
        sampling: Sampling::Averaged(3),
        median_window: 10,
        paper: 1.4,
        with_spectrum: false,
    },
];

impl Variant {
    fn fit(&self, period: &Period) -> Result<(Option<volspec::FactorFit>, Vec<Panel>), Error> {
        let sample = Sample::of(&Sample::panel(&period.data, self.sampling)?.0)?;
        let recipe = sample.recipe().median_window(self.median_window);
        let Some(fit) = rising(recipe.fit_variogram(&sample.values))? else {
            return Ok((None, Vec::new()));
        };
        let mut panels = vec![drawing::variogram(
            if self.with_spectrum { "Variogram" } else { self.name },
            &fit,
            sample.per_day,
        )];
        if self.with_spectrum {
            panels.push(drawing::spectrum("Spectrum", &recipe.fit_spectrum(&sample.values)?));
        }
        Ok((Some(fit.factor()), panels))
    }
}

/// Adds the figures and the rows of `fits`, and returns the claims.
pub fn add(outcome: &mut Outcome, period: &Period, fits: &mut Table) -> Vec<Claim> {
    let mut claims = Vec::new();
    let [no_median, after, ten, three] = VARIANTS.each_ref().map(|variant| {
        let claim = Claim::market(
            variant.id,
            format!("{}, the time scale is {} days.", variant.name, variant.paper),
            &period.input,
        );
        let (claim, panels) = match variant.fit(period) {
            Ok((factor, panels)) => {
                fits.push(fit_row(&variant.name.to_lowercase(), factor, Some(variant.paper)));
                (period.time_scale(claim, variant.paper, None, factor), panels)
            }
            Err(error) => {
                (claim.paper(variant.paper).unit(DAYS_UNIT).untested(error.to_string()), Vec::new())
            }
        };
        claims.push(claim);
        panels
    });
    let shorter =
        "The paper's shorter average is 2.5 minutes, which one-minute prices cannot give.";
    for (number, figure) in [
        (12, Figure::new("Prices without the median filter").all_panels(no_median)),
        (13, Figure::new("Averaging after differencing").all_panels(after)),
        (
            14,
            Figure::new("The length of the averaging interval")
                .caption(shorter)
                .all_panels(ten)
                .all_panels(three),
        ),
    ] {
        if !figure.panels().is_empty() {
            outcome.figure(number, &[&period.input], figure);
        }
    }
    claims
}
