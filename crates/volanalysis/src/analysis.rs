//! The two steps of an analysis.

use serde::Serialize;

use crate::{Error, Section, Subject, Warning};

/// Settings that turn a subject, such as a `&Dataset` or `&OptionChains`, into a typed result.
pub trait Compute<S: Subject>: Serialize {
    /// The result.
    type Output: Present;

    /// Works out the numbers. It writes no finding and draws nothing.
    ///
    /// # Errors
    /// If the subject cannot support the analysis, or a setting is invalid.
    fn compute(&self, subject: S) -> Result<Self::Output, Error>;

    /// Presents a `result` of these settings on `subject`, and records both.
    ///
    /// # Errors
    /// As [`Present::present`].
    fn section_of(&self, result: &Self::Output, subject: S) -> Result<Section, Error> {
        Ok(subject.frame(result.to_section()?.with_settings(self)))
    }

    /// Computes and presents.
    ///
    /// # Errors
    /// As [`compute`](Self::compute), with the name of the subject's file.
    fn section(&self, subject: S) -> Result<Section, Error> {
        let section = self.compute(subject).and_then(|result| self.section_of(&result, subject));
        section.map_err(|error| subject.file().into_iter().fold(error, Error::in_file))
    }
}

/// A result that can be shown to people. It serialises to [`Section::result`].
pub trait Present: Serialize {
    /// Reasons to doubt the result.
    fn warnings(&self) -> Vec<Warning>;

    /// The finding, tables, figures and notes.
    ///
    /// # Errors
    /// If the numbers allow no figure, or are too many to list.
    fn present(&self) -> Result<Section, Error>;

    /// Those with the warnings.
    ///
    /// # Errors
    /// As [`present`](Self::present).
    fn to_section(&self) -> Result<Section, Error> {
        Ok(self.present()?.with_warnings(self.warnings()))
    }
}
