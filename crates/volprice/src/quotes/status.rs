/// Why a quote was used or left out. A quote gets the first of these that applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum QuoteStatus {
    /// It has expired, a number is missing or negative, or it is no European call or put.
    InvalidInput,
    /// It repeats an earlier quote, or another quote of its contract disagrees with it.
    Duplicate,
    /// The bid is above the ask.
    Crossed,
    /// The bid is zero.
    NoBid,
    /// Put–call parity gave no forward for its expiry.
    NoForward,
    /// It is a put, and the filter takes calls only.
    NotSelected,
    /// It is in the money; the other side of its strike is used.
    InTheMoney,
    /// The mid is under the no-arbitrage lower bound.
    BelowIntrinsic,
    /// The mid is on that bound.
    NoTimeValue,
    /// The mid is on or over the upper bound.
    AboveMaximum,
    /// The spread is too wide for its mid.
    WideSpread,
    /// It expires too soon for the expansion.
    ShortExpiry,
    /// Its strike is too far from the money for the expansion.
    FarWing,
    /// It is used.
    Ok,
}

impl QuoteStatus {
    /// The name in tables and JSON, such as `no_bid`.
    pub fn name(self) -> &'static str {
        self.words().0
    }

    /// What the status means, in a few words.
    pub fn meaning(self) -> &'static str {
        self.words().1
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::InvalidInput => ("invalid_input", "expired, or a number is missing or negative"),
            Self::Duplicate => ("duplicate", "the contract is quoted more than once"),
            Self::Crossed => ("crossed", "the bid is above the ask"),
            Self::NoBid => ("no_bid", "the bid is zero"),
            Self::NoForward => ("no_forward", "put-call parity gives no forward for the expiry"),
            Self::NotSelected => ("not_selected", "only calls were asked for"),
            Self::InTheMoney => ("in_the_money", "the other side of the strike is used"),
            Self::BelowIntrinsic => ("below_intrinsic", "under the no-arbitrage lower bound"),
            Self::NoTimeValue => ("no_time_value", "on the no-arbitrage lower bound"),
            Self::AboveMaximum => ("above_maximum", "on or over the no-arbitrage upper bound"),
            Self::WideSpread => ("wide_spread", "the spread is too wide for the price"),
            Self::ShortExpiry => ("short_expiry", "expires too soon for the expansion"),
            Self::FarWing => ("far_wing", "too far from the money for the expansion"),
            Self::Ok => ("ok", "used"),
        }
    }
}
