//! The ways to keep a problem's books: by the year, by a strategy, or from a list of decisions.

use decum_core::InvalidInput;

use super::Problem;
use crate::books::{
    Decisions, HouseholdState, Ledger, PersonDecisions, ReplayError, Step, YearDecisions,
};
use crate::terms::YearRates;

impl Problem {
    /// Follows `decisions` year by year, computing balances, taxes and spending with `owl-tax`.
    ///
    /// The goal and the spending profile play no part, so this scores any strategy, yours included.
    ///
    /// # Errors
    /// If the decisions do not have the shape of [`Decisions::none`], an amount is not from 0 to
    /// [`MAX_WEALTH`](Self::MAX_WEALTH), a stock share is not from 0 to 1, or they break a
    /// [`Rule`](crate::Rule) by more than 50 cents.
    pub fn replay(&self, decisions: &Decisions) -> Result<Ledger, ReplayError> {
        decisions.check(self.years(), self.people().len())?;
        self.follow(|n, state, rates| self.step(state, &decisions.years[n], rates))
    }

    /// As [`replay`](Self::replay), with each year's moves chosen by `strategy`. It is given the
    /// household's state on January 1, and moves that do nothing, to fill in.
    ///
    /// ```
    /// use owl_lp::{Account, BirthDate, Person, Problem, Rates};
    ///
    /// let ann = Person::new("Ann", BirthDate::new(1955, 3, 1)?, 90).balance(Account::TaxDeferred, 900_000.0);
    /// let problem = Problem::builder(2026, ann, Rates::constant(0.065, 0.045, 0.035, 0.025)).build()?;
    ///
    /// // Take 30,000 or the RMD, whichever is more.
    /// let ledger = problem.replay_with(|state, moves| {
    ///     let required = state.people()[0].required_distribution();
    ///     moves.people[0].withdrawals.tax_deferred = required.max(30_000.0);
    /// })?;
    /// let taken = |n: usize| ledger.years[n].people[0].withdrawals.tax_deferred.round();
    /// assert_eq!([taken(0), taken(1), taken(2)], [30_000.0, 30_000.0, 35_210.0]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for `replay`. The strategy is not called again after the year at fault.
    pub fn replay_with(
        &self,
        mut strategy: impl FnMut(&HouseholdState, &mut YearDecisions),
    ) -> Result<Ledger, ReplayError> {
        self.follow(|_, state, rates| {
            let mut moves = YearDecisions::none(self);
            strategy(state, &mut moves);
            self.step(state, &moves, rates)
        })
    }

    /// The household on the first January 1, from which to [`step`](Self::step).
    pub fn opening_state(&self) -> HouseholdState {
        self.opening.clone()
    }

    /// Keeps the books of one year: from `state` on January 1, the household makes `moves` and then
    /// meets `rates`.
    ///
    /// The rates need not be the problem's. Brackets, benefits, premiums, indexed amounts and Roth
    /// locks follow the rates that led to `state`, so a chain of steps gives the books of a problem
    /// built on those rates. Only the opening balances differ, and only where
    /// [`year_elapsed`](crate::ProblemBuilder::year_elapsed) has discounted them at this problem's
    /// first return.
    ///
    /// Spending is what is left after the year's tax, which depends on the year's interest. The rules
    /// on [cash](crate::Rule::Cash) and [safety nets](crate::Rule::SafetyNet) are judged on `rates`
    /// too, so moves that pass on some rates may fail on others. `state` can be used again.
    ///
    /// # Errors
    /// - If `state` is [final](HouseholdState::is_final), or is not of this problem or a clone.
    /// - If `moves` do not have the shape of [`YearDecisions::none`], or fail as in
    ///   [`replay`](Self::replay).
    /// - If a rate is outside the range of [`YearRates`], or the rates take the price level outside
    ///   0.01 to 10,000, an asset above [`MAX_WEALTH`](Self::MAX_WEALTH) or savings above 10¹⁵.
    pub fn step(
        &self,
        state: &HouseholdState,
        moves: &YearDecisions,
        rates: YearRates,
    ) -> Result<Step, ReplayError> {
        self.books().step(state, moves, rates)
    }

    /// What the heirs would get if the plan ended at `state`: savings after their tax and any debts,
    /// in today's dollars. For a final state this is [`Ledger::bequest`].
    ///
    /// # Errors
    /// If `state` is not of this problem or a clone.
    pub fn bequest(&self, state: &HouseholdState) -> Result<f64, InvalidInput> {
        self.books().check_owner(state)?;
        Ok(self.books().bequest(state))
    }

    /// The ledger of one `step` for each year, which is given its index, state and own rates.
    fn follow(
        &self,
        mut step: impl FnMut(usize, &HouseholdState, YearRates) -> Result<Step, ReplayError>,
    ) -> Result<Ledger, ReplayError> {
        let (mut state, mut years) = (self.opening_state(), Vec::with_capacity(self.years()));
        for (n, year) in self.schedule.years.iter().enumerate() {
            let Step { entry, next } = step(n, &state, year.rates)?;
            years.push(entry);
            state = next;
        }
        Ok(self.books().close(years, &state))
    }
}

impl Decisions {
    /// Doing nothing in every year of `problem`: a form to fill in.
    pub fn none(problem: &Problem) -> Self {
        Self { years: vec![YearDecisions::none(problem); problem.years()] }
    }
}

impl YearDecisions {
    /// Doing nothing in one year of `problem`: a form to fill in.
    pub fn none(problem: &Problem) -> Self {
        Self { people: vec![PersonDecisions::default(); problem.people().len()], deposit: 0.0 }
    }
}
