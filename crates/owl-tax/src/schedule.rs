//! Rates that may one day replace the law's.

use crate::{Brackets, FilingStatus, data};

/// Ordinary brackets and standard deductions that replace the law's, in 2026 dollars.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct RateSchedule(pub(crate) [Option<(Brackets, f64)>; 3]);

impl RateSchedule {
    /// The year whose dollars a schedule is written in. It is the unit of callers' own schedules,
    /// so it stays when a tax year is added.
    pub(crate) const DOLLAR_YEAR: i32 = 2026;

    /// A schedule that changes nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the `brackets` and basic `standard_deduction` of one `status`.
    pub fn with(
        mut self,
        status: FilingStatus,
        brackets: Brackets,
        standard_deduction: f64,
    ) -> Self {
        self.0[status as usize] = Some((brackets, standard_deduction));
        self
    }

    /// The brackets for `status`, if the schedule changes them.
    pub fn brackets(&self, status: FilingStatus) -> Option<&Brackets> {
        self.0[status as usize].as_ref().map(|(brackets, _)| brackets)
    }

    /// The basic standard deduction for `status`, if the schedule changes it.
    pub fn standard_deduction(&self, status: FilingStatus) -> Option<f64> {
        self.0[status as usize].as_ref().map(|&(_, deduction)| deduction)
    }

    /// The rates of 10% to 39.6% that applied before 2018, for single and joint returns, without
    /// the personal exemptions that went with them. The amounts are those that Owl uses.
    pub fn pre_2018() -> Self {
        data::bundled().pre_2018.clone()
    }
}
