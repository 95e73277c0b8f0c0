//! The losses that follow from a fit.

use volcast::{Fitted, History, ReturnLaw, Side};

use super::{Forecast, Loss};

impl Forecast {
    /// The losses over one day and over `horizon`, as far as the history can tell.
    pub(super) fn losses(
        &self,
        fit: &dyn Fitted,
        history: History<'_>,
        horizon: usize,
        probabilities: &[f64],
    ) -> Vec<Loss> {
        let mut all = Vec::new();
        let laws = ReturnLaw::day_and_span(fit, history, horizon).into_iter().flatten();
        for (days, law) in [1, horizon].into_iter().zip(laws).take(horizon.min(2)) {
            let law = if self.no_intervals { law.without_intervals() } else { law };
            all.extend(self.level.iter().zip(probabilities).filter_map(
                |(&level, &probability)| {
                    let [long, short] =
                        [Side::Long, Side::Short].map(|side| law.risk(side, probability).ok());
                    Some(Loss::new(days, level, [long?, short?], true, 1.0, self.value))
                },
            ));
        }
        all
    }
}
