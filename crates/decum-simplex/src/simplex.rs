//! The engine's public face: changing a program, and reading its solution.

use crate::program::{check_bounds, check_index, check_number};
use crate::vertex::Vertex;
use crate::{InvalidInput, Program, Tolerances};

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// The values are optimal, and the duals prove it.
    Optimal,
    /// No values meet the rows and bounds.
    Infeasible,
    /// The cost can fall without limit.
    Unbounded,
    /// No solution costs less than the cutoff of [`Simplex::solve_below`].
    CutOff,
    /// The method ran out of steps or precision, and nothing is known.
    Stalled,
}

/// Enough to return to a vertex, from [`Simplex::basis`] or from a guess.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Basis {
    pub(crate) basic: Vec<u32>,
    pub(crate) at_upper: Vec<u32>,
}

impl Basis {
    /// A guess, in which the columns `basic` are basic, those `at_upper` rest at their upper bounds,
    /// and the others rest at their lower bounds.
    ///
    /// Any guess will do. The engine drops columns that are out of range, repeated or dependent, and
    /// makes up for missing ones.
    pub fn new(
        basic: impl IntoIterator<Item = usize>,
        at_upper: impl IntoIterator<Item = usize>,
    ) -> Self {
        let narrow = |column: usize| u32::try_from(column).ok();
        Self {
            basic: basic.into_iter().filter_map(narrow).collect(),
            at_upper: at_upper.into_iter().filter_map(narrow).collect(),
        }
    }

    /// The basic columns. An index past the program's columns stands for the artificial column of
    /// that row, counted on from the last column.
    pub fn basic(&self) -> impl Iterator<Item = usize> {
        self.basic.iter().map(|&column| column as usize)
    }

    /// The other columns that rest at an upper bound above their lower one.
    pub fn at_upper(&self) -> impl Iterator<Item = usize> {
        self.at_upper.iter().map(|&column| column as usize)
    }
}

/// A linear program, and the basis at which its last solve ended.
///
/// Each solve starts from that basis, whatever has been changed since. The values, duals and cost
/// are those of an optimum after [`Status::Optimal`], and mean nothing after any other status.
#[derive(Clone, Debug)]
pub struct Simplex(Vertex);

impl Simplex {
    /// An engine for `program`, with the default [`Tolerances`].
    ///
    /// # Errors
    /// If the arrays do not fit together, a number is NaN or too large, or bounds cross.
    pub fn new(program: &Program) -> Result<Self, InvalidInput> {
        Self::with_tolerances(program, Tolerances::default())
    }

    /// As [`new`](Self::new), with other `tolerances`.
    ///
    /// # Errors
    /// As for `new`, or if a tolerance is out of range.
    pub fn with_tolerances(
        program: &Program,
        tolerances: Tolerances,
    ) -> Result<Self, InvalidInput> {
        program.check()?;
        tolerances.check()?;
        Ok(Self(Vertex::new(program, tolerances)))
    }

    /// Finds an optimum.
    pub fn solve(&mut self) -> Status {
        self.solve_below(f64::INFINITY)
    }

    /// Finds an optimum, or gives up as soon as it is known to cost at least `cutoff`. A cutoff of NaN
    /// is never reached.
    pub fn solve_below(&mut self, cutoff: f64) -> Status {
        let before = self.0.pivots;
        let status = self.0.solve(cutoff);
        log::debug!(
            "{status:?} after {} pivots, at a cost of {}",
            self.0.pivots - before,
            self.0.cost
        );
        status
    }

    /// Changes the bounds of `column`.
    ///
    /// # Errors
    /// If there is no such column, a bound is NaN or too large, or the bounds cross.
    #[inline]
    pub fn set_bounds(
        &mut self,
        column: usize,
        lower: f64,
        upper: f64,
    ) -> Result<(), InvalidInput> {
        check_index("column", column, self.0.columns)?;
        check_bounds(column, lower, upper)?;
        self.0.set_bounds(column, lower, upper);
        Ok(())
    }

    /// Changes the cost of `column`.
    ///
    /// # Errors
    /// If there is no such column, or the cost is NaN or too large.
    #[inline]
    pub fn set_cost(&mut self, column: usize, cost: f64) -> Result<(), InvalidInput> {
        check_index("column", column, self.0.columns)?;
        check_number("costs", column, cost)?;
        self.0.set_cost(column, cost);
        Ok(())
    }

    /// Changes the right-hand side of `row`.
    ///
    /// # Errors
    /// If there is no such row, or the value is NaN or too large.
    pub fn set_rhs(&mut self, row: usize, value: f64) -> Result<(), InvalidInput> {
        check_index("row", row, self.0.rows)?;
        check_number("rhs", row, value)?;
        self.0.rhs[row] = value;
        Ok(())
    }

    /// Changes an entry of the matrix. The program must have listed it, if only as a zero.
    ///
    /// # Errors
    /// If there is no such entry, or the value is NaN or too large.
    pub fn set_entry(&mut self, row: usize, column: usize, value: f64) -> Result<(), InvalidInput> {
        check_index("column", column, self.0.columns)?;
        check_number("the entry of column", column, value)?;
        let missing = || InvalidInput::new("row", row, format!("one that column {column} lists"));
        self.0.set_entry(row, column, value).ok_or_else(missing)
    }

    /// The current basis.
    pub fn basis(&self) -> Basis {
        self.0.basis()
    }

    /// Makes the next solve start from `basis`.
    pub fn start_from(&mut self, basis: &Basis) {
        self.0.start_from(basis);
    }

    /// The cost, c·x.
    pub fn cost(&self) -> f64 {
        self.0.cost
    }

    /// The value of each column.
    pub fn values(&self) -> &[f64] {
        &self.0.x[..self.0.columns]
    }

    /// For each row, what one more unit of its right-hand side adds to the cost.
    pub fn duals(&self) -> &[f64] {
        &self.0.duals[..self.0.rows]
    }

    /// For each column, what one more unit of it adds to the cost.
    pub fn reduced_costs(&self) -> &[f64] {
        &self.0.reduced[..self.0.columns]
    }

    /// The pivots of all solves so far.
    pub fn pivots(&self) -> usize {
        self.0.pivots
    }
}
