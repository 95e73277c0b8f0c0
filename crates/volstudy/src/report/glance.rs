//! What each analysis adds to the first screen of a report, and to its row in a comparison.

use volanalysis::calibrate::Calibrations;
use volanalysis::distribution::LawRanking;
use volanalysis::estimate::Volatilities;
use volanalysis::facts::FactTests;
use volanalysis::forecast::VolatilityForecast;
use volanalysis::portfolio::PortfolioResult;
use volanalysis::scaling::ScalingLaw;
use volanalysis::settings::flag_text;
use volanalysis::surface::Surfaces;
use volanalysis::timescale::Reversion;
use volcore::Estimator;
use volnum::Estimate;
use volplot::significant;

use super::comparison::Headline;
use crate::{Cell, words};

/// One large number, with its interval and its meaning beside it.
#[derive(Clone, Debug, serde::Serialize)]
pub(super) struct Tile {
    label: String,
    pub(super) value: String,
    beside: Vec<String>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Glance {
    pub(super) tiles: Vec<Tile>,
    pub(super) numbers: Vec<(Headline, Cell)>,
    /// An option chain's smiles, for the page's script.
    pub(super) smiles: Option<String>,
}

fn plain(value: f64) -> String {
    significant(value, 2)
}

fn exponent(value: f64) -> String {
    format!("{value:.2}")
}

impl Tile {
    fn new(label: impl Into<String>, value: String, meaning: &str) -> Self {
        Self { label: label.into(), value, beside: vec![meaning.to_owned()] }
    }

