//! Health insurance: the marketplace until 65, and Medicare from then.

use owl_tax::breakpoints::Breakpoint;
use owl_tax::marketplace::{self, Household, Subsidy};
use owl_tax::{FilingStatus, TaxYear, medicare_months};

use super::bounded;
use crate::terms::{Medicare, Terms};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Premiums {
    /// Months of cover, added over both people.
    pub(crate) months: f64,
    /// The status on the return that sets the surcharge.
    pub(crate) status: FilingStatus,
    /// The drug plan's monthly premium, if Part D is paid.
    part_d: Option<f64>,
    /// How far medical prices have outgrown others.
    pub(super) markup: f64,
}

impl Premiums {
    pub(super) fn new(terms: &Terms, n: usize, prices: f64, status: FilingStatus) -> Self {
        let (medicare, year) = (terms.rules.medicare, terms.first_year + n as i32);
        let living = terms.people.iter().filter(|person| n < terms.lifespan(person));
        let months = living.map(|person| f64::from(medicare_months(person.born, year)));
        Self {
            months: if medicare == Medicare::None { 0.0 } else { months.sum() },
            status,
            part_d: (medicare == Medicare::PartsBAndD)
                .then_some(terms.rules.part_d_premium * prices),
            markup: (1.0 + terms.health.excess_inflation).powi(n as i32),
        }
    }

    /// The year's premiums and their tier, given the MAGI of two years before.
    pub(super) fn cost(&self, law: &TaxYear, earlier_magi: f64) -> (f64, usize) {
        if self.months == 0.0 {
            return (0.0, 0);
        }
        let monthly =
            law.medicare(self.status, bounded(earlier_magi)).expect("the MAGI is bounded");
        let part_d = self.part_d.map_or(0.0, |premium| premium + monthly.part_d_surcharge);
        (self.months * self.markup * (monthly.part_b + part_d), monthly.tier)
    }
}

/// A year with some months of marketplace cover.
#[derive(Clone, Debug)]
pub(crate) struct Marketplace {
    subsidy: Subsidy,
    /// The months in which everyone is enrolled, and those in which one of a couple is.
    spells: Vec<Spell>,
}

#[derive(Clone, Copy, Debug)]
struct Spell {
    share_of_year: f64,
    /// The full price for a whole year.
    benchmark: f64,
}

impl Marketplace {
    /// `medical_prices` is the level of medical prices in year `n`.
    pub(super) fn new(terms: &Terms, n: usize, law: &TaxYear, medical_prices: f64) -> Option<Self> {
        let (benchmark, year) = (terms.health.benchmark_premium * medical_prices, law.year());
        if benchmark == 0.0 || terms.health.marketplace_from.is_some_and(|from| year < from) {
            return None;
        }
        let living = || terms.people.iter().filter(|person| n < terms.lifespan(person));
        let enrolled = |born| f64::from(12 - medicare_months(born, year)) / 12.0;
        let youngest = living().map(|person| person.born).max()?;
        let factor = marketplace::age_factor((year - youngest.year()) as u8);
        let everyone = match living().count() == terms.people.len() {
            true => living().map(|person| enrolled(person.born)).fold(1.0, f64::min),
            false => 0.0,
        };
        let mut spells = vec![
            Spell { share_of_year: everyone, benchmark },
            Spell {
                share_of_year: enrolled(youngest) - everyone,
                benchmark: benchmark * factor / (factor + marketplace::age_factor(64)),
            },
        ];
        spells.retain(|spell| spell.share_of_year > 0.0);
        let household = Household::new(living().count());
        let household = terms.state_in(year).map_or(household, |state| household.state(state));
        let subsidy = law.subsidy(&household).expect("one or two people");
        (!spells.is_empty()).then_some(Self { subsidy, spells })
    }

    /// The year's premiums after the credit, given income with all of Social Security.
    pub(crate) fn cost(&self, magi: f64) -> f64 {
        let cost = |spell: &Spell| {
            let premium = self.subsidy.net_premium(bounded(spell.benchmark), bounded(magi));
            spell.share_of_year * premium.expect("the amounts are bounded")
        };
        self.spells.iter().map(cost).sum()
    }

    /// The breakpoints of that cost, in rising order.
    pub(crate) fn breakpoints(&self) -> Vec<Breakpoint> {
        let own = |spell: &Spell| self.subsidy.breakpoints(bounded(spell.benchmark));
        let mut points: Vec<_> = self
            .spells
            .iter()
            .flat_map(|spell| own(spell).expect("the amount is bounded"))
            .collect();
        points.sort_by(|a, b| a.at.total_cmp(&b.at));
        points
    }
}
