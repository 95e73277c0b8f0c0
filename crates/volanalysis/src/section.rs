//! What an analysis finds.

use serde::Serialize;
use serde_json::{Map, Value};
use volcore::PeriodsPerYear;
use volplot::Figure;

use crate::Table;

/// The outcome of one analysis, ready for a terminal, a page or a program.
#[derive(Clone, Debug)]
#[must_use]
pub struct Section {
    title: String,
    finding: String,
    result: Value,
    settings: Map<String, Value>,
    tables: Vec<Table>,
    figures: Vec<Figure>,
    notes: Vec<String>,
    warnings: Vec<String>,
}

impl Section {
    /// A section with its finding, in one or two plain sentences that give the uncertainty, and
    /// its numbers as a JSON object.
    pub fn new(title: impl Into<String>, finding: impl Into<String>, result: Value) -> Self {
        Self {
            title: title.into(),
            finding: finding.into(),
            result,
            settings: Map::new(),
            tables: Vec::new(),
            figures: Vec::new(),
            notes: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// [`Section::new`] for a typed result.
    ///
    /// # Panics
    /// If `result` has no form in JSON, as a map whose keys are not text has none.
    pub fn of(
        title: impl Into<String>,
        finding: impl Into<String>,
        result: &impl Serialize,
    ) -> Self {
        Self::new(
            title,
            finding,
            serde_json::to_value(result).expect("a result has a form in JSON"),
        )
    }

    /// Records each field of `settings` that the section has not recorded itself.
    pub fn with_settings(mut self, settings: &(impl Serialize + ?Sized)) -> Self {
        if let Ok(Value::Object(settings)) = serde_json::to_value(settings) {
            for (name, value) in settings {
                self.settings.entry(name).or_insert(value);
            }
        }
        self
    }

    /// [`Section::with_setting`] for a value of any type.
    pub(crate) fn with_used(self, name: &str, value: impl Serialize) -> Self {
        self.with_setting(name, serde_json::to_value(value).unwrap_or_default())
    }

    /// Records and states how a year was counted.
    pub(crate) fn with_convention(self, year: PeriodsPerYear) -> Self {
        self.with_setting("periods_per_year", year.get()).with_note(format!(
            "Volatilities are annualised with {year} periods a year. ± is one standard error."
        ))
    }

    pub(crate) fn with_tables(mut self, tables: impl IntoIterator<Item = Table>) -> Self {
        self.tables.extend(tables);
        self
    }

    pub(crate) fn with_figures(mut self, figures: impl IntoIterator<Item = Figure>) -> Self {
        self.figures.extend(figures);
        self
    }

    pub(crate) fn with_notes(mut self, notes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.notes.extend(notes.into_iter().map(Into::into));
        self
    }

    /// Records a setting as it was used, with any default worked out.
    pub fn with_setting(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.settings.insert(name.to_owned(), value.into());
        self
    }

    /// Adds a table. The first is the one that CSV output and data frames hold.
    pub fn with_table(mut self, table: Table) -> Self {
        self.tables.push(table);
        self
    }

    /// Adds a figure.
    pub fn with_figure(mut self, figure: Figure) -> Self {
        self.figures.push(figure);
        self
    }

    /// The same without its figures, for a page that shows them elsewhere.
    #[doc(hidden)]
    pub fn without_figures(self) -> Self {
        Self { figures: Vec::new(), ..self }
    }

    /// Adds a sentence on method or convention.
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Adds reasons to doubt the result, each once. An `Option` will do for one.
    pub fn with_warnings(mut self, warnings: impl IntoIterator<Item = impl Into<String>>) -> Self {
        for warning in warnings.into_iter().map(Into::into) {
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
        self
    }

    /// Ends each figure's caption with `text`, which names the data.
    pub fn with_caption(mut self, text: &str) -> Self {
        self.figures = self.figures.into_iter().map(|figure| figure.caption(text)).collect();
        self
    }

    /// A short heading.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The finding in plain words.
    pub fn finding(&self) -> &str {
        &self.finding
    }

    /// The numbers, as a JSON object.
    pub fn result(&self) -> &Value {
        &self.result
    }

    /// The settings that were used.
    pub fn settings(&self) -> &Map<String, Value> {
        &self.settings
    }

    /// The tables, the main one first.
    pub fn tables(&self) -> &[Table] {
        &self.tables
    }

    /// The figures, the main one first.
    pub fn figures(&self) -> &[Figure] {
        &self.figures
    }

    /// Notes on method and convention.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Reasons to doubt the result.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// All the figures as one picture, if there are any.
    pub fn picture(&self) -> Option<Figure> {
        let [first, rest @ ..] = self.figures.as_slice() else { return None };
        let start = if rest.is_empty() { first.clone() } else { first.clone().title(&self.title) };
        Some(rest.iter().fold(start, |picture, figure| {
            // The figures end on the same sentences about the data, which need stand only once.
            let known = picture.caption_text().to_owned();
            let fresh = figure
                .caption_text()
                .split_inclusive(". ")
                .filter(|part| !known.contains(part.trim()));
            picture
                .all_panels(figure.panels().iter().cloned())
                .caption(fresh.collect::<String>().trim())
        }))
    }
}
