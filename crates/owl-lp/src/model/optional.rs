//! The parts of a plan that a person might rather do without.

use std::ops::Range;

use super::{Expr, Formulation};

/// A move under this many of today's dollars is not worth the trouble of making it.
const SMALL_MOVE: f64 = 250.0;
/// A change under this many units is none. With the usual unit it is a tenth of a cent.
const NOTHING: f64 = 1e-8;

/// A move, or a change in conversions, that a plan has.
#[derive(Clone, Debug)]
pub(crate) struct Optional {
    /// The columns that are zero without it.
    pub(crate) columns: Vec<usize>,
    /// In units.
    pub(crate) size: f64,
    /// The years whose incomes may have to cross a threshold.
    pub(crate) frees: Range<usize>,
}

fn optional(x: &[f64], columns: Vec<usize>, frees: Range<usize>) -> Option<Optional> {
    let size = columns.iter().map(|&column| x[column]).sum();
    (size > NOTHING).then_some(Optional { columns, size, frees })
}

impl Formulation<'_> {
    /// The small moves in `x` that are not required.
    pub(crate) fn small_moves(&self, x: &[f64]) -> Vec<Optional> {
        let mut moves: Vec<&Expr> = Vec::new();
        for stage in &self.stages {
            moves.push(&stage.deposit);
            for (own, member) in stage.people.iter().zip(&stage.surface.year.people) {
                moves.extend([
                    &own.withdrawals.taxable,
                    &own.withdrawals.roth,
                    &own.withdrawals.hsa,
                ]);
                moves.extend((!member.pinned).then_some(&own.conversion));
                // A little more than an RMD is no move of its own.
                moves.extend((member.required_share == 0.0).then_some(&own.voluntary));
            }
        }
        let all = moves
            .into_iter()
            .filter_map(|one| optional(x, one.columns().map(|(column, _)| column).collect(), 0..0));
        all.filter(|one| one.size * self.unit < SMALL_MOVE).collect()
    }

    /// The changes in `x` from one year's conversion to the next.
    pub(crate) fn steps(&self, x: &[f64]) -> Vec<Optional> {
        let steps = self.changes.iter();
        steps
            .filter_map(|change| {
                optional(x, change.columns.to_vec(), change.year - 1..change.year + 1)
            })
            .collect()
    }
}
