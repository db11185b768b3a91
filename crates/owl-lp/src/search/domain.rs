//! The part of all plans that a node of the search stands for.

use crate::model::{Bits, Formulation};

/// Something with two sides, of which a plan must be on one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Split {
    /// Side 0 is below the kink, and side 1 above it.
    Kink { year: usize, bit: Bits },
    /// A side is the one that may be positive.
    Disjunction(usize),
}

/// The sides that have been chosen.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Domain {
    /// For each year, the kinks that income may not be below, and may not be above.
    pub(super) barred: Vec<[Bits; 2]>,
    /// For each disjunction, the side that must be zero.
    pub(super) zeroed: Vec<Option<u8>>,
}

impl Domain {
    pub(super) fn whole(model: &Formulation) -> Self {
        Self {
            barred: vec![[0; 2]; model.stages.len()],
            zeroed: vec![None; model.disjunctions.len()],
        }
    }

    pub(super) fn keep(&mut self, split: Split, side: usize) {
        match split {
            Split::Kink { year, bit } => self.barred[year][1 - side] |= bit,
            Split::Disjunction(index) => self.zeroed[index] = Some(1 - side as u8),
        }
    }

    pub(super) fn with(&self, split: Split, side: usize) -> Self {
        let mut narrower = self.clone();
        narrower.keep(split, side);
        narrower
    }

    /// Undoes every choice in `year`.
    pub(super) fn release(&mut self, model: &Formulation, year: usize) {
        self.barred[year] = [0; 2];
        let in_year =
            self.zeroed.iter_mut().zip(&model.disjunctions).filter(|(_, one)| one.year == year);
        in_year.for_each(|(side, _)| *side = None);
    }
}

/// Whether a corner with these `signs` is on no `barred` side.
pub(super) fn allows(barred: &[Bits; 2], signs: &[Bits; 2]) -> bool {
    signs[0] & barred[0] == 0 && signs[1] & barred[1] == 0
}

/// The bars that have been `chosen`, and those of `others` for every other kink.
pub(super) fn complete(chosen: [Bits; 2], others: [Bits; 2]) -> [Bits; 2] {
    [0, 1].map(|side| chosen[side] | (others[side] & !(chosen[0] | chosen[1])))
}
