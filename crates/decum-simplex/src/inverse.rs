//! The inverse of a basis: its LU factors, and one more factor for each pivot since.

use crate::factor::{Factoriser, Step};
use crate::kernels;
use crate::matrix::Matrix;

/// An entry of a solved column that is smaller than this is rounding error.
const NEGLIGIBLE: f64 = 1e-15;

#[derive(Clone, Debug)]
pub(crate) struct Inverse {
    /// L⁻¹ and then U⁻¹, as one list without branches, and the reciprocals of U's diagonal.
    steps: Vec<Step>,
    scales: Vec<f64>,
    /// The row of each later pivot, and its solved column. Those are seldom sparse, so they are dense.
    pivot_rows: Vec<usize>,
    pivot_columns: Vec<f64>,
    factoriser: Factoriser,
    support: Vec<usize>,
}

impl Inverse {
    pub(crate) fn new(rows: usize) -> Self {
        Self {
            steps: Vec::new(),
            scales: vec![1.0; kernels::padded(rows)],
            pivot_rows: Vec::new(),
            pivot_columns: Vec::new(),
            factoriser: Factoriser::new(rows),
            support: Vec::new(),
        }
    }

    /// Factors the columns `wanted`, and returns the column that pivots on each row. A column that
    /// depends on the others is left out. A row with no pivot acts as if its artificial were basic.
    pub(crate) fn factor(
        &mut self,
        matrix: &Matrix,
        wanted: &[usize],
        least_pivot: f64,
    ) -> &[Option<u32>] {
        self.pivot_rows.clear();
        self.pivot_columns.clear();
        self.factoriser.factor(matrix, wanted, least_pivot, &mut self.steps, &mut self.scales)
    }

    /// Replaces the column that pivots on `row` by one that [`solve`](Self::solve) turned into `solved`.
    pub(crate) fn update(&mut self, row: usize, solved: &[f64]) {
        self.pivot_rows.push(row);
        self.pivot_columns.extend_from_slice(solved);
    }

    /// The pivots since the basis was factored.
    pub(crate) fn updates(&self) -> usize {
        self.pivot_rows.len()
    }

    /// Overwrites `x` with B⁻¹x.
    pub(crate) fn solve(&self, x: &mut [f64]) {
        for step in &self.steps {
            x[step.to as usize] -= step.factor * x[step.from as usize];
        }
        kernels::multiply(x, &self.scales);
        for (&row, column) in self.pivot_rows.iter().zip(self.pivot_columns.chunks(x.len().max(1)))
        {
            let times = x[row] / column[row];
            if times.abs() > NEGLIGIBLE {
                kernels::subtract(x, times, column);
            }
            x[row] = times;
        }
    }

    /// Overwrites `y` with B⁻ᵀy. Only the rows in `nonzero` hold anything but zero.
    pub(crate) fn solve_transposed(
        &mut self,
        y: &mut [f64],
        nonzero: impl IntoIterator<Item = usize>,
    ) {
        self.support.clear();
        self.support.extend(nonzero);
        let pivots = self.pivot_rows.iter().zip(self.pivot_columns.chunks(y.len().max(1)));
        for (&row, column) in pivots.rev() {
            let own = std::mem::take(&mut y[row]);
            let others: f64 = self.support.iter().map(|&other| column[other] * y[other]).sum();
            y[row] = (own - others) / column[row];
            if own == 0.0 && y[row] != 0.0 && !self.support.contains(&row) {
                self.support.push(row);
            }
        }
        self.support.iter().for_each(|&row| y[row] *= self.scales[row]);
        for step in self.steps.iter().rev() {
            y[step.from as usize] -= step.factor * y[step.to as usize];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::matrix::tests::from_dense;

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

    fn assert_inverts(inverse: &mut Inverse, columns: &[Vec<f64>], basis: &[usize]) {
        for (row, &column) in basis.iter().enumerate() {
            let (mut x, mut y) = (columns[column].clone(), vec![0.0; ROWS]);
            y[row] = 1.0;
            inverse.solve(&mut x);
            inverse.solve_transposed(&mut y, [row]);
            for (other, &column) in basis.iter().enumerate() {
                let product: f64 = columns[column].iter().zip(&y).map(|(a, b)| a * b).sum();
                let identity = f64::from(other == row);
                assert!((x[other] - identity).abs() < 1e-13 && (product - identity).abs() < 1e-13);
            }
        }
    }

    #[test]
    fn it_inverts_the_basis_before_and_after_pivots() {
        let (columns, mut inverse) = (columns(), Inverse::new(ROWS));
        let pivots = inverse.factor(&from_dense(&columns), &Vec::from_iter(0..ROWS), 1e-11);
        let mut basis: Vec<usize> = pivots.iter().map(|pivot| pivot.unwrap() as usize).collect();
        assert_inverts(&mut inverse, &columns, &basis);
        for entering in [16, 17, 18, 0, 19] {
            let row = basis.iter().position(|column| column % ROWS == entering % ROWS).unwrap();
            let mut solved = columns[entering].clone();
            inverse.solve(&mut solved);
            inverse.update(row, &solved);
            basis[row] = entering;
            assert_inverts(&mut inverse, &columns, &basis);
        }
    }

    #[test]
    fn a_dependent_column_is_left_out() {
        let mut columns = columns();
        columns[7] = columns[6].iter().zip(&columns[8]).map(|(a, b)| a - 2.0 * b).collect();
        let mut inverse = Inverse::new(ROWS);
        let pivots =
            inverse.factor(&from_dense(&columns), &Vec::from_iter(0..ROWS), 1e-11).to_vec();
        let open: Vec<usize> = (0..ROWS).filter(|&row| pivots[row].is_none()).collect();
        assert_eq!(open.len(), 1);
        columns.push((0..ROWS).map(|row| f64::from(row == open[0])).collect());
        let basis =
            pivots.iter().map(|pivot| pivot.map_or(columns.len() - 1, |column| column as usize));
        assert_inverts(&mut inverse, &columns, &basis.collect::<Vec<_>>());
    }
}
