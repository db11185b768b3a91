//! The problem as a linear program, with the either-or conditions that make it exact.

mod accounts;
mod build;
mod corrections;
mod curve;
mod export;
mod kinks;
mod mesh;
mod mps;
mod order;
mod program;
mod state;
mod taxes;

use std::ops::Range;

use sprs::CsMat;

use self::corrections::GainShares;
pub(crate) use self::corrections::{Corrections, Tilt};
pub use self::export::{Column, Model};
pub(crate) use self::kinks::{Costs, Point};
pub(crate) use self::program::{Expr, Label, Program};
use self::taxes::Taxes;
use crate::problem::ACCOUNTS;
use crate::{
    ByAccount, Decisions, Goal, Ledger, PersonDecisions, Problem, WithdrawalOrder, YearDecisions,
};

/// One bit for each kink of a year.
pub(crate) type Bits = u128;

/// Whether the model has the parts that only high incomes need. Without them it charges no AMT and
/// only part of NIIT, so it is a relaxation, and is exact for a plan that owes neither.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Detail {
    Common,
    Full,
}

/// What the program optimises.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Aim {
    /// The problem's goal.
    Goal,
    /// The goal up to this value, in units, and then the preferences that break ties.
    Tidy(f64),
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

/// A corner of a year's mesh.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Corner {
    pub(crate) point: Point,
    /// The weight that one unit of its column stands for.
    pub(crate) weight: f64,
    /// The kinks that it is strictly below, and strictly above.
    pub(crate) signs: [Bits; 2],
}

/// Two sets of columns, of which one must be all zero.
#[derive(Clone, Debug)]
pub(crate) struct Either {
    pub(crate) year: usize,
    /// The sum of each set, in nominal dollars.
    pub(crate) sides: [Expr; 2],
    pub(crate) kind: Kind,
}

/// What an [`Either`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A tax that is the smaller of two amounts. The choice matters no more than the sums suggest.
    Minimum,
    /// A bend in a convex tax. Ignoring it can only overpay.
    Bend,
    Exclusion,
    /// One of a chain of rules on the order of withdrawals, with one link a year. The first side is
    /// a withdrawal, and the second is what must be used up before it.
    Order(usize),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Moves {
    pub(crate) balances: ByAccount<Expr>,
    pub(crate) withdrawals: ByAccount<Expr>,
    pub(crate) conversion: Expr,
    /// The gain that a dollar sold is charged for, before any correction.
    gain_share: f64,
    /// The tax-deferred withdrawal beyond the RMD.
    voluntary: Expr,
    /// What the taxable and tax-deferred accounts hold after the moves.
    taxable_kept: Expr,
    deferred_kept: Expr,
}

/// One year of the model. Expressions are in nominal dollars.
#[derive(Clone, Debug)]
pub(crate) struct Stage<'a> {
    pub(crate) costs: Costs<'a>,
    pub(crate) corners: Vec<Corner>,
    pub(crate) columns: Range<usize>,
    pub(crate) cash_row: usize,
    /// The columns of outside money, which only [`Aim::Solvency`] allows.
    pub(crate) shortfalls: Vec<usize>,
    gain_correction: Option<usize>,
    people: Vec<Moves>,
    deposit: Expr,
    spending: Expr,
    taxes: Taxes,
    medicare: Expr,
}

#[derive(Clone, Debug)]
pub(crate) struct Formulation<'a> {
    pub(crate) problem: &'a Problem,
    detail: Detail,
    pub(crate) program: Program,
    pub(crate) matrix: CsMat<f64>,
    pub(crate) stages: Vec<Stage<'a>>,
    pub(crate) eithers: Vec<Either>,
    /// Today's dollars in one unit of a column.
    pub(crate) unit: f64,
    /// The columns of the first year's spending, the bequest and the value of the goal.
    spending: usize,
    bequest: usize,
    pub(crate) value: usize,
    /// The cost, in today's dollars, that decides between plans of equal value.
    preferences: Expr,
}

/// How much more the goal counts than the preferences that break ties.
const GOAL_PRIORITY: f64 = 1e5;

