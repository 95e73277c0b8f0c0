//! How an analysis declares its result.

use serde::{Serialize, Serializer};
use volnum::Estimate;

use crate::{Cell, words};

/// A word from a fixed list.
pub(crate) type Name = &'static str;

/// Declares structs of results. Each field is a field of the JSON, and has an accessor: it copies
/// the value, or borrows it if that is a `String`, a `Vec` or marked `=> borrowed`. The fields after
/// `and` are only kept for presenting the result.
macro_rules! result {
    ($(
        $(#[$meta:meta])*
        pub struct $name:ident $(<$life:lifetime>)? {$(
            $(#[doc = $doc:tt])+
            $(#[serde($($serde:tt)*)])?
            $field:ident: $type:ident $(<$inner:ty>)? $(=> $borrowed:ident)?,
        )*}
        $(and { $($(#[$kept_meta:meta])* $kept:ident: $kept_type:ty,)* })?
    )*) => {$(
        $(#[$meta])*
        #[derive(Clone, Debug, serde::Serialize)]
        pub struct $name $(<$life>)? {
            $($(#[serde($($serde)*)])? pub(crate) $field: $type $(<$inner>)?,)*
            $($($(#[$kept_meta])* #[serde(skip)] pub(crate) $kept: $kept_type,)*)?
        }

        impl $(<$life>)? $name $(<$life>)? {
            $(result!(@view [$($doc)+] $field: $type [$($inner)?] $($borrowed)?);)*
        }
    )*};
    (@view $doc:tt $field:ident: String []) => { result!(@get $doc $field -> &str, .as_str); };
    (@view $doc:tt $field:ident: Vec [$inner:ty]) => {
        result!(@get $doc $field -> &[$inner], .as_slice);
    };
    (@view $doc:tt $field:ident: Option [$inner:ty] borrowed) => {
        result!(@get $doc $field -> Option<&$inner>, .as_ref);
    };
    (@view [$($doc:tt)+] $field:ident: $type:ident [$($inner:ty)?] borrowed) => {
        $(#[doc = $doc])+
        pub fn $field(&self) -> &$type $(<$inner>)? {
            &self.$field
        }
    };
    (@view $doc:tt $field:ident: $type:ident [$($inner:ty)?]) => {
        result!(@get $doc $field -> $type $(<$inner>)?,);
    };
    (@get [$($doc:tt)+] $field:ident -> $view:ty, $(.$method:ident)?) => {
        $(#[doc = $doc])+
        pub fn $field(&self) -> $view {
            self.$field $(.$method())?
        }
    };
}

pub(crate) use result;

/// Writes named values as an object, in their order.
pub(crate) fn as_object<S: Serializer>(
    pairs: &[(impl Serialize, impl Serialize)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(name, value)| (name, value)))
}

/// Writes a matrix as a list of rows.
pub(crate) fn as_rows<S: Serializer>(
    matrix: &ndarray::Array2<f64>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(matrix.rows().into_iter().map(|row| row.to_vec()))
}

/// A fitted number that may lack an error bar, as one on a bound does. In JSON it has the fields of
/// an [`Estimate`], with nulls for what it lacks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PointEstimate {
    value: f64,
    estimate: Option<Estimate>,
}

impl PointEstimate {
    /// `value`, with its `estimate` if it has one.
    pub fn new(value: f64, estimate: Option<Estimate>) -> Self {
        Self { value, estimate }
    }

    /// The value of `estimate`, with its error bar if that is finite.
    pub(crate) fn of(estimate: Estimate) -> Self {
        Self::new(estimate.value(), estimate.is_finite().then_some(estimate))
    }

    /// The number.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The number with its error bar.
    pub fn estimate(&self) -> Option<Estimate> {
        self.estimate
    }

    pub(crate) fn in_words(&self, with_error: fn(Estimate) -> String) -> String {
        self.estimate.map_or_else(|| words::number(self.value), with_error)
    }
}

impl Serialize for PointEstimate {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.estimate {
            Some(estimate) => estimate.serialize(serializer),
            None => serializer.collect_map([
                ("value", Some(self.value)),
                ("std_error", None),
                ("low", None),
                ("high", None),
            ]),
        }
    }
}

impl From<PointEstimate> for Cell {
    fn from(point: PointEstimate) -> Self {
        point.estimate.map_or(point.value.into(), Self::from)
    }
}
