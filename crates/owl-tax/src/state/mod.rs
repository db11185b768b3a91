//! Income tax of the 50 states and the District of Columbia, for full-year residents.
//!
//! Every state has the same form, [`StateTerms`]: rates on a weighted sum of incomes, less a
//! deduction and some capped exclusions, and then a credit. For given terms the tax is convex and
//! piecewise linear, so a linear program can hold it exactly. Many states shrink their allowances as
//! income rises: [`StateYear::income_tax`] applies those limits to the return's own income.
//!
//! The figures are those of 2026. Amounts that a state indexes follow prices without rounding. Local
//! taxes, itemized deductions, refundable credits and rules for public pensions are left out.
//!
//! ```
//! use owl_tax::state::{Filer, State, StateIncome};
//! use owl_tax::{BirthDate, TaxYear};
//!
//! let filer = Filer::new(BirthDate::new(1958, 4, 2)?);
//! let virginia = TaxYear::published(2026)?.state("VA".parse::<State>()?, &[filer])?;
//! let mut income = StateIncome::default();
//! income.people[0].withdrawals = 45_000.0;
//! assert_eq!(virginia.income_tax(&income)?.round(), 1_037.0);
//! # Ok::<(), owl_tax::InvalidInput>(())
//! ```

mod allowance;
mod names;
mod terms;
mod year;

pub use self::allowance::{Allowance, AllowanceKind, Claim};
pub use self::names::State;
pub use self::terms::{Exclusion, RetirementIncome, StateIncome, StateTerms};
pub use self::year::{Filer, IncomeLimit, StateYear};
