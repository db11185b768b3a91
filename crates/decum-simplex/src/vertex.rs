//! A basis, with the values and reduced costs that follow from it.

use crate::by_row::ByRow;
use crate::factor::Factoriser;
use crate::inverse::Inverse;
use crate::kernels::{self, LANES, padded, scan};
use crate::matrix::Matrix;
use crate::recent::Recent;
use crate::{Basis, Program, Tolerances};

/// Factoring takes about as long as carrying this many more pivots through the solves.
const UPDATES_PER_FACTORING: usize = 36;
/// Costs above this widen the optimality tolerance, as their rounding errors would exceed it.
const LARGE_COST: f64 = 100.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Basic,
    /// At the lower bound, or at zero if the column has no bounds.
    Lower,
    Upper,
}

/// The engine's state. After the program's own columns comes an artificial one for each row, fixed at
/// zero, which stands in where a basis lacks a column.
#[derive(Clone, Debug)]
pub(crate) struct Vertex {
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    pub(crate) matrix: Matrix,
    pub(crate) tolerances: Tolerances,
    pub(crate) rhs: Vec<f64>,
    pub(crate) costs: Vec<f64>,
    pub(crate) lower: Vec<f64>,
    pub(crate) upper: Vec<f64>,
    /// What is added for a while to the costs and to the right-hand side.
    pub(crate) cost_shifts: Vec<(usize, f64)>,
    pub(crate) rhs_shifts: Vec<(usize, f64)>,

    pub(crate) places: Vec<Place>,
    /// Each column's value. During a solve, that of a basic column is 0.
    pub(crate) x: Vec<f64>,
    /// The way in which each column can move: 1 up, −1 down, and 0 if it is basic or fixed.
    pub(crate) ways: Vec<f64>,
    /// The columns without bounds, whose way each pivot chooses.
    pub(crate) free: Vec<usize>,
    pub(crate) reduced: Vec<f64>,

    /// For each row: its basic column, and that column's value, cost and bounds.
    pub(crate) basis: Vec<usize>,
    pub(crate) values: ByRow,
    pub(crate) basic_costs: Vec<f64>,
    pub(crate) floors: Vec<f64>,
    pub(crate) ceilings: Vec<f64>,
    pub(crate) duals: ByRow,
    pub(crate) inverse: Inverse,
    factoriser: Factoriser,
    pub(crate) recent: Recent,
    pub(crate) is_factored: bool,
    /// Whether `duals` and `reduced` are those of this basis and these costs.
    pub(crate) is_priced: bool,
    /// How far a reduced cost may have the wrong sign, for these costs.
    pub(crate) optimality: f64,
    costs_changed: bool,

    /// Devex's estimates of the squared length of each row's edge.
    pub(crate) row_weights: Vec<f64>,
    /// The entering column and the leaving row, in terms of the basis, and that row of the inverse.
    pub(crate) solved_column: ByRow,
    pub(crate) solved_row: Vec<f64>,
    pub(crate) inverse_row: ByRow,
    pub(crate) candidates: Vec<usize>,
    pub(crate) cost: f64,
    pub(crate) pivots: usize,
}

impl Vertex {
    pub(crate) fn new(program: &Program, tolerances: Tolerances) -> Self {
        let (rows, columns) = (program.rhs.len(), program.costs.len());
        let (height, width) = (padded(rows), padded(columns + rows + LANES));
        let widen = |numbers: &[f64], length: usize| {
            let mut wider = Vec::with_capacity(length);
            wider.extend_from_slice(numbers);
            wider.resize(length, 0.0);
            wider
        };
        let mut vertex = Self {
            rows,
            columns,
            matrix: Matrix::new(program),
            tolerances,
            rhs: widen(program.rhs, height),
            costs: widen(program.costs, width),
            lower: vec![0.0; width],
            upper: vec![0.0; width],
            cost_shifts: Vec::new(),
            rhs_shifts: Vec::new(),
            places: vec![Place::Lower; width],
            x: vec![0.0; width],
            ways: vec![0.0; width],
            free: Vec::new(),
            reduced: vec![0.0; width],
            basis: Vec::new(),
            values: ByRow::zeros(height),
            basic_costs: vec![0.0; height],
            floors: vec![0.0; height],
            ceilings: vec![0.0; height],
            duals: ByRow::zeros(height),
            inverse: Inverse::default(),
            factoriser: Factoriser::new(rows),
            recent: Recent::default(),
            is_factored: false,
            is_priced: false,
            optimality: tolerances.optimality,
            costs_changed: true,
            row_weights: vec![1.0; height],
            solved_column: ByRow::zeros(height),
            solved_row: vec![0.0; width],
            inverse_row: ByRow::zeros(height),
            candidates: Vec::new(),
            cost: 0.0,
            pivots: 0,
        };
        for column in 0..columns {
            vertex.set_bounds(column, program.lower[column], program.upper[column]);
        }
        vertex
    }

