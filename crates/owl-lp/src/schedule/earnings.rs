//! The earnings test, month by month. A survivor's years are not tested.

use decum_core::InvalidInput;
use owl_tax::social_security::{self as ssa, Record};
use owl_tax::{Age, TaxYear, Work};

use super::Member;
use crate::terms::{Person, Terms};

/// What the test has done to one person so far.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Tested {
    /// What the payments of the last year tested lack, and what the next January's does, in today's
    /// dollars. A month's benefit is paid in the next.
    pub(super) withheld: [f64; 2],
    /// How many months of the person's own benefit were touched.
    pub(super) months: u8,
    grace_year_used: bool,
}

impl Tested {
    /// The same a year later, before that year is tested.
    pub(super) fn carried(self) -> Self {
        Self { withheld: [self.withheld[1], 0.0], ..self }
    }
}

/// The age from which the test no longer applies.
pub(super) fn end(person: &Person) -> Age {
    Age::months(
        ssa::full_retirement_age(person.born).in_months() - u16::from(person.born.day() == 1),
    )
}

/// The `amount` for each month of `year` from the age `start` on.
fn monthly(person: &Person, start: Age, amount: f64, year: i32) -> [f64; 12] {
    let first = usize::from(12 - person.born.months_from(start, year));
    std::array::from_fn(|month| if month >= first { amount } else { 0.0 })
}

/// Adds the year of `law` to `tested`. `level` turns benefits in today's dollars into that year's.
pub(super) fn test(
    terms: &Terms,
    law: &TaxYear,
    members: &[Member],
    records: &[Record],
    level: f64,
    tested: &mut [Tested; 2],
) -> Result<(), InvalidInput> {
    let (people, year) = (&terms.people, law.year());
    if people.iter().all(|person| person.born.months_from(end(person), year) == 12) {
        return Ok(());
    }
    let mut top_ups = [[0.0; 12]; 2];
    if let [first, second] = records {
        for (i, (own, spouse)) in [(first, second), (second, first)].into_iter().enumerate() {
            top_ups[i] =
                monthly(&people[i], own.spousal_start(spouse), own.spousal_top_up(spouse), year);
        }
    }
    for (i, person) in people.iter().enumerate() {
        let own = monthly(person, records[i].claim(), records[i].benefit(), year);
        let due: [f64; 12] =
            std::array::from_fn(|month| own[month] + top_ups[0][month] + top_ups[1][month]);
        let work = Work::new(person.born, members[i].earnings())
            .months(person.flows_in(year).months_worked.unwrap_or(12))
            .grace_year_used(tested[i].grace_year_used);
        let withholding = law.earnings_test(&work, due.map(|due| due * level))?;
        tested[i].grace_year_used |= withholding.grace_year;
        for month in (0..12).filter(|&month| withholding.months[month] > 0.0) {
            let (share, paid) = (withholding.months[month] / (due[month] * level), month / 11);
            tested[i].months += u8::from(own[month] > 0.0);
            tested[i].withheld[paid] += share * own[month];
            for (whose, top_up) in tested.iter_mut().zip(&mut top_ups) {
                whose.withheld[paid] += share * top_up[month];
                top_up[month] *= 1.0 - share;
            }
        }
    }
    Ok(())
}
