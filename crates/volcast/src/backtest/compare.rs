//! Whether one run of losses is really below another.

use volnum::{Bootstrap, Estimate, Z_95, special, stats};

use crate::Error;
use crate::error::{require_days, require_setting};
use crate::history::check;

/// The result of [`diebold_mariano`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Comparison {
    difference: Estimate,
}

impl Comparison {
    /// The first model's mean loss less the second's.
    pub fn difference(&self) -> Estimate {
        self.difference
    }

    /// The difference over its standard error. It is 0 for equal losses.
    pub fn statistic(&self) -> f64 {
        self.difference.value() / self.difference.std_error().max(f64::MIN_POSITIVE)
    }

    /// The two-sided chance of so large a difference between models that are equally good.
    pub fn p_value(&self) -> f64 {
        2.0 * special::normal_cdf(-self.statistic().abs())
    }
}

fn check_losses(losses: &[&[f64]]) -> Result<usize, Error> {
    let days = losses.first().map_or(0, |first| first.len());
    require_days("a comparison of losses", 20, days)?;
    for run in losses {
        if run.len() != days {
            return Err(Error::LengthMismatch { series: "losses", found: run.len(), days });
        }
        check("loss", run, -1e150..1e150, "finite")?;
    }
    Ok(days)
}

/// Diebold and Mariano's (1995) test of equal mean loss, for forecasts of `horizon` days.
///
/// Such forecasts overlap, so the error is Newey and West's over twice the horizon, or over more
/// lags if the differences' own memory asks for them.
///
/// # Errors
/// If the runs differ in length, have under 20 days, or are not finite.
pub fn diebold_mariano(first: &[f64], second: &[f64], horizon: usize) -> Result<Comparison, Error> {
    let days = check_losses(&[first, second])?;
    let gaps: Vec<f64> = first.iter().zip(second).map(|(a, b)| a - b).collect();
    let lags = stats::automatic_lags(&gaps).max(horizon.saturating_mul(2)).min(days / 2);
    // Kiefer and Vogelsang's (2005) critical value, which grows with the share of lags used.
    let share = (lags + 1) as f64 / days as f64;
    let widening = 1.0 + share * (2.9694 + share * (0.4160 - 0.5324 * share)) / Z_95;
    let std_error = widening * (stats::long_run_variance(&gaps, lags) / days as f64).sqrt();
    Ok(Comparison { difference: Estimate::new(stats::mean(&gaps), std_error) })
}

/// The p-values of Hansen, Lunde and Nason's (2011) model confidence set, by its range statistic.
///
/// `losses` has one run for each model. The models whose p-value is at least 0.1 form a set that
/// holds the best with 90% confidence. The bootstrap's blocks must outlast the losses' memory.
///
/// # Errors
/// As [`diebold_mariano`], or if there are under 20 resamples.
pub fn model_confidence_set(losses: &[&[f64]], bootstrap: &Bootstrap) -> Result<Vec<f64>, Error> {
    let days: Vec<usize> = (0..check_losses(losses)?).collect();
    let means_on = |days: &[usize]| -> Vec<f64> {
        losses
            .iter()
            .map(|run| days.iter().map(|day| run[*day]).sum::<f64>() / days.len() as f64)
            .collect()
    };
    let means = means_on(&days);
    let draws = bootstrap.draws(&days, means_on);
    require_setting(draws.len() >= 20, "resamples", draws.len() as f64, "at least 20")?;
    let drift = |draw: &[f64], i: usize, j: usize| draw[i] - draw[j] - (means[i] - means[j]);

    let mut left: Vec<usize> = (0..losses.len()).collect();
    let (mut p_values, mut highest) = (vec![1.0; losses.len()], 0.0_f64);
    while left.len() > 1 {
        let with_error = |(i, j): (usize, usize)| {
            let squares: f64 = draws.iter().map(|draw| drift(draw, i, j).powi(2)).sum();
            (i, j, (squares / draws.len() as f64).sqrt().max(f64::MIN_POSITIVE))
        };
        let all = left.iter().flat_map(|i| left.iter().map(|j| (*i, *j)));
        let pairs: Vec<(usize, usize, f64)> = all.map(with_error).collect();
        let gaps = pairs.iter().map(|(i, j, error)| (*i, (means[*i] - means[*j]) / error));
        let (worst, widest) =
            gaps.fold((left[0], 0.0), |most, gap| if gap.1 > most.1 { gap } else { most });
        let as_wide = |draw: &&Vec<f64>| {
            pairs.iter().any(|(i, j, error)| drift(draw, *i, *j) / error >= widest)
        };
        highest = highest.max(draws.iter().filter(as_wide).count() as f64 / draws.len() as f64);
        p_values[worst] = highest;
        left.retain(|model| *model != worst);
    }
    Ok(p_values)
}
