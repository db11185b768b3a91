//! Sparse LU factorisation.
//!
//! Most columns of a basis can be put in triangular order and need no elimination. The rest are
//! eliminated from both ends of the matrix toward its middle. That keeps a banded matrix banded, and
//! gives each solve two chains of steps that do not wait for each other.

use crate::by_row::Row;
use crate::kernels::padded;
use crate::matrix::Matrix;

/// A pivot is at least this share of the largest candidate: the usual trade of stability for sparsity.
const THRESHOLD: f64 = 0.1;
/// What elimination leaves of an entry that cancels.
const CANCELLED: f64 = 1e-16;
const NO_PIVOT: u32 = u32::MAX;

/// One step of a triangular solve: `x[to] += factor * x[from]`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub(crate) from: Row,
    pub(crate) to: Row,
    pub(crate) factor: f64,
}

/// L⁻¹ and then U⁻¹, as one list without branches, and the reciprocals of U's diagonal.
#[derive(Debug, Default)]
pub(crate) struct Factors {
    pub(crate) steps: Vec<Step>,
    pub(crate) scales: Vec<f64>,
}

/// Room for a factorisation, kept from one to the next.
#[derive(Clone, Debug, Default)]
pub(crate) struct Factoriser {
    /// The column that pivots on each row.
    pivots: Vec<Option<u32>>,
    /// For each row, the places in the list of wanted columns of those that reach it.
    row_starts: Vec<u32>,
    row_places: Vec<u32>,
    /// The entries in open columns of each row, and in open rows of each column. A closed column has 0.
    row_counts: Vec<u32>,
    column_counts: Vec<u32>,
    queue: Vec<u32>,
    order: Vec<u64>,
    upper: Vec<Step>,
    /// For each row, the first of the steps of L that start from it.
    first_steps: Vec<u32>,
    work: Vec<f64>,
    seen: Vec<bool>,
    touched: Vec<Row>,
}

impl Factoriser {
    pub(crate) fn new(rows: usize) -> Self {
        Self {
            pivots: vec![None; rows],
            row_starts: vec![0; rows + 1],
            row_counts: vec![0; rows],
            first_steps: vec![NO_PIVOT; rows],
            work: vec![0.0; rows],
            seen: vec![false; rows],
            ..Self::default()
        }
    }

    /// The column that pivots on each row in the last factors. A column that depends on the others
    /// is left out, and a row with no pivot acts as if its artificial column were basic.
    pub(crate) fn pivots(&self) -> &[Option<u32>] {
        &self.pivots
    }

    /// Factors the columns `wanted`.
    pub(crate) fn factor(
        &mut self,
        matrix: &Matrix,
        wanted: &[usize],
        least_pivot: f64,
    ) -> Factors {
        let mut factors = Factors {
            steps: Vec::with_capacity(3 * self.upper.len()),
            scales: vec![1.0; padded(self.pivots.len())],
        };
        let Factors { steps, scales } = &mut factors;
        self.upper.clear();
        self.pivots.fill(None);
        self.first_steps.fill(NO_PIVOT);
        self.index_rows(matrix, wanted);
        self.take_column_singletons(matrix, wanted, least_pivot, scales);
        self.take_row_singletons(matrix, wanted, least_pivot, steps, scales);

        let mut order = std::mem::take(&mut self.order);
        order.clear();
        for (&column, _) in wanted.iter().zip(&self.column_counts).filter(|(_, count)| **count > 0)
        {
            let mut open =
                matrix.column(column).map(|(row, _)| row).filter(|&row| self.pivots[row].is_none());
            let Some(first) = open.next() else { continue };
            let last = open.next_back().unwrap_or(first);
            let reach = last.min(self.pivots.len() - first);
            order.push((reach as u64) << 32 | column as u64);
        }
        order.sort_unstable();
        for &key in &order {
            self.eliminate(matrix, key as u32, least_pivot, steps, scales);
        }
        self.order = order;
        steps.extend(self.upper.iter().rev());
        factors
    }

    fn index_rows(&mut self, matrix: &Matrix, wanted: &[usize]) {
        self.row_counts.fill(0);
        self.column_counts.clear();
        for &column in wanted {
            let entries = matrix.column(column).map(|(row, _)| self.row_counts[row] += 1);
            self.column_counts.push(entries.fold(0, |count, ()| count + 1));
        }
        let mut end = 0;
        for (start, count) in self.row_starts.iter_mut().zip(self.row_counts.iter().chain(&[0])) {
            end += count;
            *start = end;
        }
        self.row_places.resize(end as usize, 0);
        for (place, &column) in wanted.iter().enumerate() {
            for (row, _) in matrix.column(column) {
                self.row_starts[row] -= 1;
                self.row_places[self.row_starts[row] as usize] = place as u32;
            }
        }
    }

    fn places_in(&self, row: usize) -> std::ops::Range<usize> {
        self.row_starts[row] as usize..self.row_starts[row + 1] as usize
    }

