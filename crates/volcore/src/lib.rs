//! Price series, trading sessions, and close, range and realized volatility estimators.
