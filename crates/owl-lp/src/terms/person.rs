//! One member of the household.

use std::ops::RangeInclusive;

use owl_tax::{Age, BirthDate};
use serde::{Deserialize, Serialize};

use super::{Account, Annuity, ByAccount, Flows, Glide, Pension, is_default};

/// An age in years, to the nearest month.
pub(crate) fn age(years: f64) -> Age {
    Age::months((12.0 * years).round() as u16)
}

pub(super) fn years(age: Age) -> f64 {
    f64::from(age.in_months()) / 12.0
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SocialSecurity {
    pub(crate) pia: f64,
    pub(crate) claim_age: f64,
}

/// The years in which the optimiser may convert.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Conversions {
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) never: bool,
    pub(crate) from: Option<i32>,
    pub(crate) through: Option<i32>,
}

impl Conversions {
    pub(crate) fn allow(self, year: i32) -> bool {
        !self.never && (self.from.unwrap_or(year)..=self.through.unwrap_or(year)).contains(&year)
    }
}

/// One person: their savings, income and lifespan. Setters never fail;
/// [`ProblemBuilder::build`](crate::ProblemBuilder::build) checks them all.
///
/// Amounts given for calendar years are nominal, and add to any already given for those years.
/// Years outside the person's part of the plan are ignored, except that Roth contributions and
/// conversions of the five years before it count for the five-year rules.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[must_use]
pub struct Person {
    pub(crate) name: String,
    #[serde(with = "date")]
    pub(crate) born: BirthDate,
    pub(crate) last_age: u8,
    pub(crate) survivor_claim_age: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) search_claim_age: bool,
    pub(crate) cost_basis: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) safety_net: f64,
    #[serde(default)]
    pub(crate) balances: ByAccount,
    pub(crate) social_security: Option<SocialSecurity>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) conversions: Conversions,
    pub(crate) allocation: Option<Glide>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) account_allocations: ByAccount<Option<Glide>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) pensions: Vec<Pension>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) annuities: Vec<Annuity>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) flows: Vec<Flows>,
}

impl Person {
    /// Someone with no savings or income yet, who lives through the calendar year in which they turn
    /// `last_age` (at most 120).
    pub fn new(name: impl Into<String>, born: BirthDate, last_age: u8) -> Self {
        Self {
            name: name.into(),
            born,
            last_age,
            survivor_claim_age: None,
            search_claim_age: false,
            cost_basis: None,
            safety_net: 0.0,
            conversions: Conversions::default(),
            annuities: Vec::new(),
            balances: ByAccount::default(),
            social_security: None,
            allocation: None,
            account_allocations: ByAccount::default(),
            pensions: Vec::new(),
            flows: Vec::new(),
        }
    }

    /// The person's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The date of birth.
    pub fn born(&self) -> BirthDate {
        self.born
    }

    /// The last calendar year of the person's life.
    pub fn last_year(&self) -> i32 {
        self.born.year() + i32::from(self.last_age)
    }

    /// The opening balance of an `account` (β).
    pub fn balance(mut self, account: Account, amount: f64) -> Self {
        self.balances[account] = amount;
        self
    }

    /// What was paid for the holdings of the taxable account, with reinvested income.
    ///
    /// A sale then realises the account's average gain, and what a spouse leaves to this person gets
    /// a new basis. An account that opens empty has a basis of zero. For any other without this, as in
    /// the paper, a sale realises only one year's gain on stocks.
    pub fn cost_basis(self, amount: f64) -> Self {
        Self { cost_basis: Some(amount), ..self }
    }

    /// The least, in today's dollars, that the taxable account must hold at the end of every year
    /// but the person's last. Default 0.
    pub fn safety_net(self, safety_net: f64) -> Self {
        Self { safety_net, ..self }
    }

    /// The monthly benefit at full retirement age in today's dollars, and the age of claiming, from
    /// 62 to 70. Someone already collecting gives the same two figures.
    ///
    /// A spouse with no record of their own gives a `pia` of 0, or else claims at full retirement
    /// age. The first payment comes in the month after the claim.
    pub fn social_security(self, pia: f64, claim: Age) -> Self {
        let benefit = SocialSecurity { pia, claim_age: years(claim) };
        Self { social_security: Some(benefit), ..self }
    }

    /// Whether the claiming age is yet to be chosen, by
    /// [`Solver::search_claims`](crate::Solver::search_claims). Default false.
    pub fn search_claim_age(self, search_claim_age: bool) -> Self {
        Self { search_claim_age, ..self }
    }

    /// The age of claiming, if one is given. An age before the person's first possible month is
    /// raised to it.
    pub fn claim(&self) -> Option<Age> {
        let earliest = owl_tax::social_security::earliest_claim(self.born);
        self.social_security.map(|benefit| age(benefit.claim_age).max(earliest))
    }

    /// The age before which this person, if widowed, does not claim a survivor's benefit. By default
    /// they claim as soon as they can. Nobody waits past their full retirement age as a survivor.
    pub fn survivor_claim_age(self, claim: Age) -> Self {
        Self { survivor_claim_age: Some(years(claim)), ..self }
    }

