//! The state's income tax.

use decum_core::InvalidInput;
use owl_tax::TaxYear;
use owl_tax::state::{Filer, StateIncome, StateYear};

use super::{Member, Year, bounded};
use crate::terms::Terms;

/// The tax that `people` face in the year of `law`, if there is any.
pub(super) fn state_year(
    terms: &Terms,
    law: &TaxYear,
    people: &[Member],
) -> Result<Option<StateYear>, InvalidInput> {
    let Some(state) = terms.state_in(law.year()) else { return Ok(None) };
    let living = terms.people.iter().zip(people).filter(|(_, member)| member.alive);
    let filers = living
        .map(|(person, member)| Filer::new(person.born).social_security(member.social_security));
    let law = law.state(state, &filers.collect::<Vec<_>>())?;
    Ok(law.brackets().as_slice().iter().any(|bracket| bracket.rate > 0.0).then_some(law))
}

impl Year {
    /// The indices of the people on the return.
    pub(crate) fn filers(&self) -> impl Iterator<Item = usize> {
        (0..self.people.len()).filter(|&i| self.people[i].alive)
    }

    /// The amounts on the state's return that no decision changes.
    pub(crate) fn fixed_state_income(&self) -> StateIncome {
        let mut income = StateIncome::default();
        for (filer, i) in income.people.iter_mut().zip(self.filers()) {
            filer.pension = bounded(self.people[i].pension + self.people[i].annuity);
        }
        income.other =
            bounded(self.fixed_ordinary() - self.sum(|member| member.pension + member.annuity));
        income.gains = self.sales.gains;
        income
    }

    /// The state's tax. Amounts are kept within what `owl-tax` accepts.
    pub(crate) fn state_tax(&self, mut income: StateIncome) -> f64 {
        let Some(state) = &self.state else { return 0.0 };
        let StateIncome {
            people, interest, dividends, gains, taxable_benefits, federal_tax, ..
        } = &mut income;
        let moves = people.iter_mut().flat_map(|one| [&mut one.withdrawals, &mut one.conversions]);
        for amount in moves.chain([interest, dividends, gains, taxable_benefits, federal_tax]) {
            *amount = bounded(*amount);
        }
        state.income_tax(&income).expect("the amounts are bounded")
    }
}
