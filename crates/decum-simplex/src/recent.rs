//! The last few bases, with their factors and prices.
//!
//! A branch and bound keeps coming back to a basis that it has just left, to try another branch.
//! Factoring it again would take as long as several pivots.

use crate::inverse::Inverse;
use crate::vertex::Vertex;

/// Enough for a node, its two children and the incumbent, twice over. More would crowd the cache.
const KEPT: usize = 8;

#[derive(Clone, Debug, Default)]
struct Snapshot {
    /// The columns in the order in which a caller knows them, and in that of the factors.
    known_as: Vec<u32>,
    basis: Vec<usize>,
    inverse: Inverse,
    duals: Vec<f64>,
    reduced: Vec<f64>,
}

/// The least recently used comes first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Recent(Vec<Snapshot>);

impl Recent {
    pub(crate) fn forget(&mut self) {
        self.0.clear();
    }
}

impl Vertex {
    /// Keeps the current factors and prices, for a later start from the columns `known_as`.
    pub(crate) fn remember(&mut self, known_as: &[usize]) {
        let (width, snapshots) = (self.width(), &mut self.recent.0);
        let mut snapshot =
            if snapshots.len() == KEPT { snapshots.remove(0) } else { Snapshot::default() };
        snapshot.known_as.clear();
        snapshot.known_as.extend(known_as.iter().map(|&column| column as u32));
        snapshot.basis.clone_from(&self.basis);
        snapshot.inverse.clone_from(&self.inverse);
        self.duals[..].clone_into(&mut snapshot.duals);
        self.reduced[..width].clone_into(&mut snapshot.reduced);
        snapshots.push(snapshot);
    }

    /// With no column basic, returns to the basis `known_as` if it has been kept, and says whether it has.
    pub(crate) fn recall(&mut self, known_as: &[u32]) -> bool {
        let Some(index) = self.recent.0.iter().rposition(|snapshot| snapshot.known_as == known_as)
        else {
            return false;
        };
        let snapshot = self.recent.0.remove(index);
        snapshot.basis.iter().for_each(|&column| self.make_basic(column));
        self.basis.clone_from(&snapshot.basis);
        self.inverse.clone_from(&snapshot.inverse);
        self.duals.copy_from_slice(&snapshot.duals);
        self.reduced[..snapshot.reduced.len()].copy_from_slice(&snapshot.reduced);
        (self.is_factored, self.is_priced) = (true, true);
        self.recent.0.push(snapshot);
        true
    }
}
