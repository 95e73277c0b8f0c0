//! What several studies ask of the prices before they judge a claim.

use volcore::Session;

/// The name of the model that [`clusters`] tests.
pub const CONSTANT_VOLATILITY: &str = "constant volatility";

/// Whether one measure of volatility a day rejects constant volatility at 1%, by Ljung and Box's test
/// of its logarithm over five days. Days without a move are passed over.
pub fn clusters(daily: impl IntoIterator<Item = f64>) -> bool {
    let logs: Vec<f64> = daily.into_iter().map(f64::ln).filter(|log| log.is_finite()).collect();
    volspec::ljung_box(&logs, 5).is_ok_and(|test| test.p_value() < 0.01)
}

/// Why a claim about the open and the close does not apply, if the market trades 20 hours a day or more.
pub fn round_the_clock(session: &Session) -> Option<&'static str> {
    (session.minutes() >= 20.0 * 60.0)
        .then_some("the market trades round the clock, so it has no open and no close")
}
