//! A linear program under construction: minimise c·x, with Ax = b and x within bounds.

use std::fmt;

use super::Stage;
use super::expr::{Expr, Term};
use super::surface::Amount;

/// An entry of a corner that is smaller than this is what rounding has left of an exact zero. It
/// would only harm the factorisation.
const ROUNDED_ZERO: f64 = 1e-13;

/// What a row or column stands for: a role, a year, and a person or serial number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Label(pub(crate) &'static str, pub(crate) i32, pub(crate) usize);

impl Label {
    /// The role of a corner of a mesh.
    pub(super) const CORNER: &'static str = "corner";

    pub(crate) fn is_corner(&self) -> bool {
        self.0 == Self::CORNER
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}_{}_{}", self.0, self.1, self.2)
    }
}

/// An entry of the matrix that depends on parameters.
#[derive(Clone, Debug)]
pub(crate) struct VaryingEntry {
    pub(crate) row: usize,
    pub(crate) column: usize,
    constant: f64,
    /// Each parameter, and its weight.
    parts: Vec<(usize, f64)>,
}

impl VaryingEntry {
    pub(crate) fn value(&self, parameters: &[f64]) -> f64 {
        self.parts
            .iter()
            .fold(self.constant, |sum, &(index, weight)| sum + weight * parameters[index])
    }
}

/// A matrix in compressed sparse column form.
#[derive(Clone, Debug)]
pub(crate) struct Sparse {
    pub(crate) starts: Vec<usize>,
    pub(crate) rows: Vec<usize>,
    pub(crate) values: Vec<f64>,
}

/// Every column is at least zero, unless it is fixed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Program {
    pub(crate) columns: Vec<Label>,
    pub(crate) upper: Vec<f64>,
    pub(crate) lower: Vec<f64>,
    pub(crate) rows: Vec<Label>,
    pub(crate) rhs: Vec<f64>,
    /// Columns that make a good first basis.
    pub(crate) start: Vec<usize>,
    /// The first value of each parameter.
    pub(crate) parameters: Vec<f64>,
    pub(crate) varying: Vec<VaryingEntry>,
    /// The column, row and value of each entry, in order of row.
    entries: Vec<(u32, u32, f64)>,
    /// For each year, the rows that hold a mean over its corners, with the amount and its weight.
    means: Vec<Vec<(usize, Amount, f64)>>,
}

impl Program {
    /// Adds a column, and returns its index.
    pub(crate) fn push(&mut self, label: Label, upper: f64) -> usize {
        self.columns.push(label);
        self.upper.push(upper);
        self.lower.push(0.0);
        self.columns.len() - 1
    }

    /// A new column, of which one unit stands for `scale`.
    pub(crate) fn column(&mut self, label: Label, scale: f64) -> Expr {
        self.capped_column(label, scale, f64::INFINITY)
    }

    /// A new column that stands for at most `cap`.
    pub(crate) fn capped_column(&mut self, label: Label, scale: f64, cap: f64) -> Expr {
        Expr::column(self.push(label, cap / scale), scale)
    }

    /// A new column that starts in the basis.
    pub(crate) fn basic_column(&mut self, label: Label, scale: f64) -> Expr {
        self.start.push(self.columns.len());
        self.column(label, scale)
    }

    /// Adds a parameter, and returns its index.
    pub(crate) fn parameter(&mut self, value: f64) -> usize {
        self.parameters.push(value);
        self.parameters.len() - 1
    }

    /// Requires `expr` to be zero, in a row whose unit is `scale`.
    pub(crate) fn zero(&mut self, label: Label, expr: Expr, scale: f64) {
        let (row, expr) = (self.rows.len(), expr.merged());
        let (first_entry, first_varying) = (self.entries.len(), self.varying.len());
        for &(term, weight) in &expr.terms {
            let weight = weight / scale;
            match term {
                Term::Column(column) => self.entries.push((column, row as u32, weight)),
                Term::Product { column, parameter } => {
                    // Plain columns come first, so any constant part of the entry is known.
                    let own =
                        self.entries[first_entry..].iter().position(|entry| entry.0 == column);
                    let own = own.map(|own| first_entry + own).unwrap_or_else(|| {
                        self.entries.push((column, row as u32, 0.0));
                        self.entries.len() - 1
                    });
                    let (column, part) = (column as usize, (parameter as usize, weight));
                    match self.varying[first_varying..].last_mut() {
                        Some(last) if last.column == column => last.parts.push(part),
                        _ => {
                            let constant = self.entries[own].2;
                            self.varying.push(VaryingEntry {
                                row,
                                column,
                                constant,
                                parts: vec![part],
                            });
                        }
                    }
                    self.entries[own].2 =
                        self.varying[self.varying.len() - 1].value(&self.parameters);
                }
                Term::Mean { year, amount } => {
                    self.means.resize(self.means.len().max(year as usize + 1), Vec::new());
                    self.means[year as usize].push((row, amount, weight));
                }
            }
        }
        self.rows.push(label);
        self.rhs.push(-expr.constant / scale);
    }

    /// A new basic column that equals `expr`, which therefore cannot be negative.
    pub(crate) fn define(&mut self, label: Label, expr: Expr, scale: f64) -> Expr {
        let column = self.basic_column(label, scale);
        self.zero(label, expr - &column, scale);
        column
    }

    /// A, with each mean written out over the corners of its year among `stages`.
    pub(crate) fn matrix(&self, stages: &[Stage]) -> Sparse {
        let mut entries = self.entries.clone();
        entries.sort_by_key(|entry| entry.0);
        let of_corners =
            stages.iter().zip(&self.means).map(|(stage, rows)| stage.corners.len() * rows.len());
        let most = entries.len() + of_corners.sum::<usize>();
        let mut matrix = Sparse {
            starts: Vec::with_capacity(self.columns.len() + 1),
            rows: Vec::with_capacity(most),
            values: Vec::with_capacity(most),
        };
        let (mut entries, mut year) = (entries.iter().peekable(), 0);
        for column in 0..self.columns.len() {
            matrix.starts.push(matrix.rows.len());
            year += usize::from(stages.get(year).is_some_and(|stage| column == stage.columns.end));
            if let Some(stage) = stages.get(year).filter(|stage| stage.columns.contains(&column)) {
                let corner = &stage.corners[column - stage.columns.start];
                for parts in self.means[year].chunk_by(|a, b| a.0 == b.0) {
                    let sum: f64 = parts
                        .iter()
                        .map(|&(_, amount, weight)| weight * corner.charged[amount])
                        .sum();
                    if (sum * corner.weight).abs() > ROUNDED_ZERO {
                        matrix.rows.push(parts[0].0);
                        matrix.values.push(sum * corner.weight);
                    }
                }
            }
            // Only an exported model has rows on single corners, and they come after all others.
            while let Some(&(_, row, value)) = entries.next_if(|entry| entry.0 as usize == column) {
                matrix.rows.push(row as usize);
                matrix.values.push(value);
            }
        }
        matrix.starts.push(matrix.rows.len());
        matrix
    }
}
