//! The kinds of savings account.

use std::ops::{Index, IndexMut};

use serde::{Deserialize, Serialize};

/// A kind of savings account: the paper's index j.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Account {
    /// A brokerage or bank account.
    Taxable,
    /// Traditional IRAs, 401(k)s and 403(b)s together.
    TaxDeferred,
    /// Roth IRAs and Roth 401(k)s together.
    Roth,
    /// A health savings account. It pays, free of tax, for no more than the year's Medicare premiums
    /// and [medical expenses](crate::ProblemBuilder::medical_expenses). Heirs pay tax on what is left.
    Hsa,
}

pub(crate) const ACCOUNTS: [Account; 4] =
    [Account::Taxable, Account::TaxDeferred, Account::Roth, Account::Hsa];

/// One value for each kind of [`Account`], which also indexes it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, bound(deserialize = "T: Default + Deserialize<'de>"))]
#[non_exhaustive]
pub struct ByAccount<T = f64> {
    /// For [`Account::Taxable`].
    pub taxable: T,
    /// For [`Account::TaxDeferred`].
    pub tax_deferred: T,
    /// For [`Account::Roth`].
    pub roth: T,
    /// For [`Account::Hsa`].
    pub hsa: T,
}

impl<T: Default> ByAccount<T> {
    /// The values of the paper's three accounts. That of the HSA is the default.
    pub fn new(taxable: T, tax_deferred: T, roth: T) -> Self {
        Self { taxable, tax_deferred, roth, hsa: T::default() }
    }

    pub(crate) fn from_fn(value: impl FnMut(Account) -> T) -> Self {
        let [taxable, tax_deferred, roth, hsa] = ACCOUNTS.map(value);
        Self { taxable, tax_deferred, roth, hsa }
    }
}

impl ByAccount {
    /// The sum over all accounts.
    pub fn total(&self) -> f64 {
        self.taxable + self.tax_deferred + self.roth + self.hsa
    }

    pub(crate) fn times(self, factor: f64) -> Self {
        Self::from_fn(|account| self[account] * factor)
    }
}

impl<T> Index<Account> for ByAccount<T> {
    type Output = T;

    fn index(&self, account: Account) -> &T {
        match account {
            Account::Taxable => &self.taxable,
            Account::TaxDeferred => &self.tax_deferred,
            Account::Roth => &self.roth,
            Account::Hsa => &self.hsa,
        }
    }
}

impl<T> IndexMut<Account> for ByAccount<T> {
    fn index_mut(&mut self, account: Account) -> &mut T {
        match account {
            Account::Taxable => &mut self.taxable,
            Account::TaxDeferred => &mut self.tax_deferred,
            Account::Roth => &mut self.roth,
            Account::Hsa => &mut self.hsa,
        }
    }
}
