//! Seeded ordinary households: each has a state and a cost basis, and cover before Medicare if it
//! needs that. They are the planner's benchmark too.

use owl_lp::decum_core::PathRng;
use owl_lp::owl_tax::state::State;
use owl_lp::{Account, Age, BirthDate, Debt, Goal, Pension, Person, Problem, Rates};

/// The households that are tested and timed. The search's settings were chosen on others, from 0 up.
pub(crate) const UNSEEN: std::ops::Range<u64> = 1000..1300;

const YEAR: i32 = 2026;
/// Three households in four live in one of these, the largest states, and the rest in any.
const LARGE_STATES: [&str; 20] = [
    "CA", "CA", "CA", "TX", "FL", "NY", "NY", "PA", "IL", "OH", "OH", "GA", "NC", "MI", "NJ", "VA",
    "AZ", "MA", "CO", "MN",
];

struct Dice(PathRng);

impl Dice {
    fn between(&mut self, least: f64, most: f64, step: f64) -> f64 {
        ((least + (most - least) * self.0.uniform()) / step).round() * step
    }

    fn chance(&mut self, chance: f64) -> bool {
        self.0.uniform() < chance
    }

    fn person(&mut self, name: &str, age: i32, deferred: f64) -> Person {
        let born =
            BirthDate::new(YEAR - age, 1 + self.0.index(12) as u8, 2 + self.0.index(27) as u8);
        let claim = if age < 67 && self.chance(0.5) { 70 } else { 67 };
        let mut person = Person::new(name, born.unwrap(), 86 + self.0.index(11) as u8)
            .balance(Account::TaxDeferred, deferred)
            .balance(Account::Roth, self.between(0.0, 0.32 * deferred, 1e3))
            .social_security(self.between(1250.0, 3750.0, 50.0), Age::years(claim))
            .cost_basis(0.0);
        if self.chance(0.25) {
            person = person.balance(Account::Hsa, self.between(1e4, 4.5e4, 1e3));
        }
        if self.chance(0.25) {
            let pension = Pension::monthly(self.between(500.0, 3000.0, 100.0), Age::years(65));
            person = person.pension(pension.survivor_share(0.5));
        }
        if age < 60 && self.chance(0.2) {
            person =
                person.wages(YEAR..=YEAR + self.0.index(4) as i32, self.between(4e4, 9e4, 1e3));
        }
        person
    }
}

/// Household number `seed`.
pub(crate) fn ordinary(seed: u64) -> Problem {
    let mut dice = Dice(PathRng::new(12, seed));
    let age = 48 + dice.0.index(29) as i32;
    let deferred = (175.0 * 13_f64.powf(dice.0.uniform())).round() * 1e3;
    let taxable = dice.between(0.06 * deferred, 1.2 * deferred, 1e3);
    let first = (dice.person("First", age, deferred).balance(Account::Taxable, taxable))
        .cost_basis(dice.between(0.42 * taxable, 0.87 * taxable, 1e3));
    let stocks = [0.06, 0.065, 0.07][dice.0.index(3)];
    let state = match dice.chance(0.75) {
        true => LARGE_STATES[dice.0.index(LARGE_STATES.len())].parse().unwrap(),
        false => State::ALL[dice.0.index(State::ALL.len())],
    };
    let mut builder = Problem::builder(YEAR, first, Rates::constant(stocks, 0.045, 0.04, 0.025))
        .name(format!("Household {seed}"))
        .state(state);
    let (mut youngest, mut adults) = (age, 1.0);
    if dice.chance(0.67) {
        let age = age + 2 - dice.0.index(10) as i32;
        let deferred = dice.between(0.43 * deferred, 0.65 * deferred, 1e3);
        builder = builder.spouse(dice.person("Second", age, deferred));
        (youngest, adults) = (youngest.min(age), 2.0);
    }
    if youngest < 65 {
        builder = builder.marketplace(YEAR, adults * dice.between(9e3, 14e3, 1e3));
    }
    if dice.chance(0.25) {
        // A mortgage is at most a third of the savings, so that nearly every household can pay it.
        let principal =
            dice.between(1.5e5, 3.7e5, 1e3).min(((deferred + taxable) / 3e3).round() * 1e3);
        builder = builder.debt(Debt::new(principal, 0.035, YEAR, 30));
    }
    if dice.chance(0.35) {
        let opening = builder.clone().build().unwrap().opening_state();
        let savings: f64 = opening.people().iter().map(|person| person.balances().total()).sum();
        let spending = (0.025 * savings / 1e3).round() * 1e3 + 12_000.0 * adults;
        builder = builder.goal(Goal::MaxBequest { spending });
    }
    builder.build().unwrap()
}
