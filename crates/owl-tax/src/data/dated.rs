//! Figures that are published anew from time to time.

use decum_core::InvalidInput;

use super::csv::Line;

/// The editions of some figures, each with its year, oldest first. There is at least one.
#[derive(Debug)]
pub(crate) struct Dated<T>(Vec<(i32, T)>);

impl<T> Dated<T> {
    /// Makes an edition from the `lines` of each year, which keep their order in `file`.
    pub(super) fn read(
        file: &'static str,
        mut lines: Vec<Line>,
        edition: impl Fn(i32, &[Line]) -> Result<T, InvalidInput>,
    ) -> Result<Self, InvalidInput> {
        if lines.is_empty() {
            return Err(InvalidInput::new(file, "empty", "at least one year's figures"));
        }
        lines.sort_by_key(|line| line.year);
        let years = lines.chunk_by(|a, b| a.year == b.year);
        let editions = years.map(|lines| Ok((lines[0].year, edition(lines[0].year, lines)?)));
        editions.collect::<Result<_, _>>().map(Self)
    }

    /// The edition in force in `year`, and its own year. The oldest stands for earlier years too.
    pub(crate) fn at(&self, year: i32) -> (i32, &T) {
        let (base, edition) = self.0.iter().rfind(|(from, _)| *from <= year).unwrap_or(&self.0[0]);
        (*base, edition)
    }

    /// The newest edition.
    pub(crate) fn latest(&self) -> &T {
        self.at(i32::MAX).1
    }

    /// The years of the oldest and the newest edition.
    pub(crate) fn span(&self) -> (i32, i32) {
        (self.0[0].0, self.0[self.0.len() - 1].0)
    }

    /// Each edition with its year, oldest first.
    pub(crate) fn iter(&self) -> impl Iterator<Item = &(i32, T)> {
        self.0.iter()
    }
}
