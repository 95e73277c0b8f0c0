//! Autocorrelation, variograms, spectra and the time scales of volatility.
