//! Branch and bound: take the most promising open node, and dive from it toward a plan.

use decum_simplex::{Basis, Status};

use super::Search;
use super::domain::Domain;
use super::violations::Violation;

/// The most open nodes, each of which takes a few kilobytes.
const MAX_OPEN: usize = 20_000;
/// Costs that differ by less than this are the same.
const SAME_COST: f64 = 1e-9;
/// A branch that finds nothing under the cutoff is taken to cost this many times the room below it,
/// or, while there is no cutoff, this share of the cost.
const PAST_CUTOFF: f64 = 1.5;
const INFEASIBLE_SHARE: f64 = 0.01;

/// How to search a tree.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    /// The work after which no new dive starts, once there is a plan, and while there is none.
    pub(crate) work: f64,
    pub(crate) work_without_plan: f64,
    /// The least improvement worth looking for, as a share of the cost.
    pub(crate) gap: f64,
    /// Violations worth less than this share of the cost are rounded all at once. That may cut off
    /// the optimum, so a proof needs it to be zero.
    pub(crate) rounding: f64,
    /// So are those with less than this share of their weight on the far side.
    pub(crate) doubt: f64,
    /// One dive in this many starts from the lowest bound, and the others from the best estimate.
    pub(crate) bound_every: usize,
}

#[derive(Clone)]
pub(super) struct Node {
    pub(super) bound: f64,
    /// The likely cost of the best plan in it.
    pub(super) estimate: f64,
    pub(super) domain: Domain,
    pub(super) basis: Basis,
    /// The branch that it is, if it has yet to be solved. `bound` and `basis` are then its parent's.
    pub(super) unsolved: Option<(Violation, usize)>,
}

impl Node {
    /// The unsolved child on one `side` of `violation`.
    pub(super) fn child(&self, violation: &Violation, side: usize) -> Self {
        let domain = self.domain.with(violation.split, side);
        Self { domain, basis: self.basis.clone(), unsolved: Some((*violation, side)), ..*self }
    }
}

/// What is left to search of a domain.
pub(super) struct Tree {
    pub(super) open: Vec<Node>,
    pub(super) effort: Effort,
    /// The least cost that could be in a part that was dropped.
    pub(super) dropped: f64,
    dives: usize,
}

impl Tree {
    pub(super) fn new(domain: Domain, basis: Basis, effort: Effort) -> Self {
        let root = Node {
            bound: f64::NEG_INFINITY,
            estimate: f64::NEG_INFINITY,
            domain,
            basis,
            unsolved: None,
        };
        Self { open: vec![root], effort, dropped: f64::INFINITY, dives: 0 }
    }

    /// Takes out the next node to dive from, after dropping all that cannot beat `cutoff`.
    fn pop(&mut self, cutoff: f64) -> Option<Node> {
        for node in self.open.extract_if(.., |node| node.bound >= cutoff) {
            self.dropped = self.dropped.min(node.bound);
        }
        self.dives += 1;
        let by_bound = self.dives.is_multiple_of(self.effort.bound_every);
        let rank = |index: usize| {
            if by_bound { self.open[index].bound } else { self.open[index].estimate }
        };
        let best = (0..self.open.len()).min_by(|&a, &b| rank(a).total_cmp(&rank(b)))?;
        Some(self.open.swap_remove(best))
    }
}

impl Search<'_> {
    /// The cost that a plan must be under in order to beat the incumbent by `gap`.
    pub(super) fn cutoff(&self, gap: f64) -> f64 {
        self.best
            .as_ref()
            .map_or(f64::INFINITY, |best| best.cost - (gap * best.cost.abs()).max(SAME_COST))
    }

    /// A cost that no plan in the domain of `tree` goes below.
    pub(super) fn bound(&self, tree: &Tree) -> f64 {
        let known = self.best.as_ref().map_or(f64::INFINITY, |best| best.cost);
        tree.open.iter().map(|node| node.bound).fold(tree.dropped.min(known), f64::min)
    }

    /// Searches `domain` from the current basis, and returns a cost that no plan in it goes below.
    pub(super) fn explore(&mut self, domain: Domain, effort: Effort) -> f64 {
        let mut tree = Tree::new(domain, self.lp.engine.basis(), effort);
        self.grow(&mut tree, &|_, _| false);
        self.bound(&tree)
    }

    /// Goes on searching `tree`, until its effort is spent or `is_enough` says so.
    pub(super) fn grow(&mut self, tree: &mut Tree, is_enough: &dyn Fn(&Self, &Tree) -> bool) {
        let start = self.work();
        loop {
            let allowed =
                if self.best.is_some() { tree.effort.work } else { tree.effort.work_without_plan };
            if self.work() - start > allowed || tree.open.len() >= MAX_OPEN || is_enough(self, tree)
            {
                return;
            }
            let Some(node) = tree.pop(self.cutoff(tree.effort.gap)) else { return };
            let Some(node) = self.visit(tree, node) else { continue };
            let again = self.best.is_none().then(|| node.clone());
            self.dive(tree, node);
            let may_sweep = tree.effort.work_without_plan > 0.0 && tree.dives.is_power_of_two();
            if let Some(node) = again.filter(|_| self.best.is_none() && may_sweep) {
                self.sweep(node);
            }
        }
    }

    /// Solves `node`, so that the engine holds its optimum, and returns it unless it has no promise.
    pub(super) fn visit(&mut self, tree: &mut Tree, node: Node) -> Option<Node> {
        let cutoff = self.cutoff(tree.effort.gap);
        self.restore(&node.basis);
        let status = self.solve(&node.domain, cutoff);
        let rise = match status {
            Status::Optimal => self.lp.engine.cost() - node.bound,
            _ if cutoff.is_finite() => PAST_CUTOFF * (cutoff - node.bound),
            _ => INFEASIBLE_SHARE * node.bound.abs(),
        };
        if let Some((violation, side)) = &node.unsolved {
            self.pseudocosts.learn(violation, *side, rise);
        }
        match status {
            Status::Optimal => {
                let (bound, basis) = (self.lp.engine.cost(), self.lp.engine.basis());
                return Some(Node { bound, estimate: bound, basis, unsolved: None, ..node });
            }
            Status::Infeasible => {}
            Status::CutOff => tree.dropped = tree.dropped.min(cutoff),
            _ => tree.dropped = tree.dropped.min(node.bound),
        }
        None
    }
}
