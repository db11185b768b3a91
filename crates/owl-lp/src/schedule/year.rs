//! The household in one year.

use crate::terms::ACCOUNTS;
use std::sync::Arc;

use owl_tax::state::StateYear;
use owl_tax::{FilingStatus, IncomeTax, TaxReturn, TaxYear};

use super::health::Premiums;
use super::holdings::Sales;
use super::{Marketplace, Member, Past, bounded};
use crate::terms::YearRates;

#[derive(Clone, Debug)]
pub(crate) struct Year {
    /// Shared, as a year on other returns but the same inflation has the same law.
    pub(crate) law: Arc<TaxYear>,
    pub(crate) rates: YearRates,
    /// The price level on January 1 (γ).
    pub(crate) prices: f64,
    /// The spending profile (ξ).
    pub(crate) profile: f64,
    /// What the goal counts a dollar of this year's real spending for.
    pub(crate) discount: f64,
    pub(crate) status: FilingStatus,
    pub(crate) seniors: usize,
    pub(crate) payroll_tax: f64,
    /// The state's income tax, if it has one.
    pub(crate) state: Option<StateYear>,
    pub(crate) premiums: Premiums,
    pub(crate) marketplace: Option<Marketplace>,
    /// What an HSA may pay for besides Medicare.
    pub(crate) medical_expenses: f64,
    pub(crate) debt_payments: f64,
    pub(crate) sales: Sales,
    pub(crate) people: Vec<Member>,
    /// The person who dies at the end of the year and leaves a survivor.
    pub(crate) dying: Option<usize>,
    /// What the year hands on to the next.
    pub(crate) after: Past,
    /// No plan has more than this on January 1, with the year's income and contributions.
    pub(crate) most_wealth: f64,
    /// No plan has more than this in tax-deferred accounts on January 1.
    pub(crate) most_deferred: f64,
}

impl Year {
    /// What a dollar becomes in the account that does best.
    pub(crate) fn best_growth(&self) -> f64 {
        self.most(|member| {
            ACCOUNTS.iter().map(|&account| member.growth[account]).fold(0.0, f64::max)
        })
    }

    pub(crate) fn sum(&self, amount: impl Fn(&Member) -> f64) -> f64 {
        self.people.iter().map(amount).sum()
    }

    pub(crate) fn most(&self, amount: impl Fn(&Member) -> f64) -> f64 {
        self.people.iter().map(amount).fold(0.0, f64::max)
    }

    /// Cash that comes in whatever is decided, less debt payments.
    pub(crate) fn income(&self) -> f64 {
        self.sum(|member| member.taxed_income() + member.social_security + member.big_ticket)
            + self.sales.proceeds
            - self.debt_payments
    }

    /// Adds untaxed cash or, if `amount` is negative, a bill.
    pub(crate) fn add_cash(&mut self, amount: f64) {
        if let Some(member) = self.people.iter_mut().find(|member| member.alive) {
            member.big_ticket += amount;
        }
    }

    /// What the taxable accounts may hold and still count as used up. A deposit is shared, so one
    /// person's safety net can take money to the other too.
    pub(crate) fn taxable_allowance(&self) -> f64 {
        let deposit = |one: &Member| {
            if one.deposit_share > 0.0 { one.reserve() / one.deposit_share } else { 0.0 }
        };
        self.sum(Member::reserve).max(self.most(deposit))
    }

    /// The ordinary income that no decision changes, without Social Security. It may be negative.
    pub(crate) fn fixed_ordinary(&self) -> f64 {
        self.sum(|member| member.taxed_income() + member.taxed_charitable) + self.sales.ordinary
    }

    /// The part of that which counts for NIIT.
    pub(crate) fn fixed_investment(&self) -> f64 {
        self.sum(|member| member.investment_income) + self.sales.ordinary
    }

    /// The income that sets the marketplace's credit.
    pub(crate) fn marketplace_magi(&self, ordinary: f64, qualified: f64) -> f64 {
        ordinary.max(0.0) + qualified + self.sum(|member| member.social_security)
    }

    /// The year's return, where `investment` is the part of `ordinary` that counts for NIIT. Amounts
    /// are kept within what `owl-tax` accepts.
    pub(crate) fn tax_return(&self, ordinary: f64, investment: f64, qualified: f64) -> TaxReturn {
        let interest = investment.min(ordinary.max(0.0));
        TaxReturn::new(self.status)
            .seniors(self.seniors)
            .social_security(bounded(self.sum(|member| member.social_security)))
            .ordinary_income(bounded(ordinary - interest))
            .interest(bounded(interest))
            .qualified_income(bounded(qualified))
    }

    /// The federal tax on that return.
    pub(crate) fn tax(&self, ordinary: f64, investment: f64, qualified: f64) -> IncomeTax {
        let tax_return = self.tax_return(ordinary, investment, qualified);
        self.law.income_tax(&tax_return).expect("the amounts are bounded")
    }

    /// The year's Medicare premiums and their tier, given the MAGI of two years before.
    pub(crate) fn medicare(&self, earlier_magi: f64) -> (f64, usize) {
        self.premiums.cost(&self.law, earlier_magi)
    }
}
