//! Stress tests: one household in many futures.
//!
//! A [`Stress`] runs a [`Problem`] through [`Scenarios`], in parallel, in one of two [`Mode`]s. With
//! hindsight, each scenario is optimised knowing all its returns, which no retiree can do. With
//! re-planning, each January's decisions rest only on the past and on expected returns. Results are
//! in today's dollars, and do not depend on the number of threads.
//!
//! # See what hindsight is worth
//!
//! ```
//! use owl_lp::stress::{Mode, Scenarios, Stress};
//! use owl_lp::{Account, BirthDate, Person, Problem, Rates};
//!
//! let ann = Person::new("Ann", BirthDate::new(1950, 7, 8)?, 88).balance(Account::TaxDeferred, 700_000.0);
//! let problem = Problem::builder(2026, ann, Rates::constant(0.065, 0.045, 0.035, 0.025)).build()?;
//! let scenarios = Scenarios::us_history_from(1964..=1973);
//!
//! let known = Stress::new(Mode::Hindsight).run(&problem, &scenarios)?;
//! let lived = Stress::new(Mode::Replan).run(&problem, &scenarios)?;
//! let worst_year = lived.sample(|outcome| outcome.lowest_spending);
//! assert!(worst_year.median() < known.sample(|outcome| outcome.spending).median());
//!
//! // Does a budget hold?
//! let budget = Stress::new(Mode::Replan).budget(30_000.0, &problem, &scenarios)?;
//! assert_eq!(budget.success_rate(), 1.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod future;
mod outcome;
mod parallel;
mod questions;
mod replan;
mod sample;
mod scenarios;
mod setbacks;

use std::ops::ControlFlow;

use decum_core::{LifeTable, Progress, check};

use self::future::Setup;
pub use self::outcome::{Outcome, Outcomes, Trial, Unsolved, YearOutcome};
pub use self::questions::{ConversionWorth, FrontierPoint};
pub use self::sample::Sample;
pub use self::scenarios::{Assets, Scenarios};
pub use self::setbacks::{Setback, SetbackKind};
use crate::{Error, Problem, Rates};

/// What the household knows when it decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// Every return and each date of death, from the start. This is Owl's stress test, and it
    /// flatters a plan. It bounds what can be kept up: without it, a household that leaves as much does
    /// no better in its leanest year. Its mean year can be better, as it spends windfalls when they come.
    Hindsight,
    /// Only the past. Each January the household plans on expected returns, makes the first year's
    /// moves alone, and meets the real returns. Any tax beyond what it expected is settled a year
    /// later. It takes one solve for each year of each scenario.
    Replan,
}

/// The settings of a stress test. Setters never fail; each run checks them all.
///
/// Work is shared among the threads of rayon's current pool.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Stress {
    mode: Mode,
    seed: u64,
    expected: Option<Rates>,
    income_margin: f64,
    life_tables: Option<Vec<LifeTable>>,
}

impl Stress {
    /// A test in `mode`, with the problem's own lifespans.
    pub fn new(mode: Mode) -> Self {
        Self { mode, seed: 0, expected: None, income_margin: 0.0, life_tables: None }
    }

    /// The seed of random returns and lifespans. Default 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The rates that the household expects in each year. Default: [`Problem::mean_rates`].
    pub fn expected_rates(self, rates: Rates) -> Self {
        Self { expected: Some(rates), ..self }
    }

    /// When it re-plans, the household allows for this much more ordinary income in the coming year than
    /// it expects, in today's dollars up to $1 million. Default 0.
    ///
    /// A plan stops just short of the cliffs in Medicare's surcharges and in the marketplace's credit.
    /// Without a margin, a little more interest or less inflation than expected takes it over them.
    pub fn income_margin(self, income_margin: f64) -> Self {
        Self { income_margin, ..self }
    }

    /// Draws each scenario's deaths from these tables, one for each person, in order.
    ///
    /// Nobody passes 120, and the household lasts 2 to [`Problem::MAX_YEARS`] years. When it
    /// re-plans, it plans for each person's stated last age or, once that is later, for their life
    /// expectancy. Allocations and the spending profile run as if everyone lived to their stated age.
    pub fn random_lifespans(self, tables: impl IntoIterator<Item = LifeTable>) -> Self {
        Self { life_tables: Some(tables.into_iter().take(3).collect()), ..self }
    }

    /// Pursues the problem's goal in every scenario. Where the goal is out of reach the household
    /// gives way, and the outcome has a [`Setback`].
    ///
    /// # Errors
    /// If a setting or the scenarios are out of range, or no scenario could be solved.
    pub fn run(&self, problem: &Problem, scenarios: &Scenarios) -> Result<Outcomes, Error> {
        self.run_with_progress(problem, scenarios, |_| ControlFlow::Continue(()))
    }

    /// As [`run`](Self::run), reporting to `progress` the share of scenarios that is done.
    ///
    /// # Errors
    /// As for `run`, and [`Error::Cancelled`] if `progress` breaks.
    pub fn run_with_progress(
        &self,
        problem: &Problem,
        scenarios: &Scenarios,
        mut progress: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Outcomes, Error> {
        let setup = Setup::new(self, problem, scenarios)?;
        let outcome = |index| setup.trial(index).map(|trial| trial.outcome);
        let results = parallel::map(setup.count, outcome, &mut progress).ok_or(Error::Cancelled)?;
        Outcomes::new(problem.first_year(), results)
    }

    /// Runs the scenario at `index` alone, and keeps its books.
    ///
    /// # Errors
    /// As for [`run`](Self::run), or if there is no such scenario.
    pub fn trial(
        &self,
        problem: &Problem,
        scenarios: &Scenarios,
        index: usize,
    ) -> Result<Trial, Error> {
        let setup = Setup::new(self, problem, scenarios)?;
        setup.trial(check::count("index", index, 0..=setup.count - 1)?)
    }
}
