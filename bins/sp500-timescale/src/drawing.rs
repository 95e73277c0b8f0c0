//! The panels that several figures share.

use volcore::{EnvelopeFit, Profile};
use volplot::{Axis, Panel, Series};
use volspec::{FactorFit, LorentzianFit, Spectrum, VariogramFit};
use volstudy::{plots, words};

fn described(curve: &str, factor: FactorFit) -> String {
    format!(
        "{curve}: 1/α = {} days{}",
        words::with_error(factor.days()),
        if factor.at_bound() { " (at a bound)" } else { "" }
    )
}

pub fn variogram(title: &str, fit: &VariogramFit, per_day: usize) -> Panel {
    let lags = || (1..fit.values().len()).map(|lag| lag as f64 / per_day as f64);
    Panel::new(Axis::linear("lag (trading days)"), Axis::linear("variogram of ln|D|"))
        .title(title)
        .series(Series::line("measured", lags(), fit.values()[1..].iter().copied()))
        .series(Series::curve(described("fit", fit.factor()), lags(), |lag| fit.at(lag)).dashed())
}

/// Spectra are drawn up to this many cycles a day. Above it the running median takes over.
const HIGHEST: f64 = 4.5;

pub fn spectrum_axes(title: &str) -> Panel {
    Panel::new(Axis::log("frequency (cycles a day)"), Axis::log("spectral density of ln|D| (days)"))
        .title(title)
}

pub fn spectrum_line(name: &str, spectrum: &Spectrum, with_band: bool) -> Series {
    let shown = 1..spectrum.frequencies().partition_point(|frequency| *frequency <= HIGHEST);
    let frequencies = spectrum.frequencies()[shown.clone()].iter().copied();
    if with_band {
        plots::band(name, frequencies, &spectrum.estimates()[shown], 1.0)
    } else {
        Series::line(name, frequencies, spectrum.power()[shown].iter().copied())
    }
}

pub fn lorentzian(fit: &LorentzianFit) -> Series {
    let frequencies = fit.spectrum().frequencies()[1..]
        .iter()
        .copied()
        .take_while(|frequency| *frequency <= HIGHEST);
    Series::curve(described("Lorentzian", fit.factor()), frequencies, |frequency| fit.at(frequency))
        .dashed()
        .colour(1)
}

pub fn spectrum(title: &str, fit: &LorentzianFit) -> Panel {
    spectrum_axes(title)
        .series(spectrum_line("measured, 95% band", fit.spectrum(), true))
        .series(lorentzian(fit))
}

/// The measured envelope, under each of the named curves.
pub fn envelope(profile: &Profile, curves: &[(&str, EnvelopeFit)]) -> Result<Panel, volsim::Error> {
    let slots = profile.sizes().len();
    let times = || (0..slots).map(|slot| (slot as f64 + 0.5) / slots as f64);
    let paper = volsim::Envelope::sp500_1994().values(slots)?;
    Ok(Panel::new(
        Axis::linear("time (fraction of the trading day)"),
        Axis::linear("root mean square of D/σ̄"),
    )
    .series(plots::band("measured, 95% band", times(), profile.sizes(), 1.0))
    .all_series(
        curves.iter().map(|(name, curve)| Series::curve(*name, times(), |x| curve.at(x)).dashed()),
    )
    .series(Series::line("the paper's, for 1994", times(), paper).grey()))
}
