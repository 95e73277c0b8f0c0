use volprice::QuoteFilter;

/// Gives every quote of some option chains its implied volatility and its status.
#[derive(Clone, Copy, Debug, serde::Serialize, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[must_use]
pub struct Implied {
    #[serde(flatten)]
    pub(super) filter: QuoteFilter,
    #[serde(skip)]
    pub(super) in_result: bool,
    #[serde(skip)]
    pub(super) in_table: bool,
}

impl Default for Implied {
    fn default() -> Self {
        Self { filter: QuoteFilter::default(), in_result: true, in_table: true }
    }
}

impl Implied {
    /// The most quotes that the JSON result lists. A table takes any number.
    pub const MAX_IN_RESULT: usize = 250_000;

    /// Sets how forwards are found and which quotes count as usable.
    pub fn filter(mut self, filter: QuoteFilter) -> Self {
        self.filter = filter;
        self
    }

    /// Whether the JSON result lists the quotes (default: yes).
    pub fn quotes_in_result(mut self, listed: bool) -> Self {
        self.in_result = listed;
        self
    }

    /// Whether the first table lists the quotes (default: yes).
    pub fn quotes_in_table(mut self, listed: bool) -> Self {
        self.in_table = listed;
        self
    }
}
