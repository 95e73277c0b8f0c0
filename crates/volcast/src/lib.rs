//! Volatility forecasts and their backtests.
