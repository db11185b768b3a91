//! The dated figures, read from the files that `data/README.md` describes.
//!
//! Each kind of figure has its own years, so one file can gain a year without the others.

mod csv;
mod dated;
mod federal;
pub(crate) mod marketplace;
mod schedule;
pub(crate) mod states;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use decum_core::InvalidInput;

use self::dated::Dated;
use self::marketplace::Marketplace;
use self::states::States;
use crate::{RateSchedule, TaxYear};

/// The text of each file.
#[derive(Clone, Copy)]
struct Files {
    federal: &'static str,
    states: &'static str,
    poverty: &'static str,
    contributions: &'static str,
    medicaid: &'static str,
    age_curve: &'static str,
    pre_2018: &'static str,
}

const BUNDLED: Files = Files {
    federal: include_str!("../../data/federal.csv"),
    states: include_str!("../../data/states.csv"),
    poverty: include_str!("../../data/poverty.csv"),
    contributions: include_str!("../../data/contributions.csv"),
    medicaid: include_str!("../../data/medicaid.csv"),
    age_curve: include_str!("../../data/age_curve.csv"),
    pre_2018: include_str!("../../data/pre_2018.csv"),
};

/// Every dated figure.
pub(crate) struct Tables {
    /// The published years, with no gap between them.
    pub(crate) federal: Dated<TaxYear>,
    pub(crate) states: &'static States,
    pub(crate) marketplace: &'static Marketplace,
    pub(crate) pre_2018: RateSchedule,
}

/// The tables of the files in `data/`.
pub(crate) fn bundled() -> &'static Tables {
    static TABLES: LazyLock<Tables> =
        LazyLock::new(|| Tables::read(BUNDLED).expect("the tests read the bundled files"));
    &TABLES
}

impl Tables {
    /// The tables are never freed, so that a year can refer to them without a lifetime.
    fn read(files: Files) -> Result<Self, InvalidInput> {
        let states = Box::leak(Box::new(States::read(files.states)?));
        let marketplace = Box::leak(Box::new(Marketplace::read(files)?));
        Ok(Self {
            federal: federal::read(files.federal, states, marketplace)?,
            states,
            marketplace,
            pre_2018: schedule::read(files.pre_2018)?,
        })
    }
}
