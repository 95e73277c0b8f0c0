//! The documented items of volsim 0.1.

use crate::pins::*;

fn geometric_brownian() {
    use volsim::GeometricBrownian as T;
    implements!(T: Clone + Copy + Debug + PartialEq + volsim::Model + AutoTraits);
    let _: fn(f64) -> T = T::new;
    let _: fn(T, f64) -> T = T::drift;
}

fn linear_volatility() {
    use volsim::LinearVolatility as T;
    implements!(T: Clone + Copy + Debug + PartialEq + volsim::Model + AutoTraits);
    let _: fn(f64, f64) -> T = T::new;
    let _: fn(T) -> T = T::by_time_change;
}

fn envelope() {
    use volsim::Envelope as T;
    implements!(T: Clone + Debug + PartialEq + AutoTraits);
    let _: fn([f64; 3], [f64; 3]) -> T = T::exponentials;
    let _: fn() -> T = T::sp500_1994;
    let _: fn(&[f64]) -> T = T::slots;
    let _: fn(&T, usize) -> Result<Vec<f64>, volsim::Error> = T::values;
}

fn error() {
    use volsim::Error as T;
    implements!(T: Debug + Clone + PartialEq + std::error::Error + Display + AutoTraits);
    let _: fn(&'static str, f64, &'static str) -> T = |name, value, expected| T::InvalidSetting { name, value, expected };
    let _: fn(u128, usize) -> T = |steps, limit| T::TooLarge { steps, limit };
    let _: fn(&'static str) -> T = T::NeedsDays;
    let _: fn(usize) -> T = |step| T::Overflow { step };
}

fn exp_ou() {
    use volsim::ExpOu as T;
    implements!(T: Clone + Debug + PartialEq + Default + volsim::Model + AutoTraits);
    let _: fn(T, f64) -> T = T::volatility;
    let _: fn(T, f64, f64) -> T = T::fast;
    let _: fn(T, f64, f64) -> T = T::slow;
    let _: fn(T, f64) -> T = T::rho;
    let _: fn(T, f64) -> T = T::drift;
    let _: fn(T, volsim::Envelope) -> T = T::envelope;
}

fn fractional_brownian() {
    use volsim::FractionalBrownian as T;
    implements!(T: Clone + Copy + Debug + PartialEq + volsim::Model + AutoTraits);
    let _: fn(f64, f64) -> T = T::new;
}

fn fractional_noise() {
    use volsim::FractionalNoise as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(f64, usize) -> Result<T, volsim::Error> = T::new;
    fn simulate(this: &T, rng: &mut impl rand::Rng) -> Vec<f64> { T::simulate(this, rng) }
    let _: fn(&T, u64, usize) -> Result<Vec<Vec<f64>>, volsim::Error> = T::simulate_many;
}

fn frictions() {
    use volsim::Frictions as T;
    implements!(T: Clone + Copy + Debug + Default + PartialEq + AutoTraits);
    let _: fn(T, f64) -> T = T::student_t;
    let _: fn(T, f64, f64) -> T = T::jumps;
    let _: fn(T, f64) -> T = T::noise;
    let _: fn(T, f64) -> T = T::tick;
    fn apply(this: &T, path: volsim::Path, rng: &mut impl rand::Rng) -> Result<volsim::Path, volsim::Error> { T::apply(this, path, rng) }
}

fn grid() {
    use volsim::Grid as T;
    implements!(T: Clone + Copy + Debug + PartialEq + AutoTraits);
    let _: fn(usize, usize) -> T = T::days;
    let _: fn(f64, usize) -> T = T::years;
    let _: fn(T, f64) -> T = T::periods_per_year;
    let _: fn(&T) -> usize = T::steps;
    let _: fn(&T) -> Option<usize> = T::steps_per_day;
    let _: fn(&T) -> f64 = T::step_years;
    let _: fn(&T) -> f64 = T::step_days;
}

fn kac() {
    use volsim::Kac as T;
    implements!(T: Clone + Copy + Debug + PartialEq + volsim::Model + AutoTraits);
    let _: fn(f64, f64) -> T = T::new;
    let _: fn(T, f64) -> T = T::volatility;
    let _: fn(T, f64) -> T = T::drift;
    let _: fn(T) -> T = T::random_start;
}

fn model() {
    use volsim::Model as T;
    fn supertraits(this: impl T) -> impl Sync { this }
    fn simulate<S: T>(this: &S, grid: volsim::Grid, rng: &mut impl rand::Rng) -> Result<volsim::Path, volsim::Error> { T::simulate(this, grid, rng) }
    fn simulate_many<S: T>(this: &S, grid: volsim::Grid, seed: u64, count: usize) -> Result<Vec<volsim::Path>, volsim::Error> { T::simulate_many(this, grid, seed, count) }
    struct Own;
    impl T for Own {
        fn simulate(&self, _: volsim::Grid, _: &mut impl rand::Rng) -> Result<volsim::Path, volsim::Error> { unimplemented!() }
    }
}

fn bar() {
    use volsim::Bar as T;
    implements!(T: Clone + Copy + Debug + PartialEq + AutoTraits);
    let _: fn(&T) -> f64 = T::open;
    let _: fn(&T) -> f64 = T::high;
    let _: fn(&T) -> f64 = T::low;
    let _: fn(&T) -> f64 = T::close;
}

fn path() {
    use volsim::Path as T;
    implements!(T: Clone + Debug + PartialEq + AutoTraits);
    let _: fn(&T) -> volsim::Grid = T::grid;
    let _: fn(&T) -> &[f64] = T::log_returns;
    let _: fn(&T) -> &[f64] = T::volatility;
    let _: fn(&T) -> Vec<f64> = T::log_prices;
    let _: fn(&T, f64) -> Result<Vec<f64>, volsim::Error> = T::prices;
    let _: fn(&T, usize) -> Result<Vec<f64>, volsim::Error> = T::integrated_variance;
    fn bars(this: &T, start: f64, steps_per_bar: usize, rng: &mut impl rand::Rng) -> Result<Vec<volsim::Bar>, volsim::Error> { T::bars(this, start, steps_per_bar, rng) }
}

fn conditional_law() {
    use volsim::ConditionalLaw as T;
    implements!(T: Clone + Copy + Debug + PartialEq + AutoTraits);
    let _: fn(&T) -> f64 = T::log_forward;
    let _: fn(&T) -> f64 = T::residual_variance;
    let _: fn(&T) -> f64 = T::integrated_variance;
}

fn factor() {
    use volsim::Factor as T;
    implements!(T: Clone + Copy + Debug + PartialEq + AutoTraits);
    let _: fn(f64, f64) -> T = T::new;
    let _: fn(T, f64) -> T = T::mean;
    let _: fn(T, f64) -> T = T::rho;
    let _: fn(T, f64) -> T = T::premium;
    let _: fn(T, f64) -> T = T::start;
}

fn risk_neutral() {
    use volsim::RiskNeutral as T;
    implements!(T: Clone + Copy + Debug + PartialEq + volsim::Model + AutoTraits);
    let _: fn(volsim::Factor) -> T = T::new;
    let _: fn(T, volsim::Factor) -> T = T::slow;
    let _: fn(&T) -> Result<T, volsim::Error> = T::reduced_to_fast;
    let _: fn(&T) -> Result<T, volsim::Error> = T::reduced_to_slow;
    let _: fn(&T) -> f64 = T::fastest_rate;
    let _: fn(&T, volsim::Grid) -> Result<f64, volsim::Error> = T::expected_variance;
    fn conditional_law(this: &T, grid: volsim::Grid, rng: &mut impl rand::Rng) -> Result<volsim::ConditionalLaw, volsim::Error> { T::conditional_law(this, grid, rng) }
}

fn two_factor() {
    use volsim::TwoFactor as T;
    implements!(T: Send + Sync + Unpin + Clone + Debug + volsim::Model);
    let _: fn(f64, f64) -> T = T::new;
    fn drift(this: T, mu: impl Fn(f64, f64) -> f64 + Send + Sync + 'static) -> T { T::drift(this, mu) }
    fn volatility_drift(this: T, alpha: impl Fn(f64, f64) -> f64 + Send + Sync + 'static) -> T { T::volatility_drift(this, alpha) }
    fn volatility_diffusion(this: T, beta: impl Fn(f64, f64) -> f64 + Send + Sync + 'static) -> T { T::volatility_diffusion(this, beta) }
    let _: fn(T, f64) -> T = T::rho;
}

fn reexports() {
    let _: fn(volsim::Stream) -> volnum::Stream = |same| same;
    use volsim::stream as _;
}
