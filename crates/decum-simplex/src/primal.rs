//! The primal method, which keeps the values feasible while it lowers the cost.
//!
//! Pricing every column takes longer than a pivot. Columns far apart in a banded matrix bear little on
//! each other, so each pricing picks the best column of every section, and they enter in turn if they
//! still gain.

use crate::Status;
use crate::kernels::{self, scan};
use crate::method::{PATIENCE, PERTURBATION, scatter};
use crate::vertex::{Place, Vertex};

/// The sections that the columns are priced in. More would often undo each other's gains.
const SECTIONS: usize = 16;
/// A column enters only if it gains at least this share of what the best one did at the pricing.
const WORTHWHILE: f64 = 0.25;
/// A pivot this small is taken only from fresh factors.
const DOUBTFUL_PIVOT: f64 = 1e-5;

impl Vertex {
    pub(crate) fn primal(&mut self) -> Status {
        let (mut idle, limit) = (0, self.pivots + self.step_limit());
        let mut chosen = Vec::new();
        while self.pivots < limit {
            if self.is_due_for_factoring() && !chosen.is_empty() {
                self.refresh();
            } else if !self.is_priced {
                self.compute_prices();
            }
            self.choose_columns(&mut chosen);
            let Some(&(_, most_gain)) = chosen.first() else { return Status::Optimal };
            let least_gain = self.optimality.max(WORTHWHILE * most_gain);
            for (rank, &(entering, _)) in
                chosen.iter().enumerate().take_while(|(_, (_, gain))| *gain >= least_gain)
            {
                self.solve_column(entering);
                let gain = || {
                    self.ways[entering]
                        * (kernels::dot(&self.basic_costs, &self.solved_column)
                            - self.costs[entering])
                };
                if rank > 0 && gain() < least_gain {
                    continue;
                }
                match self.enter(entering) {
                    Ok(step) => {
                        idle = if step > self.tolerances.feasibility { 0 } else { idle + 1 }
                    }
                    Err(_) if self.refactor() => break,
                    Err(status) => return status,
                }
                if idle == PATIENCE {
                    log::trace!("perturbing the right-hand side");
                    idle = 0;
                    self.shift_rhs();
                }
            }
        }
        log::warn!("the primal method ran out of steps");
        Status::Stalled
    }

    /// Moves the solved column `entering` as far as it can go, and returns how far that is.
    fn enter(&mut self, entering: usize) -> Result<f64, Status> {
        let (way, span) = (self.ways[entering], self.upper[entering] - self.lower[entering]);
        match self.leaving_by_ratio(way).filter(|&(_, step)| step < span) {
            Some((row, _))
                if self.solved_column[row].abs() < DOUBTFUL_PIVOT && self.inverse.updates() > 0 =>
            {
                Err(Status::Stalled)
            }
            Some((row, step)) => {
                let place =
                    if way * self.solved_column[row] > 0.0 { Place::Lower } else { Place::Upper };
                self.pivot(entering, row, place, way * step);
                self.is_priced = false;
                Ok(step)
            }
            None if span.is_finite() => {
                kernels::subtract(&mut self.values, way * span, &self.solved_column);
                self.rest(entering, if way > 0.0 { Place::Upper } else { Place::Lower });
                self.pivots += 1;
                Ok(span)
            }
            None => Err(Status::Unbounded),
        }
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

    /// Lists the column of each section that lowers the cost fastest, with that rate, best first.
    fn choose_columns(&mut self, chosen: &mut Vec<(usize, f64)>) {
        let (width, section) = (self.width(), kernels::padded(self.width().div_ceil(SECTIONS)));
        Self::turn_free(&self.free, &mut self.ways, &self.reduced, -1.0);
        chosen.clear();
        for first in (0..width).step_by(section.max(1)) {
            let (mut best, end) = (None, width.min(first + section));
            let is_better = |[way, reduced]: [f64; 2], least: f64| way * reduced < least;
            let inputs = [&self.ways[first..end], &self.reduced[first..end]];
            scan(inputs, -self.optimality, is_better, |offset, [way, reduced], least| {
                (best, *least) = (Some((first + offset, -way * reduced)), way * reduced);
            });
            chosen.extend(best);
        }
        chosen.sort_by(|a, b| b.1.total_cmp(&a.1));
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
