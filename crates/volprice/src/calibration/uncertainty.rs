//! Standard errors that treat an expiry, not a quote, as the unit of evidence.
//!
//! The quotes of an expiry miss the surface together, so the usual errors are several times too
//! small. This is the cluster-robust estimator of Bell and McCaffrey (2002), which corrects each
//! expiry's residuals for its leverage, with Satterthwaite's degrees of freedom for each parameter.

use nalgebra::{DMatrix, DVector};
use volnum::Estimate;
use volnum::regress::Regression;

pub(crate) struct Uncertainty {
    coefficients: Vec<f64>,
    /// `R⁻ᵀ`, where `X = QR`: it takes a gradient to the coordinates in which `XᵀX = I`.
    whitening: DMatrix<f64>,
    clusters: Vec<Cluster>,
    by_expiry: bool,
}

/// One cluster's rows `Q_g` and residuals `e_g`, as `M = Q_gᵀ Q_g` and `Q_gᵀ e_g`.
struct Cluster {
    leverage: DMatrix<f64>,
    /// `(I − M)^(−1/2)`.
    adjustment: DMatrix<f64>,
    score: DVector<f64>,
}

impl Uncertainty {
    /// `sizes` counts the consecutive rows of each expiry. With too few expiries, each quote is
    /// its own cluster. `None` if the columns are dependent.
    pub fn new(columns: &[&[f64]], fit: &Regression, sizes: &[usize]) -> Option<Self> {
        let (rows, width) = (fit.residuals().len(), columns.len());
        let (basis, triangle) =
            DMatrix::from_fn(rows, width, |row, column| columns[column][row]).qr().unpack();
        let by_expiry = sizes.len() > width / 2;
        let sizes = if by_expiry { sizes.to_vec() } else { vec![1; rows] };
        let mut first = 0;
        let clusters = sizes.into_iter().map(|size| {
            let block = basis.rows(first, size);
            let score =
                block.tr_mul(&DVector::from_column_slice(&fit.residuals()[first..first + size]));
            first += size;
            let leverage = block.tr_mul(&block);
            let mut spectrum = leverage.clone().symmetric_eigen();
            // A direction that one cluster alone determines leaves no residual to learn from.
            spectrum.eigenvalues.apply(|share| {
                *share = if *share < 1.0 - 1e-9 { (1.0 - *share).sqrt().recip() } else { 0.0 }
            });
            Cluster { leverage, adjustment: spectrum.recompose(), score }
        });
        Some(Self {
            coefficients: fit.coefficients().to_vec(),
            whitening: triangle.try_inverse()?.transpose(),
            clusters: clusters.collect(),
            by_expiry,
        })
    }

    pub fn by_expiry(&self) -> bool {
        self.by_expiry
    }

    /// A smooth function of the coefficients, with its error by the delta method.
    pub fn of(&self, parameter: impl Fn(&[f64]) -> f64) -> Estimate {
        let direction = &self.whitening
            * DVector::from_vec(volnum::optimize::gradient(&parameter, &self.coefficients));
        let width = direction.len();
        let (mut variance, mut trace, mut squares) = (0.0, 0.0, 0.0);
        let mut overlap = DMatrix::zeros(width, width);
        for cluster in &self.clusters {
            let weights = &cluster.adjustment * &direction;
            variance += weights.dot(&cluster.score).powi(2);
            // Under independent errors the clusters' terms have the covariance `diag(own) − PᵀP`,
            // where `P` has the columns `projected`. Its trace and norm give the degrees of freedom.
            let projected = &cluster.leverage * &weights;
            let (own, shared) = (weights.dot(&projected), projected.norm_squared());
            trace += own - shared;
            squares += own * (own - 2.0 * shared);
            overlap += &projected * projected.transpose();
        }
        let degrees_of_freedom = (trace * trace / (squares + overlap.norm_squared())).max(1.0);
        Estimate::student(parameter(&self.coefficients), variance.sqrt(), degrees_of_freedom)
    }
}
