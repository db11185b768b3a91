//! From one node down to a plan, choosing a violation and a side of it at each step.

use super::Search;
use super::tree::{Node, Tree};
use super::violations::Violation;

/// Rises in cost below this share of it all count the same in choosing.
const LEAST_RISE: f64 = 1e-6;

/// A violation to branch on.
struct Choice {
    violation: Violation,
    score: f64,
    /// Its sides that have promise, if they have been solved.
    children: Option<Vec<Node>>,
}

impl Search<'_> {
    /// Goes down from `node`, which has just been solved. Each step chooses a side, so it ends.
    pub(super) fn dive(&mut self, tree: &mut Tree, mut node: Node) {
        for step in 0.. {
            let all = self.violations();
            if all.is_empty() {
                return self.accept(node.domain);
            }
            let least = tree.effort.rounding * node.bound.abs();
            let mut large: Vec<Violation> =
                all.iter().filter(|one| one.worth > least).copied().collect();
            node.estimate =
                node.bound + large.iter().map(|one| self.pseudocosts.least(one)).sum::<f64>();
            let is_hopeless = node.estimate > self.cutoff(tree.effort.gap);
            if step > 0
                && is_hopeless
                && tree.open.iter().any(|other| other.estimate < node.estimate)
            {
                return tree.open.push(node);
            }

            let next = if let Some(chain) = all.iter().filter_map(|one| one.chain).min() {
                self.choose_switch(tree, node, chain)
            } else if all.iter().any(|one| one.doubt < tree.effort.doubt) {
                let slight = all
                    .into_iter()
                    .filter(|one| one.doubt < tree.effort.doubt || one.worth <= least)
                    .collect();
                self.round(tree, node, slight)
            } else if large.is_empty() {
                self.round(tree, node, all)
            } else {
                large.sort_by(|a, b| b.worth.total_cmp(&a.worth));
                self.branch(tree, node, &large)
            };
            let Some(next) = next else { return };
            node = next;
        }
    }

    /// Takes the nearer side of every one of `violations`, and returns that node, solved.
    fn round(&mut self, tree: &mut Tree, node: Node, violations: Vec<Violation>) -> Option<Node> {
        let mut rounded = node.clone();
        violations.iter().for_each(|one| rounded.domain.keep(one.split, one.side));
        let next = self.visit(tree, rounded);
        if next.is_none() && self.best.is_none() {
            return self.branch(tree, node, &violations);
        }
        tree.dropped = tree.dropped.min(node.bound);
        next
    }

    /// The violation whose two sides raise the cost most, of `violations` in order of worth.
    fn choose(&mut self, tree: &mut Tree, node: &Node, violations: &[Violation]) -> Option<Choice> {
        let least = LEAST_RISE * node.bound.abs();
        let score = |rises: [f64; 2]| rises[0].max(least) * rises[1].max(least);
        let (known, untried): (Vec<&Violation>, Vec<_>) =
            violations.iter().partition(|one| self.pseudocosts.is_known(one));
        let guessed = known.into_iter().map(|violation| Choice {
            violation: *violation,
            score: score(self.pseudocosts.guess(violation)),
            children: None,
        });
        let mut best = guessed.max_by(|a, b| a.score.total_cmp(&b.score));
        // Trying both sides of more than one at each step finds no better plans for the work.
        if let Some(&violation) = untried.first() {
            let sides = [1 - violation.side, violation.side];
            let children: Vec<Node> = sides
                .into_iter()
                .filter_map(|side| self.visit(tree, node.child(violation, side)))
                .collect();
            let score = match &children[..] {
                [far, near] => score([far.bound - node.bound, near.bound - node.bound]),
                _ => f64::INFINITY,
            };
            if best.as_ref().is_none_or(|best| score >= best.score) {
                best = Some(Choice { violation: *violation, score, children: Some(children) });
            }
        }
        best
    }

    /// Leaves one side of a violation in `tree`, and returns the likelier side, solved.
    fn branch(&mut self, tree: &mut Tree, node: Node, violations: &[Violation]) -> Option<Node> {
        let Choice { violation, children, .. } = self.choose(tree, &node, violations)?;
        let others = violations.iter().filter(|one| one.split != violation.split);
        let ahead: f64 = others.map(|one| self.pseudocosts.least(one)).sum();
        let mut children = match children {
            Some(children) => children,
            None => {
                let rises = self.pseudocosts.guess(&violation);
                let side = usize::from(rises[1] < rises[0]);
                let other = node.child(&violation, 1 - side);
                let likely = node.bound + rises[1 - side];
                let first = self.visit(tree, node.child(&violation, side));
                let is_as_guessed = first
                    .as_ref()
                    .is_some_and(|first| first.bound <= likely + LEAST_RISE * likely.abs());
                if is_as_guessed || (first.is_none() && self.best.is_some()) {
                    tree.open.push(Node { estimate: likely + ahead, ..other });
                    return first;
                }
                first.into_iter().chain(self.visit(tree, other)).collect()
            }
        };
        children.iter_mut().for_each(|child| child.estimate = child.bound + ahead);
        children.sort_by(|a, b| b.bound.total_cmp(&a.bound));
        let best = children.pop()?;
        tree.open.append(&mut children);
        self.visit(tree, best)
    }
}
