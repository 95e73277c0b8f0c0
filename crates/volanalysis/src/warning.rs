//! Reasons to doubt a result.

/// What a [`Warning`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum WarningKind {
    /// The data have a flaw, or are not what they seem.
    Data,
    /// Some of the data were not used.
    LeftOut,
    /// The result hangs on one row.
    OneRow,
    /// A fit did not converge, stopped on a bound, or does not suit the data.
    Fit,
    /// An interval is too narrow, or leaves out a bias.
    Coverage,
    /// The result lies beyond what the data or the approximation can support.
    Extrapolation,
    /// A part of the result could not be worked out.
    Unavailable,
    /// A setting is unlikely to be what was meant.
    Setting,
}

impl WarningKind {
    /// A warning of this kind for each of `messages`. An `Option` will do for one.
    pub fn of(self, messages: impl IntoIterator<Item = impl ToString>) -> Vec<Warning> {
        let warning = |message: String| Warning { kind: self, message };
        messages.into_iter().map(|message| warning(message.to_string())).collect()
    }

    /// One warning if `holds`, and otherwise none.
    pub(crate) fn when(self, holds: bool, message: impl ToString) -> Vec<Warning> {
        self.of(holds.then_some(message))
    }
}

/// A reason to doubt a result. Programs should go by its kind, since its words may change.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Warning {
    kind: WarningKind,
    message: String,
}

impl Warning {
    /// What it is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }
}

impl std::fmt::Display for Warning {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.message)
    }
}

impl From<Warning> for String {
    fn from(warning: Warning) -> Self {
        warning.message
    }
}