impl Formulation<'_> {
    pub(crate) fn objective(&self, aim: Aim) -> Objective {
        let zeros = vec![0.0; self.program.columns.len()];
        let Objective { mut cost, mut lower, mut upper } = Objective {
            cost: zeros,
            lower: self.program.lower.clone(),
            upper: self.program.upper.clone(),
        };
        if let Aim::Goal | Aim::Tidy(_) = aim {
            match self.problem.goal() {
                Goal::MaxSpending { bequest } => lower[self.bequest] = bequest / self.unit,
                Goal::MaxBequest { spending } => {
                    lower[self.spending] = spending / self.unit;
                    upper[self.spending] = spending / self.unit;
                }
            }
        }
        match aim {
            Aim::Goal => cost[self.value] = -1.0,
            Aim::Tidy(value) => {
                self.preferences
                    .terms
                    .iter()
                    .for_each(|&(column, weight)| cost[column] += weight / self.unit);
                cost[self.value] = -GOAL_PRIORITY;
                upper[self.value] = value.max(0.0);
            }
            Aim::Spending => cost[self.spending] = -1.0,
            Aim::Bequest => {
                cost[self.bequest] = -1.0;
                upper[self.spending] = 0.0;
            }
            Aim::Solvency => {
                // Early money costs more than it could grow to, so it comes when it is needed.
                let mut price = 1.0;
                for (n, stage) in self.stages.iter().enumerate() {
                    for &column in &stage.shortfalls {
                        (cost[column], upper[column]) = (price, f64::INFINITY);
                    }
                    let (year, next_prices) =
                        (stage.costs.year, self.problem.schedule.prices_after(n));
                    let growth = year.most(|member| {
                        ACCOUNTS.iter().map(|&account| member.growth[account]).fold(0.0, f64::max)
                    });
                    price /= 1.02 * growth * year.prices / next_prices;
                }
            }
        }
        Objective { cost, lower, upper }
    }

    /// Whether overpaying tax could help, by emptying an account that must be used up first.
    pub(crate) fn rewards_waste(&self) -> bool {
        self.problem.terms.withdrawal_order == WithdrawalOrder::TaxableFirst
    }

    /// Today's dollars of the reported objective in one unit of the goal's value.
    pub(crate) fn objective_scale(&self) -> f64 {
        match self.problem.goal() {
            Goal::MaxSpending { .. } => self.unit / self.problem.schedule.profile_total(),
            Goal::MaxBequest { .. } => self.unit,
        }
    }

    pub(crate) fn decisions(&self, x: &[f64]) -> Decisions {
        let amount =
            |expr: &Expr| Some(expr.value(x)).filter(|&amount| amount > 1e-6).unwrap_or(0.0);
        let person = |moves: &Moves| PersonDecisions {
            withdrawals: ByAccount::from_fn(|account| amount(&moves.withdrawals[account])),
            conversion: amount(&moves.conversion),
            stock_shares: ByAccount::default(),
        };
        let year = |stage: &Stage| YearDecisions {
            people: stage.people.iter().map(person).collect(),
            deposit: amount(&stage.deposit),
        };
        Decisions { years: self.stages.iter().map(year).collect() }
    }

    /// The largest difference, in nominal dollars, between the program's figures and the ledger's.
    pub(crate) fn audit(&self, x: &[f64], ledger: &Ledger) -> f64 {
        let mut worst = (x[self.bequest] * self.unit - ledger.bequest).abs()
            * self.problem.schedule.final_prices;
        let mut compare =
            |expr: &Expr, replayed: f64| worst = worst.max((expr.value(x) - replayed).abs());
        for (stage, year) in self.stages.iter().zip(&ledger.years) {
            compare(&stage.spending, year.spending);
            compare(
                &stage.taxes.federal,
                year.ordinary_tax + year.gains_tax + year.amt + year.niit,
            );
            compare(&stage.taxes.other, year.marketplace + year.state_tax);
            compare(&stage.medicare, year.medicare);
            for (moves, person) in stage.people.iter().zip(&year.people) {
                for account in ACCOUNTS {
                    compare(&moves.balances[account], person.balances[account]);
                }
            }
        }
        worst
    }
}
