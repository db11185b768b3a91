//! The books of a plan.

use crate::terms::ByAccount;

/// A plan's books, year by year, as [`Problem::replay`](crate::Problem::replay) computes them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ledger {
    /// The people's names, in the order of each year's `people`.
    pub names: Vec<String>,
    /// The years, in nominal dollars.
    pub years: Vec<LedgerYear>,
    /// The sum of all years' spending, in today's dollars.
    pub lifetime_spending: f64,
    /// The savings left at the end, after the heirs' tax and any debts, in today's dollars.
    pub bequest: f64,
    /// What goes to others than the spouse at the first death, after their tax, in today's dollars.
    pub partial_bequest: f64,
    /// What is still owed at the end, in today's dollars.
    pub debts_left: f64,
    /// What the assets that were never sold are worth at the end, in today's dollars.
    pub assets_kept: f64,
}

/// One year of a [`Ledger`].
///
/// Each person's [`income`](PersonYear::income) and withdrawals, and sales of assets, add up to
/// spending, deposits, [`taxes`](Self::taxes), premiums and debt payments.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LedgerYear {
    /// The calendar year.
    pub year: i32,
    /// How many of this entry's dollars make one of today's on January 1 (γ).
    pub price_level: f64,
    /// One entry for each person, living or not.
    pub people: Vec<PersonYear>,
    /// What is left to spend (g).
    pub spending: f64,
    /// Interest earned in taxable accounts.
    pub interest: f64,
    /// Qualified dividends and realised gains (Q).
    pub qualified_income: f64,
    /// The taxable part of Social Security.
    pub taxable_benefits: f64,
    /// Adjusted gross income, which is also the MAGI.
    pub agi: f64,
    /// AGI less deductions, or 0.
    pub taxable_income: f64,
    /// Regular tax on ordinary income (T).
    pub ordinary_tax: f64,
    /// Regular tax on dividends and gains (U).
    pub gains_tax: f64,
    /// Alternative minimum tax.
    pub amt: f64,
    /// Net investment income tax.
    pub niit: f64,
    /// State income tax.
    pub state_tax: f64,
    /// The employee's payroll tax.
    pub payroll_tax: f64,
    /// The penalty on early withdrawals (P).
    pub penalty: f64,
    /// Medicare premiums, with surcharges (m).
    pub medicare: f64,
    /// Marketplace premiums, after the credit.
    pub marketplace: f64,
    /// Payments on debts, with any that are paid off.
    pub debt_payments: f64,
    /// What sales of assets bring, after commissions.
    pub asset_sales: f64,
    /// The IRMAA tier paid this year, where 0 means no surcharge.
    pub irmaa_tier: usize,
    /// Federal income tax on one more dollar of ordinary income, with its effects on taxable benefits,
    /// deductions, gains, NIIT and AMT. It leaves out penalties, premiums and surcharges.
    pub marginal_rate: f64,
    /// The same for one more dollar of long-term gains.
    pub marginal_gains_rate: f64,
}

/// One person's part of a [`LedgerYear`]. After death every amount is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PersonYear {
    /// The age reached during the year, or `None` after death.
    pub age: Option<u8>,
    /// Balances on January 1, before any move (b).
    pub balances: ByAccount,
    /// Pay, after pre-tax contributions.
    pub wages: f64,
    /// Benefits before tax: own, spousal and survivor.
    pub social_security: f64,
    /// What the earnings test has kept out of those.
    pub benefits_withheld: f64,
    /// Pensions, with any inherited from the spouse.
    pub pension: f64,
    /// Annuities, with any inherited from the spouse.
    pub annuity: f64,
    /// Other ordinary income or, if negative, a deduction paid in cash.
    pub other_income: f64,
    /// Other ordinary income that counts for NIIT.
    pub investment_income: f64,
    /// Untaxed cash in or, if negative, out.
    pub big_ticket: f64,
    /// Contributions, which do not pass through the year's cash.
    pub contributions: ByAccount,
    /// Withdrawals.
    pub withdrawals: ByAccount,
    /// The least that the tax-deferred withdrawal could have been.
    pub required_distribution: f64,
    /// The Roth conversion.
    pub conversion: f64,
    /// What goes from the tax-deferred account to charity.
    pub charitable_distribution: f64,
    /// What goes from the tax-deferred account to buy annuities.
    pub annuity_premium: f64,
    /// The cost basis of the taxable account on January 1, if it is known. An empty account has one
    /// only if a basis was given.
    pub cost_basis: Option<f64>,
    /// The gain that the taxable withdrawal realises.
    pub realized_gain: f64,
    /// Spare cash put into the taxable account (d).
    pub deposit: f64,
    /// Balances on December 31, before anything passes to a spouse or heir.
    pub closing_balances: ByAccount,
}

impl LedgerYear {
    /// Federal and state income tax, AMT, NIIT, payroll tax and penalties together.
    pub fn taxes(&self) -> f64 {
        let federal = self.ordinary_tax + self.gains_tax + self.amt + self.niit;
        federal + self.state_tax + self.payroll_tax + self.penalty
    }

    /// The same year with every amount divided by its price level, which becomes 1.
    #[must_use]
    pub fn in_todays_dollars(&self) -> Self {
        let factor = 1.0 / self.price_level;
        Self {
            price_level: 1.0,
            people: self.people.iter().map(|person| person.times(factor)).collect(),
            spending: self.spending * factor,
            interest: self.interest * factor,
            qualified_income: self.qualified_income * factor,
            taxable_benefits: self.taxable_benefits * factor,
            agi: self.agi * factor,
            taxable_income: self.taxable_income * factor,
            ordinary_tax: self.ordinary_tax * factor,
            gains_tax: self.gains_tax * factor,
            amt: self.amt * factor,
            niit: self.niit * factor,
            state_tax: self.state_tax * factor,
            payroll_tax: self.payroll_tax * factor,
            penalty: self.penalty * factor,
            medicare: self.medicare * factor,
            marketplace: self.marketplace * factor,
            debt_payments: self.debt_payments * factor,
            asset_sales: self.asset_sales * factor,
            ..*self
        }
    }
}

impl PersonYear {
    /// All cash that does not come from savings: pay, benefits, pensions, annuities, other income
    /// and big-ticket items.
    pub fn income(&self) -> f64 {
        let lifelong = self.social_security + self.pension + self.annuity;
        self.wages + lifelong + self.other_income + self.investment_income + self.big_ticket
    }

    fn times(&self, factor: f64) -> Self {
        Self {
            age: self.age,
            balances: self.balances.times(factor),
            wages: self.wages * factor,
            social_security: self.social_security * factor,
            pension: self.pension * factor,
            benefits_withheld: self.benefits_withheld * factor,
            annuity: self.annuity * factor,
            other_income: self.other_income * factor,
            investment_income: self.investment_income * factor,
            charitable_distribution: self.charitable_distribution * factor,
            annuity_premium: self.annuity_premium * factor,
            realized_gain: self.realized_gain * factor,
            cost_basis: self.cost_basis.map(|basis| basis * factor),
            big_ticket: self.big_ticket * factor,
            contributions: self.contributions.times(factor),
            withdrawals: self.withdrawals.times(factor),
            required_distribution: self.required_distribution * factor,
            conversion: self.conversion * factor,
            deposit: self.deposit * factor,
            closing_balances: self.closing_balances.times(factor),
        }
    }
}