    /// The number of columns that loops over all of them cover. Artificial ones never enter.
    pub(crate) fn width(&self) -> usize {
        padded(self.columns)
    }

    #[inline]
    pub(crate) fn set_bounds(&mut self, column: usize, lower: f64, upper: f64) {
        let is_free = |lower: f64, upper: f64| lower == f64::NEG_INFINITY && upper == f64::INFINITY;
        match (is_free(self.lower[column], self.upper[column]), is_free(lower, upper)) {
            (false, true) => self.free.push(column),
            (true, false) => self.free.retain(|&other| other != column),
            _ => {}
        }
        (self.lower[column], self.upper[column]) = (lower, upper);
        if self.places[column] != Place::Basic {
            self.rest(column, self.places[column]);
        }
    }

    #[inline]
    pub(crate) fn set_cost(&mut self, column: usize, cost: f64) {
        if std::mem::replace(&mut self.costs[column], cost) != cost {
            (self.is_priced, self.costs_changed) = (false, true);
            self.recent.forget();
        }
    }

    pub(crate) fn set_entry(&mut self, row: usize, column: usize, value: f64) -> Option<()> {
        if self.matrix.set(row, column, value)? != value {
            self.is_priced = false;
            self.recent.forget();
            self.is_factored &= self.places[column] != Place::Basic;
        }
        Some(())
    }

    /// Makes `column` nonbasic, at the `wanted` bound if it has one.
    #[inline]
    pub(crate) fn rest(&mut self, column: usize, wanted: Place) {
        let (lower, upper) = (self.lower[column], self.upper[column]);
        let (has_lower, has_upper) = (lower > f64::NEG_INFINITY, upper < f64::INFINITY);
        (self.places[column], self.x[column], self.ways[column]) = if lower == upper {
            (Place::Lower, lower, 0.0)
        } else if has_upper && (wanted == Place::Upper || !has_lower) {
            (Place::Upper, upper, -1.0)
        } else {
            (Place::Lower, if has_lower { lower } else { 0.0 }, 1.0)
        };
    }

    #[inline]
    pub(crate) fn make_basic(&mut self, column: usize) {
        (self.places[column], self.x[column], self.ways[column]) = (Place::Basic, 0.0, 0.0);
    }

    fn at_upper(&self) -> Vec<u32> {
        let mut columns = Vec::new();
        let ways = &self.ways[..self.width()];
        scan([ways], 0.0, |[way], _| way < 0.0, |column, _, _| columns.push(column as u32));
        columns.retain(|&column| self.places[column as usize] == Place::Upper);
        columns
    }

    pub(crate) fn basis(&self) -> Basis {
        Basis {
            basic: self.basis.iter().map(|&column| column as u32).collect(),
            at_upper: self.at_upper(),
        }
    }

    pub(crate) fn start_from(&mut self, basis: &Basis) {
        self.at_upper().into_iter().for_each(|column| self.rest(column as usize, Place::Lower));
        if !self.basis.iter().copied().eq(basis.basic()) {
            while let Some(column) = self.basis.pop() {
                self.rest(column, Place::Lower);
            }
            if !self.recall(&basis.basic) {
                for column in basis.basic() {
                    if column < self.columns + self.rows && self.places[column] != Place::Basic {
                        self.make_basic(column);
                        self.basis.push(column);
                    }
                }
                (self.is_factored, self.is_priced) = (false, false);
            }
        }
        for column in basis.at_upper() {
            if column < self.columns && self.places[column] != Place::Basic {
                self.rest(column, Place::Upper);
            }
        }
    }

    pub(crate) fn is_due_for_factoring(&self) -> bool {
        !self.is_factored || self.inverse.updates() >= UPDATES_PER_FACTORING
    }

    /// Factors the basis if that is due, and brings values and reduced costs up to date.
    pub(crate) fn refresh(&mut self) {
        if self.is_due_for_factoring() {
            self.factor();
        }
        self.compute_values();
        if !self.is_priced {
            self.compute_prices();
        }
    }