    /// Adds a pension (π).
    pub fn pension(mut self, pension: Pension) -> Self {
        self.pensions.push(pension);
        self
    }

    /// Adds an annuity.
    pub fn annuity(mut self, annuity: Annuity) -> Self {
        self.annuities.push(annuity);
        self
    }

    /// The only calendar `years` in which the optimiser may convert. By default it may in any.
    pub fn conversion_years(self, years: RangeInclusive<i32>) -> Self {
        let (from, through) = (Some(*years.start()), Some(*years.end()));
        Self { conversions: Conversions { never: false, from, through }, ..self }
    }

    /// Keeps the optimiser from converting this person's money.
    pub fn without_conversions(self) -> Self {
        Self { conversions: Conversions { never: true, ..Conversions::default() }, ..self }
    }

    /// Fixes the conversion of `year` at `amount`, which may be 0, whatever other limits say.
    pub fn pinned_conversion(self, year: i32, amount: f64) -> Self {
        self.during(year..=year, Flows { conversion: Some(amount), ..Flows::default() })
    }

    /// How this person's accounts are invested over their own lifetime, in place of the household's
    /// allocation.
    pub fn allocation(self, glide: Glide) -> Self {
        Self { allocation: Some(glide), ..self }
    }

    /// How one `account` is invested, in place of the person's or household's allocation.
    pub fn account_allocation(mut self, account: Account, glide: Glide) -> Self {
        self.account_allocations[account] = Some(glide);
        self
    }

    /// Yearly pay (ω), after any pre-tax contributions.
    pub fn wages(self, years: RangeInclusive<i32>, wages: f64) -> Self {
        self.during(years, Flows { wages, ..Flows::default() })
    }

    /// The `months` from January, 1 to 12, in which the wages of `year` are earned. It matters to
    /// [the earnings test](owl_tax::TaxYear::earnings_test) alone. Default 12.
    pub fn months_worked(self, year: i32, months: u8) -> Self {
        self.during(year..=year, Flows { months_worked: Some(months), ..Flows::default() })
    }

    /// Yearly ordinary income that bears neither payroll tax nor NIIT. A negative amount is a
    /// deduction paid in cash, which offsets only the same year's ordinary income.
    pub fn other_income(self, years: RangeInclusive<i32>, other_income: f64) -> Self {
        self.during(years, Flows { other_income, ..Flows::default() })
    }

    /// Yearly ordinary income that counts for NIIT, such as rent.
    pub fn investment_income(self, years: RangeInclusive<i32>, investment_income: f64) -> Self {
        self.during(years, Flows { investment_income, ..Flows::default() })
    }

    /// A yearly gift to charity straight from the tax-deferred account (a QCD), from the year of age
    /// 70½. It counts toward the RMD, and only a part above the law's limit is taxed.
    pub fn charitable_distribution(self, years: RangeInclusive<i32>, amount: f64) -> Self {
        self.during(years, Flows { charitable_distribution: amount, ..Flows::default() })
    }

    /// A yearly contribution (κ), made at mid-year. It does not come out of the plan's cash, so one
    /// made from take-home pay needs a matching negative [`big_ticket`](Self::big_ticket).
    /// One to [`Account::Hsa`] is cut in proportion to the months on Medicare.
    pub fn contribution(self, years: RangeInclusive<i32>, account: Account, amount: f64) -> Self {
        let mut flows = Flows::default();
        flows.contributions[account] = amount;
        self.during(years, flows)
    }

    /// Untaxed cash (Λ) that comes in during `year` or, if negative, goes out.
    pub fn big_ticket(self, year: i32, big_ticket: f64) -> Self {
        self.during(year..=year, Flows { big_ticket, ..Flows::default() })
    }

    /// A Roth conversion made before the plan. It is already part of the opening balance.
    pub fn past_conversion(self, year: i32, past_conversion: f64) -> Self {
        self.during(year..=year, Flows { past_conversion, ..Flows::default() })
    }

    fn during(mut self, years: RangeInclusive<i32>, flows: Flows) -> Self {
        let (year, last) = years.into_inner();
        self.flows.push(Flows { year, through: (last != year).then_some(last), ..flows });
        self
    }

    /// The sum of all entries for `year`.
    pub(crate) fn flows_in(&self, year: i32) -> Flows {
        let applies =
            |flows: &&Flows| (flows.year..=flows.through.unwrap_or(flows.year)).contains(&year);
        self.flows.iter().filter(applies).fold(Flows::default(), Flows::plus)
    }
}

mod date {
    use owl_tax::BirthDate;
    use serde::{Deserialize, Deserializer, Serializer, de};

    pub(super) fn serialize<S: Serializer>(date: &BirthDate, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(date)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<BirthDate, D::Error> {
        String::deserialize(from)?.parse().map_err(de::Error::custom)
    }
}
