//! The inverse of a basis: its LU factors, and one more factor for each pivot since.

use std::sync::Arc;

use crate::by_row::ByRow;
use crate::factor::{Factors, Step};
use crate::kernels;

/// An entry of a solved column that is smaller than this is rounding error.
const NEGLIGIBLE: f64 = 1e-15;

/// The steps between two tests for the end of the list.
const UNROLLED: usize = 4;

/// A clone shares the numbers, so it costs little.
#[derive(Clone, Debug, Default)]
pub(crate) struct Inverse {
    factors: Arc<Factors>,
    /// The row of each later pivot, and its solved column. Those are seldom sparse, so they are dense.
    pivots: Vec<(usize, Arc<[f64]>)>,
}

impl Inverse {
    pub(crate) fn new(factors: Factors) -> Self {
        Self { factors: Arc::new(factors), pivots: Vec::new() }
    }

    /// Replaces the column that pivots on `row` by one that [`solve`](Self::solve) turned into `solved`.
    pub(crate) fn update(&mut self, row: usize, solved: &[f64]) {
        self.pivots.push((row, solved.into()));
    }

    /// The pivots since the basis was factored.
    pub(crate) fn updates(&self) -> usize {
        self.pivots.len()
    }

    /// Overwrites `x` with B⁻¹x.
    pub(crate) fn solve(&self, x: &mut ByRow) {
        let (numbers, (runs, rest)) = (x.all_mut(), self.factors.steps.as_chunks::<UNROLLED>());
        let mut apply = |&Step { from, to, factor }| {
            numbers[usize::from(to)] += factor * numbers[usize::from(from)]
        };
        runs.iter().for_each(|run| run.iter().for_each(&mut apply));
        rest.iter().for_each(apply);
        kernels::multiply(x, &self.factors.scales);
        for (row, column) in &self.pivots {
            let times = x[*row] / column[*row];
            if times.abs() > NEGLIGIBLE {
                kernels::subtract(x, times, column);
            }
            x[*row] = times;
        }
    }

    /// Overwrites `y` with B⁻ᵀy. Only the rows in `support` hold anything but zero, and it is used up.
    pub(crate) fn solve_transposed(&self, y: &mut ByRow, support: &mut Vec<usize>) {
        for (row, column) in self.pivots.iter().rev() {
            let own = std::mem::take(&mut y[*row]);
            let others: f64 = support.iter().map(|&other| column[other] * y[other]).sum();
            y[*row] = (own - others) / column[*row];
            if own == 0.0 && y[*row] != 0.0 && !support.contains(row) {
                support.push(*row);
            }
        }
        support.drain(..).for_each(|row| y[row] *= self.factors.scales[row]);
        let (numbers, (runs, rest)) = (y.all_mut(), self.factors.steps.as_chunks::<UNROLLED>());
        let mut apply = |&Step { from, to, factor }| {
            numbers[usize::from(from)] += factor * numbers[usize::from(to)]
        };
        rest.iter().rev().for_each(&mut apply);
        runs.iter().rev().for_each(|run| run.iter().rev().for_each(&mut apply));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::factor::Factoriser;
    use crate::matrix::tests::{by_row, from_dense};

    const ROWS: usize = 16;

    /// A band with a heavy diagonal, two full columns and some with one entry.
    fn columns() -> Vec<Vec<f64>> {
        let value = |row: usize, column: usize| match column {
            _ if row == column % ROWS => 9.0,
            5 | 17 => 0.1 * row as f64,
            0 | 9 => 0.0,
            _ if row.abs_diff(column % ROWS) <= 2 => {
                ((row * 5 + column * 3) % 7) as f64 / 2.0 - 1.5
            }
            _ => 0.0,
        };
        (0..ROWS + 4).map(|column| (0..ROWS).map(|row| value(row, column)).collect()).collect()
    }

    fn factor(columns: &[Vec<f64>]) -> (Inverse, Vec<Option<u32>>) {
        let mut factoriser = Factoriser::new(ROWS);
        let factors = factoriser.factor(&from_dense(columns), &Vec::from_iter(0..ROWS), 1e-11);
        (Inverse::new(factors), factoriser.pivots().to_vec())
    }

    fn assert_inverts(inverse: &Inverse, columns: &[Vec<f64>], basis: &[usize]) {
        for (row, &column) in basis.iter().enumerate() {
            let (mut x, mut y) = (by_row(&columns[column]), ByRow::zeros(ROWS));
            y[row] = 1.0;
            inverse.solve(&mut x);
            inverse.solve_transposed(&mut y, &mut vec![row]);
            for (other, &column) in basis.iter().enumerate() {
                let product: f64 = columns[column].iter().zip(y.iter()).map(|(a, b)| a * b).sum();
                let identity = f64::from(other == row);
                assert!((x[other] - identity).abs() < 1e-13 && (product - identity).abs() < 1e-13);
            }
        }
    }

    #[test]
    fn it_inverts_the_basis_before_and_after_pivots() {
        let columns = columns();
        let (mut inverse, pivots) = factor(&columns);
        let mut basis: Vec<usize> = pivots.iter().map(|pivot| pivot.unwrap() as usize).collect();
        assert_inverts(&inverse, &columns, &basis);
        for entering in [16, 17, 18, 0, 19] {
            let row = basis.iter().position(|column| column % ROWS == entering % ROWS).unwrap();
            let mut solved = by_row(&columns[entering]);
            inverse.solve(&mut solved);
            inverse.update(row, &solved);
            basis[row] = entering;
            assert_inverts(&inverse, &columns, &basis);
        }
    }

    #[test]
    fn a_dependent_column_is_left_out() {
        let mut columns = columns();
        columns[7] = columns[6].iter().zip(&columns[8]).map(|(a, b)| a - 2.0 * b).collect();
        let (inverse, pivots) = factor(&columns);
        let open: Vec<usize> = (0..ROWS).filter(|&row| pivots[row].is_none()).collect();
        assert_eq!(open.len(), 1);
        columns.push((0..ROWS).map(|row| f64::from(row == open[0])).collect());
        let basis =
            pivots.iter().map(|pivot| pivot.map_or(columns.len() - 1, |column| column as usize));
        assert_inverts(&inverse, &columns, &basis.collect::<Vec<_>>());
    }
}
