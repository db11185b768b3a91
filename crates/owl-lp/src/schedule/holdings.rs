//! What debts and other assets do to each year.

use decum_core::{InvalidInput, check};

use super::{Death, Past};
use crate::terms::{Asset, AssetKind, MAX_WEALTH, Terms};

/// A year's sales of assets.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sales {
    pub(crate) proceeds: f64,
    /// The parts that are taxed as ordinary investment income, and as long-term gains.
    pub(crate) ordinary: f64,
    pub(crate) gains: f64,
}

/// What is owed on January 1 of `year` on the debts taken on before it.
pub(crate) fn debts_in(terms: &Terms, year: i32) -> f64 {
    let begun = terms.debts.iter().filter(|debt| debt.first_year < year);
    begun.fold(0.0, |sum, debt| sum + debt.balance(year))
}

/// The price of `asset`, if it leaves the plan in the January after `past`: by a sale, or because the
/// plan is over.
fn final_price(terms: &Terms, asset: &Asset, past: &Past) -> Result<Option<f64>, InvalidInput> {
    let end = terms.first_year + terms.years() as i32;
    let valued = asset.valued_in.unwrap_or(0).max(terms.first_year);
    let sold = asset.sold_in.unwrap_or(end).min(end);
    if sold != past.year(terms) || valued >= end || sold < valued {
        return Ok(None);
    }
    let inflation = match asset.indexed {
        true => past.prices / past.prices_in((valued - terms.first_year) as usize),
        false => 1.0,
    };
    let price = asset.value * (1.0 + asset.growth).powi(sold - valued) * inflation;
    check::within("value that an asset grows to", price.round(), 0.0..=MAX_WEALTH)?;
    Ok(Some(price))
}

/// The sales of the year after `past`.
pub(super) fn sales(
    terms: &Terms,
    first_death: Option<Death>,
    past: &Past,
) -> Result<Sales, InvalidInput> {
    let as_couple = terms.people.len() == 2
        && first_death.is_none_or(|death| past.years() <= death.alone_from + 1);
    let mut sales = Sales::default();
    for asset in &terms.assets {
        let Some(price) = final_price(terms, asset, past)? else { continue };
        let proceeds = price * (1.0 - asset.commission);
        let gain = (proceeds - asset.basis).max(0.0);
        sales.proceeds += proceeds;
        match asset.kind {
            AssetKind::Residence => {
                sales.gains += (gain - owl_tax::home_sale_exclusion(as_couple)).max(0.0)
            }
            AssetKind::Capital => sales.gains += gain,
            AssetKind::DeferredAnnuity => sales.ordinary += gain,
        }
    }
    Ok(sales)
}

/// The worth of the assets never sold, where `end` covers the whole plan.
pub(super) fn assets_kept(terms: &Terms, end: &Past) -> Result<f64, InvalidInput> {
    let add = |sum, asset| Ok(sum + final_price(terms, asset, end)?.unwrap_or(0.0));
    terms.assets.iter().try_fold(0.0, add)
}
