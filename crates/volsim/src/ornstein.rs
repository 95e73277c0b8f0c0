//! The exact transition of an Ornstein–Uhlenbeck process.

/// One step of `dY = −α Y dt + ν √(2α) dZ`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Transition {
    /// `e^(−αΔt)`.
    pub decay: f64,
    /// The deviation of the innovation, `ν √(1 − e^(−2αΔt))`.
    pub std_dev: f64,
    /// The correlation between the innovation and the increment of `Z` over the same step.
    pub coupling: f64,
}

impl Transition {
    /// The transition over a step that lasts `decay_times = αΔt`.
    pub fn new(decay_times: f64, nu: f64) -> Self {
        Self {
            decay: (-decay_times).exp(),
            std_dev: nu * (-(-2.0 * decay_times).exp_m1()).sqrt(),
            coupling: innovation_correlation(decay_times, 0.0),
        }
    }

    /// Replaces each standard normal shock by the value of the process at the *start* of its
    /// step, and moves `state` to the end of the last step.
    pub fn run(&self, state: &mut f64, shocks: &mut [f64]) {
        let (decay, mut value) = (self.decay, *state);
        let decay_squared = decay * decay;
        // Two steps at a time, which halves the chain of dependent operations.
        let (pairs, rest) = shocks.as_chunks_mut::<2>();
        for pair in pairs {
            let (first, second) = (self.std_dev * pair[0], self.std_dev * pair[1]);
            *pair = [value, decay * value + first];
            value = decay_squared * value + (decay * first + second);
        }
        for shock in rest {
            (*shock, value) = (value, decay * value + self.std_dev * *shock);
        }
        *state = value;
    }
}

/// `(1 − e^(−x)) / x`: the mean of `e^(−xt)` over `t` in `[0, 1]`.
pub(crate) fn mean_decay(x: f64) -> f64 {
    if x < 1e-300 { 1.0 } else { -(-x).exp_m1() / x }
}

/// The correlation between the innovations of two processes that one Brownian motion drives,
/// over a step of `first` and `second` decay times.
pub(crate) fn innovation_correlation(first: f64, second: f64) -> f64 {
    let correlation = mean_decay(first + second)
        / mean_decay(2.0 * first).sqrt()
        / mean_decay(2.0 * second).sqrt();
    correlation.min(1.0)
}

#[cfg(test)]
mod tests {
    use super::Transition;

    #[test]
    fn two_steps_at_a_time_equal_one_at_a_time() {
        let (transition, shocks) = (Transition::new(0.3, 0.7), [0.5, -1.0, 2.0, 0.1, -0.4]);
        let (mut together, mut state) = (shocks, 0.9);
        transition.run(&mut state, &mut together);
        let (decay, mut value) = ((-0.3_f64).exp(), 0.9);
        for (found, shock) in
            together.into_iter().chain([state]).zip(shocks.into_iter().chain([0.0]))
        {
            assert!((found - value).abs() < 1e-14);
            value = decay * value + 0.7 * (1.0 - decay * decay).sqrt() * shock;
        }
    }
}
