//! Black-Scholes, implied volatility, and option prices under fast mean-reverting volatility.
