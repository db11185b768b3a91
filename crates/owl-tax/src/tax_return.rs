//! What goes into a return, and what comes out.

use decum_core::{InvalidInput, check};

use crate::{FilingStatus, money};

/// The income on one federal return. Amounts start at zero, and must be from 0 to 10¹⁵.
///
/// Setters never fail; [`TaxYear::income_tax`](crate::TaxYear::income_tax) checks them all.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct TaxReturn {
    pub(crate) status: FilingStatus,
    pub(crate) seniors: usize,
    pub(crate) ordinary_income: f64,
    pub(crate) interest: f64,
    pub(crate) qualified_income: f64,
    pub(crate) social_security: f64,
}

impl TaxReturn {
    /// A return with no income, and nobody aged 65.
    #[inline]
    pub fn new(status: FilingStatus) -> Self {
        Self {
            status,
            seniors: 0,
            ordinary_income: 0.0,
            interest: 0.0,
            qualified_income: 0.0,
            social_security: 0.0,
        }
    }

    /// How many of the filers are 65 or older: see [`BirthDate::is_senior_in`](crate::BirthDate::is_senior_in).
    #[inline]
    pub fn seniors(self, seniors: usize) -> Self {
        Self { seniors, ..self }
    }

    /// Wages, pensions, tax-deferred withdrawals and Roth conversions.
    #[inline]
    pub fn ordinary_income(self, ordinary_income: f64) -> Self {
        Self { ordinary_income, ..self }
    }

    /// Interest and other investment income that is taxed at ordinary rates.
    #[inline]
    pub fn interest(self, interest: f64) -> Self {
        Self { interest, ..self }
    }

    /// Qualified dividends and net long-term gains.
    #[inline]
    pub fn qualified_income(self, qualified_income: f64) -> Self {
        Self { qualified_income, ..self }
    }

    /// Gross Social Security benefits.
    #[inline]
    pub fn social_security(self, social_security: f64) -> Self {
        Self { social_security, ..self }
    }

    #[inline]
    pub(crate) fn check(&self) -> Result<(), InvalidInput> {
        let filers = if self.status == FilingStatus::Joint { 2 } else { 1 };
        check::count("seniors", self.seniors, 0..=filers)?;
        money("ordinary_income", self.ordinary_income)?;
        money("interest", self.interest)?;
        money("qualified_income", self.qualified_income)?;
        money("social_security", self.social_security).map(drop)
    }
}

/// A computed return, in dollars and before credits.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct IncomeTax {
    /// Adjusted gross income. It is also the modified AGI of NIIT and IRMAA, as there is no
    /// tax-exempt or foreign income.
    pub agi: f64,
    /// The part of Social Security benefits that is in the AGI.
    pub taxable_benefits: f64,
    /// The standard deduction, with its additions for age.
    pub standard_deduction: f64,
    /// The senior deduction, after its phase-out.
    pub senior_deduction: f64,
    /// AGI less the deductions, or 0.
    pub taxable_income: f64,
    /// Regular tax on ordinary income.
    pub ordinary_tax: f64,
    /// Regular tax on qualified dividends and long-term gains.
    pub gains_tax: f64,
    /// The tentative minimum tax, of which the excess over regular tax is owed.
    pub tentative_minimum_tax: f64,
    /// Alternative minimum tax.
    pub amt: f64,
    /// Net investment income tax.
    pub niit: f64,
}

impl IncomeTax {
    /// Regular tax, AMT and NIIT together.
    pub fn total(&self) -> f64 {
        self.ordinary_tax + self.gains_tax + self.amt + self.niit
    }
}
