//! What the program optimises, as the costs and bounds of its columns.

use super::expr::Term;
use super::{Formulation, ties};
use crate::Goal;

/// Outside money costs this much more for each year that it comes early, beyond what it could earn.
const EARLY_MONEY: f64 = 1.02;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Aim {
    /// The problem's goal.
    Goal,
    /// The goal, and then the preferences that break ties.
    Tidy,
    /// The least change in conversions from year to year, for an objective of at least so many units.
    Steady(f64),
    /// The first year's spending, with no bequest.
    Spending,
    /// The bequest, with no spending.
    Bequest,
    /// The least outside money that pays the bills, with no spending or bequest.
    Solvency,
}

/// Costs and bounds of all columns.
#[derive(Clone, Debug)]
pub(crate) struct Objective {
    pub(crate) cost: Vec<f64>,
    pub(crate) lower: Vec<f64>,
    pub(crate) upper: Vec<f64>,
}

impl Formulation<'_> {
    pub(crate) fn objective(&self, aim: Aim) -> Objective {
        let mut cost = vec![0.0; self.program.columns.len()];
        let (mut lower, mut upper) = (self.program.lower.clone(), self.program.upper.clone());
        if let Aim::Goal | Aim::Tidy | Aim::Steady(_) = aim {
            match self.problem.goal() {
                Goal::MaxSpending { bequest } => lower[self.bequest] = bequest / self.unit,
                Goal::MaxBequest { spending } => {
                    (lower[self.spending], upper[self.spending]) =
                        (spending / self.unit, spending / self.unit);
                }
            }
        }
        match aim {
            Aim::Goal => cost[self.value] = -1.0,
            Aim::Tidy => {
                self.add_preferences(&mut cost);
                cost[self.value] = -ties::GOAL;
            }
            Aim::Steady(least) => {
                self.changes
                    .iter()
                    .flat_map(|change| change.columns)
                    .for_each(|column| cost[column] = 1.0);
                (cost[self.value], lower[self.objective]) =
                    (-super::steady::VALUE_WEIGHT, least.max(0.0));
            }
            Aim::Spending => cost[self.spending] = -1.0,
            Aim::Bequest => (cost[self.bequest], upper[self.spending]) = (-1.0, 0.0),
            Aim::Solvency => {
                let mut price = 1.0;
                for (n, stage) in self.stages.iter().enumerate() {
                    for &column in &stage.shortfalls {
                        (cost[column], upper[column]) = (price, f64::INFINITY);
                    }
                    let (year, next_prices) =
                        (stage.surface.year, self.problem.schedule.prices_after(n));
                    let growth = year.best_growth();
                    // After a year in which everything is lost, later money costs no more than this.
                    price /= (EARLY_MONEY * growth * year.prices / next_prices).max(0.1);
                }
            }
        }
        Objective { cost, lower, upper }
    }

    fn add_preferences(&self, cost: &mut [f64]) {
        for &(term, weight) in &self.preferences.terms {
            match term {
                Term::Column(column) => cost[column as usize] += weight / self.unit,
                Term::Mean { year, amount } => {
                    let stage = &self.stages[year as usize];
                    for (cost, corner) in cost[stage.columns.clone()].iter_mut().zip(&stage.corners)
                    {
                        *cost += weight / self.unit * corner.weight * corner.charged[amount];
                    }
                }
                // Only gains have such terms, and their tax is on the corners.
                Term::Product { .. } => {}
            }
        }
    }
}
