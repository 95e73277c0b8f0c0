//! A panel as the models see it.

use std::borrow::Cow;

use ndarray::{Array2, ArrayView2, Axis, s};
use volcore::AssetPanel;

/// An asset has a forecast once it has moved on so many days.
pub(crate) const LEAST_MOVES: usize = 15;
/// It loses its forecast after so many days without a row, and its price counts as stale from so many
/// returns of zero in a row.
const PATIENCE: usize = 10;

/// The returns, with the assets in the order of their symbols, so that the given order changes no bit.
/// Every rule here looks back only.
pub(crate) struct Days {
    /// The panel's column for each asset.
    pub(crate) columns: Vec<usize>,
    /// Stale returns are missing, and one that covers `k` days is divided by `√k`.
    returns: Array2<f64>,
    /// Which assets have a forecast for each day, and for the day after the last.
    live: Array2<bool>,
}

impl Days {
    pub(crate) fn new(panel: &AssetPanel) -> Self {
        let mut columns: Vec<usize> = (0..panel.assets().len()).collect();
        columns.sort_by_key(|column| panel.assets()[*column].symbol());
        let mut returns =
            panel.returns().select(Axis(1), &columns).as_standard_layout().into_owned();
        let mut live = Array2::from_elem((returns.nrows() + 1, columns.len()), false);
        for (mut asset, mut live) in returns.columns_mut().into_iter().zip(live.columns_mut()) {
            let (mut moves, mut zeros, mut absent, mut last_used) = (0, 0, 0, None);
            for (day, value) in asset.iter_mut().enumerate() {
                absent = if value.is_nan() { absent + 1 } else { 0 };
                if absent == 0 {
                    // A move that underflows when it is raised to the fourth power is none.
                    let has_moved = value.abs() > 1e-60;
                    (moves, zeros) = if has_moved { (moves + 1, 0) } else { (moves, zeros + 1) };
                    *value = match zeros < PATIENCE {
                        true => {
                            *value
                                / last_used
                                    .replace(day)
                                    .map_or(1.0, |last| ((day - last) as f64).sqrt())
                        }
                        false => f64::NAN,
                    };
                }
                live[day + 1] = moves >= LEAST_MOVES && absent < PATIENCE;
            }
        }
        Self { columns, returns, live }
    }

    pub(crate) fn len(&self) -> usize {
        self.returns.nrows()
    }

    pub(crate) fn before(&self, day: usize) -> ArrayView2<'_, f64> {
        self.returns.slice(s![..day, ..])
    }

    pub(crate) fn day(&self, day: usize) -> &[f64] {
        self.returns.row(day).to_slice().expect("rows are contiguous")
    }

    /// The assets that have a forecast for `day`.
    pub(crate) fn live(&self, day: usize) -> Vec<usize> {
        (0..self.columns.len()).filter(|asset| self.live[(day, *asset)]).collect()
    }
}

/// For each asset of `panel`, how many of its returns count as a stale price: those from the tenth zero
/// in a row on. No model learns from them.
pub fn stale_days(panel: &AssetPanel) -> Vec<usize> {
    let (days, mut counts) = (Days::new(panel), vec![0; panel.assets().len()]);
    let count =
        |returns: ndarray::ArrayView1<'_, f64>| returns.iter().filter(|r| !r.is_nan()).count();
    for (column, used) in days.columns.iter().zip(days.returns.columns()) {
        counts[*column] = count(panel.returns().column(*column)) - count(used);
    }
    counts
}

/// The places of the values that are not missing.
pub(crate) fn present(values: &[f64]) -> Vec<usize> {
    (0..values.len()).filter(|place| !values[*place].is_nan()).collect()
}

pub(crate) fn pick(values: &[f64], places: &[usize]) -> Vec<f64> {
    places.iter().map(|place| values[*place]).collect()
}

/// The rows and columns of `some` assets, in the `matrix` of `all`. Both lists rise.
pub(crate) fn among<'a>(
    matrix: &'a Array2<f64>,
    all: &[usize],
    some: &[usize],
) -> Cow<'a, Array2<f64>> {
    if some.len() == all.len() {
        return Cow::Borrowed(matrix);
    }
    let places: Vec<usize> =
        some.iter().map(|asset| all.partition_point(|other| other < asset)).collect();
    Cow::Owned(Array2::from_shape_fn((some.len(), some.len()), |(i, j)| {
        matrix[(places[i], places[j])]
    }))
}

pub(crate) fn or_zero(value: f64) -> f64 {
    if value.is_nan() { 0.0 } else { value }
}

/// Calls `visit` with each row of `past` and its number.
pub(crate) fn each_day(past: ArrayView2<'_, f64>, mut visit: impl FnMut(usize, &[f64])) {
    let past = past.as_standard_layout();
    for (day, row) in past.rows().into_iter().enumerate() {
        volnum::interrupt::checkpoint();
        visit(day, row.as_slice().expect("rows are contiguous"));
    }
}
