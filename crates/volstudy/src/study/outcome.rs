//! What a study produces.

use std::collections::BTreeMap;

use volplot::{Figure, Panel};

use super::{Claim, Input, Origin};
use crate::{Section, Table, plots, words};

/// A study's figures, tables, claims and notes.
#[derive(Clone, Debug, Default)]
pub struct Outcome {
    pub(super) inputs: Vec<Input>,
    pub(super) figures: BTreeMap<u32, Figure>,
    pub(super) tables: BTreeMap<u32, Table>,
    pub(super) claims: Vec<Claim>,
    pub(super) questions: Vec<Claim>,
    pub(super) sections: Vec<Section>,
    pub(super) notes: Vec<(String, Vec<String>)>,
    pub(super) warnings: Vec<String>,
    /// Pairs of a claim's id and the anchor of a figure or a table.
    links: Vec<(String, String)>,
    pub(super) preview: Option<(u32, usize)>,
}

impl Outcome {
    /// Adds figure `number`, drawn from `inputs`, which its caption will name. With no inputs it
    /// shows a simulation, and says so.
    pub fn figure(&mut self, number: u32, inputs: &[&Input], mut figure: Figure) {
        for input in inputs {
            self.uses(input);
            figure = figure.caption(input.caption());
        }
        if inputs.is_empty() {
            figure = figure.caption("Data: simulated.");
        }
        let simulated = inputs.iter().all(|input| input.origin() == Origin::Simulated);
        let title = format!(
            "Figure {number}. {}{}",
            figure.title_text(),
            if simulated { " (simulated)" } else { "" }
        );
        self.figures.insert(number, figure.title(title.replace(") (", ", ")));
    }

    /// Adds table `number`, computed from `inputs`.
    pub fn table(&mut self, number: u32, inputs: &[&Input], table: Table) {
        inputs.iter().for_each(|input| self.uses(input));
        let simulated = inputs.iter().all(|input| input.origin() == Origin::Simulated);
        let title = format!(
            "Table {number}. {}{}",
            table.title(),
            if simulated { " (simulated)" } else { "" }
        );
        self.tables
            .insert(number, Table::new(title, table.columns()).with_rows(table.rows().to_vec()));
    }

    /// Adds a claim.
    pub fn claim(&mut self, claim: Claim) {
        self.claims.push(claim);
    }

    /// Adds a question of our own, which is judged as a claim is, and listed after the paper's.
    pub fn question(&mut self, question: Claim) {
        self.questions.push(question);
    }

    /// Adds an analysis of `input` by today's methods, to stand beside the paper's.
    pub fn section(&mut self, input: &Input, section: Section) {
        self.uses(input);
        self.sections.push(section);
    }

    /// Runs `analysis` on `data`, which is `input` or a series made from it, and adds it as a
    /// [section](Self::section) whose captions name them.
    ///
    /// # Errors
    /// Those of the analysis.
    pub fn analysis(
        &mut self,
        input: &Input,
        data: &volio::Dataset,
        analysis: &impl crate::analysis::Analysis,
    ) -> Result<(), crate::Error> {
        let mut section = analysis.analyse(data)?;
        if data.source().sha256().is_none() && !data.is_simulated() {
            section =
                section.with_caption(&format!("It is measured from {}.", data.source().name()));
        }
        self.section(input, section.with_caption(input.caption()));
        Ok(())
    }

    /// Adds a point to the list under `heading`, at the end of the page.
    pub fn note(&mut self, heading: &str, point: impl Into<String>) {
        match self.notes.iter_mut().find(|(known, _)| known == heading) {
            Some((_, points)) => points.push(point.into()),
            None => self.notes.push((heading.to_owned(), vec![point.into()])),
        }
    }

    /// Adds warnings about the data.
    pub fn warn(&mut self, warnings: impl IntoIterator<Item = impl Into<String>>) {
        self.warnings.extend(warnings.into_iter().map(Into::into));
    }

    /// Links each of `claims`, by its id, with the figure or table that shows it: `figure-2` or
    /// `table-1`. A link to something that this run lacks is left out.
    pub fn shown_in(&mut self, place: &str, claims: &[&str]) {
        self.links.extend(claims.iter().map(|id| ((*id).to_owned(), place.to_owned())));
    }

    /// The links whose two ends both exist.
    pub(super) fn links(&self) -> Vec<(&str, &str)> {
        let figures = self.figures.keys().map(|number| format!("figure-{number}"));
        let tables = self.tables.keys().map(|number| format!("table-{number}"));
        let places: Vec<String> = figures.chain(tables).collect();
        let is_claim =
            |id: &str| self.claims.iter().chain(&self.questions).any(|claim| claim.id() == id);
        let whole = self.links.iter().filter(|(id, place)| is_claim(id) && places.contains(place));
        whole.map(|(id, place)| (id.as_str(), place.as_str())).collect()
    }

    /// Chooses the panel, counted from 0, that stands for the study on the index.
    pub fn preview(&mut self, figure: u32, panel: usize) {
        self.preview = Some((figure, panel));
    }

    /// The claims, in the order they were added.
    pub fn claims(&self) -> &[Claim] {
        &self.claims
    }

    pub(super) fn uses(&mut self, input: &Input) {
        if !self.inputs.contains(input) {
            self.inputs.push(input.clone());
        }
    }

    pub(super) fn preview_panel(&self) -> Option<&Panel> {
        let (figure, panel) = self.preview.unwrap_or((1, 0));
        self.figures.get(&figure)?.panels().get(panel)
    }

    pub(super) fn claims_table(&self) -> Table {
        let row = |claim: &Claim| {
            [
                claim.id().into(),
                claim.paper_cell(),
                claim.our_cell(),
                claim.verdict().to_string().into(),
            ]
        };
        Table::new("Claims", ["claim", "paper", "ours", "verdict"])
            .with_rows(self.claims.iter().chain(&self.questions).map(row))
    }

    /// The claims, the tables and a checksum of each figure, to the four digits that are the same
    /// on every processor. This is what a snapshot holds.
    pub fn digest(&self) -> String {
        let mut sums = Table::new("Figures", ["figure", "numbers", "sum_of_sizes"]);
        for (number, figure) in &self.figures {
            let points = plots::figure_table(figure);
            let sizes =
                points.rows().iter().flat_map(|row| &row[3..]).filter_map(|cell| cell.number());
            let sizes: Vec<f64> = sizes.filter(|size| size.is_finite()).map(f64::abs).collect();
            sums.push([
                (*number as usize).into(),
                sizes.len().into(),
                sizes.iter().sum::<f64>().into(),
            ]);
        }
        let claims = self.claims_table();
        let modern = self.sections.iter().filter_map(|section| section.tables().first());
        let tables =
            std::iter::once(&claims).chain(self.tables.values()).chain(modern).chain([&sums]);
        tables
            .map(|table| format!("# {}\n{}", table.title(), table.csv_with(words::stable)))
            .collect::<Vec<_>>()
            .join("\n")
    }
}
