//! Volatility analyses as sections of a page, with claims and verdicts.
