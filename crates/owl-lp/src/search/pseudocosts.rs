//! What each branch has cost so far, as a guide to what it will cost next time.
//!
//! Some violations are mended for nearly nothing, by moving income between years. Others hide a tax
//! that every plan pays. Branching on those first keeps the tree small.

use std::collections::BTreeMap;

use super::domain::Split;
use super::violations::Violation;

/// The weight of all earlier results when a new one comes in. Costs drift as a search goes on.
const MEMORY: f64 = 0.7;
/// The share of its worth that an untried violation is taken to cost. Most are mended for far less.
const UNTRIED: f64 = 0.2;
/// A branch is taken to move at least this much weight, so that no cost per weight is wild.
const LEAST_WEIGHT: f64 = 1e-4;

/// The rises in cost that a side has led to, and the weight that they moved, each added up.
#[derive(Clone, Copy, Debug, Default)]
struct Record {
    rise: f64,
    weight: f64,
}

#[derive(Debug, Default)]
pub(super) struct Pseudocosts(BTreeMap<Split, [Record; 2]>);

/// The weight that has to cross over if the plan is to be on `side`.
fn moved(violation: &Violation, side: usize) -> f64 {
    (if side == violation.side { violation.doubt } else { 1.0 - violation.doubt }).max(LEAST_WEIGHT)
}

impl Pseudocosts {
    pub(super) fn learn(&mut self, violation: &Violation, side: usize, rise: f64) {
        let record = &mut self.0.entry(violation.split).or_default()[side];
        record.rise = MEMORY * record.rise + rise.max(0.0);
        record.weight = MEMORY * record.weight + moved(violation, side);
    }

    pub(super) fn is_known(&self, violation: &Violation) -> bool {
        self.0.get(&violation.split).is_some_and(|sides| sides.iter().all(|side| side.weight > 0.0))
    }

    /// The likely rise in cost on each side.
    pub(super) fn guess(&self, violation: &Violation) -> [f64; 2] {
        let records = self.0.get(&violation.split).copied().unwrap_or_default();
        [0, 1].map(|side| {
            let per_weight = match records[side] {
                Record { weight: 0.0, .. } => {
                    UNTRIED * violation.worth / moved(violation, violation.side)
                }
                Record { rise, weight } => rise / weight,
            };
            per_weight * moved(violation, side)
        })
    }

    /// What mending `violation` is likely to cost.
    pub(super) fn least(&self, violation: &Violation) -> f64 {
        self.guess(violation).into_iter().fold(violation.worth, f64::min)
    }
}
