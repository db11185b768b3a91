//! The lines of a data file. Cells hold no commas or quotes, so a line splits at each comma.

use decum_core::InvalidInput;

/// One line below the header.
pub(super) struct Line {
    file: &'static str,
    /// Counts from 1 at the header, as an editor does.
    number: usize,
    columns: &'static str,
    cells: Vec<&'static str>,
    /// The first cell of every line.
    pub(super) year: i32,
}

/// The lines of `text`, whose header must be `columns`. Errors name `file`.
pub(super) fn lines(
    file: &'static str,
    columns: &'static str,
    text: &'static str,
) -> Result<Vec<Line>, InvalidInput> {
    let header = text.lines().next().unwrap_or_default();
    if header != columns {
        return Err(InvalidInput::new(file, format!("{header:?}"), format!("headed {columns}")));
    }
    let width = columns.split(',').count();
    let read = |(text, number): (&'static str, usize)| {
        let mut line = Line { file, number, columns, cells: text.split(',').collect(), year: 0 };
        if line.cells.len() != width {
            let found = format!("{} cells on line {number}", line.cells.len());
            return Err(InvalidInput::new(file, found, format!("{width} cells wide")));
        }
        line.year = line.year_in("year")?;
        Ok(line)
    };
    text.lines().zip(1..).skip(1).filter(|(text, _)| !text.is_empty()).map(read).collect()
}

/// The error for a `file` that lacks `what` in `year`.
pub(super) fn missing(file: &'static str, year: i32, what: &str) -> InvalidInput {
    InvalidInput::new(file, format!("{year} without {what}"), "complete for each year")
}

impl Line {
    /// The cell of `column`, which is empty if the file has no such column.
    pub(super) fn text(&self, column: &str) -> &'static str {
        self.columns.split(',').position(|name| name == column).map_or("", |at| self.cells[at])
    }

    /// The error for a cell of `column` that is not `allowed`.
    pub(super) fn refuse(&self, column: &str, allowed: &str) -> InvalidInput {
        let found = format!("{:?} for {column} on line {}", self.text(column), self.number);
        InvalidInput::new(self.file, found, allowed)
    }

    /// A finite number that is not negative.
    pub(super) fn number(&self, column: &str) -> Result<f64, InvalidInput> {
        let number = self.text(column).parse().ok().filter(|x: &f64| x.is_finite() && *x >= 0.0);
        number.ok_or_else(|| self.refuse(column, "a number from 0 up"))
    }

    /// A [`number`](Self::number), or `None` for an empty cell.
    pub(super) fn optional(&self, column: &str) -> Result<Option<f64>, InvalidInput> {
        (!self.text(column).is_empty()).then(|| self.number(column)).transpose()
    }

    /// A calendar year.
    pub(super) fn year_in(&self, column: &str) -> Result<i32, InvalidInput> {
        let cell = self.text(column);
        let year = cell.parse::<u16>().ok().filter(|_| cell.len() == "YYYY".len());
        year.map(i32::from).ok_or_else(|| self.refuse(column, "a year of four digits"))
    }

    /// The value that `choices` pairs with the cell of `column`.
    pub(super) fn choice<T: Copy>(
        &self,
        column: &str,
        choices: &[(&str, T)],
    ) -> Result<T, InvalidInput> {
        let cell = self.text(column);
        choices.iter().find(|(word, _)| *word == cell).map(|&(_, value)| value).ok_or_else(|| {
            let words: Vec<_> = choices.iter().map(|(word, _)| word).collect();
            self.refuse(column, &format!("one of {words:?}"))
        })
    }
}
