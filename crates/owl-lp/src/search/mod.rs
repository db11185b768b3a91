//! The search for the best plan whose taxes the program charges exactly.
//!
//! `docs/planner.md` explains it from the start.

mod dive;
mod domain;
mod improve;
mod in_order;
mod lp;
mod pseudocosts;
mod settle;
mod tidy;
mod tree;
mod violations;
mod warm;
mod waste;

use std::time::Duration;

use decum_simplex::{Basis, Status};

use self::domain::Domain;
pub(crate) use self::improve::MOST_WORK;
#[cfg(feature = "highs")]
pub(crate) use self::improve::Proof;
use self::lp::Lp;
use self::pseudocosts::Pseudocosts;
pub(crate) use self::warm::WarmStart;
use crate::Error;
use crate::model::{Aim, Corrections, Formulation};

/// A solve takes about as long as this many pivots, besides its own.
const PIVOTS_PER_SOLVE: f64 = 3.0;
/// A unit of work is one pivot in a typical program. This many rows take half its time, and this many
/// columns the other half.
const TYPICAL_SIZE: [f64; 2] = [330.0, 4000.0];

/// A gain under this share of the cost is no sign that more are to come.
const TRIFLE: f64 = 5e-5;

/// How a search reports progress, and learns that it should stop.
pub(crate) trait Watch {
    /// Called before each solve, with the `work` that this search has done.
    fn is_cancelled(&self, work: f64) -> bool;

    /// What is left of the time for an exact search.
    fn time_left(&self) -> Duration;
}

/// An optimum of the program that has no violations.
#[derive(Clone, Debug)]
pub(crate) struct Incumbent {
    pub(crate) cost: f64,
    pub(crate) x: Vec<f64>,
    pub(crate) corrections: Corrections,
    /// What a unit of cash in each year is worth to the aim.
    prices: Vec<f64>,
    /// The choices that led to it, with a side for every concave kink.
    held: Domain,
    /// The same, but on the other side of whatever it has stopped at.
    pinned: Domain,
    basis: Basis,
}

pub(crate) struct Search<'a> {
    pub(crate) model: &'a Formulation<'a>,
    pub(crate) watch: &'a dyn Watch,
    lp: Lp<'a>,
    pseudocosts: Pseudocosts,
    /// Whether charging too much tax is a violation, as charging too little always is. It is seldom
    /// worth a look before the end, except that an order of withdrawals often forces it.
    is_strict: bool,
    /// Whether it is one link of a chain, and should give up early.
    is_brief: bool,
    pub(crate) best: Option<Incumbent>,
    /// The work that had been done when it last rose by more than a trifle.
    gained_at: f64,
    pub(crate) solves: usize,
}

impl<'a> Search<'a> {
    pub(crate) fn new(
        model: &'a Formulation<'a>,
        aim: Aim,
        watch: &'a dyn Watch,
    ) -> Result<Self, Error> {
        Ok(Self {
            model,
            watch,
            lp: Lp::new(model, aim)?,
            pseudocosts: Pseudocosts::default(),
            is_strict: model.has_order(),
            is_brief: false,
            best: None,
            gained_at: 0.0,
            solves: 0,
        })
    }

    /// Turns to another aim, and returns the best that was found for the last.
    pub(crate) fn aim(&mut self, aim: Aim) -> Option<Incumbent> {
        self.lp.aim(aim);
        self.pseudocosts = Pseudocosts::default();
        self.is_strict = aim == Aim::Tidy || self.model.has_order();
        self.best.take()
    }

    /// Takes back all corrections, so that the program is a relaxation again.
    pub(crate) fn relax(&mut self) {
        self.lp.correct(&self.model.no_corrections());
    }

    pub(crate) fn pivots(&self) -> usize {
        self.lp.engine.pivots()
    }

    /// The work so far. Budgets are in these terms, so that no plan depends on a clock.
    fn work(&self) -> f64 {
        let program = &self.model.program;
        let size = program.rows.len() as f64 / TYPICAL_SIZE[0]
            + program.columns.len() as f64 / TYPICAL_SIZE[1];
        0.5 * size * (self.pivots() as f64 + PIVOTS_PER_SOLVE * self.solves as f64)
    }

    /// Solves `domain` from the current basis. Once the solve is cancelled, nothing is known.
    fn solve(&mut self, domain: &Domain, cutoff: f64) -> Status {
        if self.watch.is_cancelled(self.work()) {
            return Status::Stalled;
        }
        self.solves += 1;
        // A solve that has no solution is far quicker with some cutoff.
        match self.lp.solve(domain, cutoff.min(self.lp.highest_cost())) {
            Status::CutOff if cutoff > self.lp.highest_cost() => Status::Infeasible,
            status => status,
        }
    }

    fn restore(&mut self, basis: &Basis) {
        self.lp.engine.start_from(basis);
    }

    /// Goes back to the program and the basis of `found`.
    fn resume(&mut self, found: &Incumbent) {
        self.lp.correct(&found.corrections);
        self.restore(&found.basis);
    }

    /// Makes the optimum just found in `domain` the incumbent.
    fn accept(&mut self, domain: Domain) {
        if self.lp.engine.cost() < self.cutoff(TRIFLE) {
            self.gained_at = self.work();
        }
        let engine = &self.lp.engine;
        log::debug!(
            "incumbent of cost {} after {} solves and {:.0} work",
            engine.cost(),
            self.solves,
            self.work()
        );
        let pinned = self.pin(&domain, engine.values());
        let held = domain
            .barred
            .iter()
            .zip(&pinned.barred)
            .map(|(&chosen, &pinned)| domain::complete(chosen, pinned));
        self.best = Some(Incumbent {
            cost: engine.cost(),
            x: engine.values().to_vec(),
            corrections: self.lp.corrections().clone(),
            prices: self
                .model
                .stages
                .iter()
                .map(|stage| engine.duals()[stage.cash_row].max(0.0))
                .collect(),
            held: Domain { barred: held.collect(), zeroed: domain.zeroed.clone() },
            pinned,
            basis: engine.basis(),
        });
    }
}
