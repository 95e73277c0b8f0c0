use crate::Error;
use crate::history::check_variances;

/// Something beside an asset's own past that an [`Informed`](crate::Informed) model reads.
///
/// It has one value for each day of a [`History`](crate::History), so the caller has already joined
/// it by date.
#[derive(Clone, Debug, PartialEq)]
pub struct Regressor {
    name: String,
    pub(crate) kind: Kind,
    values: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Implied,
    Variances,
    Events,
}

impl Regressor {
    /// The square of an implied volatility, such as the VIX, in any unit. `variances[t]` is the
    /// latest that was known at the close of the day `t`.
    ///
    /// # Errors
    /// If a value is not finite and above zero.
    pub fn implied(name: impl Into<String>, variances: Vec<f64>) -> Result<Self, Error> {
        Ok(Self { kind: Kind::Implied, ..Self::variances(name, variances)? })
    }

    /// Another market's daily variance, or the common one of many, in any unit.
    /// `variances[t]` is the latest that was known at the close of the day `t`.
    ///
    /// # Errors
    /// If a value is not finite and above zero.
    pub fn variances(name: impl Into<String>, variances: Vec<f64>) -> Result<Self, Error> {
        check_variances("regressor", &variances)?;
        Ok(Self { name: name.into(), kind: Kind::Variances, values: variances })
    }

    /// A calendar that is known in advance: whether each day holds an event, such as a central
    /// bank's meeting. It may run past the history, and any day beyond its end has no event.
    pub fn events(name: impl Into<String>, days: &[bool]) -> Self {
        let values = days.iter().map(|event| f64::from(*event)).collect();
        Self { name: name.into(), kind: Kind::Events, values }
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether it is a calendar.
    pub fn is_events(&self) -> bool {
        self.kind == Kind::Events
    }

    /// Each day's variance, or 1 for an event and 0 for none.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The same regressor with other [`values`](Self::values).
    ///
    /// # Errors
    /// If a variance is not finite and above zero.
    pub fn with_values(&self, values: Vec<f64>) -> Result<Self, Error> {
        if self.is_events() {
            return Ok(Self::events(&self.name, &Vec::from_iter(values.iter().map(|x| *x > 0.0))));
        }
        Ok(Self { kind: self.kind, ..Self::variances(&self.name, values)? })
    }

    /// The same from the day `first` on.
    pub(crate) fn since(&self, first: usize) -> Self {
        let values = self.values.get(first..).unwrap_or_default().to_vec();
        Self { name: self.name.clone(), kind: self.kind, values }
    }
}
