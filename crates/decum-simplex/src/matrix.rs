//! The matrix, stored once by columns and once for multiplying by a row vector.

use std::ops::Range;

use crate::Program;
use crate::by_row::{ByRow, Row};
use crate::kernels::{self, LANES, Lanes};

/// The most rows in a panel. Their weights then fit in the vector registers.
const PANEL_ROWS: usize = 16;
/// A panel may store this many numbers for each entry. A vector does that many in less time than one
/// sparse entry takes.
const PANEL_PADDING: usize = 3;

/// Adjacent columns with entries in the same few rows, stored densely.
#[derive(Clone, Debug)]
struct Panel {
    columns: Range<usize>,
    rows: Vec<usize>,
    /// For each [`LANES`] columns, their values in each of the rows.
    values: Vec<Lanes>,
}

/// Columns that are in no panel, and have the same number of entries.
#[derive(Clone, Debug, Default)]
struct Group {
    columns: Vec<u32>,
    /// Their entries, one column after another.
    rows: Vec<Row>,
    values: Vec<f64>,
}

impl Group {
    /// Writes `weights` times each column, of `length` entries, to `sums`.
    #[inline(always)]
    fn combine(&self, length: usize, weights: &ByRow, sums: &mut [f64]) {
        let entries = self.rows.chunks_exact(length).zip(self.values.chunks_exact(length));
        for (&column, (rows, values)) in self.columns.iter().zip(entries) {
            let products = rows
                .iter()
                .zip(values)
                .map(|(&row, value)| value * weights.all()[usize::from(row)]);
            sums[column as usize] = products.reduce(|sum, product| sum + product).unwrap_or(0.0);
        }
    }
}

/// A program's columns, followed by one artificial column for each row.
#[derive(Clone, Debug)]
pub(crate) struct Matrix {
    starts: Vec<u32>,
    rows: Vec<Row>,
    values: Vec<f64>,
    panels: Vec<Panel>,
    /// The other columns, by their number of entries. A loop of known length needs no branches.
    groups: Vec<Group>,
    own_columns: usize,
}

impl Matrix {
    /// `program` has passed its checks.
    pub(crate) fn new(program: &Program) -> Self {
        let (rows, own_columns, entries) =
            (program.rhs.len(), program.costs.len(), program.rows.len());
        let starts = program.starts.iter().copied().chain(entries + 1..=entries + rows);
        let mut matrix = Self {
            starts: starts.map(|start| start as u32).collect(),
            rows: program.rows.iter().copied().chain(0..rows).map(|row| row as Row).collect(),
            values: program.values.iter().copied().chain(std::iter::repeat_n(1.0, rows)).collect(),
            panels: Vec::new(),
            groups: Vec::new(),
            own_columns,
        };
        let (mut column, mut groups, mut places) = (0, Vec::<Group>::new(), vec![0; rows]);
        while column < own_columns {
            if let Some(panel) = matrix.panel_from(column, &mut places) {
                column = panel.columns.end;
                matrix.panels.push(panel);
            } else {
                let span = matrix.span(column);
                groups.resize_with(groups.len().max(span.len() + 1), Group::default);
                let group = &mut groups[span.len()];
                group.columns.push(column as u32);
                group.rows.extend(&matrix.rows[span.clone()]);
                group.values.extend(&matrix.values[span]);
                column += 1;
            }
        }
        Self { groups, ..matrix }
    }

    /// The panel that starts at column `first`, if one is worth having. `places` is room for each
    /// row's place in the panel, counted from 1, and is all zeros before and after.
    fn panel_from(&self, first: usize, places: &mut [usize]) -> Option<Panel> {
        let (mut rows, mut end) = (Vec::new(), first);
        while end < self.own_columns {
            let new = self.column(end).filter(|&(row, _)| places[row] == 0).count();
            let is_apart = end > first && new == self.span(end).len();
            if is_apart || rows.len() + new > PANEL_ROWS {
                break;
            }
            for (row, _) in self.column(end).filter(|_| new > 0) {
                if places[row] == 0 {
                    rows.push(row);
                    places[row] = rows.len();
                }
            }
            end += 1;
        }
        let (entries, size) = (self.starts[end] - self.starts[first], (end - first) * rows.len());
        let is_worth = end - first >= LANES && size <= PANEL_PADDING * entries as usize;
        let mut values = Vec::new();
        if is_worth {
            values.resize((end - first).div_ceil(LANES) * rows.len(), [0.0; LANES]);
            for (offset, column) in (first..end).enumerate() {
                for (row, value) in self.column(column) {
                    values[offset / LANES * rows.len() + places[row] - 1][offset % LANES] = value;
                }
            }
        }
        rows.iter().for_each(|&row| places[row] = 0);
        is_worth.then_some(Panel { columns: first..end, rows, values })
    }

    #[inline]
    fn span(&self, column: usize) -> Range<usize> {
        self.starts[column] as usize..self.starts[column + 1] as usize
    }

    /// The rows and values of a column's entries, in order of row.
    #[inline]
    pub(crate) fn column(&self, column: usize) -> impl DoubleEndedIterator<Item = (usize, f64)> {
        let span = self.span(column);
        let entries = self.rows[span.clone()].iter().zip(&self.values[span]);
        entries.map(|(&row, &value)| (row as usize, value))
    }

