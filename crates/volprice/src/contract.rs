use crate::{Error, error};

/// What an option pays at expiry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Payoff {
    /// `max(S − K, 0)`.
    Call,
    /// `max(K − S, 0)`.
    Put,
    /// 1 if `S > K`.
    BinaryCall,
    /// 1 if `S < K`.
    BinaryPut,
}

impl Payoff {
    /// The payoff with this [name](Self::name), in any letter case, and with any mark between its words.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.replace(['_', ' '], "-");
        let mut known = [Self::Call, Self::Put, Self::BinaryCall, Self::BinaryPut].into_iter();
        known.find(|payoff| payoff.name().eq_ignore_ascii_case(&name))
    }

    /// The name in tables and on the command line, such as `binary-call`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Call => "call",
            Self::Put => "put",
            Self::BinaryCall => "binary-call",
            Self::BinaryPut => "binary-put",
        }
    }

    /// `ω`: 1 for a call and −1 for a put.
    #[inline]
    pub(crate) fn sign(self) -> f64 {
        if matches!(self, Self::Call | Self::BinaryCall) { 1.0 } else { -1.0 }
    }

    /// Whether it pays a fixed sum.
    #[inline]
    pub fn is_binary(self) -> bool {
        matches!(self, Self::BinaryCall | Self::BinaryPut)
    }
}

/// A price level, watched continuously, that ends or starts an option. There is no rebate.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Barrier {
    /// The option dies when the price falls to this level.
    DownOut(f64),
    /// The option comes alive when the price falls to this level.
    DownIn(f64),
    /// The option dies when the price rises to this level.
    UpOut(f64),
    /// The option comes alive when the price rises to this level.
    UpIn(f64),
}

impl Barrier {
    /// The barrier that is written as its [name](Self::name), a colon and its level: `down-out:90`.
    pub fn named(text: &str) -> Option<Self> {
        let (name, level) = text.split_once(':')?;
        let level = level.trim().parse().ok().filter(|level: &f64| level.is_finite())?;
        let known = [Self::DownOut, Self::DownIn, Self::UpOut, Self::UpIn].map(|kind| kind(level));
        known.into_iter().find(|barrier| barrier.name().eq_ignore_ascii_case(name.trim()))
    }

    /// The level.
    pub fn level(self) -> f64 {
        let (Self::DownOut(level) | Self::DownIn(level) | Self::UpOut(level) | Self::UpIn(level)) =
            self;
        level
    }

    /// The name without the level, such as `down-out`.
    pub fn name(self) -> &'static str {
        match self {
            Self::DownOut(_) => "down-out",
            Self::DownIn(_) => "down-in",
            Self::UpOut(_) => "up-out",
            Self::UpIn(_) => "up-in",
        }
    }

    pub(crate) fn is_down(self) -> bool {
        matches!(self, Self::DownOut(_) | Self::DownIn(_))
    }

    pub(crate) fn knocks_out(self) -> bool {
        matches!(self, Self::DownOut(_) | Self::UpOut(_))
    }
}

/// The terms of one option. They are checked when it is priced.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Contract {
    pub(crate) payoff: Payoff,
    pub(crate) strike: f64,
    pub(crate) expiry: f64,
    pub(crate) barrier: Option<Barrier>,
    pub(crate) american: bool,
}

impl Contract {
    /// A European option that expires in `expiry` years.
    pub fn new(payoff: Payoff, strike: f64, expiry: f64) -> Self {
        Self { payoff, strike, expiry, barrier: None, american: false }
    }

    /// Adds a barrier to a call or a put.
    pub fn with_barrier(mut self, barrier: Barrier) -> Self {
        self.barrier = Some(barrier);
        self
    }

    /// Allows a call or a put to be exercised at any time.
    pub fn american(mut self) -> Self {
        self.american = true;
        self
    }

    /// What the option pays.
    pub fn payoff(&self) -> Payoff {
        self.payoff
    }

    /// The strike `K`.
    pub fn strike(&self) -> f64 {
        self.strike
    }

    /// The years to expiry `τ`.
    pub fn expiry(&self) -> f64 {
        self.expiry
    }

    /// The barrier, if there is one.
    pub fn barrier(&self) -> Option<Barrier> {
        self.barrier
    }

    /// Whether the option may be exercised early.
    pub fn is_american(&self) -> bool {
        self.american
    }

    #[inline]
    pub(crate) fn check(&self) -> Result<(), Error> {
        error::positive("the strike", self.strike)?;
        error::positive("the expiry", self.expiry)?;
        self.barrier.map_or(Ok(()), |barrier| error::positive("the barrier", barrier.level()))
    }

    /// Checks the terms, and answers with `refusal` unless the option is a plain European one.
    #[inline]
    pub(crate) fn check_european(&self, refusal: &'static str) -> Result<(), Error> {
        if self.american || self.barrier.is_some() {
            return Err(Error::Unsupported(refusal));
        }
        self.check()
    }
}

/// The spot price, and the rate and dividend yield up to an option's expiry.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Market {
    pub(crate) spot: f64,
    pub(crate) rate: f64,
    pub(crate) dividend: f64,
}

impl Market {
    /// A market with no interest and no dividends.
    pub fn new(spot: f64) -> Self {
        Self { spot, rate: 0.0, dividend: 0.0 }
    }

    /// Sets the continuously compounded rate `r`, as a fraction a year.
    pub fn with_rate(mut self, rate: f64) -> Self {
        self.rate = rate;
        self
    }

    /// Sets the continuous dividend yield `q`, as a fraction a year.
    pub fn with_dividend(mut self, dividend: f64) -> Self {
        self.dividend = dividend;
        self
    }

    /// The spot price `S`.
    pub fn spot(&self) -> f64 {
        self.spot
    }

    /// The rate `r`.
    pub fn rate(&self) -> f64 {
        self.rate
    }

    /// The dividend yield `q`.
    pub fn dividend(&self) -> f64 {
        self.dividend
    }

    /// The forward price `S e^((r − q) τ)` for `τ = expiry` years.
    #[inline]
    pub fn forward(&self, expiry: f64) -> f64 {
        self.spot * (self.carry() * expiry).exp()
    }

    /// The discount factor `e^(−rτ)` for `τ = expiry` years.
    #[inline]
    pub fn discount(&self, expiry: f64) -> f64 {
        (-self.rate * expiry).exp()
    }

    /// `μ = r − q`.
    #[inline]
    pub(crate) fn carry(&self) -> f64 {
        self.rate - self.dividend
    }

    #[inline]
    pub(crate) fn check(&self) -> Result<(), Error> {
        error::positive("the spot", self.spot)?;
        error::finite("the rate", self.rate)?;
        error::finite("the dividend yield", self.dividend)
    }
}
