//! The Kalman filter of the two factors, with its derivatives by `N` parameters.

use crate::dual::Dual;

/// The covariance matrix of the errors in the two predicted factors.
#[derive(Clone, Copy)]
struct FactorCovariance<const N: usize> {
    fast: Dual<N>,
    slow: Dual<N>,
    cross: Dual<N>,
}

#[derive(Clone)]
pub(super) struct Kalman<const N: usize> {
    level: Dual<N>,
    /// These four hold the fast factor's value and then the slow one's.
    decay: [Dual<N>; 2],
    own_noise: [Dual<N>; 2],
    leverage: [Dual<N>; 2],
    factors: [Dual<N>; 2],
    size: Dual<N>,
    noise: Dual<N>,
    covariance: FactorCovariance<N>,
    innovation_variance: Dual<N>,
    gains: [Dual<N>; 2],
    steady_state: bool,
}

impl Kalman<0> {
    /// The filter without derivatives.
    pub(super) fn at(point: &[f64]) -> Self {
        Self::new(std::array::from_fn(|i| Dual::constant(point[i])))
    }
}

impl<const N: usize> Kalman<N> {
    /// The filter before the first day, with the factors in their stationary law.
    pub(super) fn new(parameters: [Dual<N>; 9]) -> Self {
        let [
            level,
            fast_scale,
            fast_noise,
            fast_leverage,
            slow_scale,
            slow_noise,
            slow_leverage,
            size,
            noise,
        ] = parameters;
        let (one, zero) = (Dual::constant(1.0), Dual::constant(0.0));
        let decay = [fast_scale, slow_scale].map(|log| ((log * -1.0).exp() * -1.0).exp());
        let covariance = FactorCovariance {
            fast: (fast_noise + fast_leverage * fast_leverage + size * size)
                / (one - decay[0] * decay[0]),
            slow: (slow_noise + slow_leverage * slow_leverage) / (one - decay[1] * decay[1]),
            cross: zero,
        };
        Self {
            level,
            decay,
            own_noise: [fast_noise, slow_noise],
            leverage: [fast_leverage, slow_leverage],
            factors: [zero; 2],
            size,
            noise,
            covariance,
            innovation_variance: one,
            gains: [zero; 2],
            steady_state: false,
        }
    }

    /// The factors predicted for the next day.
    pub(super) fn factors(&self) -> [f64; 2] {
        self.factors.map(|factor| factor.value)
    }

    fn advance_covariance(&mut self) {
        let FactorCovariance { fast, slow, cross } = self.covariance;
        let ([fast_decay, slow_decay], [fast_noise, slow_noise]) = (self.decay, self.own_noise);
        // The covariance of each factor's error with the innovation.
        let cross_covariance = [fast + cross, slow + cross];
        self.innovation_variance = cross_covariance[0] + cross_covariance[1] + self.noise;
        let gains = cross_covariance.map(|each| each / self.innovation_variance);
        self.covariance = FactorCovariance {
            fast: (fast - gains[0] * cross_covariance[0]) * fast_decay * fast_decay + fast_noise,
            slow: (slow - gains[1] * cross_covariance[1]) * slow_decay * slow_decay + slow_noise,
            cross: (cross - gains[0] * cross_covariance[1]) * fast_decay * slow_decay,
        };
        self.gains = gains;
        self.steady_state = (self.covariance.slow.value - slow.value).abs() < 1e-13 * slow.value;
    }

    /// Takes in a day, and gives its innovation and the innovation's variance.
    #[inline]
    pub(super) fn observe(&mut self, [log_variance, shock, size]: [f64; 3]) -> (Dual<N>, Dual<N>) {
        if !self.steady_state {
            self.advance_covariance();
        }
        let [fast, slow] = self.factors;
        let innovation = Dual::constant(log_variance) - self.level - fast - slow;
        self.factors = [
            (fast + self.gains[0] * innovation) * self.decay[0]
                + self.leverage[0] * shock
                + self.size * size,
            (slow + self.gains[1] * innovation) * self.decay[1] + self.leverage[1] * shock,
        ];
        (innovation, self.innovation_variance)
    }
}