    /// Adds `times` the `column` to `sums`.
    #[inline]
    pub(crate) fn add_column(&self, column: usize, times: f64, sums: &mut [f64]) {
        self.column(column).for_each(|(row, value)| sums[row] += times * value);
    }

    /// Changes an entry of one of the program's columns, and returns its old value if it exists.
    pub(crate) fn set(&mut self, row: usize, column: usize, value: f64) -> Option<f64> {
        let entry = self.span(column).find(|&entry| self.rows[entry] as usize == row)?;
        let span = self.span(column);
        let group = self.groups.get_mut(span.len());
        match group
            .and_then(|group| Some((group.columns.binary_search(&(column as u32)).ok()?, group)))
        {
            Some((index, group)) => group.values[index * span.len() + entry - span.start] = value,
            None => {
                let panel = self.panels.iter_mut().find(|panel| panel.columns.contains(&column))?;
                let place = panel.rows.iter().position(|&own| own == row)?;
                let offset = column - panel.columns.start;
                panel.values[offset / LANES * panel.rows.len() + place][offset % LANES] = value;
            }
        }
        Some(std::mem::replace(&mut self.values[entry], value))
    }

    /// Overwrites `sums` with `weights` times each of the program's own columns. `sums` has room for
    /// [`LANES`] numbers more, which stay zero.
    pub(crate) fn combine(&self, weights: &ByRow, sums: &mut [f64]) {
        let mut done = 0;
        for panel in &self.panels {
            let mut own = [0.0; PANEL_ROWS];
            own.iter_mut().zip(&panel.rows).for_each(|(own, &row)| *own = weights[row]);
            if own.iter().any(|&weight| weight != 0.0) {
                sums[done..panel.columns.start].fill(0.0);
                let sums = &mut sums[panel.columns.start..];
                kernels::combine(&own[..panel.rows.len()], &panel.values, sums);
                done = panel.columns.end;
            }
        }
        sums[done..self.own_columns].fill(0.0);
        for (length, group) in self.groups.iter().enumerate().skip(1) {
            match length {
                1 => group.combine(1, weights, sums),
                2 => group.combine(2, weights, sums),
                3 => group.combine(3, weights, sums),
                4 => group.combine(4, weights, sums),
                5 => group.combine(5, weights, sums),
                6 => group.combine(6, weights, sums),
                7 => group.combine(7, weights, sums),
                8 => group.combine(8, weights, sums),
                _ => group.combine(length, weights, sums),
            }
        }
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;

    pub(crate) fn by_row(numbers: &[f64]) -> ByRow {
        let mut copy = ByRow::zeros(numbers.len());
        copy.copy_from_slice(numbers);
        copy
    }

    /// The matrix with these dense `columns`.
    pub(crate) fn from_dense(columns: &[Vec<f64>]) -> Matrix {
        let (mut starts, mut rows, mut values) = (vec![0], Vec::new(), Vec::new());
        for column in columns {
            for (row, &value) in column.iter().enumerate().filter(|(_, value)| **value != 0.0) {
                rows.push(row);
                values.push(value);
            }
            starts.push(rows.len());
        }
        let (zeros, rhs) = (vec![0.0; columns.len()], vec![0.0; columns[0].len()]);
        let (costs, lower, upper) = (&zeros, &zeros, &zeros);
        Matrix::new(&Program {
            starts: &starts,
            rows: &rows,
            values: &values,
            rhs: &rhs,
            costs,
            lower,
            upper,
        })
    }

    #[test]
    fn panels_and_loose_entries_give_the_plain_product() {
        // Two runs of columns that share rows, with scattered columns before, between and after.
        let value = |row: usize, column: usize| {
            let used = match column {
                3..24 => row < 3,
                27..37 => (4..7).contains(&row),
                _ => row == 7 + column % 3,
            };
            if used { (1 + (3 * row + column) % 7) as f64 } else { 0.0 }
        };
        let mut columns: Vec<Vec<f64>> =
            (0..40).map(|column| (0..10).map(|row| value(row, column)).collect()).collect();
        let mut matrix = from_dense(&columns);
        assert_eq!(matrix.panels.len(), 2);
        for (row, column) in [(1, 20), (8, 25)] {
            assert_eq!(matrix.set(row, column, -9.0), Some(columns[column][row]));
            columns[column][row] = -9.0;
        }
        assert_eq!(matrix.set(9, 20, 1.0), None);

        let mut sums = vec![0.0; 40 + LANES];
        for skipped in [0, 3, 7] {
            let weights: Vec<f64> =
                (0..10).map(|row| if row < skipped { 0.0 } else { row as f64 - 4.5 }).collect();
            matrix.combine(&by_row(&weights), &mut sums);
            for (column, sum) in columns.iter().zip(&sums) {
                assert_eq!(*sum, column.iter().zip(&weights).map(|(a, b)| a * b).sum::<f64>());
            }
            assert_eq!(sums[40..], [0.0; LANES]);
        }
    }
}
