//! A state's figures for one household in one year.

use decum_core::{InvalidInput, check};

use super::allowance::{Allowance, AllowanceKind};
use super::{Exclusion, State, StateIncome, StateTerms};
use crate::data::{self, states::Item};
use crate::{BirthDate, Bracket, Brackets, TaxYear, money};

/// A person on a state return.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Filer {
    pub(super) born: BirthDate,
    pub(super) social_security: f64,
}

impl Filer {
    /// Someone with no Social Security.
    pub fn new(born: BirthDate) -> Self {
        Self { born, social_security: 0.0 }
    }

    /// The year's gross benefits, from 0 to 10¹⁵. Some states take them off an exclusion.
    pub fn social_security(self, social_security: f64) -> Self {
        Self { social_security, ..self }
    }
}

/// An income at which a state's terms change, from [`StateYear::limits`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct IncomeLimit {
    /// The federal AGI, in dollars.
    pub income: f64,
    /// Whether Social Security is left out of that.
    pub without_benefits: bool,
}

/// One state's income tax for one household in one year, from [`TaxYear::state`].
#[derive(Clone, Debug, PartialEq)]
pub struct StateYear {
    state: State,
    brackets: Brackets,
    allowances: Vec<Allowance>,
}

/// The terms at one income, apart from the brackets and the capped exclusions.
struct Totals {
    taxed: StateIncome,
    deduction: f64,
    credit: f64,
}

impl TaxYear {
    /// The income tax of `state` in this year. One filer is single, and two file jointly.
    ///
    /// # Errors
    /// Unless there are one or two `filers`, with benefits in range.
    pub fn state(&self, state: State, filers: &[Filer]) -> Result<StateYear, InvalidInput> {
        check::count("number of filers", filers.len(), 1..=2)?;
        for filer in filers {
            money("social_security", filer.social_security)?;
        }
        let (rows, growth) = self.states.rows(state, self.year, filers.len() == 2);
        let count = rows.iter().filter(|row| row.item == Item::Bracket).count();
        let mut brackets = Vec::with_capacity(count);
        let mut allowances = Vec::with_capacity(rows.len() - count);
        for row in rows.iter().filter(|row| f64::from(self.year) <= row.last_year) {
            match row.item {
                Item::Bracket => brackets.push(Bracket::new(row.amount_at(growth), row.rate)),
                Item::Allowance(kind) => {
                    allowances.extend(Allowance::resolve(kind, row, growth, self.year, filers));
                }
            }
        }
        tidy(&mut brackets);
        Ok(StateYear { state, brackets: Brackets(brackets), allowances })
    }
}

impl State {
    /// The statutes, forms and notices behind the state's figures. A state with no tax has none.
    pub fn sources(self) -> impl Iterator<Item = &'static str> {
        let mut sources: Vec<_> =
            data::bundled().states.all_rows(self).map(|row| row.source).collect();
        sources.retain(|source| !source.is_empty());
        sources.sort_unstable();
        sources.dedup();
        sources.into_iter()
    }
}

impl StateYear {
    /// The state.
    pub fn state(&self) -> State {
        self.state
    }

    /// The rates, on the federal AGI less the deductions and exclusions.
    pub fn brackets(&self) -> &Brackets {
        &self.brackets
    }

    /// The deductions, credits and exclusions that these filers may claim.
    pub fn allowances(&self) -> &[Allowance] {
        &self.allowances
    }

    /// The tax on `income`, with every income limit applied to that income.
    ///
    /// # Errors
    /// If an amount is negative, NaN or above 10¹⁵.
    pub fn income_tax(&self, income: &StateIncome) -> Result<f64, InvalidInput> {
        income.check()?;
        let mut excluded = 0.0;
        let totals = self.totals(income, |exclusion| excluded += exclusion.used(income));
        let base = totals.taxed.weigh(income) - totals.deduction - excluded;
        Ok((self.brackets.tax(base) - totals.credit).max(0.0))
    }

    /// The terms with each income limit judged on `income`, at which they give the exact tax.
    ///
    /// # Errors
    /// If an amount is negative, NaN or above 10¹⁵.
    pub fn terms_at(&self, income: &StateIncome) -> Result<StateTerms, InvalidInput> {
        income.check()?;
        let mut exclusions = Vec::new();
        let Totals { taxed, deduction, credit } =
            self.totals(income, |exclusion| exclusions.push(exclusion));
        Ok(StateTerms { taxed, deduction, exclusions, brackets: self.brackets.clone(), credit })
    }

    /// The incomes at which an allowance starts to shrink, and at which none of it is left, in no
    /// order. The two are the same for one that is lost at once.
    pub fn limits(&self) -> Vec<IncomeLimit> {
        let mut limits = Vec::new();
        for limit in self.allowances.iter().filter_map(|allowance| allowance.limit.as_ref()) {
            let incomes = [limit.start, limit.end].into_iter().filter(|income| income.is_finite());
            limits.extend(
                incomes
                    .map(|income| IncomeLimit { income, without_benefits: limit.without_benefits }),
            );
        }
        limits
    }

    /// Adds up what the limits leave of each allowance at `income`, and hands each exclusion that
    /// has a cap to `capped`.
    fn totals(&self, income: &StateIncome, mut capped: impl FnMut(Exclusion)) -> Totals {
        let agi = StateIncome::AGI.weigh(income);
        let mut totals = Totals { taxed: StateIncome::AGI, deduction: 0.0, credit: 0.0 };
        for allowance in &self.allowances {
            let left = allowance.share_left(income, agi);
            match allowance.kind {
                AllowanceKind::Deduction => totals.deduction += allowance.whole() * left,
                AllowanceKind::Credit => totals.credit += allowance.whole() * left,
                AllowanceKind::Exclusion => {
                    for claim in allowance.claims().iter().filter(|claim| claim.cap * left > 0.0) {
                        if claim.cap.is_infinite() {
                            totals.taxed.add(-left, claim.covers);
                        } else {
                            let mut covers = StateIncome::default();
                            covers.add(left, claim.covers);
                            capped(Exclusion { cap: claim.cap * left, covers });
                        }
                    }
                }
            }
        }
        totals
    }
}

/// Restores the order where an indexed start has passed a fixed one. Each keeps its step in the rate.
fn tidy(brackets: &mut Vec<Bracket>) {
    if brackets.is_empty() {
        brackets.push(Bracket::new(0.0, 0.0));
    }
    if brackets.is_sorted_by(|a, b| a.start < b.start) {
        return;
    }
    for index in (1..brackets.len()).rev() {
        brackets[index].rate -= brackets[index - 1].rate;
    }
    brackets.sort_by(|a, b| a.start.total_cmp(&b.start));
    for index in 1..brackets.len() {
        brackets[index].rate += brackets[index - 1].rate;
    }
    brackets.dedup_by(|later, earlier| {
        let same = later.start == earlier.start;
        if same {
            earlier.rate = later.rate;
        }
        same
    });
}
