//! Health insurance before Medicare: the premium tax credit of the Affordable Care Act (26 USC 36B).
//!
//! The household is one or two adults who buy the benchmark silver plan. Percentages are not
//! rounded as on Form 8962, and the last that are published stand for all later years.
//!
//! ```
//! use owl_tax::TaxYear;
//! use owl_tax::marketplace::Household;
//!
//! let subsidy = TaxYear::published(2026)?.subsidy(&Household::new(2))?;
//! assert_eq!(subsidy.net_premium(21_000.0, 84_600.0)?.round(), 8_426.0);
//! assert_eq!(subsidy.net_premium(21_000.0, 84_601.0)?, 21_000.0);
//! # Ok::<(), owl_tax::InvalidInput>(())
//! ```

use decum_core::{InvalidInput, check};

use crate::breakpoints::{Breakpoint, Measure, Shape};
use crate::data::marketplace::Band;
use crate::state::State;
use crate::{TaxYear, data, money};

/// The least income that earns a credit, in poverty lines, as 26 USC 36B(c)(1)(A) fixes it.
const LEAST_INCOME: f64 = 1.0;
/// The basis points in a whole, which is the unit of a band's shares.
const BASIS_POINTS: f64 = 1e4;
/// Premiums, in poverty lines, and slopes that differ by less than this are the same.
const ROUNDING: f64 = 1e-12;

/// A premium at `age`, relative to that at 21, by the federal default curve. Ages below 21 count
/// as 21, and those above 64 as 64.
pub fn age_factor(age: u8) -> f64 {
    data::bundled().marketplace.age_curve.latest().factor(age)
}

/// Who applies for the credit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Household {
    people: usize,
    state: Option<State>,
}

impl Household {
    /// One or two `people`, in a state that has expanded Medicaid, other than Alaska and Hawaii.
    pub fn new(people: usize) -> Self {
        Self { people, state: None }
    }

    /// The `state` of residence, which sets the poverty line and the reach of Medicaid.
    pub fn state(self, state: State) -> Self {
        Self { state: Some(state), ..self }
    }
}

/// What one household must pay toward the benchmark plan in one year, at any income.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Subsidy {
    poverty_line: f64,
    /// The income, in poverty lines, up to which Medicaid covers adults.
    medicaid: Option<f64>,
    bands: &'static [Band],
    /// The income, in poverty lines, above which there is no credit. It may be infinite.
    cliff: f64,
}

impl TaxYear {
    /// This year's terms for `household`.
    ///
    /// # Errors
    /// Unless it has one or two people.
    pub fn subsidy(&self, household: &Household) -> Result<Subsidy, InvalidInput> {
        let others = check::count("people", household.people, 1..=2)? - 1;
        let terms = &self.marketplace;
        let guideline = terms.guidelines.get(household.state);
        let poverty_line = guideline.first_person + guideline.each_other * others as f64;
        Ok(Subsidy {
            poverty_line: poverty_line * terms.poverty_growth,
            medicaid: terms.medicaid.get(household.state),
            bands: terms.bands,
            cliff: terms.bands[terms.bands.len() - 1].end,
        })
    }
}

impl Subsidy {
    /// The poverty guideline of the year before, against which income is measured.
    pub fn poverty_line(&self) -> f64 {
        self.poverty_line
    }

    /// A year's cost of a plan whose full price is `benchmark`, after the credit. `magi` is AGI with
    /// all of Social Security counted. Medicaid costs nothing, and there is no credit below the
    /// poverty line or, from 2026, above four times it.
    ///
    /// # Errors
    /// If an amount is negative, NaN or above 10¹⁵.
    pub fn net_premium(&self, benchmark: f64, magi: f64) -> Result<f64, InvalidInput> {
        money("benchmark", benchmark)?;
        let lines = money("magi", magi)? / self.poverty_line;
        if self.medicaid.is_some_and(|limit| lines <= limit) {
            return Ok(0.0);
        } else if lines < LEAST_INCOME || lines > self.cliff {
            return Ok(benchmark);
        }
        let above = self.bands[1..].iter().take_while(|band| band.start <= lines).count();
        let Band { start, end, shares: [from, to] } = self.bands[above];
        let progress = (lines - start) / (end - start);
        Ok(benchmark.min((from + (to - from) * progress) / BASIS_POINTS * magi))
    }

    /// The incomes at which the formula changes, in rising order. Between them, the net premium is
    /// the smaller of the benchmark and a convex quadratic that never falls.
    pub fn thresholds(&self) -> impl Iterator<Item = f64> + use<> {
        let (first, line) = (self.medicaid.unwrap_or(LEAST_INCOME), self.poverty_line);
        let ends = self.bands.iter().map(|band| band.end);
        let later = ends.filter(move |&end| end > first && end.is_finite());
        std::iter::once(first).chain(later).map(move |lines| lines * line)
    }

    /// The breakpoints of [`net_premium`](Self::net_premium) for this `benchmark`, in rising order.
    /// Between them it is a convex quadratic, and below the first and above the last it is constant.
    ///
    /// # Errors
    /// If `benchmark` is negative, NaN or above 10¹⁵.
    pub fn breakpoints(&self, benchmark: f64) -> Result<Vec<Breakpoint>, InvalidInput> {
        let full = money("benchmark", benchmark)? / self.poverty_line;
        let mut points = Vec::new();
        let mut add = |lines: f64, shape| {
            points.push(Breakpoint::new(
                Measure::WithAllBenefits,
                lines * self.poverty_line,
                shape,
            ));
        };
        // All in poverty lines: the premium and its slope, just below the band that comes next.
        let first = self.medicaid.unwrap_or(LEAST_INCOME);
        let (mut premium, mut slope) = (if self.medicaid.is_some() { 0.0 } else { full }, 0.0);
        for band in self.bands.iter().filter(|band| band.end > first) {
            let [from, to] = band.shares.map(|share| share / BASIS_POINTS);
            // The premium at x lines is (base + rise × x) × x.
            let rise = (to - from) / (band.end - band.start);
            let (base, start) = (from - rise * band.start, band.start.max(first));
            let at_start = ((base + rise * start) * start).min(full);
            if (at_start - premium).abs() > ROUNDING {
                add(start, Shape::Cliff);
            } else if at_start < full {
                add(
                    start,
                    if base + 2.0 * rise * start < slope - ROUNDING {
                        Shape::Concave
                    } else {
                        Shape::Convex
                    },
                );
            }
            (premium, slope) = (to * band.end, base + 2.0 * rise * band.end);
            if premium >= full {
                let root = 2.0 * full / (base + (base * base + 4.0 * rise * full).sqrt());
                if at_start < full {
                    add(root, Shape::Concave);
                }
                return Ok(points);
            }
        }
        add(self.cliff, Shape::Cliff);
        Ok(points)
    }
}
