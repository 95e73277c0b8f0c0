//! The fit of one expiry's [`Law`], by least squares under linear inequalities.
//!
//! The unknowns are the time values of options on `X`, at the grid's inner points and in units of the
//! deviation. The chances of `X` are their second differences, so they sum to 1 and have the mean 1
//! whatever the unknowns are. A price depends on a few neighbours only, and convex order is a bound on
//! each unknown alone.

use volnum::quadratic::{LeastSquares, Row};
use volsim::normal_laws;

use super::law::{self, BODY, Law, SMOOTHING};
use crate::Error;

/// The price of a rough density, against misses that are measured in half-spreads.
const ROUGHNESS: f64 = 0.0016;
/// How often the targets that are left outside their bands get more weight.
const ROUNDS: usize = 5;

/// The time value that the law should have at one strike.
#[derive(Clone, Copy, Debug)]
pub(super) struct Target {
    pub strike: f64,
    pub value: f64,
    /// The miss that counts as 1.
    pub scale: f64,
    /// The weight of the miss, and the weight that it gains at first if it is outside the band.
    pub weight: f64,
    pub insistence: f64,
    pub band: [f64; 2],
}

/// What one law is fitted within.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame<'a> {
    pub expiry: f64,
    pub std_dev: f64,
    /// The lowest and the highest `ln X`.
    pub range: [f64; 2],
    pub earlier: Option<&'a Law>,
    pub later: Option<&'a Law>,
}

/// The values of `ln X`. They come from halving, and a smaller deviation only halves more often, so a
/// later law has no atom between two points of an earlier one's grid.
fn grid(std_dev: f64, [low, high]: [f64; 2]) -> Vec<f64> {
    let (mut points, mut cells) = (Vec::new(), vec![[0.0, 64.0], [-64.0, 0.0]]);
    while let Some([left, right]) = cells.pop() {
        if right <= low || left >= high {
            continue;
        } else if right - left > (0.28 * std_dev).max(0.125 * f64::max(left, -right)) {
            cells.extend([[left.midpoint(right), right], [left, left.midpoint(right)]]);
        } else if points.is_empty() {
            points.extend([left, right]);
        } else {
            points.push(right);
        }
    }
    points
}

struct Grid {
    logs: Vec<f64>,
    atoms: Vec<f64>,
    /// The place of the atom at 1.
    centre: usize,
    std_dev: f64,
}

impl Grid {
    fn unknowns(&self) -> usize {
        self.atoms.len() - 2
    }

    /// `Σ valuesᵢ qᵢ` as a function of the unknowns, for the chances `q` from the atom `first` on.
    fn over_chances(&self, first: usize, values: &[f64]) -> Row {
        let value =
            |atom: usize| *atom.checked_sub(first).and_then(|at| values.get(at)).unwrap_or(&0.0);
        let slope = |atom: usize| {
            (value(atom + 1) - value(atom)) / (self.atoms[atom + 1] - self.atoms[atom])
        };
        let inner = first.max(2) - 1..=(first + values.len()).min(self.unknowns());
        Row {
            first: inner.start() - 1,
            coefficients: inner
                .map(|atom| self.std_dev * (slope(atom) - slope(atom - 1)))
                .collect(),
            target: -value(self.centre),
        }
    }

