//! Ways to read a matrix, or a panel's correlations.

use ndarray::{Array2, s};
use volcore::AssetPanel;
use volnum::stats;

use crate::backfill::row_products;
use crate::days::{or_zero, present};

/// The correlations in a `covariance` matrix whose variances are above zero.
pub fn correlation(covariance: &Array2<f64>) -> Array2<f64> {
    let scales = covariance.diag().mapv(|variance| variance.sqrt().recip());
    Array2::from_shape_fn(covariance.dim(), |(i, j)| match i == j {
        true => 1.0,
        false => (covariance[(i, j)] * (scales[i] * scales[j])).clamp(-1.0, 1.0),
    })
}

/// An order of the assets in which the most correlated are neighbours: the leaves of a clustering by
/// average linkage, each pair of branches turned so that their closest ends meet.
pub fn clustered_order(correlation: &Array2<f64>) -> Vec<usize> {
    let mut clusters: Vec<Vec<usize>> = (0..correlation.nrows()).map(|asset| vec![asset]).collect();
    let (mut between, mut left) = (correlation.clone(), Vec::from_iter(0..clusters.len()));
    while left.len() > 1 {
        let pairs =
            left.iter().enumerate().flat_map(|(k, i)| left[k + 1..].iter().map(move |j| (*i, *j)));
        let (i, j) =
            pairs.max_by(|a, b| between[*a].total_cmp(&between[*b])).expect("two are left");
        let (mut first, mut second) =
            (std::mem::take(&mut clusters[i]), std::mem::take(&mut clusters[j]));
        let share = first.len() as f64 / (first.len() + second.len()) as f64;
        for &other in &left {
            between[(i, other)] = share * between[(i, other)] + (1.0 - share) * between[(j, other)];
            between[(other, i)] = between[(i, other)];
        }
        let end = |cluster: &[usize], last: bool| cluster[if last { cluster.len() - 1 } else { 0 }];
        let link =
            |turns: &(bool, bool)| correlation[(end(&first, !turns.0), end(&second, turns.1))];
        let turns = [(true, true), (true, false), (false, true), (false, false)].into_iter();
        let turns = turns.max_by(|a, b| link(a).total_cmp(&link(b))).unwrap_or_default();
        for (cluster, turn) in [(&mut first, turns.0), (&mut second, turns.1)] {
            if turn {
                cluster.reverse();
            }
        }
        clusters[i] = [first, second].concat();
        left.retain(|cluster| *cluster != j);
    }
    clusters.concat()
}

/// For each day, the mean correlation of all pairs over the `window` days that end with it. The assets
/// are those that moved, and have returns for most of those days. It is NaN without two such.
pub fn mean_correlation(panel: &AssetPanel, window: usize) -> Vec<f64> {
    let by_asset = panel.returns().t().as_standard_layout().into_owned();
    let on = |day: usize| {
        let Some(first) = (day + 1).checked_sub(window) else { return f64::NAN };
        // The squared length of a sum of n unit vectors is n plus the sum of their correlations.
        let (mut sum, mut count) = (vec![0.0; window], 0.0);
        for asset in by_asset.rows() {
            let returns = &asset.to_slice().expect("rows are contiguous")[first..=day];
            let length = returns.iter().map(|r| or_zero(*r).powi(2)).sum::<f64>().sqrt();
            if length > 0.0 && 5 * returns.iter().filter(|r| r.is_nan()).count() <= window {
                sum.iter_mut().zip(returns).for_each(|(sum, r)| *sum += or_zero(*r) / length);
                count += 1.0;
            }
        }
        if count > 1.0 {
            (stats::dot(&sum, &sum) - count) / (count * (count - 1.0))
        } else {
            f64::NAN
        }
    };
    (0..panel.dates().len()).map(on).collect()
}

/// Two assets of which one moves a day after the other, as when their markets close at different
/// hours. Their daily correlation then reads low.
#[derive(Clone, Debug)]
pub struct LeadLag {
    leader: String,
    follower: String,
    correlation: f64,
}

impl LeadLag {
    /// The pair with the clearest lag over the last 2,500 days, if it is beyond chance and over 0.1.
    /// The returns' signs are compared, so that no crash decides it.
    pub fn strongest(panel: &AssetPanel) -> Option<Self> {
        let recent = panel.returns().slice_move(s![panel.dates().len().saturating_sub(2500).., ..]);
        let mut signs = recent.t().as_standard_layout().into_owned();
        for mut asset in signs.rows_mut() {
            let values = asset.to_vec();
            let own: Vec<f64> = present(&values).into_iter().map(|day| values[day]).collect();
            let middle = stats::median(&own);
            asset.mapv_inplace(|r| f64::from(r > middle) - f64::from(r < middle));
        }
        let (earlier, later) =
            (signs.slice(s![.., ..-1]).to_owned(), signs.slice(s![.., 1..]).to_owned());
        let (sums, counts) =
            (row_products(&earlier, &later), row_products(&earlier.abs(), &later.abs()));
        let statistic = |pair: (usize, usize)| sums[pair].abs() / counts[pair].max(1.0).sqrt();
        let pairs = ndarray::indices(sums.dim()).into_iter().filter(|(i, j)| i != j);
        let pair = pairs.max_by(|a, b| statistic(*a).total_cmp(&statistic(*b)))?;
        // The correlation of normal variables whose signs agree so often.
        let correlation = (std::f64::consts::FRAC_PI_2 * sums[pair] / counts[pair]).sin();
        let by_chance = -volnum::special::normal_quantile(0.005 / sums.len() as f64);
        let symbol = |asset: usize| panel.assets()[asset].symbol().to_owned();
        (statistic(pair) > by_chance && correlation.abs() > 0.1).then(|| Self {
            leader: symbol(pair.0),
            follower: symbol(pair.1),
            correlation,
        })
    }

    /// The asset that moves first.
    pub fn leader(&self) -> &str {
        &self.leader
    }

    /// The asset that moves a day later.
    pub fn follower(&self) -> &str {
        &self.follower
    }

    /// The correlation of the leader's return with the follower's next.
    pub fn correlation(&self) -> f64 {
        self.correlation
    }
}
