//! The rest of a plan, as a problem of its own.

use decum_core::InvalidInput;

use super::Problem;
use crate::books::{self, HouseholdState, PersonState};
use crate::schedule::Schedule;
use crate::terms::{Goal, Terms};

impl Problem {
    /// The years that are left after `state`, on the rates that `terms` give for them.
    ///
    /// `terms` are those of the whole plan, and someone must be alive by them. They keep its first
    /// year, and today's dollars stay those of that year. A budget moves along the spending profile.
    /// The result is for solving and stepping: to build its terms again gives the whole plan.
    pub(crate) fn rest(mut terms: Terms, state: &HouseholdState) -> Result<Self, InvalidInput> {
        let balances = state.people().iter().map(PersonState::balances).collect();
        let schedule = Schedule::rest(&terms, state.past.clone(), balances)?;
        if schedule.years.iter().all(|year| year.profile == 0.0) {
            terms.goal = Goal::MaxBequest { spending: 0.0 };
        } else if let Goal::MaxBequest { spending } = &mut terms.goal {
            *spending *= schedule.years[0].profile / schedule.outline.profile[0];
        }
        Ok(Self { opening: books::reopen(&terms, &schedule, state), schedule, terms })
    }
}
