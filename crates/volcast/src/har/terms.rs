//! HAR's regressors, worked out one day at a time.

use volnum::stats;

use super::{Form, Har};
use crate::filter::Day;
use crate::robust::RecentVariance;

pub(super) const MONTH: usize = 22;
const YEAR: usize = 250;
/// A day, a week and a month.
const SPANS: [usize; 3] = [1, 5, MONTH];
/// The mean size of a standard normal shock.
pub(super) const MEAN_SIZE: f64 = 0.8;
/// Where a scaled return is cut.
const REACH: f64 = 4.0;

/// What the regressors need of the days so far.
#[derive(Clone)]
pub(super) struct Terms {
    model: Har,
    /// The fitted sample's mean root of quarticity, or its deviation of scaled returns.
    typical: f64,
    variances: Vec<f64>,
    returns: Vec<f64>,
    quarticity: f64,
    recent: RecentVariance,
    /// The three weighted means of scaled returns and the three of their sizes.
    means: [f64; 6],
    /// The share of each of those that lasts a day.
    kept: [f64; 6],
}

fn mean_of_last(values: &[f64], span: usize) -> f64 {
    stats::mean(&values[values.len().saturating_sub(span)..])
}

impl Terms {
    pub(super) fn new(model: Har, typical: f64) -> Self {
        Self {
            model,
            typical,
            variances: Vec::new(),
            returns: Vec::new(),
            quarticity: f64::NAN,
            recent: RecentVariance::default(),
            means: [0.0, 0.0, 0.0, MEAN_SIZE, MEAN_SIZE, MEAN_SIZE],
            kept: [1.0_f64, 4.0, 20.0, 0.0, 4.0, 20.0].map(|half_life| (-half_life.recip()).exp2()),
        }
    }

    pub(super) fn observe(&mut self, day: Day) {
        if self.variances.len() == 2 * YEAR {
            self.variances.drain(..YEAR);
            self.returns.drain(..YEAR);
        }
        self.variances.push(day.variance);
        self.returns.push(day.log_return);
        self.quarticity = day.quarticity;
        if self.model.form == Form::Scaled {
            let year = mean_of_last(&self.variances, YEAR);
            let news = [day.log_return / year.sqrt(), self.recent.scale(day).abs()]
                .map(|x| (x / self.typical).clamp(-REACH, REACH));
            let Self { means, kept, .. } = *self;
            self.means =
                std::array::from_fn(|i| kept[i] * means[i] + (1.0 - kept[i]) * news[i / 3]);
        }
    }

    /// The regressors after the last day, in the order of [`Har::terms`].
    pub(super) fn row(&self) -> Vec<f64> {
        let variances = SPANS.map(|span| mean_of_last(&self.variances, span));
        let mut row = Vec::with_capacity(10);
        row.push(1.0);
        row.extend(if self.model.in_logs() { variances.map(f64::ln) } else { variances });
        match self.model.form {
            Form::Leverage => {
                row.extend(SPANS.map(|span| mean_of_last(&self.returns, span).min(0.0)));
            }
            Form::Quarticity => row.push(variances[0] * (self.quarticity.sqrt() - self.typical)),
            Form::Scaled => {
                row.extend(self.means[..3].iter().map(|mean| mean.min(0.0)));
                row.extend(&self.means[3..]);
            }
            Form::Level | Form::Log => {}
        }
        row
    }
}