    fn of(
        label: impl Into<String>,
        estimate: Estimate,
        text: fn(f64) -> String,
        meaning: &str,
    ) -> Self {
        let [value, low, high] = [estimate.value(), estimate.low(), estimate.high()].map(text);
        let mut tile = Self::new(label, value, meaning);
        tile.beside
            .splice(0..0, estimate.is_finite().then(|| format!("95% interval: {low} to {high}")));
        tile
    }
}

impl Glance {
    fn new(
        tiles: impl IntoIterator<Item = Tile>,
        numbers: impl Into<Vec<(Headline, Cell)>>,
    ) -> Self {
        Self { tiles: tiles.into_iter().collect(), numbers: numbers.into(), smiles: None }
    }
}

pub(super) fn estimates(found: &Volatilities) -> Glance {
    let (now, overall) = (found.now(), found.long_run().get(Estimator::CloseToClose));
    let recent = now.map(|now| {
        Tile::of(
            "Volatility now",
            now,
            words::percent,
            &format!("a year, over the last 21 {}", found.unit()),
        )
    });
    let whole = overall.map(|all| {
        Tile::of(
            "Long-run level",
            all,
            words::percent,
            &format!("a year, from {} {}", found.bars(), found.unit()),
        )
    });
    Glance::new(
        recent.into_iter().chain(whole),
        [(Headline::Now, Cell::percent(now)), (Headline::Overall, Cell::percent(overall))],
    )
}

pub(super) fn forecast(found: &VolatilityForecast) -> Glance {
    let next = &found.forecasts()[0];
    let night =
        if found.covers_night() { "a year, close to close" } else { "a year, without the night" };
    let outcome = Estimate::with_interval(next.volatility(), 0.0, next.low(), next.high());
    let tile =
        Tile::of(format!("Next {}'s forecast", found.period()), outcome, words::percent, night);
    Glance::new(
        [tile],
        [
            (Headline::NextDay, Cell::percent(next.volatility())),
            (Headline::Night, found.covers_night().into()),
        ],
    )
}

pub(super) fn reversion(found: &Reversion) -> Glance {
    let tile = found.fast_days().map(|days| {
        let (span, unit) = found.in_human_units(days);
        let slow = found.slow_days().map(|days| found.in_human_units(days));
        let meaning = slow.map_or("of trading".to_owned(), |(slow, unit)| {
            format!("a slow part takes {} {unit}", plain(slow.value()))
        });
        let mut tile = Tile::of("A shock fades in", span, plain, &meaning);
        tile.value = format!("{} {}", tile.value, unit.trim_start_matches("trading "));
        tile
    });
    Glance::new(tile, [(Headline::FastDays, found.fast_days().into())])
}

pub(super) fn memory(found: &ScalingLaw) -> Glance {
    let value = found.exponent().exponent();
    let tile = value
        .estimate()
        .map(|value| Tile::of("Memory exponent", value, exponent, "0.5 would be no memory"));
    Glance::new(tile, [(Headline::Memory, value.into())])
}

pub(super) fn tails(found: &LawRanking) -> Glance {
    let value = found.hill().map(|hill| hill.exponent());
    let tile =
        value.map(|value| Tile::of("Tail exponent", value, plain, "lower means fatter tails"));
    Glance::new(tile, [(Headline::Tail, value.into()), (Headline::TailOf, found.series().into())])
}

pub(super) fn facts(found: &FactTests) -> Glance {
    let kept: Vec<String> = found
        .models()
        .iter()
        .filter(|each| each.consistent() == Some(true))
        .map(|each| flag_text(each.model()))
        .collect();
    let meaning = if kept.is_empty() { "at the 5% level".to_owned() } else { kept.join(", ") };
    Glance::new(
        [Tile::new(
            "Models not rejected",
            format!("{} of {}", kept.len(), found.models().len()),
            &meaning,
        )],
        [],
    )
}

pub(super) fn skew(found: &Calibrations<'_>) -> Glance {
    let Ok(last) = found.latest() else { return Glance::default() };
    Glance::new(
        [],
        [(Headline::Level, Cell::percent(last.sigma_star())), (Headline::Skew, last.a().into())],
    )
}

pub(super) fn surface(found: &Surfaces<'_>) -> Glance {
    let Some(last) = found.dates().iter().rfind(|date| date.surface().is_ok()) else {
        return Glance::default();
    };
    let on = last.date().map_or("of these quotes".to_owned(), |date| format!("on {date}"));
    let month = last.maturities().first();
    let at = month.map_or(String::new(), |month| format!("{} days", words::number(month.days())));
    let tiles = [
        last.variance_index().map(|index| {
            Tile::new("Variance index", words::percent(index), &format!("over 30 days, {on}"))
        }),
        month.and_then(|month| month.at_the_money()).map(|level| {
            Tile::new("At the money", words::percent(level), &format!("implied volatility at {at}"))
        }),
        month.and_then(|month| month.risk_reversal()).map(|gap| {
            Tile::new(
                "Risk reversal",
                format!("{} points", plain(100.0 * gap)),
                &format!("25-delta call less put, at {at}"),
            )
        }),
        last.inside_spread().map(|share| {
            // Rounding must not turn a miss into all.
            Tile::new(
                "Inside their spreads",
                words::percent((1e3 * share + 1e-9).floor() / 1e3),
                &format!("of {} quotes, by the fit", last.used()),
            )
        }),
    ];
    Glance { smiles: super::smiles::of(found), ..Glance::new(tiles.into_iter().flatten(), []) }
}

pub(super) fn portfolio(found: &PortfolioResult) -> Glance {
    let PortfolioResult::Forecast(found) = found else { return Glance::default() };
    let assets = words::count(found.contributions().len(), "asset");
    let mut tiles = vec![Tile::new(
        "Forecast volatility",
        words::percent(found.volatility()),
        &format!("a year, for {assets}"),
    )];
    if let Some(loss) = found.risk().iter().max_by(|a, b| a.level().total_cmp(&b.level())) {
        let over = format!(
            "at {}%, over {}",
            words::number(100.0 * loss.level()),
            words::count(loss.days(), "day")
        );
        for (label, size) in [
            ("Value at risk", loss.long().value_at_risk()),
            ("Expected shortfall", loss.long().expected_shortfall()),
        ] {
            tiles.push(Tile::of(
                label,
                size.estimate().unwrap_or(Estimate::new(size.value(), f64::NAN)),
                words::percent,
                &over,
            ));
        }
    }
    let largest = found.contributions().iter().max_by(|a, b| a.share().total_cmp(&b.share()));
    tiles.extend(largest.map(|asset| {
        Tile::new("Largest share of the risk", words::percent(asset.share()), asset.symbol())
    }));
    Glance::new(tiles, [])
}
