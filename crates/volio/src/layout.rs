//! The record of how a file was read.

/// How a file was read, as named facts in words, such as `separator`: `semicolon`.
///
/// The names are `container`, `encoding`, `separator`, `header`, `date`, `time`, `date_format`,
/// `open`, `high`, `low`, `close`, `adjusted_close`, `symbol`, `decimal_mark`, `order`, `origin` and
/// `time_zone`. A fact that does not apply is absent. It serializes as a map.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Layout(Vec<(&'static str, String)>);

impl Layout {
    pub(crate) fn packed_in(container: Option<&str>) -> Self {
        Self(container.map(|container| ("container", container.to_owned())).into_iter().collect())
    }

    pub(crate) fn set(&mut self, name: &'static str, value: impl Into<String>) {
        self.0.retain(|(known, _)| *known != name);
        self.0.push((name, value.into()));
    }

    /// One fact.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.iter().find(|(known, _)| *known == name).map(|(_, value)| value)
    }

    /// All facts, in the order in which they were settled.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, &str)> {
        self.0.iter().map(|(name, value)| (*name, value.as_str()))
    }
}

impl serde::Serialize for Layout {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}