    fn factor(&mut self) {
        // A row's weight belongs to its column, which may come to pivot on another row.
        let wanted = std::mem::take(&mut self.basis);
        wanted.iter().zip(&self.row_weights).for_each(|(&column, &weight)| self.x[column] = weight);
        self.inverse = Inverse::new(self.factoriser.factor(
            &self.matrix,
            &wanted,
            self.tolerances.singularity,
        ));
        let pivots = self.factoriser.pivots();
        let or_artificial = |(row, pivot): (usize, &Option<u32>)| {
            pivot.map_or(self.columns + row, |column| column as usize)
        };
        self.basis = pivots.iter().enumerate().map(or_artificial).collect();
        wanted.iter().for_each(|&column| self.places[column] = Place::Lower);
        for row in 0..self.rows {
            self.row_weights[row] = self.x[self.basis[row]].max(1.0);
            self.make_basic(self.basis[row]);
        }
        for column in wanted {
            if self.places[column] != Place::Basic {
                log::trace!("column {column} depends on the others, and leaves the basis");
                self.rest(column, Place::Lower);
            }
        }
        (self.is_factored, self.is_priced) = (true, false);
    }

    pub(crate) fn compute_values(&mut self) {
        let width = self.width();
        let Self { matrix, values, x, costs, .. } = self;
        self.basis.iter().for_each(|&column| x[column] = 0.0);
        values.copy_from_slice(&self.rhs);
        self.rhs_shifts.iter().for_each(|&(row, shift)| values[row] += shift);
        let mut cost = 0.0;
        scan(
            [&x[..width]],
            0.0,
            |[value], _| value != 0.0,
            |column, [value], _| {
                matrix.add_column(column, -value, values);
                cost += costs[column] * value;
            },
        );
        self.inverse.solve(values);
        for (row, &column) in self.basis.iter().enumerate() {
            (self.floors[row], self.ceilings[row]) = (self.lower[column], self.upper[column]);
            self.basic_costs[row] = costs[column];
            cost += costs[column] * values[row];
        }
        self.cost = cost;
    }

    pub(crate) fn compute_prices(&mut self) {
        if std::mem::take(&mut self.costs_changed) {
            let largest = self.costs.iter().fold(LARGE_COST, |most, cost| most.max(cost.abs()));
            self.optimality = self.tolerances.optimality * largest / LARGE_COST;
        }
        let width = self.width();
        self.reduced.copy_from_slice(&self.costs);
        self.cost_shifts.iter().for_each(|&(column, shift)| self.reduced[column] += shift);
        self.candidates.clear();
        for (row, &column) in self.basis.iter().enumerate() {
            self.duals[row] = self.reduced[column];
            if self.duals[row] != 0.0 {
                self.candidates.push(row);
            }
        }
        self.inverse.solve_transposed(&mut self.duals, &mut self.candidates);
        self.matrix.combine(&self.duals, &mut self.solved_row);
        kernels::subtract(&mut self.reduced[..width], 1.0, &self.solved_row);
        self.is_priced = true;
    }

    /// Fills `solved_column` with B⁻¹ times `column`.
    pub(crate) fn solve_column(&mut self, column: usize) {
        self.solved_column.fill(0.0);
        self.matrix.add_column(column, 1.0, &mut self.solved_column);
        self.inverse.solve(&mut self.solved_column);
    }

    /// Fills `inverse_row` and `solved_row` with `sign` times that `row` of B⁻¹ and of B⁻¹A.
    pub(crate) fn solve_row(&mut self, row: usize, sign: f64) {
        self.inverse_row.fill(0.0);
        self.inverse_row[row] = sign;
        self.candidates.clear();
        self.candidates.push(row);
        self.inverse.solve_transposed(&mut self.inverse_row, &mut self.candidates);
        self.matrix.combine(&self.inverse_row, &mut self.solved_row);
    }

    /// Lets each nonbasic column without bounds move the way that gives its entry of `numbers` this `sign`.
    pub(crate) fn turn_free(free: &[usize], ways: &mut [f64], numbers: &[f64], sign: f64) {
        for &column in free {
            ways[column] = ways[column].copysign(sign * numbers[column]);
        }
    }

    /// Swaps `entering`, which changes by `step`, for the basic column of `row`, which goes to `place`.
    /// The prices are left to the caller.
    pub(crate) fn pivot(&mut self, entering: usize, row: usize, place: Place, step: f64) {
        let leaving = self.basis[row];
        kernels::subtract(&mut self.values, step, &self.solved_column);
        self.basic_costs[row] = self.costs[entering];
        self.values[row] = self.x[entering] + step;
        (self.floors[row], self.ceilings[row]) = (self.lower[entering], self.upper[entering]);
        self.basis[row] = entering;
        self.make_basic(entering);
        self.rest(leaving, place);
        self.inverse.update(row, &self.solved_column);
        self.pivots += 1;
    }
}
