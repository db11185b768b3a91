//! Steps that go through the years in order.

use decum_simplex::Status;

use super::Search;
use super::domain::Split;
use super::improve::DIVE;
use super::tree::{Node, Tree};
use crate::model::Kind;

/// A switch that costs this share more than another is put aside unsolved.
const POOR_SWITCH: f64 = 0.005;
/// A sweep gives up after this many sides without a solution. It meets a few in each year at worst.
const MOST_DEAD_ENDS: usize = 200;

impl Search<'_> {
    /// Looks for a plan in `node` by settling one year after another. That is slow, but later years stay
    /// free to absorb what earlier ones force on them, so it seldom meets a dead end.
    pub(super) fn sweep(&mut self, node: Node) {
        let mut tree = Tree::new(node.domain.clone(), node.basis.clone(), DIVE);
        let (mut untried, mut dead_ends) = (vec![node], 0);
        while let Some(next) = untried.pop().filter(|_| dead_ends < MOST_DEAD_ENDS) {
            let Some(mut node) = self.visit(&mut tree, next) else {
                dead_ends += 1;
                continue;
            };
            let violations = self.violations();
            let earliest = violations
                .iter()
                .min_by(|a, b| a.year.cmp(&b.year).then(b.worth.total_cmp(&a.worth)));
            let Some(first) = earliest else { return self.accept(node.domain) };
            node.domain = self.pin_before(first.year, &node.domain);
            // The side that the optimum is on can nearly always be reached from the years before.
            let mut sides =
                Vec::from([1 - first.side, first.side].map(|side| node.child(first, side)));
            if first.chain.is_some() {
                sides = sides
                    .into_iter()
                    .rev()
                    .filter_map(|side| self.visit(&mut tree, side))
                    .collect();
                sides.sort_by(|a, b| b.bound.total_cmp(&a.bound));
            }
            untried.append(&mut sides);
        }
    }

    /// Branches on the year in which an account that must go first is used up, and returns the best
    /// branch, solved. Deciding one year at a time would put that year off too long, as the years
    /// not yet decided are free of the rule. For the same reason, no earlier year is left undecided.
    pub(super) fn choose_switch(
        &mut self,
        tree: &mut Tree,
        node: Node,
        chain: usize,
    ) -> Option<Node> {
        let links = || {
            self.model
                .disjunctions
                .iter()
                .enumerate()
                .filter(|(_, one)| one.kind == Kind::Order(chain))
        };
        let links: Vec<usize> = links().map(|(index, _)| index).collect();
        let has_switched = links.iter().any(|&link| node.domain.zeroed[link] == Some(1));
        let (ahead, mut switched, mut branches) =
            (node.estimate - node.bound, Vec::new(), Vec::<Node>::new());
        let mut waiting = Some(node);
        while let Some(node) = &waiting {
            let is_beaten = branches.iter().any(|branch| branch.bound <= node.bound);
            let is_open =
                !is_beaten && self.violations().iter().any(|one| one.chain == Some(chain));
            let Some(&link) =
                links.iter().find(|&&link| is_open && node.domain.zeroed[link].is_none())
            else {
                break;
            };
            let [now, later] = [0, 1].map(|side| Node {
                domain: node.domain.with(Split::Disjunction(link), side),
                ..node.clone()
            });
            // An account that has been used up once is likely to stay so.
            if has_switched {
                branches.extend(self.visit(tree, now));
            } else {
                switched.push(now);
            }
            waiting = self.visit(tree, later);
        }
        // An early first switch is nearly always a poor one, and slow to solve. It is only shown to be poor.
        branches.extend(waiting);
        for node in switched.into_iter().rev() {
            let best = branches.iter().map(|branch| branch.bound).fold(f64::INFINITY, f64::min);
            let poor = best + POOR_SWITCH * best.abs();
            self.restore(&node.basis);
            if poor < self.cutoff(tree.effort.gap)
                && self.solve(&node.domain, poor) == Status::CutOff
            {
                tree.open.push(Node {
                    bound: poor.max(node.bound),
                    estimate: poor + ahead,
                    ..node
                });
            } else {
                let basis = self.lp.engine.basis();
                branches.extend(self.visit(tree, Node { basis, ..node }));
            }
        }
        branches.iter_mut().for_each(|branch| branch.estimate = branch.bound + ahead);
        branches.sort_by(|a, b| b.bound.total_cmp(&a.bound));
        let best = branches.pop()?;
        tree.open.append(&mut branches);
        self.visit(tree, best)
    }
}
