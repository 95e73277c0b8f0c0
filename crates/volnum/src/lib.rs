//! Numerics for volkit: estimates, regression, optimisation, quadrature, FFTs, seeded streams and the bootstrap.