    /// The law's time value less the target's, in units of the target's scale.
    fn miss(&self, target: &Target) -> Row {
        let (strike, width) = (target.strike, SMOOTHING * self.std_dev);
        let (log_strike, reach) = (strike.ln(), width * (6.0 + 0.5 * width));
        let above =
            self.atoms.partition_point(|atom| *atom <= strike).clamp(1, self.atoms.len() - 1);
        let first = self.logs.partition_point(|log| *log < log_strike - reach).min(above - 1);
        let end = self.logs.partition_point(|log| *log <= log_strike + reach).max(above + 1);

        // What smoothing adds to each atom's payoff. It is nothing for those out of reach.
        let sign = |atom: usize| if self.atoms[atom] > strike { -1.0 } else { 1.0 };
        let arguments = |atom: usize| {
            let d = (self.logs[atom] - log_strike) / width;
            [d + 0.5 * width, d - 0.5 * width].map(|d| sign(atom) * d)
        };
        let mut chances: Vec<f64> = (first..end).flat_map(arguments).collect();
        let mut added = vec![0.0; chances.len()];
        normal_laws(&mut chances, &mut added);
        added.clear();
        added.extend((first..end).zip(chances.chunks(2)).map(|(atom, chances)| {
            sign(atom) * (self.atoms[atom] * chances[0] - strike * chances[1])
        }));
        let mut row = self.over_chances(first, &added);

        // The payoffs themselves add up to a straight line between the two unknowns around the strike.
        let share = (strike - self.atoms[above - 1]) / (self.atoms[above] - self.atoms[above - 1]);
        for (atom, share) in [(above - 1, 1.0 - share), (above, share)] {
            if (1..=self.unknowns()).contains(&atom) {
                row.coefficients[atom - 1 - row.first] += self.std_dev * share.clamp(0.0, 1.0);
            }
        }
        row.coefficients.iter_mut().for_each(|coefficient| *coefficient *= BODY / target.scale);
        let tails = law::time_value(law::tails(self.std_dev), strike);
        Row { target: (target.value - tails + BODY * row.target) / target.scale, ..row }
    }

    /// The density to expect at an atom, per deviation: that of a neighbouring law at the same number of
    /// deviations, with a share of a plain one that has heavy tails.
    fn expected_density(&self, atom: usize, like: Option<&Law>) -> f64 {
        let distance = self.logs[atom] / self.std_dev + 0.5 * self.std_dev;
        let plain = 0.4 * (1.0 + 0.5 * distance * distance).powf(-1.5);
        like.map_or(plain, |law| {
            let at = (distance - 0.5 * law.std_dev) * law.std_dev;
            let is_near = |part: &law::Part| (part.log_mean - at).abs() < 5.0 * part.std_dev;
            let density: f64 = law.parts().filter(is_near).map(|part| part.density(at)).sum();
            law.std_dev * density + 0.05 * plain
        })
    }

    /// The penalty on the density's curvature, relative to the expected density. So a thin wing must be as
    /// smooth, for its size, as the peak.
    fn roughness(&self, like: Option<&Law>) -> LeastSquares {
        let last = self.logs.len() - 1;
        let step = |atom: usize| {
            (self.logs[atom.min(last - 1) + 1] - self.logs[atom.min(last - 1)]) / self.std_dev
        };
        let width = |atom: usize| step(atom.saturating_sub(1)).midpoint(step(atom));
        let mut sum = LeastSquares::new(self.unknowns());
        for atom in 0..=last {
            let (before, after) = (step(atom.saturating_sub(1)).recip(), step(atom).recip());
            let stencil = [before, -before - after, after];
            let atoms = atom.saturating_sub(1)..=(atom + 1).min(last);
            let values: Vec<f64> =
                atoms.clone().map(|at| stencil[at + 1 - atom] / width(at)).collect();
            let weight = ROUGHNESS / self.expected_density(atom, like).powi(2) / width(atom);
            sum.add(&self.over_chances(*atoms.start(), &values), weight);
        }
        sum
    }

