//! Premiums that are quoted in units of the underlying, as those of options on coins are.

use std::collections::BTreeMap;

use volnum::{regress, stats};
use volprice::Payoff;

use super::rows::Row;

/// The stamp and the settlement that the quotes of one expiry share.
type Expiry = (Option<i64>, u64);

fn expiry(row: &Row) -> Expiry {
    (row.stamp, row.settlement.key())
}

/// The forwards that put–call parity gives for premiums in the coin.
pub(super) struct Forwards(BTreeMap<Expiry, f64>);

impl Forwards {
    /// `None` if the premiums are in the strikes' currency. There a call less a put falls by about 1
    /// for each unit of the strike. In the coin it is `1 − K/F`. Without strikes that have both
    /// sides, only the name of a coin can tell.
    pub fn of(rows: &[Row], names_coin: bool) -> Option<Self> {
        // No call is worth more than the coin itself.
        if rows.iter().any(|row| row.payoff == Payoff::Call && row.bid > 1.1) {
            return None;
        }
        let mut mids: BTreeMap<Expiry, BTreeMap<u64, [f64; 2]>> = BTreeMap::new();
        for row in rows.iter().filter(|row| row.bid > 0.0 && row.strike > 0.0) {
            let sides = mids
                .entry(expiry(row))
                .or_default()
                .entry(row.strike.to_bits())
                .or_insert([f64::NAN; 2]);
            sides[usize::from(row.payoff == Payoff::Put)] = row.bid.midpoint(row.ask);
        }
        let line = |strikes: &BTreeMap<u64, [f64; 2]>| {
            let (strikes, differences): (Vec<f64>, Vec<f64>) = strikes
                .iter()
                .map(|(strike, [call, put])| (f64::from_bits(*strike), call - put))
                .filter(|(_, difference)| difference.is_finite())
                .unzip();
            let line = regress::line(&strikes, &differences).ok()?;
            Some((line.intercept().value(), line.slope().value()))
        };
        let lines: Vec<(Expiry, (f64, f64))> =
            mids.iter().filter_map(|(expiry, strikes)| Some((*expiry, line(strikes)?))).collect();
        let forwards: BTreeMap<Expiry, f64> = lines
            .iter()
            .filter(|(_, (intercept, slope))| {
                (0.8..1.2).contains(intercept) && (-0.5..0.0).contains(slope)
            })
            .map(|(expiry, (intercept, slope))| (*expiry, -intercept / slope))
            .collect();
        let strikes: Vec<f64> =
            rows.iter().map(|row| row.strike).filter(|strike| *strike > 0.0).collect();
        let is_in_coin = if lines.is_empty() {
            names_coin
                && !strikes.is_empty()
                && stats::median(&strikes) > 500.0
                && rows.iter().all(|row| row.bid.is_nan() || row.bid < 10.0)
        } else {
            2 * forwards.len() > lines.len()
        };
        is_in_coin.then_some(Self(forwards))
    }

    pub fn get(&self, row: &Row) -> Option<f64> {
        self.0.get(&expiry(row)).copied()
    }
}
