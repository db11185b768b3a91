//! The inputs: the household, its goal, the law that applies and the rates.

mod account;
mod allocation;
pub(crate) mod check;
mod holdings;
mod income;
mod person;
mod rates;
mod residence;
mod rules;
mod spending;
mod stored;

pub(crate) use self::account::ACCOUNTS;
pub use self::account::{Account, ByAccount};
pub(crate) use self::allocation::with_stocks;
pub use self::allocation::{Glide, Mix};
pub(crate) use self::check::{MAX_AMOUNT, MAX_WEALTH, MAX_YEARS};
pub use self::holdings::{Asset, AssetKind, Debt};
pub(crate) use self::income::Flows;
pub use self::income::{Annuity, Pension};
pub use self::person::Person;
pub(crate) use self::person::age;
pub use self::rates::{Rates, YearRates};
pub(crate) use self::rates::{geometric_means, history};
pub(crate) use self::residence::{Code, Move};
pub use self::rules::{Medicare, RothLock, Rules};
pub use self::spending::{Goal, Profile, WithdrawalOrder};
pub(crate) use self::stored::{BenefitCut, FORMAT, PreviousMagi, Stated, Terms};

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