    /// The chances that belong to these time values, after what rounding left of a dent is filled.
    fn chances(&self, time_values: &[f64]) -> Vec<f64> {
        let value = |atom: usize| *time_values.get(atom.wrapping_sub(1)).unwrap_or(&0.0);
        // The slope of the call's price, in two parts so that neither wing loses its digits.
        let slope = |from: usize, to: usize| {
            let (low, high) = (self.atoms[from], self.atoms[to]);
            (
                (value(to) - value(from)) / (high - low),
                (high.min(1.0) - low.min(1.0)) / (high - low),
            )
        };
        let bend =
            |before: (f64, f64), after: (f64, f64)| after.0 - before.0 + (before.1 - after.1);
        let mut hull: Vec<usize> = Vec::new();
        for atom in 0..self.atoms.len() {
            while let [.., first, second] = hull[..]
                && bend(slope(first, second), slope(second, atom)) < 0.0
            {
                hull.pop();
            }
            hull.push(atom);
        }
        let inner = hull.windows(2).map(|pair| slope(pair[0], pair[1]));
        let slopes: Vec<(f64, f64)> =
            [(0.0, 1.0)].into_iter().chain(inner).chain([(0.0, 0.0)]).collect();
        let mut chances = vec![0.0; self.atoms.len()];
        hull.iter()
            .zip(slopes.windows(2))
            .for_each(|(atom, pair)| chances[*atom] = bend(pair[0], pair[1]).max(0.0));
        chances
    }
}

/// Fits the law that comes closest to `targets`, and lies between the frame's two in convex order.
pub(super) fn fit(frame: &Frame, targets: &[Target]) -> Result<Law, Error> {
    let (std_dev, logs) = (frame.std_dev, grid(frame.std_dev, frame.range));
    let atoms = logs.iter().map(|log| log.exp()).collect();
    let grid = Grid { centre: logs.partition_point(|log| *log < 0.0), logs, atoms, std_dev };
    let bounds = |atom: &f64| {
        let high = frame.later.map_or(atom.min(1.0), |law| law.bare_value(*atom));
        [frame.earlier.map_or(0.0, |law| law.bare_value(*atom)).min(high), high]
    };
    let bounds: Vec<[f64; 2]> = grid.atoms[1..=grid.unknowns()].iter().map(bounds).collect();
    let mut constraints: Vec<Row> =
        (0..grid.atoms.len()).map(|atom| grid.over_chances(atom, &[1.0])).collect();
    for (first, [low, high]) in bounds.iter().enumerate() {
        let bound = |sign: f64, value: f64| Row {
            first,
            coefficients: vec![sign],
            target: sign * value / std_dev,
        };
        constraints.extend(frame.earlier.map(|_| bound(1.0, *low)));
        constraints.extend(frame.later.map(|_| bound(-1.0, *high)));
    }

    let mut sum = grid.roughness(frame.later);
    let misses: Vec<Row> = targets.iter().map(|target| grid.miss(target)).collect();
    misses.iter().zip(targets).for_each(|(row, target)| sum.add(row, target.weight));
    let mut insistence: Vec<f64> = targets.iter().map(|target| target.insistence).collect();
    let mut unknowns = sum
        .solve(&constraints, 1e-9)
        .map_err(|_| Error::NoSolution("the search for an expiry's law failed"))?;
    for _ in 0..ROUNDS {
        let mut is_settled = true;
        for ((row, target), weight) in misses.iter().zip(targets).zip(&mut insistence) {
            let value = target.value + target.scale * row.excess(&unknowns);
            let edge = value.max(target.band[0]).min(target.band[1]);
            if value != edge && *weight > 0.0 {
                // Aim a little inside the edge that was crossed.
                sum.add(
                    &Row {
                        target: row.target + 0.7 * (edge - target.value) / target.scale,
                        ..row.clone()
                    },
                    *weight,
                );
                (*weight, is_settled) = (3.0 * *weight, false);
            }
        }
        match (!is_settled).then(|| sum.solve(&constraints, 1e-9)) {
            Some(Ok(better)) => unknowns = better,
            _ => break,
        }
    }
    // The greatest convex function under these values keeps both bounds, whatever the search's tolerance.
    let within =
        unknowns.iter().zip(&bounds).map(|(x, [low, high])| (std_dev * x).max(*low).min(*high));
    let chances = grid.chances(&within.collect::<Vec<_>>());
    Ok(Law::new(frame.expiry, std_dev, grid.logs, chances))
}
