//! The tests of a run of value-at-risk forecasts.

use volnum::{Estimate, special};

use super::Risk;

/// The Basel Committee's (1996) verdict on the number of breaches in 250 days.
///
/// The zones start where the binomial probability of so many breaches or fewer reaches 95% and
/// 99.99%. For 99% value at risk, that is at 5 breaches and at 10.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
pub enum TrafficLight {
    /// Nothing speaks against the model.
    Green,
    /// The model is in doubt.
    Yellow,
    /// The model almost certainly understates risk.
    Red,
}

impl TrafficLight {
    const DAYS: usize = 250;

    fn of(breaches: usize, probability: f64) -> Self {
        let (mut mass, mut total) = ((1.0 - probability).powi(Self::DAYS as i32), 0.0);
        for count in 0..=breaches {
            total += mass;
            mass *= (Self::DAYS - count) as f64 / (count + 1) as f64 * probability
                / (1.0 - probability);
        }
        match total {
            // At a very high level, even no breach at all would reach 95%.
            _ if breaches == 0 => Self::Green,
            ..0.95 => Self::Green,
            ..0.9999 => Self::Yellow,
            _ => Self::Red,
        }
    }
}

/// How a run of one-day [`Risk`] forecasts fared.
#[derive(Clone, Debug)]
pub struct RiskRecord {
    forecasts: Vec<Risk>,
    breached: Vec<bool>,
    probability: f64,
    kupiec: f64,
    independence: f64,
    shortfall_ratio: Option<Estimate>,
}

/// The log-likelihood of `hits` and `misses` at a rate, or at their own.
fn bernoulli(hits: usize, misses: usize, rate: Option<f64>) -> f64 {
    let rate = rate.unwrap_or(hits as f64 / (hits + misses) as f64);
    let term =
        |count: usize, chance: f64| if count == 0 { 0.0 } else { count as f64 * chance.ln() };
    term(hits, rate) + term(misses, 1.0 - rate)
}

impl RiskRecord {
    #[doc(hidden)]
    pub fn new(forecasts: Vec<Risk>, returns: &[f64], probability: f64) -> Self {
        let days = || forecasts.iter().zip(returns);
        let breached: Vec<bool> = days().map(|(risk, r)| -r > risk.value_at_risk).collect();
        let ratios: Vec<f64> = (days().zip(&breached))
            .filter_map(|((risk, r), breached)| breached.then_some(-r / risk.expected_shortfall))
            .collect();
        let (breaches, calm) = (ratios.len(), breached.len() - ratios.len());
        let pairs = |pair: [bool; 2]| breached.windows(2).filter(|found| *found == pair).count();
        let [again, ended, began, quiet] =
            [[true, true], [true, false], [false, true], [false, false]].map(pairs);
        let markov = bernoulli(again, ended, None) + bernoulli(began, quiet, None);
        Self {
            probability,
            kupiec: 2.0
                * (bernoulli(breaches, calm, None) - bernoulli(breaches, calm, Some(probability))),
            independence: 2.0 * (markov - bernoulli(again + began, ended + quiet, None)),
            shortfall_ratio: (breaches >= 3)
                .then(|| Estimate::of_mean(&ratios))
                .filter(Estimate::is_finite),
            forecasts,
            breached,
        }
    }

    /// The forecast for each day tested.
    pub fn forecasts(&self) -> &[Risk] {
        &self.forecasts
    }

    /// The days whose loss exceeded the value at risk.
    pub fn breaches(&self) -> usize {
        self.breached.iter().filter(|breach| **breach).count()
    }

    /// For each day tested, whether its loss did.
    pub fn breached(&self) -> &[bool] {
        &self.breached
    }

    /// The zone of the last 250 days, and their breaches. `None` if fewer were tested.
    pub fn traffic_light(&self) -> Option<(TrafficLight, usize)> {
        let year = &self.breached[self.breached.len().checked_sub(TrafficLight::DAYS)?..];
        let breaches = year.iter().filter(|breach| **breach).count();
        Some((TrafficLight::of(breaches, self.probability), breaches))
    }

    /// Kupiec's (1995) p-value, that breaches come as often as promised.
    pub fn kupiec_p_value(&self) -> f64 {
        special::chi_square_sf(self.kupiec.max(0.0), 1.0)
    }

    /// Christoffersen's (1998) p-value, that a breach makes the next day's no more likely.
    pub fn independence_p_value(&self) -> f64 {
        special::chi_square_sf(self.independence.max(0.0), 1.0)
    }

    /// Christoffersen's p-value for both at once, conditional coverage.
    pub fn christoffersen_p_value(&self) -> f64 {
        special::chi_square_sf((self.kupiec + self.independence).max(0.0), 2.0)
    }

    /// The mean ratio of a breach's loss to its expected shortfall, which should be 1. It needs
    /// three breaches.
    pub fn shortfall_ratio(&self) -> Option<Estimate> {
        self.shortfall_ratio
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_zones_are_basels_and_count_only_the_last_250_days() {
        use TrafficLight::{Green, Red, Yellow};
        let risk =
            Risk { value_at_risk: 1.0, expected_shortfall: 2.0, estimates: None, share: None };
        let light = |days: usize, breaches: usize| {
            // The first 50 days are all breaches.
            let loss = |day: usize| if day < 50 + breaches { -3.0 } else { 0.0 };
            let returns: Vec<f64> = (0..days).map(loss).collect();
            RiskRecord::new(vec![risk; days], &returns, 0.01).traffic_light()
        };
        for (breaches, zone) in [(0, Green), (4, Green), (5, Yellow), (9, Yellow), (10, Red)] {
            assert_eq!(light(300, breaches), Some((zone, breaches)));
        }
        assert_eq!(light(249, 0), None);
    }

    #[test]
    fn the_tests_match_a_worked_example() {
        // Breaches on days 10, 11, 12 and 50 of 100: the pairs are 2 again, 2 ended, 2 begun, 93 quiet.
        let returns: Vec<f64> =
            (0..100).map(|t| if [10, 11, 12, 50].contains(&t) { -3.0 } else { 0.0 }).collect();
        let risk =
            Risk { value_at_risk: 1.0, expected_shortfall: 2.0, estimates: None, share: None };
        let record = RiskRecord::new(vec![risk; 100], &returns, 0.01);
        let ln = f64::ln;
        assert!((record.kupiec - 2.0 * (4.0 * ln(4.0) + 96.0 * ln(96.0 / 99.0))).abs() < 1e-12);
        let markov = 4.0 * ln(0.5) + 2.0 * ln(2.0 / 95.0) + 93.0 * ln(93.0 / 95.0);
        assert!(
            (record.independence - 2.0 * (markov - 4.0 * ln(4.0 / 99.0) - 95.0 * ln(95.0 / 99.0)))
                .abs()
                < 1e-12
        );
        // χ² on one degree is a squared normal, and on two an exponential.
        let tail = |statistic: f64| 2.0 * special::normal_cdf(-statistic.sqrt());
        assert!((record.kupiec_p_value() - tail(record.kupiec)).abs() < 1e-9);
        assert!((record.independence_p_value() - tail(record.independence)).abs() < 1e-9);
        let both = (-0.5 * (record.kupiec + record.independence)).exp();
        assert!((record.christoffersen_p_value() - both).abs() < 1e-9);
        assert_eq!((record.breaches(), record.shortfall_ratio().unwrap().value()), (4, 1.5));
    }
}
