//! The dual method, which keeps the reduced costs optimal while it makes the values feasible.

use crate::Status;
use crate::kernels::{self, scan};
use crate::method::{DISAGREEMENT, PATIENCE, PERTURBATION, scatter};
use crate::vertex::{Place, Vertex};

impl Vertex {
    /// Ends with [`Status::Optimal`] once the basis is feasible.
    pub(crate) fn dual(&mut self, cutoff: f64) -> Status {
        self.row_weights.fill(1.0);
        self.shift_costs(-self.optimality);
        let mut idle = 0;
        for _ in 0..self.step_limit() {
            if self.is_due_for_factoring() {
                self.refresh();
                self.shift_costs(-self.optimality);
            }
            if self.cost >= cutoff && self.cost_shifts.is_empty() {
                return Status::CutOff;
            }
            let Some((row, excess)) = self.leaving_row() else { return Status::Optimal };
            self.solve_row(row, excess.signum());
            let entering = match self.entering_column(row, excess.signum()) {
                Some(entering) => entering,
                None if excess.abs() <= self.tolerances.rounding => {
                    self.values[row] -= excess;
                    continue;
                }
                None if self.refactor() => {
                    self.shift_costs(-self.optimality);
                    continue;
                }
                None => return Status::Infeasible,
            };

            let (pivot, rate) = (self.solved_column[row], self.solved_row[entering]);
            let price_step = (self.reduced[entering] / rate).max(0.0);
            let weight = self.row_weights[row] / (pivot * pivot);
            kernels::raise(&mut self.row_weights, weight, &self.solved_column);
            self.row_weights[row] = weight.max(1.0);
            let place = if excess > 0.0 { Place::Upper } else { Place::Lower };
            self.cost += excess / pivot * self.reduced[entering];
            self.pivot(entering, row, place, excess / pivot);
            if price_step > 0.0 {
                let width = self.width();
                kernels::subtract(&mut self.reduced[..width], price_step, &self.solved_row);
                kernels::subtract(&mut self.duals, -price_step, &self.inverse_row);
            }

            idle = if price_step * rate.abs() > self.optimality { 0 } else { idle + 1 };
            if idle == PATIENCE {
                log::trace!("perturbing the costs");
                idle = 0;
                self.shift_costs(PERTURBATION * self.optimality);
            }
        }
        log::warn!("the dual method ran out of steps");
        Status::Stalled
    }

    /// Gives a small reduced cost of the right sign to each column whose own is worse than `least`.
    fn shift_costs(&mut self, least: f64) {
        let width = self.width();
        Self::turn_free(&self.free, &mut self.ways, &self.reduced, -1.0);
        self.candidates.clear();
        let inputs = [&self.ways[..width], &self.reduced];
        let is_wrong = |[way, reduced]: [f64; 2], least| (way * reduced < least) & (way != 0.0);
        scan(inputs, least, is_wrong, |column, _, _| self.candidates.push(column));
        for &column in &self.candidates {
            let is_free = self.lower[column].is_infinite() && self.upper[column].is_infinite();
            let size = if is_free { 0.0 } else { PERTURBATION * self.optimality * scatter(column) };
            let wanted = self.ways[column] * size;
            self.cost_shifts.push((column, wanted - self.reduced[column]));
            self.reduced[column] = wanted;
        }
    }

    /// The row that is furthest outside its bounds for its weight, and by how much it is above them.
    fn leaving_row(&self) -> Option<(usize, f64)> {
        let tolerance = self.tolerances.feasibility;
        let outside = |value: f64, floor: f64, ceiling: f64| {
            if floor - value > value - ceiling { floor - value } else { value - ceiling }
        };
        let is_worse = |[value, floor, ceiling, weight]: [f64; 4], most: f64| {
            let by = outside(value, floor, ceiling);
            (by > tolerance) & (by * by >= most * weight)
        };
        let mut worst = None;
        let inputs = [&self.values[..], &self.floors, &self.ceilings, &self.row_weights];
        scan(inputs, f64::NEG_INFINITY, is_worse, |row, [value, floor, ceiling, weight], most| {
            let by = outside(value, floor, ceiling);
            (worst, *most) =
                (Some((row, if value > ceiling { by } else { -by })), by * by / weight);
        });
        worst
    }

    /// The column that can enter for the solved `row`, itself solved. A pivot that the row and the
    /// column disagree on is rounding error if the factors are fresh, and otherwise calls for fresh ones.
    fn entering_column(&mut self, row: usize, sign: f64) -> Option<usize> {
        loop {
            let entering = self.entering_by_ratio()?;
            self.solve_column(entering);
            let rate = self.solved_row[entering];
            if (sign * self.solved_column[row] - rate).abs() <= DISAGREEMENT * rate.abs() {
                return Some(entering);
            } else if self.inverse.updates() > 0 {
                return None;
            }
            self.solved_row[entering] = 0.0;
        }
    }

    /// Harris's ratio test: the largest pivot among the columns whose reduced costs reach zero at
    /// about the same step.
    fn entering_by_ratio(&mut self) -> Option<usize> {
        let (width, room) = (self.width(), 0.5 * self.optimality);
        // Rounding error in the row grows with the row of the inverse.
        let least = self.tolerances.pivot
            * kernels::dot(&self.inverse_row, &self.inverse_row).sqrt().max(1.0);
        Self::turn_free(&self.free, &mut self.ways, &self.solved_row, 1.0);
        let Self { ways, solved_row, reduced, candidates, .. } = self;
        let blocks = |[way, rate, reduced]: [f64; 3], limit: f64| {
            (way * rate > least) & (way * reduced <= limit * (way * rate))
        };
        let mut last_limit = f64::INFINITY;
        candidates.clear();
        scan(
            [&ways[..width], solved_row, reduced],
            last_limit,
            blocks,
            |column, [way, rate, reduced], limit| {
                *limit = limit.min((way * reduced + room).max(0.0) / (way * rate));
                last_limit = *limit;
                candidates.push(column);
            },
        );
        let near = candidates.iter().copied().filter(|&column| {
            ways[column] * reduced[column] / solved_row[column].abs() <= last_limit
        });
        near.max_by(|&a, &b| solved_row[a].abs().total_cmp(&solved_row[b].abs()))
    }
}
