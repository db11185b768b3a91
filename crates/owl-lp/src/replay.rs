//! The names by which the formulation knows the books.

pub(crate) use crate::books::{HouseholdState as State, gain_share, next_basis};
use crate::problem::Problem;

impl State {
    /// The state at the start of the plan.
    pub(crate) fn opening(problem: &Problem) -> Self {
        problem.opening_state()
    }
}