    /// Pivots on every column with one open row. Its other entries belong to U.
    fn take_column_singletons(
        &mut self,
        matrix: &Matrix,
        wanted: &[usize],
        least: f64,
        scales: &mut [f64],
    ) {
        self.queue.extend(
            (0..wanted.len() as u32).filter(|&place| self.column_counts[place as usize] == 1),
        );
        while let Some(place) = self.queue.pop() {
            let column = wanted[place as usize];
            let open = matrix.column(column).find(|&(row, _)| self.pivots[row].is_none());
            let Some((pivot_row, pivot)) = open.filter(|(_, value)| value.abs() >= least) else {
                continue;
            };
            let (from, scale) = (pivot_row as Row, 1.0 / pivot);
            (self.pivots[pivot_row], scales[pivot_row]) = (Some(column as u32), scale);
            for (row, value) in matrix.column(column).filter(|&(row, _)| row != pivot_row) {
                self.upper.push(Step { from, to: row as Row, factor: -value * scale });
            }
            for &other in &self.row_places[self.places_in(pivot_row)] {
                self.column_counts[other as usize] -= 1;
                if self.column_counts[other as usize] == 1 {
                    self.queue.push(other);
                }
            }
        }
    }

    /// Pivots on every row with one open column. No later column needs those steps of L.
    fn take_row_singletons(
        &mut self,
        matrix: &Matrix,
        wanted: &[usize],
        least: f64,
        steps: &mut Vec<Step>,
        scales: &mut [f64],
    ) {
        let is_single = |&row: &usize| self.row_counts[row] == 1 && self.pivots[row].is_none();
        self.queue.extend((0..self.pivots.len()).filter(is_single).map(|row| row as u32));
        while let Some(row) = self.queue.pop() {
            let (from, pivot_row) = (row as Row, row as usize);
            let mut places = self.row_places[self.places_in(pivot_row)].iter();
            let Some(&place) = places.find(|&&place| self.column_counts[place as usize] > 0) else {
                continue;
            };
            let column = wanted[place as usize];
            let own = matrix.column(column).find(|&(row, _)| row == pivot_row);
            let Some((_, pivot)) = own.filter(|(_, value)| value.abs() >= least) else { continue };
            let scale = 1.0 / pivot;
            for (row, value) in matrix.column(column).filter(|&(row, _)| row != pivot_row) {
                let step = Step { from, to: row as Row, factor: -value * scale };
                if self.pivots[row].is_some() {
                    self.upper.push(step);
                    continue;
                }
                steps.push(step);
                self.row_counts[row] -= 1;
                if self.row_counts[row] == 1 {
                    self.queue.push(row as u32);
                }
            }
            (self.pivots[pivot_row], scales[pivot_row]) = (Some(column as u32), scale);
            self.column_counts[place as usize] = 0;
        }
    }

    /// Applies L so far to `column`, and pivots on the sparsest of its large entries, if it has any.
    fn eliminate(
        &mut self,
        matrix: &Matrix,
        column: u32,
        least: f64,
        steps: &mut Vec<Step>,
        scales: &mut [f64],
    ) {
        let Self { work, seen, touched, pivots, row_counts, first_steps, upper, .. } = self;
        let mut first = NO_PIVOT;
        for (row, value) in matrix.column(column as usize) {
            (work[row], seen[row]) = (value, true);
            touched.push(row as Row);
            row_counts[row] = row_counts[row].saturating_sub(1);
            first = first.min(first_steps[row]);
        }
        for step in steps.get(first as usize..).unwrap_or_default() {
            let times = work[step.from as usize];
            if times != 0.0 {
                work[step.to as usize] += step.factor * times;
                if !std::mem::replace(&mut seen[step.to as usize], true) {
                    touched.push(step.to);
                }
            }
        }
        let open = || touched.iter().map(|&row| row as usize).filter(|&row| pivots[row].is_none());
        let largest = open().map(|row| work[row].abs()).fold(0.0, f64::max);
        let usable = open().filter(|&row| work[row].abs() >= least.max(THRESHOLD * largest));
        if let Some(pivot_row) = usable.min_by_key(|&row| row_counts[row]) {
            let (from, scale, before) = (pivot_row as Row, 1.0 / work[pivot_row], steps.len());
            for &to in
                touched.iter().filter(|&&row| row != from && work[row as usize].abs() > CANCELLED)
            {
                let step = Step { from, to, factor: -work[to as usize] * scale };
                if pivots[to as usize].is_some() {
                    upper.push(step);
                } else {
                    steps.push(step);
                    // The row now reaches every column that the pivot's row does.
                    let count = row_counts[to as usize] + row_counts[pivot_row];
                    row_counts[to as usize] = count.min(pivots.len() as u32);
                }
            }
            if steps.len() > before {
                first_steps[pivot_row] = before as u32;
            }
            (pivots[pivot_row], scales[pivot_row]) = (Some(column), scale);
        }
        touched.drain(..).for_each(|row| (work[row as usize], seen[row as usize]) = (0.0, false));
    }
}
