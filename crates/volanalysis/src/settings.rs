//! How an analysis declares its settings, once for Rust, JSON, Python and the command line.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::Error;

/// The settings of an analysis. They serialise under the names of the command's flags, which are
/// also Python's keyword arguments.
pub trait Settings: Clone + Default + Serialize + DeserializeOwned {
    /// The name of the command, and of the Python function.
    const NAME: &'static str;

    /// The same settings with this seed, if they have one.
    #[must_use]
    fn seeded(self, seed: u64) -> Self;
}

/// Declares a struct of settings, with its `Default`, a setter for each field, serde and clap.
///
/// A field's comment is both its flag's help and its setter's documentation. `= value` gives a default
/// other than the type's own, and `=> by_hand` leaves out the setter.
macro_rules! settings {
    (
        $(#[doc = $about:tt])*
        #[command($($command:tt)*)]
        pub struct $name:ident as $command_name:literal {$(
            $(#[doc = $help:tt])*
            #[arg($($arg:tt)*)]
            $(#[serde($($serde:tt)*)])?
            $field:ident: $type:ident $(<$inner:ty>)? $(= $default:expr)? $(=> $by_hand:ident)?,
        )*}
    ) => {
        $(#[doc = $about])*
        #[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
        #[cfg_attr(feature = "clap", derive(clap::Args), command($($command)*))]
        #[serde(default, deny_unknown_fields)]
        #[must_use]
        #[non_exhaustive]
        pub struct $name {$(
            $(#[doc = $help])*
            $(#[cfg_attr(feature = "clap", arg(required = false, default_value = flag_text($default)))])?
            #[cfg_attr(feature = "clap", arg($($arg)*))]
            $(#[serde($($serde)*)])?
            pub(crate) $field: $type $(<$inner>)?,
        )*}

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: settings!(@default $($default)?),)* }
            }
        }

        impl $name {
            $(settings!(@setter [$($help)*] $field: $type [$($inner)?] $($by_hand)?);)*
        }

        impl Settings for $name {
            const NAME: &'static str = $command_name;

            fn seeded(self, _seed: u64) -> Self {
                Self { $($field: settings!(@seed $field, self.$field, _seed),)* }
            }
        }
    };
    (@default) => { Default::default() };
    (@default $default:expr) => { $default };
    (@seed seed, $old:expr, $new:expr) => { $new };
    (@seed $other:ident, $old:expr, $new:expr) => { $old };
    (@setter $help:tt $field:ident: $type:ident $inner:tt by_hand) => {};
    (@setter $help:tt $field:ident: Option [$inner:ty]) => {
        settings!(@method $help $field(value: impl Into<Option<$inner>>) value.into());
    };
    (@setter $help:tt $field:ident: Vec [$inner:ty]) => {
        settings!(@method $help $field(values: &[$inner]) values.to_vec());
    };
    (@setter $help:tt $field:ident: $type:ident []) => {
        settings!(@method $help $field(value: $type) value);
    };
    (@method [$($help:tt)*] $field:ident($given:ident: $type:ty) $value:expr) => {
        $(#[doc = $help])*
        pub fn $field(mut self, $given: $type) -> Self {
            self.$field = $value;
            self
        }
    };
}

pub(crate) use settings;

/// A setting as it is typed after its flag.
pub fn flag_text(value: impl Serialize) -> String {
    match serde_json::to_value(value).unwrap_or_default() {
        Value::String(text) => text,
        Value::Array(items) => items.iter().map(flag_text).collect::<Vec<_>>().join(","),
        other => other.to_string(),
    }
}

/// The flags that were given, by the names that they have among a result's settings.
pub fn given(flags: &impl serde::Serialize) -> Map<String, Value> {
    let Ok(Value::Object(mut flags)) = serde_json::to_value(flags) else { return Map::new() };
    flags.retain(|_, value| !matches!(value, Value::Null | Value::Bool(false)));
    flags
}

/// Parses a number, and refuses `nan` and `inf`.
pub fn finite(text: &str) -> Result<f64, String> {
    text.parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
        .ok_or_else(|| "not a finite number".to_owned())
}

/// Parses one of an enum's names as its JSON has them, so that a flag, a JSON setting and a Python
/// argument take the same words.
pub fn choice<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    let parse = |text: String| serde_json::from_value(Value::String(text));
    let found = parse(text.replace('_', "-")).or_else(|_| parse(text.replace('-', "_")));
    found.map_err(|error| error.to_string().replace("variant", "choice"))
}

/// Reads a list, or one item as a list of one.
pub(crate) fn one_or_many<'de, D: serde::Deserializer<'de>, T: DeserializeOwned>(
    deserializer: D,
) -> Result<Vec<T>, D::Error> {
    let list = match Value::deserialize(deserializer)? {
        Value::Null => Vec::new(),
        Value::Array(list) => list,
        one => vec![one],
    };
    serde_json::from_value(list.into()).map_err(serde::de::Error::custom)
}

/// The most lags or frequencies that a result lists.
pub(crate) const MOST_LISTED: usize = 500_000;

/// Refuses a setting that would make a result list more than [`MOST_LISTED`] rows.
pub(crate) fn require_listable(flag: &str, rows: usize) -> Result<(), Error> {
    if rows > MOST_LISTED {
        return Err(Error::InvalidSetting(format!(
            "--{flag} is {rows}, but must be at most {MOST_LISTED}"
        )));
    }
    Ok(())
}
