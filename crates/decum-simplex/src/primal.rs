//! The primal method, which keeps the values feasible while it lowers the cost.

use crate::Status;
use crate::kernels::{self, scan};
use crate::method::{DISAGREEMENT, PATIENCE, PERTURBATION, scatter};
use crate::vertex::{Place, Vertex};

/// Devex's weights only grow. Past this they say little, and start again from 1.
const STALE_WEIGHT: f64 = 1e6;

impl Vertex {
    pub(crate) fn primal(&mut self) -> Status {
        let (width, mut idle) = (self.width(), 0);
        for turn in 0..self.step_limit() {
            if turn > 0 && self.is_due_for_factoring() {
                self.refresh();
            }
            let Some(entering) = self.entering_by_gain() else {
                if turn > 0 {
                    self.column_weights.fill(1.0);
                }
                return Status::Optimal;
            };
            self.solve_column(entering);
            let (way, span) = (self.ways[entering], self.upper[entering] - self.lower[entering]);
            let Some((row, step)) = self.leaving_by_ratio(way).filter(|&(_, step)| step < span)
            else {
                if span.is_finite() {
                    kernels::subtract(&mut self.values, way * span, &self.solved_column);
                    self.rest(entering, if way > 0.0 { Place::Upper } else { Place::Lower });
                    self.pivots += 1;
                } else if !self.refactor() {
                    return Status::Unbounded;
                }
                continue;
            };
            self.solve_row(row, 1.0);
            let pivot = self.solved_column[row];
            if (pivot - self.solved_row[entering]).abs() > DISAGREEMENT * pivot.abs()
                && self.refactor()
            {
                continue;
            }

            let weight = self.column_weights[entering] / (pivot * pivot);
            if self.column_weights[entering] > STALE_WEIGHT {
                self.column_weights.fill(1.0);
            } else {
                kernels::raise(&mut self.column_weights[..width], weight, &self.solved_row);
                self.column_weights[self.basis[row]] = weight.max(1.0);
            }
            let place = if way * pivot > 0.0 { Place::Lower } else { Place::Upper };
            self.pivot(entering, row, place, way * step, self.reduced[entering] / pivot);

            idle = if step > self.tolerances.feasibility { 0 } else { idle + 1 };
            if idle == PATIENCE {
                log::trace!("perturbing the right-hand side");
                idle = 0;
                self.shift_rhs();
            }
        }
        log::warn!("the primal method ran out of steps");
        Status::Stalled
    }

    /// Moves each basic value that is at a bound a little way in, by shifting the right-hand side.
    fn shift_rhs(&mut self) {
        for (row, &column) in self.basis.iter().enumerate() {
            let size = PERTURBATION * self.tolerances.feasibility * scatter(row + self.pivots);
            let (value, floor, ceiling) = (self.values[row], self.floors[row], self.ceilings[row]);
            let shift = match (value - floor < size, ceiling - value < size) {
                (true, false) => size,
                (false, true) => -size,
                _ => continue,
            };
            self.values[row] += shift;
            self.rhs_shifts
                .extend(self.matrix.column(column).map(|(row, entry)| (row, shift * entry)));
        }
    }

    /// The column that lowers the cost fastest for its weight.
    fn entering_by_gain(&mut self) -> Option<usize> {
        let (width, tolerance) = (self.width(), self.optimality);
        Self::turn_free(&self.free, &mut self.ways, &self.reduced, -1.0);
        let is_better = |[way, reduced, weight]: [f64; 3], most: f64| {
            (way * reduced < -tolerance) & (reduced * reduced >= most * weight)
        };
        let mut best = None;
        let inputs = [&self.ways[..width], &self.reduced, &self.column_weights];
        scan(inputs, f64::NEG_INFINITY, is_better, |column, [_, reduced, weight], most| {
            (best, *most) = (Some(column), reduced * reduced / weight);
        });
        best
    }

    /// Harris's ratio test: the row with the largest pivot among those that block at about the same
    /// step, and that step.
    fn leaving_by_ratio(&mut self, way: f64) -> Option<(usize, f64)> {
        let (least, slack) = (self.tolerances.pivot, 0.5 * self.tolerances.feasibility);
        let Self { solved_column, values, floors, ceilings, candidates, .. } = self;
        let room = |[rate, value, floor, ceiling]: [f64; 4]| {
            if way * rate > 0.0 { value - floor } else { ceiling - value }
        };
        let blocks = |row: [f64; 4], limit: f64| {
            (row[0].abs() > least)
                & (room(row) <= limit * row[0].abs())
                & (room(row) < f64::INFINITY)
        };
        let mut last_limit = f64::INFINITY;
        candidates.clear();
        scan([solved_column, values, floors, ceilings], last_limit, blocks, |index, row, limit| {
            *limit = limit.min((room(row) + slack).max(0.0) / row[0].abs());
            last_limit = *limit;
            candidates.push(index);
        });
        let steps = candidates.iter().map(|&row| {
            let rate = solved_column[row];
            (row, room([rate, values[row], floors[row], ceilings[row]]).max(0.0) / rate.abs())
        });
        let near = steps.filter(|&(_, step)| step <= last_limit);
        near.max_by(|a, b| solved_column[a.0].abs().total_cmp(&solved_column[b.0].abs()))
    }
}
