//! What an analysis looks at, and how a section names it.

use volio::{Dataset, OptionChains, Source};

use crate::Section;

pub(crate) const SIMULATED: &str = "these prices are simulated, and say nothing about a market";

/// What an analysis takes: a reference to data, or `()` where the settings are all that it needs.
pub trait Subject: Copy {
    /// The name of its file, for errors.
    fn file(&self) -> Option<&str> {
        None
    }

    /// Adds to `section` what a reader must know of the data, whatever the analysis.
    fn frame(self, section: Section) -> Section {
        section
    }
}

impl Subject for () {}

impl Subject for &[volio::Table] {}

impl Subject for &OptionChains {
    fn file(&self) -> Option<&str> {
        Some(self.source().name())
    }

    fn frame(self, section: Section) -> Section {
        section.with_caption(&format!("Data: {}.", label(self.source(), self.is_simulated())))
    }
}

impl Subject for &Dataset {
    fn file(&self) -> Option<&str> {
        Some(self.source().name())
    }

    fn frame(self, section: Section) -> Section {
        let mut section = section.with_caption(&caption(self));
        if let Some(session) = self.session() {
            let source = match self.session_is_inferred() {
                true => "inferred from the prices; set it with --session",
                false => "as given",
            };
            section = section
                .with_setting("session", session.to_string())
                .with_note(format!("Session: {session}, {source}."));
        }
        if self.is_adjusted() {
            section =
                section.with_setting("adjusted", true).with_note("Returns use the adjusted close.");
        }
        section.with_warnings(self.is_simulated().then_some(SIMULATED))
    }
}

/// The name of a file without its folder.
pub fn file_name(source: &Source) -> String {
    let name = source.name();
    std::path::Path::new(name).file_name().map_or(name.into(), |file| file.to_string_lossy().into())
}

fn label(source: &Source, simulated: bool) -> String {
    let name = file_name(source);
    if simulated && !name.contains("simulated") { format!("{name} (simulated)") } else { name }
}

/// The first and the last day, as `2020-01-02 to 2023-11-01`.
pub fn span(data: &Dataset) -> Option<String> {
    let day = |stamp: &str| stamp.split('T').next().unwrap_or_default().to_owned();
    data.first_and_last().map(|(first, last)| format!("{} to {}", day(first), day(last)))
}

/// The sentence that names `data` under a figure.
pub fn caption(data: &Dataset) -> String {
    let span = span(data).map(|span| format!(", {span}")).unwrap_or_default();
    format!("Data: {}{span}.", label(data.source(), data.is_simulated()))
}

/// Whether a period of `data` is a day, and not a week or part of a day.
pub(crate) fn periods_are_days(data: &Dataset) -> bool {
    (200.0..400.0).contains(&data.periods_per_year().get())
}
