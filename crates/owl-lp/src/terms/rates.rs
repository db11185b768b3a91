//! Returns and inflation.

use std::ops::RangeInclusive;

use decum_core::{InvalidInput, check};
use serde::{Deserialize, Serialize};

const HISTORY: &str = include_str!("../../data/us_annual_returns.csv");
const FIRST_HISTORY_YEAR: i32 = 1928;

/// One year's nominal returns and inflation (τ), as decimals.
///
/// Returns must be from −0.95 to 2, and inflation from −0.5 to 1.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct YearRates {
    /// The return of stocks, with dividends.
    pub stocks: f64,
    /// The return of corporate bonds.
    pub corporate_bonds: f64,
    /// The return of Treasury notes.
    pub treasuries: f64,
    /// The rise in prices, which is also the return of cash.
    pub inflation: f64,
}

impl YearRates {
    /// The four rates.
    pub const fn new(stocks: f64, corporate_bonds: f64, treasuries: f64, inflation: f64) -> Self {
        Self { stocks, corporate_bonds, treasuries, inflation }
    }

    pub(crate) fn by_class(self) -> [f64; 4] {
        [self.stocks, self.corporate_bonds, self.treasuries, self.inflation]
    }

    pub(crate) fn check(self) -> Result<Self, InvalidInput> {
        check::within("rates.stocks", self.stocks, -0.95..=2.0)?;
        check::within("rates.corporate_bonds", self.corporate_bonds, -0.95..=2.0)?;
        check::within("rates.treasuries", self.treasuries, -0.95..=2.0)?;
        check::within("rates.inflation", self.inflation, -0.5..=1.0).map(|_| self)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
enum Source {
    Constant(YearRates),
    Series(Vec<YearRates>),
    UsHistory { from: i32, to: i32 },
}

/// The rates of every year of a plan. The optimiser knows them all in advance.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Rates(Source);

impl Rates {
    /// The same nominal rates every year: see [`YearRates`].
    pub const fn constant(
        stocks: f64,
        corporate_bonds: f64,
        treasuries: f64,
        inflation: f64,
    ) -> Self {
        Self(Source::Constant(YearRates::new(stocks, corporate_bonds, treasuries, inflation)))
    }

    /// One entry for each year of the plan, or more.
    pub fn series(years: impl IntoIterator<Item = YearRates>) -> Self {
        Self(Source::Series(years.into_iter().take(Self::MAX_YEARS).collect()))
    }

    /// The S&P 500, Baa bonds, ten-year Treasuries and inflation in `years`, within 1928 to 2025.
    /// A span shorter than the plan repeats.
    ///
    /// The figures are Aswath Damodaran's, of the NYU Stern School of Business, and are a free
    /// download with no formal licence.
    pub const fn us_history(years: RangeInclusive<i32>) -> Self {
        Self(Source::UsHistory { from: *years.start(), to: *years.end() })
    }

    /// No plan is longer, so later entries of a series are dropped.
    const MAX_YEARS: usize = 121;

    /// The checked rates of the first `count` years.
    pub(crate) fn take(&self, count: usize) -> Result<Vec<YearRates>, InvalidInput> {
        match &self.0 {
            Source::Constant(rates) => Ok(vec![rates.check()?; count]),
            Source::Series(years) if years.len() < count => {
                let allowed = format!("at least the plan's {count} years");
                Err(InvalidInput::new("length of rates.series", years.len(), allowed))
            }
            Source::Series(years) => years[..count].iter().map(|rates| rates.check()).collect(),
            Source::UsHistory { from, to } => {
                Ok(history(*from, *to)?.into_iter().cycle().take(count).collect())
            }
        }
    }
}

pub(crate) fn history(from: i32, to: i32) -> Result<Vec<YearRates>, InvalidInput> {
    let last = FIRST_HISTORY_YEAR + HISTORY.lines().count() as i32 - 2;
    if from < FIRST_HISTORY_YEAR || to < from || to > last {
        let allowed = format!("a span within {FIRST_HISTORY_YEAR} to {last}");
        return Err(InvalidInput::new("history", format!("{from} to {to}"), allowed));
    }
    let lines = HISTORY.lines().skip(1 + (from - FIRST_HISTORY_YEAR) as usize);
    let parse = |line: &str| {
        let cells: Vec<f64> =
            line.split(',').map(|cell| cell.parse().expect("a bundled number")).collect();
        YearRates::new(cells[1], cells[2], cells[3], cells[4])
    };
    Ok(lines.take((to - from + 1) as usize).map(parse).collect())
}

/// The geometric mean of each rate over `years`, of which there is at least one.
pub(crate) fn geometric_means(years: &[YearRates]) -> YearRates {
    if years.iter().all(|rates| *rates == years[0]) {
        return years[0];
    }
    let mean = |class: usize| {
        let logs = years.iter().map(|rates| rates.by_class()[class].ln_1p());
        (logs.sum::<f64>() / years.len() as f64).exp_m1()
    };
    YearRates::new(mean(0), mean(1), mean(2), mean(3))
}

impl From<YearRates> for Rates {
    /// The same rates every year.
    fn from(rates: YearRates) -> Self {
        Self(Source::Constant(rates))
    }
}
