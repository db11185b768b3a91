//! The rates of `pre_2018.csv`.

use decum_core::InvalidInput;

use super::csv;
use super::federal::{COLUMNS, Parameters};
use crate::{FilingStatus, RateSchedule};

const FILE: &str = "pre_2018.csv";

pub(super) fn read(text: &'static str) -> Result<RateSchedule, InvalidInput> {
    let (year, lines) = (RateSchedule::DOLLAR_YEAR, csv::lines(FILE, COLUMNS, text)?);
    if let Some(line) = lines.iter().find(|line| line.year != year) {
        return Err(line.refuse("year", &format!("in {year} dollars, as every schedule is")));
    }
    let mut schedule = RateSchedule::new();
    for (status, word) in [(FilingStatus::Single, "single"), (FilingStatus::Joint, "mfj")] {
        let own = Parameters::new(FILE, year, word, &lines);
        schedule = schedule.with(status, own.brackets("ordinary")?, own.one("standard_deduction")?);
    }
    Ok(schedule)
}
