//! One solve: the dual method until the basis is feasible, and the primal method until it is optimal.
//!
//! The dual method needs reduced costs of the right sign, so it shifts any costs that lack one.
//! Neither method then needs a first phase.

use crate::Status;
use crate::kernels::scan;
use crate::vertex::Vertex;

/// Rounding error can undo what one method has achieved, so they may take turns this many times.
const MAX_TURNS: usize = 12;
/// After this many pivots of no length in a row, a method perturbs the program to get out of the vertex.
pub(crate) const PATIENCE: usize = 150;
/// The size of a perturbation, in tolerances: enough to rise above them, and little to undo.
pub(crate) const PERTURBATION: f64 = 1e3;
/// A row and a column that disagree on their pivot by this share mean that the factors have decayed.
pub(crate) const DISAGREEMENT: f64 = 1e-6;

/// A number from 1 to 2 that depends on `index` in no orderly way.
pub(crate) fn scatter(index: usize) -> f64 {
    // The golden ratio spreads its multiples most evenly.
    1.0 + (index as f64 * 0.618_033_988_749_895).fract()
}

impl Vertex {
    /// The most steps of one method. Programs take a few for each row, so this means a cycle.
    pub(crate) fn step_limit(&self) -> usize {
        1000 + 30 * self.rows + self.columns
    }

    pub(crate) fn solve(&mut self, cutoff: f64) -> Status {
        let before = self.pivots;
        let status = self.take_turns(cutoff);
        self.unshift_costs();
        self.rhs_shifts.clear();
        for (&column, &value) in self.basis.iter().zip(self.values.iter()) {
            self.x[column] = value.max(self.lower[column]).min(self.upper[column]);
        }
        if status == Status::Optimal && self.pivots > before {
            self.remember(&self.basis.clone());
        }
        if status == Status::Optimal && self.cost >= cutoff { Status::CutOff } else { status }
    }

    fn take_turns(&mut self, cutoff: f64) -> Status {
        let asked = self.is_due_for_factoring().then(|| self.basis.clone());
        self.refresh();
        if let Some(asked) = asked {
            self.remember(&asked);
        }
        for _ in 0..MAX_TURNS {
            let before = self.pivots;
            if !self.is_feasible(self.tolerances.feasibility) {
                match self.dual(cutoff) {
                    Status::Optimal => {}
                    status => return status,
                }
            }
            self.unshift_costs();
            match self.primal() {
                Status::Optimal => {}
                status => return status,
            }
            if self.pivots > before || !self.rhs_shifts.is_empty() {
                self.rhs_shifts.clear();
                self.compute_values();
            }
            if !self.cost.is_finite() {
                break;
            } else if self.is_feasible(self.tolerances.rounding) {
                return Status::Optimal;
            }
        }
        log::warn!("the primal and dual methods keep undoing each other's work");
        Status::Stalled
    }

    fn is_feasible(&self, tolerance: f64) -> bool {
        let mut feasible = true;
        let is_outside = |[value, floor, ceiling]: [f64; 3], room| {
            (floor - value > room) | (value - ceiling > room)
        };
        scan([&self.values, &self.floors, &self.ceilings], tolerance, is_outside, |_, _, room| {
            (feasible, *room) = (false, f64::INFINITY);
        });
        feasible
    }

    fn unshift_costs(&mut self) {
        self.is_priced &= self.cost_shifts.is_empty();
        self.cost_shifts.clear();
    }

    /// Factors the basis afresh, unless it already is fresh. Returns whether it did.
    pub(crate) fn refactor(&mut self) -> bool {
        let is_stale = self.inverse.updates() > 0;
        if is_stale {
            self.is_factored = false;
            self.refresh();
        }
        is_stale
    }
}
