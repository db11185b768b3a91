//! Where each scenario's rates come from.

use std::fmt;
use std::ops::RangeInclusive;

use decum_core::{AssetPath, InvalidInput, Market, PathRng, check};

use crate::terms::history;
use crate::{Rates, YearRates};

const HISTORY: RangeInclusive<i32> = 1928..=2025;

/// Which of a market's assets, counted from 0, stands for each class that a plan holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Assets([usize; 3]);

impl Assets {
    /// The three indices. They need not differ.
    pub const fn new(stocks: usize, corporate_bonds: usize, treasuries: usize) -> Self {
        Self([stocks, corporate_bonds, treasuries])
    }
}

#[derive(Clone)]
enum Source<'a> {
    History(Option<RangeInclusive<i32>>),
    Market { market: &'a dyn Market, paths: usize, assets: Assets },
    Given(Vec<Rates>),
    Expected,
}

/// The futures of a stress test: 1 to [`MAX_COUNT`](Self::MAX_COUNT) series of rates.
#[derive(Clone)]
#[must_use]
pub struct Scenarios<'a>(Source<'a>);

impl fmt::Debug for Scenarios<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Source::History(starts) => f.debug_tuple("History").field(starts).finish(),
            Source::Market { paths, assets, .. } => {
                f.debug_tuple("Market").field(paths).field(assets).finish()
            }
            Source::Expected => f.write_str("Expected"),
            Source::Given(rates) => f.debug_tuple("Given").field(rates).finish(),
        }
    }
}

impl<'a> Scenarios<'a> {
    /// The most scenarios in one test. Each keeps about a kilobyte of results.
    pub const MAX_COUNT: usize = 100_000;

    /// Every start year of [`Rates::us_history`] that leaves room for the whole plan.
    pub fn us_history() -> Self {
        Self(Source::History(None))
    }

    /// Each of these start years, within 1928 to 2025. A life that runs past 2025 goes on from 1928.
    pub fn us_history_from(starts: RangeInclusive<i32>) -> Self {
        Self(Source::History(Some(starts)))
    }

    /// `paths` draws from `market`. Its first asset stands for stocks, its second for corporate bonds,
    /// and its third, or else its second, for Treasuries. It must have two at least.
    ///
    /// Months and quarters are compounded into years. A market without inflation gets the expected
    /// inflation. A draw beyond the range of [`YearRates`] is moved to its edge.
    pub fn market(market: &'a dyn Market, paths: usize) -> Self {
        let treasuries = if market.assets() > 2 { 2 } else { 1 };
        Self::market_with_assets(market, paths, Assets::new(0, 1, treasuries))
    }

    /// As [`market`](Self::market), with your own choice of `assets`.
    pub fn market_with_assets(market: &'a dyn Market, paths: usize, assets: Assets) -> Self {
        Self(Source::Market { market, paths, assets })
    }

    /// One scenario for each of `rates`.
    pub fn given(rates: impl IntoIterator<Item = Rates>) -> Self {
        Self(Source::Given(rates.into_iter().take(Self::MAX_COUNT + 1).collect()))
    }

    /// One scenario, in which the [expected rates](super::Stress::expected_rates) come true.
    pub fn expected() -> Self {
        Self(Source::Expected)
    }

    /// How many scenarios there are for a plan of `years`, once they are checked.
    pub(super) fn count(&self, years: usize) -> Result<usize, InvalidInput> {
        match &self.0 {
            Source::History(Some(starts)) => Ok(history(*starts.start(), *starts.end())?.len()),
            Source::History(None) => {
                let known = HISTORY.count();
                Ok(known + 1 - check::count("number of plan years", years, 2..=known)?)
            }
            Source::Market { market, paths, assets } => {
                let last = check::count("number of assets", market.assets(), 1..=1000)? - 1;
                assets.0.iter().try_for_each(|&asset| {
                    check::count("index of an asset", asset, 0..=last).map(drop)
                })?;
                check::count("paths", *paths, 1..=Self::MAX_COUNT)
            }
            Source::Expected => Ok(1),
            Source::Given(all) => {
                all.iter().try_for_each(|rates| rates.take(years).map(drop))?;
                check::count("number of scenarios", all.len(), 1..=Self::MAX_COUNT)
            }
        }
    }

    pub(super) fn start_year(&self, index: usize) -> Option<i32> {
        let Source::History(starts) = &self.0 else { return None };
        Some(starts.as_ref().unwrap_or(&HISTORY).start() + index as i32)
    }

    /// The rates of scenario `index`, for as many years as `expected` has.
    pub(super) fn rates(
        &self,
        index: usize,
        rng: &mut PathRng,
        expected: &[YearRates],
    ) -> Result<Vec<YearRates>, InvalidInput> {
        match &self.0 {
            Source::History(_) => {
                let skipped = self.start_year(index).map_or(0, |year| year - HISTORY.start());
                let all = history(*HISTORY.start(), *HISTORY.end())?;
                Ok(all.into_iter().cycle().skip(skipped as usize).take(expected.len()).collect())
            }
            Source::Market { market, assets, .. } => Ok(draw(*market, *assets, rng, expected)),
            Source::Expected => Ok(expected.to_vec()),
            Source::Given(all) => all[index].take(expected.len()),
        }
    }
}

fn draw(
    market: &dyn Market,
    assets: Assets,
    rng: &mut PathRng,
    expected: &[YearRates],
) -> Vec<YearRates> {
    let per_year = market.period().per_year();
    let mut path = AssetPath::new(expected.len() * per_year);
    market.sample_assets(rng, &mut path);
    let year = |(n, expected): (usize, &YearRates)| {
        let growth = |rate: &dyn Fn(usize) -> f64| {
            (n * per_year..(n + 1) * per_year).map(|period| 1.0 + rate(period)).product::<f64>()
        };
        let prices = if market.has_inflation() {
            growth(&|period| path.inflation(period))
        } else {
            1.0 + expected.inflation
        };
        let [stocks, bonds, treasuries] = assets.0.map(|asset| {
            (growth(&|period| path.real(period)[asset]) * prices - 1.0).clamp(-0.95, 2.0)
        });
        YearRates::new(stocks, bonds, treasuries, (prices - 1.0).clamp(-0.5, 1.0))
    };
    expected.iter().enumerate().map(year).collect()
}
