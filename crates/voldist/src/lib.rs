//! Stable, normal and log-normal laws: densities, fits and goodness of fit.
